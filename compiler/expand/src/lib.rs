//! The hygienic macro expander: from a program's source and its libraries to core forms.
//!
//! `scope` explains how hygiene works, and `body` the two passes over definitions. The expander
//! does no I/O of its own: every file comes through [`Options`].

mod body;
mod build;
mod cs61a;
mod expander;
mod expression;
mod ffi;
mod library;
mod limits;
mod literal;
mod other_lisps;
mod program;
mod redefine;
mod report;
mod rules;
mod scheme78;
mod scope;
mod special;
pub mod staging;

use expander::Expander;
use leveret_forms::Program;
use leveret_reader::Arena;
use leveret_source::{Diagnostic, SourceMap};
use staging::{Embedding, Host};
use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

pub use ffi::is_c_identifier;
pub use leveret_reader::Dialect;
pub use limits::MAX_DEPTH;

#[derive(Clone, Debug)]
pub struct PrimitiveSignature {
    pub name: &'static str,
    pub arguments: RangeInclusive<usize>,
}

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub primitives: &'a [PrimitiveSignature],
    /// The bundled library's files: a path such as `scheme/base.sld`, and the text.
    pub bundled: &'a [(&'static str, &'static str)],
    /// Where libraries are sought, after the program's own folder.
    pub library_path: &'a [PathBuf],
    /// What `cond-expand` finds true, besides `r7rs` and `leveret`.
    pub features: &'a [String],
    /// The dialect asked for, if any. The program's first line must not name another.
    pub dialect: Option<Dialect>,
    pub read_file: &'a dyn Fn(&Path) -> std::io::Result<Vec<u8>>,
    /// Runs the transformers of procedural macros.
    pub host: Option<&'a dyn Host>,
}

pub struct Expansion {
    /// `None` if any diagnostic is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Expands the program that was read from `path`, with all the libraries that it uses.
///
/// Source that nests to the limits needs a stack of 256 MB.
pub fn expand_program(
    path: &Path,
    text: Vec<u8>,
    sources: &mut SourceMap,
    options: &Options,
) -> Expansion {
    expand(path, text, sources, options, false)
}

/// The same, but a program that has exports becomes a library for C.
pub fn expand_for_c(
    path: &Path,
    text: Vec<u8>,
    sources: &mut SourceMap,
    options: &Options,
) -> Expansion {
    expand(path, text, sources, options, true)
}

fn expand(
    path: &Path,
    text: Vec<u8>,
    sources: &mut SourceMap,
    options: &Options,
    as_library: bool,
) -> Expansion {
    let arena = Arena::new();
    let mut expander = Expander::new(&arena, sources, options);
    expander.ffi.as_library = as_library;
    let finished = expander.expand_program(path, &text).is_ok();
    match expander.embedding_needed().filter(|_| expander.reports.error_count() == 0) {
        Some(embedding) if finished => expand_with_eval(path, text, sources, options, embedding),
        _ => conclude(expander, finished),
    }
}

fn expand_with_eval(
    path: &Path,
    text: Vec<u8>,
    sources: &mut SourceMap,
    options: &Options,
    embedding: Embedding,
) -> Expansion {
    let files = RefCell::new(vec![(path.to_owned(), text.clone())]);
    let read_file = |path: &Path| {
        let keep = |text: &Vec<u8>| files.borrow_mut().push((path.to_owned(), text.clone()));
        (options.read_file)(path).inspect(keep)
    };
    let (arena, options) = (Arena::new(), Options { read_file: &read_file, ..*options });
    options.host.inspect(|host| host.restart());
    let mut expander = Expander::new(&arena, sources, &options);
    expander.staging.embedding = Some(embedding.clone());
    let finished = expander.expand_program(path, &text).and_then(|file| {
        let snapshot = expander.snapshot(&files.borrow(), &embedding);
        expander.embed(file, snapshot)
    });
    conclude(expander, finished.is_ok())
}

fn conclude(mut expander: Expander, finished: bool) -> Expansion {
    let diagnostics = expander.reports.start_afresh();
    let succeeded = finished && !diagnostics.iter().any(Diagnostic::is_error);
    Expansion { program: succeeded.then_some(expander.program), diagnostics }
}
