//! Operations on integers, which may be inexact: division with a remainder, and common divisors.

use crate::math;
use crate::{IBig, NumberError, Real};
use alloc::borrow::Cow;
use dashu_int::ops::{DivRem, Gcd, UnsignedAbs};

/// Which result of an integer division is wanted, and which way the quotient is rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    TruncateQuotient,
    TruncateRemainder,
    FloorQuotient,
    FloorRemainder,
}

impl Division {
    /// `None` if the divisor is zero or the quotient overflows.
    #[inline]
    pub fn on_words(self, n: i64, d: i64) -> Option<i64> {
        let (quotient, remainder) = (n.checked_div(d)?, n.checked_rem(d)?);
        let rounded_up = remainder != 0 && (n < 0) != (d < 0);
        Some(match self {
            Division::FloorQuotient if rounded_up => quotient - 1,
            Division::FloorRemainder if rounded_up => remainder + d,
            Division::TruncateQuotient | Division::FloorQuotient => quotient,
            Division::TruncateRemainder | Division::FloorRemainder => remainder,
        })
    }

    fn on_integers(self, n: &IBig, d: &IBig) -> Result<IBig, NumberError> {
        if d.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        let (quotient, remainder) = n.div_rem(d);
        let rounded_up = !remainder.is_zero() && n.sign() != d.sign();
        Ok(match self {
            Division::FloorQuotient if rounded_up => quotient + IBig::NEG_ONE,
            Division::FloorRemainder if rounded_up => remainder + d.clone(),
            Division::TruncateQuotient | Division::FloorQuotient => quotient,
            Division::TruncateRemainder | Division::FloorRemainder => remainder,
        })
    }
}

/// The greatest common divisor, which is never negative.
pub fn gcd(m: &IBig, n: &IBig) -> IBig {
    if m.is_one() || n.is_one() {
        return IBig::ONE;
    }
    IBig::from(match (m.is_zero(), n.is_zero()) {
        (true, _) => n.unsigned_abs(),
        (_, true) => m.unsigned_abs(),
        _ => m.gcd(n),
    })
}

impl Real {
    pub fn is_integer(&self) -> bool {
        match self {
            Real::Integer(_) => true,
            Real::Ratio(..) => false,
            Real::Float(x) => math::fract(*x) == 0.0,
        }
    }

    pub fn divide(&self, division: Division, divisor: &Real) -> Result<Real, NumberError> {
        let result = division.on_integers(&*self.to_integer()?, &*divisor.to_integer()?)?;
        Ok(self.as_exact_as_both(divisor, result))
    }

    pub fn gcd(&self, other: &Real) -> Result<Real, NumberError> {
        Ok(self.as_exact_as_both(other, gcd(&*self.to_integer()?, &*other.to_integer()?)))
    }

    fn to_integer(&self) -> Result<Cow<'_, IBig>, NumberError> {
        if let Real::Integer(n) = self {
            return Ok(Cow::Borrowed(n));
        }
        match self.to_exact() {
            Ok(Real::Integer(n)) => Ok(Cow::Owned(n)),
            _ => Err(NumberError::NotAnInteger),
        }
    }

    fn as_exact_as_both(&self, other: &Real, result: IBig) -> Real {
        let result = Real::Integer(result);
        if self.is_exact() && other.is_exact() { result } else { Real::Float(result.to_f64()) }
    }
}
