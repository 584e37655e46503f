//! Programs that open files and never close them.

use crate::huge::CAPPED;
use crate::{LEVELS, Project, assert_contains};

/// A few ports are kept, and written to again at the end.
const CARELESS: &str = r#"
(define (name n) (string-append "file-" (number->string n)))
(define input (open-input-file "prog.scm"))
(define kept '())
(do ((n 0 (+ n 1))) ((= n 300))
  (let ((port ((if (even? n) open-output-file open-binary-output-file) (name n))))
    (if (even? n) (write n port) (write-bytevector (string->utf8 (number->string n)) port))
    (when (= (remainder n 30) 0) (set! kept (cons port kept))))
  (do ((times 0 (+ times 1))) ((= times 10))
    (read-char (open-input-file "prog.scm"))))
(for-each (lambda (port) (display " kept" port)) kept)
(write (car (read input)))"#;

#[test]
fn dropped_ports_are_closed_and_lose_nothing() {
    let project = Project::new(CARELESS);
    for level in LEVELS {
        project.output(&format!("leveret build {level} prog.scm"));
        for limit in ["ulimit -n 20;", "ulimit -n 20; LEVERET_GC_STRESS=1", "LEVERET_MAX_HEAP=4M"] {
            assert_eq!(project.output(&format!("{CAPPED} {limit} ./prog")), "define");
            for n in 0..300 {
                let expected = format!("{n}{}", if n % 30 == 0 { " kept" } else { "" });
                assert_eq!(project.read(&format!("file-{n}")), expected.as_bytes(), "{limit}");
            }
            project.output("rm file-*");
        }
    }
}

#[test]
fn ports_in_use_can_still_run_out() {
    let project = Project::new(
        r#"(define ports '())
           (define (hoard) (set! ports (cons (open-input-file "prog.scm") ports)) (hoard))
           (guard (raised ((file-error? raised) (display (error-object-message raised)))) (hoard))
           (write (every (lambda (port) (eqv? (read-char port) #\()) ports))
           (set! ports '())
           (write (read-char (open-input-file "prog.scm")))"#,
    );
    project.output("leveret build prog.scm");
    let output = project.output(&format!("{CAPPED} ulimit -n 100; ./prog"));
    assert_eq!(output, "open-input-file: too many open files:#t#\\(");
}

#[test]
fn a_dropped_port_that_cannot_be_written_is_an_error() {
    let project = Project::new(
        r#"(write 'lost (open-output-file "/dev/full"))
           (let forever () (open-input-file "prog.scm") (forever))"#,
    );
    let report = project.errors(&format!("{CAPPED} leveret run prog.scm"), 70);
    assert_contains(&report, "no space left on device: \"/dev/full\"");
}
