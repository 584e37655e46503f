//! Seeded laws of `write`, `read`, the source reader and the conversion of numbers.

use crate::{Project, effort};
use leveret_reader::{Arena, Dialect, Store, write_string};
use leveret_source::SourceMap;

const DIALECTS: [Dialect; 2] = [Dialect::R7rs, Dialect::R5rs];

#[test]
fn what_is_written_is_read_back_by_both_readers() {
    for dialect in DIALECTS.map(Dialect::name) {
        let (seed, cases) = (effort::seed(), effort::cases(3000));
        let run = |written: &str| {
            let literals = String::from_iter(written.lines().map(|line| format!("'{line}\n")));
            let project = Project::new("(include \"literals.scm\" \"data.scm\")");
            project.write("literals.scm", format!("(define literals (vector\n{literals}))"));
            project.write("data.scm", include_str!("round_trips/data.scm"));
            project.output(&format!("leveret run -O0 --dialect {dialect} prog.scm {seed} {cases}"))
        };
        let written = run("");
        assert_eq!(written.lines().count() as u64, cases);
        assert_eq!(run(&written), written);
    }
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "(", ")", "(", ")", "[", "]", "#(", "#u8(", "#U8(", " ", " ", " ", " ", "\n", "\r", "\r\n", "\t",
    "\u{C}", "\u{A0}", "\u{200B}", "\u{FEFF}", "\u{1A}", ".", " . ", "'", "`", ",", ",@", "\"", "\"",
    "|", "\\", "\\x41;", "\\n", "\\ \n ", ";", "#|", "|#", "#;", "#", "#\\", "#\\", "#t", "#FALSE",
    "#0=", "#0#", "#01=", "#1#", "#!fold-case ", "#!no-fold-case ", "#e", "#i", "#x", "#b", "0", "1",
    "255", "+", "-", "/", "e", "i", "@", "inf.0", "nan.0", "a", "B", "x", "x3BB", "space", "Tab", "λ",
    "ẞ", "ς", "İ",
];

fn any_text(pieces: &[&str], random: &mut fastrand::Rng) -> String {
    (0..random.usize(1..9)).map(|_| *random.choice(pieces).unwrap()).collect()
}

/// The source reader's data in plain notation, unless it rejects the text or finds a cycle.
fn normalised(text: &str, dialect: Dialect) -> Option<String> {
    // Source has its line endings changed first, and only there are bad tokens harmless after `#;`.
    if text.contains("#\\\r")
        || text.split_once('|').is_some_and(|(_, rest)| rest.contains('\r'))
        || text.contains("#;") && normalised(&text.replace("#;", "'"), dialect).is_none()
    {
        return None;
    }
    let (arena, mut sources) = (Arena::new(), SourceMap::default());
    let mut store = Store::new(&arena);
    let file = sources.add(String::new(), text.as_bytes());
    let data = leveret_reader::read(sources.file(file), dialect.settings(), &mut store).ok()?;
    let shown = String::from_iter(data.iter().map(|datum| store.show(datum, 1000) + " "));
    (!shown.contains('…')).then(|| format!("#!no-fold-case {shown}"))
}

const COMPARE: &str = "
(define (read-all text)
  (guard (raised ((read-error? raised) 'rejected))
    (let ((port (open-input-string text)))
      (unfold eof-object? values (lambda (last) (read port)) (read port)))))
(do ((entry (read) (read))) ((eof-object? entry))
  (let ((data (read-all (car entry))))
    (when (and (cdr entry) (or (eq? data 'rejected) (not (equal? data (read-all (cdr entry))))))
      (write (list entry data))
      (newline))))";

/// `read` may accept more, since data files are not held to the care that source is.
#[test]
fn read_agrees_with_the_source_reader_on_any_text() {
    for dialect in DIALECTS {
        let mut random = fastrand::Rng::with_seed(effort::seed());
        let (mut entries, mut accepted) = (String::new(), 0);
        for _ in 0..effort::cases(40_000) {
            let text = any_text(PIECES, &mut random);
            let expected = normalised(&text, dialect);
            accepted += u64::from(expected.is_some());
            let expected = expected.map_or("#f".into(), |data| write_string(&data));
            entries += &format!("({} . {expected})\n", write_string(&text));
        }
        assert!(accepted > effort::cases(4000));
        let project = Project::new(COMPARE);
        project.write("entries", entries);
        let command = format!("leveret run --dialect {} prog.scm < entries", dialect.name());
        let differences = project.output(&command);
        assert_eq!(Vec::from_iter(differences.lines().take(20)), [""; 0], "{dialect:?}");
    }
}

#[rustfmt::skip]
const PIECES_OF_1978: &[&str] = &[
    "(", ")", "(", ")", "[", "]", " ", " ", " ", "\n", "\t", "\u{C}", "\u{A0}", ".", " . ", "'", "\"", "`",
    ",", ",@", "@", "•", "≡", "|", "|", "/", "/", ";", "#", "\\", "0", "17", "+", "-", "e", "E", "nil", "a",
    "B", "λ", "ß",
];

/// The program holds each datum as a constant, reads it again from its input, and prints it.
#[test]
fn the_readers_of_1978_agree_with_each_other_and_with_print() {
    let mut random = fastrand::Rng::with_seed(effort::seed());
    let texts = (0..effort::cases(10_000)).map(|_| any_text(PIECES_OF_1978, &mut random) + "\n");
    let data =
        String::from_iter(texts.filter(|text| normalised(text, Dialect::Scheme78).is_some()));
    let project = Project::new(&format!(
        "#!scheme78
         (AMAPC (LAMBDA (CONSTANT)
                  (LET ((DATUM (READ)))
                    (IF (EQUAL CONSTANT DATUM) (PRINT DATUM) (ERROR (LIST CONSTANT DATUM)))))
                '({data}))"
    ));
    project.write("data", data);
    project.output("leveret build -O0 prog.scm && ./prog < data > printed");
    let printed = project.output("./prog < printed");
    assert!(printed.lines().count() as u64 > effort::cases(1000));
}
