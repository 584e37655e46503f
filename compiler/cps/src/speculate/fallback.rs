//! The generic copy of a specialised function. It takes the number of the point to resume at, and
//! finds the variables that are live there in the argument buffer.

use super::plan::Point;
use crate::analysis::graph;
use crate::analysis::liveness::{Liveness, VarSet};
use crate::ir::*;
use cranelift_entity::{EntityRef, SecondaryMap};
use leveret_abi::types::Types;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

pub struct Fallback {
    func: Func,
    /// For each point, the original's variables that are live there.
    live: Vec<VarSet>,
}

impl Fallback {
    pub fn new(program: &mut Program, original: Func, points: &[Point]) -> Fallback {
        let mut function = program.functions[original].clone();
        // Each point starts a continuation. Later points first, so that indices hold.
        let mut starts = vec![Label::ENTRY; points.len()];
        for (start, point) in starts.iter_mut().zip(points).rev() {
            let rest = function.conts.next_key();
            let cont = &mut function.conts[point.label];
            let (body, exit) = (
                cont.body.split_off(point.index),
                std::mem::replace(&mut cont.exit, Exit::goto(rest)),
            );
            let cont = Cont { body, exit, cold: cont.cold, ..Cont::default() };
            *start = function.conts.push(cont);
        }
        let renumbered = function.reorder(Label::ENTRY);
        starts.iter_mut().for_each(|start| *start = renumbered[start.index()]);
        let liveness = Liveness::of(&function, |_| true);
        let live: Vec<VarSet> =
            starts.iter().map(|&start| liveness.live_in(start).to_vec()).collect();
        rename(program, &mut function, &liveness, &starts);

        let number = program.vars.push(VarData { types: Types::Fixnum, unboxed: false });
        let entry = function.conts.push(Cont::new([number], Exit::Unreachable));
        let mut label = entry;
        for (index, (&start, live)) in starts.iter().zip(&live).enumerate() {
            let mut body = Vec::new();
            let load = |(slot, &var): (usize, &Var)| {
                let result = program.vars.push(program.vars[var]);
                body.push(Statement {
                    result,
                    op: Op::Argument(slot as u32),
                    args: Atoms::new(),
                    site: Site::default(),
                });
                Atom::Var(result)
            };
            let exit = Exit::Jump(start, live.iter().enumerate().map(load).collect());
            let targets = [
                function.conts.push(Cont { body, exit, ..Cont::default() }),
                function.conts.push(Cont::default()),
            ];
            let args = smallvec![Atom::Var(number), Atom::fixnum(index as i64)];
            function.conts[label].exit =
                Exit::Branch { test: Test::Identical, args, targets, site: Site::default() };
            label = targets[1];
        }
        function.reorder(entry);
        let copy = Function {
            name: function.name,
            site: function.site,
            conts: function.conts,
            is_fallback: true,
            ..Function::default()
        };
        Fallback { func: program.functions.push(copy), live }
    }

    fn resume(&self, program: &mut Program, number: usize, live: &[Atom]) -> Cont {
        let mut body = Vec::new();
        program.emit(&mut body, Op::SaveArguments, live, Site::default());
        let args = smallvec![Atom::fixnum(number as i64)];
        Cont {
            body,
            exit: Exit::Call {
                callee: Callee::Direct(self.func),
                args,
                next: None,
                site: Site::default(),
            },
            ..Cont::default()
        }
    }

    /// A continuation for the original function, which leaves it at the point with this number.
    pub fn leave_at(&self, program: &mut Program, number: usize) -> Cont {
        let live: Atoms = self.live[number].iter().map(|&var| Atom::Var(var)).collect();
        Cont { rare: true, ..self.resume(program, number, &live) }
    }

    /// A function that takes the original's parameters and runs the copy. The first point is its start.
    pub fn whole_call(&self, program: &mut Program, original: Func) -> Func {
        let Function { name, site, .. } = program.functions[original].clone();
        let params = program.functions[original].params().to_vec();
        let own: Vec<Var> =
            params.iter().map(|&param| program.vars.push(program.vars[param])).collect();
        let live: Atoms = self.live[0]
            .iter()
            .filter_map(|var| params.iter().position(|param| param == var))
            .map(|index| Atom::Var(own[index]))
            .collect();
        let conts =
            [Cont { params: own.into(), ..self.resume(program, 0, &live) }].into_iter().collect();
        program.functions.push(Function { name, site, conts, ..Function::default() })
    }
}

/// Gives the copy variables of its own. A meeting point takes all that is live there as parameters,
/// since what dominated it in the original may not once there are more ways in.
fn rename(program: &mut Program, function: &mut Function, liveness: &Liveness, starts: &[Label]) {
    let predecessors = graph::predecessors(&function.conts);
    let starts: FxHashSet<&Label> = starts.iter().collect();
    let meets = |label: Label| predecessors[label.index()].len() > 1 || starts.contains(&label);
    let mut inherited: SecondaryMap<Label, FxHashMap<Var, Var>> = SecondaryMap::new();
    for label in function.conts.keys() {
        let mut names = std::mem::take(&mut inherited[label]);
        let mut cont = std::mem::take(&mut function.conts[label]);
        if meets(label) {
            cont.params.extend(liveness.live_in(label).iter().copied());
        }
        for var in cont
            .params
            .iter_mut()
            .chain(cont.body.iter_mut().map(|statement| &mut statement.result))
        {
            let copy = program.vars.push(program.vars[*var]);
            names.insert(std::mem::replace(var, copy), copy);
        }
        cont.atoms_mut()
            .for_each(|atom| *atom = atom.var().map_or(*atom, |var| Atom::Var(names[&var])));

        let live = |target: Label| liveness.live_in(target).iter().map(|var| (*var, names[var]));
        for &target in cont.exit.targets().iter().filter(|&&target| !meets(target)) {
            inherited[target] = live(target).collect();
        }
        function.conts[label] = cont;
        function.pass_more(program, label, |target| {
            meets(target).then(|| live(target).map(|(_, copy)| Atom::Var(copy)).collect())
        });
    }
}

/// Closes the ways into generic copies that inference has left no guard to take.
pub fn prune_fallbacks(program: &mut Program) {
    let exits = program
        .functions
        .values()
        .flat_map(|function| function.conts.values())
        .map(|cont| &cont.exit);
    let taken: FxHashSet<(Func, Atom)> =
        exits.filter_map(|exit| Some((exit.direct_callee()?, *exit.args().first()?))).collect();
    for (func, function) in program
        .functions
        .iter_mut()
        .filter(|(_, function)| function.is_fallback && function.is_live())
    {
        let Some(&number) = function.params().first() else { continue };
        for cont in function.conts.values_mut() {
            if let Exit::Branch { test: Test::Identical, args, targets: [_, next], .. } = &cont.exit
                && args[0] == Atom::Var(number)
                && !taken.contains(&(func, args[1]))
            {
                cont.exit = Exit::goto(*next);
            }
        }
        function.reorder(Label::ENTRY);
    }
}
