//! The `cs61a` dialect. Its macros are values and its frames can grow, so it has no use for hygienic
//! scopes, and takes its own way from syntax to core forms:
//!
//! ```text
//! parse -> resolve -> flow -> plan -> lower
//! ```
//!
//! The same steps serve a whole program and the code of `eval`, `load` and the REPL. For those, which
//! see only part of a program, every global may change and every call may be a macro's.

mod flow;
mod library;
mod lower;
mod macros;
mod meetings;
mod parse;
mod plan;
mod resolve;
mod source;
mod tree;

pub use lower::Target;

use crate::expander::{Expanded, Expander};
use leveret_forms::{Item, VariableId};
use leveret_reader::{Dialect, Symbol, Syntax};
use library::Library;
use macros::Macros;
use plan::Plan;
use std::collections::BTreeMap;
use std::rc::Rc;
use tree::Root;

#[derive(Default)]
pub struct Cs61a {
    library: Option<Rc<Library>>,
    /// The variable that holds each global's cell.
    cells: BTreeMap<Symbol, VariableId>,
}

impl Cs61a {
    fn library(&self) -> Rc<Library> {
        self.library.clone().expect("a program loads it first")
    }

    /// The compiled variables that evaluated code may refer to.
    pub fn shared(&self) -> impl Iterator<Item = VariableId> {
        let support = self.library.iter().flat_map(|library| library.support.values());
        support.chain(self.cells.values()).copied()
    }
}

impl<'a> Expander<'a> {
    pub fn in_cs61a(&self) -> bool {
        self.cs61a.library.is_some()
    }

    pub fn cs61a_program(&mut self, file: Syntax<'a>) -> Expanded<()> {
        self.cs61a.library = Some(Rc::new(self.load_cs61a_library(file)?));
        self.load_evaluator_if_needed(file)?;
        self.scopes.enter_new_top_level();
        let items = self.cs61a_items(file)?;
        self.program.top_level.extend(items);
        Ok(())
    }

    fn cs61a_items(&mut self, file: Syntax<'a>) -> Expanded<Vec<Item>> {
        let (library, mut macros) = (self.cs61a.library(), Macros::default());
        let forms = file.items_and_tail().0;
        loop {
            let (version, fuel) = (macros.version(), self.budget.fuel);
            let mut tree = parse::parse(self, &mut macros, (Root::Program, false), file, forms)?;
            self.budget.fuel = self.budget.fuel.max(fuel);
            let names = resolve::resolve(&mut tree, &library);
            macros.adopt(&tree, &names, &library);
            if macros.version() != version {
                continue;
            }
            let plan = Plan::new(tree, names, &library, &self.store);
            macros.verify(&plan, &library);
            if macros.version() == version {
                return lower::lower(self, &plan, Target::Program);
            }
        }
    }

    /// For a running program. Unless it is known to be `global`, the code is given its frame.
    pub fn cs61a_form(
        &mut self,
        form: Syntax<'a>,
        global: bool,
        target: Target,
    ) -> Expanded<Vec<Item>> {
        let heading = Dialect::declared_by(self.sources.file(form.span.file).text());
        if let Some(other) = heading.map(|line| line.dialect).filter(|&own| own != Dialect::Cs61a) {
            return Err(
                self.error(form, format!("a `cs61a` program cannot run `{}`", other.name()))
            );
        }
        let (library, root) =
            (self.cs61a.library(), if global { Root::Global } else { Root::Given });
        let is_shape = matches!(target, Target::Shape { .. });
        let mut tree = parse::parse(self, &mut Macros::default(), (root, is_shape), form, &[form])?;
        let names = resolve::resolve(&mut tree, &library);
        let plan = Plan::new(tree, names, &library, &self.store);
        lower::lower(self, &plan, target)
    }

    /// The keywords, the built-ins, and the global names that code has mentioned.
    pub fn cs61a_names(&self) -> Vec<String> {
        let library = self.cs61a.library();
        let unlisted = self.cs61a.cells.keys().filter(|name| !library.builtins.contains_key(name));
        let globals =
            library.builtins.keys().chain(unlisted).map(|&name| self.name(name).to_string());
        globals.chain(parse::keywords().map(String::from)).collect()
    }
}
