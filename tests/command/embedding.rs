//! Libraries for C and Rust, whose hosts are in tests/embedding, and the examples of them.

use crate::{LEVELS, Project, assert_contains};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const STRICT: &str = "-Wall -Wextra -Werror -pedantic";
const GREETING: &str = "Scheme, then C\n";

#[test]
fn every_type_crosses_at_every_level() {
    let project = Project::copy_of("tests/embedding");
    for level in LEVELS {
        project.output(&format!("leveret build --verify {level} kit.scm --emit staticlib"));
        project.output(&format!("cc -std=c99 {STRICT} types.c libkit.a -lm -o types"));
        assert_eq!(project.output("./types"), GREETING, "at {level}");
        assert_eq!(project.output("LEVERET_GC_STRESS=1 ./types"), GREETING, "at {level}");
    }
}

#[test]
fn two_libraries_are_good_guests() {
    let project = Project::copy_of("tests/embedding");
    project.output(
        "leveret build kit.scm --emit staticlib && leveret build other.scm --emit staticlib",
    );
    let whole = "-Wl,--whole-archive libkit.a libother.a -Wl,--no-whole-archive";
    project.output(&format!("cc -Wall -Wextra -Werror guest.c {whole} -lm -lpthread -o guest"));
    assert_eq!(project.output("./guest && cat log"), "kept");
}

#[test]
fn bare_objects_share_one_runtime() {
    let project = Project::copy_of("tests/embedding");
    project.output("leveret build kit.scm --emit obj && leveret build other.scm --emit obj");
    project.output(
        "cc guest.c kit.o other.o $(LEVERET_CACHE=cache leveret runtime) -o guest && ./guest",
    );

    assert_eq!(project.output("leveret runtime -o runtime.a"), "runtime.a -lm -lpthread -ldl\n");
    project
        .output("cc -shared kit.o runtime.a -lm -o libkit.so && cc types.c ./libkit.so -o types");
    assert_eq!(project.output("./types"), GREETING);

    project.write("prog.scm", "(display (eval '(* 6 7) (scheme-report-environment 5)))");
    project.output(
        "leveret build prog.scm --emit obj && cc prog.o $(leveret runtime --eval -o eval.a)",
    );
    assert_eq!(project.output("./a.out"), "42");
    assert!(!project.path("prog.h").exists());
}

#[test]
fn a_shared_library_exports_only_its_header() {
    let project = Project::copy_of("tests/embedding");
    project.output("leveret build kit.scm --emit cdylib");
    let header = String::from_utf8(project.read("kit.h")).unwrap();
    let symbols = project.output("nm -D --defined-only --format=just-symbols libkit.so");
    assert_contains(&symbols, "kit_add\n");
    symbols.lines().for_each(|symbol| assert_contains(&header, &format!("{symbol}(")));
    assert_eq!(
        project.output("cc types.c -L. -lkit -o types && LD_LIBRARY_PATH=. ./types"),
        GREETING
    );
}

#[test]
fn rust_calls_two_libraries_through_their_modules() {
    let project = Project::copy_of("tests/embedding");
    for name in ["kit", "other"] {
        project
            .output(&format!("leveret build {name}.scm --emit staticlib --rust-module {name}.rs"));
    }
    project.output("rustc --edition 2021 -L . host.rs && ./host");
}

#[test]
fn scheme_calls_a_library_of_its_own() {
    let project = Project::copy_of("tests/embedding");
    let expected = String::from_utf8(project.read("caller.out")).unwrap();
    project.output("mkdir lib && cc -O2 -shared -fPIC callee.c -o lib/libcallee.so");
    for level in LEVELS {
        let run = format!("leveret run --verify {level} caller.scm -L lib -l callee");
        assert_eq!(project.output(&run), expected, "at {level}");
    }
    project.output(
        "cc -c callee.c && ar rc libcallee.a callee.o && leveret build caller.scm -L. -lcallee",
    );
    assert_eq!(project.output("LEVERET_GC_STRESS=1 ./caller"), expected);
    let errors = project.errors("leveret build caller.scm", 1);
    assert_contains(&errors, "describe");
    assert_contains(&errors, "hint: name the library that has a C function with -l");
}

#[test]
fn the_rust_example_builds_with_cargo_and_follows_its_sources() {
    let project = Project::copy_of("examples/embed-in-rust");
    let manifest = String::from_utf8(project.read("Cargo.toml")).unwrap();
    project.write("Cargo.toml", manifest.replace("../..", ROOT));
    let run = "env -u LEVERET cargo run --example words -q --offline --target-dir target";
    let expected = |greeting: &str| {
        format!(
            "longest: outruns\nshort: 3\nerror: there are no words in \"1 2 3\"\n\
             {greeting}\npondering: Err(Interrupted)\n"
        )
    };
    assert_eq!(project.output(run), expected("Hello, Rust!"));

    let source = String::from_utf8(project.read("src/words.scm")).unwrap();
    project.write("src/words.scm", source.replace("\"!\"", "(include \"the end.scm\")"));
    for end in ["?", "."] {
        project.write("src/the end.scm", format!("{end:?}"));
        assert_eq!(project.output(run), expected(&format!("Hello, Rust{end}")));
    }
    let script = "$(find target -name build-script-build | head -n 1)";
    let errors = project.errors(&format!("env -u LEVERET OUT_DIR=. TARGET=vax {script}"), 1);
    assert_contains(&errors, "'vax' for '--target");
    project.write("src/the end.scm", "undefined-name");
    assert_contains(&project.errors(run, 101), "`undefined-name` is not defined");
}
