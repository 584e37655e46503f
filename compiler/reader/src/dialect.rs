//! The dialects of Scheme, and the first line by which a file names its own.

use crate::{Notation, Settings};
use std::ops::Range;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    R7rs,
    R5rs,
    Cs61a,
    Scheme78,
}

/// A line such as `#!r5rs`.
pub struct Declaration {
    pub place: Range<usize>,
    pub dialect: Dialect,
}

impl Dialect {
    pub const ALL: [Self; 4] = [Self::R7rs, Self::R5rs, Self::Cs61a, Self::Scheme78];

    pub fn name(self) -> &'static str {
        match self {
            Self::R7rs => "r7rs",
            Self::R5rs => "r5rs",
            Self::Cs61a => "cs61a",
            Self::Scheme78 => "scheme78",
        }
    }

    pub fn settings(self) -> Settings {
        let classic = self == Self::R5rs;
        let notation = match self {
            Self::Cs61a => Notation::Cs61a,
            Self::Scheme78 => Notation::Scheme78,
            _ => Notation::Standard,
        };
        let square_brackets = self != Self::Scheme78;
        Settings { fold_case: classic, hash_digits: classic, square_brackets, notation }
    }

    /// What the first line of `text` declares, or the second if the first runs a script.
    pub fn declared_by(text: &str) -> Option<Declaration> {
        let start = if is_script(text) { text.find('\n')? + 1 } else { 0 };
        let word = text[start..].strip_prefix("#!")?.split(crate::scan::is_delimiter).next()?;
        let dialect =
            Self::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(word))?;
        Some(Declaration { place: start..start + "#!".len() + word.len(), dialect })
    }
}

pub(crate) fn is_script(text: &str) -> bool {
    text.starts_with("#!/") || text.starts_with("#! /")
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|dialect| dialect.name() == name).ok_or_else(|| {
            let known = Self::ALL.map(Self::name).join("`, `");
            format!("the dialect `{name}` is unknown; use one of `{known}`")
        })
    }
}
