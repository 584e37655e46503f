//! What the test files share.

use leveret_number::{Number, parse};

pub fn number(text: &str) -> Number {
    parse(text, 10).unwrap().unwrap_or_else(|| panic!("{text} is not a number"))
}
