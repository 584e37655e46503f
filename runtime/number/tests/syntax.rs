//! Reading and writing numbers.

mod common;

use common::number;
use leveret_number::{NumberError, parse, parse_with};

#[test]
fn canonical_forms_print_as_they_read() {
    let forms = "0 -17 123456789012345678901234567890 1/3 -22/7 1.0 -0.0 0.1 1.0e+21 1.5e-7 0.000001 \
                 100000000000000000000.0 5.0e-324 1.7976931348623157e+308 +inf.0 -inf.0 +nan.0 \
                 +i -i 1+i 1/2-3/4i +2.0i -0.0-0.0i 1.5+inf.0i +nan.0+nan.0i -inf.0-1.0i";
    for text in forms.split_whitespace() {
        assert_eq!(number(text).to_string(), text);
    }
}

#[test]
fn other_spellings() {
    let spellings = "+5=5 007=7 6/4=3/2 0/9=0 .5=0.5 5.=5.0 -.5E1=-5.0 1d2=100.0 1L+2=100.0 \
                     #xfF=255 #B-101/11=-5/3 #o17=15 #x1e2=482 #x1.8=1.5 #e#x10=16 #x#i10=16.0 \
                     #e1.25=5/4 #e1e25=10000000000000000000000000 #e-1e-2=-1/100 #i1/4=0.25 \
                     #i-0=-0.0 #e0e999999999=0 1e999999999999999999999=+inf.0 -1e-999=-0.0 \
                     -NaN.0=+nan.0 1+0i=1 1+0.0i=1.0+0.0i 1e2+1e-1I=100.0+0.1i 2@0=2 0@1=0 \
                     2@0.0=2.0+0.0i #e1.5+.5i=3/2+1/2i #i+i=+1.0i +inf.0i=+inf.0i \
                     9007199254740993.0=9007199254740992.0 9007199254740993.01=9007199254740994.0";
    for (text, canonical) in spellings.split_whitespace().filter_map(|pair| pair.split_once('=')) {
        assert_eq!(number(text).to_string(), canonical, "{text}");
    }
}

#[test]
fn near_misses_are_not_numbers() {
    let texts = "+ - . ... +. 1+ -1+ i 2i 1e 1e+ e1 1/ /2 1/2/3 1/-2 1.5/2 1/2e3 1..2 1_000 inf.0 \
                 +inf +inf.00 ++i 1+2 1+2i+3i 1@ 1@+i # #x #xg #b2 #e#e1 #x#d1 #t 1/0x +λ -inféé ٣";
    for text in texts.split_whitespace().chain(["", " 1", "1 "]) {
        assert_eq!(parse(text, 10), Ok(None), "{text}");
    }
    assert_eq!(parse("1", 37), Ok(None));
}

#[test]
fn hash_digits_are_read_only_on_request() {
    for (text, value) in [("4#", "40.0"), ("1.5#e1", "15.0"), ("#e3#/4", "15/2"), ("#b1#", "2.0")] {
        assert_eq!(parse_with(text, 10, true), Ok(Some(number(value))), "{text}");
        assert_eq!(parse(text, 10), Ok(None), "{text}");
    }
    for text in ["#", "-#", "1#1", "1#.1", ".#", "1/#", "1e#", "1e1#"] {
        assert_eq!(parse_with(text, 10, true), Ok(None), "{text}");
    }
}

#[test]
fn some_literals_have_no_value() {
    assert_eq!(parse("1/0", 10), Err(NumberError::DivisionByZero));
    assert_eq!(parse("#e+inf.0", 10), Err(NumberError::NoExactValue));
    assert_eq!(parse("#e1e999999999", 10), Err(NumberError::TooLarge));
    assert_eq!(parse("#e1e-99999999999999999999999", 10), Err(NumberError::TooLarge));
}

#[test]
fn long_digits_offset_a_long_exponent() {
    assert_eq!(number(&format!("1{}e-700000", "0".repeat(700_000))), 1.0.into());
}

#[test]
fn other_radices() {
    let cases = [
        ("255", 16, "ff"),
        ("-5/3", 2, "-101/11"),
        ("0.625", 2, "0.101"),
        ("-3.0", 2, "-11.0"),
        ("0.3333333333333333", 3, "0.1"),
        ("+2i", 36, "0+2i"),
        ("-24171.0", 36, "-0inf.0"),
    ];
    for (decimal, radix, expected) in cases {
        let text = number(decimal).to_string_in(radix);
        assert_eq!(text, expected);
        assert_eq!(parse(&text, radix), Ok(Some(number(decimal))));
    }
}
