//! Finds what flows into every parameter, result, global, captured or assigned variable and record
//! field, starting from nothing and growing to a fixed point. The types that an earlier run gave a
//! variable still hold, even where the reasons for them are no longer to be seen.

use super::fact::Fact;
use super::scope::Scope;
use super::transfer;
use crate::analysis::calls;
use crate::analysis::graph::{DominatorTree, Step};
use crate::ir::*;
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use leveret_abi::types::Types;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A place where values from several sources meet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cell {
    Param(Var),
    Result(Func),
    Global(Global),
    Captured(Func, u32),
    Field(Field),
}

impl Cell {
    /// Other fields can be filled where the analysis does not see it.
    fn of_field(field: Field) -> Option<Cell> {
        matches!(field, Field::Box(_) | Field::Record(Some(_), _)).then_some(Cell::Field(field))
    }

    pub fn read_by(op: Op) -> Option<Cell> {
        match op {
            Op::GetGlobal(global) => Some(Cell::Global(global)),
            Op::Captured(holder, index) => Some(Cell::Captured(holder, index)),
            Op::Load(field) => Cell::of_field(field),
            _ => None,
        }
    }

    /// The cell that the argument at this index goes into.
    pub fn written_by(op: Op, index: usize) -> Option<Cell> {
        match op {
            Op::SetGlobal(global) => Some(Cell::Global(global)),
            Op::Closure(holder) => Some(Cell::Captured(holder, index as u32)),
            Op::New(shape) => Cell::of_field(shape.field(index)?),
            Op::Store(field, _) if index == 1 => Cell::of_field(field),
            _ => None,
        }
    }
}

#[derive(Default)]
struct CellState {
    fact: Fact,
    growths: u8,
    readers: Vec<Func>,
}

/// How often a range may grow before it is widened.
const PATIENCE: u8 = 2;

/// Each loop may take a few more walks of its whole function. Past this many, that is too slow, and
/// nothing is inferred about their variables.
const MOST_LOOPS: usize = 400;

pub struct Inference {
    cells: FxHashMap<Cell, CellState>,
    /// For each function, the continuations that can run.
    reached: SecondaryMap<Func, Vec<bool>>,
    /// The functions to walk again, by their place in `order`.
    pending: BTreeSet<usize>,
    rank: SecondaryMap<Func, usize>,
    pub scope: Scope,
}

impl Inference {
    pub fn run(program: &Program) -> Inference {
        let order = calls::CallGraph::of(program).callees_first;
        let mut inference = Inference {
            cells: FxHashMap::default(),
            reached: SecondaryMap::new(),
            pending: BTreeSet::new(),
            rank: order.iter().enumerate().map(|(rank, &func)| (func, rank)).collect(),
            scope: Scope::default(),
        };
        for &func in &order {
            inference.reached[func] = vec![false; program.functions[func].conts.len()];
        }
        for (global, _) in program.globals.iter().filter(|(_, global)| global.checked) {
            inference.write(Cell::Global(global), Fact::of(Types::Undefined));
        }
        for (global, _) in program.globals.iter().filter(|(_, global)| global.slot.is_some()) {
            inference.write(Cell::Global(global), Fact::of(Types::Any));
        }
        let escaping: EntitySet<Func> = calls::escaping(program);
        for &func in order.iter().filter(|&&func| escaping.contains(func)) {
            let params = program.functions[func].params();
            params.iter().for_each(|&param| {
                inference.write(Cell::Param(param), Fact::of(program.vars[param].types))
            });
            inference.reach(func, Label::ENTRY);
        }
        for &func in
            order.iter().filter(|&&func| calls::captures_continuation(&program.functions[func]))
        {
            inference.write(Cell::Result(func), Fact::ANY);
        }
        let mut trees: FxHashMap<Func, (DominatorTree, Vec<Step>)> = FxHashMap::default();
        while let Some(rank) = inference.pending.pop_first() {
            let func = order[rank];
            let (tree, steps) = trees.entry(func).or_insert_with(|| {
                let tree = DominatorTree::of(&program.functions[func]);
                inference.skip_loops_if_many(program, &program.functions[func], &tree);
                let steps = tree.walk();
                (tree, steps)
            });
            inference.walk(program, func, tree, steps);
        }
        inference
    }

    fn skip_loops_if_many(&mut self, program: &Program, function: &Function, tree: &DominatorTree) {
        let is_loop = |label: Label| {
            tree.predecessors[label.index()].iter().any(|&from| from >= label.index())
        };
        let loops = || function.conts.iter().filter(|(label, _)| is_loop(*label));
        if loops().count() > MOST_LOOPS {
            for &param in loops().flat_map(|(_, cont)| &cont.params) {
                self.write(Cell::Param(param), Fact::of(program.vars[param].types));
            }
        }
    }

    pub fn is_reached(&self, func: Func, label: Label) -> bool {
        self.reached[func].get(label.index()) == Some(&true)
    }

