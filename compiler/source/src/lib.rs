//! Source files, spans and diagnostics.

mod decode;
mod diagnostic;
mod map;
mod span;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use map::{Location, SourceFile, SourceMap};
pub use span::{FileId, Span};
