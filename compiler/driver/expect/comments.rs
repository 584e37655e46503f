//! Finds the `; expect` comments between forms, and holds them against what a form did.

use leveret_source::Span;

pub struct Expectation {
    /// Of its first comment.
    pub span: Span,
    pub lines: Vec<String>,
}

/// What a form printed, its values included, and the error that ended it.
pub struct Behaviour {
    pub printed: String,
    pub error: Option<String>,
}

/// A `;` separates lines in a comment, so it must in the output too. Blank lines do not count.
fn lines(text: &str) -> impl Iterator<Item = String> {
    text.split([';', '\n']).map(str::trim).filter(|line| !line.is_empty()).map(String::from)
}

/// All that the comments in `gap` expect. It is a stretch of `text` with no form in it.
pub fn expectation(text: &str, gap: Span) -> Option<Expectation> {
    let (mut found, mut nesting) = (None, 0usize);
    let (mut at, end) = (gap.start as usize, gap.end as usize);
    while let Some(next) = text[at..end].chars().next() {
        let rest = &text[at..end];
        at += match rest.as_bytes() {
            [b'#', b'|', ..] | [b'|', b'#', ..] => {
                nesting = if next == '#' { nesting + 1 } else { nesting.saturating_sub(1) };
                2
            }
            [b'#', b';', ..] => 2,
            [b';', ..] if nesting == 0 => {
                let comment = rest.lines().next().unwrap_or(rest);
                if let Some(expected) = comment[1..].trim_start().strip_prefix("expect")
                    && expected.chars().next().is_none_or(char::is_whitespace)
                {
                    let span = Span { start: at as u32, end: (at + comment.len()) as u32, ..gap };
                    let all = found.get_or_insert(Expectation { span, lines: Vec::new() });
                    all.lines.extend(lines(expected));
                }
                comment.len()
            }
            _ => next.len_utf8(),
        };
    }
    found
}

impl Behaviour {
    pub fn lines(&self) -> Vec<String> {
        let error = self.error.iter().map(|message| format!("Error: {message}"));
        lines(&self.printed)
            .chain(error.flat_map(|line| lines(&line).collect::<Vec<_>>()))
            .collect()
    }
}

impl Expectation {
    /// A last line of `Error` stands for any error. If it is the only one, any output may come first.
    pub fn is_met_by(&self, behaviour: &Behaviour) -> bool {
        match self.lines.split_last() {
            Some((last, before)) if last == "Error" && behaviour.error.is_some() => {
                before.is_empty() || lines(&behaviour.printed).eq(before.iter().cloned())
            }
            _ => behaviour.lines() == self.lines,
        }
    }
}
