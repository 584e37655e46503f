//! Number syntax: all of R7RS's, the older exponent markers, a point in any radix, and R5RS's `#`
//! digits on request.
//!
//! The whole text is scanned before any of it is evaluated, so only a well-formed literal can fail.

use crate::convert::fraction_to_f64;
use crate::{Number, NumberError, Real, UBig};
use alloc::borrow::Cow;
use alloc::format;

/// The largest power of ten in an exact literal, so that a short text cannot take long to read.
const MAX_EXACT_EXPONENT: u64 = 1_000_000;

/// Reads `text` in `radix` (2 to 36) unless a prefix names another. `Ok(None)`: not a number.
pub fn parse(text: &str, radix: u32) -> Result<Option<Number>, NumberError> {
    parse_with(text, radix, false)
}

/// With `hash_digits`, the last digits may be `#`: zeros that make the number inexact.
pub fn parse_with(
    text: &str,
    radix: u32,
    hash_digits: bool,
) -> Result<Option<Number>, NumberError> {
    let Some((notation, body)) = Notation::scan(text, radix, hash_digits) else {
        return Ok(None);
    };
    let Some(shape) = notation.scan_number(body) else {
        return Ok(None);
    };
    let number = match shape {
        Shape::Real(x) => Number::Real(notation.value(x)?),
        Shape::Rectangular(re, im) => Number::rectangular(notation.value(re)?, notation.value(im)?),
        Shape::Polar(magnitude, angle) => {
            let (magnitude, angle) = (notation.value(magnitude)?, notation.value(angle)?);
            let number = Number::polar_near(magnitude, &angle, angle.to_f64());
            if notation.exact == Some(true) { number.to_exact()? } else { number }
        }
    };
    Ok(Some(number))
}

/// What the prefixes say.
#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    exact: Option<bool>,
    hash_digits: bool,
}

enum Shape<'a> {
    Real(Literal<'a>),
    Rectangular(Literal<'a>, Literal<'a>),
    Polar(Literal<'a>, Literal<'a>),
}

struct Literal<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
}

enum Magnitude<'a> {
    Integer(&'a str),
    Fraction(&'a str, &'a str),
    Positional { whole: &'a str, fraction: &'a str, exponent: i64 },
    NotFinite(f64),
}

impl Notation {
    fn scan(mut text: &str, default_radix: u32, hash_digits: bool) -> Option<(Notation, &str)> {
        let (mut radix, mut exact) = (None, None);
        while let [b'#', letter, ..] = text.as_bytes() {
            let repeated = match letter.to_ascii_lowercase() {
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                b'e' => exact.replace(true).is_some(),
                b'i' => exact.replace(false).is_some(),
                _ => return None,
            };
            if repeated {
                return None;
            }
            text = &text[2..];
        }
        let radix = radix.unwrap_or(default_radix);
        (2..=36).contains(&radix).then_some((Notation { radix, exact, hash_digits }, text))
    }

