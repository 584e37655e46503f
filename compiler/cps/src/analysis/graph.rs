//! Graph algorithms on nodes numbered from zero. None recurses: a graph is as deep as a program is long.

use crate::ir::{Conts, Function, Label};
use cranelift_entity::EntityRef;
use smallvec::SmallVec;

pub fn reverse_postorder<I: Iterator<Item = usize>>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    successors: impl Fn(usize) -> I,
) -> Vec<usize> {
    let (mut order, mut seen, mut stack) =
        (Vec::with_capacity(count), vec![false; count], Vec::new());
    for root in roots {
        if !std::mem::replace(&mut seen[root], true) {
            stack.push((root, successors(root)));
        }
        while let Some((node, rest)) = stack.last_mut() {
            match rest.find(|&next| !seen[next]) {
                Some(next) => {
                    seen[next] = true;
                    stack.push((next, successors(next)));
                }
                None => {
                    order.push(*node);
                    stack.pop();
                }
            }
        }
    }
    order.reverse();
    order
}

pub type Predecessors = Vec<SmallVec<[usize; 2]>>;

pub fn predecessors(conts: &Conts) -> Predecessors {
    let mut predecessors = vec![SmallVec::new(); conts.len()];
    for (label, cont) in conts {
        cont.exit
            .targets()
            .iter()
            .for_each(|target| predecessors[target.index()].push(label.index()));
    }
    predecessors
}

/// The immediate dominators of nodes that are numbered in reverse postorder from node zero (Cooper,
/// Harvey and Kennedy, A Simple, Fast Dominance Algorithm).
pub fn dominators(predecessors: &Predecessors) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut dominators = vec![UNKNOWN; predecessors.len()];
    dominators[0] = 0;
    // What a search has passed is beneath its answer so far. Stopping there makes many predecessors
    // along one chain cost one walk up it.
    let (mut search, mut passed_in) = (0, vec![0; predecessors.len()]);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for node in 1..predecessors.len() {
            search += 1;
            let known =
                predecessors[node].iter().copied().filter(|&from| dominators[from] != UNKNOWN);
            let common = known.reduce(|mut a, mut b| {
                while a != b && passed_in[b] != search {
                    if a > b {
                        a = dominators[a];
                    } else {
                        passed_in[b] = search;
                        b = dominators[b];
                    }
                }
                a
            });
            let common = common.expect("a predecessor comes earlier");
            changed |= std::mem::replace(&mut dominators[node], common) != common;
        }
    }
    dominators
}

pub struct DominatorTree {
    pub predecessors: Predecessors,
    pub parents: Vec<usize>,
}

#[derive(Clone, Copy)]
pub enum Step {
    Enter(Label),
    Leave(Label),
}

impl DominatorTree {
    pub fn of(function: &Function) -> DominatorTree {
        let predecessors = predecessors(&function.conts);
        DominatorTree { parents: dominators(&predecessors), predecessors }
    }

    pub fn only_predecessor(&self, label: Label) -> Option<Label> {
        match self.predecessors[label.index()][..] {
            [only] => Some(Label::new(only)),
            _ => None,
        }
    }

    /// Depth first, with children in order, so that a continuation comes after all its predecessors
    /// but those that loop back to it.
    pub fn walk(&self) -> Vec<Step> {
        let mut children = vec![SmallVec::<[usize; 2]>::new(); self.parents.len()];
        (1..self.parents.len()).for_each(|node| children[self.parents[node]].push(node));
        let (mut steps, mut stack) = (Vec::new(), vec![Step::Enter(Label::ENTRY)]);
        while let Some(step) = stack.pop() {
            steps.push(step);
            if let Step::Enter(label) = step {
                stack.push(Step::Leave(label));
                stack.extend(
                    children[label.index()]
                        .iter()
                        .rev()
                        .map(|&child| Step::Enter(Label::new(child))),
                );
            }
        }
        steps
    }
}
