//! Arithmetic that is not inline, and numbers as text.
//!
//! Common cases work on values where they lie in the heap. The rest copy their operands out to
//! `leveret_number`'s types, and the result back.

mod arithmetic;
pub mod bignum;
mod bits;
mod comparison;
mod functions;
mod integers;
pub mod representation;
mod text;

use arithmetic::*;
use bits::*;
use comparison::*;
use functions::*;
use integers::*;
use text::*;

leveret_abi::number_primitives!(export);
