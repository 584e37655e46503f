//! `PROG`, `GO` and `RETURN`.
//!
//! Each tag becomes a procedure, and a jump that is a whole statement, or an arm of one, a tail call.
//! Only if some jump is left in the middle of an expression does the `PROG` capture its continuation.

use super::words::Form;
use crate::build::At;
use crate::expander::{Expanded, Expander};
use crate::limits::FORM_DEPTH;
use leveret_forms::{Expr, ExprKind, Item, VariableId};
use leveret_reader::{Datum, Syntax};
use rustc_hash::FxHashMap;

/// Until its statements are chained, the jumps of a `PROG` are calls of these two variables.
#[derive(Clone, Copy)]
struct Jumps {
    /// Takes the procedure of a tag.
    go: VariableId,
    /// Takes the result.
    leave: VariableId,
}

pub struct Prog {
    jumps: Jumps,
    /// The procedure of each tag, by the way it is written.
    tags: FxHashMap<String, VariableId>,
}

impl Prog {
    /// Whether it is inside the scope of `variable`, and so hides that meaning of `GO` or `RETURN`.
    pub fn is_inside(&self, variable: Option<VariableId>) -> bool {
        variable.is_none_or(|variable| variable < self.jumps.go)
    }
}

impl Jumps {
    fn occur_in(self, expression: &Expr) -> bool {
        mentions(expression, &[self.go, self.leave])
    }
}

fn mentions(expression: &Expr, variables: &[VariableId]) -> bool {
    let mut found = false;
    expression.visit_variables(&mut |variable| found |= variables.contains(&variable));
    found
}

fn is_tag(statement: Syntax) -> bool {
    matches!(statement.datum, Datum::Symbol(_) | Datum::Number(_))
}

fn thunk(at: At, variable: VariableId, body: Expr) -> Item {
    Item { variable: Some(variable), value: at.procedure(Vec::new(), body) }
}

impl<'a> Expander<'a> {
    pub(super) fn prog(
        &mut self,
        form: Form<'a>,
        variables: Syntax<'a>,
        statements: &[Syntax<'a>],
    ) -> Expanded<Expr> {
        self.deepen(form.whole, 2 * FORM_DEPTH)?;
        let (names, values) = self.names_and_values(form, variables)?;
        let (mut tags, mut targets) = (FxHashMap::default(), Vec::new());
        for tag in statements.iter().filter(|statement| is_tag(statement)) {
            let name = self.store.show(tag, usize::MAX);
            let target = self.new_variable(name.clone());
            if tags.insert(name, target).is_some() {
                return Err(self.error(tag, format!("the tag `{}` occurs twice", self.show(tag))));
            }
            targets.push(target);
        }
        let (at, variables) = (self.at(form.whole), self.bind_names(&names)?);
        let body = self.with_jumps(at, tags, |this, jumps| {
            let mut runs = Vec::new();
            for (index, run) in statements.split(|statement| is_tag(statement)).enumerate() {
                let run = this.block(form.whole, run);
                runs.push(this.chain(run, targets.get(index).copied(), jumps));
            }
            let first = runs.remove(0);
            let items = targets.iter().zip(runs).map(|(&tag, run)| thunk(at, tag, run));
            Ok(at.expr(ExprKind::Letrec(items.collect(), Box::new(first))))
        })?;
        Ok(at.bind(variables.into_iter().zip(values).collect(), body))
    }

    /// Lets `RETURN` leave what `expand` makes, as it does a `DO` of MacLISP.
    pub(super) fn returnable(
        &mut self,
        whole: Syntax<'a>,
        expand: impl FnOnce(&mut Self) -> Expanded<Expr>,
    ) -> Expanded<Expr> {
        self.with_jumps(self.at(whole), FxHashMap::default(), |this, _| expand(this))
    }

    fn with_jumps(
        &mut self,
        at: At,
        tags: FxHashMap<String, VariableId>,
        expand: impl FnOnce(&mut Self, Jumps) -> Expanded<Expr>,
    ) -> Expanded<Expr> {
        let jumps = Jumps { go: self.new_variable("GO"), leave: self.new_variable("RETURN") };
        self.scheme78.context.progs.push(Prog { jumps, tags });
        let body = expand(self, jumps);
        self.scheme78.context.progs.pop();
        let body = body?;
        if !jumps.occur_in(&body) {
            return Ok(body);
        }
        if !mentions(&body, &[jumps.go]) {
            return Ok(self.with_continuation(at, jumps.leave, body));
        }
        // `go` is the continuation that calls a thunk in the place of the whole form.
        let result = self.new_variable("result");
        let finish = at.procedure(Vec::new(), at.reference(result));
        let leave = at.procedure(vec![result], at.call(at.reference(jumps.go), vec![finish]));
        let start = at.bind(vec![(jumps.leave, leave)], at.procedure(Vec::new(), body));
        Ok(at.call(self.with_continuation(at, jumps.go, start), Vec::new()))
    }

    pub(super) fn go(&mut self, whole: Syntax<'a>, tag: Syntax<'a>) -> Expanded<Expr> {
        let (at, name) = (self.at(whole), self.store.show(tag, usize::MAX));
        let jump = self.scheme78.context.progs.iter().rev().find_map(|prog| {
            let target = prog.tags.get(&name)?;
            Some(at.call(at.reference(prog.jumps.go), vec![at.reference(*target)]))
        });
        jump.ok_or_else(|| {
            self.error(tag, format!("no `PROG` around this has the tag `{}`", self.show(tag)))
        })
    }

    pub(super) fn leave(&mut self, whole: Syntax<'a>, value: &[Syntax<'a>]) -> Expr {
        let prog = self.scheme78.context.progs.last().expect("`RETURN` is magic only in a `PROG`");
        let (at, leave) = (self.at(whole), prog.jumps.leave);
        at.call(at.reference(leave), vec![self.block(whole, value)])
    }

