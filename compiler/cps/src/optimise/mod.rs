//! Passes that make the program smaller or faster, each from program to program.

mod boxes;
mod captures;
mod cold;
mod common;
mod contify;
mod dead;
mod escapes;
mod fold;
mod inline;
mod params;
mod simplify;
mod static_arguments;
mod substitution;
mod thread;
mod unroll;

pub use boxes::remove_boxes;
pub use captures::specialise_captures;
pub use cold::mark_cold_continuations;
pub use common::share_common_expressions;
pub use contify::contify;
pub use dead::remove_dead_code;
pub use escapes::escapes_to_returns;
pub use inline::{Inlining, size};
pub use params::remove_redundant_parameters;
pub use simplify::simplify;
pub use static_arguments::split_static_arguments;
pub use thread::thread_jumps;
pub use unroll::unroll_recursion;
