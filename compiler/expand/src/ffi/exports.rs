//! `define-export`, and making a library of a program that has some.

use super::glue::Glue;
use super::is_c_identifier;
use super::types::Place;
use crate::body::Pending;
use crate::build::BUILT_IN;
use crate::expander::{Expanded, Expander};
use crate::library::LibraryName;
use crate::special::{Form, Formals, Pair};
use leveret_abi::foreign::routine;
use leveret_forms::foreign::Export;
use leveret_forms::{Expr, Item, VariableId};
use leveret_reader::Syntax;

/// The other names that come after the prefix in every library's header or Rust module.
const RESERVED: [&str; 5] = ["new", "new_limited", "raise", "value", "interrupter"];

/// An export, between the two passes.
#[derive(Clone)]
pub struct Declaration<'a> {
    form: Form<'a>,
    name: Syntax<'a>,
    export: Export,
}

pub struct Entry<'a> {
    export: Export,
    name: Syntax<'a>,
    /// Its thunk, if this is to be a library.
    variable: Option<VariableId>,
}

/// A name with no small letters may have been folded by the reader.
pub fn unfolded(name: &str) -> String {
    if name.contains(|c: char| c.is_lowercase()) { name.into() } else { name.to_lowercase() }
}

fn name_in_c(name: &str) -> String {
    unfolded(name).trim_end_matches(['?', '!']).replace("->", "_to_").replace('-', "_")
}

impl<'a> Expander<'a> {
    /// With no body, it exports a procedure that is defined elsewhere.
    pub fn define_export(
        &mut self,
        form: Form<'a>,
        pending: &mut Vec<Pending<'a>>,
    ) -> Expanded<()> {
        let (name, typed, body) = self.export_parts(form)?;
        if !self.scopes.at_top_level() {
            return Err(self.misplaced(form, "at the top level"));
        }
        if !body.is_empty() {
            let target = self.define_variable(name, pending)?;
            let required =
                self.store.arena().alloc_slice_fill_iter(typed.iter().map(|pair| pair.0));
            let formals = Formals { required, rest: None };
            pending.push(Pending::Procedure { target, form: form.whole, formals, body });
        }
        pending.push(Pending::Export(Box::new(self.declare_export(form, name, typed)?)));
        Ok(())
    }

