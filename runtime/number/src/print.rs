//! Numbers as text that reads back as the same number.

use crate::convert::{finite_to_exact, fraction_to_f64};
use crate::math;
use crate::{IBig, Number, Real, UBig};
use alloc::format;
use alloc::string::String;
use alloc::string::ToString;
use core::fmt::{self, Write};
use dashu_int::ops::UnsignedAbs;

/// Decimal floats of these magnitudes are written without an exponent.
const POSITIONAL: core::ops::Range<f64> = 1e-6..1e21;

impl Number {
    /// The radix must be from 2 to 36.
    pub fn to_string_in(&self, radix: u32) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(&mut text, radix);
        text
    }

    fn write(&self, out: &mut dyn Write, radix: u32) -> fmt::Result {
        let (re, im) = match self {
            Number::Real(x) => return x.write(out, radix),
            Number::Complex(re, im) => (re, im),
        };
        let is_implied = re.is_exact_zero() || matches!(re, Real::Float(x) if x.to_bits() == 0);
        // Where `i` is a digit, `+2i` alone would read back as an integer.
        if !is_implied || 'i'.is_digit(radix) {
            re.write(out, radix)?;
        }
        if !matches!(im, Real::Float(x) if x.is_sign_negative() || !x.is_finite()) {
            out.write_char(if im.is_negative() { '-' } else { '+' })?;
            let size = im.abs();
            if size != Real::ONE {
                size.write(out, radix)?;
            }
        } else {
            im.write(out, radix)?;
        }
        out.write_char('i')
    }
}

impl Real {
    fn write(&self, out: &mut dyn Write, radix: u32) -> fmt::Result {
        match self {
            Real::Integer(n) => write_integer(out, n, radix),
            Real::Ratio(n, d) => {
                write_integer(out, n, radix)?;
                out.write_char('/')?;
                write_integer(out, d.as_ibig(), radix)
            }
            Real::Float(x) => write_float(out, *x, radix),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, 10)
    }
}

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, 10)
    }
}

fn write_integer(out: &mut dyn Write, n: &IBig, radix: u32) -> fmt::Result {
    match i64::try_from(n) {
        Ok(small) if radix == 10 => write!(out, "{small}"),
        _ => write!(out, "{}", n.in_radix(radix as u8)),
    }
}

fn write_float(out: &mut dyn Write, x: f64, radix: u32) -> fmt::Result {
    if x.is_nan() {
        out.write_str("+nan.0")
    } else if x.is_infinite() {
        out.write_str(if x > 0.0 { "+inf.0" } else { "-inf.0" })
    } else if radix != 10 {
        write_positional(out, x, radix)
    } else if x != 0.0 && !POSITIONAL.contains(&x.abs()) {
        write_scientific(out, x)
    } else if math::fract(x) == 0.0 {
        write!(out, "{x}.0")
    } else {
        write!(out, "{x}")
    }
}

/// R7RS asks for a decimal point wherever one can be had.
fn write_scientific(out: &mut dyn Write, x: f64) -> fmt::Result {
    let shortest = format!("{x:e}");
    let (digits, exponent) = shortest.split_once('e').ok_or(fmt::Error)?;
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    write!(out, "{digits}{point}e{sign}{exponent}")
}

/// Writes a finite float with as few places after the point as identify it.
fn write_positional(out: &mut dyn Write, x: f64, radix: u32) -> fmt::Result {
    let (numerator, denominator) = match finite_to_exact(x.abs()) {
        Real::Ratio(n, d) => (n.unsigned_abs(), d),
        whole => (whole.fraction().ok_or(fmt::Error)?.0.unsigned_abs(), UBig::ONE),
    };
    let (radix_big, half) = (UBig::from(radix), &denominator >> 1);
    let (mut places, mut unit) = (1, radix_big.clone());
    let scaled = loop {
        let nearest = &(&numerator * &unit + &half) / &denominator;
        if fraction_to_f64(&nearest, &unit) == x.abs() {
            break nearest;
        }
        (places, unit) = (places + 1, &unit * &radix_big);
    };
    let digits = scaled.in_radix(radix as u8).to_string();
    let digits = "0".repeat((places + 1usize).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if x.is_sign_negative() { "-" } else { "" };
    // In the highest radices, these digits would spell an infinity or a NaN.
    let guard = if matches!(whole, "inf" | "nan") { "0" } else { "" };
    write!(out, "{sign}{guard}{whole}.{fraction}")
}
