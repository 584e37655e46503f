//! The types that cross to and from C, and the functions that a library exports.

/// What is in a register or in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Scalar {
    /// Indexed by `as usize`, which is how a primitive's operand names one.
    pub const ALL: [Scalar; 10] = {
        use Scalar::*;
        [I8, U8, I16, U16, I32, U32, I64, U64, F32, F64]
    };

    pub fn bytes(self) -> usize {
        [1, 1, 2, 2, 4, 4, 8, 8, 4, 8][self as usize]
    }

    pub fn is_float(self) -> bool {
        matches!(self, Scalar::F32 | Scalar::F64)
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Scalar::I8 | Scalar::I16 | Scalar::I32 | Scalar::I64)
    }
}

/// What the machine needs to know of a C function, small enough to be a primitive's operand. Every
/// integer argument fills its register, which suits a callee of any width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    /// A bit for each argument that is a `double`, and for each that is a `float`.
    doubles: u32,
    floats: u32,
    /// How many arguments come before the variadic ones.
    pub fixed: u8,
    pub result: Option<Scalar>,
}

impl Signature {
    pub const MOST_ARGUMENTS: usize = 20;

    pub fn new(arguments: &[Scalar], fixed: usize, result: Option<Scalar>) -> Signature {
        let bits =
            |wanted| arguments.iter().rfold(0, |bits, &one| bits << 1 | u32::from(one == wanted));
        Signature {
            doubles: bits(Scalar::F64),
            floats: bits(Scalar::F32),
            fixed: fixed as u8,
            result,
        }
    }

    pub fn argument(self, index: usize) -> Scalar {
        match (self.doubles >> index & 1, self.floats >> index & 1) {
            (1, _) => Scalar::F64,
            (_, 1) => Scalar::F32,
            _ => Scalar::I64,
        }
    }

    pub fn encode(self) -> usize {
        let result = self.result.map_or(Scalar::ALL.len(), |scalar| scalar as usize);
        let kinds = (self.doubles as usize) << Self::MOST_ARGUMENTS | self.floats as usize;
        kinds << 16 | usize::from(self.fixed) << 8 | result
    }

    pub fn decode(code: usize) -> Signature {
        Signature {
            doubles: (code >> 16 >> Self::MOST_ARGUMENTS) as u32,
            floats: (code >> 16) as u32 & ((1 << Self::MOST_ARGUMENTS) - 1),
            fixed: (code >> 8) as u8,
            result: Scalar::ALL.get(code & 0xff).copied(),
        }
    }
}

/// A number's type, by its name in each language.
#[derive(Debug, PartialEq, Eq)]
pub struct Numeric {
    pub scheme: &'static str,
    pub c: &'static str,
    pub rust: &'static str,
    pub scalar: Scalar,
}

macro_rules! numerics {
    ($($scheme:literal $c:literal $rust:literal $scalar:ident,)*) => {
        &[$(Numeric { scheme: $scheme, c: $c, rust: $rust, scalar: Scalar::$scalar }),*]
    };
}

/// Every supported target has 32-bit `int` and 64-bit `long`.
pub const NUMERICS: &[Numeric] = numerics! {
    "int8" "int8_t" "i8" I8,
    "uint8" "uint8_t" "u8" U8,
    "int16" "int16_t" "i16" I16,
    "uint16" "uint16_t" "u16" U16,
    "int32" "int32_t" "i32" I32,
    "uint32" "uint32_t" "u32" U32,
    "int64" "int64_t" "i64" I64,
    "uint64" "uint64_t" "u64" U64,
    "int" "int" "i32" I32,
    "unsigned" "unsigned" "u32" U32,
    "long" "long" "i64" I64,
    "unsigned-long" "unsigned long" "u64" U64,
    "size_t" "size_t" "usize" U64,
    "float" "float" "f32" F32,
    "double" "double" "f64" F64,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    Bool,
    Number(&'static Numeric),
    String,
    Bytevector,
    Pointer,
    Value,
    Callback(Box<Callback>),
    /// Only in the bundled library: an array of handles, as a list.
    Values,
    /// Only in the bundled library: a handle itself, and not what it stands for.
    Handle,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Callback {
    pub parameters: Vec<Type>,
    pub result: Type,
    /// Whether it may be called after the call that it was given to. Only in the bundled library.
    pub is_kept: bool,
}

impl Type {
    /// The C parameters that one of this type takes up in an export or a callback.
    pub fn scalars(&self) -> &[Scalar] {
        match self {
            Type::Void => &[],
            Type::Bool => &[Scalar::U8],
            Type::Number(numeric) => std::slice::from_ref(&numeric.scalar),
            Type::String | Type::Pointer | Type::Value | Type::Handle => &[Scalar::U64],
            Type::Bytevector | Type::Values | Type::Callback(_) => &[Scalar::U64; 2],
        }
    }

    /// Whether it is that type, or a callback that takes or gives it.
    pub fn mentions(&self, other: &Type) -> bool {
        match self {
            Type::Callback(callback) => {
                callback.result == *other || callback.parameters.contains(other)
            }
            _ => self == other,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Export {
    /// Its name in C, less the library's prefix.
    pub name: String,
    pub parameters: Vec<(crate::Name, Type)>,
    pub result: Type,
    /// Whether the bundled library supplies it.
    pub is_builtin: bool,
}

impl Export {
    /// Its C parameters after the instance. The last are pointers to the parts of the result.
    pub fn scalars(&self) -> impl Iterator<Item = Scalar> {
        let parameters = self.parameters.iter().flat_map(|(_, parameter)| parameter.scalars());
        parameters.copied().chain(self.result.scalars().iter().map(|_| Scalar::U64))
    }
}

pub struct Library {
    /// The prefix of its names in C.
    pub name: String,
    pub exports: Vec<Export>,
}
