//! How `write` spells characters, strings and symbols.

use crate::fault::Outcome;
use crate::instance::Instance;
use crate::value::{Text, Value};
use alloc::format;
use alloc::string::String;
use alloc::string::ToString;

/// Whether a character would leave no mark of its own on the page.
fn is_invisible(c: char) -> bool {
    c.is_control() || c.is_whitespace() || matches!(c, '\u{ad}' | '\u{200b}' | '\u{feff}')
}

pub fn char_literal(instance: &mut Instance, c: char) -> Outcome<Text> {
    let name = match c {
        '\0' => "null".into(),
        '\x07' => "alarm".into(),
        '\x08' => "backspace".into(),
        '\t' => "tab".into(),
        '\n' => "newline".into(),
        '\r' => "return".into(),
        '\x1b' => "escape".into(),
        ' ' => "space".into(),
        '\x7f' => "delete".into(),
        _ if is_invisible(c) => format!("x{:x}", c as u32),
        _ => c.to_string(),
    };
    instance.heap.string(&format!("#\\{name}"))
}

/// The string, escaped, between two delimiters: quotation marks, or a symbol's bars.
pub fn delimit_string(instance: &mut Instance, string: Text, delimiter: char) -> Outcome<Text> {
    let mut literal = String::with_capacity(string.len() + 2);
    literal.push(delimiter);
    for c in string.chars() {
        match c {
            '\x07' => literal.push_str("\\a"),
            '\x08' => literal.push_str("\\b"),
            '\t' => literal.push_str("\\t"),
            '\n' => literal.push_str("\\n"),
            '\r' => literal.push_str("\\r"),
            _ if c == '\\' || c == delimiter => literal.extend(['\\', c]),
            _ if c != ' ' && is_invisible(c) => literal.push_str(&format!("\\x{:x};", c as u32)),
            _ => literal.push(c),
        }
    }
    literal.push(delimiter);
    instance.heap.string(&literal)
}

/// For text such as `1/0`, which is written as a number but has no value, the reason. Otherwise `#f`.
pub fn number_problem(instance: &mut Instance, text: Text, hash_digits: bool) -> Outcome<Value> {
    match leveret_number::parse_with(&text.chars().collect::<String>(), 10, hash_digits) {
        Ok(_) => Ok(Value::FALSE),
        Err(error) => Ok(instance.heap.string(error.message())?.value()),
    }
}

/// Whether a name needs no bars, provided that it does not spell a number. R7RS asks for them
/// around anything beyond ASCII.
pub fn is_plain_name(name: Text) -> bool {
    let starts_with = |prefix: &str| {
        name.chars().take(prefix.len()).map(|c| c.to_ascii_lowercase()).eq(prefix.chars())
    };
    let is_special = |c| {
        matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ';' | '\'' | '`' | ',' | '|' | '\\')
    };
    let starts_well = match name.chars().next() {
        None | Some('#') => false,
        Some('.') => name.len() > 1,
        // Some readers commit to a number as soon as they have seen one of these.
        Some('+' | '-') => !["+inf.0", "-inf.0", "+nan.0", "-nan.0"].into_iter().any(starts_with),
        Some(_) => true,
    };
    starts_well && !name.chars().any(|c| !c.is_ascii() || is_special(c) || is_invisible(c))
}
