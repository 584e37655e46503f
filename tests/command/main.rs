//! Runs the `leveret` command, and what it builds, as a user would.

#[path = "../common/compiler.rs"]
mod compiler;
mod cs61a;
mod debugging;
mod diagnostics;
mod documents;
mod dropped_ports;
#[path = "../common/effort.rs"]
mod effort;
mod embedding;
mod expect;
mod exports;
mod help;
mod huge;
mod language;
mod large_sources;
mod libraries;
mod limits;
mod macros;
mod misuse;
mod options;
mod repl;
mod round_trips;
mod runtime_cache;
mod scheme78;
mod scripts;
mod targets;
mod threads;
mod warnings;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const LEVERET: &str = env!("CARGO_BIN_EXE_leveret");
const LEVELS: [&str; 3] = ["-O0", "-O1", "-O2"];

/// A temporary folder that holds `prog.scm`, and that commands run in.
struct Project(tempfile::TempDir);

#[derive(Debug, PartialEq)]
struct Outcome {
    /// `None` after a signal.
    status: Option<i32>,
    output: String,
    errors: String,
}

impl Project {
    fn new(source: &str) -> Project {
        let project = Project(tempfile::tempdir().unwrap());
        project.write("prog.scm", source);
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A shell command, with the `leveret` under test first on the path.
    fn command(&self, line: &str) -> Command {
        let folder = std::path::Path::new(LEVERET).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
        command
    }

    fn run(&self, line: &str) -> Outcome {
        let result = self.command(line).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            status: result.status.code(),
            output: text(&result.stdout),
            errors: text(&result.stderr),
        }
    }

    /// The output of a command that must succeed, with nothing on standard error.
    #[track_caller]
    fn output(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!((outcome.status, outcome.errors.as_str()), (Some(0), ""), "from {line}");
        outcome.output
    }

    /// The standard error of a command that must end with this status.
    #[track_caller]
    fn errors(&self, line: &str, status: i32) -> String {
        let outcome = self.run(line);
        assert_eq!(outcome.status, Some(status), "from {line}: {outcome:?}");
        outcome.errors
    }

    /// Says so if a tool is missing. The test harness would hide what `eprintln!` writes.
    fn has_tool(&self, tool: &str, what_needs_it: &str) -> bool {
        let found = self.run(&format!("command -v {tool}")).status == Some(0);
        if !found {
            let notice = format!("left out, for want of {tool}: {what_needs_it}\n");
            std::io::stderr().write_all(notice.as_bytes()).unwrap();
        }
        found
    }
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
