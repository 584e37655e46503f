//! Intervals of fixnums.
//!
//! A bound may also be [`COUNTER`]: the value started within `START` of zero and has moved by at
//! most one for each instruction executed since. It cannot leave the fixnums in less than years of
//! doing nothing else, so a loop counter needs no overflow check even when its limit is unknown.

use crate::ir::{Arithmetic, Bitwise};
use leveret_abi::layout::{FIXNUM_MAX, FIXNUM_MIN, MAX_LENGTH};

const START: i64 = 1 << 52;
const COUNTER: i64 = FIXNUM_MAX - (1 << 50);

/// Empty when `low > high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

// Bounds are handled as upper bounds; a lower bound is one negated.

/// A bound that was computed, and so must not read as a counter's.
fn plain(bound: i128) -> i64 {
    let bound = bound.clamp(-(1 << 62), 1 << 62) as i64;
    if bound == COUNTER { bound + 1 } else { bound }
}

fn join_bounds(a: i64, b: i64) -> i64 {
    match (a.min(b), a.max(b)) {
        (lesser, COUNTER) if lesser > START && lesser != COUNTER => COUNTER + 1,
        (_, greater) => greater,
    }
}

fn add_bounds(a: i64, b: i64) -> i64 {
    if a.max(b) == COUNTER && a.min(b) <= 1 { COUNTER } else { plain(a as i128 + b as i128) }
}

fn widen_bound(bound: i64, limit: i64) -> i64 {
    let steps = [-1, 0, 1, 0xff, 0x10_ffff, 1 << 32, MAX_LENGTH as i64, START];
    let last = if bound == COUNTER { COUNTER } else { (limit - 1).max(bound) };
    steps.into_iter().find(|&step| bound <= step).unwrap_or(if bound <= START + 1 {
        COUNTER
    } else {
        last
    })
}

impl Range {
    pub const EMPTY: Range = Range { low: 0, high: -1 };
    pub const FULL: Range = Range { low: FIXNUM_MIN, high: FIXNUM_MAX };
    pub const LENGTH: Range = Range { low: 0, high: MAX_LENGTH as i64 };
    pub const BYTE: Range = Range { low: 0, high: 0xff };
    pub const CODE_POINT: Range = Range { low: 0, high: 0x10_ffff };
    /// The integers that a float holds exactly.
    pub const EXACT_AS_FLOAT: Range = Range { low: -(1 << 53), high: 1 << 53 };

    pub fn between(low: i128, high: i128) -> Range {
        Range { low: -plain(-low), high: plain(high) }
    }

    pub fn exactly(n: i64) -> Range {
        Range::between(n.into(), n.into())
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn only(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, n: i64) -> bool {
        self.low <= n && n <= self.high
    }

    pub fn within(self, other: Range) -> bool {
        self.is_empty() || (other.low <= self.low && self.high <= other.high)
    }

    pub fn join(self, other: Range) -> Range {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Range {
                low: -join_bounds(-self.low, -other.low),
                high: join_bounds(self.high, other.high),
            },
        }
    }

    pub fn meet(self, other: Range) -> Range {
        let met = Range { low: self.low.max(other.low), high: self.high.min(other.high) };
        if met.is_empty() { Range::EMPTY } else { met }
    }

    /// Moves each bound that has grown since `before` out to a round one, so that iteration ends.
    pub fn widen(self, before: Range) -> Range {
        Range {
            low: if self.low < before.low {
                -widen_bound(-self.low, -FIXNUM_MIN)
            } else {
                self.low
            },
            high: if self.high > before.high {
                widen_bound(self.high, FIXNUM_MAX)
            } else {
                self.high
            },
        }
    }

    pub fn negate(self) -> Range {
        Range { low: -self.high, high: -self.low }
    }

    /// The numbers up to some member, or short of it if `strictly`.
    pub fn up_to(self, strictly: bool) -> Range {
        let high = if strictly { add_bounds(self.high, -1) } else { self.high };
        Range { low: FIXNUM_MIN - 1, high }
    }

    pub fn down_to(self, strictly: bool) -> Range {
        self.negate().up_to(strictly).negate()
    }

    pub fn without(self, n: i64) -> Range {
        let single = Range::exactly(n);
        match (self.low == n, self.high == n) {
            (true, _) => self.meet(single.down_to(true)),
            (_, true) => self.meet(single.up_to(true)),
            _ => self,
        }
    }

