//! Checks the invariants that passes rely on:
//!
//! - Continuations are in reverse postorder and all reachable, and nothing jumps to the entry.
//! - A jump passes what its target takes, a branch nothing, a call one result.
//! - A direct call passes what its callee takes, and every function named is live.
//! - A variable has one definition, and a use is dominated by it. So is a use of a nested function.

use super::*;
use crate::analysis::graph::{DominatorTree, Step};
use rustc_hash::FxHashSet;

pub fn verify(program: &Program) -> Result<(), String> {
    let mut verifier =
        Verifier { program, defined: FxHashSet::default(), scope: FxHashSet::default() };
    let mut outermost =
        program.live_functions().into_iter().filter(|&func| !program.functions[func].nested);
    outermost.try_for_each(|func| verifier.function(func))
}

struct Verifier<'a> {
    program: &'a Program,
    defined: FxHashSet<Atom>,
    scope: FxHashSet<Atom>,
}

fn require(holds: bool, problem: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(problem()) }
}

fn bound_by(statement: &Statement) -> Atom {
    match statement.op {
        Op::Lambda(func) => Atom::Func(func),
        _ => Atom::Var(statement.result),
    }
}

impl Verifier<'_> {
    fn function(&mut self, func: Func) -> Result<(), String> {
        let function = &self.program.functions[func];
        let mut reached = vec![false; function.conts.len()];
        for (label, cont) in &function.conts {
            let in_order = reached[label.index()] || label == Label::ENTRY;
            require(in_order, || format!("{func}: nothing before {label} goes to it"))?;
            cont.exit.targets().iter().for_each(|target| reached[target.index()] = true);
        }
        require(!reached[0], || format!("{func}: the entry has a predecessor"))?;
        function.clauses.iter().flatten().try_for_each(|&clause| self.uses(Atom::Func(clause)))?;
        for step in DominatorTree::of(function).walk() {
            match step {
                Step::Enter(label) => {
                    self.cont(function, label).map_err(|e| format!("{func} {label}: {e}"))?
                }
                Step::Leave(label) => {
                    let cont = &function.conts[label];
                    for atom in cont
                        .params
                        .iter()
                        .map(|&var| Atom::Var(var))
                        .chain(cont.body.iter().map(bound_by))
                    {
                        self.scope.remove(&atom);
                    }
                }
            }
        }
        Ok(())
    }

    fn cont(&mut self, function: &Function, label: Label) -> Result<(), String> {
        let cont = &function.conts[label];
        cont.params.iter().try_for_each(|&var| self.defines(Atom::Var(var)))?;
        for group in cont.body.chunk_by(Statement::is_grouped_with) {
            let recursive = group[0].binds_function();
            if recursive {
                group.iter().try_for_each(|statement| self.defines(bound_by(statement)))?;
            }
            for statement in group {
                statement.args.iter().try_for_each(|&atom| self.uses(atom))?;
                match statement.op {
                    Op::Lambda(func) if self.program.functions[func].is_live() => {
                        self.function(func)?
                    }
                    op if !recursive && !op.is_void() => self.defines(bound_by(statement))?,
                    _ => {}
                }
            }
        }
        cont.exit.args().iter().try_for_each(|&atom| self.uses(atom))?;
        let passed = match &cont.exit {
            Exit::Jump(_, args) => args.len(),
            Exit::Call { .. } => 1,
            _ => 0,
        };
        for &target in cont.exit.targets() {
            require(function.conts[target].params.len() == passed, || {
                format!("{target} is passed {passed} values")
            })?;
        }
        if let Some(callee) = cont.exit.direct_callee() {
            self.uses(Atom::Func(callee))?;
            let fits = self.program.functions[callee].params().len() == cont.exit.args().len();
            require(fits, || format!("{callee} is passed the wrong number of arguments"))?;
        }
        Ok(())
    }

    fn defines(&mut self, atom: Atom) -> Result<(), String> {
        self.scope.insert(atom);
        require(self.defined.insert(atom), || format!("{atom:?} is defined twice"))
    }

    fn uses(&self, atom: Atom) -> Result<(), String> {
        if let Atom::Func(func) = atom {
            require(self.program.functions[func].is_live(), || format!("{func} is dead"))?;
        }
        require(self.program.is_constant(atom) || self.scope.contains(&atom), || {
            format!("{atom:?} is not in scope")
        })
    }
}
