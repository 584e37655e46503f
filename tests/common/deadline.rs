//! Turns a command that would never end into a failure.

use std::ffi::OsStr;
use std::process::{Command, Output};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Deadline {
    pub seconds: u64,
}

impl Deadline {
    /// Far more than anything needs, even under an emulator on a busy machine.
    pub const USUAL: Deadline = Deadline { seconds: 300 };

    /// `timeout` kills a whole process group, so that nothing which the command started keeps a pipe open.
    pub fn command(self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new("timeout");
        command.args(["-s", "KILL", &self.seconds.to_string()]).arg(program);
        command
    }

    /// Runs what [`Self::command`] gave.
    pub fn output(self, command: &mut Command) -> Result<Output, String> {
        let start = Instant::now();
        let output = command.output().map_err(|error| format!("cannot run `timeout`: {error}"))?;
        if output.status.success() || start.elapsed().as_secs() < self.seconds {
            return Ok(output);
        }
        let words: Vec<_> = command.get_args().skip(3).map(OsStr::to_string_lossy).collect();
        Err(format!("timed out: `{}` was killed after {} s", words.join(" "), self.seconds))
    }
}
