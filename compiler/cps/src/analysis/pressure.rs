//! How many variables a function has live at once, estimated as linear-scan allocation does (Poletto and
//! Sarkar): a variable lives from its definition to its last use, in the order of the continuations.
//! Analyses that keep a set of variables for each point use this to keep those sets small.

use crate::ir::{Atom, Function, Var};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

struct Interval {
    var: Var,
    start: usize,
    end: usize,
}

pub struct Pressure {
    /// By their starts.
    intervals: Vec<Interval>,
}

impl Pressure {
    pub fn of(function: &Function, is_counted: impl Fn(Var) -> bool) -> Pressure {
        let (mut intervals, mut indices) = (Vec::<Interval>::new(), FxHashMap::default());
        let steps = function.conts.values().flat_map(|cont| {
            let statements =
                cont.body.iter().map(|it| (&it.args[..], std::slice::from_ref(&it.result)));
            let start = (&[][..], &cont.params[..]);
            [start].into_iter().chain(statements).chain([(cont.exit.args(), &[][..])])
        });
        for (position, (used, defined)) in steps.enumerate() {
            for var in used.iter().copied().filter_map(Atom::var) {
                indices.get(&var).into_iter().for_each(|&at: &usize| intervals[at].end = position);
            }
            for &var in defined.iter().filter(|&&var| is_counted(var)) {
                indices.insert(var, intervals.len());
                intervals.push(Interval { var, start: position, end: position });
            }
        }
        intervals.retain(|interval| interval.start < interval.end);
        Pressure { intervals }
    }

    /// The most that are live at once.
    pub fn peak(&self) -> usize {
        self.scan(usize::MAX).0
    }

    /// The variables to leave out so that at most `limit` are live at once, the longest-lived first to go.
    pub fn excess(&self, limit: usize) -> Vec<Var> {
        self.scan(limit).1
    }

    /// Removes and returns the variables that live through more than this many operations.
    pub fn take_longer_than(&mut self, length: usize) -> Vec<Var> {
        let long = self.intervals.extract_if(.., |it| it.end - it.start > length);
        long.map(|interval| interval.var).collect()
    }

    fn scan(&self, limit: usize) -> (usize, Vec<Var>) {
        let (mut active, mut peak, mut excess) = (BTreeSet::new(), 0, Vec::new());
        for &Interval { var, start, end } in &self.intervals {
            while active.first().is_some_and(|&(end, _)| end <= start) {
                active.pop_first();
            }
            active.insert((end, var));
            if active.len() > limit {
                excess.extend(active.pop_last().map(|(_, var)| var));
            }
            peak = peak.max(active.len());
        }
        (peak, excess)
    }
}
