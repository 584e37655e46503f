//! Where each variable lives, and the order in which definitions run.

use super::{Builder, Converter};
use crate::hooks::Hook;
use crate::ir::*;
use cranelift_entity::EntityRef;
use leveret_abi::layout;
use leveret_forms::{Expr, ExprKind, Item, Lambda, Literal, RecordTypeId, VariableId};

#[derive(Clone, Copy)]
pub enum Binding {
    Value(Atom),
    Boxed(Atom),
    Global(Global),
}

/// A procedure that is declared, and whose body is still to be converted.
pub type Pending<'a> = (Func, &'a Lambda, &'a Expr);

impl<'a> Converter<'a> {
    fn needs_location(&self, variable: VariableId) -> bool {
        self.source.variables[variable].assigned || self.plan.checked.contains(variable)
    }

    pub(super) fn bind(&mut self, variable: VariableId, value: Atom) {
        self.bindings[variable] = Some(match self.needs_location(variable) {
            true => {
                Binding::Boxed(self.emit(Op::New(Shape::Box(variable)), &[value], Site::default()))
            }
            false => Binding::Value(value),
        });
    }

    pub(super) fn function_of(&self, variable: VariableId) -> Option<Func> {
        match self.bindings[variable]? {
            Binding::Value(atom) => atom.func(),
            _ => None,
        }
    }

    fn binding(&mut self, variable: VariableId) -> Binding {
        let source = &self.source.variables[variable];
        if self.bindings[variable].is_none() && self.unit.is_some() {
            return Binding::Global(self.slot(variable));
        }
        if self.bindings[variable].is_none() && source.open {
            let global = GlobalData {
                name: source.name.clone(),
                constant: false,
                checked: true,
                slot: None,
            };
            self.bindings[variable] = Some(Binding::Global(self.program.globals.push(global)));
        }
        self.bindings[variable].expect("a variable is bound before its uses are converted")
    }

    pub(super) fn read(&mut self, variable: VariableId, reference: &Expr) -> Atom {
        let premature = self.plan.is_premature(reference);
        let value = match (!premature).then(|| self.binding(variable)) {
            None => Atom::UNDEFINED,
            Some(Binding::Value(atom)) => atom,
            Some(Binding::Boxed(location)) => {
                self.emit(Op::Load(Field::Box(variable)), &[location], Site::default())
            }
            Some(Binding::Global(global)) => self.emit(Op::GetGlobal(global), &[], Site::default()),
        };
        let source = &self.source.variables[variable];
        // An error may have cut short the unit that was to fill a slot.
        let is_slot = self.bindings[variable].is_none() && reference.span.is_some();
        if premature || source.open || is_slot || self.plan.checked.contains(variable) {
            let mut name = self.symbol(&source.name);
            if source.open {
                // This tells the hook that no definition is to come.
                name = self.program.literals.push(Literal::Pair(name, name));
            }
            let site = self.site(reference);
            self.emit(Op::CheckDefined, &[value, Atom::Literal(name)], site);
        }
        value
    }

    pub(super) fn write(&mut self, variable: VariableId, value: Atom) -> Atom {
        match self.binding(variable) {
            Binding::Boxed(location) => self.emit(
                Op::Store(Field::Box(variable), Barrier::Needed),
                &[location, value],
                Site::default(),
            ),
            Binding::Global(global) => self.emit(Op::SetGlobal(global), &[value], Site::default()),
            Binding::Value(_) => unreachable!("an assigned variable has a location"),
        }
    }

    pub(super) fn record_key(&self, record: RecordTypeId) -> Atom {
        Atom::fixnum(layout::record_key(
            record.index(),
            self.source.record_types[record].fields.len(),
        ) as i64)
    }

    fn procedure_of(&self, item: &'a Item) -> Option<(VariableId, &'a Lambda)> {
        item.variable.and_then(|variable| Some((variable, self.plan.lambdas[variable]?)))
    }

    pub(super) fn declare_item(&mut self, item: &'a Item, nested: bool) -> Option<Pending<'a>> {
        let (variable, lambda) = self.procedure_of(item)?;
        self.plan.needed_before[variable]?;
        let func = self.declare(lambda, nested);
        self.bindings[variable] = Some(Binding::Value(Atom::Func(func)));
        Some((func, lambda, &item.value))
    }

    pub(super) fn letrec(&mut self, items: &'a [Item]) {
        let mut procedures = vec![Vec::new(); items.len() + 1];
        for item in items {
            let Some(variable) = item.variable else { continue };
            if let Some(position) = self.plan.needed_before[variable] {
                procedures[position as usize].push(item);
            } else if self.plan.checked.contains(variable) {
                self.bind(variable, Atom::UNDEFINED);
            }
        }
        for (position, group) in procedures.into_iter().enumerate() {
            let group: Vec<Pending> =
                group.into_iter().filter_map(|item| self.declare_item(item, true)).collect();
            group
                .into_iter()
                .for_each(|(func, lambda, expression)| self.define(func, lambda, expression));
            let Some(item) = items.get(position).filter(|item| self.procedure_of(item).is_none())
            else {
                continue;
            };
            let value = self.value(&item.value);
            match item.variable {
                Some(variable) if self.plan.checked.contains(variable) => {
                    _ = self.write(variable, value)
                }
                Some(variable) => self.bind(variable, value),
                None => {}
            }
        }
    }

    /// A top-level procedure refers only to globals and constants, so it is closed.
    pub(super) fn declare_top_level(&mut self) -> Vec<Pending<'a>> {
        let mut procedures = Vec::new();
        for item in &self.source.top_level {
            let Some(variable) = item.variable else { continue };
            let constant = !self.needs_location(variable);
            if self.procedure_of(item).is_some() {
                procedures.extend(self.declare_item(item, false));
            } else if let (ExprKind::RecordType(record), true) = (&item.value.kind, constant) {
                self.bindings[variable] = Some(Binding::Value(self.record_key(*record)));
            } else {
                let name = self.source.variables[variable].name.clone();
                let global = self.program.globals.push(GlobalData {
                    name,
                    constant,
                    checked: self.plan.checked.contains(variable),
                    slot: None,
                });
                self.bindings[variable] = Some(Binding::Global(global));
            }
        }
        procedures
    }

    pub(super) fn top_level(&mut self, procedures: Vec<Pending<'a>>) {
        for item in &self.source.top_level {
            let Some(variable) = item.variable else {
                self.value(&item.value);
                continue;
            };
            if let Some(Binding::Global(global)) = self.bindings[variable] {
                let value = self.value(&item.value);
                // A procedure made on the way may already refer to the global.
                self.write(variable, value);
                if self.program.globals[global].constant && self.program.is_constant(value) {
                    self.bindings[variable] = Some(Binding::Value(value));
                }
            }
        }
        let callee = Callee::Direct(self.program.hooks[Hook::Finish]);
        self.finish(Exit::Call { callee, args: Atoms::new(), next: None, site: Site::default() });
        let main = &mut self.program.functions[self.program.main];
        main.conts = std::mem::replace(&mut self.current, Builder::new(None, false, [])).conts;
        main.reorder(Label::ENTRY);
        procedures
            .into_iter()
            .for_each(|(func, lambda, expression)| self.define(func, lambda, expression));
    }
}
