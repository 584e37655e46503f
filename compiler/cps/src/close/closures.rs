//! Closure conversion: makes every function closed, by the plans in `environments.rs` and `layouts.rs`.
//! Afterwards a function as an operand is a constant closure.

use super::environments::Environments;
use super::groups::LARGEST_CLOSURE;
use super::layouts::{Layout, Layouts, Vector};
use crate::analysis::graph::DominatorTree;
use crate::analysis::sets::Set;
use crate::ir::*;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub fn convert_closures(program: &mut Program) -> Result<(), String> {
    let mut environments = Environments::of(program);
    let layouts = Layouts::of(program, &mut environments);
    if layouts.of_holder.values().any(|layout| layout.fields.len() > LARGEST_CLOSURE) {
        return Err(format!(
            "a procedure can use at most {LARGEST_CLOSURE} variables of the one around it"
        ));
    }
    for func in program.live_functions() {
        program.with_function(func, |program, function| {
            let (environments, layouts) = (&environments, &layouts);
            let (local, loads, vector) = Default::default();
            let holder = environments.holder[func];
            Closer { program, environments, layouts, holder, local, loads, vector }
                .close(func, function)
        });
    }
    Ok(())
}

struct Closer<'a> {
    program: &'a mut Program,
    environments: &'a Environments,
    layouts: &'a Layouts,
    holder: Option<Func>,
    /// The variable here for each thing from outside, and for each closure made here.
    local: FxHashMap<Atom, Atom>,
    /// What the function starts by taking from its closure.
    loads: Vec<Statement>,
    /// Its closure's vector, once that is among the loads.
    vector: Option<Atom>,
}

impl<'a> Closer<'a> {
    fn close(mut self, func: Func, function: &mut Function) {
        let entry = &mut function.conts[Label::ENTRY];
        for needed in self.environments.passed_to(func) {
            if function.convention == Convention::Direct {
                entry.params.push(self.program.new_var());
            }
            let index =
                if function.convention == Convention::Direct { entry.params.len() } else { 1 };
            self.local.insert(needed, Atom::Var(entry.params[index - 1]));
        }
        let copies = self.copy_vectors(function);
        for cont in function.conts.values_mut() {
            self.make_closures(cont, &copies);
            if let Exit::Call { callee: Callee::Direct(callee), args, .. } = &mut cont.exit {
                args.extend(self.environments.passed_to(*callee));
            }
        }
        for atom in function.conts.values_mut().flat_map(Cont::atoms_mut) {
            *atom = self.localise(*atom);
        }
        function.conts[Label::ENTRY].body.splice(..0, self.loads);
        function.nested = false;
    }

