//! Reads text and writes it back, or renders its errors.

use insta::assert_snapshot;
use leveret_reader::{Arena, MAX_NESTING, Settings, Store, read};
use leveret_source::SourceMap;

fn check(text: impl AsRef<[u8]>) -> String {
    check_with(Settings::default(), text.as_ref())
}

fn check_with(settings: Settings, text: &[u8]) -> String {
    let run = || {
        let mut sources = SourceMap::default();
        let file = sources.add("test.scm", text);
        let arena = Arena::new();
        let mut store = Store::new(&arena);
        match read(sources.file(file), settings, &mut store) {
            Ok(data) => {
                data.iter().map(|datum| store.show(datum, 70)).collect::<Vec<_>>().join(" ")
            }
            Err(errors) => errors.iter().map(|error| error.render(&sources, false)).collect(),
        }
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 20);
        thread.spawn_scoped(scope, run).unwrap().join().unwrap()
    })
}

#[test]
fn atoms() {
    assert_eq!(check("#t #F #true #false"), "#t #f #t #f");
    assert_eq!(check("42 -1/2 #xFF #e1.5 .5 +i"), check("42 -2/4 255 3/2 0.5 0+1i"));
    assert_eq!(check("+ - ... 1+ -1+ .a ->x a'b λ"), "+ - ... 1+ -1+ .a ->x a'b λ");
    assert_eq!(check(r"|a b| |\x41;\|| || |1|"), r"|a b| |A\|| || |1|");
    assert_eq!(
        check(r"#\a #\( #\) #\x #\x41 #\Space #\null #\λ (#\;)"),
        r"#\a #\( #\) #\x #\A #\space #\null #\λ (#\;)"
    );
}

#[test]
fn strings() {
    assert_eq!(check(r#""a\n\t\x3bb;\"\\\a""#), r#""a\n\tλ\"\\\x7;""#);
    assert_eq!(check("\"a\\  \r\n   b\" \"c\r\nd\""), r#""ab" "c\nd""#);
}

#[test]
fn compound_data() {
    assert_eq!(
        check("(a . b) (a . (b . (c))) (a . (b . c)) (a . ())"),
        "(a . b) (a b c) (a b . c) (a)"
    );
    assert_eq!(check("[a (b)] #(1 #()) #u8(0 #xff)"), "(a (b)) #(1 #()) #u8(0 255)");
    assert_eq!(
        check("'a `(,b ,@c . ,d)"),
        "(quote a) (quasiquote ((unquote b) (unquote-splicing c) unquote d))"
    );
}

#[test]
fn labels() {
    assert_eq!(check("(#1=(a) #01#)"), "((a) (a))");
    assert!(check("#0=(a . #0#)").starts_with("(a . (a . (a . "));
}

#[test]
fn comments_and_directives() {
    assert_eq!(
        check("#!/usr/bin/env leveret\na ; b\n#| c #| d |# |# #;#;e f (g #;h . #;i j #;k)"),
        "a (g . j)"
    );
    assert_eq!(check("A #!fold-case Straße |B| #!no-fold-case C"), "A strasse B C");
    assert_eq!(check(b"; caf\xE9\n#| \xFF |# #;\"\xE9\" a"), "a");
    assert_eq!(check("(a\u{A0}b\u{C}c)\u{FEFF}\u{1A}"), "(a b c)");
}

#[test]
fn a_return_that_ends_no_line_is_data() {
    assert_eq!(check("|a\rb| #\\\r \"a\rb\"\n"), check("|a\\rb| #\\return \"a\\nb\""));
    for ending in ["\r", "\r\n"] {
        assert_eq!(check(format!("|a{ending}b| #\\{ending}")), check("|a\\nb| #\\newline"));
    }
}

#[test]
fn settings() {
    let settings = Settings { fold_case: true, square_brackets: false, ..Settings::default() };
    assert_eq!(check_with(settings, b"(Car X)"), "(car x)");
    assert_snapshot!(check_with(settings, b"[a]"));
}

#[test]
fn the_first_line_may_name_a_dialect() {
    assert_eq!(check("#!r5rs (Car 2#)"), "(car 20.0)");
    assert_eq!(check("\u{FEFF}#!/bin/sh\r\n#!r5rs\r\nX"), "x");
    assert_eq!(check("#!r7rs\nX"), "X");
    assert!(check("x\n#!r5rs").contains("`#!r5rs` comes too late"));
}

#[test]
fn long_lists_are_not_deep() {
    assert!(check(format!("({})", "a ".repeat(1_000_000))).starts_with("(a a a"));
    let dotted = format!("{}(){}", "(a . ".repeat(100_000), ")".repeat(100_000));
    assert!(check(dotted).starts_with("(a a a"));
}

#[test]
fn nesting_is_limited() {
    let nest = |depth| format!("{}{}", "(".repeat(depth), ")".repeat(depth));
    assert!(check(nest(MAX_NESTING)).starts_with("(((("));
    assert!(check(nest(MAX_NESTING + 1)).contains("nested more than 10000 levels"));
    for prefix in ["'", "#(", "#;", "#0=", "(a . #;", "(a . b #;"] {
        assert!(check(prefix.repeat(200_000)).contains("nested more than"), "{prefix}");
    }
}

#[test]
fn bad_structure() {
    let cases = [
        "(define (f x)\n  (g x)\n\n(define y 1)\n",
        "(a (b",
        "(define (f)\n  1))\n",
        "(let ([a 1)) a)",
        "(. a)",
        "(a . b c)",
        "#(a . b)",
        "(a ')",
        "(display \"a)\n",
        "#| a #| b |#",
    ];
    assert_snapshot!(cases.map(check).join("\n"));
}

#[test]
fn bad_tokens() {
    assert_snapshot!(check(
        "#\\spaec\n\"\\q \\x41 \\xD800;\"\n#u8(256)\n#lang racket\n#xZZ\n1/0\n#1#\n#0=#0#\n#!eof\n{a}\n#\\"
    ));
}

#[test]
fn pasted_and_misencoded_text() {
    let cases: [&[u8]; 3] = ["(display “hi”) ’a".as_bytes(), b"(display \"caf\xE9\")", b"(a\0b)"];
    assert_snapshot!(cases.map(check).join("\n"));
}