    /// The name, each parameter with its type, and the body.
    pub(super) fn export_parts(
        &mut self,
        form: Form<'a>,
    ) -> Expanded<(Syntax<'a>, Vec<Pair<'a>>, &'a [Syntax<'a>])> {
        let &[head, _, ref body @ ..] = self.name_for_c(form).1 else {
            return Err(self.malformed(form));
        };
        let Some(&[name, ref typed @ ..]) = head.list() else {
            return Err(self.malformed_part(form, head));
        };
        let pair = |parameter: &Syntax<'a>| match parameter.list() {
            Some(&[name, of]) => Ok((name, of)),
            _ => Err(self.expected(parameter, "a parameter and its type, such as `(n int32)`")),
        };
        Ok((name, typed.iter().map(pair).collect::<Expanded<_>>()?, body))
    }

    /// Any name that the form starts with, and the operands after it.
    fn name_for_c(&self, form: Form<'a>) -> (Option<String>, &'a [Syntax<'a>]) {
        let name = form.operands.first().and_then(|first| self.written_name(first));
        let rest = &form.operands[usize::from(name.is_some())..];
        (name, rest)
    }

    pub(super) fn declare_export(
        &mut self,
        form: Form<'a>,
        name: Syntax<'a>,
        typed: Vec<Pair<'a>>,
    ) -> Expanded<Declaration<'a>> {
        let (symbol, (own_name, operands)) = (self.identifier(name)?, self.name_for_c(form));
        let (names, types): (Vec<_>, Vec<_>) = typed.into_iter().unzip();
        let types = self.c_types(&types, Place::Parameter);
        let (result, mut parameters) = (self.c_type(operands[1], Place::Result)?, Vec::new());
        for (name, of) in names.into_iter().zip(types?) {
            let name = self.identifier(name)?;
            parameters.push((name_in_c(&self.name(name)).into(), of));
        }
        let is_builtin = self.files.is_bundled(name.span.file);
        let in_c = own_name.unwrap_or_else(|| name_in_c(&self.name(symbol)));
        let is_reserved = RESERVED.contains(&&*in_c)
            || routine::OF_INSTANCE.iter().any(|&(reserved, _)| reserved == in_c);
        if !is_c_identifier(&in_c) || in_c.starts_with('_') {
            return Err(self.needs_other_name(name, format!("`{in_c}` cannot be a name in C")));
        } else if is_reserved && !is_builtin {
            return Err(self.needs_other_name(name, format!("every library has its own `{in_c}`")));
        }
        Ok(Declaration {
            form,
            name,
            export: Export { name: in_c, parameters, result, is_builtin },
        })
    }

    fn needs_other_name(&mut self, name: Syntax<'a>, message: String) -> crate::expander::Failed {
        let hint = "name it for C with a string: `(define-export \"name\" ...)`".to_owned();
        self.error_with_hint(name, message, hint)
    }

    pub fn export_item(&mut self, declaration: Declaration<'a>) -> Option<Item> {
        let procedure = self.expression(declaration.name);
        self.export_entry(declaration, procedure)
    }

    /// The definition of the thunk that C enters, if this is to be a library.
    pub(super) fn export_entry(
        &mut self,
        declaration: Declaration<'a>,
        procedure: Expr,
    ) -> Option<Item> {
        let Declaration { form, name, export } = declaration;
        let is_for_values = export.is_builtin && export.name.starts_with("value_");
        if self.staging.in_session || (is_for_values && !self.ffi.uses_values) {
            return None;
        }
        if let Some(other) = self.ffi.exports.iter().find(|other| other.export.name == export.name)
        {
            let (place, message) = match export.is_builtin {
                true => (other.name, "a library that uses `value` has its own"),
                false => (name, "there is already an export named"),
            };
            self.needs_other_name(place, format!("{message} `{}`", export.name));
            return None;
        }
        let title = self.name(name.symbol()?);
        let variable = self.ffi.as_library.then(|| self.new_variable(format!("%enter-{title}")));
        let entry = self.glue(form).ok().filter(|_| variable.is_some());
        let value = entry.map(|mut glue| glue.export_entry(&title, &export, procedure));
        self.ffi.exports.push(Entry { export, name, variable });
        Some(Item { variable, value: value? })
    }

    /// Loads what a library needs before any of the user's code, and gives the place where that starts.
    pub fn prepare_library(&mut self, file: Syntax<'a>) -> Expanded<Option<usize>> {
        if !self.ffi.as_library {
            return Ok(None);
        }
        self.load_library(&LibraryName::built_in("foreign"), file)?;
        Ok(Some(self.program.top_level.len()))
    }

    /// Has the top level run as a call from C, and end by handing over the entries.
    pub fn finish_library(&mut self, file: Syntax<'a>, start: Option<usize>) -> Expanded<()> {
        let (Some(start), Some(support), Some(first)) =
            (start, self.ffi.support, self.ffi.exports.first())
        else {
            return Ok(());
        };
        let first = first.name;
        self.load_library(&LibraryName::built_in("embedding"), file)?;
        let entries = std::mem::take(&mut self.ffi.exports);
        let thunks = entries.iter().filter_map(|entry| Some(BUILT_IN.reference(entry.variable?)));
        let mut glue = Glue::new(self, support);
        let thunks = glue.call("vector", thunks.collect());
        let [prologue, epilogue] = [("%start-library", vec![]), ("%open-library", vec![thunks])]
            .map(|(name, operands)| Item { variable: None, value: glue.call(name, operands) });
        let early = std::mem::take(&mut self.ffi.early_items);
        self.program.top_level.splice(start..start, [prologue].into_iter().chain(early));
        self.program.top_level.push(epilogue);
        self.program.exports = entries.into_iter().map(|entry| entry.export).collect();
        if self.embedding_needed().is_some() {
            let message = "a library for C cannot use `eval`, `load` or an environment";
            let hint = "they need the expander, which only an executable can carry".to_owned();
            return Err(self.error_with_hint(first, message, hint));
        }
        Ok(())
    }
}
