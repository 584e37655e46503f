//! Scheme's numeric tower, free of any heap: the compiler's reader and the runtime share it.

#![cfg_attr(not(test), no_std)]

extern crate alloc;

mod angle;
mod arithmetic;
mod complex;
mod convert;
mod error;
mod integer;
pub mod limbs;
pub mod math;
mod parse;
mod power;
mod print;
mod real;
mod root;
mod transcendental;
mod wide;

pub use complex::Complex;
pub use dashu_int::{IBig, Sign, UBig};
pub use error::NumberError;
pub use integer::{Division, gcd};
pub use parse::{parse, parse_with};
pub use real::Operator;
pub use root::floor_sqrt;

/// No operation sets out to make an exact number longer than this, whatever memory there is.
pub const MAX_BITS: usize = 1 << 35;

#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Integer(IBig),
    /// In lowest terms, with a denominator above one.
    Ratio(IBig, UBig),
    Float(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    /// Both parts are exact or both are floats, and the imaginary part is not an exact zero.
    Complex(Real, Real),
}
