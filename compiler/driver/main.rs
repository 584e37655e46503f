//! The `leveret` command.

mod allocator;
mod arguments;
mod depfile;
mod emit;
mod expect;
mod help;
mod library;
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

use arguments::{Arguments, Command};
use clap::FromArgMatches;
use std::path::Path;
use std::process::ExitCode;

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
            Command::Build(build) => emit::build(&build),
            Command::Runtime(options) => emit::runtime(&options),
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
