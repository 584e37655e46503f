//! The exponential, the logarithm and the trigonometric functions of any number. A real argument
//! in the function's real domain gives a real result; the one rational result of each is exact.
//! The sign of a zero part says which side of a branch cut is meant.

use crate::Operator::{Add, Subtract};
use crate::wide::Wide;
use crate::{Complex, Number, NumberError, Real, math};
use core::f64::consts::{LN_2, PI};

impl Real {
    /// The logarithm of the absolute value, even of an exact number beyond the range of floats.
    pub(crate) fn log_of_abs(&self) -> f64 {
        match self.to_f64() {
            nearest if self.is_lost_in(nearest) => Wide::from(self).abs().log(),
            nearest => math::log(nearest.abs()),
        }
    }

    /// Whether it is negative, or is `-0.0`.
    fn has_minus_sign(&self) -> bool {
        self.is_negative() || matches!(self, Real::Float(x) if *x == 0.0 && x.is_sign_negative())
    }
}

impl Number {
    pub fn exp(&self) -> Number {
        match self {
            Number::Real(x) if x.is_exact_zero() => 1.into(),
            Number::Real(x) => math::exp(x.to_f64()).into(),
            Number::Complex(re, im) => {
                math::cexp(Complex::new(re.to_f64(), im.to_radians())).into()
            }
        }
    }

    pub fn sin(&self) -> Number {
        self.periodic(0, math::sin, math::csin)
    }

    pub fn cos(&self) -> Number {
        self.periodic(1, math::cos, math::ccos)
    }

    pub fn tan(&self) -> Number {
        self.periodic(0, math::tan, math::ctan)
    }

    pub fn log(&self) -> Number {
        match self {
            Number::Real(x) if *x == Real::ONE => 0.into(),
            Number::Real(x) if !x.has_minus_sign() => x.log_of_abs().into(),
            _ => self.inexact_log().into(),
        }
    }

    pub(crate) fn inexact_log(&self) -> Complex {
        match self {
            Number::Real(x) => {
                Complex::new(x.log_of_abs(), if x.has_minus_sign() { PI } else { 0.0 })
            }
            Number::Complex(re, im) if self.is_beyond_floats() => {
                Complex::new(self.to_wide().magnitude().log(), im.atan2(re))
            }
            Number::Complex(..) => math::clog(self.to_complex()),
        }
    }

    pub fn asin(&self) -> Number {
        if self.is_exact_zero() { 0.into() } else { self.cut_beyond_one(math::asin, math::casin) }
    }

    pub fn acos(&self) -> Number {
        if *self == 1.into() { 0.into() } else { self.cut_beyond_one(math::acos, math::cacos) }
    }

    /// Fails at the poles, the exact `+i` and `-i`.
    pub fn atan(&self) -> Result<Number, NumberError> {
        let (re, im) = match self {
            Number::Real(x) if x.is_exact_zero() => return Ok(0.into()),
            Number::Real(x) => return Ok(math::atan(x.to_f64()).into()),
            Number::Complex(re, im) => (re, im),
        };
        let mut z = self.to_complex();
        if re.is_exact_zero() && im.abs() == Real::ONE {
            return Err(NumberError::Undefined);
        }
        if self.is_exact() && z.im.abs() == 1.0 && z.re.abs() < f64::EPSILON {
            // Rounding would move it onto the pole, or across. This is R7RS's formula.
            let above = Number::rectangular(Real::ONE.apply(Subtract, im)?, re.clone());
            let below = Number::rectangular(Real::ONE.apply(Add, im)?, re.negate());
            let logs = above.inexact_log().apply(Subtract, below.inexact_log());
            return Ok(Complex::new(logs.im / 2.0, -logs.re / 2.0).into());
        }
        // An exact zero has no sign to choose a side; that formula puts the lower cut on the left.
        if re.is_exact_zero() && z.im < -1.0 {
            z.re = -0.0;
        }
        Ok(math::catan(z).into())
    }

    /// Applies a function that is real on the real line, and repeats along it with each turn.
    fn periodic(
        &self,
        at_zero: i64,
        real: extern "C" fn(f64) -> f64,
        complex: extern "C" fn(Complex) -> Complex,
    ) -> Number {
        match self {
            Number::Real(x) if x.is_exact_zero() => at_zero.into(),
            Number::Real(x) => real(x.to_radians()).into(),
            Number::Complex(re, im) => complex(Complex::new(re.to_radians(), im.to_f64())).into(),
        }
    }

    /// Applies the inverse sine or cosine. By R7RS's formulas, the cut to the right of 1 belongs to the
    /// lower half-plane, and the cut to the left of -1 to the upper.
    fn cut_beyond_one(
        &self,
        real: extern "C" fn(f64) -> f64,
        complex: extern "C" fn(Complex) -> Complex,
    ) -> Number {
        // From this far out, doubling the argument only adds log 2 to the result's imaginary part.
        const FAR_EXPONENT: i64 = 1000;
        let (mut z, mut doublings) = (self.to_complex(), 0);
        if self.is_exact() && (z.re.is_infinite() || z.im.is_infinite()) {
            let wide = self.to_wide();
            doublings = wide.exponent() - FAR_EXPONENT;
            z = wide.map(|part| part.scaled_down(doublings));
        }
        match self {
            Number::Complex(..) => {}
            Number::Real(_) if z.re.abs() > 1.0 => z.im = 0f64.copysign(-z.re),
            Number::Real(_) => return real(z.re).into(),
        }
        let Complex { re, im } = complex(z);
        Complex::new(re, im + (doublings as f64 * LN_2).copysign(im)).into()
    }
}
