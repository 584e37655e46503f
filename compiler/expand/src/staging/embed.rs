//! Prepares a program that can reach `eval`, by expanding it a second time with all that `eval` needs:
//! every bundled library, the evaluator, a table of the compiled variables, and a [`super::Snapshot`].

use crate::build::At;
use crate::expander::{Expanded, Expander};
use crate::library::LibraryName;
use crate::scope::{Binding, TopLevelId};
use leveret_forms::{Expr, ExprKind, Lambda, LiteralId, VariableId};
use leveret_reader::Syntax;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The primitives that the expander's own forms use, and that take no constant operand.
const PRIMITIVES_OF_FORMS: [&str; 3] = ["%eq?", "%vector-ref", "%record-of?"];

#[derive(Clone, Copy)]
pub struct Embedding {
    /// Whether it can also reach the interaction environment, and so add to its own top level.
    pub interacts: bool,
}

/// What the evaluator can reach in compiled code.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shared {
    Variable(VariableId),
    Primitive(usize),
}

/// Where the table of compiled variables has one.
#[derive(Clone, Copy)]
pub enum Access {
    Value(usize),
    /// A procedure that reads it, followed by one that assigns it if that is allowed.
    Procedures(usize),
}

impl<'a> Expander<'a> {
    /// What the expanded program needs, if it can reach the expander at all.
    pub fn embedding_needed(&mut self) -> Option<Embedding> {
        let exchange = self.bundled_variable("host", "%exchange")?;
        let interaction = self.bundled_variable("host", "interaction-environment")?;
        let (mut dormant, mut pending) = (FxHashMap::default(), Vec::new());
        for item in &self.program.top_level {
            match (item.variable, &item.value.kind) {
                (Some(variable), ExprKind::Lambda(lambda))
                    if !self.program.variables[variable].assigned =>
                {
                    dormant.insert(variable, &**lambda);
                }
                _ => pending.push(&item.value),
            }
        }
        let reached = reachable(&dormant, pending);
        let reaches = |wanted| reached.iter().any(|&(variable, _)| variable == wanted);
        reaches(exchange).then(|| Embedding { interacts: reaches(interaction) })
    }

    fn bundled_variable(&mut self, library: &str, name: &str) -> Option<VariableId> {
        let symbol = self.store.intern(name);
        let exports = self.expanded_library(&LibraryName::built_in(library))?;
        exports.iter().find_map(|&export| match export {
            (exported, Binding::Variable(variable)) if exported == symbol => Some(variable),
            _ => None,
        })
    }

    /// The evaluator is last, since it starts by reading the others' variables.
    pub fn load_for_embedding(&mut self, at: Syntax<'a>) -> Expanded<()> {
        let public = self.bundled_libraries().filter(|library| !library.is_internal());
        let libraries = public.chain([LibraryName::built_in("evaluator")]);
        libraries.into_iter().try_for_each(|library| self.load_library(&library, at).map(drop))
    }

    /// All that code expanded later could refer to, and its place in the table.
    pub(super) fn shared(&mut self, own: Option<TopLevelId>) -> Vec<(Shared, Access)> {
        let mut pending = self.public_bindings();
        pending
            .extend(own.iter().flat_map(|&own| self.scopes.table(own).values()).map(|e| e.binding));
        pending.extend(self.staging.open.in_use().into_iter().map(Binding::Variable));
        for name in PRIMITIVES_OF_FORMS {
            pending.extend(self.core_binding(name));
        }
        let (mut shared, mut macros, mut places) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
        while let Some(binding) = pending.pop() {
            match binding {
                Binding::Variable(variable) => _ = shared.insert(Shared::Variable(variable)),
                Binding::Primitive(index) => _ = shared.insert(Shared::Primitive(index)),
                Binding::Macro(index) if macros.insert(index) => {
                    pending.extend(self.macros[index].mentions(&self.scopes));
                }
                Binding::Procedural(index) => {
                    // It may rename any name that it can see.
                    let place = self.staging.transformers[index].environment.top_level;
                    if !places.contains(&place) {
                        places.push(place);
                        pending
                            .extend(self.scopes.table(place).values().map(|entry| entry.binding));
                    }
                }
                _ => {}
            }
        }

        let built_in = self.program.top_level.iter().take(self.evaluator_position());
        let ready: FxHashSet<_> = built_in.filter_map(|item| item.variable).collect();
        let mut length = 0;
        let place = |shared| {
            let (access, width) = match shared {
                Shared::Variable(variable)
                    if self.program.variables[variable].assigned || !ready.contains(&variable) =>
                {
                    (Access::Procedures(length), 2)
                }
                _ => (Access::Value(length), 1),
            };
            length += width;
            (shared, access)
        };
        shared.into_iter().map(place).collect()
    }

