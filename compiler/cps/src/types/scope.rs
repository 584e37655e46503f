//! What is known at a point in a walk of the dominator tree: the facts from each variable's
//! definition, narrowed by the checks and branches that dominate the point.

use super::fact::Fact;
use super::transfer;
use crate::ir::*;
use cranelift_entity::SecondaryMap;
use leveret_abi::types::Types;

#[derive(Default)]
pub struct Scope {
    facts: SecondaryMap<Var, Fact>,
    undo: Vec<(Var, Fact)>,
    /// Pairs of fixnums of which the first is less.
    ordered: Vec<[Atom; 2]>,
    marks: Vec<(usize, usize)>,
}

/// How far back to look for an ordering, which keeps a long function linear.
const RECENT_ORDERINGS: usize = 16;

impl Scope {
    pub fn fact(&self, program: &Program, atom: Atom) -> Fact {
        atom.var().map_or_else(|| Fact::constant(program, atom), |var| self.facts[var])
    }

    pub fn define(&mut self, var: Var, fact: Fact) {
        self.facts[var] = fact;
    }

    pub fn enter(&mut self) {
        self.marks.push((self.undo.len(), self.ordered.len()));
    }

    pub fn leave(&mut self) {
        let (undo, ordered) = self.marks.pop().expect("every leaving has its entering");
        self.undo.drain(undo..).rev().for_each(|(var, fact)| self.facts[var] = fact);
        self.ordered.truncate(ordered);
    }

    pub fn is_less(&self, less: Atom, more: Atom) -> bool {
        self.ordered.iter().rev().take(RECENT_ORDERINGS).any(|&pair| pair == [less, more])
    }

    /// Returns whether the operands can be as these facts say.
    fn narrow(&mut self, program: &Program, args: &[Atom], facts: [Fact; 2]) -> bool {
        args.iter().zip(facts).all(|(&arg, fact)| {
            let before = self.fact(program, arg);
            let after = before.meet(fact);
            if let Some(var) = arg.var().filter(|_| after != before) {
                self.undo.push((var, before));
                self.facts[var] = after;
            }
            !after.is_nothing()
        })
    }

    /// Learns from a statement's completing. Returns whether it can.
    pub fn get_past(&mut self, program: &Program, statement: &Statement) -> bool {
        let Statement { op, args, .. } = statement;
        if !op.is_check() && !matches!(op, Op::Generic(..) | Op::ListPart(_)) {
            return true;
        }
        if *op == Op::CheckIndex {
            self.ordered.push([args[0], args[1]]);
        }
        let required = transfer::requirements(*op, args, |index| self.fact(program, args[index]));
        self.narrow(program, args, required)
    }

    fn assumed(&self, program: &Program, test: Test, args: &[Atom], truth: bool) -> [Fact; 2] {
        let fact = |index: usize| args.get(index).map_or(Fact::ANY, |&arg| self.fact(program, arg));
        transfer::assume(test, truth, args, [fact(0), fact(1)])
    }

    /// Whether a test can come out true, and whether false.
    pub fn outcomes(&self, program: &Program, test: Test, args: &[Atom]) -> [bool; 2] {
        [true, false].map(|truth| {
            !self.assumed(program, test, args, truth).iter().any(|fact| fact.is_nothing())
        })
    }

    /// Learns from the branch that is the only way into `label`.
    pub fn arrive(&mut self, program: &Program, exit: &Exit, label: Label) {
        let Exit::Branch { test, args, targets, .. } = exit else { return };
        let truth = label == targets[0];
        self.narrow(program, args, self.assumed(program, *test, args, truth));
        if let Test::Fixnum(comparison) | Test::Generic(comparison, _) = test
            && args.iter().all(|&arg| self.fact(program, arg).is(Types::Fixnum))
        {
            match (comparison, truth) {
                (Comparison::Less, true) => self.ordered.push([args[0], args[1]]),
                (Comparison::LessOrEqual, false) => self.ordered.push([args[1], args[0]]),
                _ => {}
            }
        }
    }
}
