//! The REPL, piped and on a terminal.

use crate::{LEVERET, Project, assert_contains};
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

const SESSION: &str = r#"
(define (total n)
  (if (= n 0) 0 (+ (square n) (total (- n 1)))))
(total 3) (values 'a "b") (values)
(define (square n) n)
(total 100000)
(define (count n) (if (= n 0) 'first (count (- n 1))))
(define old count)
(define (count n) 'second)
(old 1)
(define-record-type point (make-point x) point? (x point-x set-point-x!))
(define p (make-point 1))
(set-point-x! p (list 'quoted "text"))
(point-x p)
(eq? (car (point-x p)) (string->symbol "quoted"))
(define f car)
(eq? f car)
(define k #f)
(+ 1 (call/cc (lambda (c) (set! k c) 1)))
(k 10)
(define-macro (sum-to n) (total n))
(sum-to 4)
(eq? p (cadr (eval `'(1 ,p) (interaction-environment))))
(eval '(square 5) (environment '(scheme base)))
(import (tools))
(cond-expand (loud (shout "hi")) (else 'quiet))
(load "prog.scm")
(loaded)
(read-line)
this line is data
'
later
(exit 3)
'never
"#;

#[test]
fn a_piped_session() {
    let project = Project::new("(define (loaded) (point? p))");
    std::fs::create_dir(project.path("lib")).unwrap();
    let library = "(define-library (tools) (import (scheme base)) (export shout)
                     (begin (define mark \"!\") (define (shout x) (string-append x mark))))";
    project.write("lib/tools.sld", library);
    project.write("input", SESSION);
    for stress in [0, 1] {
        let outcome =
            project.run(&format!("LEVERET_GC_STRESS={stress} leveret repl -I lib -D loud <input"));
        let expected = "14 a \"b\" 5000050000 second (quoted \"text\") #t #t 2 11 10 #t 25 \"hi!\" #t \
                        \"this line is data\" later ";
        assert_eq!(
            (outcome.output.replace('\n', " ").as_str(), outcome.errors.as_str()),
            (expected, "")
        );
        assert_eq!(outcome.status, Some(3));
    }
}

#[test]
fn errors_keep_the_session() {
    let project = Project::new(
        "(define (head x)\n  (list (car x)))\n(head 5)\n(absent)\n(if)\n)\n(import (no such))\n\
         (define-syntax head (syntax-rules))\n(define (car x) 'mine)\n\
         (define (deep) (+ 1 (deep)))\n(deep)\n\
         (dynamic-wind list (lambda () (raise 'up)) (lambda () (display \"left \")))\n\
         (head '(alive))\n(unfinished\n",
    );
    let outcome = project.run("LEVERET_MAX_STACK=1M leveret <prog.scm 2>&1 | grep -v 'more times'");
    insta::assert_snapshot!(outcome.output);
}

#[test]
fn a_stream_that_fails_ends_the_session() {
    let project = Project::new("");
    assert_eq!(project.output("yes 7 | leveret | head -n 1"), "7\n");
    assert_contains(&project.errors("echo 7 | leveret >/dev/full", 70), "no space");
    assert_contains(&project.errors("leveret <.", 1), "is a directory");
}

/// The far side of a pseudo-terminal that the REPL is running on.
struct Terminal {
    screen: File,
    unread: Vec<u8>,
    repl: Child,
}

impl Terminal {
    fn open(project: &Project) -> Terminal {
        let (mut near, mut far) = (0, 0);
        let size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        let (no_name, no_modes) = (std::ptr::null_mut(), std::ptr::null());
        // SAFETY: the call fills in two descriptors, which nothing else owns.
        let (screen, line) = unsafe {
            assert_eq!(libc::openpty(&mut far, &mut near, no_name, no_modes, &size), 0);
            for descriptor in [far, near] {
                libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
            }
            (File::from_raw_fd(far), File::from_raw_fd(near))
        };
        let mut command = Command::new(LEVERET);
        command.env("TERM", "xterm").env("XDG_STATE_HOME", project.path("state"));
        command.stdin(line.try_clone().unwrap()).stdout(line.try_clone().unwrap()).stderr(line);
        // SAFETY: both calls may be made between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY, 0);
                Ok(())
            })
        };
        let mut terminal = Terminal { screen, unread: Vec::new(), repl: command.spawn().unwrap() };
        terminal.expect("> ");
        terminal
    }

    /// Gives all that was shown up to `text`. The time limit only turns a hang into a failure.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        loop {
            if let Some(at) =
                self.unread.windows(text.len()).position(|part| part == text.as_bytes())
            {
                let shown: Vec<u8> = self.unread.drain(..at + text.len()).collect();
                return String::from_utf8_lossy(&shown).into_owned();
            }
            let mut wait =
                libc::pollfd { fd: self.screen.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            let mut buffer = [0; 4096];
            // SAFETY: it is given one valid entry.
            let ready = unsafe { libc::poll(&mut wait, 1, 120_000) } > 0;
            let count = if ready { self.screen.read(&mut buffer).unwrap_or(0) } else { 0 };
            assert!(count > 0, "no {text:?} in {:?}", String::from_utf8_lossy(&self.unread));
            self.unread.extend(&buffer[..count]);
        }
    }

    fn press(&mut self, keys: &str) {
        self.screen.write_all(keys.as_bytes()).unwrap();
    }

    /// Types, and waits for the answer and the next prompt.
    #[track_caller]
    fn converse(&mut self, keys: &str, answer: &str) {
        self.press(keys);
        self.expect(answer);
        self.expect("> ");
    }

    fn leave(mut self) {
        self.press("\x04");
        assert!(self.repl.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.repl.kill();
        _ = self.repl.wait();
    }
}

#[test]
fn editing_history_and_completion() {
    let project = Project::new("");
    let mut terminal = Terminal::open(&project);
    terminal.converse("(* 6 9\x7f7)\r", "42\r\n");
    terminal.converse("\x1b[A\x1b[D0\r", "420\r\n");
    terminal.converse("(define kept-in-mind\r(* 11 101))\r", "101))");
    terminal.converse("(- kept-in\t)\r", "-1111\r\n");
    terminal.converse("(never finished\x03", "\r\n");
    terminal.converse("(* 111 3)\r", "333\r\n");
    terminal.leave();

    let mut terminal = Terminal::open(&project);
    terminal.converse("\x1b[A\r", "333\r\n");
    terminal.leave();
}

#[test]
fn control_c_stops_a_computation() {
    let project = Project::new("");
    let mut terminal = Terminal::open(&project);
    terminal.converse(
        "(define (go) (display (* 33 3)) (newline)) (define kept (* 7 11)) 'set\r",
        "set\r\n",
    );
    for endless in [
        "(let spin () (spin))",
        "(letrec ((a (lambda () (apply a '())))) (a))",
        "(list-tail '#0=(1 . #0#) 100000000000000000)",
        "(let retry () (guard (e (#t (retry))) (let spin () (spin))))",
        "(eval '(let () (define-macro (stuck) (go) (let spin () (spin))) (stuck)))",
    ] {
        terminal.press(&format!("(begin (go) {endless})\r"));
        terminal.expect("99\r\n");
        if endless.contains("stuck") {
            terminal.expect("99\r\n");
        }
        terminal.converse("\x03", "interrupted");
    }
    terminal.press("kept\r");
    assert_contains(&terminal.expect("77\r\n"), "kept");
    terminal.expect("> ");
    terminal.leave();
}

#[test]
fn a_thread_may_evaluate_while_piped_input_is_awaited() {
    let project = Project::new(
        "(import (srfi 18)) \
         (define (work) (close-port (open-output-file \"started\")) (eval '(* 6 37))) \
         (define worker (thread-start! (make-thread work)))\n",
    );
    let wait = "timeout 60 sh -c 'until [ -e started ]; do sleep 0.1; done'";
    let session = format!("(cat prog.scm; {wait}; echo '(thread-join! worker)') | leveret");
    assert_eq!(project.output(&session), "222\n");
}

#[test]
fn threads_run_while_a_person_types() {
    let project = Project::new("");
    let mut terminal = Terminal::open(&project);
    terminal.converse("(import (srfi 18)) (* 3 37)\r", "111\r\n");
    terminal.press(
        "(define (late) (thread-sleep! 0.05) (display (eval '(* 6 37))) (newline) (let spin () (spin))) \
         (thread-start! (make-thread late))\r",
    );
    terminal.expect("222\r\n");
    terminal.converse("(* 9 37)\r", "333\r\n");
    terminal.press("(begin (display (* 12 37)) (newline) (thread-sleep! 1000))\r");
    terminal.expect("444\r\n");
    terminal.converse("\x03", "interrupted");
    terminal.converse("(* 15 37)\r", "555\r\n");
    terminal.leave();
}
