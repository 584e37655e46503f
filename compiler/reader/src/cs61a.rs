//! The tokens of the `cs61a` dialect: Python's numbers, JSON's strings, and a dot that abbreviates
//! `variadic`.

use crate::Datum;
use crate::parse::{Read, Reader};
use crate::scan::is_delimiter;
use leveret_number::{Number, Real};
use leveret_source::Diagnostic;

const SYMBOL_MARKS: &str = "!$%&*/:<=>?@^_~+-.";

/// What Python's `int` or `float` makes of a token in lower case.
fn number(token: &str) -> Option<Number> {
    if !token.starts_with(|first| matches!(first, '0'..='9' | '+' | '-' | '.')) {
        return None;
    }
    let is_digit = |at: usize| token.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    if !token.match_indices('_').all(|(at, _)| is_digit(at - 1) && is_digit(at + 1)) {
        return None;
    }
    let plain = token.replace('_', "");
    let digits = plain.strip_prefix(['+', '-']).unwrap_or(&plain);
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return leveret_number::parse(&plain, 10).ok().flatten();
    }
    plain.parse().ok().map(|float| Number::Real(Real::Float(float)))
}

impl<'a> Reader<'_, 'a> {
    /// Any datum but a list or a quotation.
    pub fn cs61a_datum(&mut self) -> Read<Datum<'a>> {
        let start = self.position;
        if self.eat("\"") {
            return self.json_string(start);
        }
        let is_part = |c| c == '|' || !(is_delimiter(c) || matches!(c, '\'' | '`' | ','));
        let token = self.take_while(is_part).to_ascii_lowercase();
        Ok(match &*token {
            "." => {
                self.position = start;
                return self.abbreviation(".", "variadic");
            }
            "#t" | "#true" | "true" => Datum::Boolean(true),
            "#f" | "#false" | "false" => Datum::Boolean(false),
            "nil" => Datum::List(&[]),
            _ => match number(&token) {
                Some(number) => Datum::Number(self.store.add_number(number)),
                None => self.cs61a_symbol(start, &token).unwrap_or_else(|e| self.bad_token(e)),
            },
        })
    }

    fn cs61a_symbol(&mut self, start: usize, token: &str) -> Result<Datum<'a>, Diagnostic> {
        let is_foreign = |c: &char| !c.is_ascii_alphanumeric() && !SYMBOL_MARKS.contains(*c);
        let Some((offset, character)) = token.char_indices().find(|(_, c)| is_foreign(c)) else {
            return Ok(Datum::Symbol(self.store.intern(token)));
        };
        self.check_symbol_character(start + offset, character)?;
        let hint = match character {
            '#' if offset == 0 => "`cs61a` has `#t` and `#f`, but no characters or vectors".into(),
            _ => format!("a symbol is made of ASCII letters, digits and `{SYMBOL_MARKS}`"),
        };
        let message = format!("`{character}` cannot be part of a symbol");
        Err(Diagnostic::error(self.span_from(start), message).with_hint(hint))
    }

    fn json_string(&mut self, opening: usize) -> Read<Datum<'a>> {
        // Two escapes may be the halves of one character.
        let mut units: Vec<u16> = Vec::new();
        loop {
            let at = self.position;
            match self.advance() {
                Some('"') => break,
                Some('\\') => units.extend(self.json_escape(at)),
                None | Some('\n') => {
                    let span = self.span(opening, opening + 1);
                    let error = Diagnostic::error(span, "this string does not end on its line");
                    return Err(self.stop(error.with_hint("write `\\n` for a line break")));
                }
                Some(character) => match self.check_decoded(at, character) {
                    Ok(()) => units.extend(&*character.encode_utf16(&mut [0; 2])),
                    Err(error) => self.report(error),
                },
            }
        }
        Ok(Datum::String(self.store.arena().alloc_str(&String::from_utf16_lossy(&units))))
    }

    /// As in Python, a backslash that starts no escape stands for itself.
    fn json_escape(&mut self, start: usize) -> Option<u16> {
        if self.eat("u") {
            let digits = self.rest().get(..4).filter(|d| d.bytes().all(|b| b.is_ascii_hexdigit()));
            match digits {
                Some(_) => self.position += 4,
                None => self.report(
                    Diagnostic::error(self.span_from(start), "bad escape")
                        .with_hint("write four hexadecimal digits, as in `\\u03bb`"),
                ),
            }
            return u16::from_str_radix(digits?, 16).ok();
        }
        let meaning = match self.peek() {
            Some('b') => '\u{8}',
            Some('f') => '\u{C}',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some(itself @ ('"' | '\'' | '\\' | '/')) => itself,
            _ => return Some(b'\\'.into()),
        };
        self.position += 1;
        Some(meaning as u16)
    }
}
