//! Code that runs earlier or later than the program: procedural macros, `eval` and the REPL.
//!
//! The expander runs no Scheme itself. It takes turns with a [`Host`], which has a running instance
//! whose side of the conversation is `compiler/library/leveret/host.sld`.

mod data;
mod early;
mod embed;
mod open;
mod procedural;
mod pure;
mod reach;
mod reclaim;
mod session;
mod snapshot;
mod syntax;

pub use data::{Data, DataBuilder, Literals};
pub use embed::{Access, Shared};
pub use reach::Embedding;
pub use session::{Input, Session};
pub use snapshot::Snapshot;

use crate::expander::Expander;
use leveret_forms::{Item, Program};
use leveret_source::SourceMap;

/// What the expander says to the instance.
pub struct Turn<'t> {
    pub program: &'t Program,
    pub sources: &'t SourceMap,
    /// Top-level items to go with the message, as something that the instance can run.
    pub code: &'t [&'t Item],
    /// A list that starts with a symbol.
    pub message: Data,
    /// Whether no later code will refer to the objects in the last request.
    pub is_transient: bool,
}

pub trait Host {
    /// Runs the instance until it has something to say, also a list that starts with a symbol.
    fn exchange(&self, turn: Turn) -> Data;

    /// Forgets all earlier turns, because the program is about to be expanded again.
    fn restart(&self) {}
}

#[derive(Default)]
pub struct Staging<'a> {
    /// Whether the code being expanded runs at once, in the instance that runs the transformers.
    pub in_session: bool,
    pub embedding: Option<Embedding>,
    pub open: open::OpenVariables,
    pub early: early::Early<'a>,
    transformers: Vec<procedural::Transformer<'a>>,
    /// Aliases that transformers have been given, by their symbols' indices.
    marked: rustc_hash::FxHashMap<usize, leveret_reader::Symbol>,
    turns: usize,
    /// For the next turn.
    is_transient: bool,
    /// All that the instance said before the program ran.
    pub transcript: Vec<Data>,
}

impl Expander<'_> {
    /// Sends `message` with some items of the libraries' top levels, then some others.
    fn exchange(&mut self, message: Data, of_libraries: &[usize], others: &[Item]) -> Data {
        let top_level = &self.program.top_level;
        let code: Vec<&Item> =
            of_libraries.iter().map(|&index| &top_level[index]).chain(others).collect();
        self.staging.turns += 1;
        let is_transient = std::mem::take(&mut self.staging.is_transient);
        let (program, sources) = (&self.program, &*self.sources);
        let turn = Turn { program, sources, code: &code, message, is_transient };
        let reply = match self.options.host {
            Some(host) => host.exchange(turn),
            None => Data::failure("nothing here can run a transformer"),
        };
        if !self.staging.in_session {
            self.staging.transcript.push(reply.clone());
        }
        reply
    }
}
