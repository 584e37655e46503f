//! Inexact complex numbers. The sign of a zero part says which side of a branch cut is meant.

use crate::Operator;
use crate::math;
use core::f64::consts::{FRAC_PI_2, LN_2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Complex {
    pub re: f64,
    pub im: f64,
}

/// Squares of numbers between this and its reciprocal neither overflow nor underflow.
const HUGE: f64 = 1e150;

impl Complex {
    pub const fn new(re: f64, im: f64) -> Complex {
        Complex { re, im }
    }

    pub fn polar(magnitude: f64, angle: f64) -> Complex {
        Complex::new(scale(math::cos(angle), magnitude), scale(math::sin(angle), magnitude))
    }

    #[inline]
    pub fn apply(self, operator: Operator, other: Complex) -> Complex {
        let (Complex { re: a, im: b }, Complex { re: c, im: d }) = (self, other);
        match operator {
            Operator::Add => Complex::new(a + c, b + d),
            Operator::Subtract => Complex::new(a - c, b - d),
            Operator::Multiply => Complex::new(a * c - b * d, a * d + b * c),
            Operator::Divide if d == 0.0 => Complex::new(a / c, b / c),
            // Smith's method: dividing through by the larger part avoids squaring either.
            Operator::Divide if c.abs() >= d.abs() => {
                let slope = d / c;
                let divisor = c + d * slope;
                Complex::new((a + b * slope) / divisor, (b - a * slope) / divisor)
            }
            Operator::Divide => {
                let slope = c / d;
                let divisor = c * slope + d;
                Complex::new((a * slope + b) / divisor, (b * slope - a) / divisor)
            }
        }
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

    pub fn angle(self) -> f64 {
        math::atan2(self.im, self.re)
    }

    fn larger_part(self) -> f64 {
        self.re.abs().max(self.im.abs())
    }

    fn times(self, factor: f64) -> Complex {
        Complex::new(self.re * factor, self.im * factor)
    }

    pub fn sqrt(self) -> Complex {
        let Complex { re, im } = self;
        if im.is_infinite() {
            return Complex::new(f64::INFINITY, im);
        }
        if re == 0.0 && im == 0.0 {
            return Complex::new(0.0, im);
        }
        // Scaling by a power of four is exact, and keeps the sum below in range.
        let root_of_scale = match self.larger_part() {
            large if large > HUGE => 0.5,
            small if small < HUGE.recip() => f64::from(1 << 30),
            _ => 1.0,
        };
        let scaled = self.times(root_of_scale * root_of_scale);
        let major = math::sqrt((scaled.re.abs() + scaled.magnitude()) / 2.0) / root_of_scale;
        let minor = im.abs() / (2.0 * major);
        let (re, size) = if re >= 0.0 { (major, minor) } else { (minor, major) };
        Complex::new(re, size.copysign(im))
    }

    pub fn exp(self) -> Complex {
        Complex::polar(math::exp(self.re), self.im)
    }

    pub fn log(self) -> Complex {
        let (large, small) = (self.larger_part(), self.re.abs().min(self.im.abs()));
        let re = match self.magnitude() {
            // Near the unit circle, the magnitude itself has rounded away the digits that matter.
            0.75..1.5 => math::log1p((large - 1.0) * (large + 1.0) + small * small) / 2.0,
            HUGE.. => math::log(self.times(0.5).magnitude()) + LN_2,
            magnitude => math::log(magnitude),
        };
        Complex::new(re, self.angle())
    }

    pub fn sin(self) -> Complex {
        Complex::new(
            scale(math::sin(self.re), math::cosh(self.im)),
            math::cos(self.re) * math::sinh(self.im),
        )
    }

    pub fn cos(self) -> Complex {
        Complex::new(
            math::cos(self.re) * math::cosh(self.im),
            -scale(math::sin(self.re), math::sinh(self.im)),
        )
    }

    pub fn tan(self) -> Complex {
        let (sin, cos, sinh) = (math::sin(self.re), math::cos(self.re), math::sinh(self.im));
        let divisor = cos * cos + sinh * sinh;
        let im =
            if sinh.abs() > HUGE { sinh.signum() } else { sinh * math::cosh(self.im) / divisor };
        Complex::new(sin * cos / divisor, im)
    }

    /// The square roots of `1 - z` and `1 + z`, from which Kahan ("Branch Cuts for Complex
    /// Elementary Functions") gets the inverse sine and cosine without cancellation.
    fn roots_about_one(self) -> (Complex, Complex) {
        (Complex::new(1.0 - self.re, -self.im).sqrt(), Complex::new(1.0 + self.re, self.im).sqrt())
    }

    pub fn asin(self) -> Complex {
        let (below, above) = self.roots_about_one();
        let re = math::atan2(self.re, below.re * above.re - below.im * above.im);
        Complex::new(re, math::asinh(scale(below.re, above.im) - scale(above.re, below.im)))
    }

    pub fn acos(self) -> Complex {
        let (below, above) = self.roots_about_one();
        let re = 2.0 * math::atan2(below.re, above.re);
        Complex::new(re, math::asinh(scale(above.re, below.im) - scale(below.re, above.im)))
    }

    pub fn atan(self) -> Complex {
        let Complex { re: x, im } = self;
        let y = im.abs();
        if self.larger_part() > HUGE {
            let magnitude = self.magnitude();
            let tail = if magnitude.is_finite() { y / magnitude / magnitude } else { 0.0 };
            return Complex::new(FRAC_PI_2.copysign(x), tail.copysign(im));
        }
        let re = math::atan2(2.0 * x, (1.0 - y) * (1.0 + y) - x * x) / 2.0;
        let from_pole = math::hypot(x, 1.0 - y);
        let size = if from_pole < HUGE.recip() {
            (LN_2 - math::log(from_pole)) / 2.0
        } else {
            math::log1p(4.0 * y / (from_pole * from_pole)) / 4.0
        };
        Complex::new(re, size.copysign(im))
    }
}

/// A product in which a zero `x` stays zero even if the factor has overflowed.
fn scale(x: f64, factor: f64) -> f64 {
    if x == 0.0 { x * factor.signum() } else { x * factor }
}
