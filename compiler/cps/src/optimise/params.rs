//! Replaces a parameter that is only ever passed one thing, or itself, by that thing: the invariants
//! of a loop, and the constant arguments of a function whose calls are all known.

use super::substitution::Substitution;
use crate::analysis::calls;
use crate::ir::*;
use cranelift_entity::SecondaryMap;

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

    flows.sort_by_key(|&(param, _)| param);
    let mut open: Vec<&[(Var, Option<Atom>)]> = flows.chunk_by(|a, b| a.0 == b.0).collect();
    let mut substitution = Substitution::default();
    loop {
        let before = open.len();
        open.retain(|flows| {
            let param = flows[0].0;
            let mut others = (flows.iter())
                .map(|(_, arg)| arg.map(|arg| substitution.resolve_and_shorten(arg)))
                .filter(|&arg| arg != Some(Atom::Var(param)));
            let only =
                others.next().flatten().filter(|&first| others.all(|arg| arg == Some(first)));
            let only = only.filter(|&atom| !of_function[param] || program.is_constant(atom));
            only.inspect(|&atom| substitution.insert(param, atom)).is_none()
        });
        if open.len() == before {
            return substitution.apply(program);
        }
        // A value then travels the length of a chain in one round, whichever way it points.
        open.reverse();
    }
}
