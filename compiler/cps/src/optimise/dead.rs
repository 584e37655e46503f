//! Removes the functions, statements, parameters and globals that nothing needs, by marking from the
//! roots, so that a cycle of dead things dies too.

use crate::ir::*;
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};

pub fn remove_dead_code(program: &mut Program) {
    let needed = Marker::run(program);
    let kept = |params: &[Var]| {
        params.iter().map(|&param| needed.vars.contains(param)).collect::<Vec<bool>>()
    };
    let retain = |args: &mut Atoms, kept: &[bool]| {
        let mut kept = kept.iter();
        args.retain(|_| kept.next() == Some(&true));
    };
    let signatures: Vec<Vec<bool>> = program
        .functions
        .values()
        .map(|function| if function.is_live() { kept(function.params()) } else { vec![] })
        .collect();
    for (func, function) in &mut program.functions {
        if !needed.funcs.contains(func) {
            (function.conts, function.clauses) = (Conts::new(), None);
            continue;
        }
        for label in function.conts.keys() {
            let kept = match function.conts[label].exit {
                Exit::Jump(target, _) => &kept(&function.conts[target].params),
                Exit::Call { callee: Callee::Direct(callee), .. } => &signatures[callee.index()],
                _ => continue,
            };
            if let Exit::Jump(_, args) | Exit::Call { args, .. } = &mut function.conts[label].exit {
                retain(args, kept);
            }
        }
        for cont in function.conts.values_mut() {
            cont.params.retain(|&mut param| needed.vars.contains(param));
            cont.body.retain(|statement| match statement.op {
                Op::Lambda(child) => needed.funcs.contains(child),
                Op::SetGlobal(global) => needed.globals.contains(global),
                op => !op.is_removable() || needed.vars.contains(statement.result),
            });
        }
    }
}

#[derive(Default)]
struct Needed {
    vars: EntitySet<Var>,
    funcs: EntitySet<Func>,
    globals: EntitySet<Global>,
}

#[derive(Clone, Copy)]
enum Node {
    Atom(Atom),
    /// A function's code, which is less than its closure.
    Code(Func),
    Global(Global),
}

struct Marker<'a> {
    program: &'a Program,
    needed: Needed,
    pending: Vec<Node>,
    /// What will be needed if a variable or a global is: the heads of lists in `edges`.
    of_var: SecondaryMap<Var, Option<u32>>,
    of_global: SecondaryMap<Global, Option<u32>>,
    edges: Vec<(Node, Option<u32>)>,
}

impl Marker<'_> {
    fn run(program: &Program) -> Needed {
        let mut marker = Marker {
            program,
            needed: Needed::default(),
            pending: program.roots().map(|root| Node::Atom(Atom::Func(root))).collect(),
            of_var: SecondaryMap::new(),
            of_global: SecondaryMap::new(),
            edges: Vec::new(),
        };
        let shared = program.globals.iter().filter(|(_, global)| global.slot.is_some());
        marker.pending.extend(shared.map(|(global, _)| Node::Global(global)));
        while let Some(node) = marker.pending.pop() {
            match node {
                Node::Atom(Atom::Var(var)) if marker.needed.vars.insert(var) => {
                    marker.follow(marker.of_var[var])
                }
                Node::Global(global) if marker.needed.globals.insert(global) => {
                    marker.follow(marker.of_global[global])
                }
                Node::Code(func) if marker.needed.funcs.insert(func) => marker.function(func),
                Node::Atom(Atom::Func(func)) => {
                    // Its callers are unknown, so its parameters must stay.
                    marker.need(
                        program.functions[func].params().iter().map(|&param| Atom::Var(param)),
                    );
                    marker.pending.push(Node::Code(func));
                }
                _ => {}
            }
        }
        marker.needed
    }

    fn follow(&mut self, mut edge: Option<u32>) {
        while let Some((node, next)) = edge.map(|index| self.edges[index as usize]) {
            self.pending.push(node);
            edge = next;
        }
    }

    fn need(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        self.pending.extend(atoms.into_iter().map(Node::Atom));
    }

    fn depend(&mut self, user: Node, used: Node) {
        let head = match user {
            Node::Atom(Atom::Var(var)) if !self.needed.vars.contains(var) => &mut self.of_var[var],
            Node::Global(global) if !self.needed.globals.contains(global) => {
                &mut self.of_global[global]
            }
            _ => return self.pending.push(used),
        };
        self.edges.push((used, head.replace(self.edges.len() as u32)));
    }

    fn pass(&mut self, params: &[Var], args: &[Atom]) {
        params
            .iter()
            .zip(args)
            .for_each(|(&param, &arg)| self.depend(Node::Atom(Atom::Var(param)), Node::Atom(arg)));
    }

    fn function(&mut self, func: Func) {
        let function = &self.program.functions[func];
        self.need(function.clauses.iter().flatten().map(|&clause| Atom::Func(clause)));
        for cont in function.conts.values() {
            cont.body.iter().for_each(|statement| self.statement(statement));
            match &cont.exit {
                Exit::Jump(target, args) => self.pass(&function.conts[*target].params, args),
                Exit::Call { callee: Callee::Direct(callee), args, .. } => {
                    self.pending.push(Node::Code(*callee));
                    self.pass(self.program.functions[*callee].params(), args);
                }
                exit => self.need(exit.args().iter().copied()),
            }
            if let Exit::Call { next: Some(next), .. } = cont.exit {
                self.need([Atom::Var(function.conts[next].params[0])]);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let result = Node::Atom(Atom::Var(statement.result));
        let user = match statement.op {
            Op::SetGlobal(global) => Node::Global(global),
            op if op.is_removable() => result,
            _ => return self.need(statement.args.iter().copied()),
        };
        match statement.op {
            Op::GetGlobal(global) => self.depend(user, Node::Global(global)),
            Op::Closure(func) => self.depend(user, Node::Atom(Atom::Func(func))),
            _ => {}
        }
        statement.args.iter().for_each(|&arg| self.depend(user, Node::Atom(arg)));
    }
}
