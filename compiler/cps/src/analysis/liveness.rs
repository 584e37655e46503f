//! Which variables each continuation of a closed function needs.

use crate::ir::{Atom, Cont, Exit, Function, Label, Var};
use cranelift_entity::EntityRef;

/// Sorted.
pub type VarSet = Vec<Var>;

pub struct Liveness {
    live_in: Vec<VarSet>,
}

impl Liveness {
    /// `implied` may name a second variable that a use of the first needs too.
    pub fn of(function: &Function, implied: impl Fn(Var) -> Option<Var>) -> Liveness {
        Liveness::solve(function, implied, |_| true)
    }

    /// Counts only the uses that are reached without making a call.
    pub fn before_any_call(function: &Function) -> Liveness {
        Liveness::solve(function, |_| None, |cont| !matches!(cont.exit, Exit::Call { .. }))
    }

    fn solve(
        function: &Function,
        implied: impl Fn(Var) -> Option<Var>,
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
            let used = cont
                .atoms()
                .filter_map(Atom::var)
                .flat_map(|var| [Some(var), implied(var)])
                .flatten();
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
