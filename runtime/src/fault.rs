//! How a primitive fails.

use crate::value::Value;
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;

/// Becomes a Scheme error when the primitive has returned.
pub struct Fault {
    pub message: Cow<'static, str>,
    pub irritant: Option<Value>,
    /// Whether the name of the procedure that the program called goes before the message.
    pub blames_callee: bool,
}

/// Boxed so that a successful result comes back in registers.
pub type Outcome<T> = Result<T, Box<Fault>>;

impl Fault {
    #[cold]
    pub fn new(message: impl Into<Cow<'static, str>>) -> Box<Fault> {
        Box::new(Fault { message: message.into(), irritant: None, blames_callee: true })
    }

    #[cold]
    pub fn about(message: impl Into<Cow<'static, str>>, irritant: Value) -> Box<Fault> {
        Box::new(Fault { message: message.into(), irritant: Some(irritant), blames_callee: true })
    }

    /// A limit that the program as a whole has reached, whatever it was calling.
    #[cold]
    pub fn limit(message: String) -> Box<Fault> {
        Box::new(Fault { message: message.into(), irritant: None, blames_callee: false })
    }
}
