//! What it takes to make and run an executable for each target, and `leveret target`.

mod cache;
mod rust;
mod tools;

pub use cache::cached_path;
pub use tools::{Emulator, Linker, SYSTEM_LIBRARIES};

use crate::arguments::TargetCommand;
use crate::{Failure, output};
use leveret_codegen::Target;
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Archive {
    Runtime,
    /// The runtime and the expander. It is slower to build and to link, so only the programs that need
    /// it get it.
    WithEval,
}

impl Archive {
    /// The host's is part of the compiler. Another target's is built the first time that it is wanted.
    pub fn bytes(self, target: Target) -> Result<Cow<'static, [u8]>, Failure> {
        if target != Target::HOST {
            return Ok(Cow::Owned(cache::get_or_build(target, &[self])?.remove(0)));
        }
        Ok(Cow::Borrowed(match self {
            Archive::Runtime => include_bytes!(concat!(env!("OUT_DIR"), "/archive.a")),
            Archive::WithEval => include_bytes!(concat!(env!("OUT_DIR"), "/eval.a")),
        }))
    }

    /// Its crate's name, after `leveret-`.
    fn name(self) -> &'static str {
        match self {
            Archive::Runtime => "archive",
            Archive::WithEval => "eval",
        }
    }

    fn description(self) -> &'static str {
        match self {
            Archive::Runtime => "runtime",
            Archive::WithEval => "runtime with eval",
        }
    }
}

/// A piece that this machine lacks.
pub struct Missing {
    what: String,
    /// Has the command that installs it.
    remedy: String,
}

impl From<Missing> for Failure {
    fn from(Missing { what, remedy }: Missing) -> Failure {
        Failure::Message(format!("cannot find {what}\nhint: {remedy}"))
    }
}

pub fn run(command: &TargetCommand) -> Result<(), Failure> {
    let mut text = String::new();
    match command {
        TargetCommand::List => text.extend(Target::ALL.map(describe)),
        TargetCommand::Add { targets, eval } => {
            for &target in targets {
                if target != Target::HOST {
                    let archives = [Archive::Runtime, Archive::WithEval];
                    cache::get_or_build(target, &archives[..=usize::from(*eval)])?;
                }
                text += &describe(target);
            }
        }
    }
    output::print(text.as_bytes())
}

fn describe(target: Target) -> String {
    let triple = target.triple();
    let linker = Linker::find(target, None)
        .and_then(|linker| linker.missing_library().map_or(Ok(linker.name), Err));
    if target == Target::HOST {
        let rows = [row("runtime", Ok("built in".into())), row("linker", linker)];
        return format!("{triple} (this machine)\n{}", rows.concat());
    }
    let archive = |archive, option| match cache::find(target, archive) {
        Some(path) => Ok(path.display().to_string()),
        None => rust::Toolchain::find(target).map(|_| {
            format!("built when first needed, or now by `leveret target add {triple}{option}`")
        }),
    };
    let rows = [
        row("runtime", archive(Archive::Runtime, "")),
        row("eval", archive(Archive::WithEval, " --eval")),
        row("linker", linker),
        row("emulator", Emulator::find(target).map(|emulator| emulator.name)),
    ];
    format!("{triple}\n{}", rows.concat())
}

fn row(piece: &str, state: Result<String, Missing>) -> String {
    match state {
        Ok(state) => format!("  {piece:10}{state}\n"),
        Err(Missing { what, remedy }) => format!("  {piece:10}missing {what}\n{:12}{remedy}\n", ""),
    }
}
