//! Specialises hot functions to the kinds of number that they probably work on.
//!
//! A function gets guards that test the guess, and inference then compiles what follows them to machine
//! arithmetic. A guard that fails, or a fixnum that overflows, leaves for the same point in a generic
//! copy of the function, which finishes the call. So the slow paths never rejoin the fast one, and a
//! wrong guess costs only speed.

mod fallback;
mod hoist;
mod plan;
mod predict;
mod sources;
mod worth;

pub use fallback::prune_fallbacks;

use crate::analysis::calls::{self, CallGraph};
use crate::ir::*;
use cranelift_entity::SecondaryMap;
use fallback::Fallback;
use plan::{Guard, Plan, Point};
use smallvec::smallvec;

/// What a caller tests before it calls a specialised function, and what it calls if that fails.
#[derive(Clone)]
struct Entry {
    guards: Vec<(usize, Test)>,
    otherwise: Func,
}

pub fn speculate(program: &mut Program) {
    let (graph, escaping) = (CallGraph::of(program), calls::escaping(program));
    let predictions = predict::Predictions::of(program);
    let mut entries: SecondaryMap<Func, Option<Entry>> = SecondaryMap::new();
    for func in program.live_functions() {
        let Some(Plan { mut points, parameters }) = Plan::of(
            program,
            &predictions,
            func,
            graph.recursive.contains(func),
            !escaping.contains(func),
        ) else {
            continue;
        };
        if !parameters.is_empty()
            && points.first().is_none_or(|point| (point.label, point.index) != (Label::ENTRY, 0))
        {
            points.insert(0, Point { label: Label::ENTRY, index: 0, guards: Vec::new(), op: None });
        }
        let fallback = Fallback::new(program, func, &points);
        if !parameters.is_empty() {
            entries[func] =
                Some(Entry { guards: parameters, otherwise: fallback.whole_call(program, func) });
        }
        program.with_function(func, |program, function| {
            insert_guards(program, function, &points, &fallback)
        });
    }
    for func in program.live_functions() {
        program.with_function(func, |program, function| guard_calls(program, function, &entries));
    }
}

/// Ends `label` with a branch, and returns the continuation where the guard has held.
fn branch_on(
    conts: &mut Conts,
    label: Label,
    Guard { test, args, holds }: Guard,
    failure: Label,
) -> Label {
    let next = conts.push(Cont { cold: conts[label].cold, ..Cont::default() });
    let targets = if holds { [next, failure] } else { [failure, next] };
    conts[label].exit = Exit::Branch { test, args, targets, site: Site::default() };
    next
}

fn insert_guards(
    program: &mut Program,
    function: &mut Function,
    points: &[Point],
    fallback: &Fallback,
) {
    // From the last, so that splitting a continuation leaves the earlier indices as they are.
    for (number, point) in points.iter().enumerate().rev() {
        let conts = &mut function.conts;
        let mut body = conts[point.label].body.split_off(point.index);
        let exit = std::mem::take(&mut conts[point.label].exit);
        let failure = conts.push(fallback.leave_at(program, number));
        let last = point
            .guards
            .iter()
            .fold(point.label, |label, guard| branch_on(conts, label, guard.clone(), failure));
        if let Some(op) = point.op {
            body[0].op = op;
        }
        conts[last].body.extend(body);
        conts[last].exit = exit;
    }
    function.reorder(Label::ENTRY);
}

/// Guarding in the caller lets inference drop the guards where it knows the arguments.
fn guard_calls(
    program: &Program,
    function: &mut Function,
    entries: &SecondaryMap<Func, Option<Entry>>,
) {
    for label in function.conts.keys() {
        let Exit::Call { callee: Callee::Direct(callee), ref args, next, site } =
            function.conts[label].exit
        else {
            continue;
        };
        let Some(Entry { guards, otherwise }) = &entries[callee] else { continue };
        let args = args.clone();
        let call =
            |func| Exit::Call { callee: Callee::Direct(func), args: args.clone(), next, site };
        let failure = function.conts.push(Cont { rare: true, ..Cont::new([], call(*otherwise)) });
        let is_proven =
            |arg, test| matches!(test, Test::Is(types, _) if program.types_of(arg).within(types));
        let needed = guards.iter().filter(|&&(index, test)| !is_proven(args[index], test));
        let last = needed.fold(label, |label, &(index, test)| {
            branch_on(
                &mut function.conts,
                label,
                Guard { test, args: smallvec![args[index]], holds: true },
                failure,
            )
        });
        function.conts[last].exit = call(callee);
    }
    function.reorder(Label::ENTRY);
}
