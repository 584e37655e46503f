//! Persistent sets of small numbers, as hash-consed tries. Two sets that differ little share the rest of
//! their nodes, so keeping, comparing or combining them costs about as much as their difference.

use rustc_hash::FxHashMap;

/// Equal sets of one [`Sets`] are the same `Set`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Set(u32);

impl Set {
    pub const EMPTY: Set = Set(0);
}

const LEAF_BITS: u32 = 4;
const BRANCH_BITS: u32 = 2;
const FAN_OUT: usize = 1 << BRANCH_BITS;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Leaf(u16),
    Branch([Set; FAN_OUT]),
}

/// A node of a set's trie, with its place among the numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Subtree {
    set: Set,
    height: u32,
    first: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Union,
    Difference,
}

pub struct Sets {
    height: u32,
    /// Each with the number of its members. The first stands for the empty set at any height.
    nodes: Vec<(Node, u32)>,
    ids: FxHashMap<Node, Set>,
    results: FxHashMap<(Operation, Set, Set), Set>,
}

/// How many numbers a node at this height covers.
fn width(height: u32) -> usize {
    1 << (LEAF_BITS + BRANCH_BITS * height)
}

impl Sets {
    /// For the numbers below `limit`.
    pub fn new(limit: usize) -> Sets {
        let height = (0..).find(|&height| width(height) >= limit).unwrap_or_default();
        let (ids, results) = Default::default();
        Sets { height, nodes: vec![(Node::Leaf(0), 0)], ids, results }
    }

    pub fn len(&self, set: Set) -> usize {
        self.nodes[set.0 as usize].1 as usize
    }

    pub fn with(&mut self, set: Set, member: usize) -> Set {
        self.update(set, self.height, member, true)
    }

    pub fn without(&mut self, set: Set, member: usize) -> Set {
        self.update(set, self.height, member, false)
    }

    pub fn union(&mut self, left: Set, right: Set) -> Set {
        self.combine(Operation::Union, left, right, self.height)
    }

    pub fn difference(&mut self, left: Set, right: Set) -> Set {
        self.combine(Operation::Difference, left, right, self.height)
    }

    pub fn contains(&self, set: Set, member: usize) -> bool {
        let part = |set, height| self.children(set)[member / width(height) % FAN_OUT];
        self.bits((0..self.height).rev().fold(set, part)) >> (member % width(0)) & 1 == 1
    }

    /// In order.
    pub fn members(&self, set: Set) -> Vec<usize> {
        let (mut members, mut pending) = (Vec::new(), vec![self.root(set)]);
        while let Some(tree) = pending.pop() {
            members.extend(self.own_members(tree));
            pending.extend(self.subtrees(tree).rev());
        }
        members
    }

    pub fn root(&self, set: Set) -> Subtree {
        Subtree { set, height: self.height, first: 0 }
    }

    /// Those directly beneath it that are not empty.
    pub fn subtrees(&self, tree: Subtree) -> impl DoubleEndedIterator<Item = Subtree> + use<> {
        let children = self.children(tree.set).into_iter().enumerate();
        children.filter(|&(_, set)| set != Set::EMPTY).map(move |(index, set)| {
            let height = tree.height - 1;
            Subtree { set, height, first: tree.first + index * width(height) }
        })
    }

    /// The members that are in no subtree of it.
    pub fn own_members(&self, tree: Subtree) -> impl Iterator<Item = usize> + use<> {
        let bits = self.bits(tree.set);
        (0..width(0)).filter(move |bit| bits >> bit & 1 == 1).map(move |bit| tree.first + bit)
    }

    fn bits(&self, set: Set) -> u16 {
        if let Node::Leaf(bits) = self.nodes[set.0 as usize].0 { bits } else { 0 }
    }

    fn children(&self, set: Set) -> [Set; FAN_OUT] {
        match self.nodes[set.0 as usize].0 {
            Node::Branch(children) => children,
            Node::Leaf(_) => [Set::EMPTY; FAN_OUT],
        }
    }

    fn intern(&mut self, node: Node) -> Set {
        let length = match node {
            Node::Leaf(bits) => bits.count_ones(),
            Node::Branch(children) => children.iter().map(|&child| self.len(child) as u32).sum(),
        };
        if length == 0 {
            return Set::EMPTY;
        }
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push((node, length));
            Set(self.nodes.len() as u32 - 1)
        })
    }

    fn update(&mut self, set: Set, height: u32, member: usize, is_in: bool) -> Set {
        if height == 0 {
            let (bits, bit) = (self.bits(set), 1 << (member % width(0)));
            return self.intern(Node::Leaf(if is_in { bits | bit } else { bits & !bit }));
        }
        let (mut children, index) = (self.children(set), member / width(height - 1) % FAN_OUT);
        let child = self.update(children[index], height - 1, member, is_in);
        if std::mem::replace(&mut children[index], child) == child {
            return set;
        }
        self.intern(Node::Branch(children))
    }

    fn combine(&mut self, operation: Operation, left: Set, right: Set, height: u32) -> Set {
        let is_union = operation == Operation::Union;
        if right == Set::EMPTY {
            return left;
        } else if left == Set::EMPTY || left == right {
            return if is_union { right } else { Set::EMPTY };
        } else if height == 0 {
            let (left, right) = (self.bits(left), self.bits(right));
            return self.intern(Node::Leaf(if is_union { left | right } else { left & !right }));
        } else if let Some(&result) = self.results.get(&(operation, left, right)) {
            return result;
        }
        let (lefts, rights) = (self.children(left), self.children(right));
        let child = |index| self.combine(operation, lefts[index], rights[index], height - 1);
        let children = std::array::from_fn(child);
        let result = self.intern(Node::Branch(children));
        self.results.insert((operation, left, right), result);
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn multiples(sets: &mut Sets, step: usize) -> Set {
        (0..1000).step_by(step).fold(Set::EMPTY, |set, member| sets.with(set, member))
    }

    #[test]
    fn operations_agree_with_their_definitions() {
        let mut sets = Sets::new(1000);
        let (threes, sevens) = (multiples(&mut sets, 3), multiples(&mut sets, 7));
        let (either, only) = (sets.union(threes, sevens), sets.difference(threes, sevens));
        let those = |test: fn(&usize) -> bool| Vec::from_iter((0..1000).filter(test));
        assert_eq!(sets.members(either), those(|n| n % 3 == 0 || n % 7 == 0));
        assert_eq!(sets.members(only), those(|n| n % 3 == 0 && n % 7 != 0));
        assert_eq!(sets.len(sevens), 143);
        assert!(sets.contains(sevens, 994) && !sets.contains(sevens, 995));
    }

    #[test]
    fn equal_sets_are_one() {
        let mut sets = Sets::new(1000);
        let (twos, fours) = (multiples(&mut sets, 2), multiples(&mut sets, 4));
        assert!((2..1000).step_by(4).fold(twos, |set, n| sets.without(set, n)) == fours);
    }
}
