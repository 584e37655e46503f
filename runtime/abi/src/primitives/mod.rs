//! The table of primitives that the runtime supplies, one file for each area. A row reads
//!
//! ```text
//! polled "%make-vector" make_vector(length: Fixnum, fill: Any) -> Vector;
//! ```
//!
//! The compiler reads it as data, and checks the argument types before each call. The runtime
//! expands it to an exported wrapper around the function of that name in the module of that area,
//! so the two cannot disagree. The first word is the row's [`Effect`].

mod collections;
mod foreign;
mod machine;
mod numbers;
mod scheduling;
mod system;
mod text;

use crate::types::Types;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// `pure`: is not given the instance and changes nothing, so an unused call is dropped.
    Pure,
    /// `effect`: is given the instance, but does not fail. It allocates only straight after collecting.
    Effect,
    /// `polled`: may allocate or fail. The caller then polls, which collects or raises the error.
    Polled,
}

#[derive(Debug)]
pub struct RuntimePrimitive {
    pub name: &'static str,
    pub symbol: &'static str,
    /// Those of type `Flonum`, like such a result, are passed as machine floats.
    pub parameters: &'static [Types],
    pub result: Types,
    pub effect: Effect,
}

macro_rules! effect {
    (pure) => {
        Effect::Pure
    };
    (effect) => {
        Effect::Effect
    };
    (polled) => {
        Effect::Polled
    };
}

macro_rules! describe {
    ($($effect:ident $name:literal $function:ident($($parameter:ident: $type:ident),*) -> $result:ident;)*) => {
        &[$(RuntimePrimitive {
            name: $name,
            symbol: concat!("leveret_", stringify!($function)),
            parameters: &[$(Types::$type),*],
            result: Types::$result,
            effect: effect!($effect),
        }),*]
    };
}

/// What the macro `$declare` makes of each area's rows.
#[macro_export]
macro_rules! all_primitives {
    ($declare:ident) => {
        &[
            $crate::machine_primitives!($declare),
            $crate::collection_primitives!($declare),
            $crate::number_primitives!($declare),
            $crate::text_primitives!($declare),
            $crate::system_primitives!($declare),
            $crate::scheduling_primitives!($declare),
            $crate::foreign_primitives!($declare),
        ]
    };
}

const AREAS: &[&[RuntimePrimitive]] = all_primitives!(describe);

pub fn all() -> impl Iterator<Item = &'static RuntimePrimitive> {
    AREAS.iter().copied().flatten()
}
