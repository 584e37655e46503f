//! Turns an assigned variable that no closure captures into ordinary variables and parameters.
//!
//! A box is what lets two returns through one frame see each other's assignments, so a variable keeps
//! its box if a continuation that can be re-entered may be captured while it is live.

use super::substitution::Substitution;
use crate::analysis::calls::CallGraph;
use crate::analysis::graph;
use crate::analysis::liveness::Liveness;
use crate::analysis::pressure::Pressure;
use crate::hooks::Intrinsic;
use crate::ir::*;
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;

/// Each meeting of paths gets a parameter for every box that is live there. The rest wait for the next round.
const MOST_AT_ONCE: usize = 24;

pub fn remove_boxes(program: &mut Program) {
    let mut candidates = unshared_boxes(program);
    let capturing = may_capture(program);
    let mut substitution = Substitution::default();
    for func in program.live_functions() {
        let function = &program.functions[func];
        if !function.statements().any(|statement| candidates.contains(statement.result)) {
            continue;
        }
        let excess = Pressure::of(function, |var| candidates.contains(var)).excess(MOST_AT_ONCE);
        excess.into_iter().for_each(|var| _ = candidates.remove(var));
        let liveness = Liveness::of(function, |var| candidates.contains(var));
        for cont in function.conts.values() {
            if let (Exit::Call { next: Some(next), .. }, Some(capturing)) = (&cont.exit, &capturing)
                && cont.exit.direct_callee().is_none_or(|callee| capturing.contains(callee))
            {
                liveness.live_in(*next).iter().for_each(|&var| _ = candidates.remove(var));
            }
        }
        program.with_function(func, |program, function| {
            promote(program, function, &liveness, &candidates, &mut substitution)
        });
    }
    substitution.apply(program);
}

/// The boxes that only the function that makes them loads from and stores to.
fn unshared_boxes(program: &Program) -> EntitySet<Var> {
    let mut owners: SecondaryMap<Var, Option<Func>> = SecondaryMap::new();
    let mut boxes = EntitySet::new();
    for (func, function) in &program.functions {
        for statement in
            function.statements().filter(|statement| matches!(statement.op, Op::New(Shape::Box(_))))
        {
            owners[statement.result] = Some(func);
            boxes.insert(statement.result);
        }
    }
    for (func, function) in &program.functions {
        for cont in function.conts.values() {
            let other_uses = cont.body.iter().flat_map(|statement| {
                let accesses =
                    matches!(statement.op, Op::Load(Field::Box(_)) | Op::Store(Field::Box(_), _));
                let own = accesses
                    && statement.args[0].var().is_some_and(|var| owners[var] == Some(func));
                &statement.args[usize::from(own)..]
            });
            other_uses
                .chain(cont.exit.args())
                .filter_map(|atom| atom.var())
                .for_each(|var| _ = boxes.remove(var));
        }
    }
    boxes
}

/// The functions whose call may return twice; `None` if the program has no means to that.
fn may_capture(program: &Program) -> Option<EntitySet<Func>> {
    let is_call_cc =
        |function: &Function| function.is_live() && function.intrinsic == Some(Intrinsic::CallCc);
    if program.is_whole && !program.functions.values().any(is_call_cc) {
        return None;
    }
    let order = CallGraph::of(program).callees_first;
    let mut capturing = EntitySet::new();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &func in &order {
            let conts = &program.functions[func].conts;
            // A handler may capture the continuation of an error, but cannot return to it.
            let captures = |cont: &Cont| match cont.exit {
                Exit::Call { next: Some(next), .. }
                    if conts[next].body.is_empty()
                        && matches!(conts[next].exit, Exit::Unreachable) =>
                {
                    false
                }
                Exit::Call { .. } => {
                    cont.exit.direct_callee().is_none_or(|callee| capturing.contains(callee))
                }
                _ => false,
            };
            if !capturing.contains(func) && conts.values().any(captures) {
                changed = capturing.insert(func);
            }
        }
    }
    Some(capturing)
}

fn promote(
    program: &mut Program,
    function: &mut Function,
    liveness: &Liveness,
    boxes: &EntitySet<Var>,
    substitution: &mut Substitution,
) {
    let predecessors = graph::predecessors(&function.conts);
    let live =
        |label: Label| liveness.live_in(label).iter().copied().filter(|&var| boxes.contains(var));
    let meets =
        |label: Label| predecessors[label.index()].len() > 1 && live(label).next().is_some();
    let mut inherited: SecondaryMap<Label, FxHashMap<Var, Atom>> = SecondaryMap::new();
    for label in function.conts.keys() {
        let mut contents = std::mem::take(&mut inherited[label]);
        let cont = &mut function.conts[label];
        for location in live(label).filter(|_| meets(label)) {
            let param = program.new_var();
            cont.params.push(param);
            contents.insert(location, Atom::Var(param));
        }
        cont.body.retain(|Statement { result, op, args, .. }| {
            match (op, args.first().and_then(|arg| arg.var()).filter(|&var| boxes.contains(var))) {
                (Op::New(_), _) if boxes.contains(*result) => _ = contents.insert(*result, args[0]),
                (Op::Store(..), Some(location)) => _ = contents.insert(location, args[1]),
                (Op::Load(_), Some(location)) => substitution.insert(*result, contents[&location]),
                _ => return true,
            }
            false
        });
        for &target in cont.exit.targets().iter().filter(|&&target| !meets(target)) {
            inherited[target] =
                live(target).map(|location| (location, contents[&location])).collect();
        }
        function.pass_more(program, label, |target| {
            meets(target).then(|| live(target).map(|location| contents[&location]).collect())
        });
    }
    function.reorder(Label::ENTRY);
}
