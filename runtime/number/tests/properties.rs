//! Laws that hold for all numbers, checked on a fixed pseudo-random sample.

use leveret_number::Operator::{Add, Divide, Multiply, Subtract};
use leveret_number::{Division, IBig, Number, Real, UBig, gcd, limbs, parse};
use std::cmp::Ordering;

/// A xorshift generator that favours the words at which carries go wrong.
struct Sample(u64);

impl Sample {
    fn bits(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn below(&mut self, limit: u64) -> u64 {
        (self.bits() >> 8) % limit
    }

    fn word(&mut self) -> u64 {
        match self.below(6) {
            0 => self.below(3),
            1 => u64::MAX - self.below(3),
            2 => 1 << self.below(64),
            3 => self.bits() >> self.below(64),
            _ => self.bits(),
        }
    }

    fn magnitude(&mut self) -> UBig {
        UBig::from_words(&(0..self.below(10)).map(|_| self.word()).collect::<Vec<_>>())
    }

    fn integer(&mut self) -> IBig {
        IBig::from(self.magnitude()) * if self.below(2) == 0 { 1 } else { -1 }
    }

    fn rational(&mut self) -> Real {
        Real::ratio(&self.integer(), &(self.magnitude() + 1u8).into()).unwrap()
    }

    fn exact(&mut self) -> Number {
        let im = if self.below(2) == 0 { Real::ZERO } else { self.rational() };
        Number::rectangular(self.rational(), im)
    }

    /// Finite, and often subnormal or a power of two.
    fn float(&mut self) -> f64 {
        Some(f64::from_bits(self.word())).filter(|x| x.is_finite()).unwrap_or(f64::MAX)
    }
}

fn for_all(law: impl Fn(&mut Sample)) {
    let mut sample = Sample(0x1e7e_4e75_eed5_0001);
    (0..3000).for_each(|_| law(&mut sample));
}

fn exact(x: f64) -> Real {
    Real::Float(x).to_exact().unwrap()
}

fn midpoint(x: f64, y: f64) -> Real {
    exact(x).apply(Add, &exact(y)).unwrap().apply(Divide, &2.into()).unwrap()
}

#[test]
fn printing_round_trips_in_every_radix() {
    for_all(|sample| {
        let radix = if sample.below(2) == 0 { 10 } else { 2 + sample.below(35) as u32 };
        for number in [sample.exact(), sample.float().into()] {
            let text = number.to_string_in(radix);
            assert_eq!(parse(&text, radix), Ok(Some(number)), "{text} in radix {radix}");
        }
    });
}

#[test]
fn any_text_is_parsed_or_declined() {
    let pieces = ["0", "17", "+", "-", ".", "/", "e", "i", "@", "#e", "#x", "#", "inf.0", "é"];
    for_all(|sample| {
        let text: String =
            (0..sample.below(7)).map(|_| pieces[sample.below(14) as usize]).collect();
        if let Ok(Some(number)) = parse(&text, 10) {
            let printed = number.to_string();
            assert_eq!(parse(&printed, 10).unwrap().unwrap().to_string(), printed);
        }
    });
}

#[test]
fn conversion_rounds_to_nearest_and_ties_to_even() {
    let nudge = Real::ratio(&IBig::ONE, &(IBig::from(3) << 1100)).unwrap();
    for_all(|sample| {
        let low = sample.float().min(f64::MAX.next_down());
        let high = low.next_up();
        let tie = midpoint(low, high);
        assert_eq!(exact(low).to_f64(), low);
        assert_eq!(tie.to_f64(), if low.to_bits() & 1 == 0 { low } else { high });
        assert_eq!(tie.apply(Subtract, &nudge).unwrap().to_f64(), low);
        assert_eq!(tie.apply(Add, &nudge).unwrap().to_f64(), high);
        assert_eq!(tie.compare(&Real::Float(low)), Some(Ordering::Greater));
        assert_eq!(Real::Float(high).compare(&tie), Some(Ordering::Greater));
    });
}

#[test]
fn exact_operations_undo_each_other() {
    for_all(|sample| {
        let (x, y) = (sample.exact(), sample.exact());
        assert_eq!(x.apply(Add, &y).unwrap().apply(Subtract, &y).unwrap(), x);
        if !y.is_exact_zero() {
            assert_eq!(x.apply(Divide, &y).unwrap().apply(Multiply, &y).unwrap(), x);
        }
    });
}

#[test]
fn quotient_and_remainder_make_up_the_dividend() {
    for_all(|sample| {
        let (n, d) = (Real::Integer(sample.integer()), Real::Integer(sample.integer() | IBig::ONE));
        for (quotient, remainder, signed_like) in [
            (Division::TruncateQuotient, Division::TruncateRemainder, &n),
            (Division::FloorQuotient, Division::FloorRemainder, &d),
        ] {
            let (q, r) = (n.divide(quotient, &d).unwrap(), n.divide(remainder, &d).unwrap());
            assert_eq!(q.apply(Multiply, &d).unwrap().apply(Add, &r).unwrap(), n);
            assert_eq!(r.abs().compare(&d.abs()), Some(Ordering::Less));
            assert!(r.is_exact_zero() || r.is_negative() == signed_like.is_negative());
        }
    });
}

#[test]
fn roots_are_exact_or_correctly_rounded() {
    for_all(|sample| {
        let z = sample.exact();
        let square = z.apply(Multiply, &z).unwrap();
        assert_eq!(square.sqrt().expt(&2.into()).unwrap(), square);

        let (x, degree) = (Number::Real(sample.rational().abs()), 3 + sample.below(4) as i64);
        let reciprocal = Number::from(1).apply(Divide, &degree.into()).unwrap();
        assert_eq!(x.expt(&degree.into()).unwrap().expt(&reciprocal).unwrap(), x);

        let float = sample.float().abs();
        assert_eq!(Number::Real(exact(float)).sqrt().to_inexact(), float.sqrt().into());
    });
}

#[test]
fn limb_arithmetic_agrees_with_big_integers() {
    fn filled(length: usize, fill: impl FnOnce(&mut [u64])) -> UBig {
        let mut words = vec![0xbad; length];
        fill(&mut words);
        UBig::from_words(limbs::trim(&words))
    }
    for_all(|sample| {
        let (x, y, word) = (sample.magnitude(), sample.magnitude(), sample.word().max(1));
        assert_eq!(limbs::compare(x.as_words(), y.as_words()), x.cmp(&y));
        let (x, y) = ((&x).max(&y), (&x).min(&y));
        let (a, b) = (x.as_words(), y.as_words());
        assert_eq!(filled(limbs::sum_length(a, b), |out| limbs::add(out, a, b)), x + y);
        assert_eq!(filled(a.len(), |out| limbs::subtract(out, a, b)), x - y);
        assert_eq!(filled(limbs::product_length(a, b), |out| limbs::multiply(out, a, b)), x * y);
        let quotient = filled(limbs::quotient_length(a, word), |out| {
            assert_eq!(limbs::divide(out, a, word), x % word);
        });
        assert_eq!(quotient, x / word);
        let other = sample.word();
        assert_eq!(IBig::from(limbs::gcd(word, other)), gcd(&word.into(), &other.into()));
    });
}
