//! The four operations on any numbers.

use crate::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::{Complex, Number, NumberError, Real};
use core::cmp::Ordering;

static ZERO: Real = Real::ZERO;

impl Number {
    /// The number with these parts: real if `im` is an exact zero, inexact if either part is.
    pub fn rectangular(re: Real, im: Real) -> Number {
        if im.is_exact_zero() {
            Number::Real(re)
        } else if re.is_exact() && im.is_exact() {
            Number::Complex(re, im)
        } else {
            Complex::new(re.to_f64(), im.to_f64()).into()
        }
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> (&Real, &Real) {
        match self {
            Number::Real(x) => (x, &ZERO),
            Number::Complex(re, im) => (re, im),
        }
    }

    pub fn is_exact(&self) -> bool {
        self.parts().0.is_exact()
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Number::Real(x) if x.is_exact_zero())
    }

    /// How many bits the digits take.
    pub fn bits(&self) -> usize {
        let (re, im) = self.parts();
        re.bits() + im.bits()
    }

    /// Scheme's `=`. The derived `==` also tells exact from inexact.
    pub fn equals(&self, other: &Number) -> bool {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        a.compare(c) == Some(Ordering::Equal) && b.compare(d) == Some(Ordering::Equal)
    }

    /// Fails only for division by an exact zero.
    pub fn apply(&self, operator: Operator, other: &Number) -> Result<Number, NumberError> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        // A real operand's missing part takes no part, since a zero there could make a NaN of an
        // infinity or change the sign of a zero.
        let im = match (self, operator, other) {
            (Number::Real(_), _, Number::Real(_)) => Real::ZERO,
            (_, Add | Subtract, Number::Real(_)) => b.clone(),
            (_, Multiply | Divide, Number::Real(_)) => b.apply(operator, c)?,
            (Number::Real(_), Add, _) => d.clone(),
            (Number::Real(_), Subtract, _) => d.negate(),
            (Number::Real(_), Multiply, _) => a.apply(Multiply, d)?,
            (_, Add | Subtract, _) => b.apply(operator, d)?,
            _ if !self.is_exact() || !other.is_exact() => {
                return Ok(self.to_wide().scale(operator, other.to_wide()).into());
            }
            (_, Multiply, _) => {
                let re = a.apply(Multiply, c)?.apply(Subtract, &b.apply(Multiply, d)?)?;
                let im = a.apply(Multiply, d)?.apply(Add, &b.apply(Multiply, c)?)?;
                return Ok(Number::rectangular(re, im));
            }
            (_, Divide, _) => {
                let conjugate = Number::Complex(c.clone(), d.negate());
                let norm = other.apply(Multiply, &conjugate)?;
                return self.apply(Multiply, &conjugate)?.apply(Divide, &norm);
            }
        };
        Ok(Number::rectangular(a.apply(operator, c)?, im))
    }
}
