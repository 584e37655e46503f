//! The tests that need a tool besides Rust and `cc`. One whose tool is missing counts as ignored, which
//! an ordinary `#[test]` cannot decide when it runs.

mod completions;
#[path = "../common/deadline.rs"]
mod deadline;
mod debugger;
mod hosts;
#[allow(dead_code, reason = "tests/command uses the rest")]
#[path = "../common/project.rs"]
mod project;

use libtest_mimic::{Arguments, Completion, Trial};
use project::Project;

macro_rules! needs {
    ($tool:literal, $test:path) => {
        trial($tool, stringify!($test), $test)
    };
}

fn main() {
    let trials = vec![
        needs!("bash", completions::offer_commands_options_and_values),
        needs!("gdb", debugger::stops_at_a_line_and_names_the_procedures),
        needs!("valgrind", hosts::every_type_crosses_cleanly),
        needs!("valgrind", hosts::many_instances_leak_nothing),
        needs!("c++", hosts::a_header_is_also_cpp),
        needs!("python3", hosts::ctypes_loads_a_shared_library),
        needs!("make", hosts::the_c_example_builds),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn trial(tool: &'static str, name: &str, test: fn()) -> Trial {
    Trial::ignorable_test(name, move || {
        if Project::new("").run(&format!("command -v {tool}")).status != Some(0) {
            return Ok(Completion::ignored_with(format!("`{tool}` is missing")));
        }
        test();
        Ok(Completion::Completed)
    })
}
