//! What the integration tests share: running the binary, and peers on free loopback ports.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::net::{SocketAddr, TcpListener, UdpSocket};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc;

use serde_json::Value;

pub fn mcvet() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mcvet"));
    command.current_dir(root()).env_remove("MCVET_LOG");
    command
}

/// The binary with a cap on its memory, its processor time and the size of the files that it writes.
pub fn capped(arguments: &[&str], file_blocks: &str) -> Command {
    let mut command = Command::new("sh");
    let script = format!("ulimit -d 400000; ulimit -t 60; ulimit -f {file_blocks}; trap '' XFSZ; exec \"$0\" \"$@\"");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_mcvet")]).args(arguments);
    command
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A path in the outside test material, which only ignored tests use.
pub fn shared(path: &str) -> PathBuf {
    let path = root().join("../shared").join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// A finished command.
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { status: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Ran {
        let tail = |text: &str| text[text.floor_char_boundary(text.len().saturating_sub(6000))..].to_owned();
        assert_eq!(self.status, status, "{}\n{}", tail(&self.stdout), tail(&self.stderr));
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}", self.stderr))
    }
}

pub fn run<S: AsRef<OsStr>>(arguments: impl IntoIterator<Item = S>) -> Ran {
    mcvet().args(arguments).output().unwrap().into()
}

/// One text field of each element of a JSON array.
pub fn column<'a>(array: &'a Value, field: &str) -> Vec<&'a str> {
    array.as_array().unwrap().iter().map(|element| element[field].as_str().unwrap()).collect()
}

/// Compares a generated file with the committed one, or rewrites it when `MCVET_UPDATE` is set.
#[track_caller]
pub fn assert_current(path: &str, content: &str) {
    if std::env::var_os("MCVET_UPDATE").is_some() {
        std::fs::write(root().join(path), content).unwrap();
    }
    let committed = std::fs::read_to_string(root().join(path)).unwrap_or_default().replace("\r\n", "\n");
    assert!(committed == content, "{path} is out of date; run this test with MCVET_UPDATE=1");
}

/// A loopback address that was free for both UDP and TCP a moment ago, for a program that cannot pick its own.
pub fn free_address() -> SocketAddr {
    let attempt =
        || Some(TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap()).filter(|a| UdpSocket::bind(a).is_ok());
    std::iter::repeat_with(attempt).flatten().next().unwrap()
}

/// A child process that is ended when this is dropped.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// `mcvet serve` in another process.
pub struct Served {
    pub address: String,
    pub process: Process,
    /// The lines of its standard error, after the first.
    pub log: mpsc::Receiver<String>,
}

/// Starts `mcvet serve` with these arguments, on a free port unless they name one, and waits until it listens.
pub fn serve(arguments: &[&str]) -> Served {
    serve_by(mcvet(), arguments)
}

/// The same, with a command that has its own environment or limits.
pub fn serve_by(mut command: Command, arguments: &[&str]) -> Served {
    command.arg("serve").args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    if !arguments.contains(&"--listen") {
        command.args(["--listen", "127.0.0.1:0"]);
    }
    let mut process = Process(command.spawn().unwrap());
    let mut lines = BufReader::new(process.0.stderr.take().unwrap()).lines().map_while(Result::ok);
    let first = lines.next().unwrap_or_default();
    let address = first.split_once("listening on ").unwrap_or_else(|| panic!("mcvet serve said: {first}")).1.into();
    let (sender, log) = mpsc::channel();
    std::thread::spawn(move || {
        for line in lines {
            eprintln!("{line}");
            _ = sender.send(line);
        }
    });
    Served { address, process, log }
}

/// Every file beneath a directory, in order.
pub fn files_under(directory: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}
