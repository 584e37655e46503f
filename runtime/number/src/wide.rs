//! Floats whose exponent has no practical bound, for steps that would overflow or underflow on the way
//! to a result that does not.

use crate::convert::fraction_to_f64;
use crate::{Real, math};
use core::f64::consts::LN_2;
use core::ops::{Add, Div, Mul, Neg, Sub};
use dashu_int::ops::{BitTest, UnsignedAbs};

/// Exponents stop here, so that the sum of two cannot overflow.
const LARGEST_EXPONENT: i64 = 1 << 60;

/// `fraction * 2^exponent`. Signed zeros, infinities and NaNs are in the fraction, and act as usual.
#[derive(Clone, Copy)]
pub struct Wide {
    pub fraction: f64,
    pub exponent: i64,
}

impl Wide {
    #[inline(never)]
    pub fn new(fraction: f64, exponent: i64) -> Wide {
        let mut shift = 0;
        let fraction = math::frexp(fraction, &mut shift);
        // A zero must not set the scale of a sum.
        let exponent = if fraction == 0.0 { i64::MIN } else { exponent + i64::from(shift) };
        Wide { fraction, exponent: exponent.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT) }
    }

    /// The nearest float to this number divided by `2^scale`.
    #[inline(never)]
    pub fn scaled_down(self, scale: i64) -> f64 {
        const PAST_ALL_FLOATS: i64 = 1 << 12;
        let exponent = (self.exponent - scale).clamp(-PAST_ALL_FLOATS, PAST_ALL_FLOATS);
        math::ldexp(self.fraction, exponent as i32)
    }

    pub fn to_f64(self) -> f64 {
        self.scaled_down(0)
    }

    pub fn abs(self) -> Wide {
        Wide { fraction: self.fraction.abs(), ..self }
    }

    pub fn sqrt(self) -> Wide {
        let half = self.exponent / 2;
        Wide::new(math::sqrt(self.scaled_down(2 * half)), half)
    }

    pub fn log(self) -> f64 {
        math::log(self.fraction) + self.exponent as f64 * LN_2
    }
}

impl From<f64> for Wide {
    fn from(x: f64) -> Wide {
        Wide::new(x, 0)
    }
}

impl From<&Real> for Wide {
    fn from(x: &Real) -> Wide {
        let Some((n, d)) = x.fraction() else { return x.to_f64().into() };
        let (above, below) = (n.bit_len(), d.bit_len());
        let numerator = &n.unsigned_abs() << below.saturating_sub(above);
        let denominator = &d.unsigned_abs() << above.saturating_sub(below);
        Wide::new(n.sign() * fraction_to_f64(&numerator, &denominator), above as i64 - below as i64)
    }
}

impl Neg for Wide {
    type Output = Wide;
    fn neg(self) -> Wide {
        Wide { fraction: -self.fraction, ..self }
    }
}

impl Add for Wide {
    type Output = Wide;
    #[inline(never)]
    fn add(self, other: Wide) -> Wide {
        let scale = self.exponent.max(other.exponent);
        Wide::new(self.scaled_down(scale) + other.scaled_down(scale), scale)
    }
}

impl Sub for Wide {
    type Output = Wide;
    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;
    fn mul(self, other: Wide) -> Wide {
        Wide::new(self.fraction * other.fraction, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Wide;
    fn div(self, other: Wide) -> Wide {
        Wide::new(self.fraction / other.fraction, self.exponent - other.exponent)
    }
}
