//! The front end of the 1978 dialect, from syntax to the same core forms as the others'.
//!
//! Nothing in the dialect is hygienic, and a name may be a magic word and a variable at once, so only
//! local variables are in the expander's scopes. `words` has the magic words, and `globals` the global
//! variables. `NIL` is the empty list, so a test is a test for that.

mod calls;
mod cells;
mod constants;
mod extensions;
mod globals;
mod kernel;
mod macros;
mod prog;
mod top_level;
mod usage;
mod words;

use crate::build::At;
use crate::expander::{Expanded, Expander, Failed};
use crate::library::LibraryName;
use crate::limits::{FORM_DEPTH, NODE_COST};
use crate::scope::{Binding, TopLevelId};
use crate::special::Special;
use leveret_forms::{Expr, ExprKind, Name, VariableId};
use leveret_reader::{Datum, Symbol, Syntax};
use std::collections::{BTreeMap, BTreeSet};
use words::{Form, Magic, Word};

#[derive(Default)]
pub struct Scheme78<'a> {
    /// `None` in the other dialects.
    top_level: Option<TopLevelId>,
    /// What `(leveret scheme78)` exports: the built-in functions, and the helpers of magic forms.
    library: BTreeMap<Name, VariableId>,
    /// The primitive `%null?`.
    null_test: usize,
    words: words::Words,
    context: Context,
    macros: Vec<macros::Macro<'a>>,
    early: macros::Early<'a>,
    cells: cells::Cells,
    constants: constants::Constants,
    /// Whether a top-level form may return more than once.
    has_catch: bool,
}

/// What is known about the code being expanded.
#[derive(Default)]
struct Context {
    /// The number of its top-level form, which decides what the magic words mean.
    position: usize,
    /// Whether it is MacLISP, where an operator names a function and not a variable.
    is_lisp: bool,
    /// Innermost last.
    progs: Vec<prog::Prog>,
    globals: globals::Globals,
}

fn is_builtin_name(name: &str) -> bool {
    !name.starts_with('%') && !name.contains(char::is_lowercase) && Word::named(name).is_none()
}

impl Scheme78<'_> {
    fn builtin(&self, name: &str) -> Option<VariableId> {
        self.library.get(name).copied().filter(|_| is_builtin_name(name))
    }

    fn builtin_names(&self) -> BTreeSet<Name> {
        self.library.keys().filter(|name| is_builtin_name(name)).cloned().collect()
    }

    fn call(&self, at: At, name: &str, operands: Vec<Expr>) -> Expr {
        at.call(at.reference(self.library[name]), operands)
    }

    /// All of the library that code expanded later may refer to.
    pub fn bindings(&self) -> impl Iterator<Item = Binding> {
        let variables = self.library.values().map(|&variable| Binding::Variable(variable));
        variables.chain([Binding::Primitive(self.null_test)])
    }
}

impl<'a> Expander<'a> {
    /// Expands the forms of `file` in a top level of their own, to which a session may add.
    pub fn scheme78_program(&mut self, file: Syntax<'a>) -> Expanded<()> {
        let variables = self.library_variables(&LibraryName::built_in("scheme78"), file)?;
        self.scheme78.library.extend(variables);
        self.load_evaluator_if_needed(file)?;
        self.scheme78.null_test = self.primitive(file, "%null?")?;
        let top_level = self.scopes.enter_new_top_level();
        (self.scheme78.top_level, self.copies.import_free) = (Some(top_level), Some(top_level));
        self.copies.open.insert(top_level);
        for special in [Special::Quasiquote, Special::Unquote, Special::UnquoteSplicing] {
            let symbol = self.store.intern(&special.name().to_uppercase());
            self.scopes.bind(symbol, Binding::Special(special));
        }
        let forms = self.scheme78_forms(file.items_and_tail().0);
        let items = self.settle_globals(forms);
        self.program.top_level.extend(items);
        Ok(())
    }

    /// Whether the code being expanded is in the dialect, and not in a library.
    pub fn in_scheme78(&self) -> bool {
        self.scheme78.top_level == Some(self.scopes.current.top_level)
    }

    pub fn scheme78_expression(&mut self, form: Syntax<'a>) -> Expanded<Expr> {
        let (form, magic) = self.expand_magic(form)?;
        match (form.datum, magic) {
            (Datum::Symbol(symbol), _) => Ok(self.identifier_value(form, symbol)),
            (_, Some(Magic::Word(word))) => {
                let form = self.magic_form(word, form)?;
                self.magic_expression(form)
            }
            (Datum::List([operator, operands @ ..]), Some(Magic::Fexpr)) => {
                let (at, symbol) = (self.at(form), self.identifier(operator)?);
                let operands = self.store.node(Datum::List(operands), form.span, form.written_by);
                Ok(at.call(self.global_value(operator, symbol), vec![self.quoted(form, operands)?]))
            }
            (Datum::List([operator, operands @ ..]), _) => {
                self.combination(form, operator, operands)
            }
            (Datum::Dotted(..), _) => {
                let hint = "quote it if it is data; use `APPLY` to pass a list".to_owned();
                Err(self.error_with_hint(form, "a combination cannot have a dot", hint))
            }
            (Datum::Shared(_), _) => Err(self.error(form, "this form contains itself")),
            _ => self.constant(form, form),
        }
    }

