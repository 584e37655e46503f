//! Every call to the operating system. Another system needs another version of this module only.

pub mod allowance;
pub mod folders;
pub mod io;
pub mod memory;
pub mod process;
pub mod signals;
pub mod ticker;