    pub fn fact_of(&self, cell: Cell) -> Fact {
        self.cells.get(&cell).map_or(Fact::NOTHING, |state| state.fact)
    }

    /// A statement's result, given the scope before it.
    pub fn result(&self, program: &Program, statement: &Statement) -> Fact {
        let Statement { op, args, .. } = statement;
        let computed =
            || transfer::result(*op, args, |index| self.scope.fact(program, args[index]));
        let fact = Cell::read_by(*op).map_or_else(computed, |cell| self.fact_of(cell));
        fact.only(program.vars[statement.result].types)
    }

    /// Has `reader` walked again whenever the cell grows.
    fn watch(&mut self, cell: Cell, reader: Func) -> Fact {
        let state = self.cells.entry(cell).or_default();
        if state.readers.last() != Some(&reader) && !state.readers.contains(&reader) {
            state.readers.push(reader);
        }
        state.fact
    }

    fn write(&mut self, cell: Cell, fact: Fact) {
        let state = self.cells.entry(cell).or_default();
        let mut joined = state.fact.join(fact);
        if joined.range != state.fact.range && !state.fact.range.is_empty() {
            state.growths = state.growths.saturating_add(1);
            if state.growths > PATIENCE {
                joined.range = joined.range.widen(state.fact.range);
            }
        }
        if std::mem::replace(&mut state.fact, joined) != joined {
            self.pending.extend(state.readers.iter().map(|&reader| self.rank[reader]));
        }
    }

    fn reach(&mut self, func: Func, label: Label) {
        if !std::mem::replace(&mut self.reached[func][label.index()], true) {
            self.pending.insert(self.rank[func]);
        }
    }

    fn walk(&mut self, program: &Program, func: Func, tree: &DominatorTree, steps: &[Step]) {
        let function = &program.functions[func];
        for &step in steps {
            match step {
                Step::Enter(label) if self.is_reached(func, label) => {
                    self.scope.enter();
                    if let Some(from) = tree.only_predecessor(label) {
                        self.scope.arrive(program, &function.conts[from].exit, label);
                    }
                    self.cont(program, func, &function.conts[label]);
                }
                Step::Enter(_) => self.scope.enter(),
                Step::Leave(_) => self.scope.leave(),
            }
        }
    }

    fn pass(&mut self, program: &Program, params: &[Var], args: &[Atom]) {
        params.iter().zip(args).for_each(|(&param, &arg)| {
            self.write(Cell::Param(param), self.scope.fact(program, arg))
        });
    }

    /// Defines what a continuation has from its start. A closure may be held by one made before it.
    pub fn begin(&mut self, program: &Program, cont: &Cont) {
        cont.params.iter().for_each(|&param| {
            self.scope
                .define(param, self.fact_of(Cell::Param(param)).only(program.vars[param].types))
        });
        let closures = cont.body.iter().filter(|statement| matches!(statement.op, Op::Closure(_)));
        closures.for_each(|closure| self.scope.define(closure.result, Fact::of(Types::Procedure)));
    }

    fn cont(&mut self, program: &Program, func: Func, cont: &Cont) {
        cont.params.iter().for_each(|&param| _ = self.watch(Cell::Param(param), func));
        self.begin(program, cont);
        for statement in &cont.body {
            Cell::read_by(statement.op).into_iter().for_each(|cell| _ = self.watch(cell, func));
            let result = self.result(program, statement);
            if result.is_nothing() || !self.scope.get_past(program, statement) {
                return;
            }
            self.scope.define(statement.result, result);
            for (index, &arg) in statement.args.iter().enumerate() {
                Cell::written_by(statement.op, index)
                    .into_iter()
                    .for_each(|cell| self.write(cell, self.scope.fact(program, arg)));
            }
        }
        let conts = &program.functions[func].conts;
        match &cont.exit {
            Exit::Jump(target, args) => {
                self.pass(program, &conts[*target].params, args);
                self.reach(func, *target);
            }
            Exit::Branch { test, args, targets, .. } => {
                let possible = targets.iter().zip(self.scope.outcomes(program, *test, args));
                possible
                    .filter(|(_, possible)| *possible)
                    .for_each(|(&target, _)| self.reach(func, target));
            }
            Exit::Call { callee, args, next, .. } => {
                let mut result = Fact::ANY;
                if let Callee::Direct(callee) = *callee {
                    self.pass(program, program.functions[callee].params(), args);
                    self.reach(callee, Label::ENTRY);
                    result = self.watch(Cell::Result(callee), func);
                }
                match next {
                    None => self.write(Cell::Result(func), result),
                    Some(next) if !result.is_nothing() => {
                        self.write(Cell::Param(conts[*next].params[0]), result);
                        self.reach(func, *next);
                    }
                    Some(_) => {}
                }
            }
            Exit::Return(value) => self.write(Cell::Result(func), self.scope.fact(program, *value)),
            Exit::Unreachable => {}
        }
    }
}
