//! Expands the grammar's rules at random, into cases that run for a bounded time.

use crate::grammar::{Grammar, Piece, has_holes};
use fastrand::Rng;
use std::fmt;

/// The kinds that `U` and `V` stand for, each as often as it is listed, and that `T` serves.
const VALUES: &[&str] = &[
    "int", "int", "int", "int", "num", "num", "num", "num", "flo", "flo", "flo", "small", "bool",
    "list", "vec", "flovec", "point", "proc", "any",
];
/// The kinds whose rules bring names into the scope around them.
const DEFINITIONS: &[&str] = &["procedure", "global"];
/// Past about this many operations at run time, a case gets no more loops and calls.
const MOST_WORK: u64 = 4000;
/// The rules that one case may expand, shared out among its holes.
const SIZES: std::ops::Range<usize> = 20..160;

#[derive(Clone)]
pub enum Tree {
    Text(String),
    Node { kind: String, parts: Vec<Tree> },
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Tree::Text(text) => f.write_str(text),
            Tree::Node { parts, .. } => parts.iter().try_for_each(|part| part.fmt(f)),
        }
    }
}

/// A rule that holds in part of a case: a variable, an assignment or a call.
struct Local {
    kind: String,
    template: Vec<Piece>,
    /// The operations that one use may run.
    work: u64,
}

pub struct Generator<'a> {
    grammar: &'a Grammar,
    random: Rng,
    locals: Vec<Local>,
    names: usize,
    /// How often the code being written may run, and the operations in the case so far.
    times: u64,
    work: u64,
}

/// What the names and the kind variables of one template stand for.
struct Instance<'a> {
    number: usize,
    kinds: [(&'static str, &'a str); 3],
}

impl Instance<'_> {
    fn kind(&self, kind: &str) -> String {
        self.kinds.iter().find(|(variable, _)| *variable == kind).map_or(kind, |pair| pair.1).into()
    }

    fn apply(&self, piece: &Piece) -> Piece {
        match piece {
            Piece::Name(name) => Piece::Text(format!("{name}{}", self.number)),
            Piece::Hole(kind) => Piece::Hole(self.kind(kind)),
            Piece::Rule(kind, template) => {
                Piece::Rule(self.kind(kind), template.iter().map(|part| self.apply(part)).collect())
            }
            other => other.clone(),
        }
    }
}

fn serves(kind: &str, wanted: &str) -> bool {
    kind == wanted
        || matches!((kind, wanted), ("small", "int" | "num") | ("int" | "flo", "num"))
        || (wanted == "any" && VALUES.contains(&kind))
}

impl<'a> Generator<'a> {
    pub fn new(grammar: &'a Grammar, seed: u64) -> Self {
        let random = Rng::with_seed(seed);
        Generator { grammar, random, locals: Vec::new(), names: 0, times: 1, work: 0 }
    }

    pub fn case(&mut self) -> Tree {
        self.work = 0;
        let size = self.random.usize(SIZES);
        self.expand("case", size)
    }

    fn expand(&mut self, kind: &str, size: usize) -> Tree {
        self.work += self.times;
        let size = if self.work > MOST_WORK { 0 } else { size };
        let template = if VALUES.contains(&kind) && self.random.u32(..120) == 0 {
            vec![Piece::Hole("wrong".into())]
        } else {
            self.choose_local(kind, size).unwrap_or_else(|| self.choose_rule(kind, size))
        };
        self.names += 1;
        let [u, v] = [(); 2].map(|()| VALUES[self.random.usize(..VALUES.len())]);
        let instance = Instance { number: self.names, kinds: [("T", kind), ("U", u), ("V", v)] };
        let template = template.iter().map(|piece| instance.apply(piece)).collect();

        let scope = self.locals.len();
        let parts = self.fill(template, size.saturating_sub(1));
        if !DEFINITIONS.contains(&kind) {
            self.locals.truncate(scope);
        }
        Tree::Node { kind: kind.into(), parts }
    }

    fn fill(&mut self, template: Vec<Piece>, size: usize) -> Vec<Tree> {
        let (scope, times, work) = (self.locals.len(), self.times, self.work);
        let holes = template.iter().filter(|piece| matches!(piece, Piece::Hole(_))).count();
        let mut parts = Vec::new();
        for piece in template {
            match piece {
                Piece::Text(text) | Piece::Name(text) => parts.push(Tree::Text(text)),
                Piece::Hole(kind) => {
                    let share = (size * self.random.usize(2..=6)).div_ceil(4 * holes).min(size);
                    parts.push(self.expand(&kind, share));
                }
                Piece::Rule(kind, template) => {
                    // A call may run all that its template has written so far.
                    let is_call =
                        matches!(&template[0], Piece::Text(text) if text.starts_with('('));
                    let work = if is_call { (self.work - work) / times } else { 0 };
                    self.locals.push(Local { kind, template, work });
                }
                Piece::Times(count) => self.times *= count,
                Piece::End => {
                    self.locals.truncate(scope);
                    self.times = times;
                }
            }
        }
        self.times = times;
        parts
    }

    /// Variables at most leaves, calls and assignments further up, and the nearer ones more often.
    fn choose_local(&mut self, kind: &str, size: usize) -> Option<Vec<Piece>> {
        let is_leaf = size <= 1;
        if self.random.u32(..100) >= if is_leaf { 80 } else { 35 } {
            return None;
        }
        let fits = |local: &&Local| {
            serves(&local.kind, kind)
                && if has_holes(&local.template) { size > 0 } else { is_leaf }
                && (local.work == 0 || self.work + local.work * self.times <= MOST_WORK)
        };
        let candidates: Vec<&Local> = self.locals.iter().filter(fits).collect();
        let count = Some(candidates.len()).filter(|&count| count > 0)?;
        let local = candidates[self.random.usize(..count).max(self.random.usize(..count))];
        self.work += local.work * self.times;
        Some(local.template.clone())
    }

    fn choose_rule(&mut self, kind: &str, size: usize) -> Vec<Piece> {
        let is_value = VALUES.contains(&kind);
        let general = is_value && size > 3 && self.random.usize(..size + 8) > 8;
        let rules = self.grammar.rules(if general { "T" } else { kind });
        let fits = |template: &[Piece]| match size {
            0 => !has_holes(template),
            1 => true,
            _ => has_holes(template),
        };
        let mut candidates: Vec<_> = rules.iter().filter(|rule| fits(&rule.template)).collect();
        if candidates.is_empty() {
            candidates.extend(rules);
        }
        let mut ticket = self.random.u32(..candidates.iter().map(|rule| rule.weight).sum::<u32>());
        let drawn = candidates.into_iter().find(|rule| {
            let wins = ticket < rule.weight;
            ticket = ticket.saturating_sub(rule.weight);
            wins
        });
        drawn.expect("the ticket is below the total weight").template.clone()
    }

    /// The first rule of a kind, if that needs nothing more to be chosen.
    pub fn simplest(&mut self, kind: &str) -> Option<Tree> {
        let template = &self.grammar.rules(kind)[0].template;
        self.names += 1;
        let instance = Instance { number: self.names, kinds: [("", ""); 3] };
        let template: Vec<Piece> = template.iter().map(|piece| instance.apply(piece)).collect();
        (!has_holes(&template))
            .then(|| Tree::Node { kind: kind.into(), parts: self.fill(template, 0) })
    }
}
