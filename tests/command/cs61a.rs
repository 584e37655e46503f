//! The `cs61a` dialect beyond `tests/programs/cs61a`: the REPL, `load`, errors, costs and the turtle.

use crate::{Project, assert_contains};
use std::path::Path;

fn program(text: &str) -> Project {
    Project::new(&format!("#!cs61a\n{text}"))
}

/// The REPL and `load` see one form at a time, and so compile these programs quite differently.
#[test]
fn loaded_programs_print_what_compiled_ones_do() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs/cs61a");
    let project = program("(load 'loaded)");
    project.output("leveret build prog.scm");
    for name in ["data", "definitions", "eval", "forms", "mu", "numbers", "plain-macros"] {
        let read = |end| std::fs::read_to_string(folder.join(name).with_extension(end)).unwrap();
        project.write("loaded.scm", read("scm"));
        for line in ["./prog", "echo '(load \"loaded.scm\")' | leveret repl --dialect cs61a"] {
            assert_eq!(project.output(line).trim_end(), read("out").trim_end(), "{name}: {line}");
        }
    }
}

#[test]
fn a_session() {
    let project = Project::new(include_str!("cs61a-session.scm"));
    let outcome = project.run("leveret test prog.scm");
    assert_eq!((outcome.status, outcome.errors.as_str()), (Some(0), ""));
    let count = include_str!("cs61a-session.scm").matches("; expect ").count();
    assert_eq!(outcome.output, format!("{count} passed, 0 failed\n"));
}

#[test]
fn the_repl_goes_on_after_errors() {
    let project = Project::new("(define a 1)\n(car a)\n(+ a 1)");
    std::fs::create_dir(project.path("all")).unwrap();
    for name in ["b.scm", "a.scm", "c.txt"] {
        project.write(&format!("all/{name}"), format!("(display \"{name}\")"));
    }
    let input = "(define (f\n x) x) \"s\" (if #f 1)\n(begin (display 1) (f))\n#\\a\n'.\nx\n\
                 (load 'prog #f)\n(load-all \"all\")\n(load 'absent)\n(exit)\n1\n";
    project.write("input", input);
    let outcome = project.run("leveret repl --dialect cs61a <input");
    insta::assert_snapshot!(format!("{}----\n{}", outcome.output, outcome.errors));
    assert_eq!(outcome.status, Some(0));
}

#[test]
fn faults_in_the_source() {
    let project = program(
        "(define (f x x) x)\n(define (g) (let ((y)) y))\n(lenght nil)\n(define z (+ z 1))\n\
         (define-macro (m form) (print form))\n(m (if))",
    );
    let malformed = project.errors("leveret check prog.scm", 1);
    project.write("prog.scm", "#!cs61a\n#\\a a|b λ \"\\u12\" (1 . 2 3)");
    let unreadable = project.errors("leveret check prog.scm", 1);
    project.write("prog.scm", "#!cs61a\n\"two\nlines\"");
    insta::assert_snapshot!(
        [malformed, unreadable, project.errors("leveret check prog.scm", 1)].concat()
    );
}

#[test]
fn only_what_the_dynamic_parts_reach_pays() {
    let calls = |text: &str| {
        let project =
            program(&format!("(define (fast n) (if (< n 2) n (+ (fast (- n 1)) 1)))\n{text}"));
        let expanded = project.output("leveret build --emit expanded prog.scm");
        let uses = |name: &str| expanded.matches(&format!("({name}")).count();
        (uses("%callable") + uses("%expand-in"), expanded)
    };
    let plain = "(define-macro (twice form) `(begin ,form ,form)) (twice (print (fast 3)))";
    assert_eq!(calls(plain).0, 0);
    assert_eq!(calls("(define m (mu () n)) (define (f n) (m)) (print (f (fast 3)))").0, 1);
    assert_eq!(calls("(define (f n) (eval '(define m (+ n 1))) n) (print (f (fast 3)))").0, 1);
    assert_eq!(calls("(define (f n) (eval 'n)) (print (f (fast 3)))").0, 1);
}

#[test]
fn only_programs_that_draw_carry_the_turtle() {
    let carries =
        |text: &str| program(text).output("leveret build --emit cps prog.scm").contains("IDAT");
    assert!(!carries("(print (map car '((1))))"));
    assert!(!carries("(print (eval '(+ 1 2)))"));
    assert!(carries("(exitonclick)"));
}

#[test]
fn the_turtle_draws_svg_and_png() {
    let project = program(
        "(bgcolor \"Light Blue\") (color (rgb 1 0.5 0))
         (begin_fill) (fd 100) (rt 90) (fd 50) (goto 50 0) (end_fill)
         (pu) (setpos -200 0) (seth 0) (pd) (color \"#00f\") (circle 40)
         (pixelsize 10) (pixel 20 -30 \"red\") (ht) (print (screen_width))
         (save-to-file \"a.svg\") (save-to-file \"a\") (clear) (st) (exitonclick)",
    );
    assert_eq!(project.output("leveret run prog.scm"), "100\n");
    let svg = String::from_utf8(project.read("a.svg")).unwrap();
    assert_contains(
        &svg,
        r##"<polygon fill="#ff7f00" points="500.5,500.5 500.5,400.5 550.5,400.5 550.5,500.5"/>"##,
    );
    assert_contains(&svg, r##"fill="#ff0000" x="700" y="791" width="10" height="10"/>"##);

    let colours = |file: &str, points: &[(i32, i32)]| {
        let mut reader =
            png::Decoder::new(std::io::Cursor::new(project.read(file))).read_info().unwrap();
        let mut pixels = vec![0; 3_000_000];
        reader.next_frame(&mut pixels).unwrap();
        let colour = |&(x, y): &(i32, i32)| {
            let at = ((500 - y) * 1000 + 500 + x) as usize * 3;
            u32::from_be_bytes([0, pixels[at], pixels[at + 1], pixels[at + 2]])
        };
        points.iter().map(colour).collect::<Vec<_>>()
    };
    let (paper, orange, blue, red) = (0xadd8e6, 0xff7f00, 0x0000ff, 0xff0000);
    let points = [(25, 50), (-25, 50), (-280, 0), (-240, 0), (200, -300), (209, -291), (210, -291)];
    assert_eq!(colours("a.png", &points), [orange, paper, blue, paper, red, red, paper]);
    assert_eq!(colours("turtle.png", &[(25, 50), (-200, -5)]), [paper, blue]);
}

#[test]
fn an_export_that_is_given_to_eval_defines_its_procedure() {
    let project = program(
        "(define (run form) (eval form) (print (eval 'f)) (print (eval '(f 2))))\n\
         (run '(define-export (f (x int)) int (+ x 1)))",
    );
    assert_eq!(project.output("leveret run prog.scm"), "(lambda (x) (+ x 1))\n3\n");
}