    /// The results of an operation that fixnums have, which may go beyond the fixnums.
    pub fn arithmetic(self, operation: Arithmetic, other: Range) -> Range {
        if self.is_empty() || other.is_empty() {
            return Range::EMPTY;
        }
        let [a, b, c, d] = [self.low, self.high, other.low, other.high].map(i128::from);
        let divisor = c.abs().max(d.abs()).max(1);
        match operation {
            Arithmetic::Add => Range {
                low: -add_bounds(-self.low, -other.low),
                high: add_bounds(self.high, other.high),
            },
            Arithmetic::Subtract => self.arithmetic(Arithmetic::Add, other.negate()),
            Arithmetic::Multiply => {
                let corners = [a * c, a * d, b * c, b * d];
                Range::between(
                    corners.into_iter().fold(a * c, i128::min),
                    corners.into_iter().fold(a * c, i128::max),
                )
            }
            Arithmetic::Quotient if c > 0 => Range::between((a / c).min(a / d), (b / c).max(b / d)),
            Arithmetic::Quotient if c == 0 => Range::between(a.min(0), b.max(0)),
            Arithmetic::Quotient | Arithmetic::Divide => Range::between(a.min(-b), b.max(-a)),
            Arithmetic::Remainder => {
                Range::between(a.min(0).max(1 - divisor), b.max(0).min(divisor - 1))
            }
            Arithmetic::Modulo => Range::between((c + 1).min(0), (d - 1).max(0)),
        }
    }

    pub fn bitwise(self, operation: Bitwise, other: Range) -> Range {
        let [a, b, c, d] = [self.low, self.high, other.low, other.high].map(i128::from);
        let result = match operation {
            _ if self.is_empty() || other.is_empty() => Range::EMPTY,
            Bitwise::And if a >= 0 && c >= 0 => Range::between(0, b.min(d)),
            Bitwise::And if a >= 0 || c >= 0 => Range::between(0, if a >= 0 { b } else { d }),
            Bitwise::Or | Bitwise::Xor if a >= 0 && c >= 0 => {
                Range::between(0, ((b.max(d) + 1) as u128).next_power_of_two() as i128 - 1)
            }
            Bitwise::ShiftRight if c >= 0 && d < 64 => {
                Range::between((a >> c).min(a >> d), (b >> c).max(b >> d))
            }
            Bitwise::ShiftLeft if c >= 0 && d < 64 => {
                Range::between((a << c).min(a << d), (b << c).max(b << d))
            }
            _ => Range::FULL,
        };
        result.wrapped()
    }

    /// The results once those beyond the fixnums have wrapped around.
    pub fn wrapped(self) -> Range {
        if self.within(Range::FULL) { self } else { Range::FULL }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Arithmetic::*;

    #[test]
    fn ranges_hold_every_result() {
        let ranges: Vec<Range> =
            (-4..=4).flat_map(|low| (low..=4).map(move |high| Range { low, high })).collect();
        for (x, y) in ranges.iter().flat_map(|&x| ranges.iter().map(move |&y| (x, y))) {
            for (a, b) in (x.low..=x.high).flat_map(|a| (y.low..=y.high).map(move |b| (a, b))) {
                let modulo = a.checked_rem(b).map(|r| (r + b) % b);
                let results =
                    [(Add, Some(a + b)), (Subtract, Some(a - b)), (Multiply, Some(a * b))];
                let divisions =
                    [(Quotient, a.checked_div(b)), (Remainder, a.checked_rem(b)), (Modulo, modulo)];
                for (operation, result) in results.into_iter().chain(divisions) {
                    assert!(
                        result.is_none_or(|n| x.arithmetic(operation, y).contains(n)),
                        "{a} {operation:?} {b}"
                    );
                }
                for (operation, n) in
                    [(Bitwise::And, a & b), (Bitwise::Or, a | b), (Bitwise::Xor, a ^ b)]
                {
                    assert!(x.bitwise(operation, y).contains(n), "{a} {operation:?} {b}");
                }
            }
        }
    }

    fn fixpoint(start: i64, step: i64) -> Range {
        let mut range = Range::exactly(start);
        loop {
            let next = range.arithmetic(Add, Range::exactly(step));
            let grown = range.join(next.meet(Range::FULL)).widen(range);
            if grown == range {
                return next;
            }
            range = grown;
        }
    }

    #[test]
    fn only_slow_counters_from_small_starts_stay_fixnums() {
        assert!(fixpoint(0, 1).within(Range::FULL));
        assert!(fixpoint(7, -1).within(Range::FULL));
        assert!(!fixpoint(0, 2).within(Range::FULL));
        for start in [1 << 59, COUNTER - 1, COUNTER, FIXNUM_MAX - 5] {
            assert!(!fixpoint(start, 1).within(Range::FULL), "{start}");
            assert!(!fixpoint(-start, -1).within(Range::FULL), "{start}");
        }
    }
}
