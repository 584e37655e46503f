//! Fills in a rule's template, giving each identifier that it introduces a fresh alias.

use super::{Match, Rule, Template};
use crate::expander::{Expanded, Expander};
use crate::limits::NODE_COST;
use crate::scope::Environment;
use leveret_reader::{Datum, MacroUse, Symbol, Syntax};

struct Instance<'e, 'a> {
    expander: &'e mut Expander<'a>,
    form: Syntax<'a>,
    keyword: Symbol,
    macro_use: MacroUse,
    aliases: Vec<Symbol>,
    slots: Vec<Match<'a>>,
    /// The finished items of the lists that are being filled.
    output: Vec<Syntax<'a>>,
}

impl<'a> Match<'a> {
    fn len(self) -> usize {
        match self {
            Match::One(_) => 1,
            Match::Items(items) => items.len(),
            Match::Many(matches) => matches.len(),
        }
    }

    fn nth(self, index: usize) -> Self {
        match self {
            Match::One(_) => self,
            Match::Items(items) => Match::One(items[index]),
            Match::Many(matches) => matches[index],
        }
    }
}

impl<'a> Expander<'a> {
    pub(super) fn instantiate(
        &mut self,
        rule: &Rule<'a>,
        environment: Environment,
        matches: &[Match<'a>],
        keyword: Symbol,
        form: Syntax<'a>,
    ) -> Expanded<Syntax<'a>> {
        let mut aliases = Vec::with_capacity(rule.introduced.len());
        for &original in &rule.introduced {
            let alias = self.store.uninterned(self.name(original));
            // Resolving an alias takes a step for each one behind it.
            let generation = self.scopes.alias(alias, original, environment);
            self.spend(form, NODE_COST + generation as usize)?;
            aliases.push(alias);
        }
        let macro_use = self.reports.macro_use(keyword, form);
        let slots = rule.slots.iter().map(|&variable| matches[variable]).collect();
        let output = Vec::new();
        let mut instance =
            Instance { expander: self, form, keyword, macro_use, aliases, slots, output };
        instance.emit(&rule.template)?;
        Ok(instance.output[0])
    }
}

impl<'a> Instance<'_, 'a> {
    /// Adds to the output the one item that `template` makes, or any number for a `Repeat`.
    fn emit(&mut self, template: &Template<'a>) -> Expanded<()> {
        let base = self.output.len();
        let (datum, source) = match template {
            &Template::Variable(slot) => return self.emit_match(self.slots[slot]),
            Template::Repeat(item, stepped) => return self.repeat(item, stepped),
            &Template::Introduced(index, source) => (Datum::Symbol(self.aliases[index]), source),
            &Template::Constant(source) => (source.datum, source),
            Template::List(items, tail, source) => {
                items.iter().chain(tail.as_deref()).try_for_each(|item| self.emit(item))?;
                let tail = self.output.pop_if(|_| tail.is_some());
                let copied = tail.map_or(0, |tail| tail.items_and_tail().0.len());
                self.expander.spend(self.form, copied)?;
                (self.expander.store.list(&self.output[base..], tail), *source)
            }
            Template::Vector(items, source) => {
                items.iter().try_for_each(|item| self.emit(item))?;
                let items = self.expander.store.arena().alloc_slice_copy(&self.output[base..]);
                (Datum::Vector(items), *source)
            }
        };
        self.output.truncate(base);
        self.expander.spend(self.form, NODE_COST)?;
        // A user never sees the bundled library's source.
        let is_bundled = self.expander.files.is_bundled(source.span.file);
        let span = if is_bundled { self.form.span } else { source.span };
        self.output.push(self.expander.store.node(datum, span, Some(self.macro_use)));
        Ok(())
    }

    fn emit_match(&mut self, found: Match<'a>) -> Expanded<()> {
        self.expander.spend(self.form, found.len())?;
        match found {
            Match::One(syntax) => self.output.push(syntax),
            Match::Items(items) => self.output.extend_from_slice(items),
            Match::Many(matches) => matches.iter().try_for_each(|&one| self.emit_match(one))?,
        }
        Ok(())
    }

    fn repeat(&mut self, item: &Template<'a>, stepped: &[usize]) -> Expanded<()> {
        if let &Template::Variable(slot) = item {
            return self.emit_match(self.slots[slot]);
        }
        let sequences: Vec<_> = stepped.iter().map(|&slot| self.slots[slot]).collect();
        let length = sequences[0].len();
        if let Some(other) = sequences.iter().find(|sequence| sequence.len() != length) {
            let (name, other) = (self.expander.name(self.keyword), other.len());
            let message =
                format!("`{name}` repeats sequences of {length} and {other} items together");
            return Err(self.expander.error(self.form, message));
        }
        self.expander.spend(self.form, length)?;
        for index in 0..length {
            for (&slot, sequence) in stepped.iter().zip(&sequences) {
                self.slots[slot] = sequence.nth(index);
            }
            self.emit(item)?;
        }
        for (&slot, &sequence) in stepped.iter().zip(&sequences) {
            self.slots[slot] = sequence;
        }
        Ok(())
    }
}
