//! Runs the examples of one page in order, in a directory of their own, as a reader would.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use regex::Regex;
use tempfile::TempDir;

use super::loopback::Loopback;
use super::page::{Block, CommandLine, Marker};
use crate::common::{Ran, Served, root, serve_by};

const MCVET: &str = env!("CARGO_BIN_EXE_mcvet");
/// The flags that a server which stands in for a target shares with the command that calls it.
const SHARED_FLAGS: [&str; 6] = ["--role", "--testbed", "--release", "--users", "--group-size", "--users-csv"];

pub struct Shell {
    /// The mcvet commands that were run to their end.
    pub ran: usize,
    /// These two last for one block.
    loopback: Loopback,
    servers: Vec<Served>,
    directory: TempDir,
}

fn value_of<'a>(flag: &str, words: &'a [String]) -> Option<&'a String> {
    words.windows(2).find(|pair| pair[0] == flag).map(|pair| &pair[1])
}

fn finish(command: &mut Command, status: i32) -> Result<String, String> {
    let ran = Ran::from(command.stdin(Stdio::null()).output().map_err(|error| format!("{command:?}: {error}"))?);
    if ran.status == status {
        return Ok(ran.stdout);
    }
    let arguments: Vec<_> = command.get_args().collect();
    Err(format!("{arguments:?} exited {}, not {status}\n{}{}", ran.status, ran.stdout, ran.stderr))
}

impl Shell {
    pub fn new() -> Shell {
        let directory = tempfile::tempdir().unwrap();
        for name in ["benches", "captures", "examples", "features"] {
            std::os::unix::fs::symlink(root().join(name), directory.path().join(name)).unwrap();
        }
        Shell { ran: 0, loopback: Loopback::default(), servers: Vec::new(), directory }
    }

    pub fn try_block(&mut self, block: &Block, with_slow: bool) -> Result<(), String> {
        (self.loopback, self.servers) = Default::default();
        if let Marker::SavedAs(file) = &block.marker {
            self.save(file, &block.text);
        }
        let is_run = block.marker != Marker::NotRun && (with_slow || block.marker != Marker::Slow);
        match block.language.as_str() {
            "sh" if is_run => block.commands()?.into_iter().try_for_each(|line| self.run(line, &block.marker)),
            "sh" => block.commands()?.iter().try_for_each(|line| self.parse_flags(&line.words)),
            "gherkin" if is_run && block.text.contains("Feature:") => {
                self.save("example.feature", &block.text);
                finish(self.command(MCVET).args(["run", "--features", "example.feature"]), 0).map(drop)
            }
            "yaml" if is_run && block.text.starts_with("version:") => self.load_testbed(&block.text),
            "" | "bash" | "shell" | "console" => Err("give the block a language, which for commands is `sh`".into()),
            _ => Ok(()),
        }
    }

    fn save(&self, file: &str, text: &str) {
        fs::write(self.directory.path().join(file), text).unwrap();
    }

    fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        let path = format!("{}:{}", Path::new(MCVET).parent().unwrap().display(), std::env::var("PATH").unwrap());
        command.current_dir(&self.directory).env("PATH", path).env("XDG_STATE_HOME", self.directory.path());
        command.env_remove("MCVET_LOG");
        command
    }

    /// `init` reads the file, and neither resolves its addresses nor sends to them.
    fn load_testbed(&self, text: &str) -> Result<(), String> {
        self.save("example.yaml", text);
        let mut init = self.command(MCVET);
        for variable in Regex::new(r"key-env: (\w+)").unwrap().captures_iter(text) {
            init.env(&variable[1], "000102030405060708090a0b0c0d0e0f");
        }
        finish(init.args(["init", "example", "--testbed", "example.yaml", "--force"]), 0).map(drop)
    }

    /// `--help` at the end stops a command once the flags before it, and their values, have been accepted.
    fn parse_flags(&mut self, words: &[String]) -> Result<(), String> {
        for words in words.split(|word| ["|", "&", "&&", ">"].contains(&word.as_str())) {
            let words = &words[words.iter().take_while(|word| word.contains('=')).count()..];
            let after_dashes = words.splitn(2, |word| word == "--").nth(1).unwrap_or_default();
            let (before, arguments) = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
                ["mcvet", ..] => (None, &words[1..]),
                ["cargo", "run", ..] => (None, after_dashes),
                ["cargo", "test", "--test", "bdd", ..] => (Some("run"), after_dashes),
                _ => continue,
            };
            let arguments = self.loopback.words(arguments)?;
            finish(self.command(MCVET).args(before).args(arguments).arg("--help"), 0)?;
        }
        Ok(())
    }

    fn run(&mut self, CommandLine { mut words, status }: CommandLine, marker: &Marker) -> Result<(), String> {
        let in_background = words.pop_if(|word| word == "&").is_some();
        let output = words.iter().position(|word| word == ">").and_then(|at| words.split_off(at).pop());
        let mut arguments = self.loopback.words(&words[1..])?;
        let subcommand = arguments.first().cloned().unwrap_or_default();
        let stdout = match (words[0].as_str(), subcommand.as_str(), in_background) {
            ("mcvet", "serve", true) => {
                let target = self.move_testbed(&mut arguments)?;
                if value_of("--listen", &arguments).is_none() {
                    let listen = target.unwrap_or_else(|| self.loopback.address("127.0.0.1:5060"));
                    arguments.extend(["--listen".into(), listen]);
                }
                self.serve(&arguments[1..]);
                return Ok(());
            }
            ("mcvet", "serve", false) | (_, _, true) => {
                return Err("`&` goes with `mcvet serve`, always and only".into());
            }
            ("mcvet", ..) => {
                if ["run", "replay", "load"].contains(&subcommand.as_str()) {
                    self.provide_target(&mut arguments)?;
                }
                self.ran += 1;
                finish(self.command(MCVET).args(arguments), status)?
            }
            (script, ..) if *marker == Marker::Slow && script.contains('/') => {
                finish(self.command(self.directory.path().join(script)).args(arguments), status)?
            }
            (program, ..) if *marker == Marker::Slow => finish(self.command(program).args(arguments), status)?,
            (program, ..) => {
                return Err(format!("`{program}` is not mcvet; put <!-- slow: WHY --> or <!-- not run: WHY --> above"));
            }
        };
        output.iter().for_each(|file| self.save(file, &stdout));
        Ok(())
    }

    /// Puts a copy with loopback addresses in the place of the command's test bed, and gives its target.
    fn move_testbed(&mut self, arguments: &mut [String]) -> Result<Option<String>, String> {
        let Some(at) = arguments.iter().position(|word| word == "--testbed") else { return Ok(None) };
        let file = &mut arguments[at + 1];
        let text = fs::read_to_string(self.directory.path().join(&file)).map_err(|error| format!("{file}: {error}"))?;
        let (moved, target) = self.loopback.testbed(&text);
        file.push_str(".loopback");
        self.save(file, &moved);
        Ok(target)
    }

    /// `serve` stands in for a target that the block has not started.
    fn provide_target(&mut self, arguments: &mut Vec<String>) -> Result<(), String> {
        let of_testbed = self.move_testbed(arguments)?;
        let Some(target) = value_of("--target", arguments).cloned().or(of_testbed) else { return Ok(()) };
        let is_started = self.servers.iter().any(|server| target.ends_with(&server.address));
        if !is_started && value_of("--upper-tester", arguments).is_none() {
            let shared = arguments.windows(2).filter(|pair| SHARED_FLAGS.contains(&pair[0].as_str()));
            let mut flags: Vec<String> = shared.flatten().cloned().chain(["--listen".into(), target]).collect();
            if value_of("--role", &flags).or(value_of("--testbed", &flags)).is_none() {
                flags.extend(["--role".into(), "server".into()]);
            }
            self.serve(&flags);
        }
        // Most of a run on sockets is spent listening for messages that must not come.
        if arguments[0] == "run" && value_of("--quiet-time", arguments).is_none() {
            arguments.extend(["--quiet-time".into(), "20ms".into()]);
        }
        Ok(())
    }

    fn serve(&mut self, flags: &[String]) {
        let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
        self.servers.push(serve_by(self.command(MCVET), &flags));
    }
}
