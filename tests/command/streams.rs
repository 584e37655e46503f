//! Standard streams that are closed, pipes whose reader has gone, and the signals that children get.

use crate::{Project, assert_contains};

/// The commands that run a program.
const WAYS: [&str; 3] = ["./prog", "leveret run prog.scm", "leveret repl < prog.scm"];
/// A named pipe whose reader leaves without reading.
const DESERTED_PIPE: &str = "rm -f pipe gone; mkfifo pipe; (: < pipe; : > gone) &";
const OPEN_DESERTED_PIPE: &str = r#"
    (define (deserted-pipe)
      (let ((port (open-output-file "pipe")))
        (let wait () (unless (file-exists? "gone") (wait)))
        (write-string "lost" port)
        port))
    (define (attempt thunk) (guard (e ((file-error? e) 'caught)) (thunk) 'unnoticed))"#;

fn built(source: &str) -> Project {
    let project = Project::new(source);
    project.output("leveret build prog.scm");
    project
}

#[test]
fn a_file_never_takes_the_place_of_a_closed_stream() {
    let project = built(
        r#"(import (scheme base) (scheme file) (leveret ffi))
           (define create (foreign-procedure "creat" (string int32) int32))
           (define (chatter port) (guard (e (#t #f)) (write-string "noise" port) (flush-output-port port)))
           (define log (open-output-file "log"))
           (define descriptor (create "by-c" #o666))
           (chatter (current-output-port))
           (chatter (current-error-port))
           (write-string (if (> descriptor 2) "data" "taken") log)
           (close-port log)"#,
    );
    for way in WAYS {
        for closed in [">&- 2>/dev/null", "2>&- >/dev/null", ">&- 2>&-"] {
            assert_eq!(project.output(&format!("{way} {closed}; cat log by-c; rm log")), "data");
        }
    }
}

#[test]
fn a_closed_stream_is_a_file_error() {
    let project = built(
        r#"(define own (open-input-file "prog.scm"))
           (display (guard (e ((file-error? e) "no input")) (read-line)))"#,
    );
    assert_eq!(project.output("./prog <&-"), "no input");
    assert_contains(&project.errors("./prog >&-", 70), "bad file descriptor");
}

#[test]
fn a_broken_pipe_that_the_program_opened_is_a_file_error() {
    let project = built(&format!(
        "{OPEN_DESERTED_PIPE}
         (define port (deserted-pipe))
         (display (attempt (lambda () (flush-output-port port))))
         (display (attempt (lambda () (let loop () (write-string \"more\" port) (loop)))))
         (write-string \"more\" port)
         (display (attempt exit))
         (write-string \"more\" port)
         (display (attempt (lambda () (close-port port))))"
    ));
    assert_eq!(project.output(&format!("{DESERTED_PIPE} ./prog")), "caught".repeat(4));
}

#[test]
fn a_broken_pipe_found_at_the_end_fails_the_program_but_not_the_repl() {
    let project =
        built(&format!("{OPEN_DESERTED_PIPE} (define port (deserted-pipe)) (display 'after)"));
    for (way, status) in WAYS.into_iter().zip([70, 70, 0]) {
        let outcome = project.run(&format!("{DESERTED_PIPE} {way}"));
        assert_eq!((outcome.status, outcome.output.as_str()), (Some(status), "after"), "{way}");
        assert_contains(&outcome.errors, "broken pipe: \"pipe\"");
    }
}

#[test]
fn a_reader_of_standard_output_may_leave() {
    let project = built("(let loop () (display \"y\n\") (loop))");
    for way in WAYS {
        assert_eq!(
            project.output(&format!("({way}; echo $? > status) | head -1; cat status")),
            "y\n0\n"
        );
    }
}

#[test]
fn children_get_the_usual_signals() {
    let project = built(
        r#"(import (scheme base) (leveret ffi))
           (define status ((foreign-procedure "system" (string) int32) "sh ./signals"))"#,
    );
    // Each shell is killed by its signal, unless that is ignored or blocked.
    let signals = "for s in PIPE XFSZ; do ulimit -c 0; sh -c \"kill -$s \\$\\$\"; kill -l $?; done";
    project.write("signals", format!("({signals}) 2>/dev/null >> seen"));
    for way in WAYS {
        assert_eq!(project.output(&format!("{way}; cat seen; rm seen")), "PIPE\nXFSZ\n", "{way}");
    }
    // The transformer starts an instance inside the compiler.
    project.write("macro.scm", "(define-macro (one) 1) (one)");
    project.write("linker", "sh ./signals; exec cc \"$@\"");
    let line = "leveret build macro.scm --linker 'sh linker' && cat seen";
    assert_eq!(project.output(line), "PIPE\nXFSZ\n");
}

#[test]
fn a_library_leaves_descriptors_and_signals_as_they_were() {
    let project = Project::new(&format!(
        r#"(import (scheme base) (scheme file) (scheme write) (leveret ffi))
           {OPEN_DESERTED_PIPE}
           (define log (open-output-file "log"))
           (define-export (work) void
             (write (attempt (lambda () (display "noise") (flush-output-port))) log)
             (write (attempt (lambda () (close-port (deserted-pipe)))) log))"#
    ));
    project.write(
        "host.c",
        r#"#include "prog.h"
           #include <fcntl.h>
           #include <signal.h>
           #include <unistd.h>
           int main(void) {
               sigset_t blocked;
               close(1);
               prog *p = prog_new();
               if (prog_work(p) != 0) return 1;
               if (fcntl(1, F_GETFD) != -1) return 2;
               sigprocmask(SIG_BLOCK, 0, &blocked);
               if (sigismember(&blocked, SIGPIPE) || signal(SIGPIPE, SIG_DFL) != SIG_DFL) return 3;
               prog_free(p);
           }"#,
    );
    project.output("leveret build prog.scm --emit staticlib && cc host.c libprog.a -lm -o host");
    assert_eq!(project.output(&format!("{DESERTED_PIPE} ./host && cat log")), "caughtcaught");
}
