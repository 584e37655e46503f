//! `eval` inside an executable: the program runs as a guest of the expander, which answers each request
//! with core forms for `compiler/library/leveret/evaluator.sld`. `build.rs` builds this crate as the
//! second archive.

mod encode;
mod executable;
pub mod transfer;
