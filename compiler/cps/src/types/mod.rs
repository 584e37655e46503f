//! Type and range inference over the whole closed program, and the rewrites that it allows.

mod agenda;
mod fact;
mod infer;
mod range;
mod scope;
mod specialise;
mod transfer;

pub use infer::Cell;
pub use specialise::specialise_to_types;
