//! Gives each `call/cc` of a known receiver its own copy of that procedure, into which the receiver
//! can then be merged: it needs no closure, and its calls of the continuation are known calls.

use super::inline::Copier;
use super::substitution::Substitution;
use crate::analysis::calls::captures_continuation;
use crate::ir::*;
use cranelift_entity::EntitySet;

/// Returns whether there were any.
pub fn specialise_captures(program: &mut Program) -> bool {
    let mut capturers = EntitySet::new();
    capturers.extend(
        program.functions.keys().filter(|&func| captures_continuation(&program.functions[func])),
    );
    let mut calls = Vec::new();
    for (caller, function) in program.functions.iter().filter(|&(func, _)| func != program.main) {
        for (label, cont) in function.conts.iter().filter(|(_, cont)| !cont.cold) {
            if let (Some(callee), &[Atom::Func(receiver)]) =
                (cont.exit.direct_callee(), cont.exit.args())
                && capturers.contains(callee)
                && program.functions[receiver].nested
            {
                calls.push((caller, label, callee, receiver));
            }
        }
    }
    for &(caller, label, capturer, receiver) in &calls {
        let start = Exit::Jump(Label::from_u32(1), smallvec::smallvec![Atom::Func(receiver)]);
        let body = Copier::new(program, &Substitution::default()).body_at_call(
            capturer,
            1,
            None,
            Site::default(),
        );
        let (name, site) =
            (program.functions[receiver].name.clone(), program.functions[receiver].site);
        let conts = std::iter::once(Cont::new([], start)).chain(body).collect();
        let copy = program.functions.push(Function {
            name,
            site,
            conts,
            nested: true,
            ..Function::default()
        });
        program.with_function(caller, |program, function| {
            let cont = &mut function.conts[label];
            program.emit(&mut cont.body, Op::Lambda(copy), &[], Site::default());
            if let Exit::Call { callee, args, .. } = &mut cont.exit {
                (*callee, *args) = (Callee::Direct(copy), Atoms::new());
            }
        });
    }
    !calls.is_empty()
}
