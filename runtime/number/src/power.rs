//! Raising one number to the power of another.

use crate::Operator::{Divide, Multiply};
use crate::math;
use crate::{Complex, IBig, MAX_BITS, Number, NumberError, Real, UBig};
use core::f64::consts::PI;
use dashu_int::Sign;
use dashu_int::ops::{BitTest, UnsignedAbs};

impl Number {
    /// A generous estimate of the bits in `self.expt(power)`, so that room can be checked first.
    pub fn expt_bits(&self, power: &Number) -> usize {
        match power {
            Number::Real(power) if power.is_exact() && self.grows_when_raised() => {
                (self.bits() as f64 * power.to_f64().abs()) as usize
            }
            _ => 0,
        }
    }

    /// Whether the number is exact, and none of 0, 1, -1, +i and -i.
    fn grows_when_raised(&self) -> bool {
        let (re, im) = self.parts();
        let on_axis = if re.is_exact_zero() {
            im
        } else if im.is_exact_zero() {
            re
        } else {
            return self.is_exact();
        };
        self.is_exact() && !on_axis.is_exact_zero() && on_axis.abs() != Real::ONE
    }

    /// The principal value, which is exact if both numbers are and a rational root is all it takes.
    pub fn expt(&self, power: &Number) -> Result<Number, NumberError> {
        if self.expt_bits(power) > MAX_BITS {
            return Err(NumberError::TooLarge);
        }
        if let Number::Real(Real::Integer(n)) = power {
            return self.integer_power(n);
        }
        if let Number::Real(Real::Ratio(n, d)) = power
            && let Some(root) = self.exact_root(d)
        {
            return root.integer_power(n);
        }
        match (self, power) {
            (Number::Real(x), Number::Real(y)) => Ok(real_power(x, y)),
            _ if !self.equals(&0.into()) => {
                Ok(power.to_complex().apply(Multiply, self.inexact_log()).exp().into())
            }
            _ if power.equals(&0.into()) => Ok(1.0.into()),
            _ if power.parts().0.to_f64() > 0.0 => {
                Ok(if self.is_exact() && power.is_exact() { 0.into() } else { 0.0.into() })
            }
            _ => Err(NumberError::Undefined),
        }
    }

    fn exact_root(&self, degree: &UBig) -> Option<Number> {
        match (self, usize::try_from(degree).unwrap_or(usize::MAX)) {
            (_, 2) => Some(self.sqrt()).filter(Number::is_exact),
            (Number::Real(x), degree) => x.exact_root(degree).map(Number::Real),
            (Number::Complex(..), _) => None,
        }
    }

    fn integer_power(&self, power: &IBig) -> Result<Number, NumberError> {
        if let Number::Real(Real::Float(x)) = self {
            // As a float, a large power would no longer say whether it is odd.
            let size = math::pow(x.abs(), power.to_f64().value());
            return Ok(if power.bit(0) { size.copysign(*x) } else { size }.into());
        }
        let count = power.unsigned_abs();
        let base = match power.sign() {
            Sign::Positive => self.clone(),
            Sign::Negative => Number::from(1).apply(Divide, self)?,
        };
        if let Number::Real(x) = &base
            && let (Some((n, d)), Ok(count)) = (x.fraction(), u32::try_from(&count))
        {
            let count = count as usize;
            return Ok(Number::Real(Real::from_coprime(n.pow(count), d.pow(count))));
        }
        let mut result = if self.is_exact() { 1.into() } else { Number::from(1.0) };
        for place in (0..count.bit_len()).rev() {
            result = result.apply(Multiply, &result)?;
            if count.bit(place) {
                result = result.apply(Multiply, &base)?;
            }
        }
        Ok(result)
    }
}

/// An inexact power. The exponent is a ratio or a float.
fn real_power(base: &Real, power: &Real) -> Number {
    let (x, y) = (base.to_f64(), power.to_f64());
    let size =
        if base.is_lost_in(x) { math::exp(base.log_of_abs() * y) } else { math::pow(x.abs(), y) };
    if power.is_integer() {
        if y % 2.0 == 0.0 { size } else { size.copysign(x) }.into()
    } else if !base.is_negative() || !y.is_finite() {
        size.into()
    } else if math::fract(y).abs() == 0.5 {
        // The cosine of a rounded right angle would leave a stray real part.
        Complex::new(0.0, size.copysign(math::sin(PI * (y % 2.0)))).into()
    } else {
        Complex::polar(size, PI * (y % 2.0)).into()
    }
}
