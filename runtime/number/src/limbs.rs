//! Arithmetic on magnitudes where they lie, for callers that own the memory.
//!
//! A magnitude is a slice of words, least significant first, whose last word is not zero. Each
//! operation has a `_length` function, a bound on its result that is nearly always exact, and fills
//! a slice of that length, whatever it held.

use core::cmp::Ordering;

/// Drops the zero words at the top.
#[inline]
pub fn trim(words: &[u64]) -> &[u64] {
    &words[..words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)]
}

#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

#[inline]
pub fn sum_length(long: &[u64], short: &[u64]) -> usize {
    let Some(&top) = long.last() else { return 0 };
    let beside = short.get(long.len() - 1).copied().unwrap_or(0);
    long.len() + usize::from(top.saturating_add(beside) == u64::MAX)
}

pub fn add(sum: &mut [u64], long: &[u64], short: &[u64]) {
    let carry = ripple(sum, long, short, u64::carrying_add);
    if let Some(top) = sum.get_mut(long.len()) {
        *top = u64::from(carry);
    }
}

/// The difference has the length of `large`, which must not be less than `small`.
pub fn subtract(difference: &mut [u64], large: &[u64], small: &[u64]) {
    ripple(difference, large, small, u64::borrowing_sub);
}

/// Combines the words of two magnitudes from the bottom up, and returns the last carry.
#[inline(always)]
fn ripple(
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> bool {
    let (out_low, out_high) = out.split_at_mut(short.len());
    let (long_low, long_high) = long.split_at(short.len());
    let mut carry = false;
    // Within a block, the carry can stay in the processor's flag.
    let (out_blocks, out_rest) = out_low.as_chunks_mut::<4>();
    let ((a_blocks, a_rest), (b_blocks, b_rest)) =
        (long_low.as_chunks::<4>(), short.as_chunks::<4>());
    for ((out, a), b) in out_blocks.iter_mut().zip(a_blocks).zip(b_blocks) {
        for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
            (*out, carry) = step(a, b, carry);
        }
    }
    for ((out, &a), &b) in out_rest.iter_mut().zip(a_rest).zip(b_rest) {
        (*out, carry) = step(a, b, carry);
    }
    for (out, &a) in out_high.iter_mut().zip(long_high) {
        (*out, carry) = step(a, 0, carry);
    }
    carry
}

#[inline]
pub fn product_length(a: &[u64], b: &[u64]) -> usize {
    let (Some(x), Some(y)) = (a.last(), b.last()) else { return 0 };
    a.len() + b.len() - usize::from(x.leading_zeros() + y.leading_zeros() >= u64::BITS)
}

/// Long multiplication, which is the fastest way while `short` is a few dozen words at most.
pub fn multiply(product: &mut [u64], long: &[u64], short: &[u64]) {
    for (place, &factor) in short.iter().enumerate() {
        let (row, above) = product[place..].split_at_mut(long.len());
        let mut carry = 0;
        if place == 0 {
            for (out, &word) in row.iter_mut().zip(long) {
                (*out, carry) = word.carrying_mul(factor, carry);
            }
        } else {
            for (out, &word) in row.iter_mut().zip(long) {
                (*out, carry) = word.carrying_mul_add(factor, *out, carry);
            }
        }
        if let Some(top) = above.first_mut() {
            *top = carry;
        }
    }
}

#[inline]
pub fn quotient_length(dividend: &[u64], divisor: u64) -> usize {
    dividend.last().map_or(0, |&top| dividend.len() - usize::from(top < divisor))
}

/// Returns the remainder. The divisor must not be zero. A caller that wants only the remainder
/// passes an empty quotient.
pub fn divide(quotient: &mut [u64], dividend: &[u64], divisor: u64) -> u64 {
    let mut keep = |place: usize, word: u64| {
        if let Some(out) = quotient.get_mut(place) {
            *out = word;
        }
    };
    if let [low, high] = *dividend {
        let whole = join(high, low) / u128::from(divisor);
        keep(0, whole as u64);
        keep(1, (whole >> 64) as u64);
        return low.wrapping_sub((whole as u64).wrapping_mul(divisor));
    }
    let shift = divisor.leading_zeros();
    let reciprocal = Reciprocal::of(divisor << shift);
    // The remainder is kept shifted, like the divisor, which leaves room for each word's top bits.
    let mut remainder = 0;
    for (place, &word) in dividend.iter().enumerate().rev() {
        let spilled = word >> 1 >> (63 - shift);
        let (digit, rest) = reciprocal.divide(remainder | spilled, word << shift);
        keep(place, digit);
        remainder = rest;
    }
    remainder >> shift
}

fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// Divides by multiplying (Möller and Granlund, "Improved division by invariant integers").
struct Reciprocal {
    divisor: u64,
    inverse: u64,
}

impl Reciprocal {
    /// The divisor's top bit must be set.
    fn of(divisor: u64) -> Reciprocal {
        Reciprocal { divisor, inverse: (join(!divisor, u64::MAX) / u128::from(divisor)) as u64 }
    }

    /// The quotient and remainder of two words, of which `high` is less than the divisor.
    #[inline(always)]
    fn divide(&self, high: u64, low: u64) -> (u64, u64) {
        let estimate = (u128::from(self.inverse) * u128::from(high)).wrapping_add(join(high, low));
        let guess = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(guess.wrapping_mul(self.divisor));
        let (digit, rest) = core::hint::select_unpredictable(
            rest > estimate as u64,
            (guess.wrapping_sub(1), rest.wrapping_add(self.divisor)),
            (guess, rest),
        );
        if rest >= self.divisor { (digit + 1, rest - self.divisor) } else { (digit, rest) }
    }
}

/// The greatest common divisor of two words, by the binary method.
pub fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    let (mut a, mut b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        let difference = a.abs_diff(b);
        (a, b) = (a.min(b), difference >> difference.trailing_zeros());
    }
    a << twos
}
