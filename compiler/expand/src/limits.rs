//! The limits that turn runaway expansion into a quick error.

use crate::expander::{Expanded, Expander, Failed};
use leveret_reader::Syntax;

/// No tree of core forms is deeper than this.
pub const MAX_DEPTH: usize = 100_000;

/// What a form or a body adds to the depth: most make no more levels of core forms than this.
pub const FORM_DEPTH: usize = 4;

/// The work that macros may do, in units of about one word of memory.
const FUEL: usize = 40_000_000;

/// More than any source needs by itself, so that only what macros add counts against `FUEL`.
pub const FUEL_PER_SOURCE_BYTE: usize = 32;

/// The fuel for one node of syntax or of core forms.
pub const NODE_COST: usize = 8;

pub struct Budget {
    pub fuel: usize,
    pub depth: usize,
}

impl Default for Budget {
    fn default() -> Self {
        // The start leaves room for the few levels that a leaf, such as a record's accessor, adds.
        Self { fuel: FUEL, depth: 4 * FORM_DEPTH }
    }
}

impl<'a> Expander<'a> {
    /// Runs `expand` `levels` deeper, then closes the scopes that it opened.
    pub fn nested<T>(
        &mut self,
        form: Syntax<'a>,
        levels: usize,
        expand: impl FnOnce(&mut Self) -> Expanded<T>,
    ) -> Expanded<T> {
        let (depth, scopes) = (self.budget.depth, self.scopes.checkpoint());
        let result = self.deepen(form, levels).and_then(|()| expand(self));
        self.budget.depth = depth;
        self.scopes.restore(scopes);
        result
    }

    /// Adds to the depth until the enclosing `nested` returns. A form that is flat in the source
    /// but a chain in core forms, such as `cond`, calls this for each link.
    pub fn deepen(&mut self, form: Syntax<'a>, levels: usize) -> Expanded<()> {
        self.budget.depth += levels;
        if self.budget.depth > MAX_DEPTH {
            return Err(self.halt(form, "nests too deeply"));
        }
        self.spend(form, NODE_COST)
    }

    pub fn spend(&mut self, form: Syntax<'a>, cost: usize) -> Expanded<()> {
        if self.budget.fuel < cost {
            return Err(self.halt(form, "is too large"));
        }
        self.budget.fuel -= cost;
        Ok(())
    }

    /// Reports a limit and ends the expansion: with no fuel, every later step fails at once.
    fn halt(&mut self, form: Syntax<'a>, problem: &str) -> Failed {
        self.report_limit(form, problem);
        self.budget.fuel = 0;
        Failed
    }
}
