//! Decides how each nested function gets at what it needs from outside itself:
//!
//! - One that needs nothing has at most a constant closure.
//! - One whose calls are all known and that needs little is lifted: it takes more parameters.
//! - Any other is given a flat closure. A procedure shares its generic entry's, and functions that are
//!   defined together and never used as values share one.

use crate::analysis::calls::CallGraph;
use crate::ir::*;
use cranelift_entity::SecondaryMap;
use std::collections::BTreeSet;

/// Lifting beyond the argument registers only moves values from one piece of memory to another.
const ARGUMENT_REGISTERS: usize = 6;
const MOST_LIFTED: usize = 4;

#[derive(Default)]
pub struct Environments {
    /// The function whose closure holds what this one needs; `None` if it is lifted.
    pub holder: SecondaryMap<Func, Option<Func>>,
    /// For a holder or a lifted function: the variables it needs, and the closures by their holders.
    needs: SecondaryMap<Func, BTreeSet<Atom>>,
}

/// What one function mentions.
#[derive(Clone, Default)]
struct Mentions {
    vars: BTreeSet<Var>,
    funcs: BTreeSet<Func>,
    children: Vec<Func>,
}

impl Environments {
    pub fn of(program: &Program) -> Environments {
        let order: Vec<Func> = CallGraph::of(program)
            .callees_first
            .into_iter()
            .filter(|&func| program.functions[func].nested)
            .collect();
        let mut owners: SecondaryMap<Var, Option<Func>> = SecondaryMap::new();
        let mut parents: SecondaryMap<Func, Option<Func>> = SecondaryMap::new();
        for (func, function) in &program.functions {
            function
                .conts
                .values()
                .flat_map(Cont::definitions)
                .for_each(|var| owners[var] = Some(func));
            function.children().for_each(|child| parents[child] = Some(func));
        }
        let mut environments = Environments::default();
        let mut mentions: SecondaryMap<Func, Mentions> = SecondaryMap::new();
        for &func in &order {
            let function = &program.functions[func];
            mentions[func] = Mentions {
                vars: function
                    .atoms()
                    .filter_map(Atom::var)
                    .filter(|&var| owners[var] != Some(func))
                    .collect(),
                funcs: function
                    .callees()
                    .chain(function.escaping())
                    .filter(|&other| program.functions[other].nested)
                    .collect(),
                children: function.children().collect(),
            };
            environments.holder[func] = match function.convention {
                Convention::Generic => Some(func),
                Convention::Direct => {
                    function.generic_entry.filter(|&entry| program.functions[entry].is_live())
                }
            };
        }
        let is_local = |atom: Atom, func: Func| match atom {
            Atom::Var(var) => owners[var] == Some(func),
            Atom::Func(holder) => parents[holder] == Some(func),
            _ => true,
        };

        environments.solve(&order, &mentions, &is_local);
        let conts = program.functions.values().flat_map(|function| function.conts.values());
        for group in conts.flat_map(|cont| cont.body.chunk_by(Statement::is_grouped_with)) {
            let mut shared = None;
            for statement in group {
                let Op::Lambda(func) = statement.op else { continue };
                let needs = environments.needs[func].len();
                let liftable = needs <= 1
                    || (needs <= MOST_LIFTED
                        && needs + program.functions[func].params().len() <= ARGUMENT_REGISTERS);
                if environments.holder[func].is_none() && !liftable {
                    environments.holder[func] = Some(*shared.get_or_insert(func));
                }
            }
        }
        environments.solve(&order, &mentions, &is_local);
        environments
    }

    /// Finds the least sets of needs, so that functions that only need each other need nothing.
    fn solve(
        &mut self,
        order: &[Func],
        mentions: &SecondaryMap<Func, Mentions>,
        is_local: &impl Fn(Atom, Func) -> bool,
    ) {
        self.needs.clear();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &func in order {
                let Mentions { vars, funcs, children } = &mentions[func];
                let home = self.holder[func].unwrap_or(func);
                let to_call = funcs.iter().flat_map(|&other| self.passed_to(other));
                let to_make = children.iter().flat_map(|&child| self.held_by(child));
                let new: Vec<Atom> =
                    (vars.iter().map(|&var| Atom::Var(var)).chain(to_call).chain(to_make))
                        .filter(|&atom| {
                            !is_local(atom, func)
                                && atom != Atom::Func(home)
                                && !self.needs[home].contains(&atom)
                        })
                        .collect();
                changed |= !new.is_empty();
                self.needs[home].extend(new);
            }
        }
    }

    /// What this function's own closure holds; nothing if it has none, or a constant one.
    pub fn held_by(&self, func: Func) -> impl Iterator<Item = Atom> {
        (self.holder[func] == Some(func)).then(|| &self.needs[func]).into_iter().flatten().copied()
    }

    /// What a call must pass beyond the function's parameters.
    pub fn passed_to(&self, func: Func) -> impl Iterator<Item = Atom> {
        let closure =
            self.holder[func].filter(|&holder| !self.needs[holder].is_empty()).map(Atom::Func);
        let lifted =
            self.holder[func].is_none().then(|| &self.needs[func]).into_iter().flatten().copied();
        closure.into_iter().chain(lifted)
    }
}
