//! The files that building a library writes, what it refuses, and the other places that can call C.

use crate::{Project, assert_contains};

const ADD: &str = "(define-export (add (a int64) (b int64)) int64 (+ a b))";

#[test]
fn the_header_goes_beside_the_output_under_the_name_of_the_library() {
    let project = Project::new(ADD);
    project.output("mkdir out && leveret build prog.scm --emit staticlib --name sums -o out/any.a");
    let header = String::from_utf8(project.read("out/sums.h")).unwrap();
    assert_contains(
        &header,
        "int sums_add(sums *instance, int64_t a, int64_t b, int64_t *result);\n",
    );
    assert!(!header.contains("sums_value"));

    project.output("leveret build prog.scm --emit staticlib --name sums --header own.h");
    assert_eq!(project.files(), ["libsums.a", "out", "own.h", "prog.scm"]);
    assert!(project.read("libsums.a") == project.read("out/any.a"), "the bytes differ");
}

#[test]
fn a_failed_build_replaces_nothing() {
    let project = Project::new(ADD);
    project.write("prog.h", "/* mine */");
    project.write("2d.scm", ADD);
    project.write("none.scm", "(display 1)");
    for (options, status, message) in [
        ("prog.scm --emit obj", 1, "prog.h was not written by Leveret"),
        ("prog.scm --emit obj --header a -o a", 1, "two of the outputs"),
        ("prog.scm --depfile prog.scm", 1, "would replace the source"),
        ("2d.scm --emit cdylib", 1, "give it another with --name"),
        ("none.scm --emit staticlib", 1, "exports nothing"),
        ("prog.scm --emit obj --name class", 2, "means something else in C"),
        ("prog.scm --header a", 2, "need '--emit obj'"),
        ("prog.scm --emit cps --depfile a", 2, "needs '--output'"),
    ] {
        assert_contains(&project.errors(&format!("leveret build {options}"), status), message);
    }
    assert_eq!(project.files(), ["2d.scm", "none.scm", "prog.h", "prog.scm"]);
    assert_eq!(project.read("prog.h"), b"/* mine */");
}

#[test]
fn a_depfile_names_every_file_that_was_read() {
    let project = Project::new("(import (scheme base) (part))");
    project
        .write("part.sld", "(define-library (part) (import (scheme base)) (include \"a $#.scm\"))");
    project.write("a $#.scm", "1");
    project.output("leveret build prog.scm --emit obj --depfile prog.d");
    let expected =
        "prog.o: prog.scm part.sld a\\ $$\\#.scm\n\nprog.scm:\npart.sld:\na\\ $$\\#.scm:\n";
    assert_eq!(String::from_utf8(project.read("prog.d")).unwrap(), expected);
}

#[test]
fn mistakes_in_declarations() {
    let project = Project::new(
        "(import (scheme base) (leveret ffi))
(define-export (a (n int46)) int n)
(define-export (b n) int n)
(define-export (free) void #f)
(define-export (c*) void #f)
(define-export (d?) bool #f)
(define-export (d!) void #f)
(define (e) (define-export (f) void #f) 1)
(foreign-procedure \"g\" (void) bytevector)
(foreign-procedure \"h i\" () void)
(foreign-procedure \"printf\" (string (variadic float)) int)
(pointer-set! #f string \"\")
(foreign-callback (int) int)",
    );
    insta::assert_snapshot!(project.errors("leveret check prog.scm", 1));
}

#[test]
fn eval_and_c_keep_apart() {
    let project = Project::new("(define-export (run) void (eval 1 (scheme-report-environment 5)))");
    let errors = project.errors("leveret build prog.scm --emit staticlib", 1);
    assert_contains(&errors, "a library for C cannot use `eval`");

    project.write(
        "prog.scm",
        "(define (try thunk) (guard (e (#t (display (error-object-message e)))) (thunk)))
         (define (run form) (eval form (environment '(leveret ffi))))
         (try (lambda () (run '(foreign-procedure \"cos\" (double) double))))
         (try (foreign-procedure (foreign-callback () void (lambda () (run 1))) () void))
         (display (run '(foreign-size long)))",
    );
    let output = project.output("leveret run prog.scm");
    assert_contains(&output, "only valid in code that is compiled");
    assert_contains(&output, "cannot be used inside a call from C8");
}

#[test]
fn the_repl_calls_c() {
    let project = Project::new(
        "(define labs (foreign-procedure \"labs\" (long) long))
         (labs -4611686018427387904)
         (define (through-c f) ((foreign-procedure (foreign-callback () double f) () double)))
         (through-c (lambda () ((foreign-procedure \"cbrt\" (double) double) 8)))
         (through-c (lambda () (car 1)))
         ((foreign-procedure \"no_such_function\" () void))
         (pointer? (pointer-ref (foreign-symbol \"environ\") pointer))",
    );
    let outcome = project.run("leveret repl < prog.scm");
    assert_eq!(outcome.output, "4611686018427387904\n2.0\n#t\n", "{}", outcome.errors);
    assert_contains(&outcome.errors, "car: expected a pair");
    assert_contains(&outcome.errors, "no_such_function");
}

#[test]
fn every_dialect_exports_and_calls_c() {
    let r5rs = "#!r5rs
        (DEFINE Cube-Root (Foreign-Procedure \"cbrt\" (Double) Double))
        (Define-Export (Root (X Double)) Double (Cube-Root X))
        (define-export (pick (first? bool) (word string)) string (if first? word \"other\"))
        (define (holds? test) (test 3))
        (define-export (holds? (test (callback (int) bool))) bool)";
    let cs61a = "#!cs61a
        (define cube-root (foreign-procedure \"cbrt\" (double) double))
        (define-export (root (x double)) double (+ (cube-root x) 0))
        (define-export (pick (first? bool) (word string)) string (if first? word \"other\"))
        (define-export (holds? (test (callback (int) bool))) bool)
        (define holds? (mu (test) (test 3)))";
    let scheme78 = "#!scheme78
        (DEFINE (CUBE-ROOT X) ((FOREIGN-PROCEDURE 'CBRT (DOUBLE) DOUBLE) X))
        (DEFINE-EXPORT (ROOT (X DOUBLE)) DOUBLE (CUBE-ROOT X))
        (DEFINE-EXPORT (PICK (FIRST BOOL) (WORD STRING)) STRING (IF FIRST WORD '|other|))
        (DEFINE (TRY F) (IF (F 3) T NIL))
        (DEFINE-EXPORT 'HOLDS (TRY (TEST (CALLBACK (INT) BOOL))) BOOL)";
    let host = "#include \"prog.h\"
        #include <stdio.h>
        static bool is_even(void *data, int n) { return n % 2 == 0; }
        int main(void) {
            prog *p = prog_new();
            double root; const char *word; bool holds;
            if (prog_root(p, 8, &root) || prog_pick(p, false, \"word\", &word)) return 1;
            printf(\"%g %s \", root, word);
            if (prog_pick(p, true, \"word\", &word) || prog_holds(p, is_even, 0, &holds)) return 1;
            printf(\"%s %d\", word, holds);
        }";
    for source in [r5rs, cs61a, scheme78] {
        let project = Project::new(source);
        project.write("host.c", host);
        project
            .output("leveret build --verify prog.scm --emit staticlib && cc host.c libprog.a -lm");
        assert_eq!(project.output("./a.out"), "2 other word 0", "from {source}");
        assert_eq!(project.output("leveret run prog.scm"), "");
    }
}
