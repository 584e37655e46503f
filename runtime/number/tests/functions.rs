//! Powers, roots and transcendental functions at chosen points.

mod common;

use common::number;
use leveret_number::{Number, NumberError, Operator};

fn huge() -> Number {
    number("#e1e400")
}

#[track_caller]
fn assert_close(actual: Number, expected: &str) {
    let (z, w) = (actual.to_complex(), number(expected).to_complex());
    let close = |x: f64, y: f64| x == y || (x - y).abs() <= 1e-13 * y.abs();
    assert!(close(z.re, w.re) && close(z.im, w.im), "{actual} is not {expected}");
}

#[test]
fn square_roots() {
    let roots = "0=0 16=4 9/4=3/2 -4=+2i 2=1.4142135623730951 -4.0=+2.0i -0.0=-0.0 -3-4i=1-2i \
                 +2i=1+i -4.0-0.0i=+2.0i 1/2=0.7071067811865476 #e1e401=3.1622776601683794e+200 \
                 -inf.0+1.0i=+inf.0i";
    for (square, root) in roots.split_whitespace().filter_map(|pair| pair.split_once('=')) {
        assert_eq!(number(square).sqrt().to_string(), root, "{square}");
    }
    assert_close(number("1e308+1e308i").sqrt(), "1.09868411346781e154+4.5508986056222734e153i");
}

#[test]
fn powers() {
    let cases = [
        ("0", "0", "1"),
        ("0.0", "0", "1.0"),
        ("0", "1+i", "0"),
        ("-2/3", "-3", "-27/8"),
        ("27/8", "-2/3", "4/9"),
        ("-4", "3/2", "-8i"),
        ("-4.0", "0.5", "+2.0i"),
        ("2", "1/2", "1.4142135623730951"),
        ("2", "1/100000000000000000000000", "1.0"),
        ("1+i", "10", "+32i"),
        ("-2", "3.0", "-8.0"),
        ("-1", "100000000000000000001", "-1"),
        ("-1.0", "-100000000000000000001", "-1.0"),
        ("+i", "100000000000000000003", "-i"),
    ];
    for (base, power, expected) in cases {
        assert_eq!(number(base).expt(&number(power)).unwrap().to_string(), expected);
    }
    assert_close(number("+i").expt(&number("+i")).unwrap(), "0.20787957635076193");
    assert_close(number("-8").expt(&number("1/3")).unwrap(), "1+1.7320508075688772i");
    assert_close(huge().expt(&number("0.25")).unwrap(), "1e100");
}

#[test]
fn powers_without_a_value() {
    assert_eq!(number("0").expt(&number("-1")), Err(NumberError::DivisionByZero));
    assert_eq!(number("0").expt(&number("+i")), Err(NumberError::Undefined));
    assert_eq!(number("7").expt(&number("1000000000000")), Err(NumberError::TooLarge));
    assert_eq!(number("1+i").expt(&huge()), Err(NumberError::TooLarge));
}

#[test]
fn complex_functions() {
    let z = number("1+2i");
    assert_close(z.exp(), "-1.1312043837568135+2.4717266720048188i");
    assert_close(z.log(), "0.8047189562170503+1.1071487177940904i");
    assert_close(z.sin(), "3.165778513216168+1.9596010414216063i");
    assert_close(z.cos(), "2.0327230070196656-3.0518977991518i");
    assert_close(z.tan(), "0.0338128260798967+1.0147936161466335i");
    assert_close(z.asin(), "0.4270785863924761+1.5285709194809982i");
    assert_close(z.acos(), "1.1437177404024204-1.5285709194809982i");
    assert_close(z.atan().unwrap(), "1.3389725222944935+0.40235947810852507i");
    assert_close(number("1+1000i").tan(), "+i");
}

#[test]
fn branch_cuts() {
    assert_close(number("-1").log(), "+3.141592653589793i");
    assert_close(number("-1.0-0.0i").log(), "-3.141592653589793i");
    assert_close(number("2").asin(), "1.5707963267948966-1.3169578969248166i");
    assert_close(number("-2").asin(), "-1.5707963267948966+1.3169578969248166i");
    assert_close(number("2").acos(), "+1.3169578969248166i");
    assert_close(number("-2i").atan().unwrap(), "-1.5707963267948966-0.5493061443340549i");
    assert_eq!(number("+i").atan(), Err(NumberError::Undefined));
}

#[test]
fn exact_operands_beyond_the_range_of_floats() {
    assert_close(huge().log(), "921.0340371976183");
    assert_close(huge().apply(Operator::Multiply, &1e-300.into()).unwrap(), "1e100");
    assert_eq!(huge().apply(Operator::Multiply, &0.0.into()), Ok(0.0.into()));
    let infinity = Number::from(f64::INFINITY);
    assert_eq!(infinity.apply(Operator::Subtract, &huge()), Ok(infinity.clone()));
    assert!(!huge().equals(&infinity));
}
