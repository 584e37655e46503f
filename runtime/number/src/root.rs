//! Roots and magnitudes, which are exact whenever they can be.

use crate::Operator::{Add, Divide, Multiply};
use crate::convert::fraction_to_f64;
use crate::math;
use crate::wide::Wide;
use crate::{Complex, IBig, Number, Real, UBig};
use dashu_int::ops::{BitTest, SquareRootRem, UnsignedAbs};

impl Real {
    /// The exact root of this degree, if the number is exact, is not negative, and has one.
    pub(crate) fn exact_root(&self, degree: usize) -> Option<Real> {
        let (n, d) = self.fraction()?;
        let root = |n: &IBig| exact_integer_root(n.as_ubig()?, degree).map(IBig::from);
        Some(Real::from_coprime(root(n)?, root(d)?))
    }

    /// The square root of the absolute value: exact, or else correctly rounded.
    fn sqrt_of_abs(&self) -> Real {
        let Some((n, d)) = self.fraction() else {
            return Real::Float(math::sqrt(self.to_f64().abs()));
        };
        if let Some(root) = self.abs().exact_root(2) {
            return root;
        }
        if d.is_one() && n.bit_len() <= f64::MANTISSA_DIGITS as usize {
            return Real::Float(math::sqrt(self.to_f64().abs()));
        }
        // The root is irrational. Scaled to sixty bits or more, it lies strictly between two
        // integers, and rounds as their midpoint does.
        let shift = (d.bit_len() + 122).saturating_sub(n.bit_len()) / 2;
        let (below, _) = (&(&n.unsigned_abs() << (2 * shift)) / &d.unsigned_abs()).sqrt_rem();
        Real::Float(fraction_to_f64(&((&below << 1) + UBig::ONE), &(&UBig::ONE << (shift + 1))))
    }
}

impl Number {
    /// The principal square root.
    pub fn sqrt(&self) -> Number {
        match self {
            Number::Real(Real::Float(x)) if *x == 0.0 => self.clone(),
            Number::Real(x) if x.is_negative() => Number::rectangular(Real::ZERO, x.sqrt_of_abs()),
            Number::Real(x) => Number::Real(x.sqrt_of_abs()),
            // R7RS wants the root on the imaginary axis to lie above zero, even from below the cut.
            Number::Complex(Real::Float(re), Real::Float(im)) if *re <= 0.0 && *im == 0.0 => {
                Number::Complex(Real::Float(0.0), Real::Float(math::sqrt(re.abs())))
            }
            Number::Complex(..) => {
                self.exact_complex_sqrt().unwrap_or_else(|| self.inexact_complex_sqrt().into())
            }
        }
    }

    fn inexact_complex_sqrt(&self) -> Complex {
        let ((re, im), nearest) = (self.parts(), self.to_complex());
        if !re.is_lost_in(nearest.re) && !im.is_lost_in(nearest.im) {
            return math::csqrt(nearest);
        }
        let (z, two) = (self.to_wide(), Wide::from(2.0));
        let major = ((z.re.abs() + z.magnitude()) / two).sqrt();
        let minor = z.im.abs() / (two * major);
        let (across, up) = if re.is_negative() { (minor, major) } else { (major, minor) };
        Complex::new(across.to_f64(), up.to_f64().copysign(nearest.im))
    }

    fn exact_complex_sqrt(&self) -> Option<Number> {
        let ((a, b), two) = (self.parts(), Real::from(2));
        let magnitude = self.exact_norm()?.exact_root(2)?;
        let re = magnitude.apply(Add, a).ok()?.apply(Divide, &two).ok()?.exact_root(2)?;
        let im = b.apply(Divide, &re).ok()?.apply(Divide, &two).ok()?;
        Some(Number::rectangular(re, im))
    }

    pub fn magnitude(&self) -> Real {
        match (self, self.exact_norm()) {
            (Number::Real(x), _) => x.abs(),
            (_, Some(norm)) => norm.sqrt_of_abs(),
            (_, None) => Real::Float(self.to_complex().magnitude()),
        }
    }

    /// The square of the magnitude of an exact number that is not real.
    fn exact_norm(&self) -> Option<Real> {
        let square = |x: &Real| x.apply(Multiply, x).ok();
        match self {
            Number::Complex(a, b) if self.is_exact() => square(a)?.apply(Add, &square(b)?).ok(),
            _ => None,
        }
    }
}

/// The floor of the square root, or `None` for a negative integer.
pub fn floor_sqrt(n: &IBig) -> Option<IBig> {
    Some(n.as_ubig()?.sqrt_rem().0.into())
}

fn exact_integer_root(n: &UBig, degree: usize) -> Option<UBig> {
    if degree == 2 {
        let (root, rest) = n.sqrt_rem();
        return rest.is_zero().then_some(root);
    }
    if n.bit_len() <= degree {
        return (n.bit_len() <= 1).then(|| n.clone());
    }
    // Newton's method, which from above falls steadily to the floor of the root.
    let mut root = &UBig::ONE << n.bit_len().div_ceil(degree);
    loop {
        let lower_power = root.pow(degree - 1);
        let next = &(&root * &UBig::from(degree - 1) + n / &lower_power) / &UBig::from(degree);
        if next >= root {
            return (&lower_power * &root == *n).then_some(root);
        }
        root = next;
    }
}
