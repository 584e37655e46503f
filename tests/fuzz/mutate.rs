//! Ways to damage a program.

use crate::corpus::Corpus;
use crate::{Input, grammar};
use fastrand::Rng;
use leveret_reader::Dialect;

#[rustfmt::skip]
const FRAGMENTS: &[&[u8]] = &[
    b"(", b")", b"[", b"]", b"\"", b"|", b"#", b"#\\", b"#\\x", b"\\", b"\\x", b";", b"#|", b"|#",
    b"#;", b"#0=", b"#0#", b" . ", b"'", b",@", b"#!", b"#u8(", b"#e", b"1/0", b"e999999999", b"/",
    b"{", b"%", b"\r", b"\n", b"\t", b"\0", b"\x0C", b"\xFF", b"\xCE", b"\xCE\xBB", b"\xEF\xBB\xBF",
    b"\xE2\x80\x9C", b"\xE2\x80\xA8", b"\xF0\x9F\x98\x80", b"\xCC\x81",
];

pub fn damage_bytes(corpus: &Corpus, random: &mut Rng) -> Input {
    let source = corpus.choose(random);
    let part = if random.u8(..8) == 0 { 0..source.text.len() } else { source.any_part(random) };
    let mut text = match random.u8(..16) {
        0 => source.text[part].encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => source.text[part].as_bytes().to_vec(),
    };
    for _ in 0..random.usize(1..5) {
        let start = random.usize(..=text.len());
        let end = text.len().min(start + random.usize(..3));
        let new = match random.u8(..8) {
            0 => vec![],
            1 => vec![random.u8(..)],
            2 => text[random.usize(..=start)..end].to_vec(),
            _ => random.choice(FRAGMENTS).unwrap().to_vec(),
        };
        text.splice(start..end, new);
    }
    Input { text, dialect: random.choice(Dialect::ALL).unwrap() }
}

/// Replaces whole data, so that the text still reaches the expander.
pub fn damage_forms(corpus: &Corpus, random: &mut Rng) -> Input {
    let source = corpus.choose(random);
    let count = random.choice([1, 1, 1, 2, 4, 32]).unwrap();
    let mut places = Vec::from_iter((0..count).map(|_| source.any_part(random)));
    places.sort_by_key(|place| std::cmp::Reverse(place.start));
    let (mut text, mut untouched) = (source.text.clone(), source.text.len());
    for place in places {
        if place.end > untouched {
            continue;
        }
        untouched = place.start;
        let old = &source.text[place.clone()];
        let donor = if random.bool() { source } else { corpus.choose(random) };
        let other = &donor.text[donor.any_part(random)];
        let new = match random.u8(..12) {
            0 | 1 => String::new(),
            2 => format!("{old} {old}"),
            3 => format!("{other} {old}"),
            4 => format!("({old})"),
            5 => format!("({old} . {other})"),
            6 => format!("{old} ..."),
            7 => format!("#9=({old} {})", random.choice(["#9#", ". #9#"]).unwrap()),
            8 => grammar::derive("form", source.dialect, random),
            _ => other.to_owned(),
        };
        text.replace_range(place, &format!(" {new} "));
    }
    Input { text: text.into(), dialect: source.dialect }
}
