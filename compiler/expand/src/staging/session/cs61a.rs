//! What a `cs61a` program asks. Its code runs in a frame, not in one of the session's environments.

use super::Session;
use crate::cs61a::Target;
use crate::expander::Expanded;
use crate::staging::Data;
use leveret_forms::Item;
use leveret_reader::Syntax;
use leveret_source::Diagnostic;

impl<'a> Session<'a> {
    /// For a form at the prompt, or the shape of one that was given to `eval`.
    pub(super) fn expand_cs61a(&mut self, form: Syntax<'a>, was_read: bool) -> Expanded<Vec<Item>> {
        let target =
            if was_read { Target::Prompt } else { Target::Shape { compiled: self.compiled } };
        self.expander.cs61a_form(form, was_read, target)
    }

    pub(super) fn expand_loaded(
        &mut self,
        form: usize,
        is_global: bool,
    ) -> (Option<Vec<Item>>, Vec<Diagnostic>) {
        let target = Target::Loaded { compiled: self.compiled };
        self.attempt(0, |this| this.expander.cs61a_form(this.forms[form], is_global, target))
    }

    /// Gives `load` a form to echo.
    pub(super) fn send_text(&mut self, form: usize) -> Data {
        let span = self.span_of(form);
        let text = &self.sources().file(span.file).text()[span.start as usize..span.end as usize];
        self.send(Data::message("return", |data| [data.string(text)]))
    }
}
