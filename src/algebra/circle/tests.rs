//! Examples, and seeded checks that each rewriting keeps the value for either sign of everything.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Coordinate, locally_constant_factor};
use crate::numeric::{Verdict, check_antiderivative, check_equal};
use crate::term::{Term, scope};

const FUNCTIONS: [&str; 7] = ["sin(x)", "cos(x)", "tan(x)", "csc(x)", "sec(x)", "cot(x)", "2*cos(x) + b*sin(x)"];

fn read(text: &str) -> Term {
    crate::syntax::read_expression(text).unwrap().to_term().unwrap()
}

fn coordinate(function: &str) -> Coordinate {
    Coordinate::new(read(function), read("x"), read("t")).unwrap()
}

fn assert_equal(a: Term, b: Term) {
    assert!(matches!(check_equal(a, b), Verdict::Passed), "{a:?} is not {b:?}");
}

/// Asserts that `factor` has no slope.
fn assert_locally_constant(factor: Term) {
    let x = read("x");
    assert!(matches!(check_antiderivative(factor, factor * x, x), Verdict::Passed), "{factor:?} varies");
}

#[test]
fn only_even_functions_are_rewritten() {
    scope(|| {
        let mut sine = coordinate("sin(x)");
        assert_eq!(sine.rewrite(read("exp(cos(x)^2)*tan(x)*cos(x)")), Some(read("t*exp(1 - t^2)")));
        for other in ["cos(x)", "sqrt(cos(x))", "x*sin(x)", "sin(2*x)", "1/(1 + cos(x))", "sinh(x)"] {
            assert_eq!(sine.rewrite(read(other)), None, "{other}");
        }
    });
}

#[test]
fn a_mixture_needs_a_companion() {
    scope(|| assert!(Coordinate::new(read("cosh(x) + sinh(x)"), read("x"), read("t")).is_none()));
}

#[test]
fn square_roots_join_into_one_branch() {
    scope(|| {
        let separated = coordinate("sin(x)").separate(read("sqrt(1 + sin(x))/cos(x)")).unwrap();
        assert_eq!(separated.degree, 1);
        assert_eq!(separated.constant, read("1"));
        assert!(separated.function.has(crate::term::Function::Branch));
    });
}

#[test]
fn roots_that_cancel_are_taken_out() {
    scope(|| {
        let x = read("x");
        for given in ["x*sqrt(a - a*sin(x)^2)", "(a*tanh(x)^3)^(2/3)", "sqrt(1 + cos(2*x))/(c - c*cos(2*x))^(3/2)"] {
            let (constant, rest) = locally_constant_factor(read(given), x).unwrap();
            assert_equal(constant * rest, read(given));
            assert_locally_constant(constant);
            assert_eq!(rest.functions() & crate::term::Function::RADICAL_BIT, 0, "{given}");
        }
        assert!(locally_constant_factor(read("sqrt(1 + sin(x))"), x).is_none());
    });
}

fn function() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&FUNCTIONS[..])
}

fn in_family(text: &str, is_hyperbolic: bool) -> String {
    if is_hyperbolic { text.replace("(x)", "h(x)") } else { text.to_owned() }
}

proptest! {
    #![proptest_config(Config { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_parts_add_up(u in function(), f in function(), n in 0..5, m in -3..4, is_hyperbolic: bool) {
        scope(|| {
            let given = read(&in_family(&format!("(a + sin(x) - 3*cos(x))^{n}*({f})^2*(2 + {u})^({m})"), is_hyperbolic));
            let u = in_family(u, is_hyperbolic);
            let mut coordinate = coordinate(&u);
            // A mixture has no parts of the tangent, or of a reciprocal.
            let Some((even, odd)) = coordinate.split(given) else { return assert!(read(&u).is_sum()) };
            assert_equal(even + odd, given);
            assert_equal(coordinate.rewrite(even).unwrap().substitute(read("t"), read(&u)), even);
        });
    }

    #[test]
    fn separating_keeps_the_value(
        u in prop::sample::select(&FUNCTIONS[..6]),
        f in prop::sample::select(&FUNCTIONS[..6]),
        p in prop::sample::select(&["1/2", "-1/2", "3/2", "-5/2", "1/3", "m"][..]),
        q in prop::sample::select(&["1/2", "-3/2", "1", "2", "-m"][..]),
        is_hyperbolic: bool,
    ) {
        scope(|| {
            let given = read(&in_family(&format!("(a + a*{u})^({p})*(c*{f})^({q})"), is_hyperbolic));
            let u = in_family(u, is_hyperbolic);
            let separated = coordinate(&u).separate(given).unwrap();
            assert_equal(separated.constant * separated.function.substitute(read("t"), read(&u)), given);
            assert_locally_constant(separated.constant);
        });
    }
}
