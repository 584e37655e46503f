//! `define-export` and `foreign-procedure` for the dialects that have front ends of their own. Those
//! know nothing of C: they are left with an ordinary definition and ordinary operands.

use crate::expander::{Expanded, Expander};
use crate::library::LibraryName;
use crate::special::{Form, Special};
use leveret_forms::{Expr, Item};
use leveret_reader::{Datum, Syntax};

impl<'a> Expander<'a> {
    fn written_list(&self, at: Syntax<'a>, items: &[Syntax<'a>]) -> Syntax<'a> {
        self.store.node(self.store.list(items, None), at.span, at.written_by)
    }

    fn written_keyword(&mut self, at: Syntax<'a>, keyword: &str) -> Syntax<'a> {
        let symbol = self.store.intern(keyword);
        self.store.node(Datum::Symbol(symbol), at.span, at.written_by)
    }

    /// The forms of an export up to its result's type, the name and the parameters, and the body.
    fn export_shape(&self, whole: Syntax<'a>) -> Option<[&'a [Syntax<'a>]; 3]> {
        let all = whole.list()?;
        let head = 1 + usize::from(self.written_name(all.get(1)?).is_some());
        let (declaration, body) = all.split_at_checked(head + 2)?;
        Some([declaration, all[head].list().filter(|head| !head.is_empty())?, body])
    }

    /// An export with a body is a definition, and then an export with none.
    pub fn split_export(&mut self, whole: Syntax<'a>, define: &str) -> Option<[Syntax<'a>; 2]> {
        let [declaration, head, body] =
            self.export_shape(whole).filter(|[.., body]| !body.is_empty())?;
        let untyped = |part: &Syntax<'a>| part.items_and_tail().0.first().copied().unwrap_or(part);
        let head: Vec<_> = head.iter().map(untyped).collect();
        let start = [self.written_keyword(whole, define), self.written_list(whole, &head)];
        Some([
            self.written_list(whole, &[&start, body].concat()),
            self.written_list(whole, declaration),
        ])
    }

    /// A `lambda` that calls whatever the export's name means by then.
    pub fn export_caller(&mut self, whole: Syntax<'a>, lambda: &str) -> Option<Syntax<'a>> {
        let [_, head, _] = self.export_shape(whole)?;
        let mut call = vec![head[0]];
        for _ in &head[1..] {
            let parameter = Datum::Symbol(self.store.uninterned("argument".into()));
            call.push(self.store.node(parameter, whole.span, whole.written_by));
        }
        let keyword = self.written_keyword(whole, lambda);
        let [parameters, call] = [&call[1..], &call].map(|items| self.written_list(whole, items));
        Some(self.written_list(whole, &[keyword, parameters, call]))
    }

    /// No local variable may be in scope.
    fn dialect_form(&mut self, special: Special, whole: Syntax<'a>) -> Expanded<Form<'a>> {
        if !self.ffi.is_interpreted {
            self.load_library(&LibraryName::built_in("foreign"), whole)?;
        }
        self.special_form(special, whole)
    }

    /// The expression for an export with no body, given that for its [caller](Self::export_caller).
    pub fn dialect_export(
        &mut self,
        whole: Syntax<'a>,
        caller: Option<Expr>,
        is_at_top: bool,
    ) -> Expanded<Expr> {
        let (form, at) = (self.dialect_form(Special::DefineExport, whole)?, self.at(whole));
        let (name, typed, body) = self.export_parts(form)?;
        if !is_at_top || !body.is_empty() {
            return Err(self.misplaced(form, "at the top level"));
        }
        let (declaration, variable) =
            (self.declare_export(form, name, typed)?, self.new_variable("export"));
        let entry = self.export_entry(declaration, at.reference(variable));
        let (Some(entry), Some(caller)) = (entry, caller) else { return Ok(self.unspecified(at)) };
        let unset = Item { variable: Some(variable), value: self.boolean(at, false) };
        self.ffi.early_items.extend([unset, entry]);
        Ok(self.assignment(at, variable, caller))
    }

    /// These dialects have no pointers to make, so they call C only by name.
    pub fn dialect_foreign_procedure(&mut self, whole: Syntax<'a>) -> Expanded<Expr> {
        let form = self.dialect_form(Special::ForeignProcedure, whole)?;
        form.operands.first().map(|name| self.c_symbol(name)).transpose()?;
        self.foreign_expression(form)
    }
}
