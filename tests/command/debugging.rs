//! What debuggers and profilers see.

use crate::{LEVELS, Project, assert_contains};

const SOURCE: &str = "(define (second-of row)
  (car (cdr row)))

(define (total rows)
  (if (null? rows)
      0
      (+ (second-of (car rows))
         (total (cdr rows)))))

(display (total (read)))";

#[test]
fn gdb_stops_at_a_line_and_names_the_procedures() {
    let project = Project::new(SOURCE);
    if !project.has_tool("gdb", "the test that gdb stops at a Scheme line") {
        return;
    }
    project.write("rows", "((1 2) (3 4))");
    for level in LEVELS {
        project.output(&format!("leveret build -g {level} prog.scm"));
        let session = project
            .run("gdb -batch -nx -ex 'break prog.scm:2' -ex 'run < rows' -ex backtrace ./prog")
            .output;
        assert_contains(&session, "2\t  (car (cdr row)))");
        let frames: Vec<&str> = session.lines().filter(|line| line.starts_with('#')).collect();
        assert_contains(frames[0], "second-of () at prog.scm:2");
        assert_contains(frames[1], "total () at prog.scm:7");
        assert_contains(frames[2], "top-level () at prog.scm:10");
    }
}

#[test]
fn line_tables_do_not_change_the_code() {
    let project = Project::new(SOURCE);
    let listing = |options| project.output(&format!("leveret build prog.scm --emit asm {options}"));
    assert_eq!(listing("-g"), listing(""));
    assert_eq!(project.output("echo '((1 2) (3 4))' | leveret run -g prog.scm"), "6");
}

/// Profilers take their names from the symbol table.
#[test]
fn procedures_have_symbols_even_without_line_tables() {
    let project = Project::new(SOURCE);
    assert_contains(&project.output("leveret build prog.scm && nm prog"), " t total.");
}

#[test]
fn a_listing_names_each_callee_after_several_calls_of_c() {
    let project = Project::new(
        r#"(define (roots x)
             ((foreign-procedure "sqrt" (double) double) x)
             ((foreign-procedure "cbrt" (double) double) x)
             ((foreign-procedure "log" (double) double) x))
           (write (roots (read)))"#,
    );
    let listing = project.output("leveret build prog.scm --emit asm");
    assert_eq!(listing.matches("leveret_call_c").count(), 3);
}
