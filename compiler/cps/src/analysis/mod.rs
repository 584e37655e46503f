//! Facts about the program that several passes need. None of these changes it.

pub mod calls;
pub mod graph;
pub mod liveness;
pub mod loops;
pub mod pressure;
pub mod scoped;
pub mod sets;
