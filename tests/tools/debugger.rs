//! A program under `gdb`.

use crate::project::{LEVELS, Project, assert_contains};

pub fn stops_at_a_line_and_names_the_procedures() {
    let project = Project::new(include_str!("rows.scm"));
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
