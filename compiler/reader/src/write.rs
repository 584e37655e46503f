//! Writes syntax back as text, for messages and dumps.

use crate::atoms::CHARACTER_NAMES;
use crate::scan::is_delimiter;
use crate::{Datum, Store, Syntax};

impl<'a> Store<'a> {
    /// `syntax` on one line, cut short after about `limit` bytes, so cycles are no danger.
    pub fn show(&self, syntax: Syntax<'a>, limit: usize) -> String {
        let mut text = String::new();
        self.write(syntax, limit, &mut text);
        if text.len() > limit {
            text.truncate(text.floor_char_boundary(limit));
            text.push('…');
        }
        text
    }

    fn write(&self, syntax: Syntax<'a>, limit: usize, out: &mut String) {
        let (opening, items, tail) = match self.unshared(syntax).datum {
            Datum::List(items) => ("(", items, None),
            Datum::Dotted(items, tail) => ("(", items, Some(tail)),
            Datum::Vector(items) => ("#(", items, None),
            Datum::Symbol(symbol) => return out.push_str(&write_symbol(self.name(symbol))),
            Datum::Boolean(value) => return out.push_str(if value { "#t" } else { "#f" }),
            Datum::Char(character) => return out.push_str(&write_character(character)),
            Datum::Number(id) => return out.push_str(&self.number(id).to_string()),
            Datum::String(text) => return out.push_str(&write_string(text)),
            Datum::Bytevector(bytes) => {
                let bytes: Vec<_> = bytes.iter().map(u8::to_string).collect();
                return out.push_str(&format!("#u8({})", bytes.join(" ")));
            }
            Datum::Opaque(_) => return out.push_str("#<object>"),
            Datum::Shared(_) => return,
        };
        out.push_str(opening);
        let items =
            items.iter().enumerate().map(|(i, &item)| (if i == 0 { "" } else { " " }, item));
        for (separator, item) in items.chain(tail.map(|tail| (" . ", tail))) {
            if out.len() > limit {
                return;
            }
            out.push_str(separator);
            self.write(item, limit, out);
        }
        out.push(')');
    }
}

pub fn write_character(character: char) -> String {
    match CHARACTER_NAMES.iter().find(|named| named.1 == character) {
        Some((name, _)) => format!("#\\{name}"),
        None if character.is_control() || character.is_whitespace() => {
            format!("#\\x{:X}", character as u32)
        }
        None => format!("#\\{character}"),
    }
}

pub fn write_string(text: &str) -> String {
    quoted(text, '"')
}

pub fn write_symbol(name: &str) -> String {
    let needs_bars = matches!(name, "" | ".")
        || name.starts_with(['#', '\'', '`', ','])
        || name.contains(|character: char| is_delimiter(character) || character.is_control())
        || !matches!(leveret_number::parse(name, 10), Ok(None));
    if needs_bars { quoted(name, '|') } else { name.to_owned() }
}

fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if character == quote || character == '\\' => out.extend(['\\', character]),
            _ if character.is_control() => out.push_str(&format!("\\x{:X};", character as u32)),
            _ => out.push(character),
        }
    }
    out.push(quote);
    out
}
