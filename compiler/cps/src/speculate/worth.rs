//! Whether a function's guarded operations are worth compiling it twice.

use super::plan::Point;
use crate::analysis::graph::DominatorTree;
use crate::analysis::loops;
use crate::analysis::pressure::Pressure;
use crate::ir::*;
use crate::optimise::size;
use cranelift_entity::EntityRef;

const LARGEST_FUNCTION: usize = 2500;
/// How much code one operation pays for: in a loop that makes no calls, where arithmetic is most of
/// the work; in any other loop or recursion; and elsewhere.
const SIZE_IN_TIGHT_LOOP: usize = 500;
const SIZE_IF_REPEATED: usize = 70;
const SIZE_OTHERWISE: usize = 10;
/// An operation on flonums saves as much as this many more.
const FLONUM_WEIGHT: usize = 4;
/// With fewer, and nothing repeated, leaving the generic operations inline is about as good.
const FEWEST_OPERATIONS: usize = 4;
/// Each guard that fails hands over all that is live, and so does each meeting of paths in the copy.
const MOST_LIVE: usize = 128;
const MOST_HANDED_OVER: usize = 12_000;

pub fn is_too_large(function: &Function) -> bool {
    size(&function.conts) > LARGEST_FUNCTION
}

pub fn is_worth_copying(
    func: Func,
    function: &Function,
    tree: &DominatorTree,
    points: &[Point],
    flonum_operations: usize,
    recursive: bool,
) -> bool {
    let calls_itself = function.callees().any(|callee| callee == func);
    let mut values =
        vec![if calls_itself { SIZE_IF_REPEATED } else { SIZE_OTHERWISE }; function.conts.len()];
    for header in 0..function.conts.len() {
        let body = loops::body(&tree.predecessors, header);
        let mut conts = body.iter().map(|&index| &function.conts[Label::new(index)]);
        let calls = conts.any(|cont| !cont.cold && matches!(cont.exit, Exit::Call { .. }));
        let value = if calls { SIZE_IF_REPEATED } else { SIZE_IN_TIGHT_LOOP };
        body.into_iter().for_each(|index| values[index] = values[index].max(value));
    }
    let values = || points.iter().map(|point| values[point.label.index()]);
    let repeats = recursive || values().any(|value| value > SIZE_OTHERWISE);
    let extra = FLONUM_WEIGHT * flonum_operations;
    (repeats || points.len() + extra >= FEWEST_OPERATIONS)
        && size(&function.conts) <= values().sum::<usize>() + extra * SIZE_OTHERWISE
        && Pressure::of(function, |_| true).peak()
            <= MOST_LIVE.min(MOST_HANDED_OVER / points.len().max(1))
}
