//! Marks the continuations that can only end in an error, those declared rare, and those that only
//! they reach.

use crate::analysis::graph;
use crate::ir::*;
use cranelift_entity::EntityRef;

pub fn mark_cold_continuations(program: &mut Program) {
    for function in program.functions.values_mut().filter(|function| function.is_live()) {
        let mut doomed = vec![false; function.conts.len()];
        for (label, cont) in function.conts.iter().rev() {
            doomed[label.index()] = match cont.exit {
                Exit::Return(_) | Exit::Call { next: None, .. } => false,
                _ => cont.exit.targets().iter().all(|target| doomed[target.index()]),
            };
        }
        // Where every path is doomed, as in a program that ends with `exit`, none is the rarer.
        let rarer = |index: usize| doomed[index] && !doomed[0];
        for (index, predecessors) in graph::predecessors(&function.conts).iter().enumerate().skip(1)
        {
            let mut earlier = predecessors.iter().filter(|&&from| from < index);
            let follows_cold = earlier.all(|&from| function.conts[Label::new(from)].cold);
            // Once its branch has been folded away, an arm is no rarer than what comes before.
            let is_arm = |&from: &usize| {
                matches!(function.conts[Label::new(from)].exit, Exit::Branch { .. })
            };
            let declared =
                function.conts[Label::new(index)].rare && predecessors.iter().all(is_arm);
            function.conts[Label::new(index)].cold = declared || rarer(index) || follows_cold;
        }
    }
}