    /// Makes `statement` go on to `next`, or else give `NIL`, unless it jumps.
    fn chain(&mut self, statement: Expr, next: Option<VariableId>, jumps: Jumps) -> Expr {
        let at = At(statement.span);
        let go_on = next.map_or(self.nil(at), |next| at.call(at.reference(next), Vec::new()));
        if !jumps.occur_in(&statement) {
            return at.sequence(vec![statement], go_on);
        }
        let calls = |operator: &Expr, jump| matches!(operator.kind, ExprKind::Ref(v) if v == jump);
        match statement.kind {
            ExprKind::Call(operator, mut tag) if calls(&operator, jumps.go) => {
                at.call(tag.remove(0), Vec::new())
            }
            ExprKind::Call(operator, mut result) if calls(&operator, jumps.leave) => {
                result.remove(0)
            }
            ExprKind::If(parts) => {
                let [test, yes, no] = *parts;
                at.branch(test, self.chain(yes, next, jumps), self.chain(no, next, jumps))
            }
            ExprKind::Let(bindings, body) => at.bind(bindings, self.chain(*body, next, jumps)),
            ExprKind::Sequence(parts) => self.chain_sequence(at, parts, next, jumps),
            kind => at.sequence(vec![at.expr(kind)], go_on),
        }
    }

    /// What follows a part that may jump becomes a procedure of its own.
    fn chain_sequence(
        &mut self,
        at: At,
        mut parts: Vec<Expr>,
        mut next: Option<VariableId>,
        jumps: Jumps,
    ) -> Expr {
        let mut items = Vec::new();
        loop {
            let last = parts.pop().expect("a sequence is not empty");
            let start = parts.iter().rposition(|part| jumps.occur_in(part)).map_or(0, |i| i + 1);
            let run = at.sequence(parts.split_off(start), self.chain(last, next, jumps));
            if parts.is_empty() {
                return at.expr(ExprKind::Letrec(items, Box::new(run)));
            }
            let rest = self.new_variable("rest");
            items.push(thunk(at, rest, run));
            next = Some(rest);
        }
    }
}
