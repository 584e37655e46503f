//! Operands.

use super::{Func, Program, Var};
use leveret_abi::layout;
use leveret_abi::types::Types;
use leveret_forms::{Literal, LiteralId};
use leveret_number::{Number, Real};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    Var(Var),
    /// The function's closure.
    Func(Func),
    /// A fixnum, character or constant, as it is at run time.
    Word(u64),
    /// A float's bits.
    Flonum(u64),
    /// A symbol, of which each has one index, or a constant in the heap.
    Literal(LiteralId),
}

impl Atom {
    pub const FALSE: Atom = Atom::Word(layout::FALSE);
    pub const TRUE: Atom = Atom::Word(layout::TRUE);
    pub const NULL: Atom = Atom::Word(layout::NULL);
    pub const UNSPECIFIED: Atom = Atom::Word(layout::UNSPECIFIED);
    pub const UNDEFINED: Atom = Atom::Word(layout::UNDEFINED);

    pub const fn fixnum(n: i64) -> Atom {
        Atom::Word(layout::fixnum(n))
    }

    pub const fn flonum(x: f64) -> Atom {
        Atom::Flonum(x.to_bits())
    }

    pub const fn boolean(truth: bool) -> Atom {
        if truth { Atom::TRUE } else { Atom::FALSE }
    }

    /// The atom for a literal that is not in the heap nor in the symbol table.
    pub fn immediate(literal: &Literal) -> Option<Atom> {
        match literal {
            Literal::Unspecified => Some(Atom::UNSPECIFIED),
            Literal::Null => Some(Atom::NULL),
            Literal::Boolean(truth) => Some(Atom::boolean(*truth)),
            Literal::Char(c) => Some(Atom::Word(layout::character(*c))),
            Literal::Number(Number::Real(Real::Float(x))) => Some(Atom::flonum(*x)),
            Literal::Number(Number::Real(Real::Integer(n))) => {
                i64::try_from(n).ok().filter(|&n| layout::fits_fixnum(n)).map(Atom::fixnum)
            }
            _ => None,
        }
    }

    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }

    pub fn func(self) -> Option<Func> {
        match self {
            Atom::Func(func) => Some(func),
            _ => None,
        }
    }

    pub fn as_fixnum(self) -> Option<i64> {
        match self {
            Atom::Word(word) if word & layout::TAG_MASK == layout::FIXNUM_TAG => {
                Some(word as i64 >> layout::TAG_BITS)
            }
            _ => None,
        }
    }

    pub fn as_flonum(self) -> Option<f64> {
        match self {
            Atom::Flonum(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }
}

impl Program {
    pub fn types_of(&self, atom: Atom) -> Types {
        match atom {
            Atom::Var(var) => self.vars[var].types,
            Atom::Func(_) => Types::Procedure,
            Atom::Flonum(_) => Types::Flonum,
            Atom::Word(layout::FALSE) => Types::False,
            Atom::Word(layout::TRUE) => Types::True,
            Atom::Word(layout::NULL) => Types::Null,
            Atom::Word(layout::EOF) => Types::Eof,
            Atom::Word(layout::UNSPECIFIED) => Types::Unspecified,
            Atom::Word(layout::UNDEFINED) => Types::Undefined,
            Atom::Word(word) if word as u8 as u64 == layout::CHAR_BYTE => Types::Char,
            Atom::Word(_) => Types::Fixnum,
            Atom::Literal(literal) => match &self.literals[literal] {
                Literal::Symbol(_) => Types::Symbol,
                Literal::String(_) => Types::String,
                Literal::Bytevector(_) => Types::Bytevector,
                Literal::Pair(..) => Types::Pair,
                Literal::Vector(_) => Types::Vector,
                Literal::Number(Number::Real(Real::Integer(_))) => Types::Bignum,
                Literal::Number(Number::Real(Real::Ratio(..))) => Types::Ratio,
                Literal::Number(Number::Complex(..)) => Types::Complex,
                _ => unreachable!("an immediate is never a literal atom"),
            },
        }
    }

    /// Whether the atom means the same in every function.
    pub fn is_constant(&self, atom: Atom) -> bool {
        match atom {
            Atom::Var(_) => false,
            Atom::Func(func) => !self.functions[func].nested,
            Atom::Word(_) | Atom::Flonum(_) | Atom::Literal(_) => true,
        }
    }
}