    /// Expands `form` until it is not a macro use, and gives the magic of its operator.
    fn expand_magic(&mut self, mut form: Syntax<'a>) -> Expanded<(Syntax<'a>, Option<Magic>)> {
        loop {
            self.spend(form, NODE_COST)?;
            let keyword = form.items_and_tail().0.first().and_then(|head| head.symbol());
            match keyword.and_then(|keyword| Some((keyword, self.magic(keyword)?))) {
                Some((keyword, Magic::Macro(index))) => {
                    form = self.use_macro(index, keyword, form)?
                }
                other => return Ok((form, other.map(|(_, magic)| magic))),
            }
        }
    }

    /// An expression that is `#f` where `form` is `NIL`.
    fn test(&mut self, form: Syntax<'a>) -> Expr {
        let at = self.at(form);
        let test = self.nested(form, FORM_DEPTH, |this| match this.expand_magic(form)? {
            (form, Some(Magic::Word(word @ (Word::And | Word::Or)))) => {
                let Form { operands, .. } = this.magic_form(word, form)?;
                this.deepen(form, operands.len())?;
                let tests: Vec<_> = operands.iter().map(|operand| this.test(operand)).collect();
                Ok(tests.into_iter().rfold(this.boolean(at, word == Word::And), |rest, test| {
                    match word {
                        Word::And => at.branch(test, rest, this.boolean(at, false)),
                        _ => at.or(test, rest),
                    }
                }))
            }
            (form, _) => this.scheme78_expression(form).map(|value| this.is_true(at, value)),
        });
        test.unwrap_or_else(|Failed| self.unspecified(at))
    }

    fn is_true(&self, at: At, value: Expr) -> Expr {
        if let ExprKind::Literal(literal) = value.kind {
            return self.boolean(at, literal != self.literals.null);
        }
        let is_nil = at.expr(ExprKind::Primitive(self.scheme78.null_test, vec![value]));
        at.branch(is_nil, self.boolean(at, false), self.boolean(at, true))
    }

    /// `forms` in order, with the value of the last or else `NIL`.
    fn block(&mut self, whole: Syntax<'a>, forms: &[Syntax<'a>]) -> Expr {
        if forms.is_empty() { self.nil(self.at(whole)) } else { self.sequence(whole, forms) }
    }

    fn nil(&self, at: At) -> Expr {
        at.expr(ExprKind::Literal(self.literals.null))
    }

    fn local(&self, symbol: Symbol) -> Option<VariableId> {
        match self.scopes.resolve(symbol).binding() {
            Some(Binding::Variable(variable)) => Some(variable),
            _ => None,
        }
    }

    fn identifier_value(&mut self, name: Syntax<'a>, symbol: Symbol) -> Expr {
        let at = self.at(name);
        match (self.local(symbol), &*self.name(symbol)) {
            (Some(variable), _) => at.reference(variable),
            (None, "T") => self.symbol_constant(at, "T".into()),
            (None, "**PROCESS**") => self.scheme78.call(at, "%current-process", Vec::new()),
            (None, _) => self.global_value(name, symbol),
        }
    }

    /// Checks that `name` can be bound or assigned.
    fn variable_name(&mut self, name: Syntax<'a>) -> Expanded<Symbol> {
        match name.datum {
            Datum::List([]) => Err(self.error(name, "`NIL` is a constant, not a variable")),
            Datum::Symbol(symbol) if &*self.name(symbol) == "T" => {
                Err(self.error(name, "`T` is a constant, not a variable"))
            }
            _ => self.identifier(name),
        }
    }

    /// Binds names that must differ, in a new scope.
    fn bind_names(&mut self, names: &[Syntax<'a>]) -> Expanded<Vec<VariableId>> {
        self.scopes.open();
        names
            .iter()
            .map(|name| self.variable_name(name).and_then(|_| self.bind_distinct(name)))
            .collect()
    }

    /// Runs `expand` where no local variable is visible.
    fn globally<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        let environment = crate::scope::Environment { height: 0, ..self.scopes.current };
        let hidden = self.scopes.go_back_to(environment);
        let progs = std::mem::take(&mut self.scheme78.context.progs);
        let result = expand(self);
        self.scheme78.context.progs = progs;
        self.scopes.come_back(hidden);
        result
    }

    /// Runs `expand` on MacLISP code or on SCHEME.
    fn in_language<T>(&mut self, is_lisp: bool, expand: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scheme78.context.is_lisp, is_lisp);
        let result = expand(self);
        self.scheme78.context.is_lisp = outer;
        result
    }

    /// What `form` quotes, if it is a quotation.
    fn quotation(&self, form: Syntax<'a>) -> Option<Syntax<'a>> {
        match self.named_form(form)? {
            (head, &[datum]) if &*head == "QUOTE" => Some(datum),
            _ => None,
        }
    }
}
