//! Arithmetic and comparison of real numbers.

use crate::convert::finite_to_exact;
use crate::{IBig, NumberError, Real, gcd};
use core::cmp::Ordering;
use dashu_int::Sign;
use dashu_int::ops::BitTest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    #[inline]
    pub fn on_floats(self, x: f64, y: f64) -> f64 {
        match self {
            Operator::Add => x + y,
            Operator::Subtract => x - y,
            Operator::Multiply => x * y,
            Operator::Divide => x / y,
        }
    }
}

static ONE: IBig = IBig::ONE;

/// A numerator and a positive denominator, in lowest terms.
type Fraction<'a> = (&'a IBig, &'a IBig);

impl Real {
    pub const ZERO: Real = Real::Integer(IBig::ZERO);
    pub const ONE: Real = Real::Integer(IBig::ONE);

    /// The exact quotient of two integers.
    pub fn ratio(numerator: &IBig, denominator: &IBig) -> Result<Real, NumberError> {
        if denominator.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        let common = gcd(numerator, denominator);
        Ok(Real::from_coprime(numerator / &common, denominator / &common))
    }

    /// The denominator may be negative, but not zero.
    pub(crate) fn from_coprime(numerator: IBig, denominator: IBig) -> Real {
        let (sign, denominator) = denominator.into_parts();
        let numerator = numerator * sign;
        if denominator.is_one() || numerator.is_zero() {
            Real::Integer(numerator)
        } else {
            Real::Ratio(numerator, denominator)
        }
    }

    /// `None` for a float.
    pub(crate) fn fraction(&self) -> Option<Fraction<'_>> {
        match self {
            Real::Integer(n) => Some((n, &ONE)),
            Real::Ratio(n, d) => Some((n, d.as_ibig())),
            Real::Float(_) => None,
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self, Real::Float(_))
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Real::Integer(n) if n.is_zero())
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Real::Integer(n) | Real::Ratio(n, _) => n.sign() == Sign::Negative,
            Real::Float(x) => *x < 0.0,
        }
    }

    /// How many bits the digits take.
    pub fn bits(&self) -> usize {
        self.fraction().map_or(64, |(n, d)| n.bit_len() + d.bit_len())
    }

    pub fn negate(&self) -> Real {
        match self {
            Real::Integer(n) => Real::Integer(-n),
            Real::Ratio(n, d) => Real::Ratio(-n, d.clone()),
            Real::Float(x) => Real::Float(-x),
        }
    }

    pub fn abs(&self) -> Real {
        match self {
            Real::Float(x) => Real::Float(x.abs()),
            _ if self.is_negative() => self.negate(),
            _ => self.clone(),
        }
    }

    /// Fails only for division by an exact zero.
    pub fn apply(&self, operator: Operator, other: &Real) -> Result<Real, NumberError> {
        if operator == Operator::Divide && other.is_exact_zero() {
            return Err(NumberError::DivisionByZero);
        }
        let (Some(x), Some(y)) = (self.fraction(), other.fraction()) else {
            return self.apply_inexactly(operator, other).map(Real::Float);
        };
        Ok(match operator {
            Operator::Add => add_fractions(x, y),
            Operator::Subtract => add_fractions(x, (&-y.0, y.1)),
            Operator::Multiply => multiply_fractions(x, y),
            Operator::Divide => multiply_fractions(x, (y.1, y.0)),
        })
    }

    fn apply_inexactly(&self, operator: Operator, other: &Real) -> Result<f64, NumberError> {
        let (x, y) = (self.to_f64(), other.to_f64());
        let (x_lost, y_lost) = (self.is_lost_in(x), other.is_lost_in(y));
        if !x_lost && !y_lost {
            return Ok(operator.on_floats(x, y));
        }
        // The result may be in range although the exact operand is not: (* 1e-300 (expt 10 400)).
        let float = if x_lost { y } else { x };
        let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
        if float.is_finite() && (float != 0.0 || is_sum) {
            return Ok(self.to_exact()?.apply(operator, &other.to_exact()?)?.to_f64());
        }
        // Beside a zero, an infinity or a NaN, only the exact operand's sign matters.
        let operand = |x: f64, lost| if lost { x.signum() } else { x };
        Ok(operator.on_floats(operand(x, x_lost), operand(y, y_lost)))
    }

    /// Whether this is an exact number that overflowed or underflowed in becoming `nearest`.
    pub(crate) fn is_lost_in(&self, nearest: f64) -> bool {
        self.is_exact() && !nearest.is_normal() && !self.is_exact_zero()
    }

    /// Compares the true values, so that the order is transitive. `None` if either is a NaN.
    pub fn compare(&self, other: &Real) -> Option<Ordering> {
        match (self, other) {
            (Real::Integer(m), Real::Integer(n)) => Some(m.cmp(n)),
            (Real::Float(x), Real::Float(y)) => x.partial_cmp(y),
            (Real::Float(x), _) if x.is_finite() => finite_to_exact(*x).compare(other),
            (Real::Float(x), _) => x.partial_cmp(&0.0),
            (_, Real::Float(_)) => other.compare(self).map(Ordering::reverse),
            _ => {
                let ((a, b), (c, d)) = (self.fraction()?, other.fraction()?);
                Some((a * d).cmp(&(c * b)))
            }
        }
    }
}

/// Only a factor that the denominators share can cancel, which keeps both gcds small.
fn add_fractions((a, b): Fraction, (c, d): Fraction) -> Real {
    let shared = gcd(b, d);
    if shared.is_one() {
        return Real::from_coprime(a * d + c * b, b * d);
    }
    let (b_rest, d_rest) = (b / &shared, d / &shared);
    let numerator = a * &d_rest + c * &b_rest;
    let common = gcd(&numerator, &shared);
    Real::from_coprime(&numerator / &common, &b_rest * &(d / &common))
}

fn multiply_fractions((a, b): Fraction, (c, d): Fraction) -> Real {
    let (ad, cb) = (gcd(a, d), gcd(c, b));
    if ad.is_one() && cb.is_one() {
        return Real::from_coprime(a * c, b * d);
    }
    Real::from_coprime(&(a / &ad) * &(c / &cb), &(b / &cb) * &(d / &ad))
}
