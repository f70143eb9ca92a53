//! The README's commands and the help, tried as a new user would.

use crate::common::{Ran, files_under, mcvet, root, run};

/// A command exits 0, unless its comment says `exits N`.
#[test]
fn the_readmes_commands_do_what_it_says() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::create_dir(directory.path().join("captures")).unwrap();
    for sample in files_under(&root().join("captures")) {
        std::fs::copy(&sample, directory.path().join("captures").join(sample.file_name().unwrap())).unwrap();
    }
    let (readme, mut served, mut ran) = (include_str!("../../README.md"), None, 0);
    for line in readme.lines() {
        let Some(command) = line.strip_prefix("mcvet ").or(line.strip_prefix("cargo run --release -- ")) else {
            continue;
        };
        let (command, comment) = command.split_once('#').unwrap_or((command, ""));
        let address = served.as_ref().map_or("127.0.0.1:0", |served: &crate::common::Served| &served.address);
        let command = command.replace("127.0.0.1:5060", address);
        let words: Vec<&str> = command.split_whitespace().filter(|word| *word != "&").collect();
        if words[0] == "serve" {
            served = Some(crate::common::serve(&words[1..]));
        } else if words[0].chars().all(|c| c.is_ascii_lowercase()) && (!comment.is_empty() || line.starts_with("cargo"))
        {
            let status = comment.split_once("exits ").map_or(0, |(_, rest)| rest[..1].parse().unwrap());
            Ran::from(mcvet().args(&words).current_dir(&directory).output().unwrap()).exits(status);
            ran += 1;
        }
    }
    assert!(ran >= 6 && served.is_some());
}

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
