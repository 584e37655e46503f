//! Where a function's guards go: before each generic operation, and also before the loops and the calls
//! that lead to one, so that inference can drop those inside.

use super::predict::{Guess, Predictions};
use crate::analysis::graph::{DominatorTree, Step};
use crate::analysis::loops;
use crate::ir::*;
use crate::optimise::size;
use cranelift_entity::EntityRef;
use leveret_abi::types::Types;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;
use std::collections::BTreeMap;

/// The function is compiled twice, so it has to be worth it.
const LARGEST_FUNCTION: usize = 2000;
/// How much code a guarded operation pays for, in a loop and elsewhere. One on flonums saves more.
const SIZE_PER_REPEATED_OPERATION: usize = 60;
const SIZE_PER_OPERATION: usize = 10;
const FLONUM_WEIGHT: usize = 4;
/// With fewer, and no loop, leaving a generic operation inline is about as good.
const FEWEST_OPERATIONS: usize = 4;

#[derive(Clone)]
pub struct Guard {
    pub test: Test,
    pub args: Atoms,
    /// The outcome that stays on the fast path.
    pub holds: bool,
}

/// The place before a statement, or before the exit.
pub struct Point {
    pub label: Label,
    pub index: usize,
    pub guards: Vec<Guard>,
    /// What the statement's operation becomes.
    pub op: Option<Op>,
}

pub struct Plan {
    /// In order.
    pub points: Vec<Point>,
    /// Tests for the callers to make of the arguments.
    pub parameters: Vec<(usize, Test)>,
}

fn type_guard(atom: Atom, types: Types) -> Guard {
    Guard { test: Test::is(types), args: smallvec![atom], holds: true }
}

struct Planner<'a> {
    program: &'a Program,
    predictions: &'a Predictions,
    points: Vec<Point>,
    /// The types that the guards so far have settled, with the means to forget them in order.
    settled: FxHashMap<Var, Types>,
    undo: Vec<Var>,
    /// The type that the guards in each continuation ask of a variable.
    demands: Vec<(Label, Var, Types)>,
    flonum_operations: usize,
}

impl Plan {
    pub fn of(
        program: &Program,
        predictions: &Predictions,
        func: Func,
        recursive: bool,
        calls_known: bool,
    ) -> Option<Plan> {
        let function = &program.functions[func];
        let size = size(&function.conts);
        if program.is_builtin(func) || function.is_anchored() || size > LARGEST_FUNCTION {
            return None;
        }
        let tree = DominatorTree::of(function);
        let depths = loops::depths(&tree.predecessors);
        let (points, settled, undo, demands) = Default::default();
        let mut planner =
            Planner { program, predictions, points, settled, undo, demands, flonum_operations: 0 };
        let mut marks = Vec::new();
        for step in tree.walk() {
            match step {
                Step::Enter(label) => {
                    marks.push(planner.undo.len());
                    if !function.conts[label].cold
                        && (func != program.main || depths[label.index()] > 0)
                    {
                        planner.cont(label, &function.conts[label]);
                    }
                }
                Step::Leave(_) => planner
                    .undo
                    .drain(marks.pop()?..)
                    .for_each(|var| _ = planner.settled.remove(&var)),
            }
        }
        let Planner { mut points, demands, flonum_operations, .. } = planner;
        let calls_itself = function.callees().any(|callee| callee == func);
        let repeated =
            points.iter().filter(|point| calls_itself || depths[point.label.index()] > 0).count();
        let operations = points.len() + FLONUM_WEIGHT * flonum_operations;
        let paid_for = repeated * SIZE_PER_REPEATED_OPERATION + operations * SIZE_PER_OPERATION;
        if size > paid_for || (repeated == 0 && operations < FEWEST_OPERATIONS && !recursive) {
            return None;
        }

        let demands = hoistable_demands(function, demands);
        points.extend(loop_guards(program, function, &tree, &demands));
        points.sort_by_key(|point| (point.label, point.index));
        let demanded = |param: &Var| {
            demands.iter().find(|demand| demand.1 == *param).map(|demand| Test::is(demand.2))
        };
        let parameters = function
            .params()
            .iter()
            .enumerate()
            .filter_map(|(index, param)| Some((index, demanded(param)?)));
        Some(Plan { points, parameters: parameters.filter(|_| calls_known).collect() })
    }
}

