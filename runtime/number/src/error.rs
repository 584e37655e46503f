//! Why an operation, or a well-formed literal, has no value.

use core::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    DivisionByZero,
    /// An infinity or a NaN was to be made exact.
    NoExactValue,
    NotAnInteger,
    TooLarge,
    /// The arguments are a singularity of the function, as in `(atan +i)`.
    Undefined,
}

impl NumberError {
    pub const fn message(self) -> &'static str {
        match self {
            NumberError::DivisionByZero => "division by zero",
            NumberError::NoExactValue => "an infinity or a NaN has no exact value",
            NumberError::NotAnInteger => "expected an integer",
            NumberError::TooLarge => "the exact number would have too many digits",
            NumberError::Undefined => "the result is undefined",
        }
    }
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for NumberError {}
