//! What threads and processes cost, and how they wait. `tests/programs/threads` has their behaviour.

use crate::Project;

const IMPORTS: &str = "(import (scheme base) (scheme write) (srfi 18))";
const SPIN: &str = "(define (spin n) (when (> n 0) (spin (- n 1))))";

#[test]
fn only_a_program_that_makes_threads_can_be_preempted() {
    let has_checks = |body: &str| {
        let project = Project::new(&format!("{IMPORTS} {SPIN} {body}"));
        project.output("leveret build prog.scm --emit cps").contains("AllowPreemption")
    };
    assert!(!has_checks("(mutex-lock! (make-mutex)) (spin 1000)"));
    assert!(has_checks("(thread-start! (make-thread (lambda () (spin 1000))))"));
}

#[test]
fn readers_share_a_port_and_a_sleeper_wakes_meanwhile() {
    let project = Project::new(&format!(
        "{IMPORTS}
         (define (reader) (thread-start! (make-thread read-line)))
         (define readers (list (reader) (reader)))
         (thread-sleep! 0.01)
         (write 'awake) (newline) (flush-output-port)
         (write (map thread-join! readers))"
    ));
    // The input comes only once the program has written.
    let line = "leveret build prog.scm && mkfifo in && timeout 60 ./prog < in | \
                (exec 3> in; read word; printf '%s\\n%s\\n' $word $word >&3; cat)";
    assert_eq!(project.output(line), r#"("awake" "awake")"#);
}

#[test]
fn a_stopped_process_that_nothing_holds_is_collected() {
    let project = Project::new(
        "#!scheme78
         (ASET' STOPPED 0)
         (DEFINE (HOARD) (LET ((BALLAST (DO ((I 0 (+ I 1)) (L NIL (CONS I L))) ((= I 50000) L))))
                           (ASET' STOPPED (+ STOPPED 1))
                           (STOP!PROCESS **PROCESS**)
                           (PRINT BALLAST)))
         (DO ((I 1 (+ I 1))) ((> I 100))
           (START!PROCESS (CREATE!PROCESS HOARD))
           (DO () ((= STOPPED I))))
         (PRIN1 STOPPED)",
    );
    assert_eq!(project.output("LEVERET_MAX_HEAP=8M leveret run prog.scm"), "100");
}
