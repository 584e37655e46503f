//! What is left when the system refuses memory, and the default limits that keep it from doing so.

use crate::{Project, assert_contains};

const REFUSED: &str = "error: the system has no more memory to give\n";
const NO_LIMITS: &str = "LEVERET_MAX_HEAP=1T LEVERET_MAX_STACK=1T";

/// Leaves output in three buffers, and then uses up memory in the way that its argument names.
const GREEDY: &str = r#"
    (define all '())
    (define (greedy kind)
      (define text (open-output-file "text"))
      (define bytes (open-binary-output-file "bytes"))
      (display "kept")
      (write-string (make-string 1500 #\λ) text)
      (write-bytevector (bytevector 1 2 255) bytes)
      (case kind
        ((pairs) (let loop () (set! all (cons all all)) (loop)))
        ((strings) (let loop () (set! all (cons (make-string 10000) all)) (loop)))
        ((frames) (let loop () (+ 1 (loop))))
        ((symbols) (let loop ((n 0))
                     (let ((name (string-append (number->string n) (make-string 10000 #\x))))
                       (set! all (cons (string->symbol name) all))
                       (loop (+ n 1)))))))"#;
const MAIN: &str = "(greedy (string->symbol (cadr (command-line)))) (display (length all))";

fn assert_nothing_lost(project: &Project, line: &str) {
    let outcome = project.run(line);
    assert_eq!(
        (outcome.status, &*outcome.output, &*outcome.errors),
        (Some(70), "kept", REFUSED),
        "{line}"
    );
    assert_eq!(project.read("text"), "λ".repeat(1500).as_bytes(), "{line}");
    assert_eq!(project.read("bytes"), [1, 2, 255], "{line}");
}

#[test]
fn buffered_output_is_written() {
    let project = Project::new(&format!("{GREEDY} {MAIN}"));
    project.output("leveret build prog.scm");
    for kind in ["pairs", "strings", "frames", "symbols"] {
        // The refusal comes at a different point of a collection under each.
        for limit in [85_000, 110_000, 150_000] {
            assert_nothing_lost(&project, &format!("ulimit -v {limit}; {NO_LIMITS} ./prog {kind}"));
        }
    }
}

#[test]
fn buffered_output_is_written_when_the_expander_is_refused() {
    let project = Project::new(
        "(define (doubled n) (if (= n 0) 1 (let ((x (doubled (- n 1)))) (list 'cons x x))))
         (display 'kept)
         (eval (doubled 60) (environment '(scheme base)))",
    );
    project.output("leveret build -O0 prog.scm");
    let outcome = project.run("ulimit -v 750000; ./prog");
    assert_eq!((outcome.status, &*outcome.output, &*outcome.errors), (Some(70), "kept", REFUSED));
}

#[test]
fn the_default_limits_leave_room_for_what_is_reserved() {
    let project = Project::new(&format!("{GREEDY} {MAIN}"));
    project.output("leveret build prog.scm");
    for limit in ["-v 95000", "-v 120000", "-v 200000", "-d 100000"] {
        for (kind, error) in [("pairs", "heap limit reached"), ("frames", "stack limit reached")] {
            assert_contains(&project.errors(&format!("ulimit {limit}; ./prog {kind}"), 70), error);
        }
    }
    project.write("prog.scm", format!("(eval 1 (environment)) {GREEDY} {MAIN}"));
    project.output("leveret build -O0 prog.scm");
    assert_contains(&project.errors("ulimit -v 800000; ./prog pairs", 70), "heap limit reached");
}
