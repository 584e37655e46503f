//! Compiles `call/cc` to a plain call where the continuation is only ever used to return early from
//! the procedure that received it. Once inlining has dissolved the loops, that is most uses.

use crate::hooks::{DYNAMIC_ENVIRONMENT, Intrinsic};
use crate::ir::*;
use cranelift_entity::SecondaryMap;
use leveret_abi::types::Types;
use smallvec::smallvec;

pub fn escapes_to_returns(program: &mut Program) {
    let mut receivers = Vec::new();
    for (func, function) in &program.functions {
        for (label, cont) in &function.conts {
            if let (Some(callee), &[Atom::Func(receiver)]) =
                (cont.exit.direct_callee(), cont.exit.args())
                && program.functions[callee].intrinsic == Some(Intrinsic::CallCc)
            {
                receivers.push((func, label, receiver));
            }
        }
    }
    if receivers.is_empty() {
        return;
    }
    let (mut var_uses, mut func_uses) =
        (SecondaryMap::<Var, usize>::new(), SecondaryMap::<Func, usize>::new());
    for function in program.functions.values() {
        function.atoms().filter_map(Atom::var).for_each(|var| var_uses[var] += 1);
        function.callees().chain(function.escaping()).for_each(|func| func_uses[func] += 1);
    }

    let mut changed = Vec::new();
    for (caller, label, receiver) in receivers {
        let function = &program.functions[receiver];
        let (&[continuation], false, 1) =
            (function.params(), function.variadic, func_uses[receiver])
        else {
            continue;
        };
        let is_check = |statement: &Statement| {
            statement.op == Op::Check(Types::Procedure)
                && statement.args[0] == Atom::Var(continuation)
        };
        let returned = |exit: &Exit| match (exit, exit.args()) {
            (Exit::Call { callee: Callee::Value, .. }, &[callee, value])
                if callee == Atom::Var(continuation) =>
            {
                Some(value)
            }
            _ => None,
        };
        let harmless_uses = function.statements().filter(|statement| is_check(statement)).count()
            + function.conts.values().filter_map(|cont| returned(&cont.exit)).count();
        // An inlined `dynamic-wind` or the like has something to undo on the way out.
        let winds = |statement: &Statement| matches!(statement.op, Op::SetGlobal(global) if &*program.globals[global].name == DYNAMIC_ENVIRONMENT);
        if harmless_uses != var_uses[continuation] || function.statements().any(winds) {
            continue;
        }
        for cont in program.functions[receiver].conts.values_mut() {
            cont.body.retain(|statement| !is_check(statement));
            returned(&cont.exit).into_iter().for_each(|value| cont.exit = Exit::Return(value));
        }
        if let Exit::Call { callee, args, .. } = &mut program.functions[caller].conts[label].exit {
            (*callee, *args) = (Callee::Direct(receiver), smallvec![Atom::UNSPECIFIED]);
        }
        changed.push(receiver);
    }
    // Only now, since a receiver may hold another's call, found above by its label.
    changed.into_iter().for_each(|receiver| _ = program.functions[receiver].reorder(Label::ENTRY));
}