    fn layout(&self, holder: Func) -> &'a Layout {
        &self.layouts.of_holder[holder]
    }

    fn make_closures(&mut self, cont: &mut Cont, copies: &FxHashMap<Func, Atom>) {
        let mut body = Vec::with_capacity(cont.body.len());
        // What a group of closures needs goes before it, since they must stay adjacent.
        let mut group = Vec::new();
        for statement in std::mem::take(&mut cont.body) {
            let Op::Lambda(child) = statement.op else {
                body.append(&mut group);
                body.push(statement);
                continue;
            };
            if self.environments.has_closure(child) {
                let Layout { fields, vector } = self.layout(child);
                let mut args = Atoms::from(&fields[..]);
                args.extend(vector.as_ref().map(|vector| {
                    copies.get(&child).copied().unwrap_or_else(|| self.make(vector, &mut body))
                }));
                self.local.insert(Atom::Func(child), Atom::Var(statement.result));
                group.push(Statement { op: Op::Closure(child), args, ..statement });
            }
        }
        body.append(&mut group);
        cont.body = body;
    }

    /// Makes the vectors that are copies of this function's own. That comes first, or the original would
    /// keep alive all that is in it until the last of them was made.
    fn copy_vectors(&mut self, function: &mut Function) -> FxHashMap<Func, Atom> {
        let mut copies = FxHashMap::default();
        if self.holder.is_none_or(|holder| self.layout(holder).vector.is_none()) {
            return copies;
        }
        let starts = clause_starts(function);
        let mut made: BTreeMap<Label, (Vec<Statement>, FxHashMap<Set, Atom>)> = BTreeMap::new();
        for (label, cont) in &function.conts {
            for statement in &cont.body {
                let Op::Lambda(child) = statement.op else { continue };
                if let Some(vector) = self.layout(child).vector.as_ref().filter(|it| it.is_copy) {
                    let (code, vectors) = made.entry(starts[label.index()]).or_default();
                    let copy =
                        vectors.entry(vector.members).or_insert_with(|| self.make(vector, code));
                    copies.insert(child, *copy);
                }
            }
        }
        for (label, (code, _)) in made {
            let body = &mut function.conts[label].body;
            let last_read = body.iter().rposition(|statement| statement.op.reads_arguments());
            let start = last_read.map_or(0, |index| index + 1);
            body.splice(start..start, code);
        }
        copies
    }

    fn make(&mut self, vector: &Vector, body: &mut Vec<Statement>) -> Atom {
        let original = self.holder.filter(|_| vector.is_copy).map(|holder| self.own_vector(holder));
        let mut emit = |op, args: &[Atom]| self.program.emit(body, op, args, Site::default());
        let (zero, number) = (Atom::fixnum(0), |n: usize| Atom::fixnum(n as i64));
        if let Some(original) = original.filter(|_| vector.stores.is_empty()) {
            return original;
        }
        let new = Op::Runtime(Routine::named("%make-large-vector"));
        let new = emit(new, &[number(vector.length), Atom::FALSE]);
        if let Some(original) = original {
            let length = emit(Op::Length(Array::Vector), &[original]);
            emit(
                Op::Runtime(Routine::named("%vector-copy!")),
                &[new, zero, original, zero, length],
            );
        }
        for &(index, value) in &vector.stores {
            emit(Op::Put(Array::Vector, Barrier::Needed), &[new, number(index), value]);
        }
        new
    }

    fn load_field(&mut self, holder: Func, index: usize) -> Atom {
        let (op, closure) = (Op::Captured(holder, index as u32), self.local[&Atom::Func(holder)]);
        self.program.emit(&mut self.loads, op, &[closure], Site::default())
    }

    fn own_vector(&mut self, holder: Func) -> Atom {
        let index = self.layout(holder).fields.len();
        let vector = self.vector.unwrap_or_else(|| self.load_field(holder, index));
        *self.vector.insert(vector)
    }

    fn localise(&mut self, atom: Atom) -> Atom {
        if let Some(&local) = self.local.get(&atom) {
            return local;
        }
        let Some(holder) = self.holder else { return atom };
        let Layout { fields, vector } = self.layout(holder);
        let local = match (fields.binary_search(&atom), vector) {
            (Ok(index), _) => self.load_field(holder, index),
            (_, Some(vector)) if self.environments.contains(vector.members, atom) => {
                let index = Atom::fixnum(self.layouts.index_in(vector, atom) as i64);
                let args = [self.own_vector(holder), index];
                self.program.emit(&mut self.loads, Op::Get(Array::Vector), &args, Site::default())
            }
            _ => return atom,
        };
        self.local.insert(atom, local);
        local
    }
}

/// For each continuation, the first on the way to it that is past any test of the argument count. Before
/// that, the argument buffer is in use.
fn clause_starts(function: &Function) -> Vec<Label> {
    let count = (function.convention == Convention::Generic).then(|| function.params()[1]);
    let tests_count = |index: usize| {
        let exit = &function.conts[Label::new(index)].exit;
        matches!(exit, Exit::Branch { args, .. } if count.is_some_and(|it| args.contains(&Atom::Var(it))))
    };
    let mut starts = vec![Label::ENTRY];
    for (index, parent) in DominatorTree::of(function).parents.into_iter().enumerate().skip(1) {
        starts.push(if tests_count(parent) { Label::new(index) } else { starts[parent] });
    }
    starts
}
