//! The help, tried as a new user would.

use crate::common::run;

#[test]
fn every_command_has_an_example_and_completions() {
    let (help, script) = (run(["--help"]).exits(0).stdout, run(["completions", "bash"]).exits(0).stdout);
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> =
        listed.filter(|line| !line.starts_with("   ")).flat_map(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"run"));
    for command in commands.into_iter().filter(|command| *command != "help") {
        assert!(run([command, "--help"]).exits(0).stdout.contains(&format!("  mcvet {command}")), "{command}");
        assert!(script.contains(&format!("mcvet,{command})")), "{command}");
    }
}
