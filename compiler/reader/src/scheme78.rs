//! The notation of the 1978 dialect, which is MacLISP's. Lists are read as in the other dialects.
//! `compiler/library/leveret/scheme78/read.scm` reads the same notation at run time.

use crate::Datum;
use crate::parse::{Read, Reader};
use crate::scan::is_delimiter;
use leveret_source::Diagnostic;

/// How the terminals of the time sent `•`.
const FLUID_CONTROL: char = '\u{16}';

/// Whether a token ends before `character`. Bars are part of one.
pub fn ends_token(character: char) -> bool {
    matches!(character, '\'' | '`' | ',' | '•' | '≡' | FLUID_CONTROL)
        || (character != '|' && is_delimiter(character))
}

/// `token` in the notation of later Schemes, if it is a number.
fn modern_number(token: &str) -> Option<&str> {
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = unsigned(token).split_once('E').unwrap_or((unsigned(token), "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_number = [whole, fraction, unsigned(exponent)].into_iter().all(digits)
        && whole.len() + fraction.len() > 0
        && !unsigned(exponent).is_empty();
    is_number.then(|| token.strip_suffix('.').unwrap_or(token))
}

impl<'a> Reader<'_, 'a> {
    /// Any datum but a list.
    pub fn scheme78_datum(&mut self) -> Read<Datum<'a>> {
        match self.peek() {
            Some('\'') => self.abbreviation("'", "QUOTE"),
            Some('•') => self.abbreviation("•", "FLUID"),
            Some(FLUID_CONTROL) => self.abbreviation("\u{16}", "FLUID"),
            Some('≡') => self.abbreviation("≡", "STATIC"),
            Some('"') => self.template("\""),
            Some('`') => self.template("`"),
            Some(',') if self.rest().starts_with(",@") => self.hole(",@", "UNQUOTE-SPLICING"),
            Some(',') => self.hole(",", "UNQUOTE"),
            Some('@') if self.templates.last() == Some(&"\"") => self.hole("@", "UNQUOTE-SPLICING"),
            _ => self.scheme78_token(),
        }
    }

    fn template(&mut self, mark: &'static str) -> Read<Datum<'a>> {
        self.templates.push(mark);
        let datum = self.abbreviation(mark, "QUASIQUOTE");
        self.templates.pop();
        datum
    }

    fn hole(&mut self, mark: &str, name: &str) -> Read<Datum<'a>> {
        let template = self.templates.pop();
        if template.is_none() {
            let span = self.span(self.position, self.position + mark.len());
            let error = Diagnostic::error(span, format!("`{mark}` is outside any unquoting quote"));
            self.report(error.with_hint("start the template with `\"`, or write `/,` for a comma"));
        }
        let datum = self.abbreviation(mark, name);
        self.templates.extend(template);
        datum
    }

    fn scheme78_token(&mut self) -> Read<Datum<'a>> {
        let (start, mut name, mut is_escaped) = (self.position, String::new(), false);
        while let Some(character) = self.peek().filter(|&next| !ends_token(next)) {
            let at = self.position;
            self.advance();
            match character {
                '|' => self.between_bars(at, &mut name)?,
                '/' if at == start && self.peek().is_none_or(char::is_whitespace) => name.push('/'),
                '/' => name.push(self.advance().unwrap_or('/')),
                '{' | '}' => name.push(character),
                _ => match self.check_symbol_character(at, character) {
                    Ok(()) => name.extend(character.to_uppercase()),
                    Err(error) => self.report(error),
                },
            }
            is_escaped |= matches!(character, '|' | '/');
        }
        let number = modern_number(&name).filter(|_| !is_escaped);
        Ok(match number.map(|digits| leveret_number::parse(digits, 10)) {
            Some(Ok(Some(number))) => Datum::Number(self.store.add_number(number)),
            Some(Err(error)) => self.bad_token(Diagnostic::error(
                self.span_from(start),
                format!("bad number: {error}"),
            )),
            _ if name == "NIL" => Datum::List(&[]),
            _ => Datum::Symbol(self.store.intern(&name)),
        })
    }

    /// Here a slash escapes only a bar or a slash, so that messages and paths keep theirs.
    fn between_bars(&mut self, opening: usize, name: &mut String) -> Read<()> {
        loop {
            let at = self.position;
            match self.advance() {
                Some('|') => return Ok(()),
                Some('/') if matches!(self.peek(), Some('|' | '/')) => name.extend(self.advance()),
                Some(character) => match self.check_decoded(at, character) {
                    Ok(()) => name.push(self.file.as_saved(at, character)),
                    Err(error) => self.report(error),
                },
                None => {
                    let span = self.span(opening, opening + 1);
                    let error = Diagnostic::error(span, "this symbol is never closed");
                    return Err(self.stop(error.with_hint("end it with `|`")));
                }
            }
        }
    }
}
