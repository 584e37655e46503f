//! Conversion between exact and inexact numbers. Floats are rounded once, to nearest, ties to even.

use crate::wide::Wide;
use crate::{Complex, IBig, Number, NumberError, Real, UBig};
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

/// The bits of a float's significand, the hidden one included.
const PRECISION: i64 = f64::MANTISSA_DIGITS as i64;
const FRACTION_BITS: i64 = PRECISION - 1;
/// The smallest positive float is two to this power.
const LEAST_EXPONENT: i64 = -1074;

/// The float nearest to a fraction, which need not be in lowest terms.
pub(crate) fn fraction_to_f64(numerator: &UBig, denominator: &UBig) -> f64 {
    let (above, below) = (numerator.bit_len() as i64, denominator.bit_len() as i64);
    if above <= PRECISION && below <= PRECISION {
        return numerator.to_f64().value() / denominator.to_f64().value();
    }
    let scale = above - below;
    if above == 0 || scale < LEAST_EXPONENT - 2 {
        return 0.0;
    }
    if scale > i64::from(f64::MAX_EXP) {
        return f64::INFINITY;
    }
    // The quotient gets two or three spare bits, the lowest of which records any remainder.
    let exponent = scale - PRECISION - 2;
    let numerator = numerator << (-exponent).max(0) as usize;
    let denominator = denominator << exponent.max(0) as usize;
    let (quotient, remainder) = (&numerator).div_rem(&denominator);
    round_to_f64(quotient.as_words()[0] | u64::from(!remainder.is_zero()), exponent)
}

/// Rounds `significand * 2^exponent`, whose significand has more bits than a float's.
fn round_to_f64(significand: u64, exponent: i64) -> f64 {
    let length = i64::from(significand.ilog2()) + 1;
    let dropped = (length - PRECISION).max(LEAST_EXPONENT - exponent);
    let (kept, rest) = (significand >> dropped, significand & ((1 << dropped) - 1));
    let half = 1 << (dropped - 1);
    let rounded = kept + u64::from(rest > half || (rest == half && kept & 1 == 1));
    // Adding, not or-ing, lets the hidden bit and any carry run into the exponent.
    let bits = (((exponent + dropped - LEAST_EXPONENT) as u64) << FRACTION_BITS) + rounded;
    f64::from_bits(bits.min(f64::INFINITY.to_bits()))
}

/// The exact value of a finite float.
pub(crate) fn finite_to_exact(x: f64) -> Real {
    if x == 0.0 {
        return Real::ZERO;
    }
    let bits = x.abs().to_bits();
    let (field, fraction) = (bits >> FRACTION_BITS, bits & ((1 << FRACTION_BITS) - 1));
    let significand = if field == 0 { fraction } else { fraction | 1 << FRACTION_BITS };
    let zeros = significand.trailing_zeros();
    let exponent = field.max(1) as i64 - 1 + LEAST_EXPONENT + i64::from(zeros);
    let odd = (significand >> zeros) as i64;
    let odd = IBig::from(if x < 0.0 { -odd } else { odd });
    match usize::try_from(exponent) {
        Ok(shift) => Real::Integer(&odd << shift),
        Err(_) => Real::Ratio(odd, &UBig::ONE << -exponent as usize),
    }
}

impl Real {
    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        match self {
            Real::Integer(n) => n.to_f64().value(),
            Real::Ratio(n, d) => n.sign() * fraction_to_f64(&n.unsigned_abs(), d),
            Real::Float(x) => *x,
        }
    }

    pub fn to_exact(&self) -> Result<Real, NumberError> {
        match *self {
            Real::Float(x) if x.is_finite() => Ok(finite_to_exact(x)),
            Real::Float(_) => Err(NumberError::NoExactValue),
            _ => Ok(self.clone()),
        }
    }
}

impl Number {
    pub fn to_complex(&self) -> Complex {
        let (re, im) = self.parts();
        Complex::new(re.to_f64(), im.to_f64())
    }

    pub(crate) fn to_wide(&self) -> Complex<Wide> {
        let (re, im) = self.parts();
        Complex::new(re, im).map(Wide::from)
    }

    /// Whether it is exact, and a part is too large for a float or both are too small.
    pub(crate) fn is_beyond_floats(&self) -> bool {
        let z = self.to_complex();
        self.is_exact() && !self.is_exact_zero() && !z.re.abs().max(z.im.abs()).is_normal()
    }

    pub fn to_inexact(&self) -> Number {
        match self {
            Number::Real(x) => x.to_f64().into(),
            Number::Complex(..) => self.to_complex().into(),
        }
    }

    pub fn to_exact(&self) -> Result<Number, NumberError> {
        let (re, im) = self.parts();
        Ok(Number::rectangular(re.to_exact()?, im.to_exact()?))
    }
}

impl From<i64> for Real {
    fn from(n: i64) -> Real {
        Real::Integer(n.into())
    }
}

impl From<i64> for Number {
    fn from(n: i64) -> Number {
        Number::Real(n.into())
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Number {
        Number::Real(Real::Float(x))
    }
}

impl From<Complex> for Number {
    fn from(z: Complex) -> Number {
        Number::Complex(Real::Float(z.re), Real::Float(z.im))
    }
}