impl Planner<'_> {
    fn cont(&mut self, label: Label, cont: &Cont) {
        for (index, statement) in cont.body.iter().enumerate() {
            match statement.op {
                Op::Generic(operation, known) => {
                    if let Some(types) =
                        self.operation(label, index, Some(operation), &statement.args, known)
                    {
                        self.settle(statement.result, types);
                    }
                }
                // Not worth a guard of its own, but worth hoisting if the function has others.
                Op::Check(
                    types @ (Types::Fixnum | Types::Vector | Types::String | Types::Bytevector),
                ) => {
                    self.demands.extend(statement.args[0].var().map(|var| (label, var, types)));
                }
                _ => {}
            }
        }
        if let Exit::Branch { test: Test::Generic(_, known), args, .. } = &cont.exit {
            self.operation(label, cont.body.len(), None, args, *known);
        }
    }

    fn settle(&mut self, var: Var, types: Types) {
        if self.settled.insert(var, types).is_none() {
            self.undo.push(var);
        }
    }

    /// Plans an operation, or a comparison if there is none. Returns the kind of number it works on.
    fn operation(
        &mut self,
        label: Label,
        index: usize,
        operation: Option<Arithmetic>,
        args: &[Atom],
        known: [Types; 2],
    ) -> Option<Types> {
        let settled =
            |side: usize| args[side].var().and_then(|var| self.settled.get(&var)).copied();
        let known = [0, 1]
            .map(|side| settled(side).unwrap_or(known[side] & self.program.types_of(args[side])));
        let guesses = [0, 1].map(|side| match (known[side], args[side]) {
            (Types::Fixnum, _) => Guess::Fixnum,
            (Types::Flonum, _) => Guess::Flonum,
            (types, Atom::Var(var)) => self.predictions.guess(var, types),
            _ => Guess::Other,
        });
        let wanted = wanted_types(operation, args, guesses)?;
        let kind = if wanted == [Types::Fixnum; 2] { Types::Fixnum } else { Types::Flonum };

        let mut guards = Vec::new();
        for side in (0..2).filter(|&side| side == 0 || args[0] != args[1]) {
            let Some(var) = args[side].var() else { continue };
            if !known[side].within(wanted[side]) {
                guards.push(type_guard(args[side], wanted[side]));
            }
            if wanted[side] == Types::Fixnum || wanted[side] == Types::Flonum {
                self.settle(var, wanted[side]);
                if !self.program.vars[var].types.within(wanted[side]) {
                    self.demands.push((label, var, wanted[side]));
                }
            }
        }
        let mut op = None;
        match operation {
            Some(operation @ (Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply))
                if kind == Types::Fixnum =>
            {
                guards.push(Guard {
                    test: Test::Overflows(operation),
                    args: args.into(),
                    holds: false,
                });
                op = Some(Op::Fitting(operation));
            }
            Some(operation)
                if operation.divides()
                    && wanted[1] == Types::Fixnum
                    && args[1].as_fixnum().is_none_or(|divisor| divisor <= 0) =>
            {
                guards.push(Guard {
                    test: Test::Fixnum(Comparison::Less),
                    args: smallvec![Atom::fixnum(0), args[1]],
                    holds: true,
                });
            }
            _ => {}
        }
        self.flonum_operations += usize::from(kind == Types::Flonum);
        if !guards.is_empty() {
            self.points.push(Point { label, index, guards, op });
        }
        Some(kind)
    }
}

/// What to require of each operand; `None` if the operation had better stay generic.
fn wanted_types(
    operation: Option<Arithmetic>,
    args: &[Atom],
    guesses: [Guess; 2],
) -> Option<[Types; 2]> {
    let divides = operation == Some(Arithmetic::Divide);
    if guesses.contains(&Guess::Other) {
        return None;
    }
    if guesses == [Guess::Fixnum; 2] || operation.is_some_and(|operation| !operation.on_flonums()) {
        return (!divides && !guesses.contains(&Guess::Flonum)).then_some([Types::Fixnum; 2]);
    }
    let wanted = [0, 1].map(|side| match guesses[side] {
        _ if args[side].as_fixnum().is_some() => Types::Fixnum,
        Guess::Fixnum if divides && side == 1 => Types::Fixnum,
        // Beside a flonum a fixnum converts, so there is no need to choose. A comparison must be exact.
        Guess::Fixnum => Types::Fixnum | Types::Flonum,
        Guess::PerhapsFlonum
            if guesses[1 - side] == Guess::Flonum
                && operation.is_some()
                && !(divides && side == 1) =>
        {
            Types::Fixnum | Types::Flonum
        }
        _ => Types::Flonum,
    });
    (operation.is_some() || !wanted.contains(&(Types::Fixnum | Types::Flonum))).then_some(wanted)
}

