//! Arithmetic on inexact complex numbers. A part of a result overflows or underflows only if its true
//! value does.

use crate::wide::Wide;
use crate::{Operator, math};
use core::ops::{Add, Div, Mul, Sub};

/// With float parts, every target passes and returns it as C does a `double complex`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Complex<T = f64> {
    pub re: T,
    pub im: T,
}

/// Products of two numbers between this and its reciprocal neither overflow nor underflow.
const HUGE: f64 = 1e150;

impl<T> Complex<T> {
    pub const fn new(re: T, im: T) -> Self {
        Complex { re, im }
    }

    pub(crate) fn map<U>(self, change: impl Fn(T) -> U) -> Complex<U> {
        Complex::new(change(self.re), change(self.im))
    }
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>> Complex<T> {
    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        let (Complex { re: a, im: b }, Complex { re: c, im: d }) = (self, other);
        Complex::new(a * c - b * d, a * d + b * c)
    }

    /// Smith's method: dividing through by the larger part of the divisor avoids squaring either.
    #[inline]
    fn over(self, other: Self, real_is_larger: bool) -> Self {
        let (Complex { re: a, im: b }, Complex { re: c, im: d }) = (self, other);
        let (large, small) = if real_is_larger { (c, d) } else { (d, c) };
        let slope = small / large;
        let divisor = large + small * slope;
        let (re, im) = match real_is_larger {
            true => (a + b * slope, b - a * slope),
            false => (a * slope + b, b * slope - a),
        };
        Complex::new(re / divisor, im / divisor)
    }
}

impl Complex {
    #[inline]
    pub fn apply(self, operator: Operator, other: Complex) -> Complex {
        let (Complex { re: a, im: b }, Complex { re: c, im: d }) = (self, other);
        let is_moderate = |x: &f64| *x == 0.0 || (HUGE.recip()..HUGE).contains(&x.abs());
        let plain = match operator {
            Operator::Add => Some(Complex::new(a + c, b + d)),
            Operator::Subtract => Some(Complex::new(a - c, b - d)),
            Operator::Multiply => Some(self.times(other)).filter(|z| (z.re + z.im).is_finite()),
            Operator::Divide if d == 0.0 => Some(Complex::new(a / c, b / c)),
            Operator::Divide => {
                [a, b, c, d].iter().all(is_moderate).then(|| self.over(other, c.abs() >= d.abs()))
            }
        };
        plain.unwrap_or_else(|| self.map(Wide::from).scale(operator, other.map(Wide::from)))
    }

    /// With a real number on the right. It is not given a zero imaginary part, which could make a
    /// NaN of an infinity or change the sign of a zero.
    #[inline]
    pub fn apply_real(self, operator: Operator, x: f64) -> Complex {
        let im = match operator {
            Operator::Add | Operator::Subtract => self.im,
            Operator::Multiply | Operator::Divide => operator.on_floats(self.im, x),
        };
        Complex::new(operator.on_floats(self.re, x), im)
    }

    /// With a real number on the left.
    #[inline]
    pub fn apply_to_real(x: f64, operator: Operator, z: Complex) -> Complex {
        match operator {
            Operator::Add | Operator::Multiply => z.apply_real(operator, x),
            Operator::Subtract => Complex::new(x - z.re, -z.im),
            Operator::Divide => Complex::new(x, 0.0).apply(operator, z),
        }
    }

    pub fn magnitude(self) -> f64 {
        math::hypot(self.re, self.im)
    }
}

impl Complex<Wide> {
    /// The product, or else the quotient.
    #[cold]
    pub(crate) fn scale(self, operator: Operator, other: Self) -> Complex {
        let is_product = operator == Operator::Multiply;
        let result = if is_product { self.times(other) } else { self.quotient(other) };
        let result = result.map(Wide::to_f64);
        if !(result.re.is_nan() && result.im.is_nan()) {
            return result;
        }
        // As in C, an infinity keeps its direction, although its parts have cancelled.
        let ((z, z_size), (w, w_size)) = (self.direction_and_size(), other.direction_and_size());
        let (w, size) = match is_product {
            true => (w, z_size * w_size),
            false => (Complex::new(w.re, -w.im), z_size / w_size),
        };
        z.times(w).map(|part| part.fraction * size)
    }

    pub(crate) fn quotient(self, other: Self) -> Self {
        let Complex { re: c, im: d } = other;
        match d.fraction == 0.0 {
            true => self.map(|part| part / c),
            false => self.over(other, c.scaled_down(d.exponent).abs() >= d.fraction.abs()),
        }
    }

    /// Two factors of the number: a finite one, and either one or infinity.
    #[inline(never)]
    fn direction_and_size(self) -> (Self, f64) {
        if !self.re.fraction.is_infinite() && !self.im.fraction.is_infinite() {
            return (self, 1.0);
        }
        let unit = |x: Wide| f64::from(x.fraction.is_infinite()).copysign(x.fraction).into();
        (self.map(unit), f64::INFINITY)
    }

    /// The exponent of the larger part.
    pub(crate) fn exponent(self) -> i64 {
        self.re.exponent.max(self.im.exponent)
    }

    pub(crate) fn magnitude(self) -> Wide {
        (self.re * self.re + self.im * self.im).sqrt()
    }

    pub(crate) fn angle(self) -> f64 {
        let scale = self.exponent();
        math::atan2(self.im.scaled_down(scale), self.re.scaled_down(scale))
    }
}
