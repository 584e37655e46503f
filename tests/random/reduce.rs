//! Shrinks a failing program, first to the cases that matter and then within them.

use crate::generate::{Generator, Tree};

/// Each attempt compiles twice, so there is a limit to them.
const MOST_ATTEMPTS: usize = 250;

pub fn reduce(
    mut cases: Vec<Tree>,
    generator: &mut Generator,
    still_fails: impl Fn(&[Tree]) -> bool,
) -> Vec<Tree> {
    let mut attempts = 0..MOST_ATTEMPTS;
    let mut accept = |cases: &mut Vec<Tree>, smaller: Vec<Tree>| {
        let fails = attempts.next().is_some() && still_fails(&smaller);
        if fails {
            *cases = smaller;
        }
        fails
    };

    let mut stretch = cases.len();
    while stretch > 1 {
        stretch = stretch.div_ceil(2);
        let mut start = 0;
        while start < cases.len() && cases.len() > 1 {
            let rest = [&cases[..start], &cases[cases.len().min(start + stretch)..]].concat();
            if rest.is_empty() || !accept(&mut cases, rest) {
                start += stretch;
            }
        }
    }

    // Outermost first. A replacement that leaves a name unbound fails in another way, and is refused.
    let mut paths: Vec<Vec<usize>> = (0..cases.len()).map(|index| vec![index]).collect();
    while let Some(path) = paths.pop() {
        let tree = part_at(&mut cases, &path).clone();
        let Tree::Node { kind, parts } = &tree else { continue };
        let inner =
            parts.iter().filter(|part| matches!(part, Tree::Node { kind: k, .. } if k == kind));
        let length = tree.to_string().len();
        let mut replacements = (generator.simplest(kind).into_iter().chain(inner.cloned()))
            .filter(|replacement| replacement.to_string().len() + 4 < length);
        let replaced = replacements.any(|replacement| {
            let mut smaller = cases.clone();
            *part_at(&mut smaller, &path) = replacement;
            accept(&mut cases, smaller)
        });
        if replaced {
            paths.push(path);
        } else {
            // Later parts first, so that a definition's uses have gone before it is tried.
            paths.extend((0..parts.len()).map(|index| [&path[..], &[index]].concat()));
        }
    }
    cases
}

fn part_at<'a>(trees: &'a mut [Tree], path: &[usize]) -> &'a mut Tree {
    match (&mut trees[path[0]], &path[1..]) {
        (tree, []) => tree,
        (Tree::Node { parts, .. }, rest) => part_at(parts, rest),
        (Tree::Text(_), _) => unreachable!("paths lead only through nodes"),
    }
}
