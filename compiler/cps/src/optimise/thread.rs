//! Jump threading: a jump to a continuation that only jumps, returns, or tests what it was just given
//! goes straight on. It turns an inlined predicate back into a branch.

use super::fold;
use crate::analysis::graph;
use crate::ir::*;
use cranelift_entity::{EntityRef, SecondaryMap};

/// Ends the search in a loop of empty continuations.
const MOST_STEPS: usize = 16;
/// Each jump past a continuation gets a copy of its exit.
const MOST_OPERANDS: usize = 64;

pub fn thread_jumps(program: &mut Program) {
    let mut uses: SecondaryMap<Var, u32> = SecondaryMap::new();
    program
        .functions
        .values()
        .flat_map(Function::atoms)
        .filter_map(Atom::var)
        .for_each(|var| uses[var] += 1);
    for func in program.live_functions() {
        program.with_function(func, |program, function| {
            let predecessors = graph::predecessors(&function.conts);
            let is_passable =
                |(label, cont)| (label, is_passable(function, &predecessors, cont, &uses));
            let passable: SecondaryMap<Label, bool> =
                function.conts.iter().map(is_passable).collect();
            // Exits are read as they were, so that what `passable` says of them stays true.
            let exits: Vec<(Label, Exit)> = (function.conts.iter())
                .filter_map(|(label, cont)| {
                    Some((label, thread(program, function, &passable, &cont.exit)?))
                })
                .collect();
            exits.into_iter().for_each(|(label, exit)| function.conts[label].exit = exit);
            function.reorder(Label::ENTRY);
        });
    }
}

/// The exit of an arm of a branch that does nothing but pass something on, as in `or`.
fn bare_exit(function: &Function, arm: Label) -> Option<&Exit> {
    let cont = &function.conts[arm];
    (cont.body.is_empty() && matches!(cont.exit, Exit::Jump(..) | Exit::Return(_)))
        .then_some(&cont.exit)
}

/// Whether nothing that a jump past it could reach needs its parameters.
fn is_passable(
    function: &Function,
    predecessors: &graph::Predecessors,
    cont: &Cont,
    uses: &SecondaryMap<Var, u32>,
) -> bool {
    let arms = match &cont.exit {
        Exit::Branch { targets, .. } => targets
            .map(|arm| bare_exit(function, arm).filter(|_| predecessors[arm.index()].len() == 1)),
        _ => [None, None],
    };
    let nearby = || {
        arms.iter()
            .flatten()
            .chain([&&cont.exit])
            .flat_map(|exit| exit.args())
            .copied()
            .collect::<Atoms>()
    };
    let used_only_nearby = |&param: &Var| {
        nearby().iter().filter(|&&arg| arg == Atom::Var(param)).count() as u32 == uses[param]
    };
    let is_small = |exit: &Exit| cont.params.len().max(exit.args().len()) <= MOST_OPERANDS;
    cont.body.is_empty()
        && arms.into_iter().flatten().chain([&cont.exit]).all(is_small)
        && cont.params.iter().all(used_only_nearby)
}

fn thread(
    program: &Program,
    function: &Function,
    passable: &SecondaryMap<Label, bool>,
    exit: &Exit,
) -> Option<Exit> {
    let skip = |mut label: Label| {
        for _ in 0..MOST_STEPS {
            let cont = &function.conts[label];
            let forwards = |args: &Atoms| {
                args.iter().copied().eq(cont.params.iter().map(|&param| Atom::Var(param)))
            };
            match &cont.exit {
                Exit::Jump(next, args) if passable[label] && forwards(args) => label = *next,
                _ => break,
            }
        }
        label
    };
    let Exit::Jump(..) = exit else {
        let mut threaded =
            exit.targets().iter().any(|&target| skip(target) != target).then(|| exit.clone())?;
        threaded.targets_mut().iter_mut().for_each(|target| *target = skip(*target));
        return Some(threaded);
    };
    std::iter::successors(step(program, function, passable, exit), |exit| {
        step(program, function, passable, exit)
    })
    .take(MOST_STEPS)
    .last()
}

/// What a jump comes to at its target, if that is known.
fn step(
    program: &Program,
    function: &Function,
    passable: &SecondaryMap<Label, bool>,
    exit: &Exit,
) -> Option<Exit> {
    let Exit::Jump(target, args) = exit else { return None };
    let cont = passable[*target].then(|| &function.conts[*target])?;
    let instantiate = |exit: &Exit| {
        let mut exit = exit.clone();
        for atom in exit.args_mut() {
            *atom = cont
                .params
                .iter()
                .position(|&param| *atom == Atom::Var(param))
                .map_or(*atom, |index| args[index]);
        }
        exit
    };
    match instantiate(&cont.exit) {
        Exit::Branch { test, args, targets: [yes, no], .. } => {
            let arm = if fold::test(program, test, &args)? { yes } else { no };
            Some(bare_exit(function, arm).map_or(Exit::goto(arm), instantiate))
        }
        Exit::Call { .. } => None,
        exit => Some(exit),
    }
}
