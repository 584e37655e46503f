//! Which functions refer to which.

use super::graph::reverse_postorder;
use crate::ir::*;
use cranelift_entity::{EntityRef, EntitySet};

pub struct CallGraph {
    /// The functions that the roots reach, each after those it refers to, cycles aside.
    pub callees_first: Vec<Func>,
    /// Those on a cycle of references.
    pub recursive: EntitySet<Func>,
}

impl CallGraph {
    pub fn of(program: &Program) -> CallGraph {
        let count = program.functions.len();
        let references: Vec<Vec<usize>> = (program.functions.values())
            .map(|function| {
                function.callees().chain(function.escaping()).map(Func::index).collect()
            })
            .collect();
        let order = reverse_postorder(count, program.roots().map(Func::index), |node| {
            references[node].iter().copied()
        });

        // Kosaraju: in this order, what reaches a node and is not yet placed is in its component.
        let mut referrers = vec![Vec::new(); count];
        order
            .iter()
            .for_each(|&from| references[from].iter().for_each(|&to| referrers[to].push(from)));
        let (mut component, mut recursive) = (vec![usize::MAX; count], EntitySet::new());
        for &leader in &order {
            let mut pending = Vec::new();
            if component[leader] == usize::MAX {
                component[leader] = leader;
                pending.push(leader);
            }
            while let Some(node) = pending.pop() {
                for &from in &referrers[node] {
                    if component[from] == usize::MAX {
                        component[from] = leader;
                        pending.push(from);
                    }
                    if component[from] == leader {
                        recursive.insert(Func::new(from));
                    }
                }
            }
        }
        CallGraph { callees_first: order.into_iter().rev().map(Func::new).collect(), recursive }
    }
}

/// The functions that something other than a direct call may reach.
pub fn escaping(program: &Program) -> EntitySet<Func> {
    let mut escaping = EntitySet::new();
    escaping.extend(
        program.roots().chain(program.functions.values().flat_map(|function| function.escaping())),
    );
    escaping
}

/// Such a function may return any value, whatever its own exits say.
pub fn captures_continuation(function: &Function) -> bool {
    let captures = |statement: &Statement| matches!(statement.op, Op::Runtime(routine) if routine.0.name == "%capture-frames");
    function.statements().any(captures)
}
