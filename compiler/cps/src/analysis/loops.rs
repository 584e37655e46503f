//! Loops. In reverse postorder, an edge that does not go forward closes one.

use super::graph::Predecessors;

/// The nodes on the loops that `header` starts, in order, itself first; none if it starts none.
pub fn body(predecessors: &Predecessors, header: usize) -> Vec<usize> {
    let mut pending: Vec<usize> =
        predecessors[header].iter().copied().filter(|&from| from >= header).collect();
    let Some(&last) = pending.iter().max() else { return Vec::new() };
    let mut inside = vec![false; last - header + 1];
    inside[0] = true;
    while let Some(node) = pending.pop() {
        if node - header >= inside.len() {
            inside.resize(node - header + 1, false);
        }
        if !std::mem::replace(&mut inside[node - header], true) {
            pending.extend(predecessors[node].iter().filter(|&&from| from > header));
        }
    }
    (header..).zip(inside).filter_map(|(node, inside)| inside.then_some(node)).collect()
}

/// For each node, how many loops it is on.
pub fn depths(predecessors: &Predecessors) -> Vec<u32> {
    let mut depths = vec![0; predecessors.len()];
    (0..predecessors.len())
        .flat_map(|header| body(predecessors, header))
        .for_each(|node| depths[node] += 1);
    depths
}
