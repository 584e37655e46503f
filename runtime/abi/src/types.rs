//! Sets of types: what a primitive accepts and returns, and what the optimiser knows of a value.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{BitAnd, BitOr, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Types(pub u32);

// Spelled like Rust types because the table of primitives uses each name as both.
#[allow(non_upper_case_globals)]
impl Types {
    pub const Nothing: Types = Types(0);
    pub const Fixnum: Types = Types(1);
    pub const Flonum: Types = Types(1 << 1);
    pub const Bignum: Types = Types(1 << 2);
    pub const Ratio: Types = Types(1 << 3);
    /// A number that is not real.
    pub const Complex: Types = Types(1 << 4);
    pub const Pair: Types = Types(1 << 5);
    pub const Null: Types = Types(1 << 6);
    pub const False: Types = Types(1 << 7);
    pub const True: Types = Types(1 << 8);
    pub const Char: Types = Types(1 << 9);
    pub const Symbol: Types = Types(1 << 10);
    pub const String: Types = Types(1 << 11);
    pub const Vector: Types = Types(1 << 12);
    pub const Bytevector: Types = Types(1 << 13);
    pub const Procedure: Types = Types(1 << 14);
    pub const Record: Types = Types(1 << 15);
    pub const Eof: Types = Types(1 << 16);
    pub const Unspecified: Types = Types(1 << 17);
    pub const Undefined: Types = Types(1 << 18);
    pub const Values: Types = Types(1 << 19);
    pub const Box: Types = Types(1 << 20);
    pub const Frames: Types = Types(1 << 21);
    pub const Any: Types = Types((1 << 22) - 1);

    pub const Boolean: Types = Types::False.union(Types::True);
    /// An exact integer.
    pub const Integer: Types = Types::Fixnum.union(Types::Bignum);
    pub const Exact: Types = Types::Integer.union(Types::Ratio);
    pub const Real: Types = Types::Exact.union(Types::Flonum);
    pub const Number: Types = Types::Real.union(Types::Complex);
}

/// Each named set, with how an error message asks for it. Unions come before their members.
const NAMES: &[(Types, &str, &str)] = &[
    (Types::Any, "any", "a value"),
    (Types::Number, "number", "a number"),
    (Types::Real, "real", "a real number"),
    (Types::Exact, "exact", "an exact rational number"),
    (Types::Integer, "integer", "an exact integer"),
    (Types::Boolean, "boolean", "a boolean"),
    (Types::Fixnum, "fixnum", "a small exact integer"),
    (Types::Flonum, "flonum", "an inexact real number"),
    (Types::Bignum, "bignum", "a large exact integer"),
    (Types::Ratio, "ratio", "a fraction"),
    (Types::Complex, "complex", "a complex number"),
    (Types::Pair, "pair", "a pair"),
    (Types::Null, "null", "the empty list"),
    (Types::False, "false", "#f"),
    (Types::True, "true", "#t"),
    (Types::Char, "char", "a character"),
    (Types::Symbol, "symbol", "a symbol"),
    (Types::String, "string", "a string"),
    (Types::Vector, "vector", "a vector"),
    (Types::Bytevector, "bytevector", "a bytevector"),
    (Types::Procedure, "procedure", "a procedure"),
    (Types::Record, "record", "a record"),
    (Types::Eof, "eof", "the end-of-file object"),
    (Types::Unspecified, "unspecified", "no value"),
    (Types::Undefined, "undefined", "an undefined value"),
    (Types::Values, "values", "multiple values"),
    (Types::Box, "box", "a variable"),
    (Types::Frames, "frames", "a continuation"),
];

impl Types {
    pub const fn union(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub const fn within(self, other: Types) -> bool {
        self.0 & !other.0 == 0
    }

    pub const fn meets(self, other: Types) -> bool {
        self.0 & other.0 != 0
    }

    /// The fewest named sets that make up this one, each as its name and its description.
    fn parts(mut self) -> Vec<(&'static str, &'static str)> {
        let mut parts = Vec::new();
        for &(types, name, description) in NAMES {
            if types.within(self) {
                self = self - types;
                parts.push((name, description));
            }
        }
        parts
    }

    /// How an error message asks for a member of the set, such as "a pair".
    pub fn description(self) -> String {
        self.parts().iter().map(|part| part.1).collect::<Vec<_>>().join(" or ")
    }
}

impl core::fmt::Display for Types {
    fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
        f.write_str(&self.parts().iter().map(|part| part.0).collect::<Vec<_>>().join("|"))
    }
}

impl BitOr for Types {
    type Output = Types;
    fn bitor(self, other: Types) -> Types {
        self.union(other)
    }
}

impl BitAnd for Types {
    type Output = Types;
    fn bitand(self, other: Types) -> Types {
        Types(self.0 & other.0)
    }
}

impl Sub for Types {
    type Output = Types;
    fn sub(self, other: Types) -> Types {
        Types(self.0 & !other.0)
    }
}
