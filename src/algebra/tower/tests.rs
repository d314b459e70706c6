//! Derivatives are recognised, and whatever is split off adds up to the function.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::exact_part;
use crate::algebra::tests::read;
use crate::algebra::together;
use crate::numeric::{Verdict, check_equal};
use crate::term::{Term, scope};

/// What remains beside the derivative, after a check of the split.
fn rest_of(term: Term) -> Option<Term> {
    let x = read("x");
    let (exact, rest) = exact_part(term, x)?;
    assert_eq!(check_equal(term, exact.derivative(x) + rest), Verdict::Passed, "{term:?}");
    Some(rest)
}

#[test]
fn simple_poles_remain() {
    let cases = [
        ("(x + 1)/(x*(1 + x*exp(x))) - 1/x - 1", "-(exp(x) + x*exp(x))/(1 + x*exp(x))"),
        ("x*exp(x) + 1/(1 + x^2)", "1/(1 + x^2)"),
        ("log(x) + 1/cos(x)", "1/cos(x)"),
        ("exp(x) + (1 - log(x))/(x^2 + log(x)^2)", "(1 - log(x))/(x^2 + log(x)^2)"),
    ];
    for (term, expected) in cases {
        scope(|| assert_eq!(check_equal(read(expected), rest_of(read(term)).unwrap()), Verdict::Passed, "{term}"));
    }
}

#[test]
fn functions_with_no_elementary_integral_are_not_split() {
    for term in ["exp(x^2)", "sin(x)/x", "x*tan(x)", "log(x)/(1 + x)", "1/log(x)", "x^x", "exp(x)/x^2147483647"] {
        scope(|| assert_eq!(rest_of(read(term)), None, "{term}"));
    }
}

fn polynomial() -> impl Strategy<Value = String> {
    let generators = ["x", "a", "exp(x)", "exp(-x^2)", "log(x)", "sin(x)", "cos(x)", "atan(x)", "sqrt(1 + x^2)", "x^a"];
    let monomial = prop::collection::vec(prop::sample::select(generators.to_vec()), 1..3);
    let term = (1..4, monomial).prop_map(|(coefficient, factors)| format!("{coefficient}*{}", factors.join("*")));
    prop::collection::vec(term, 1..3).prop_map(|terms| terms.join(" + "))
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1833), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_derivative_of_a_quotient_is_recognised(
        numerator in polynomial(),
        denominator in prop::sample::select(vec!["1", "x^2", "1 + x", "x + exp(x)", "log(x)", "(1 + log(x))^2"]),
    ) {
        scope(|| {
            let derivative = together(read(&format!("({numerator})/({denominator})")).derivative(read("x")));
            assert!(rest_of(derivative).is_some(), "{derivative:?}");
        });
    }
}
