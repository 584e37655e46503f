//! Reads the rules of `grammar.txt`, whose opening comment describes them.

use std::collections::HashMap;

#[derive(Clone)]
pub enum Piece {
    Text(String),
    Hole(String),
    Name(String),
    /// A further rule: its kind and its template.
    Rule(String, Vec<Piece>),
    Times(u64),
    End,
}

pub struct Rule {
    pub weight: u32,
    pub template: Vec<Piece>,
}

pub struct Grammar(HashMap<String, Vec<Rule>>);

impl Grammar {
    pub fn read() -> Grammar {
        let text = include_str!("grammar.txt").replace("\n    ", " ");
        let mut rules: HashMap<String, Vec<Rule>> = HashMap::new();
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (kind, rest) = line.split_once(' ').expect("a rule starts with its kind");
            let (weight, templates) = rest.split_once(' ').expect("a rule has a template");
            let weight = weight.parse().expect("a rule has a weight");
            let templates = with_repetitions(templates);
            let alternatives =
                templates.split(" | ").map(|mut text| Rule { weight, template: pieces(&mut text) });
            rules.entry(kind.into()).or_default().extend(alternatives);
        }
        Grammar(rules)
    }

    pub fn rules(&self, kind: &str) -> &[Rule] {
        self.0.get(kind).unwrap_or_else(|| panic!("there is no rule for `{kind}`"))
    }
}

/// Writes out each `[COUNT text]`.
fn with_repetitions(mut text: &str) -> String {
    let mut written = String::new();
    while let Some((before, rest)) = text.split_once('[') {
        let (repetition, after) = rest.split_once(']').expect("a repetition is closed");
        let (count, part) = repetition.split_once(' ').expect("a repetition starts with a count");
        let copy = |number: u32| {
            part.replace("%%", &(number - 1).to_string()).replace('%', &number.to_string())
        };
        let copies: Vec<_> = (1..=count.parse().expect("it is a number")).map(copy).collect();
        written.extend([before, &copies.join(" ")]);
        text = after;
    }
    written + text
}

pub fn has_holes(template: &[Piece]) -> bool {
    template.iter().any(|piece| matches!(piece, Piece::Hole(_)))
}

/// Reads to the end of the text, or past the brace that closes it.
fn pieces(text: &mut &str) -> Vec<Piece> {
    let mut template = Vec::new();
    loop {
        let (plain, rest) = text.split_at(text.find(['$', '@', '{', '}']).unwrap_or(text.len()));
        template.push(Piece::Text(plain.into()));
        let mut characters = rest.chars();
        let marker = characters.next();
        *text = characters.as_str();
        template.push(match marker {
            Some('$') => Piece::Hole(word(text)),
            Some('@') => Piece::Name(word(text)),
            Some('{') => directive(text),
            _ => return template,
        });
    }
}

fn directive(text: &mut &str) -> Piece {
    let head = word(text);
    *text = text.trim_start();
    let body = pieces(text);
    *text = text.trim_start();
    match (head.as_str(), &body[0]) {
        ("end", _) => Piece::End,
        ("times", Piece::Text(count)) => Piece::Times(count.parse().expect("`times` has a count")),
        _ => Piece::Rule(head, body),
    }
}

fn word(text: &mut &str) -> String {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    *text = rest;
    word.into()
}
