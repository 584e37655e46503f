//! The options that change what a program means: `-I`, `-D` and `--dialect`.

use crate::{Project, assert_contains};

#[test]
fn libraries_and_includes_are_sought_along_the_path_in_order() {
    let project = Project::new(
        "(import (scheme base) (scheme write) (shop till) (shop shelf) (shop door))
         (write (list till shelf door (include \"sign.inc\")))",
    );
    project.output("mkdir -p shop one/shop two/shop");
    project.write("two/sign.inc", "'open");
    let copies =
        [(".", "till"), ("one", "till"), ("one", "shelf"), ("two", "shelf"), ("two", "door")];
    for (folder, name) in copies {
        let library = format!(
            "(define-library (shop {name}) (import (scheme base)) (export {name})
               (begin (define {name} {folder:?})))"
        );
        project.write(&format!("{folder}/shop/{name}.sld"), library);
    }
    assert_eq!(project.output("leveret run -I one -Itwo prog.scm"), r#"("." "one" "two" open)"#);
    let errors = project.errors("leveret check -I one prog.scm", 1);
    assert_contains(&errors, "cannot find the library `(shop door)`");
}

#[test]
fn a_defined_feature_holds_at_both_times() {
    let project = Project::new(
        "(write (cond-expand ((and quick (not careful)) 'quick) (else 'plain)))
         (write (and (memq 'quick (features)) #t))",
    );
    assert_eq!(project.output("leveret run -D quick prog.scm"), "quick#t");
    assert_eq!(project.output("leveret run -D careful prog.scm"), "plain#f");
}

#[test]
fn the_dialect_is_the_programs_and_not_its_libraries() {
    let project = Project::new(
        "(import (scheme base) (scheme write) (kept))
         (write (list (symbol->string 'Ab) name (string->number \"1#\")))",
    );
    project.write(
        "kept.sld",
        "(define-library (kept) (import (scheme base)) (export name)
           (begin (define name (symbol->string 'Ab))))",
    );
    assert_eq!(project.output("leveret run --dialect r5rs prog.scm"), r#"("ab" "Ab" 10.0)"#);
    assert_eq!(project.output("leveret run --dialect r7rs prog.scm"), r#"("Ab" "Ab" #f)"#);
}

#[test]
fn a_dialect_that_cannot_be_had_is_refused() {
    let project = Project::new("#!r5rs");
    let refusals =
        [("r9rs", 2, "possible values: r7rs, r5rs"), ("r7rs", 1, "this file says `#!r5rs`")];
    for (dialect, status, expected) in refusals {
        let errors = project.errors(&format!("leveret check --dialect {dialect} prog.scm"), status);
        assert_contains(&errors, expected);
    }
}
