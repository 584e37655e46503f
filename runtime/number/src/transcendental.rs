//! The exponential, the logarithm and the trigonometric functions of any number. A real argument
//! in the function's real domain gives a real result; the one rational result of each is exact.

use crate::convert::fraction_to_f64;
use crate::math;
use crate::{Complex, Number, NumberError, Real};
use core::f64::consts::{LN_2, PI};
use dashu_int::ops::{BitTest, UnsignedAbs};

impl Real {
    /// The logarithm of the absolute value, even of an exact number beyond the range of floats.
    pub(crate) fn log_of_abs(&self) -> f64 {
        let nearest = self.to_f64();
        let Some((n, d)) = self.fraction().filter(|_| self.is_lost_in(nearest)) else {
            return math::log(nearest.abs());
        };
        let (above, below) = (n.bit_len(), d.bit_len());
        let numerator = &n.unsigned_abs() << below.saturating_sub(above);
        let denominator = &d.unsigned_abs() << above.saturating_sub(below);
        math::log(fraction_to_f64(&numerator, &denominator)) + (above as f64 - below as f64) * LN_2
    }
}

impl Number {
    pub fn exp(&self) -> Number {
        self.entire(1, math::exp, Complex::exp)
    }

    pub fn sin(&self) -> Number {
        self.entire(0, math::sin, Complex::sin)
    }

    pub fn cos(&self) -> Number {
        self.entire(1, math::cos, Complex::cos)
    }

    pub fn tan(&self) -> Number {
        self.entire(0, math::tan, Complex::tan)
    }

    pub fn log(&self) -> Number {
        match self {
            Number::Real(x) if *x == Real::ONE => 0.into(),
            Number::Real(x) if !x.is_negative() => x.log_of_abs().into(),
            _ => self.inexact_log().into(),
        }
    }

    pub(crate) fn inexact_log(&self) -> Complex {
        match self {
            Number::Real(x) => Complex::new(x.log_of_abs(), if x.is_negative() { PI } else { 0.0 }),
            Number::Complex(..) => self.to_complex().log(),
        }
    }

    pub fn asin(&self) -> Number {
        if self.is_exact_zero() { 0.into() } else { self.cut_beyond_one(math::asin, Complex::asin) }
    }

    pub fn acos(&self) -> Number {
        if *self == 1.into() { 0.into() } else { self.cut_beyond_one(math::acos, Complex::acos) }
    }

    /// Fails at the poles, the exact `+i` and `-i`.
    pub fn atan(&self) -> Result<Number, NumberError> {
        let (re, im) = self.parts();
        if re.is_exact_zero() && im.abs() == Real::ONE {
            return Err(NumberError::Undefined);
        }
        // An exact zero has no sign to choose a side; R7RS's formula puts the lower cut on the left.
        if re.is_exact_zero() && im.to_f64() < -1.0 {
            return Ok(Complex::new(-0.0, im.to_f64()).atan().into());
        }
        Ok(self.entire(0, math::atan, Complex::atan))
    }

    /// Applies a function that is real on the whole real line.
    fn entire(
        &self,
        at_zero: i64,
        real: extern "C" fn(f64) -> f64,
        complex: fn(Complex) -> Complex,
    ) -> Number {
        match self {
            Number::Real(x) if x.is_exact_zero() => at_zero.into(),
            Number::Real(x) => real(x.to_f64()).into(),
            Number::Complex(..) => complex(self.to_complex()).into(),
        }
    }

    /// Applies a function that is real from -1 to 1. By R7RS's formulas, the cut to the right of
    /// that belongs to the lower half-plane and the cut to the left to the upper.
    fn cut_beyond_one(
        &self,
        real: extern "C" fn(f64) -> f64,
        complex: fn(Complex) -> Complex,
    ) -> Number {
        let z = self.to_complex();
        match self {
            Number::Complex(..) => complex(z).into(),
            _ if z.re.abs() > 1.0 => complex(Complex::new(z.re, 0f64.copysign(-z.re))).into(),
            _ => real(z.re).into(),
        }
    }
}
