//! Scheme's numeric tower, free of any heap: the compiler's reader and the runtime share it.

pub use dashu_int::{IBig, UBig};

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
