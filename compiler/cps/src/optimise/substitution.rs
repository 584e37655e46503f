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

    pub fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(next) = atom.var().and_then(|var| self.replacements[var]) {
            atom = next;
        }
        atom
    }

    /// The same, and shortens the chain that it followed.
    pub fn resolve_and_shorten(&mut self, mut atom: Atom) -> Atom {
        let end = self.resolve(atom);
        while let Some(var) = atom.var().filter(|_| atom != end) {
            atom = self.replacements[var].replace(end).unwrap_or(end);
        }
        end
    }

    pub fn rewrite(&self, atoms: &mut [Atom]) {
        atoms.iter_mut().for_each(|atom| *atom = self.resolve(*atom));
    }

    /// Rewrites every use: a nested function may refer to a variable that was replaced.
    pub fn apply(&mut self, program: &mut Program) {
        let conts = program.functions.values_mut().flat_map(|function| function.conts.values_mut());
        conts
            .flat_map(|cont| cont.atoms_mut())
            .for_each(|atom| *atom = self.resolve_and_shorten(*atom));
    }
}
