//! Where in its closure a function finds each thing that it needs.
//!
//! Most closures have a field for each. But in a deep nest of procedures that hand many variables
//! inwards, the code to fill those would grow with the square of the depth. There, what is only handed on
//! goes in a vector, the closure's last field, and each level copies its parent's and notes the changes.

use super::environments::Environments;
use crate::analysis::sets::Set;
use crate::ir::*;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// A closure that takes more than this from outside its maker has a vector for them.
const MOST_HANDED_ON: usize = 64;
/// A copy may have this many elements for each that is still in use.
const MOST_SPARSE: usize = 4;

#[derive(Clone, Default)]
pub struct Layout {
    /// Sorted.
    pub fields: Vec<Atom>,
    pub vector: Option<Vector>,
}

#[derive(Clone)]
pub struct Vector {
    pub members: Set,
    pub length: usize,
    /// Whether it starts as a copy of the vector in its maker's closure.
    pub is_copy: bool,
    /// What to store at which index. What is no longer needed is cleared, so that it can be collected.
    pub stores: Vec<(usize, Atom)>,
    /// A vector and all that are copied from it agree on each member's index.
    family: usize,
}

#[derive(Default)]
pub struct Layouts {
    pub of_holder: SecondaryMap<Func, Layout>,
    families: Vec<FxHashMap<Atom, usize>>,
}

impl Layouts {
    pub fn of(program: &Program, environments: &mut Environments) -> Layouts {
        let mut layouts = Layouts::default();
        let mut pending = program.live_functions();
        pending.retain(|&func| !program.functions[func].nested);
        while let Some(maker) = pending.pop() {
            for child in program.functions[maker].children() {
                pending.push(child);
                if environments.has_closure(child) {
                    layouts.of_holder[child] = layouts.plan(environments, maker, child);
                }
            }
        }
        layouts
    }

    pub fn index_in(&self, vector: &Vector, member: Atom) -> usize {
        self.families[vector.family][&member]
    }

    fn plan(&mut self, environments: &mut Environments, maker: Func, holder: Func) -> Layout {
        let (needs, sets) = (environments.needs[holder], &mut environments.sets);
        let members = sets.difference(needs, environments.locals[maker]);
        let count = sets.len(members);
        if count <= MOST_HANDED_ON {
            return Layout { fields: environments.members(needs), vector: None };
        }
        let own = sets.difference(needs, members);
        let outer = environments.holder[maker].and_then(|it| self.of_holder[it].vector.as_ref());
        let copy = outer.and_then(|outer| {
            let added = sets.difference(members, outer.members);
            let dropped = sets.difference(outer.members, members);
            let is_worthwhile = sets.len(added) + sets.len(dropped) < count
                && self.families[outer.family].len() <= MOST_SPARSE * count;
            is_worthwhile.then_some((outer.family, added, dropped))
        });
        let (family, added, dropped) = copy.unwrap_or_else(|| {
            self.families.push(FxHashMap::default());
            (self.families.len() - 1, members, Set::EMPTY)
        });

        let indices = &mut self.families[family];
        let cleared = environments.members(dropped).into_iter();
        let mut stores: Vec<_> = cleared.map(|member| (indices[&member], Atom::FALSE)).collect();
        for member in environments.members(added) {
            let next = indices.len();
            stores.push((*indices.entry(member).or_insert(next), member));
        }
        let vector =
            Vector { members, length: indices.len(), is_copy: copy.is_some(), stores, family };
        Layout { fields: environments.members(own), vector: Some(vector) }
    }
}