    fn scan_number(self, text: &str) -> Option<Shape<'_>> {
        let first = text.chars().next()?;
        if !matches!(first, '+' | '-' | '.') && !first.is_digit(self.radix) {
            return None;
        }
        if let Some((real, rest)) = self.scan_real(text) {
            if rest.is_empty() {
                return Some(Shape::Real(real));
            }
            if let Some(angle) = rest.strip_prefix('@') {
                return Some(Shape::Polar(real, self.scan_only_real(angle)?));
            }
        }
        let text = text.strip_suffix(['i', 'I'])?;
        if let Some(im) = self.scan_imaginary(text) {
            let zero = Literal { negative: false, magnitude: Magnitude::Integer("0") };
            return Some(Shape::Rectangular(zero, im));
        }
        let (re, rest) = self.scan_real(text)?;
        Some(Shape::Rectangular(re, self.scan_imaginary(rest)?))
    }

    /// An imaginary part without its `i`.
    fn scan_imaginary(self, text: &str) -> Option<Literal<'_>> {
        if text.strip_prefix(['+', '-'])?.is_empty() {
            return Some(Literal { negative: text == "-", magnitude: Magnitude::Integer("1") });
        }
        self.scan_only_real(text)
    }

    fn scan_only_real(self, text: &str) -> Option<Literal<'_>> {
        self.scan_real(text).and_then(|(real, rest)| rest.is_empty().then_some(real))
    }

    /// The real number at the start of `text`, and what follows it.
    fn scan_real(self, text: &str) -> Option<(Literal<'_>, &str)> {
        let (magnitude, rest) = match text.strip_prefix(['+', '-']) {
            Some(rest) => scan_not_finite(rest).or_else(|| self.scan_magnitude(rest))?,
            None => self.scan_magnitude(text)?,
        };
        Some((Literal { negative: text.starts_with('-'), magnitude }, rest))
    }

    fn scan_magnitude(self, text: &str) -> Option<(Magnitude<'_>, &str)> {
        let (whole, after_whole) = self.scan_places(text, "");
        if let Some(rest) = after_whole.strip_prefix('/') {
            let (denominator, rest) = self.scan_places(rest, "");
            let complete = !whole.is_empty() && !denominator.is_empty();
            return complete.then_some((Magnitude::Fraction(whole, denominator), rest));
        }
        let (fraction, rest) = match after_whole.strip_prefix('.') {
            Some(rest) => self.scan_places(rest, whole),
            None => ("", after_whole),
        };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (exponent, rest) = self.scan_exponent(rest).unwrap_or((0, rest));
        if rest.len() == after_whole.len() {
            return Some((Magnitude::Integer(whole), rest));
        }
        Some((Magnitude::Positional { whole, fraction, exponent }, rest))
    }

    /// Digits, then any `#` digits. `before` is the part of the number in front of the point.
    fn scan_places<'a>(self, text: &'a str, before: &str) -> (&'a str, &'a str) {
        let (digits, rest) =
            if before.ends_with('#') { ("", text) } else { scan_digits(text, self.radix) };
        if !self.hash_digits || (digits.is_empty() && before.is_empty()) {
            return (digits, rest);
        }
        text.split_at(text.len() - rest.trim_start_matches('#').len())
    }

    fn scan_exponent(self, text: &str) -> Option<(i64, &str)> {
        let is_marker = |c: char| matches!(c.to_ascii_lowercase(), 'e' | 's' | 'f' | 'd' | 'l');
        let signed = text.strip_prefix(is_marker).filter(|_| self.radix == 10)?;
        let (digits, rest) = scan_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed), 10);
        // An exponent too long to hold is as far out of range as the largest that can be held.
        let size = i64::from(digits.parse().unwrap_or(u32::MAX));
        (!digits.is_empty()).then_some((if signed.starts_with('-') { -size } else { size }, rest))
    }

    fn value(self, literal: Literal) -> Result<Real, NumberError> {
        let exact = self.exact == Some(true);
        let blurred = match literal.magnitude {
            Magnitude::Integer(digits) => digits.ends_with('#'),
            Magnitude::Fraction(above, below) => above.ends_with('#') || below.ends_with('#'),
            _ => false,
        };
        let mut value = match literal.magnitude {
            Magnitude::Integer(digits) => Real::Integer(self.integer(digits).into()),
            Magnitude::Fraction(above, below) => {
                Real::ratio(self.integer(above).as_ibig(), self.integer(below).as_ibig())?
            }
            Magnitude::Positional { whole, fraction, exponent } => self.positional(
                &known_digits(&[whole, fraction].concat()),
                exponent - fraction.len() as i64,
            )?,
            Magnitude::NotFinite(_) if exact => return Err(NumberError::NoExactValue),
            Magnitude::NotFinite(x) if x.is_nan() => return Ok(Real::Float(x)),
            Magnitude::NotFinite(x) => Real::Float(x),
        };
        if self.exact.map_or(blurred, |exact| !exact) {
            value = Real::Float(value.to_f64());
        }
        Ok(if literal.negative { value.negate() } else { value })
    }

    /// The value of `digits` times the radix to the power `exponent`.
    fn positional(self, digits: &str, exponent: i64) -> Result<Real, NumberError> {
        let exact = self.exact == Some(true);
        if !exact && self.radix == 10 {
            return Ok(Real::Float(decimal_to_f64(digits, exponent)));
        }
        let significand = self.integer(digits);
        if exact && significand.is_zero() {
            return Ok(Real::ZERO);
        }
        if exponent.unsigned_abs() > MAX_EXACT_EXPONENT + digits.len() as u64 {
            return Err(NumberError::TooLarge);
        }
        let power = UBig::from(self.radix).pow(exponent.unsigned_abs() as usize);
        let (above, below) =
            if exponent < 0 { (significand, power) } else { (&significand * &power, UBig::ONE) };
        if exact {
            Real::ratio(above.as_ibig(), below.as_ibig())
        } else {
            Ok(Real::Float(fraction_to_f64(&above, &below)))
        }
    }

    fn integer(self, digits: &str) -> UBig {
        // The scanner passes on nothing but digits, so this cannot fail.
        UBig::from_str_radix(&known_digits(digits), self.radix).unwrap_or_default()
    }
}

fn known_digits(places: &str) -> Cow<'_, str> {
    if places.ends_with('#') { places.replace('#', "0").into() } else { places.into() }
}

fn scan_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.bytes().take_while(|&byte| char::from(byte).is_digit(radix)).count())
}

fn scan_not_finite(text: &str) -> Option<(Magnitude<'_>, &str)> {
    let (word, rest) = text.split_at_checked("inf.0".len())?;
    let names = [("inf.0", f64::INFINITY), ("nan.0", f64::NAN)];
    let (_, value) = names.into_iter().find(|(name, _)| word.eq_ignore_ascii_case(name))?;
    Some((Magnitude::NotFinite(value), rest))
}

fn decimal_to_f64(digits: &str, exponent: i64) -> f64 {
    // The standard library clamps long exponents, which is right only with the point in front.
    let digits = digits.trim_start_matches('0');
    format!("0.{digits}e{}", exponent + digits.len() as i64).parse().unwrap_or(f64::NAN)
}
