//! Runs shell commands in a temporary folder, as a user would.

use crate::deadline::Deadline;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub const LEVERET: &str = env!("CARGO_BIN_EXE_leveret");
pub const LEVELS: [&str; 3] = ["-O0", "-O1", "-O2"];
/// A line may build and run several programs.
const PATIENCE: Deadline = Deadline { seconds: 3 * Deadline::USUAL.seconds };

/// A temporary folder that holds `prog.scm`, and that commands run in.
pub struct Project(pub tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Project {
    pub fn new(source: &str) -> Project {
        let project = Project(tempfile::tempdir().unwrap());
        project.write("prog.scm", source);
        project
    }

    /// With a copy of the files in a folder of the repository.
    pub fn copy_of(folder: &str) -> Project {
        let project = Project::new("");
        project.output(&format!("cp -R '{}/{folder}/.' .", env!("CARGO_MANIFEST_DIR")));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A shell command, with the `leveret` under test first on the path.
    pub fn command(&self, line: &str) -> Command {
        self.in_shell(Command::new("sh"), line)
    }

    fn in_shell(&self, mut command: Command, line: &str) -> Command {
        let folder = std::path::Path::new(LEVERET).parent().unwrap();
        command.args(["-c", line]).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
        command
    }

    pub fn run(&self, line: &str) -> Outcome {
        let mut command = self.in_shell(PATIENCE.command("sh"), line);
        let result = PATIENCE.output(&mut command).unwrap_or_else(|problem| panic!("{problem}"));
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            status: result.status.code(),
            output: text(&result.stdout),
            errors: text(&result.stderr),
        }
    }

    /// The output of a command that must succeed, with nothing on standard error.
    #[track_caller]
    pub fn output(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!((outcome.status, outcome.errors.as_str()), (Some(0), ""), "from {line}");
        outcome.output
    }

    /// The standard error of a command that must end with this status.
    #[track_caller]
    pub fn errors(&self, line: &str, status: i32) -> String {
        let outcome = self.run(line);
        assert_eq!(outcome.status, Some(status), "from {line}: {outcome:?}");
        outcome.errors
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
