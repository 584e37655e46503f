//! Passes multiple values without the object that holds them, wherever their number is always the same:
//! to a continuation as parameters, and from a function in the argument buffer.
//!
//! The object is taken apart on one side and made again on the other. Simplification then cancels each
//! making against the taking apart that follows it.

use crate::analysis::calls::captures_continuation;
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Var(Var),
    Result(Func),
}

/// What reaches a place. One that nothing reaches has no entry.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Count {
    Always(usize),
    Other,
}

pub fn spread_multiple_values(program: &mut Program) {
    let makes = |statement: &Statement| statement.op == Op::New(Shape::Values);
    if !program.functions.values().any(|function| function.statements().any(makes)) {
        return;
    }
    let mut counts = fixed_counts(program);
    let spreading = worth_spreading(program, &counts);
    counts.retain(|place, _| !matches!(place, Place::Result(func) if !spreading.contains(func)));
    for func in program.live_functions() {
        program.with_function(func, |program, function| {
            spread_results(program, func, function, &counts);
            spread_parameters(program, function, &counts);
        });
    }
}

fn fixed_counts(program: &Program) -> FxHashMap<Place, usize> {
    let mut flows: FxHashMap<Place, Vec<Place>> = FxHashMap::default();
    let mut pending: Vec<(Place, Count)> =
        program.roots().map(|root| (Place::Result(root), Count::Other)).collect();
    for func in program.live_functions() {
        let (function, result) = (&program.functions[func], Place::Result(func));
        if function.convention == Convention::Generic || captures_continuation(function) {
            pending.push((result, Count::Other));
        }
        // Only these can hold such an object and be known to.
        let mut followed: FxHashSet<Var> =
            function.conts.values().skip(1).flat_map(|cont| cont.params.iter().copied()).collect();
        for statement in function.statements().filter(|it| it.op == Op::New(Shape::Values)) {
            followed.insert(statement.result);
            pending.push((Place::Var(statement.result), Count::Always(statement.args.len())));
        }
        let place = |atom: &Atom| atom.var().filter(|var| followed.contains(var)).map(Place::Var);
        let mut flow = |from: Option<Place>, to| match from {
            Some(from) => flows.entry(from).or_default().push(to),
            None => pending.push((to, Count::Other)),
        };
        for cont in function.conts.values() {
            match &cont.exit {
                Exit::Jump(target, args) => (args.iter().zip(&function.conts[*target].params))
                    .for_each(|(arg, &param)| flow(place(arg), Place::Var(param))),
                Exit::Call { next, .. } => flow(
                    cont.exit.direct_callee().map(Place::Result),
                    next.map_or(result, |next| Place::Var(function.conts[next].params[0])),
                ),
                Exit::Return(value) => flow(place(value), result),
                _ => {}
            }
        }
    }

    let mut counts = FxHashMap::default();
    while let Some((place, count)) = pending.pop() {
        let before = counts.get(&place).copied();
        let after = if before.is_none_or(|before| before == count) { count } else { Count::Other };
        if before != Some(after) {
            counts.insert(place, after);
            pending.extend(flows.get(&place).into_iter().flatten().map(|&to| (to, after)));
        }
    }
    let fixed = |(place, count)| if let Count::Always(n) = count { Some((place, n)) } else { None };
    counts.into_iter().filter_map(fixed).collect()
}

/// Those that a known call waits for, and all that they tail-call. So a tail call that has to become an
/// ordinary one, to make the object, is never part of a loop.
fn worth_spreading(program: &Program, counts: &FxHashMap<Place, usize>) -> FxHashSet<Func> {
    let callees = |function: &'_ Function, in_tail: bool| -> Vec<Func> {
        let exits = function.conts.values().map(|cont| &cont.exit);
        let calls = exits.filter(|exit| exit.targets().is_empty() == in_tail);
        let known = calls.filter_map(Exit::direct_callee);
        known.filter(|&callee| counts.contains_key(&Place::Result(callee))).collect()
    };
    let mut pending: Vec<Func> =
        program.functions.values().flat_map(|function| callees(function, false)).collect();
    let mut spreading = FxHashSet::default();
    while let Some(func) = pending.pop() {
        if spreading.insert(func) {
            pending.extend(callees(&program.functions[func], true));
        }
    }
    spreading
}

