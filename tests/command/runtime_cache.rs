//! Building and caching another target's runtime, with scripts in place of the tools.

use crate::{Project, assert_contains};

const TRIPLE: &str = if cfg!(target_arch = "riscv64") {
    "aarch64-unknown-linux-gnu"
} else {
    "riscv64gc-unknown-linux-gnu"
};
const SOURCE_ONLY: &str = "src/rust/library";

/// Notes its arguments, does what `$DURING` says when the archive is half written, and finishes it.
const CARGO: &str = r#"#!/bin/sh
set -e
echo "$0 $*" >> "$PROJECT/builds"
test -s runtime/src/stack.rs
mkdir -p "target/$9/runtime"
archive="target/$9/runtime/lib$(echo "$3" | tr - _).a"
printf half > "$archive"
eval "$DURING"
printf ' and half' >> "$archive"
"#;

struct Machine(Project);

impl Machine {
    /// Each toolchain has a version, and one folder of libraries.
    fn with(toolchains: &[(&str, &str)]) -> Machine {
        let project = Project::new("(display 1)");
        for (index, (version, libraries)) in toolchains.iter().enumerate() {
            let root = format!("rust{index}");
            project.output(&format!("mkdir -p {root}/bin {root}/lib/rustlib/{libraries}"));
            let rustc = format!(
                "#!/bin/sh\nif [ $1 = --version ]; then echo rustc {version}; else echo $PROJECT/{root}; fi"
            );
            project.write(&format!("{root}/rustc"), rustc);
            project.write(&format!("{root}/cargo"), CARGO);
            // A file that this process wrote might still be open in another test's child.
            project.output(&format!("install {root}/rustc {root}/cargo {root}/bin"));
        }
        let tools = "mkdir tools && for tool in leveret mkdir tr sleep grep seq; do ln -s $(command -v $tool) tools; done";
        project.output(tools);
        Machine(project)
    }

    fn line(line: &str) -> String {
        let path = "$PWD/rust0/bin:$PWD/rust1/bin:$PWD/rust2/bin:$PWD/tools";
        let add = format!("add() {{ leveret target add {TRIPLE} \"$@\"; }}");
        format!("export PROJECT=$PWD LEVERET_CACHE=cache PATH={path}; {add}; {line}")
    }

    fn errors(&self, line: &str, status: i32) -> String {
        self.0.errors(&Machine::line(line), status)
    }

    fn builds(&self) -> Vec<String> {
        self.0.output("cat builds").lines().map(String::from).collect()
    }

    #[track_caller]
    fn assert_whole_and_tidy(&self) {
        assert_eq!(self.0.output("cat cache/*/*/libleveret_archive.a"), "half and half");
        assert_eq!(self.0.output("find cache -name 'build-*'"), "");
    }
}

fn plain() -> Machine {
    Machine::with(&[("1.95.0", SOURCE_ONLY)])
}

#[test]
fn a_runtime_is_built_once_and_again_if_it_is_damaged() {
    let machine = plain();
    assert_contains(&machine.errors("add", 0), "Building");
    assert_eq!(machine.errors("add", 0), "");
    assert_contains(&machine.builds()[0], "-Zbuild-std");
    machine.errors("printf half > $(echo cache/*/*/libleveret_archive.a) && add", 0);
    assert_eq!(machine.builds().len(), 2);
    machine.assert_whole_and_tidy();
}

#[test]
fn an_installed_target_is_preferred_unless_its_compiler_is_too_old() {
    let installed = format!("{TRIPLE}/lib");
    let machine =
        Machine::with(&[("1.63.0", &installed), ("1.96.0", SOURCE_ONLY), ("1.100.0", &installed)]);
    machine.errors("add", 0);
    assert_contains(&machine.builds()[0], "rust2/bin/cargo");
    assert!(!machine.builds()[0].contains("-Zbuild-std"));
    let errors = Machine::with(&[("1.95.0", "other")]).errors("add", 1);
    assert_contains(&errors, &format!("standard library for {TRIPLE}"));
    assert_contains(&errors, "apt-get install rustc-web");
}

#[test]
fn two_at_once_build_it_once() {
    let machine = plain();
    // Whichever gets the lock goes on only when the other has said that it is waiting.
    let during = "for _ in $(seq 1200); do grep -q Waiting $PROJECT/said && break; sleep 0.1; done";
    let both = "add 2>> said & first=$!; add 2>> said && wait $first";
    machine.errors(&format!("export DURING='{during}'; {both}"), 0);
    assert_contains(&machine.0.output("cat said"), "Waiting");
    assert_eq!(machine.builds().len(), 1);
    machine.assert_whole_and_tidy();
}

#[test]
fn a_failed_or_interrupted_build_leaves_nothing_in_use() {
    let machine = plain();
    assert_contains(&machine.errors("export DURING=false; add", 1), "could not build the runtime");
    machine.errors("export DURING='kill -KILL $PPID; exit'; add; test $? = 137", 0);
    assert_eq!(machine.0.output("find cache -maxdepth 3 -name '*.a'"), "");
    machine.errors("add", 0);
    machine.assert_whole_and_tidy();
}

#[test]
fn a_build_makes_the_archive_that_it_needs_and_tells_zig_the_target() {
    let machine = plain();
    machine.0.write("zig", "#!/bin/sh\necho \"$*\" >&2; exit 1");
    machine.0.write("eval.scm", "(eval (read) (interaction-environment))");
    machine.0.output("install zig tools");
    let architecture = &TRIPLE[..7];
    for (file, package) in [("prog.scm", "leveret-archive"), ("eval.scm", "leveret-eval")] {
        let line = format!("leveret build {file} --target {TRIPLE} --linker 'zig cc'");
        assert_contains(
            &machine.errors(&line, 1),
            &format!("cc --target={architecture}-linux-gnu"),
        );
        assert_contains(machine.builds().last().unwrap(), package);
    }
    assert_eq!(machine.builds().len(), 2);
}
