//! Splits a recursive procedure that passes a procedure on to itself unchanged, as a hand-written `map`
//! does, into a wrapper and an inner loop that refers to that parameter. The wrapper is not recursive,
//! so inlining it makes a copy of the loop for the procedure at hand (Santos's static argument
//! transformation). Where it is not inlined, lambda lifting undoes the split.

use super::substitution::Substitution;
use crate::ir::*;

pub fn split_static_arguments(program: &mut Program) {
    let mut substitution = Substitution::default();
    for func in program.live_functions() {
        let function = &program.functions[func];
        let exits = || function.conts.values().map(|cont| &cont.exit);
        let own_calls = || exits().filter(|exit| exit.direct_callee() == Some(func));
        if own_calls().next().is_none() || function.is_anchored() {
            continue;
        }
        let params = function.params().to_vec();
        let is_static = |&index: &usize| {
            let param = Atom::Var(params[index]);
            let calls_it = |exit: &Exit| matches!(exit, Exit::Call { callee: Callee::Value, args, .. } if args[0] == param);
            own_calls().all(|call| call.args()[index] == param) && exits().any(calls_it)
        };
        let statics: Vec<usize> = (0..params.len()).filter(is_static).collect();
        if statics.is_empty() {
            continue;
        }

        let (name, site, inner) =
            (function.name.clone(), function.site, program.functions.next_key());
        let outer: Vec<Var> = params.iter().map(|_| program.new_var()).collect();
        statics
            .into_iter()
            .for_each(|index| substitution.insert(params[index], Atom::Var(outer[index])));
        let args = outer.iter().map(|&param| Atom::Var(param)).collect();
        let mut wrapper = Cont::new(
            outer,
            Exit::Call { callee: Callee::Direct(inner), args, next: None, site: Site::default() },
        );
        program.emit(&mut wrapper.body, Op::Lambda(inner), &[], site);
        let mut conts =
            std::mem::replace(&mut program.functions[func].conts, [wrapper].into_iter().collect());
        for cont in conts.values_mut() {
            if let Exit::Call { callee, .. } = &mut cont.exit
                && *callee == Callee::Direct(func)
            {
                *callee = Callee::Direct(inner);
            }
        }
        program.functions.push(Function { name, site, conts, nested: true, ..Function::default() });
    }
    substitution.apply(program);
}
