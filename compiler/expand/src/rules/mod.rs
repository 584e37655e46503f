//! `syntax-rules`. Patterns and templates are compiled once, when the macro is defined.

mod compile;
mod instantiate;
mod matching;

use crate::expander::{Expanded, Expander, Failed};
use crate::scope::{Binding, Environment, Scopes};
use crate::special::Special;
use leveret_reader::{Symbol, Syntax};
use leveret_source::Diagnostic;
use std::rc::Rc;

/// How many of a macro's patterns the error for a bad use lists.
const PATTERNS_SHOWN: usize = 5;

pub struct SyntaxRules<'a> {
    /// Where the macro was defined, which gives its free identifiers their meaning.
    environment: Environment,
    rules: Vec<Rule<'a>>,
}

struct Rule<'a> {
    source: Syntax<'a>,
    /// For the operands: the keyword's place is not matched.
    pattern: Sequence<'a>,
    template: Template<'a>,
    variable_count: usize,
    /// The pattern variable that each of the template's slots starts from.
    slots: Vec<usize>,
    /// The distinct identifiers that the template introduces.
    introduced: Vec<Symbol>,
}

enum Pattern<'a> {
    Anything,
    Variable(usize),
    Literal(Symbol),
    Constant(Syntax<'a>),
    List(Box<Sequence<'a>>),
    Vector(Box<Sequence<'a>>),
}

/// `(before ... repeated <ellipsis> after ... . tail)`
#[derive(Default)]
struct Sequence<'a> {
    before: Vec<Pattern<'a>>,
    /// With the variables inside it, which are numbered consecutively.
    repeated: Option<(Pattern<'a>, std::ops::Range<usize>)>,
    after: Vec<Pattern<'a>>,
    tail: Option<Pattern<'a>>,
}

enum Template<'a> {
    /// An index into `Rule::slots`.
    Variable(usize),
    /// An index into `Rule::introduced`.
    Introduced(usize, Syntax<'a>),
    Constant(Syntax<'a>),
    List(Vec<Template<'a>>, Option<Box<Template<'a>>>, Syntax<'a>),
    Vector(Vec<Template<'a>>, Syntax<'a>),
    /// An item followed by an ellipsis, and the slots that step together through it.
    Repeat(Box<Template<'a>>, Vec<usize>),
}

/// What a pattern variable matched.
#[derive(Clone, Copy)]
enum Match<'a> {
    One(Syntax<'a>),
    /// The common `x ...`, which needs no copy of the use's items.
    Items(&'a [Syntax<'a>]),
    Many(&'a [Match<'a>]),
}

impl SyntaxRules<'_> {
    /// The meanings of the names that its templates introduce.
    pub fn mentions(&self, scopes: &Scopes) -> Vec<Binding> {
        let names = self.rules.iter().flat_map(|rule| &rule.introduced);
        names.filter_map(|&name| scopes.resolve_in(name, self.environment).binding()).collect()
    }
}

impl<'a> Expander<'a> {
    /// What the right side of a macro definition means.
    pub fn transformer(&mut self, spec: Syntax<'a>) -> Binding {
        self.try_transformer(spec).unwrap_or(Binding::Special(Special::Broken))
    }

    fn try_transformer(&mut self, spec: Syntax<'a>) -> Expanded<Binding> {
        let (spec, operator) = self.expand_head(spec)?;
        if let Some(Binding::Special(special @ (Special::SyntaxRules | Special::Broken))) = operator
        {
            let form = self.special_form(special, spec)?;
            let rules = self.compile_rules(form)?;
            self.macros.push(Rc::new(SyntaxRules { environment: self.scopes.current, rules }));
            return Ok(Binding::Macro(self.macros.len() - 1));
        }
        if let Some(Binding::Special(special @ Special::ErMacroTransformer)) = operator {
            let form = self.special_form(special, spec)?;
            return self.renaming_transformer(form);
        }
        if let Some(symbol) = spec.symbol()
            && let Some(
                keyword @ (Binding::Macro(_) | Binding::Procedural(_) | Binding::Special(_)),
            ) = self.scopes.resolve(symbol).binding()
        {
            return Ok(keyword);
        }
        if let Some([head, ..]) = spec.list()
            && self.is_unbound_error(head)
        {
            // This reports the name, with the import that it needs.
            self.expression(head);
            return Err(Failed);
        }
        Err(self.expected(spec, "`(syntax-rules ...)`"))
    }

    /// One step of expansion of `form`, whose head is `keyword`.
    pub fn apply_macro(
        &mut self,
        index: usize,
        keyword: Symbol,
        form: Syntax<'a>,
    ) -> Expanded<Syntax<'a>> {
        let transformer = Rc::clone(&self.macros[index]);
        for rule in &transformer.rules {
            if let Some(matches) = self.match_rule(rule, transformer.environment, form)? {
                return self.instantiate(rule, transformer.environment, &matches, keyword, form);
            }
        }
        let message = format!("no rule of `{}` matches `{}`", self.name(keyword), self.show(form));
        let mut error = Diagnostic::error(form.span, message);
        for rule in transformer.rules.iter().take(PATTERNS_SHOWN) {
            error = error.with_hint(format!("it accepts `{}`", self.show(rule.source)));
        }
        Err(self.report(form, error))
    }
}
