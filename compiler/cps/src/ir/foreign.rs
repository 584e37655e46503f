//! The operations that reach C and its memory. An integer operand may be a bignum that fits in 64 bits.

use leveret_abi::types::Types;
use leveret_forms::LiteralId;
use leveret_forms::foreign::{Scalar, Signature};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Foreign {
    /// The address of the C symbol that this string names.
    Symbol(LiteralId),
    /// `(address argument ...)`. C may call Scheme in turn, so anything can happen meanwhile.
    Call(Signature),
    /// `(base offset)`: what is that many bytes past the word of `base`, which is zero or a bytevector.
    Read(Scalar),
    /// `(base offset value)`.
    Write(Scalar),
    /// The fixnum at this offset in the context.
    Register(u32),
}

/// The Scheme values that a scalar is given and taken as.
pub fn types_of(scalar: Scalar) -> Types {
    match scalar {
        Scalar::F32 | Scalar::F64 => Types::Flonum,
        Scalar::I64 | Scalar::U64 => Types::Integer,
        _ => Types::Fixnum,
    }
}

impl Foreign {
    pub fn result_types(self) -> Types {
        match self {
            Foreign::Symbol(_) | Foreign::Register(_) => Types::Fixnum,
            Foreign::Call(signature) => signature.result.map_or(Types::Unspecified, types_of),
            Foreign::Read(scalar) => types_of(scalar),
            Foreign::Write(_) => Types::Unspecified,
        }
    }

    pub fn operand_types(self, index: usize) -> Types {
        match (self, index) {
            (Foreign::Call(_), 0) => Types::Integer,
            (Foreign::Call(signature), _) => types_of(signature.argument(index - 1)),
            (_, 0) => Types::Any,
            (Foreign::Write(scalar), 2) => types_of(scalar),
            _ => Types::Fixnum,
        }
    }

    /// Whether it may change what other operations load.
    pub fn has_effect(self) -> bool {
        matches!(self, Foreign::Call(_) | Foreign::Write(_))
    }
}