    fn position_of(&self, name: &str) -> usize {
        let is_named = |variable: VariableId| &*self.program.variables[variable].name == name;
        let found =
            self.program.top_level.iter().position(|item| item.variable.is_some_and(is_named));
        found.expect("the evaluator defines it")
    }

    fn evaluator_position(&self) -> usize {
        self.position_of("%compiled-variables")
    }

    /// Gives their bodies to the evaluator's two procedures that only the compiler can write.
    pub fn embed(&mut self, file: Syntax<'a>, snapshot: LiteralId) -> Expanded<()> {
        let at = At(None);
        let mut entries = Vec::new();
        for (shared, access) in
            self.shared(self.copies.import_free.filter(|own| self.copies.open.contains(own)))
        {
            match (shared, access) {
                (Shared::Primitive(index), _) => entries.push(self.primitive_procedure(index)),
                (Shared::Variable(variable), Access::Value(_)) => {
                    entries.push(at.reference(variable))
                }
                (Shared::Variable(variable), Access::Procedures(_)) => {
                    entries.push(at.procedure(Vec::new(), at.reference(variable)));
                    entries.push(self.setter(variable));
                }
            }
        }
        let mut table = self.call_core(file, "vector", entries)?;
        table.span = None;
        let snapshot = at.expr(ExprKind::Literal(snapshot));
        for (name, body) in [("%compiled-variables", table), ("%snapshot", snapshot)] {
            let position = self.position_of(name);
            self.program.top_level[position].value = at.procedure(Vec::new(), body);
        }
        Ok(())
    }

    fn setter(&mut self, variable: VariableId) -> Expr {
        let at = At(None);
        if !self.program.variables[variable].assigned {
            return self.boolean(at, false);
        }
        let value = self.new_variable("value");
        at.procedure(vec![value], self.assignment(at, variable, at.reference(value)))
    }

    fn primitive_procedure(&mut self, index: usize) -> Expr {
        let at = At(None);
        let count = *self.options.primitives[index].arguments.start();
        let parameters: Vec<_> = (0..count).map(|_| self.new_variable("operand")).collect();
        let operands = parameters.iter().map(|&parameter| at.reference(parameter)).collect();
        at.procedure(parameters, at.expr(ExprKind::Primitive(index, operands)))
    }
}

/// Each procedure that the `pending` expressions can reach, with the number of each clause that they
/// can: `eval` of two arguments does not reach the interaction environment.
fn reachable<'p>(
    procedures: &FxHashMap<VariableId, &'p Lambda>,
    mut pending: Vec<&'p Expr>,
) -> FxHashSet<(VariableId, usize)> {
    let mut reached = FxHashSet::default();
    while let Some(expression) = pending.pop() {
        let (variable, count) = match &expression.kind {
            ExprKind::Ref(variable) => (*variable, None),
            ExprKind::Call(operator, operands) if let ExprKind::Ref(variable) = operator.kind => {
                pending.extend(operands);
                (variable, Some(operands.len()))
            }
            _ => {
                expression.visit_parts(&mut |part| pending.push(part));
                continue;
            }
        };
        let clauses = procedures.get(&variable).into_iter().flat_map(|lambda| &lambda.clauses);
        for (index, clause) in clauses.enumerate() {
            let may_run = clause.rest.is_some() || count.is_none_or(|n| n == clause.required.len());
            if may_run && reached.insert((variable, index)) {
                pending.push(&clause.body);
            }
        }
    }
    reached
}
