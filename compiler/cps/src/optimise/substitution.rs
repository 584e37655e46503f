//! Replacing variables by what they turned out to equal.

use crate::ir::{Atom, Program, Var};
use cranelift_entity::SecondaryMap;

#[derive(Default)]
pub struct Substitution {
    replacements: SecondaryMap<Var, Option<Atom>>,
}

impl Substitution {
    pub fn insert(&mut self, var: Var, atom: Atom) {
        self.replacements[var] = Some(atom);
    }

    pub fn replaces(&self, var: Var) -> bool {
        self.replacements[var].is_some()
    }

    pub fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(next) = atom.var().and_then(|var| self.replacements[var]) {
            atom = next;
        }
        atom
    }

    pub fn rewrite(&self, atoms: &mut [Atom]) {
        atoms.iter_mut().for_each(|atom| *atom = self.resolve(*atom));
    }

    /// Rewrites every use: a nested function may refer to a variable that was replaced.
    pub fn apply(&self, program: &mut Program) {
        let conts = program.functions.values_mut().flat_map(|function| function.conts.values_mut());
        conts.flat_map(|cont| cont.atoms_mut()).for_each(|atom| *atom = self.resolve(*atom));
    }
}
