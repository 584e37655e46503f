//! Walks over core forms.

use crate::{Expr, ExprKind, VariableId};

impl Expr {
    /// Visits the expressions directly inside this one.
    pub fn visit_parts<'e>(&'e self, visit: &mut impl FnMut(&'e Expr)) {
        match &self.kind {
            ExprKind::Literal(_)
            | ExprKind::Ref(_)
            | ExprKind::Unbound(_)
            | ExprKind::RecordType(_) => {}
            ExprKind::Set(_, value) => visit(value),
            ExprKind::If(parts) => parts.iter().for_each(visit),
            ExprKind::Or(parts) => parts.iter().for_each(visit),
            ExprKind::Primitive(_, parts) | ExprKind::Sequence(parts) => {
                parts.iter().for_each(visit)
            }
            ExprKind::Lambda(lambda) => lambda.clauses.iter().for_each(|one| visit(&one.body)),
            ExprKind::Call(operator, operands) => {
                visit(operator);
                operands.iter().for_each(visit);
            }
            ExprKind::Let(bindings, body) => {
                bindings.iter().for_each(|(_, value)| visit(value));
                visit(body);
            }
            ExprKind::Letrec(items, body) => {
                items.iter().for_each(|item| visit(&item.value));
                visit(body);
            }
        }
    }

    pub fn visit_parts_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match &mut self.kind {
            ExprKind::Literal(_)
            | ExprKind::Ref(_)
            | ExprKind::Unbound(_)
            | ExprKind::RecordType(_) => {}
            ExprKind::Set(_, value) => visit(value),
            ExprKind::If(parts) => parts.iter_mut().for_each(visit),
            ExprKind::Or(parts) => parts.iter_mut().for_each(visit),
            ExprKind::Primitive(_, parts) | ExprKind::Sequence(parts) => {
                parts.iter_mut().for_each(visit)
            }
            ExprKind::Lambda(lambda) => {
                lambda.clauses.iter_mut().for_each(|one| visit(&mut one.body))
            }
            ExprKind::Call(operator, operands) => {
                visit(operator);
                operands.iter_mut().for_each(visit);
            }
            ExprKind::Let(bindings, body) => {
                bindings.iter_mut().for_each(|(_, value)| visit(value));
                visit(body);
            }
            ExprKind::Letrec(items, body) => {
                items.iter_mut().for_each(|item| visit(&mut item.value));
                visit(body);
            }
        }
    }

    /// Visits each variable that it reads or assigns, at any depth.
    pub fn visit_variables(&self, visit: &mut impl FnMut(VariableId)) {
        if let ExprKind::Ref(variable) | ExprKind::Set(variable, _) = self.kind {
            visit(variable);
        }
        self.visit_parts(&mut |part| part.visit_variables(visit));
    }

    pub fn visit_variables_mut(&mut self, visit: &mut impl FnMut(&mut VariableId)) {
        if let ExprKind::Ref(variable) | ExprKind::Set(variable, _) = &mut self.kind {
            visit(variable);
        }
        self.visit_parts_mut(&mut |part| part.visit_variables_mut(visit));
    }
}
