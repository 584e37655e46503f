//! The primitives that reach C. The expander writes their calls, with a literal as the first operand.

use super::Converter;
use crate::ir::*;
use leveret_forms::foreign::{Scalar, Signature};

#[derive(Clone, Copy)]
pub enum ForeignAction {
    Symbol,
    Call,
    Read,
    Write,
}

impl Converter<'_> {
    pub(super) fn foreign(&mut self, action: ForeignAction, args: &[Atom], site: Site) -> Atom {
        let code = || args[0].as_fixnum().expect("the first operand is a number") as usize;
        let operation = match (action, args[0]) {
            (ForeignAction::Symbol, Atom::Literal(name)) => Foreign::Symbol(name),
            (ForeignAction::Symbol, _) => unreachable!("the operand is a string"),
            (ForeignAction::Call, _) => Foreign::Call(Signature::decode(code())),
            (ForeignAction::Read, _) => Foreign::Read(Scalar::ALL[code()]),
            (ForeignAction::Write, _) => Foreign::Write(Scalar::ALL[code()]),
        };
        for (index, &arg) in args[1..].iter().enumerate() {
            let types = operation.operand_types(index);
            if !self.program.types_of(arg).within(types) {
                self.emit(Op::Check(types), &[arg], site);
            }
        }
        self.emit(Op::Foreign(operation), &args[1..], site)
    }
}
