//! The `leveret` command.

mod arguments;
mod expect;
mod help;
mod link;
mod output;
mod pipeline;
mod repl;
mod report;
mod run;
mod script;
mod targets;
mod timings;
mod warnings;

use arguments::{Arguments, Build, Command, Emit};
use clap::FromArgMatches;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use timings::Timings;

/// The expander and the conversion to CPS recurse over the source, to a stated depth.
const COMPILER_STACK_BYTES: usize = 256 << 20;

pub enum Failure {
    /// The source has errors, and they have been shown.
    Reported,
    Message(String),
    /// The command line is wrong, in a way that parsing it does not show.
    Usage(String),
}

impl Failure {
    fn of_file(action: &str, path: &Path, error: std::io::Error) -> Failure {
        Failure::Message(format!("cannot {action} {}: {error}", path.display()))
    }
}

fn main() -> ExitCode {
    let matches = help::command().get_matches_from(script::command_line());
    let command =
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let command = command.unwrap_or(Command::Repl(Default::default()));
    let work =
        std::thread::Builder::new().stack_size(COMPILER_STACK_BYTES).spawn(move || match command {
            Command::Build(build) => self::build(&build),
            Command::Run(run) => run::run(&run),
            Command::Repl(options) => repl::run(&options),
            Command::Test(options) => expect::run(&options),
            Command::Target(command) => targets::run(&command),
            Command::Completions { shell } => help::write_completions(shell),
            Command::Check(options) => pipeline::check(&options),
        });
    let problem = match work.map(|thread| thread.join()) {
        Ok(Ok(Ok(()))) => return ExitCode::SUCCESS,
        Ok(Ok(Err(Failure::Reported))) => return ExitCode::FAILURE,
        Ok(Ok(Err(Failure::Message(message)))) => message,
        Ok(Ok(Err(Failure::Usage(message)))) => {
            clap::Error::raw(clap::error::ErrorKind::InvalidValue, message + "\n").exit()
        }
        Ok(Err(_)) => "this is a fault in Leveret, not in the program".into(),
        Err(error) => format!("cannot start the compiler's thread: {error}"),
    };
    output::to_standard_error(&format!("error: {problem}\n"));
    ExitCode::FAILURE
}

fn build(build: &Build) -> Result<(), Failure> {
    let source = &build.compile.file;
    let stem = PathBuf::from(source.file_stem().unwrap_or_default());
    let destination = build.output.clone().or(match build.emit {
        Emit::Exe => Some(stem),
        Emit::Obj => Some(stem.with_added_extension("o")),
        _ => None,
    });
    if let Some(destination) =
        destination.as_ref().filter(|destination| output::is_same_file(destination, source))
    {
        let problem = format!(
            "the output would replace the source {}; name another with -o",
            destination.display()
        );
        return Err(Failure::Message(problem));
    }

    let mut timings = Timings::start();
    let mut bytes = pipeline::compile(&build.compile, build.emit, &mut timings)?;
    if build.emit == Emit::Exe {
        let executable = link::link(&bytes, &build.compile)?;
        bytes = std::fs::read(executable.path())
            .map_err(|error| Failure::of_file("read", &executable.path(), error))?;
        timings.record("link");
    }
    match destination {
        Some(path) => output::replace(&path, &bytes, build.emit == Emit::Exe)
            .map_err(|error| Failure::of_file("write", &path, error))?,
        None => output::to_standard_output(&bytes)
            .map_err(|error| Failure::Message(format!("cannot write the output: {error}")))?,
    }
    timings.show_if(build.compile.timings);
    Ok(())
}
