//! Frees what an `eval` took if it defined nothing, so that a loop of them runs in constant space.

use crate::expander::Expander;
use cranelift_entity::{EntityRef, PrimaryMap};
use leveret_reader::{Arena, StoreMark};

/// The state of the expander before an `eval`.
pub struct Mark<'a> {
    lasting: [usize; 8],
    store: StoreMark<'a>,
    variables: usize,
    literals: usize,
    record_types: usize,
    macro_uses: usize,
}

/// The arena for the syntax of the next `eval`. One that something still refers to is never freed.
pub struct Scratch(*mut Arena);

impl Default for Scratch {
    fn default() -> Scratch {
        Scratch(Box::into_raw(Box::default()))
    }
}

fn truncate<K: EntityRef, V>(map: &mut PrimaryMap<K, V>, length: usize) {
    let mut values = Vec::from(std::mem::take(map));
    values.truncate(length);
    *map = values.into();
}

impl<'a> Expander<'a> {
    /// Whatever can keep new syntax, symbols or variables makes one of these grow.
    fn lasting(&self) -> [usize; 8] {
        [
            self.store.interned_count(),
            self.scopes.top_level_sizes(),
            self.macros.len(),
            self.libraries.declarations,
            self.program.top_level.len(),
            self.staging.transformers.len(),
            self.staging.open.count(),
            self.staging.turns,
        ]
    }

    pub(super) fn mark(&mut self, scratch: &Scratch) -> Mark<'a> {
        Mark {
            lasting: self.lasting(),
            // SAFETY: the arena is never dropped, and `reclaim` resets it only when it is unused.
            store: self.store.mark(unsafe { &*scratch.0 }),
            variables: self.program.variables.len(),
            literals: self.program.literals.len(),
            record_types: self.program.record_types.len(),
            macro_uses: self.reports.macro_uses.len(),
        }
    }

    pub(super) fn has_kept_nothing_since(&self, mark: &Mark) -> bool {
        self.lasting() == mark.lasting
    }

    pub(super) fn keep(&mut self, mark: Mark<'a>, scratch: &mut Scratch) {
        self.store.keep(mark.store);
        *scratch = Scratch::default();
    }

    /// # Safety
    /// The expander must have kept nothing since the mark, and the caller no syntax.
    pub(super) unsafe fn reclaim(&mut self, mark: Mark<'a>, scratch: &mut Scratch) {
        self.store.forget(mark.store);
        self.scopes.forget_identifiers_from(self.store.symbol_count());
        self.literals.forget_labels();
        self.staging.early.forget_definitions();
        self.reports.macro_uses.truncate(mark.macro_uses);
        truncate(&mut self.program.variables, mark.variables);
        truncate(&mut self.program.literals, mark.literals);
        truncate(&mut self.program.record_types, mark.record_types);
        // SAFETY: the caller's promise, and the store has gone back to its own arena.
        unsafe { (*scratch.0).reset() };
    }
}
