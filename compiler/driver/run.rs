//! `leveret run`. It becomes the program, or the program's emulator, so that the input, the signals and
//! the status need no passing on.

use crate::arguments::{Compile, Emit, Run};
use crate::targets::{Emulator, Linker};
use crate::timings::Timings;
use crate::{Failure, link, pipeline};
use leveret_codegen::Target;
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::Command;

pub fn run(Run { compile: options, arguments }: &Run) -> Result<(), Failure> {
    let mut timings = Timings::start();
    let object = pipeline::compile(options, Emit::Exe, None, &mut timings)?.bytes;
    // Before linking, which may take the time to build a runtime.
    let emulator = (options.target != Target::HOST).then(|| emulator(options)).transpose()?;
    let executable = link::to_run_here(&object, options)?;
    timings.record("link");
    timings.show_if(options.timings);

    // An open file can still be run once its folder is gone, and then nothing is left to clear up.
    let path = executable.path();
    let file =
        std::fs::File::open(&path).map_err(|error| Failure::of_file("open", &path, error))?;
    drop(executable);
    let program = format!("/proc/self/fd/{}", file.as_raw_fd());
    let error = match emulator {
        None => Command::new(program).arg0(&options.file).args(arguments).exec(),
        Some(mut emulator) => {
            // SAFETY: this only keeps a descriptor of ours open, for the emulator to read.
            unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETFD, 0) };
            emulator.arg("-0").arg(&options.file).arg(program).args(arguments).exec()
        }
    };
    Err(Failure::of_file("run", &path, error))
}

fn emulator(options: &Compile) -> Result<Command, Failure> {
    let linker = Linker::find(options.target, options.linker.as_deref())?;
    Ok(Emulator::find(options.target)?.command(&linker, options.is_static)?)
}
