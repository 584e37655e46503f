//! Raising one number to the power of another.

use crate::Operator::{Divide, Multiply, Subtract};
use crate::math;
use crate::wide::Wide;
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
            (Number::Real(x), Number::Real(y)) => real_power(x, y),
            (_, Number::Real(y)) if is_small_integer(y) && !self.equals(&0.into()) => {
                Ok(self.complex_power(&IBig::from(y.to_f64() as i64)).into())
            }
            _ if !self.equals(&0.into()) => {
                Ok(power.apply(Multiply, &self.inexact_log().into())?.exp())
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
        if !self.is_exact() {
            return Ok(if power.is_zero() { 1.0.into() } else { self.complex_power(power).into() });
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
        let mut result = Number::from(1);
        for place in (0..count.bit_len()).rev() {
            result = result.apply(Multiply, &result)?;
            if count.bit(place) {
                result = result.apply(Multiply, &base)?;
            }
        }
        Ok(result)
    }

    /// By repeated squaring, in which no step overflows.
    fn complex_power(&self, power: &IBig) -> Complex {
        let (one, count) = (Complex::new(1.0, 0.0).map(Wide::from), power.unsigned_abs());
        let base = match power.sign() {
            Sign::Positive => self.to_wide(),
            Sign::Negative => one.quotient(self.to_wide()),
        };
        let mut result = if count.is_zero() { one } else { base };
        for place in (0..count.bit_len()).rev().skip(1) {
            result = result.times(result);
            if count.bit(place) {
                result = result.times(base);
            }
        }
        result.map(Wide::to_f64)
    }
}

/// Multiplying gives these powers more closely than a logarithm does.
fn is_small_integer(power: &Real) -> bool {
    power.is_integer() && power.to_f64().abs() <= 1024.0
}

/// An inexact power. The exponent is a ratio or a float.
fn real_power(base: &Real, power: &Real) -> Result<Number, NumberError> {
    let (x, y) = (base.to_f64(), power.to_f64());
    let is_real = !base.is_negative() || power.is_integer() || !(power.is_exact() || y.is_finite());
    let mut size = math::pow(x.abs(), y).into();
    // A result that is too large for a float may yet have a part that is not.
    if base.is_lost_in(x) || !is_real && x.is_finite() && Wide::to_f64(size).is_infinite() {
        size = wide_power(Wide::from(base).abs(), power)?;
    }
    if is_real {
        let is_odd = power.is_integer() && y % 2.0 != 0.0;
        return Ok(if is_odd { size.to_f64().copysign(x) } else { size.to_f64() }.into());
    }
    // As a float, a large ratio would no longer have its fraction.
    let half_turns = match power.fraction() {
        Some((n, d)) => Real::from_coprime(n % &(d + d), d.clone()).to_f64(),
        None => y % 2.0,
    };
    let part = |factor: f64| (size * factor.into()).to_f64();
    // The cosine of a rounded right angle would leave a stray real part.
    let re =
        if math::fract(half_turns).abs() == 0.5 { 0.0 } else { part(math::cos(PI * half_turns)) };
    Ok(Complex::new(re, part(math::sin(PI * half_turns))).into())
}

/// The base must be positive and finite. Its exponent is multiplied exactly, since an error there
/// would be magnified.
fn wide_power(base: Wide, power: &Real) -> Result<Wide, NumberError> {
    const FAR_PAST_FLOATS: f64 = 4096.0;
    let y = power.to_f64();
    let logarithm = base.log() * y;
    if !(-FAR_PAST_FLOATS..FAR_PAST_FLOATS).contains(&logarithm) {
        return Ok(math::exp(logarithm).into());
    }
    // A multiple of four leaves square and fourth roots no fraction of a bit.
    let scale = base.exponent / 4 * 4;
    let bits = power.to_exact()?.apply(Multiply, &scale.into())?;
    let whole = bits.to_f64() as i64;
    let rest = bits.apply(Subtract, &whole.into())?.to_f64();
    Ok(Wide::new(math::pow(base.scaled_down(scale), y) * math::pow(2.0, rest), whole))
}
