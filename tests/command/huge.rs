//! Requests and data of absurd size. Each runs under a cap on memory and processor time, so a request
//! that is attempted, and not refused, fails its test.

use crate::{Project, assert_contains};

/// Goes before a shell command.
pub const CAPPED: &str = "ulimit -v 4000000; ulimit -t 60;";

const PRELUDE: &str = "
(define million (* 1000000 (length (command-line))))
(define trillion (* million million))
(define (read-text text) (read (open-input-string text)))
(define (written x) (let ((port (open-output-string))) (write x port) (get-output-string port)))
(define (nest depth wrap) (do ((level 0 (+ level 1)) (x '() (wrap x))) ((= level depth) x)))
(define (try thunk)
  (display (guard (raised ((error-object? raised) (error-object-message raised))) (thunk)))
  (newline))";

/// Each expression's value, or the message of its error, must contain the text beside it.
#[track_caller]
fn check(max_heap: &str, cases: &[(&str, &str)]) {
    let calls = cases.iter().map(|(expression, _)| format!("(try (lambda () {expression}))\n"));
    let project = Project::new(&format!("{PRELUDE}\n{}", String::from_iter(calls)));
    let output =
        project.output(&format!("{CAPPED} LEVERET_MAX_HEAP={max_heap} leveret run prog.scm"));
    assert_eq!(output.lines().count(), cases.len(), "{output}");
    for (line, (expression, expected)) in output.lines().zip(cases) {
        assert!(line.contains(expected), "{expression} gives {line}");
    }
}

const TOO_BIG: &str = "heap limit reached";
const TOO_LONG: &str = "the exact number would have too many digits";

#[test]
fn huge_objects() {
    check(
        "16M",
        &[
            ("(make-vector (expt 10 12))", "make-vector: heap limit reached"),
            ("(make-vector (- (expt 2 60) 1))", TOO_BIG),
            ("(make-vector (expt trillion 3))", "expected a small exact integer"),
            ("(make-string trillion)", TOO_BIG),
            ("(make-bytevector trillion)", TOO_BIG),
            ("(length (make-list trillion))", TOO_BIG),
            ("(length (iota trillion))", TOO_BIG),
            ("(bits->vector 1 trillion)", TOO_BIG),
            ("(apply string-append (make-list 100000 (make-string million)))", TOO_BIG),
            ("(apply vector-append (make-list 100000 (make-vector million)))", TOO_BIG),
            ("(apply bytevector-append (make-list 100000 (make-bytevector million)))", TOO_BIG),
            ("(let double ((text \"a\")) (double (string-append text text)))", TOO_BIG),
            ("(string-upcase (make-string (* 3 million) #\\xFB03))", TOO_BIG),
            ("(written (make-string million #\\x1))", TOO_BIG),
            ("(read-line (open-input-file \"/dev/zero\"))", TOO_BIG),
            ("(read (open-input-file \"/dev/zero\"))", TOO_BIG),
            ("(read-bytevector trillion (open-binary-input-file \"/dev/zero\"))", TOO_BIG),
            ("(read-string trillion (open-input-string \"all of it\"))", "all of it"),
        ],
    );
}

#[test]
fn huge_numbers() {
    check(
        "16M",
        &[
            ("(expt 7 (expt 10 12))", "expt: the exact number would have too many digits"),
            ("(expt 1/7 trillion)", TOO_LONG),
            ("(expt 7 (- trillion))", TOO_LONG),
            ("(expt 3/5+4/5i trillion)", TOO_LONG),
            ("(expt 2 (expt 10 400))", TOO_LONG),
            ("(expt 7 (* 1000 million))", TOO_BIG),
            ("(expt -1 (+ (expt 10 400) 1))", "-1"),
            ("(expt 7. trillion)", "+inf.0"),
            ("(arithmetic-shift 1 trillion)", TOO_LONG),
            ("(arithmetic-shift -1 (- (expt trillion 3)))", "-1"),
            ("(copy-bit trillion 0 #t)", TOO_LONG),
            ("(bit-field -1 0 trillion)", TOO_LONG),
            ("(square (arithmetic-shift 1 (* 30 million)))", TOO_BIG),
            ("(number->string (arithmetic-shift 1 (* 30 million)) 2)", TOO_BIG),
            ("(string->number \"#e1e999999999\")", "#f"),
            ("(string->number \"#e1e-999999999+i\")", "#f"),
            ("(string->number \"1e999999999\")", "+inf.0"),
            ("(string->number \"#e0e999999999\")", "0"),
            ("(read-text \"#e1e999999999\")", TOO_LONG),
            ("(read-text \"1/0\")", "read: bad number: division by zero"),
        ],
    );
}

#[test]
fn a_huge_number_in_the_source() {
    let project = Project::new("(display #e1e999999999)");
    let report = project.errors(&format!("{CAPPED} leveret build prog.scm"), 1);
    assert_contains(&report, TOO_LONG);
    assert_contains(&report, "prog.scm:1:10");
}

#[test]
fn a_literal_of_a_million_parts() {
    let (items, text, digits) =
        ("7 ".repeat(1_000_000), "λ".repeat(1_000_000), "9".repeat(100_000));
    check(
        "256M",
        &[
            (&format!("(apply + '({items}))"), "7000000"),
            (&format!("(string-length (string-copy \"{text}\"))"), "1000000"),
            (&format!("(= (+ {digits} 1) (expt 10 (/ million 10)))"), "#t"),
        ],
    );
}

#[test]
fn a_million_arguments() {
    check(
        "256M",
        &[
            ("(apply + (make-list million 2))", "2000000"),
            ("(apply < (iota million))", "#t"),
            ("(apply (lambda (a b . rest) (length rest)) 1 (iota million))", "999999"),
            ("(vector-length (apply vector (iota million)))", "1000000"),
            ("(length (apply append (make-list million '(a))))", "1000000"),
            ("(apply map + (make-list million '(1 2)))", "(1000000 2000000)"),
            ("(string-length (apply string-append (make-list million \"ab\")))", "2000000"),
            ("(call-with-values (lambda () (apply values (iota million))) max)", "999999"),
            ("(receive all (call/cc (lambda (k) (apply k (iota million)))) (last all))", "999999"),
            ("(apply cons (iota million))", "cons: expected 2 arguments"),
        ],
    );
}

#[test]
fn data_nested_a_million_deep() {
    let round_trip = |wrap| {
        format!("(equal? (read-text (written (nest million {wrap}))) (nest million {wrap}))")
    };
    check(
        "256M",
        &[
            (&round_trip("list"), "#t"),
            (&round_trip("vector"), "#t"),
            (&round_trip("(lambda (x) (list 'quote x))"), "#t"),
            ("(equal? (nest million list) (nest (+ million 1) list))", "#f"),
            ("(begin (write-shared (nest million list) (open-output-string)) 'done)", "done"),
            ("(= (hash (nest million list)) (hash (nest million list)))", "#t"),
            ("(read-text (make-string million #\\())", "the input ends in the middle of a datum"),
        ],
    );
}

#[test]
fn huge_code_for_eval() {
    let evaluated = |code| format!("(eval {code} (environment '(scheme base)))");
    check(
        "256M",
        &[
            (&evaluated("(cons '+ (make-list million 1))"), "1000000"),
            (&evaluated("(nest million (lambda (x) (list 'list x)))"), "nests too deeply"),
            (&evaluated("(nest 60 (lambda (x) (list 'cons x x)))"), "is too large"),
        ],
    );
}

#[test]
fn eval_without_the_memory_that_it_needs() {
    let project = Project::new(&format!(
        "{PRELUDE} (eval (nest 60 (lambda (x) (list 'cons x x))) (environment '(scheme base)))"
    ));
    project.output("leveret build -O0 prog.scm");
    let report = project.errors("ulimit -v 750000; ./prog", 70);
    assert_eq!(report, "error: the system has no more memory to give\n");
}
