//! Closure conversion: makes every function closed, by the plan in `environments.rs`. Afterwards a
//! function as an operand is a constant closure.

use super::environments::Environments;
use crate::ir::*;
use leveret_abi::context::ALLOCATION_SLACK;
use leveret_abi::layout::WORD;
use rustc_hash::FxHashMap;

pub fn convert_closures(program: &mut Program) -> Result<(), String> {
    let environments = Environments::of(program);
    for func in program.live_functions() {
        program
            .with_function(func, |program, function| close(program, &environments, func, function));
        let sizes = program.functions[func]
            .statements()
            .filter(|statement| matches!(statement.op, Op::Closure(_)));
        if sizes.map(|closure| (closure.args.len() + 2) * WORD).sum::<usize>()
            > ALLOCATION_SLACK / 2
        {
            return Err("one procedure makes closures over too many variables; split it up".into());
        }
    }
    Ok(())
}

fn close(program: &mut Program, environments: &Environments, func: Func, function: &mut Function) {
    // The variable here for each thing from outside, and for each closure made here.
    let mut local: FxHashMap<Atom, Atom> = FxHashMap::default();
    let entry = &mut function.conts[Label::ENTRY];
    for needed in environments.passed_to(func) {
        let param = if function.convention == Convention::Generic {
            entry.params[0]
        } else {
            program.new_var()
        };
        if function.convention == Convention::Direct {
            entry.params.push(param);
        }
        local.insert(needed, Atom::Var(param));
    }
    if let Some(holder) = environments.holder[func] {
        let mut loads = Vec::new();
        for (index, held) in environments.held_by(holder).enumerate() {
            let closure = local[&Atom::Func(holder)];
            local.insert(
                held,
                program.emit(
                    &mut loads,
                    Op::Captured(holder, index as u32),
                    &[closure],
                    Site::default(),
                ),
            );
        }
        entry.body.splice(..0, loads);
    }

    for cont in function.conts.values_mut() {
        cont.body.retain_mut(|statement| {
            let Op::Lambda(child) = statement.op else { return true };
            (statement.op, statement.args) =
                (Op::Closure(child), environments.held_by(child).collect());
            if !statement.args.is_empty() {
                local.insert(Atom::Func(child), Atom::Var(statement.result));
            }
            !statement.args.is_empty()
        });
        if let Exit::Call { callee: Callee::Direct(callee), args, .. } = &mut cont.exit {
            args.extend(environments.passed_to(*callee));
        }
    }
    for atom in function.conts.values_mut().flat_map(Cont::atoms_mut) {
        *atom = local.get(atom).copied().unwrap_or(*atom);
    }
    function.nested = false;
}
