//! Chooses which variables are machine floats, and converts where the two forms meet. The result of
//! a flonum operation is one, and so is a parameter or a function's result that can only be a flonum.
//! Also gives each call a continuation of its own, where the result can be converted.

use crate::analysis::calls;
use crate::analysis::graph::{self, DominatorTree, Step};
use crate::analysis::scoped::ScopedMap;
use crate::ir::*;
use cranelift_entity::{EntityRef, EntitySet};
use leveret_abi::types::Types;
use smallvec::smallvec;

pub fn unbox_flonums(program: &mut Program) {
    let escaping = calls::escaping(program);
    choose_results(program, &escaping);
    for func in program.live_functions() {
        program.with_function(func, separate_call_results);
        let function = &program.functions[func];
        for (label, cont) in &function.conts {
            for &param in
                cont.params.iter().filter(|_| label != Label::ENTRY || !escaping.contains(func))
            {
                program.vars[param].unboxed = program.vars[param].types == Types::Flonum;
            }
            cont.body.iter().for_each(|statement| {
                program.vars[statement.result].unboxed = statement.op.gives_unboxed()
            });
        }
        for cont in function.conts.values() {
            if let Exit::Call { next: Some(next), .. } = cont.exit {
                let unboxed = |callee: Func| program.functions[callee].returns_unboxed;
                program.vars[function.conts[next].params[0]].unboxed =
                    cont.exit.direct_callee().is_some_and(unboxed);
            }
        }
    }
    for func in program.live_functions() {
        insert_conversions(program, func);
    }
}

/// Functions that tail-call each other must agree on the form of their result.
fn choose_results(program: &mut Program, escaping: &EntitySet<Func>) {
    let mut partners = vec![Vec::new(); program.functions.len()];
    let mut boxed = Vec::new();
    for (func, function) in &program.functions {
        boxed.extend(calls::captures_continuation(function).then_some(func.index()));
        for cont in function.conts.values() {
            match cont.exit {
                Exit::Call { callee: Callee::Direct(callee), next: None, .. } => {
                    partners[func.index()].push(callee.index());
                    partners[callee.index()].push(func.index());
                }
                Exit::Call { next: None, .. } => boxed.push(func.index()),
                Exit::Return(value) if program.types_of(value) != Types::Flonum => {
                    boxed.push(func.index())
                }
                _ => {}
            }
        }
    }
    boxed.extend(escaping.iter().map(Func::index));
    program.functions.values_mut().for_each(|function| function.returns_unboxed = true);
    for index in
        graph::reverse_postorder(partners.len(), boxed, |node| partners[node].iter().copied())
    {
        program.functions[Func::new(index)].returns_unboxed = false;
    }
}

fn separate_call_results(program: &mut Program, function: &mut Function) {
    let predecessors = graph::predecessors(&function.conts);
    for label in function.conts.keys() {
        if let Exit::Call { next: Some(next), .. } = function.conts[label].exit
            && predecessors[next.index()].len() > 1
        {
            let result = program
                .vars
                .push(VarData { unboxed: false, ..program.vars[function.conts[next].params[0]] });
            let own = Cont {
                cold: function.conts[label].cold,
                ..Cont::new([result], Exit::Jump(next, smallvec![Atom::Var(result)]))
            };
            function.conts[label].exit.targets_mut()[0] = function.conts.push(own);
        }
    }
    function.reorder(Label::ENTRY);
}

/// For each operand of an exit, whether it must be a machine float.
fn exit_wants(program: &Program, function: &Function, exit: &Exit) -> Vec<bool> {
    let like = |params: &[Var]| params.iter().map(|&param| program.vars[param].unboxed).collect();
    match exit {
        Exit::Jump(target, _) => like(&function.conts[*target].params),
        Exit::Call { callee: Callee::Direct(callee), .. } => {
            like(program.functions[*callee].params())
        }
        Exit::Return(_) => vec![function.returns_unboxed],
        _ => vec![matches!(exit, Exit::Branch { test: Test::Flonum(_), .. }); exit.args().len()],
    }
}

fn insert_conversions(program: &mut Program, func: Func) {
    let function = &program.functions[func];
    let wants: Vec<Vec<bool>> =
        function.conts.values().map(|cont| exit_wants(program, function, &cont.exit)).collect();
    program.with_function(func, |program, function| {
        let mut converter = Converter { program, converted: ScopedMap::default() };
        let tree = DominatorTree::of(function);
        for step in tree.walk() {
            let Step::Enter(label) = step else {
                converter.converted.leave();
                continue;
            };
            converter.converted.enter();
            let tested =
                tree.only_predecessor(label).and_then(|from| match &function.conts[from].exit {
                    Exit::Branch { test: Test::Is(Types::Flonum, _), args, targets, .. }
                        if targets[0] == label =>
                    {
                        Some(args[0])
                    }
                    _ => None,
                });
            converter.cont(&mut function.conts[label], tested, &wants[label.index()]);
        }
    });
}

struct Converter<'a> {
    program: &'a mut Program,
    /// The other form of each variable that has been converted on the way here. A flonum is unboxed as
    /// soon as it is known to be one, which may be outside a loop; if that was for nothing, it is dead code.
    converted: ScopedMap<Var, Atom>,
}

impl Converter<'_> {
    fn cont(&mut self, cont: &mut Cont, tested: Option<Atom>, exit_wants: &[bool]) {
        let mut body = Vec::with_capacity(cont.body.len());
        tested
            .into_iter()
            .for_each(|mut flonum| self.convert(&mut flonum, true, Site::default(), &mut body));
        cont.params.iter().for_each(|&param| self.unbox_early(param, &mut body));
        // Conversions go before a group of closures, which must stay adjacent.
        for group in cont.body.chunk_by_mut(Statement::is_grouped_with) {
            for Statement { op, args, site, .. } in group.iter_mut() {
                for (index, arg) in args.iter_mut().enumerate() {
                    self.convert(arg, op.takes_unboxed(index), *site, &mut body);
                }
            }
            body.extend_from_slice(group);
            self.unbox_early(group[0].result, &mut body);
        }
        let site = match cont.exit {
            Exit::Branch { site, .. } | Exit::Call { site, .. } => site,
            _ => Site::default(),
        };
        cont.exit
            .args_mut()
            .iter_mut()
            .zip(exit_wants)
            .for_each(|(arg, &unboxed)| self.convert(arg, unboxed, site, &mut body));
        cont.body = body;
    }

    fn unbox_early(&mut self, var: Var, body: &mut Vec<Statement>) {
        if let VarData { types: Types::Flonum, unboxed: false } = self.program.vars[var] {
            self.convert(&mut Atom::Var(var), true, Site::default(), body);
        }
    }

    /// Constants take either form as they are.
    fn convert(&mut self, atom: &mut Atom, unboxed: bool, site: Site, body: &mut Vec<Statement>) {
        let Some(var) = atom.var().filter(|&var| self.program.vars[var].unboxed != unboxed) else {
            return;
        };
        *atom = self.converted.get(&var).unwrap_or_else(|| {
            let conversion = if unboxed { Conversion::Unbox } else { Conversion::Box };
            let result = self.program.vars.push(VarData { types: Types::Flonum, unboxed });
            body.push(Statement {
                result,
                op: Op::Convert(conversion),
                args: smallvec![*atom],
                site,
            });
            self.converted.insert(var, Atom::Var(result));
            Atom::Var(result)
        });
    }
}
