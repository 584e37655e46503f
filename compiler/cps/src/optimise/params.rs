//! Replaces a parameter that is only ever passed one thing, or itself, by that thing: the invariants
//! of a loop, and the constant arguments of a function whose calls are all known.

use super::substitution::Substitution;
use crate::analysis::calls;
use crate::ir::*;
use cranelift_entity::SecondaryMap;

#[derive(Clone, Copy, Default, PartialEq)]
enum Passed {
    #[default]
    Nothing,
    Only(Atom),
    Various,
}

/// Leaves the parameters unused, for the removal of dead code to drop.
pub fn remove_redundant_parameters(program: &mut Program) {
    let escaping = calls::escaping(program);
    let mut flows: Vec<(Var, Option<Atom>)> = Vec::new();
    let mut of_function: SecondaryMap<Var, bool> = SecondaryMap::new();
    for function in program.functions.values() {
        for cont in function.conts.values() {
            let params: &[Var] = match cont.exit {
                Exit::Jump(target, _) => &function.conts[target].params,
                Exit::Call { callee: Callee::Direct(callee), .. } if !escaping.contains(callee) => {
                    let params = program.functions[callee].params();
                    params.iter().for_each(|&param| of_function[param] = true);
                    params
                }
                _ => &[],
            };
            flows.extend(
                params.iter().zip(cont.exit.args()).map(|(&param, &arg)| (param, Some(arg))),
            );
            if let Exit::Call { next: Some(next), .. } = cont.exit {
                flows.push((function.conts[next].params[0], None));
            }
        }
    }

    let mut substitution = Substitution::default();
    let mut passed: SecondaryMap<Var, Passed> = SecondaryMap::new();
    loop {
        flows.iter().for_each(|&(param, _)| passed[param] = Passed::Nothing);
        for &(param, arg) in &flows {
            passed[param] = match (passed[param], arg.map(|arg| substitution.resolve(arg))) {
                (so_far, Some(arg)) if arg == Atom::Var(param) || so_far == Passed::Only(arg) => {
                    so_far
                }
                (Passed::Nothing, Some(arg)) => Passed::Only(arg),
                _ => Passed::Various,
            };
        }
        let before = flows.len();
        flows.retain(|&(param, _)| {
            if let (Passed::Only(atom), false) = (passed[param], substitution.replaces(param))
                && substitution.resolve(atom) != Atom::Var(param)
                && (!of_function[param] || program.is_constant(atom))
            {
                substitution.insert(param, atom);
            }
            !substitution.replaces(param)
        });
        if flows.len() == before {
            return substitution.apply(program);
        }
    }
}
