//! Keeps the work on a function in step with its size when it has very many variables live at once.
//!
//! The lowering's state lists each live variable at every branch, and each safepoint lists its slots. So
//! in a crowded function the long-lived variables are *spilled*: each has a slot of its own, is stored once
//! and loaded at every use, and is in no state. Which of them are live is kept in persistent sets, and a
//! safepoint's list shares all but a few parts with its neighbours'.

use cranelift_entity::EntityRef;
use leveret_abi::program::SUBLIST;
use leveret_cps::analysis::pressure::Pressure;
use leveret_cps::analysis::sets::{Set, Sets, Subtree};
use leveret_cps::ir::*;
use rustc_hash::FxHashMap;

/// With more variables than this live at once, a function is crowded.
const MOST_UNCROWDED: usize = 80;
/// In a crowded function: how many stay unspilled at once, and through how many operations.
const MOST_UNSPILLED: usize = 12;
const LONGEST_UNSPILLED: usize = 40;

pub struct Spills {
    slots: FxHashMap<Var, usize>,
    /// Whether the collector must visit each slot. Only those that it must are in the sets.
    is_traced: Vec<bool>,
    sets: Sets,
    /// The slots that are live on entering each continuation.
    live_in: Vec<Set>,
    /// Lists of slots, and of earlier lists.
    pub lists: Vec<Vec<u32>>,
    list_of: FxHashMap<Subtree, u32>,
}

/// The live slots at each stage of an operation.
#[derive(Clone, Copy, Default)]
pub struct Stages {
    pub before: Set,
    /// Once its operands have been fetched.
    pub during: Set,
    pub after: Set,
}

impl Spills {
    pub fn of(function: &Function, is_traced: impl Fn(Var) -> bool) -> Spills {
        let mut pressure = Pressure::of(function, |_| true);
        let is_crowded = pressure.peak() > MOST_UNCROWDED;
        let mut spilled = Vec::new();
        if is_crowded {
            spilled = pressure.take_longer_than(LONGEST_UNSPILLED);
            spilled.extend(pressure.excess(MOST_UNSPILLED));
        }
        let mut spills = Spills {
            slots: spilled.iter().copied().zip(0..).collect(),
            is_traced: spilled.iter().copied().map(is_traced).collect(),
            sets: Sets::new(spilled.len()),
            live_in: vec![Set::EMPTY; function.conts.len()],
            lists: Vec::new(),
            list_of: FxHashMap::default(),
        };
        let mut changed = is_crowded;
        while std::mem::take(&mut changed) {
            for (label, cont) in function.conts.iter().rev() {
                let live = spills.stages(cont)[0].before;
                changed |= std::mem::replace(&mut spills.live_in[label.index()], live) != live;
            }
        }
        spills
    }

    pub fn count(&self) -> usize {
        self.slots.len()
    }

    pub fn slot_of(&self, var: Var) -> Option<usize> {
        self.slots.get(&var).copied()
    }

    /// With its parameters.
    pub fn live_at_start(&mut self, cont: &Cont) -> Set {
        if self.slots.is_empty() { Set::EMPTY } else { self.stages(cont)[0].after }
    }

    /// For the receiving of the parameters, for each group of statements, and for the exit.
    pub fn stages(&mut self, cont: &Cont) -> Vec<Stages> {
        let targets = cont.exit.targets().iter();
        let live_out =
            targets.fold(Set::EMPTY, |all, to| self.sets.union(all, self.live_in[to.index()]));
        let mut stages = vec![self.step_back(live_out, [], cont.exit.args())];
        for group in cont.body.chunk_by(Statement::is_grouped_with).rev() {
            let (after, used) =
                (stages[stages.len() - 1].before, group.iter().flat_map(|it| &it.args));
            stages.push(self.step_back(after, group.iter().map(|it| it.result), used));
        }
        stages.push(self.step_back(stages[stages.len() - 1].before, cont.params.clone(), []));
        stages.reverse();
        stages
    }

    fn step_back<'a>(
        &mut self,
        after: Set,
        defined: impl IntoIterator<Item = Var>,
        used: impl IntoIterator<Item = &'a Atom>,
    ) -> Stages {
        if self.slots.is_empty() {
            return Stages::default();
        }
        let defined = self.set_of(defined);
        let used = self.set_of(used.into_iter().filter_map(|atom| atom.var()));
        // A group of closures may use what it defines.
        let (all, during) = (self.sets.union(after, used), self.sets.difference(after, defined));
        Stages { before: self.sets.difference(all, defined), during, after }
    }

    fn set_of(&mut self, vars: impl IntoIterator<Item = Var>) -> Set {
        let slots = vars.into_iter().filter_map(|var| self.slots.get(&var).copied());
        slots
            .filter(|&slot| self.is_traced[slot])
            .fold(Set::EMPTY, |set, slot| self.sets.with(set, slot))
    }

    /// The element that stands for these slots in a safepoint's list.
    pub fn element_for(&mut self, live: Set) -> Option<u32> {
        (live != Set::EMPTY).then(|| self.sublist(self.sets.root(live)))
    }

    fn sublist(&mut self, tree: Subtree) -> u32 {
        if let Some(&element) = self.list_of.get(&tree) {
            return element;
        }
        let mut list: Vec<u32> = self.sets.subtrees(tree).map(|part| self.sublist(part)).collect();
        list.extend(self.sets.own_members(tree).map(|slot| slot as u32));
        let element = match list[..] {
            [only] if only & SUBLIST != 0 => only,
            _ => {
                self.lists.push(list);
                (self.lists.len() - 1) as u32 | SUBLIST
            }
        };
        self.list_of.insert(tree, element);
        element
    }
}