fn take_apart(
    program: &mut Program,
    body: &mut Vec<Statement>,
    values: Atom,
    count: usize,
) -> Atoms {
    let load =
        |index| program.emit(body, Op::Load(Field::Value(index)), &[values], Site::default());
    (0..count as u32).map(load).collect()
}

fn spread_results(
    program: &mut Program,
    func: Func,
    function: &mut Function,
    counts: &FxHashMap<Place, usize>,
) {
    let count_of = |func| counts.get(&Place::Result(func)).copied();
    let (own, site, length) = (count_of(func), Site::default(), function.conts.len());
    for label in function.conts.keys() {
        let cont = &mut function.conts[label];
        match (&cont.exit, own, cont.exit.direct_callee().and_then(count_of)) {
            (&Exit::Return(values), Some(count), _) => {
                let parts = take_apart(program, &mut cont.body, values, count);
                program.emit(&mut cont.body, Op::SaveArguments, &parts, site);
                cont.exit = Exit::Return(Atom::UNSPECIFIED);
            }
            (&Exit::Call { next, .. }, _, Some(count)) if next.is_some() || own.is_none() => {
                let mut after = Cont::new([program.new_var()], Exit::Unreachable);
                let read = |index| program.emit(&mut after.body, Op::Argument(index), &[], site);
                let parts: Atoms = (0..count as u32).map(read).collect();
                let values = program.emit(&mut after.body, Op::New(Shape::Values), &parts, site);
                after.exit =
                    next.map_or(Exit::Return(values), |to| Exit::Jump(to, smallvec![values]));
                let after = function.conts.push(after);
                if let Exit::Call { next, .. } = &mut function.conts[label].exit {
                    *next = Some(after);
                }
            }
            _ => {}
        }
    }
    if function.conts.len() > length {
        function.reorder(Label::ENTRY);
    }
}

fn spread_parameters(
    program: &mut Program,
    function: &mut Function,
    counts: &FxHashMap<Place, usize>,
) {
    let count_of = |param| counts.get(&Place::Var(param)).copied();
    // A call that never returns may still name a continuation, which then keeps its one parameter.
    let calls = function.conts.values().filter(|cont| matches!(cont.exit, Exit::Call { .. }));
    let kept: FxHashSet<Label> = calls.flat_map(|cont| cont.exit.targets()).copied().collect();
    let spreads = |label: Label, cont: &Cont| {
        !kept.contains(&label) && cont.params.iter().any(|&param| count_of(param).is_some())
    };
    for label in function.conts.keys() {
        let Exit::Jump(target, args) = &function.conts[label].exit else { continue };
        if spreads(*target, &function.conts[*target]) {
            let (target, params) = (*target, function.conts[*target].params.clone());
            let mut passed = Atoms::new();
            for (arg, param) in args.clone().into_iter().zip(params) {
                let body = &mut function.conts[label].body;
                passed.extend(
                    count_of(param).map_or(smallvec![arg], |n| take_apart(program, body, arg, n)),
                );
            }
            function.conts[label].exit = Exit::Jump(target, passed);
        }
    }
    for (_, cont) in function.conts.iter_mut().filter(|(label, cont)| spreads(*label, cont)) {
        for result in std::mem::take(&mut cont.params) {
            let Some(count) = count_of(result) else {
                cont.params.push(result);
                continue;
            };
            let parts: Vec<Var> = (0..count).map(|_| program.new_var()).collect();
            let (op, args) =
                (Op::New(Shape::Values), parts.iter().copied().map(Atom::Var).collect());
            cont.body.insert(0, Statement { result, op, args, site: Site::default() });
            cont.params.extend(parts);
        }
    }
}
