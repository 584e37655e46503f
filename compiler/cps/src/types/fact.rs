//! What is known of a value.

use super::range::Range;
use crate::ir::{Atom, Program};
use leveret_abi::types::Types;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fact {
    pub types: Types,
    /// If it is a fixnum. Empty exactly when it cannot be one.
    pub range: Range,
    /// If it is a record: its type's key, when there is only one that it can have.
    pub record: Option<i64>,
}

impl Default for Fact {
    fn default() -> Fact {
        Fact::NOTHING
    }
}

impl Fact {
    pub const NOTHING: Fact = Fact::of(Types::Nothing);
    pub const ANY: Fact = Fact::of(Types::Any);

    pub const fn of(types: Types) -> Fact {
        Fact {
            types,
            range: if types.meets(Types::Fixnum) { Range::FULL } else { Range::EMPTY },
            record: None,
        }
    }

    pub fn fixnum(range: Range) -> Fact {
        Fact::of(Types::Fixnum).with_range(range)
    }

    /// A record, of the type with this key if that is a constant.
    pub fn record(key: Atom) -> Fact {
        Fact { record: key.as_fixnum(), ..Fact::of(Types::Record) }
    }

    pub fn constant(program: &Program, atom: Atom) -> Fact {
        atom.as_fixnum()
            .map_or_else(|| Fact::of(program.types_of(atom)), |n| Fact::fixnum(Range::exactly(n)))
    }

    pub fn is_nothing(self) -> bool {
        self.types.is_empty()
    }

    pub fn is(self, types: Types) -> bool {
        self.types.within(types)
    }

    pub fn with_range(self, range: Range) -> Fact {
        let range = self.range.meet(range);
        Fact {
            types: if range.is_empty() { self.types - Types::Fixnum } else { self.types },
            range,
            ..self
        }
    }

    pub fn only(self, types: Types) -> Fact {
        self.meet(Fact::of(types))
    }

    pub fn except(self, types: Types) -> Fact {
        self.only(Types::Any - types)
    }

    pub fn join(self, other: Fact) -> Fact {
        let record = match (self.types.meets(Types::Record), other.types.meets(Types::Record)) {
            (true, true) => self.record.filter(|_| self.record == other.record),
            _ => self.record.or(other.record),
        };
        Fact { types: self.types | other.types, range: self.range.join(other.range), record }
    }

    pub fn meet(self, other: Fact) -> Fact {
        let clash = self.record.zip(other.record).is_some_and(|(a, b)| a != b);
        let types = (self.types & other.types) - if clash { Types::Record } else { Types::Nothing };
        let record = self.record.or(other.record).filter(|_| types.meets(Types::Record));
        Fact { types, range: self.range, record }.with_range(other.range)
    }

    /// The value, if there is only one that it can be.
    pub fn as_constant(self) -> Option<Atom> {
        match self.types {
            Types::Fixnum => self.range.only().map(Atom::fixnum),
            Types::Null => Some(Atom::NULL),
            Types::False => Some(Atom::FALSE),
            Types::True => Some(Atom::TRUE),
            Types::Unspecified => Some(Atom::UNSPECIFIED),
            _ => None,
        }
    }
}
