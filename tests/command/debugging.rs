//! What debuggers and profilers see.

use crate::{Project, assert_contains};

const SOURCE: &str = include_str!("../tools/rows.scm");

#[test]
fn line_tables_do_not_change_the_code() {
    let project = Project::new(SOURCE);
    let listing = |options| project.output(&format!("leveret build prog.scm --emit asm {options}"));
    assert_eq!(listing("-g"), listing(""));
    assert_eq!(project.output("echo '((1 2) (3 4))' | leveret run -g prog.scm"), "6");
}

/// Profilers take their names from the symbol table.
#[test]
fn procedures_have_symbols_even_without_line_tables() {
    let project = Project::new(SOURCE);
    assert_contains(&project.output("leveret build prog.scm && nm prog"), " t total.");
}

#[test]
fn a_listing_names_each_callee_after_several_calls_of_c() {
    let project = Project::new(
        r#"(define (roots x)
             ((foreign-procedure "sqrt" (double) double) x)
             ((foreign-procedure "cbrt" (double) double) x)
             ((foreign-procedure "log" (double) double) x))
           (write (roots (read)))"#,
    );
    let listing = project.output("leveret build prog.scm --emit asm");
    assert_eq!(listing.matches("leveret_call_c").count(), 3);
}
