//! Checks the rules of a `syntax-rules` and numbers their variables.

use super::{Pattern, Rule, Sequence, Template};
use crate::expander::{Expanded, Expander, Failed};
use crate::limits::FORM_DEPTH;
use crate::special::{Form, Special};
use leveret_reader::{Datum, Symbol, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

#[derive(Clone, Copy)]
struct PatternVariable {
    index: usize,
    /// How many ellipses follow it in the pattern.
    depth: usize,
}

struct RuleCompiler<'r, 'a> {
    custom_ellipsis: Option<Symbol>,
    literals: &'r FxHashSet<Symbol>,
    variables: FxHashMap<Symbol, PatternVariable>,
    /// For each ellipsis of the pattern, innermost first, the variables that it repeats.
    groups: Vec<Range<usize>>,
    introduced: Vec<Symbol>,
    introduced_indices: FxHashMap<Symbol, usize>,
    slots: Vec<usize>,
    /// By variable, and by the outermost ellipsis that steps it.
    slot_indices: FxHashMap<(usize, usize), usize>,
    /// For each ellipsis around the current part of the template, the slots that it steps.
    repeats: Vec<Vec<usize>>,
    /// The item that the innermost of those ellipses follows.
    repeated_item: Option<Syntax<'a>>,
    /// Inside `(... template)`, where an ellipsis is an ordinary identifier.
    escaped: bool,
}

impl<'a> Expander<'a> {
    pub(super) fn compile_rules(&mut self, form: Form<'a>) -> Expanded<Vec<Rule<'a>>> {
        let custom_ellipsis = form.operands.first().and_then(|first| first.symbol());
        let [literals, rules @ ..] = &form.operands[usize::from(custom_ellipsis.is_some())..]
        else {
            return Err(self.malformed(form));
        };
        let literals = self.list(literals, "a list of literals")?;
        let literals =
            literals.iter().map(|name| self.identifier(name)).collect::<Expanded<_>>()?;
        let rules = rules.iter().map(|rule| {
            let Some(&[source, template]) = rule.list() else {
                return Err(self.malformed_part(form, rule));
            };
            let ([_keyword, operands @ ..], tail) = source.items_and_tail() else {
                return Err(self.expected(source, "a pattern such as `(_ operand ...)`"));
            };
            let mut compiler = RuleCompiler {
                custom_ellipsis,
                literals: &literals,
                variables: FxHashMap::default(),
                introduced: Vec::new(),
                introduced_indices: FxHashMap::default(),
                slots: Vec::new(),
                slot_indices: FxHashMap::default(),
                repeats: Vec::new(),
                groups: Vec::new(),
                repeated_item: None,
                escaped: false,
            };
            let pattern = compiler.sequence(self, operands, tail, 0)?;
            let template = compiler.template(self, template)?;
            let RuleCompiler { variables, slots, introduced, .. } = compiler;
            Ok(Rule {
                source,
                pattern,
                template,
                variable_count: variables.len(),
                slots,
                introduced,
            })
        });
        rules.collect()
    }
}

impl<'a> RuleCompiler<'_, 'a> {
    fn is_ellipsis(&self, expander: &Expander<'a>, syntax: Syntax<'a>) -> bool {
        let Some(symbol) = syntax.symbol() else { return false };
        !self.escaped
            && !self.literals.contains(&symbol)
            && match self.custom_ellipsis {
                Some(ellipsis) => symbol == ellipsis,
                None => expander.is_keyword(syntax, Special::Ellipsis),
            }
    }

    /// `depth` is the number of ellipses that follow the patterns around this one.
    fn pattern(
        &mut self,
        expander: &mut Expander<'a>,
        syntax: Syntax<'a>,
        depth: usize,
    ) -> Expanded<Pattern<'a>> {
        expander.nested(syntax, FORM_DEPTH, |expander| {
            Ok(match expander.store.unshared(syntax).datum {
                _ if self.is_ellipsis(expander, syntax) => return Err(stray(expander, syntax)),
                Datum::Symbol(symbol) if self.literals.contains(&symbol) => {
                    Pattern::Literal(symbol)
                }
                _ if expander.is_keyword(syntax, Special::Underscore) => Pattern::Anything,
                Datum::Symbol(symbol) => {
                    let index = self.variables.len();
                    if self.variables.insert(symbol, PatternVariable { index, depth }).is_some() {
                        let name = expander.name(symbol);
                        let message = format!("`{name}` appears twice in this pattern");
                        return Err(expander.error(syntax, message));
                    }
                    Pattern::Variable(index)
                }
                Datum::List(items) => {
                    Pattern::List(Box::new(self.sequence(expander, items, None, depth)?))
                }
                Datum::Dotted(items, tail) => {
                    Pattern::List(Box::new(self.sequence(expander, items, Some(tail), depth)?))
                }
                Datum::Vector(items) => {
                    Pattern::Vector(Box::new(self.sequence(expander, items, None, depth)?))
                }
                _ => Pattern::Constant(expander.store.unshared(syntax)),
            })
        })
    }

    fn sequence(
        &mut self,
        expander: &mut Expander<'a>,
        items: &[Syntax<'a>],
        tail: Option<Syntax<'a>>,
        depth: usize,
    ) -> Expanded<Sequence<'a>> {
        let mut sequence = Sequence::default();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            if let Some(ellipsis) = items.next_if(|next| self.is_ellipsis(expander, next)) {
                if sequence.repeated.is_some() {
                    let message = "a list in a pattern can have only one ellipsis";
                    return Err(expander.error(ellipsis, message));
                }
                let first = self.variables.len();
                let pattern = self.pattern(expander, item, depth + 1)?;
                self.groups.push(first..self.variables.len());
                sequence.repeated = Some((pattern, first..self.variables.len()));
            } else if sequence.repeated.is_some() {
                sequence.after.push(self.pattern(expander, item, depth)?);
            } else {
                sequence.before.push(self.pattern(expander, item, depth)?);
            }
        }
        sequence.tail = tail.map(|tail| self.pattern(expander, tail, depth)).transpose()?;
        Ok(sequence)
    }

    fn template(
        &mut self,
        expander: &mut Expander<'a>,
        syntax: Syntax<'a>,
    ) -> Expanded<Template<'a>> {
        expander.nested(syntax, FORM_DEPTH, |expander| {
            Ok(match syntax.datum {
                _ if self.is_ellipsis(expander, syntax) => return Err(stray(expander, syntax)),
                Datum::Symbol(symbol) => self.identifier(expander, syntax, symbol)?,
                Datum::List([first, inner]) if self.is_ellipsis(expander, first) => {
                    self.escaped = true;
                    let template = self.template(expander, inner)?;
                    self.escaped = false;
                    template
                }
                Datum::List(items) => Template::List(self.items(expander, items)?, None, syntax),
                Datum::Dotted(items, tail) => {
                    let items = self.items(expander, items)?;
                    Template::List(items, Some(Box::new(self.template(expander, tail)?)), syntax)
                }
                Datum::Vector(items) => Template::Vector(self.items(expander, items)?, syntax),
                _ => Template::Constant(syntax),
            })
        })
    }

    fn identifier(
        &mut self,
        expander: &mut Expander<'a>,
        syntax: Syntax<'a>,
        symbol: Symbol,
    ) -> Expanded<Template<'a>> {
        let Some(&variable) = self.variables.get(&symbol) else {
            let index = *self.introduced_indices.entry(symbol).or_insert_with(|| {
                self.introduced.push(symbol);
                self.introduced.len() - 1
            });
            return Ok(Template::Introduced(index, syntax));
        };
        let PatternVariable { index, depth } = variable;
        let Some(spare) = self.repeats.len().checked_sub(depth) else {
            let message = format!("`{}` needs more ellipses after it here", expander.name(symbol));
            return Err(expander.error_with_hint(
                syntax,
                message,
                format!("its pattern has {depth}"),
            ));
        };
        // With ellipses to spare, the innermost step the variable and the rest repeat it whole,
        // unless it has to keep pace with a deeper variable that was matched beside it.
        let mut reach = depth;
        if let Some(item) = self.repeated_item.filter(|_| spare > 0 && depth > 0) {
            reach = self.deepest_companion(expander, item, variable)?.clamp(depth, depth + spare);
        }
        let outermost = self.repeats.len() - reach;
        // One variable can be stepped by different ellipses in different places of a template, as
        // in `((x x ...) ...)`, so each such place has a slot of its own.
        let slot = self.slot(index, outermost);
        for stepped in &mut self.repeats[outermost..][..depth] {
            if !stepped.contains(&slot) {
                stepped.push(slot);
            }
        }
        Ok(Template::Variable(slot))
    }

    /// The most ellipses outside `template` that any variable in it needs, among those matched
    /// under the same ellipsis as `variable`. For `a` and the template `(a b)` that is two, if the
    /// pattern was `((a b ...) ...)`.
    fn deepest_companion(
        &self,
        expander: &mut Expander<'a>,
        template: Syntax<'a>,
        variable: PatternVariable,
    ) -> Expanded<usize> {
        let (items, tail) = match template.datum {
            Datum::Symbol(symbol) => {
                let group = self.groups.iter().find(|group| group.contains(&variable.index));
                let companion = (self.variables.get(&symbol))
                    .filter(|other| group.is_some_and(|group| group.contains(&other.index)));
                return Ok(companion.map_or(0, |companion| companion.depth));
            }
            Datum::List(_) | Datum::Dotted(..) => template.items_and_tail(),
            Datum::Vector(items) => (items, None),
            _ => return Ok(0),
        };
        let (mut deepest, mut following) = (0, 0);
        for &item in items.iter().chain(&tail).rev() {
            if self.is_ellipsis(expander, item) {
                following += 1;
                continue;
            }
            let depth = expander.nested(item, FORM_DEPTH, |expander| {
                self.deepest_companion(expander, item, variable)
            })?;
            deepest = deepest.max(depth.saturating_sub(std::mem::take(&mut following)));
        }
        Ok(deepest)
    }

    fn slot(&mut self, variable: usize, outermost: usize) -> usize {
        let next = self.slots.len();
        *self.slot_indices.entry((variable, outermost)).or_insert_with(|| {
            self.slots.push(variable);
            next
        })
    }

    fn items(
        &mut self,
        expander: &mut Expander<'a>,
        mut items: &[Syntax<'a>],
    ) -> Expanded<Vec<Template<'a>>> {
        let mut templates = Vec::with_capacity(items.len());
        while let [item, rest @ ..] = items {
            let count = rest.iter().take_while(|next| self.is_ellipsis(expander, next)).count();
            let outer = self.repeats.len();
            self.repeats.resize(outer + count, Vec::new());
            let around = self.repeated_item;
            self.repeated_item = if count > 0 { Some(item) } else { around };
            let mut template = expander
                .nested(item, count * FORM_DEPTH, |expander| self.template(expander, item))?;
            self.repeated_item = around;
            for (stepped, ellipsis) in self.repeats.drain(outer..).rev().zip(rest) {
                if stepped.is_empty() {
                    let message = "no pattern variable here repeats for this ellipsis";
                    let hint = "write `(... ...)` for an ellipsis in the output".to_owned();
                    return Err(expander.error_with_hint(ellipsis, message, hint));
                }
                template = Template::Repeat(Box::new(template), stepped);
            }
            templates.push(template);
            items = &rest[count..];
        }
        Ok(templates)
    }
}

fn stray<'a>(expander: &mut Expander<'a>, ellipsis: Syntax<'a>) -> Failed {
    expander.error(ellipsis, "an ellipsis must follow the item that it repeats")
}
