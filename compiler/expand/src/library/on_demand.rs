//! The bundled libraries that a program gets only by naming them.
//!
//! A program without `import` does not see their names, and one that uses `eval` is not compiled with
//! them unless it imports them or has their names among its constants. If its `eval` could ask for any
//! library at all, it carries their text instead, and evaluates the one that is asked for.

use super::{LibraryName, State};
use crate::expander::Expander;

const ALWAYS_THERE_SRFIS: [&str; 4] = ["1", "8", "69", "151"];
const R7RS_LARGE: [&str; 11] = [
    "bitwise",
    "box",
    "charset",
    "comparator",
    "fixnum",
    "generator",
    "hash-table",
    "list",
    "sort",
    "stream",
    "vector",
];

impl LibraryName {
    pub fn is_on_demand(&self) -> bool {
        match &self.0[..] {
            [group, name] if group == "srfi" => !ALWAYS_THERE_SRFIS.contains(&name.as_str()),
            [group, name] if group == "scheme" => R7RS_LARGE.contains(&name.as_str()),
            _ => false,
        }
    }

    /// Whether it is one of the `(leveret internal ...)` libraries that those are built on.
    pub fn is_foundation(&self) -> bool {
        matches!(&self.0[..], [first, second, _] if first == "leveret" && second == "internal")
    }

    /// The library that a bundled file belongs to: `(srfi 13)` for `srfi/13/case.scm`.
    pub(super) fn owning(path: &str) -> Self {
        Self(path.split(['/', '.']).take(2).map(str::to_owned).collect())
    }
}

impl Expander<'_> {
    /// Whether an executable needs this bundled file, for its `eval`.
    pub fn is_needed_by_eval(&self, path: &str, may_ask_for_any: bool) -> bool {
        let library = LibraryName::owning(path);
        if library == LibraryName::built_in("cs61a") {
            return self.in_cs61a();
        }
        // Evaluated code cannot reach into the core, as it can into the foundations.
        let can_be_evaluated = || {
            let declaration = self.bundled_text(library.path().as_ref());
            declaration.is_some_and(|text| !text.contains("(leveret core)"))
        };
        !(library.is_on_demand() || library == LibraryName::built_in("scheme78"))
            || matches!(self.libraries.states.get(&library), Some(State::Expanded(_)))
            || (may_ask_for_any && can_be_evaluated())
    }
}
