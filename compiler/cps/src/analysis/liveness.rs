//! Which variables each continuation of a function needs. The cost is the number of continuations times
//! the number of variables that are live at once, so callers count only as many as `pressure.rs` allows.

use crate::ir::{Atom, Cont, Exit, Function, Label, Var};
use cranelift_entity::EntityRef;

/// Sorted.
pub type VarSet = Vec<Var>;

pub struct Liveness {
    live_in: Vec<VarSet>,
}

impl Liveness {
    pub fn of(function: &Function, is_counted: impl Fn(Var) -> bool) -> Liveness {
        Liveness::with_needs(function, |var| is_counted(var).then_some(var))
    }

    /// `needs` gives the variables that a use of one keeps live.
    pub fn with_needs<I: IntoIterator<Item = Var>>(
        function: &Function,
        needs: impl Fn(Var) -> I,
    ) -> Liveness {
        Liveness::solve(function, needs, |_| true)
    }

    /// Counts only the uses that are reached without making a call.
    pub fn before_any_call(function: &Function, is_counted: impl Fn(Var) -> bool) -> Liveness {
        let needs = |var| is_counted(var).then_some(var);
        Liveness::solve(function, needs, |cont| !matches!(cont.exit, Exit::Call { .. }))
    }

    fn solve<I: IntoIterator<Item = Var>>(
        function: &Function,
        needs: impl Fn(Var) -> I,
        passes: impl Fn(&Cont) -> bool,
    ) -> Liveness {
        let sorted = |mut set: VarSet| {
            set.sort_unstable();
            set.dedup();
            set
        };
        let defined: Vec<VarSet> =
            function.conts.values().map(|cont| sorted(cont.definitions().collect())).collect();
        let exposed = |(cont, defined): (&Cont, &VarSet)| {
            let used = cont.atoms().filter_map(Atom::var).flat_map(&needs);
            sorted(used.filter(|var| defined.binary_search(var).is_err()).collect())
        };
        let mut live_in: Vec<VarSet> = function.conts.values().zip(&defined).map(exposed).collect();
        let loops = function
            .conts
            .iter()
            .any(|(label, cont)| cont.exit.targets().iter().any(|&to| to <= label));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (label, cont) in function.conts.iter().rev().filter(|(_, cont)| passes(cont)) {
                let (own, defined) = (&live_in[label.index()], &defined[label.index()]);
                let mut more: VarSet = (cont.exit.targets().iter())
                    .flat_map(|target| live_in[target.index()].iter().copied())
                    .filter(|var| {
                        own.binary_search(var).is_err() && defined.binary_search(var).is_err()
                    })
                    .collect();
                if !more.is_empty() {
                    more.extend(own);
                    live_in[label.index()] = sorted(more);
                    changed = loops;
                }
            }
        }
        Liveness { live_in }
    }

    /// Without the continuation's own parameters.
    pub fn live_in(&self, label: Label) -> &[Var] {
        &self.live_in[label.index()]
    }

    pub fn is_live_in(&self, label: Label, var: Var) -> bool {
        self.live_in(label).binary_search(&var).is_ok()
    }
}
