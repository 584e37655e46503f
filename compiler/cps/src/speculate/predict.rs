//! Guesses whether a number is a fixnum or a flonum: from where it can be seen to come, and failing
//! that, from whichever evidence is fewest steps away in any direction.

use super::sources::{Node, Operand, Sources};
use crate::ir::{Arithmetic, Program, Var};
use cranelift_entity::EntityRef;
use leveret_abi::types::Types;
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guess {
    Fixnum,
    Flonum,
    /// It is used among flonums, but fixnums may reach it too.
    PerhapsFlonum,
    /// Bignums, ratios or complex numbers reach it.
    Other,
}

const RARE_KINDS: Types = Types::Bignum.union(Types::Ratio).union(Types::Complex);

/// Stands for the values that come from where the graph does not reach.
const UNSEEN: Types = Types::Undefined;

const MOVE_DISTANCE: u32 = 1;
const OPERAND_DISTANCE: u32 = 2;
/// An exact operand says little: `(* 2 x)` is at home in floating-point code.
const EXACT_OPERAND_DISTANCE: u32 = 7;

const STEP_DISTANCE: u32 = 2;
/// Most numbers are fixnums, so a flonum has to be this near to count.
const FARTHEST_EVIDENCE: u32 = 16;

pub struct Predictions {
    origins: Vec<Types>,
    to_fixnum: Vec<u32>,
    to_flonum: Vec<u32>,
}

impl Predictions {
    pub fn of(program: &Program) -> Predictions {
        let sources = Sources::of(program);
        let mut neighbours = vec![Vec::new(); sources.node_count];
        let mut evidence: Vec<(Types, u32, Node)> =
            sources.checked.iter().map(|&(node, types)| (types, 0, node)).collect();
        evidence.extend(sources.stepped.iter().map(|&node| (Types::Fixnum, STEP_DISTANCE, node)));
        let mut link = |operand: Operand, node: Node, distance: u32, if_known: u32| match operand {
            Operand::Node(other) => {
                neighbours[other].push((node, distance));
                neighbours[node].push((other, distance));
            }
            Operand::Known(types) => evidence.push((types, if_known, node)),
        };
        sources.moves.iter().for_each(|&(from, to)| link(from, to, MOVE_DISTANCE, MOVE_DISTANCE));
        for &(operation, operands, result) in &sources.arithmetic {
            for operand in operands {
                let exact = matches!(operand, Operand::Known(Types::Fixnum));
                link(
                    operand,
                    result,
                    OPERAND_DISTANCE,
                    if exact { EXACT_OPERAND_DISTANCE } else { 0 },
                );
            }
            match operation {
                Some(Arithmetic::Divide) => {
                    link(Operand::Known(Types::Flonum), result, 0, EXACT_OPERAND_DISTANCE - 1)
                }
                Some(operation) if !operation.on_flonums() => {
                    link(Operand::Known(Types::Fixnum), result, 0, 0)
                }
                _ => {}
            }
        }
        let distances = |kind| {
            distances(
                &neighbours,
                evidence.iter().filter(|item| item.0 == kind).map(|item| (item.1, item.2)),
            )
        };
        Predictions {
            origins: origins(&sources),
            to_fixnum: distances(Types::Fixnum),
            to_flonum: distances(Types::Flonum),
        }
    }

    /// `types` is what is certain of the variable where it is used.
    pub fn guess(&self, var: Var, types: Types) -> Guess {
        let node = var.index();
        let unseen = self.origins[node].meets(UNSEEN);
        let origins = self.origins[node] & types & Types::Number;
        let possible = [Types::Fixnum, Types::Flonum].map(|kind| types.meets(kind));
        match (possible, origins, self.to_flonum[node].cmp(&self.to_fixnum[node])) {
            ([false, false], ..) => Guess::Other,
            _ if origins.meets(RARE_KINDS) && self.to_fixnum[node] > 0 => Guess::Other,
            ([true, false], ..) => Guess::Fixnum,
            ([false, true], ..) | (_, Types::Flonum, _) => Guess::Flonum,
            (_, Types::Fixnum, _) if !unseen => Guess::Fixnum,
            _ if self.to_flonum[node] > FARTHEST_EVIDENCE => Guess::Fixnum,
            (.., Ordering::Less) => Guess::PerhapsFlonum,
            (.., Ordering::Equal) if !origins.is_empty() => Guess::PerhapsFlonum,
            _ => Guess::Fixnum,
        }
    }
}

/// The kinds of number that can be seen to reach each node, overflow aside.
fn origins(sources: &Sources) -> Vec<Types> {
    enum Rule {
        Move(usize),
        Arithmetic(usize),
    }
    let mut readers: Vec<Vec<&Rule>> = vec![Vec::new(); sources.node_count];
    let rules: Vec<Rule> = (0..sources.moves.len())
        .map(Rule::Move)
        .chain((0..sources.arithmetic.len()).map(Rule::Arithmetic))
        .collect();
    for rule in &rules {
        let operands = match *rule {
            Rule::Move(index) => std::slice::from_ref(&sources.moves[index].0),
            Rule::Arithmetic(index) => &sources.arithmetic[index].1,
        };
        operands.iter().for_each(|operand| {
            if let Operand::Node(node) = *operand {
                readers[node].push(rule);
            }
        });
    }
    let mut origins = vec![UNSEEN; sources.node_count];
    let reached =
        sources.moves.iter().map(|rule| rule.1).chain(sources.arithmetic.iter().map(|rule| rule.2));
    reached.for_each(|node| origins[node] = Types::Nothing);
    let mut pending: Vec<&Rule> = rules.iter().collect();
    while let Some(rule) = pending.pop() {
        let of = |operand| match operand {
            Operand::Node(node) => origins[node],
            Operand::Known(types) => types & Types::Number,
        };
        let (node, types) = match *rule {
            Rule::Move(index) => (sources.moves[index].1, of(sources.moves[index].0)),
            Rule::Arithmetic(index) => {
                let (operation, [left, right], result) = sources.arithmetic[index];
                (result, result_kinds(operation, of(left), of(right)))
            }
        };
        if !types.within(origins[node]) {
            origins[node] = origins[node] | types;
            pending.extend(&readers[node]);
        }
    }
    origins
}

fn result_kinds(operation: Option<Arithmetic>, left: Types, right: Types) -> Types {
    let exact = if left.meets(Types::Exact) && right.meets(Types::Exact) {
        (left | right) & Types::Exact
    } else {
        Types::Nothing
    };
    let inexact = (left | right) & (Types::Flonum | Types::Complex | UNSEEN);
    match operation {
        Some(Arithmetic::Remainder | Arithmetic::Modulo) => right & Types::Integer,
        Some(Arithmetic::Quotient) => exact,
        Some(Arithmetic::Divide) if inexact.within(UNSEEN) && !exact.is_empty() => Types::Ratio,
        Some(Arithmetic::Divide) => inexact,
        _ => exact | inexact,
    }
}

/// Dijkstra's algorithm, from several starts at once.
fn distances(
    neighbours: &[Vec<(Node, u32)>],
    starts: impl Iterator<Item = (u32, Node)>,
) -> Vec<u32> {
    let mut distances = vec![u32::MAX; neighbours.len()];
    let mut pending: BinaryHeap<_> = starts.map(Reverse).collect();
    while let Some(Reverse((distance, node))) = pending.pop() {
        if distance < distances[node] {
            distances[node] = distance;
            pending.extend(
                neighbours[node].iter().map(|&(next, step)| Reverse((distance + step, next))),
            );
        }
    }
    distances
}
