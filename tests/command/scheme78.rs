//! The 1978 dialect at the REPL, its diagnostics, and what its programs pay for.

use crate::{Project, assert_contains};
use insta::assert_snapshot;

const SESSION: &str = r#"
(define (outer x) (apply x '(1 2)))
(define (apply f arguments) (cons f arguments))
(outer '|a (b|)
(prin1 'same-line)
(macro both (x)
  "(list ,x @(list x)))
(aset' n 5) (both n)
((enclose '(lambda () (both n)) nil))
(set (implode '(n)) 6) n
(read)
(some data)
(car 'x)
(define (car x) 'own)
(start!process (create!process (lambda () (do () ((= n 7)) nil) (prin1 'last))))
(block (aset' n 7) (terminate))
(car n)
"#;

fn program(text: &str) -> Project {
    Project::new(&format!("#!scheme78\n{text}"))
}

#[test]
fn a_session() {
    let project = Project::new(SESSION);
    let outcome = project.run("leveret repl --dialect scheme78 < prog.scm");
    assert_eq!(outcome.status, Some(0));
    assert_snapshot!(outcome.output + "\n" + &outcome.errors);
}

#[test]
fn errors_in_the_source() {
    let forms = "(ASET (CAR NAMES) 1)\n(EVALUATE 'X)\n(EVALUATE!UNINTERRUPTIBLY 1)\n\
        (LAMBDA ALL ALL)\n(LET ((T 1)) T)\n(LET ((TEST CAR)) (TEST 1))\n(PROG () (GO AWAY))\n\
        (MACRO FIRST (X) (CAR X))\n(FIRST 1)\n(FIRST (1) 2)\n(DISPLAY LENGHT)";
    let check = |text| program(text).errors("leveret check prog.scm", 1);
    assert_snapshot!(check(forms) + &check("(A , B)\n'|open"));
}

#[test]
fn a_file_that_forgot_its_first_line_is_told() {
    let errors = Project::new("(ASET' X 1)").errors("leveret check prog.scm", 0);
    assert_contains(&errors, "--dialect scheme78");
}

#[test]
fn a_value_that_is_tested_first_gets_no_warning() {
    let project = program("(LET ((X 5)) (PRIN1 (IF (ATOM X) X (CAR X))))");
    assert_eq!(project.output("leveret run prog.scm"), "5");
}

#[test]
fn a_process_that_waits_for_input_holds_up_no_other() {
    let project = program(
        "(START!PROCESS (CREATE!PROCESS (LAMBDA () (PRIN1 'PROMPT) (TERPRI) (READ))))
         (PRIN1 (LIST (READ 'END)))",
    );
    // The input comes only once the second process has written.
    let line = "mkfifo pipe; leveret run prog.scm < pipe | { exec 3> pipe; read -r first; \
        echo \"$first\"; echo a a >&3; exec 3>&-; cat; }";
    assert_eq!(project.output(line), "PROMPT\n(A)");
}

#[test]
fn globals_are_in_cells_only_where_a_symbol_can_reach_them() {
    let uses_cells = |text: &str| {
        let source = format!("(ASET' COUNT 0) (DEFINE (STEP) (ASET' COUNT (+ COUNT 1))) {text}");
        let project = program(&source);
        project.output("leveret build prog.scm --emit expanded -o prog.forms");
        String::from_utf8(project.read("prog.forms")).unwrap().contains("%set-cell-value!")
    };
    assert!(!uses_cells("(SET 'COUNT (SYMEVAL 'COUNT))"));
    assert!(!uses_cells("(SET (CAR '(OTHER)) 1)"));
    assert!(uses_cells("(SET (CAR '(COUNT)) 1)"));
    assert!(uses_cells("(SET (READ) 1)"));
}

#[test]
fn the_first_form_may_be_a_macro_that_defines_another() {
    let project = program("(MACRO OUTER X (BLOCK (MACRO INNER Y 1) (INNER)))\n(PRIN1 (OUTER))");
    assert_eq!(project.output("leveret run prog.scm"), "1");
}
