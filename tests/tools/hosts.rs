//! Libraries for C under Valgrind, from C++ and Python, and built by Make.

use crate::project::Project;

/// Fair turns let a watchdog run beside a thread that spins.
const VALGRIND: &str = "valgrind -q --error-exitcode=9 --fair-sched=yes --leak-check=full \
                        --errors-for-leak-kinds=all --show-leak-kinds=all";

fn with_kit(kind: &str) -> Project {
    let project = Project::copy_of("tests/embedding");
    project.output(&format!("leveret build kit.scm --emit {kind}"));
    project
}

pub fn every_type_crosses_cleanly() {
    let project = with_kit("staticlib");
    project.output("cc types.c libkit.a -lm -o types");
    assert_eq!(project.output(&format!("{VALGRIND} ./types")), "Scheme, then C\n");
}

pub fn many_instances_leak_nothing() {
    let project = with_kit("staticlib");
    project.output("leveret build other.scm --emit staticlib");
    project.output("cc guest.c libkit.a libother.a -lm -lpthread -o guest");
    assert_eq!(project.output(&format!("{VALGRIND} ./guest valgrind")), "");
}

pub fn a_header_is_also_cpp() {
    let project = with_kit("staticlib");
    project.write(
        "host.cc",
        "#include \"kit.h\"\n#include \"kit.h\"\nint main() { kit_free(kit_new()); }",
    );
    project.output("c++ -Wall -Wextra -Werror -pedantic host.cc libkit.a -o host && ./host");
}

pub fn ctypes_loads_a_shared_library() {
    let expected = "0 4611686018427387909\n0 b'hey!'\n0 36\n1 b'car: expected a pair, got 0'\n";
    assert_eq!(with_kit("cdylib").output("python3 load.py"), expected);
}

pub fn the_c_example_builds() {
    let project = Project::copy_of("examples/embed-in-c");
    let expected = "1 + 2 = 3\n(* width 4) = 10.0\n(+ 1/3 1/6) = 1/2\n\
                    (* width height) fails: unknown name: height\n\
                    28 has the divisors 1 2 4 7 14 28\n";
    assert_eq!(project.output("make -s clean && make -s && make -q && ./main"), expected);
}
