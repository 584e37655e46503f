//! The runtime that compiled programs link with: the heap and its collector, the stack and its
//! continuations, and the primitives. All state belongs to an [`instance::Instance`].

#![cfg_attr(not(test), no_std)]

extern crate alloc;

mod arch;
mod backtrace;
mod executable;
mod fault;
mod foreign;
mod frames;
pub mod guest;
mod heap;
mod instance;
pub mod os;
mod primitives;
mod program;
mod settings;
mod stack;
mod symbols;
mod valgrind;
mod value;
