//! How a primitive fails.

use crate::value::Value;
use std::borrow::Cow;

/// Becomes a Scheme error when the primitive has returned. The name of the procedure that the
/// program called is put before the message.
pub struct Fault {
    pub message: Cow<'static, str>,
    pub irritant: Option<Value>,
}

/// Boxed so that a successful result comes back in registers.
pub type Outcome<T> = Result<T, Box<Fault>>;

impl Fault {
    #[cold]
    pub fn new(message: impl Into<Cow<'static, str>>) -> Box<Fault> {
        Box::new(Fault { message: message.into(), irritant: None })
    }

    #[cold]
    pub fn about(message: impl Into<Cow<'static, str>>, irritant: Value) -> Box<Fault> {
        Box::new(Fault { message: message.into(), irritant: Some(irritant) })
    }
}
