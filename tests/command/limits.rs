//! What a compiled program does when memory, the disk or its reader runs out. The errors that `guard`
//! catches are in `tests/programs/errors`.

use crate::huge::CAPPED;
use crate::{LEVELS, Project, assert_contains};

fn at_each_level(source: &str, check: impl Fn(&Project)) {
    let project = Project::new(source);
    for level in LEVELS {
        project.output(&format!("leveret build {level} prog.scm"));
        check(&project);
    }
}

const RUNAWAY: &str = "(define (down n) (+ 1 (up n)))
(define (up n) (* 2 (down (+ n 1))))
(display \"started\")
(display (down 0))";

#[test]
fn runaway_recursion_has_a_short_report() {
    at_each_level(RUNAWAY, |project| {
        let outcome = project.run("LEVERET_MAX_STACK=4M ./prog");
        assert_eq!((outcome.status, outcome.output.as_str()), (Some(70), "started"));
        for part in [
            "error: stack limit reached: recursion took more than 4M (see LEVERET_MAX_STACK)\n",
            "  at prog.scm:1:23 in down\n",
            "  at prog.scm:2:21 in up\n",
            "  ... the 2 calls above, ",
            "  at prog.scm:4:10\n",
        ] {
            assert_contains(&outcome.errors, part);
        }
        assert!(outcome.errors.lines().count() < 10, "{}", outcome.errors);
    });
}

#[test]
fn the_stack_has_a_limit_by_default() {
    let report = Project::new(RUNAWAY).errors("leveret run prog.scm", 70);
    assert_contains(&report, "error: stack limit reached");
}

#[test]
fn a_full_heap_is_reported_with_its_place() {
    let source = "(define (hoard kept)\n (if (vector? kept) kept (hoard (cons 1 kept))))
                  (write (hoard (command-line)))";
    at_each_level(source, |project| {
        let report = project.errors("LEVERET_MAX_HEAP=4M ./prog", 70);
        assert_contains(&report, "error: heap limit reached: live data takes more than 4M");
        assert_contains(&report, " in hoard\n");
    });
}

#[test]
fn deep_recursion_needs_no_room_in_the_heap() {
    let source = "(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
                  (display (depth (string->number (cadr (command-line)))))";
    at_each_level(source, |project| {
        assert_eq!(project.output("LEVERET_MAX_HEAP=1M ./prog 3000000"), "3000000");
        let report = project.errors("ulimit -v 200000; LEVERET_MAX_STACK=1G ./prog -1", 70);
        assert_eq!(report, "error: the system has no more memory to give\n");
    });
}

#[test]
fn a_limit_must_be_a_size() {
    let project = Project::new("(display 1)");
    let report = project.errors("LEVERET_MAX_HEAP=lots leveret run prog.scm", 70);
    assert_contains(&report, "LEVERET_MAX_HEAP is \"lots\", but must be a size");
}

#[test]
fn tail_calls_of_unknown_procedures_take_no_space() {
    let source = "
        (define steps (make-vector 3))
        (define (next n) (vector-ref steps (modulo n 3)))
        (vector-set! steps 0 (lambda (n . rest) (if (= n 0) 'done ((next (- n 1)) (- n 1)))))
        (vector-set! steps 1 (lambda (n) ((next (- n 1)) (- n 1) 2 3 4 5 6 7 8)))
        (vector-set! steps 2 (lambda (n) (apply (next (- n 1)) (list (- n 1)))))
        (display ((next 0) 6000000))";
    at_each_level(source, |project| {
        assert_eq!(project.output("LEVERET_MAX_HEAP=1M LEVERET_MAX_STACK=16K ./prog"), "done");
    });
}

const ENDLESS_OUTPUT: &str = "(let count ((n 0)) (write n) (newline) (count (+ n 1)))";

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    at_each_level(ENDLESS_OUTPUT, |project| {
        assert_eq!(
            project.output(&format!("({CAPPED} ./prog; echo $? > status) | head -n 2")),
            "0\n1\n"
        );
        assert_eq!(project.read("status"), b"0\n");
    });
}

#[test]
fn a_full_disk_is_an_error() {
    for source in [
        ENDLESS_OUTPUT,
        "(display \"still in the buffer at the end\")",
        "(display \"still in the buffer\") (exit 0)",
        "(write 'never-closed (open-output-file \"/dev/full\"))",
    ] {
        let report =
            Project::new(source).errors(&format!("{CAPPED} leveret run prog.scm > /dev/full"), 70);
        assert_contains(&report, "no space left on device");
    }
}

#[test]
fn an_error_is_reported_even_if_the_output_is_lost() {
    let project = Project::new("(display \"lost\") (error \"the real trouble\")");
    assert_contains(&project.errors("leveret run prog.scm > /dev/full", 70), "the real trouble");
    assert_eq!(project.run("leveret run prog.scm 2> /dev/full").status, Some(70));
}
