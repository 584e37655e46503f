//! Adjacent closures are allocated at once, since they may hold each other, but one allocation has a
//! limit. This splits a larger group, and has a closure that holds a later one filled in afterwards.

use crate::ir::*;
use leveret_abi::context::ALLOCATION_SLACK;
use leveret_abi::layout::WORD;
use rustc_hash::FxHashSet;

const MOST_WORDS: usize = ALLOCATION_SLACK / 2 / WORD;
/// In fields.
pub const LARGEST_CLOSURE: usize = MOST_WORDS;

fn words(closure: &Statement) -> usize {
    2 + closure.args.len()
}

fn is_too_large(group: &[Statement]) -> bool {
    group.len() > 1 && group.iter().map(words).sum::<usize>() > MOST_WORDS
}

pub fn split_closure_groups(program: &mut Program) {
    for func in program.live_functions() {
        program.with_function(func, |program, function| {
            let length = function.conts.len();
            for label in function.conts.keys() {
                let body = &function.conts[label].body;
                if body.chunk_by(Statement::is_grouped_with).any(is_too_large) {
                    split(program, &mut function.conts, label);
                }
            }
            if function.conts.len() > length {
                function.reorder(Label::ENTRY);
            }
        });
    }
}

fn split(program: &mut Program, conts: &mut Conts, mut label: Label) {
    let (body, exit) = (std::mem::take(&mut conts[label].body), conts[label].exit.clone());
    for group in body.chunk_by(Statement::is_grouped_with) {
        if !is_too_large(group) {
            conts[label].body.extend_from_slice(group);
            continue;
        }
        let mut unmade: FxHashSet<Atom> = group.iter().map(|it| Atom::Var(it.result)).collect();
        let (mut stores, mut used) = (Vec::new(), 0);
        for mut closure in group.iter().cloned() {
            if used + words(&closure) > MOST_WORDS {
                let next = conts.push(Cont { cold: conts[label].cold, ..Cont::default() });
                conts[label].exit = Exit::goto(next);
                (label, used) = (next, 0);
            }
            used += words(&closure);
            let made = Atom::Var(closure.result);
            unmade.remove(&made);
            for (index, arg) in closure.args.iter_mut().enumerate() {
                if unmade.contains(arg) {
                    let store = Op::Store(Field::Captured(index as u32), Barrier::Needed);
                    let args = [made, std::mem::replace(arg, Atom::FALSE)];
                    program.emit(&mut stores, store, &args, closure.site);
                }
            }
            conts[label].body.push(closure);
        }
        conts[label].body.extend(stores);
    }
    conts[label].exit = exit;
}