/// Leaves out the variables whose types the function itself asks about, and passes each demand on a
/// parameter back to the arguments for it.
fn hoistable_demands(
    function: &Function,
    mut demands: Vec<(Label, Var, Types)>,
) -> Vec<(Label, Var, Types)> {
    let mut excluded: FxHashSet<Var> = FxHashSet::default();
    let mut arguments: FxHashMap<Var, Vec<(Label, Var)>> = FxHashMap::default();
    for (label, cont) in &function.conts {
        match &cont.exit {
            Exit::Branch { test: Test::Is(types, _), args, .. } if !types.within(Types::Number) => {
                excluded.extend(args[0].var())
            }
            Exit::Branch { test: Test::IsRecord, args, .. } => excluded.extend(args[0].var()),
            Exit::Jump(target, args) => {
                for (&param, arg) in function.conts[*target].params.iter().zip(args) {
                    arguments.entry(param).or_default().extend(arg.var().map(|var| (label, var)));
                }
            }
            _ => {}
        }
    }
    demands.retain(|demand| !excluded.contains(&demand.1));
    let mut next = 0;
    while let Some(&(_, var, types)) = demands.get(next) {
        let sources =
            arguments.remove(&var).into_iter().flatten().filter(|(_, arg)| !excluded.contains(arg));
        demands.extend(sources.map(|(label, arg)| (label, arg, types)));
        next += 1;
    }
    let mut first: FxHashMap<Var, Types> = FxHashMap::default();
    let disputed: FxHashSet<Var> = demands
        .iter()
        .filter(|&&(_, var, types)| *first.entry(var).or_insert(types) != types)
        .map(|demand| demand.1)
        .collect();
    demands.retain(|demand| !disputed.contains(&demand.1));
    demands
}

/// Guards, on the way into each loop, of the first values of its parameters and of its invariants.
fn loop_guards(
    program: &Program,
    function: &Function,
    tree: &DominatorTree,
    demands: &[(Label, Var, Types)],
) -> Vec<Point> {
    let mut points = Vec::new();
    for (header, top) in &function.conts {
        let body = loops::body(&tree.predecessors, header.index());
        let inside: FxHashSet<Var> = body
            .iter()
            .flat_map(|&index| function.conts[Label::new(index)].definitions())
            .collect();
        for &from in tree.predecessors[header.index()]
            .iter()
            .filter(|&&from| from < header.index() && !body.is_empty())
        {
            let (label, cont) = (Label::new(from), &function.conts[Label::new(from)]);
            let Exit::Jump(_, args) = &cont.exit else { continue };
            let mut wanted = BTreeMap::new();
            for &(_, var, types) in
                demands.iter().filter(|demand| body.binary_search(&demand.0.index()).is_ok())
            {
                match top.params.iter().position(|&param| param == var) {
                    Some(index) => wanted.extend(args[index].var().map(|first| (first, types))),
                    // With a second way in, something from outside may not be in scope here.
                    None if !inside.contains(&var)
                        && is_defined_above(function, tree, var, from) =>
                    {
                        wanted.extend([(var, types)])
                    }
                    None => {}
                }
            }
            wanted.retain(|&var, &mut types| {
                program.vars[var].types.meets(types) && !program.vars[var].types.within(types)
            });
            let guards: Vec<Guard> =
                wanted.into_iter().map(|(var, types)| type_guard(Atom::Var(var), types)).collect();
            points.extend((!guards.is_empty()).then_some(Point {
                label,
                index: cont.body.len(),
                guards,
                op: None,
            }));
        }
    }
    points
}

fn is_defined_above(function: &Function, tree: &DominatorTree, var: Var, node: usize) -> bool {
    let mut dominators =
        std::iter::successors(Some(node), |&node| (node != 0).then(|| tree.parents[node]));
    dominators
        .any(|node| function.conts[Label::new(node)].definitions().any(|defined| defined == var))
}
