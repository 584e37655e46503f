//! Feeds the compiler damaged copies of the project's own Scheme, and forms made by a grammar. Whatever
//! the input, the compiler must give a program or a well-placed error, and must not panic.
//!
//! Each test keeps the input that it tried last in `target/tmp/fuzz`.

mod corpus;
#[path = "../common/effort.rs"]
mod effort;
mod grammar;
mod mutate;
#[path = "../../compiler/driver/warnings/mod.rs"]
mod warnings;

use corpus::Corpus;
use fastrand::Rng;
use leveret_cps::Level;
use leveret_expand::{Options, PrimitiveSignature};
use leveret_reader::{Arena, Dialect, Store};
use leveret_source::{Diagnostic, SourceMap};
use std::os::unix::fs::FileExt;
use std::path::Path;

const BUNDLED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

struct Input {
    text: Vec<u8>,
    dialect: Dialect,
}

/// `check` says whether the input was accepted. Some must be and some must not, or little is tested.
fn fuzz(
    name: &str,
    usual_cases: u64,
    make: fn(&Corpus, &mut Rng) -> Input,
    check: fn(&Input) -> bool,
) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzz");
    std::fs::create_dir_all(&folder).unwrap();
    let path = folder.join(format!("{name}.scm"));
    let kept = std::fs::File::create(&path).unwrap();
    let run = || {
        let (corpus, mut random) = (Corpus::read(), Rng::with_seed(effort::seed()));
        let (cases, mut accepted) = (effort::cases(usual_cases), 0);
        for _ in 0..cases {
            let input = make(&corpus, &mut random);
            // First, since running out of stack would end the process.
            kept.write_all_at(&input.text, 0).unwrap();
            kept.set_len(input.text.len() as u64).unwrap();
            let failed = |_| panic!("with the dialect {:?}, on {}", input.dialect, path.display());
            let outcome = std::panic::catch_unwind(|| check(&input));
            accepted += u64::from(outcome.unwrap_or_else(failed));
        }
        println!("{name}: {accepted} of {cases} accepted");
        assert!((cases / 20..cases - cases / 20).contains(&accepted));
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 20);
        thread.spawn_scoped(scope, run).unwrap().join().unwrap();
    });
}

fn check_places(diagnostics: &[Diagnostic], sources: &SourceMap) {
    for diagnostic in diagnostics {
        let labels = diagnostic.labels.iter().map(|label| label.span);
        for span in labels.chain([diagnostic.span]) {
            let text = sources.file(span.file).text();
            assert!(text.get(span.start as usize..span.end as usize).is_some(), "{span:?}");
        }
        assert!(diagnostic.render(sources, false).contains("fuzz.scm"), "{}", diagnostic.message);
    }
}

fn read(input: &Input) -> bool {
    let (arena, mut sources) = (Arena::new(), SourceMap::default());
    let file = sources.add("fuzz.scm", &input.text);
    let store = &mut Store::new(&arena);
    let errors = leveret_reader::read(sources.file(file), input.dialect.settings(), store).err();
    errors
        .inspect(|errors| assert!(!errors.is_empty()))
        .map(|it| check_places(&it, &sources))
        .is_none()
}

/// As far as optimised CPS. With no host, a damaged transformer cannot run for ever.
fn compile(input: &Input) -> bool {
    let primitives = leveret_cps::primitives::all();
    let signatures = primitives.iter().map(|primitive| PrimitiveSignature {
        name: primitive.name,
        arguments: primitive.arguments(),
    });
    let options = Options {
        primitives: &Vec::from_iter(signatures),
        bundled: BUNDLED,
        library_path: &[],
        features: &[],
        dialect: Some(input.dialect),
        read_file: &|_| Err(std::io::ErrorKind::NotFound.into()),
        host: None,
    };
    let (path, sources) = (Path::new("fuzz.scm"), &mut SourceMap::default());
    let expansion = leveret_expand::expand_program(path, input.text.clone(), sources, &options);
    check_places(&expansion.diagnostics, sources);
    assert_eq!(expansion.program.is_none(), expansion.diagnostics.iter().any(Diagnostic::is_error));
    let Some(forms) = expansion.program else { return false };
    check_places(&warnings::find(&forms, &primitives), sources);

    let mut program = leveret_cps::convert(&forms, &[]).unwrap();
    program.is_whole = true;
    leveret_cps::optimise(&mut program, Level::Full, &mut |_, _| Ok(())).unwrap();
    leveret_cps::ir::verify(&program).unwrap();
    true
}

#[test]
fn damaged_bytes_are_read() {
    fuzz("bytes", 20_000, mutate::damage_bytes, read);
}

#[test]
fn damaged_forms_are_compiled() {
    fuzz("forms", 150, mutate::damage_forms, compile);
}

#[test]
fn invented_forms_are_compiled() {
    fuzz("grammar", 200, grammar::invent, compile);
}
