//! Angles: of points, of numbers in polar form, and of exact numbers too large to be floats.

use crate::convert::fraction_to_f64;
use crate::wide::Wide;
use crate::{Complex, IBig, Number, Real, UBig, math};
use core::f64::consts::FRAC_PI_2;
use dashu_int::ops::{BitTest, SquareRootRem, UnsignedAbs};

/// How many bits of a reduced angle are right, after the point.
const ANGLE_BITS: usize = 128;

impl Number {
    pub fn polar(magnitude: Real, angle: Real) -> Number {
        let radians = angle.to_radians();
        Number::polar_near(magnitude, &angle, radians)
    }

    /// Given a float for the angle. Every program can read a number, and few need π to many places.
    pub(crate) fn polar_near(magnitude: Real, angle: &Real, radians: f64) -> Number {
        if angle.is_exact_zero() || magnitude.is_exact_zero() {
            return Number::Real(magnitude);
        }
        let is_tiny = angle.is_exact() && radians.abs() < f64::MIN_POSITIVE;
        let sin = if is_tiny { Wide::from(angle) } else { math::sin(radians).into() };
        let size = Wide::from(&magnitude);
        // A zero stays one beside an infinite magnitude.
        let scale = |part: Wide| match part.fraction == 0.0 {
            true => part.fraction * size.fraction.signum(),
            false => (part * size).to_f64(),
        };
        Complex::new(math::cos(radians).into(), sin).map(scale).into()
    }
}

impl Real {
    /// The angle of the point `(x, self)`.
    pub fn atan2(&self, x: &Real) -> f64 {
        let (across, up) = (x.to_f64(), self.to_f64());
        if x.is_exact_zero() && up == 0.0 {
            // R7RS puts these on the imaginary axis.
            FRAC_PI_2.copysign(up)
        } else if x.is_lost_in(across) || self.is_lost_in(up) {
            Complex::new(x, self).map(Wide::from).angle()
        } else {
            math::atan2(up, across)
        }
    }

    /// The nearest float or, if that would overflow, the same angle within half a turn of zero.
    pub(crate) fn to_radians(&self) -> f64 {
        let nearest = self.to_f64();
        let Some((n, d)) = self.fraction().filter(|_| nearest.is_infinite()) else {
            return nearest;
        };
        let bits = n.bit_len() - d.bit_len() + ANGLE_BITS;
        let half_turn = scaled_pi(bits);
        let scaled = &(&n.unsigned_abs() << bits) / &d.unsigned_abs();
        let reduced =
            IBig::from(&(scaled + &half_turn) % &(&half_turn << 1)) - IBig::from(half_turn);
        let (sign, size) = reduced.into_parts();
        n.sign() * sign * fraction_to_f64(&size, &(&UBig::ONE << bits))
    }
}

/// `π * 2^bits`, to within a few units, by the Chudnovskys' series.
fn scaled_pi(bits: usize) -> UBig {
    const BITS_PER_TERM: usize = 47;
    let [_, denominator, sum] = series(0, (bits / BITS_PER_TERM + 2) as i128);
    let (root, _) = (&UBig::from(10_005u32 * 4) << (2 * bits)).sqrt_rem();
    &(&root * &(&denominator * &IBig::from(213_440)).unsigned_abs()) / &sum.unsigned_abs()
}

/// For a range of terms: the numerator and denominator of the ratio across it, and its sum over that
/// denominator. Halving the range keeps the operands even in size, so the time is less than quadratic.
fn series(start: i128, end: i128) -> [IBig; 3] {
    if end - start > 1 {
        let middle = (start + end) / 2;
        let ([p, q, sum], [next_p, next_q, next_sum]) =
            (series(start, middle), series(middle, end));
        return [&p * &next_p, &q * &next_q, &sum * &next_q + &p * &next_sum];
    }
    let k = start;
    let (p, q) = match k {
        0 => (IBig::ONE, IBig::ONE),
        _ => (
            IBig::from(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1)),
            &IBig::from(k * k * k) * &IBig::from(640_320i128.pow(3) / 24),
        ),
    };
    let sum = &p * &IBig::from(13_591_409 + 545_140_134 * k);
    [p, q, sum]
}
