//! Compiling for other machines, as far as that needs none of their tools: see `tests/cross` for the rest.

use crate::{Project, assert_contains};

/// Each with its number in an ELF header, and its feature.
const TARGETS: [(&str, u8, &str); 3] = [
    ("x86_64-unknown-linux-gnu", 62, "x86-64"),
    ("aarch64-unknown-linux-gnu", 183, "aarch64"),
    ("riscv64gc-unknown-linux-gnu", 243, "riscv64"),
];
/// Runs Leveret where it finds no tool and no cache.
const BARE: &str = "PATH=/nowhere LEVERET_CACHE=cache $(command -v leveret)";

#[test]
fn an_object_needs_no_tools_and_describes_its_target() {
    let project = Project::new(
        "(define-macro (twice word) (string-append word word))
         (display (cond-expand (x86-64 (twice \"x86-64\"))
                               (aarch64 (twice \"aarch64\"))
                               (riscv64 (twice \"riscv64\"))))",
    );
    for (triple, machine, feature) in TARGETS {
        project.output(&format!("{BARE} build prog.scm --target {triple} --emit obj"));
        assert_eq!(project.read("prog.o")[18], machine);
        let forms =
            project.output(&format!("{BARE} build prog.scm --target {triple} --emit expanded"));
        assert_contains(&forms, &feature.repeat(2));
    }
    assert_eq!(project.files(), ["prog.o", "prog.scm"]);
}

#[test]
fn the_same_source_in_another_folder_gives_the_same_object() {
    let project = Project::new(
        "(import (scheme base) (scheme eval) (scheme write) (leveret extras) (shapes))
         (define-macro (fresh) `',(gensym))
         (write (list (fresh) (area 2) (eval '(* 6 7) (environment '(scheme base)))))",
    );
    project.write(
        "shapes.sld",
        "(define-library (shapes) (import (scheme base)) (export area) (include \"area.scm\"))",
    );
    project.write("area.scm", "(define (area side) (* side side))");
    project.output("mkdir -p far/away && cp *.scm *.sld far/away");
    for ((triple, ..), options) in TARGETS.into_iter().zip(["-g --debug-folder .", "", "-O0"]) {
        let build = format!("leveret build prog.scm --target {triple} --emit obj {options}");
        project.output(&format!("{build} && cd far/away && RAYON_NUM_THREADS=1 {build}"));
        assert!(project.read("prog.o") == project.read("far/away/prog.o"), "for {triple}");
    }
}

#[test]
fn an_unsupported_triple_is_refused_with_the_supported_ones() {
    let project = Project::new("1");
    for line in ["build prog.scm --target", "run prog.scm --target", "target add"] {
        let errors = project.errors(&format!("leveret {line} wasm32-wasip1"), 2);
        assert_contains(&errors, "wasm32-wasip1");
        TARGETS.iter().for_each(|(triple, ..)| assert_contains(&errors, triple));
    }
}

#[test]
fn a_processor_adds_its_instructions() {
    let project = Project::new("(write (+ (read) 1.5))");
    for (triple, processor, instruction) in
        [(TARGETS[0].0, "x86-64-v3", "vaddsd"), (TARGETS[2].0, "rva22u64", "rori")]
    {
        let build = format!("leveret build prog.scm --emit asm --target {triple}");
        assert!(!project.output(&build).contains(instruction));
        assert_contains(&project.output(&format!("{build} --target-cpu {processor}")), instruction);
        assert_contains(&project.errors(&format!("{build} --target-cpu cortex-a72"), 2), processor);
    }
    assert_eq!(project.output("echo 2.25 | leveret run prog.scm --target-cpu native"), "3.75");
}

#[test]
fn each_missing_piece_is_named_with_its_remedy() {
    let project = Project::new("1");
    let (triple, _, _) = TARGETS[if cfg!(target_arch = "riscv64") { 1 } else { 2 }];
    let list = project.output(&format!("{BARE} target list"));
    for (line, piece, remedy) in [
        (format!("target add {triple}"), "rustc", format!("rustup target add {triple}")),
        (
            format!("build prog.scm --target {triple}"),
            "-linux-gnu-gcc",
            "apt-get install gcc-".into(),
        ),
        (
            format!("run prog.scm --target {triple} --linker cc"),
            "`qemu-",
            "install qemu-user".into(),
        ),
    ] {
        for text in [&project.errors(&format!("{BARE} {line}"), 1), &list] {
            assert_contains(text, piece);
            assert_contains(text, &remedy);
        }
    }
    assert_eq!(project.files(), ["prog.scm"]);
}
