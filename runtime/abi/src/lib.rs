//! What generated code and the runtime agree on: how values are laid out, the registers of an
//! instance, the tables in a compiled program, and the primitives that the runtime supplies.

#![cfg_attr(not(test), no_std)]

extern crate alloc;

pub mod context;
pub mod foreign;
pub mod layout;
pub mod primitives;
pub mod program;
pub mod types;
