//! Values, signs and areas against known ones.

use num_complex::Complex64;

use super::term;
use crate::numeric::{quadrature, sign_of, value_at};
use crate::term::{Sign, scope};

fn value(text: &str) -> Option<Complex64> {
    scope(|| value_at(term(text), &[]))
}

#[test]
fn values_on_branch_cuts_follow_the_logarithm() {
    for (text, expected) in [
        ("asin(2)", "pi/2 - I*log(2 + sqrt(3))"),
        ("acos(-2)", "pi - I*log(2 + sqrt(3))"),
        ("atanh(2)", "log(3)/2 - I*pi/2"),
        ("acosh(-2)", "log(2 + sqrt(3)) + I*pi"),
        ("atan(2*I)", "pi/2 + I*log(3)/2"),
        ("asinh(2*I)", "log(2 + sqrt(3)) + I*pi/2"),
        ("log(exp(-I*pi))", "I*pi"),
        ("(-8)^(1/3)", "1 + I*sqrt(3)"),
        ("atan2(sin(1)^2 + cos(1)^2 - 1, -1)", "pi"),
    ] {
        assert!((value(text).unwrap() - value(expected).unwrap()).norm() < 1e-14, "{text}");
    }
}

#[test]
fn values_are_accurate_despite_cancellation_and_overflow() {
    for (text, expected) in
        [("(1 - cos(1/10^30))*10^60", 0.5), ("exp(1000)/cosh(1000)", 2.0), ("tan(pi/8) + 1 - sqrt(2)", 0.0)]
    {
        assert!((value(text).unwrap() - expected).norm() <= 1e-15 * expected, "{text}");
    }
    assert_eq!(value("1/(log(4) - 2*log(2))"), None);
    assert_eq!(value("a"), None);
}

#[test]
fn constants_have_a_sign_unless_zero_or_complex() {
    let sign = |text: &str| scope(|| sign_of(term(text)));
    assert_eq!(sign("exp(pi*sqrt(163)) - 262537412640768744"), Some(Sign::Negative));
    assert_eq!(sign("a^2 + 1"), Some(Sign::Positive));
    for text in ["(sin(1)^2 + cos(1)^2 - 1)^2", "log(-2)", "a - 1"] {
        assert_eq!(sign(text), None, "{text}");
    }
}

#[test]
fn quadrature_copes_with_singular_ends_kinks_and_infinite_ranges() {
    let area =
        |f: &str, lower: &str, upper: &str| scope(|| quadrature(term(f), term("x"), term(lower), term(upper), &[]));
    for (integrand, lower, upper, expected) in [
        ("log(x)", "0", "1", "-1"),
        ("1/sqrt(1 - x^2)", "1", "-1", "-pi"),
        ("sqrt(tan(x))", "0", "pi/2", "pi/sqrt(2)"),
        ("abs(cos(x))", "0", "4", "2 - sin(4)"),
        ("exp(-x^2)", "-oo", "oo", "sqrt(pi)"),
        ("x^(-3/2)", "1", "oo", "2"),
        ("sin(100*x)^2", "0", "pi", "pi/2"),
    ] {
        let area = area(integrand, lower, upper).unwrap();
        assert!((area.value - value(expected).unwrap()).norm() < 1e-9 && area.error < 1e-9, "{integrand}: {area:?}");
    }
    assert!(area("1/x", "0", "1").is_none_or(|area| area.error > 0.01));
}
