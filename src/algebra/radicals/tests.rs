//! Examples and seeded properties of the algebra of radicals.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::algebra::{Polynomial, together};
use crate::numeric::{Verdict, check_equal, is_zero};
use crate::term::{Term, scope};

fn read(text: &str) -> Term {
    crate::syntax::read_expression(text).unwrap().to_term().unwrap()
}

fn x() -> Term {
    Term::symbol("x")
}

fn assert_equal(a: Term, b: Term) {
    assert!(matches!(check_equal(a, b), Verdict::Passed), "{a:?} is not {b:?}");
}

/// `S*y` and `T*y`.
fn reduced(term: Term) -> (Term, Term) {
    let product = PowerProduct::read(term, x()).unwrap();
    let (terms, rest) = product.reduce().unwrap();
    (Term::sum(terms) * product.y, rest * product.y)
}

/// Products of powers of a few polynomials, perhaps with an exponential.
fn products() -> impl Strategy<Value = String> {
    let base = prop::sample::select(&["x", "1 - x", "a + 2*x", "1 - x^2", "3 + x + x^2", "x^2 + x^3", "a + 1/x"][..]);
    let exponent = prop::sample::select(&["1", "2", "-1", "-3", "1/2", "-3/2", "5/2", "-2/3", "n", "-n - 4"][..]);
    let growth = prop::sample::select(&["0", "0", "0", "a*x", "x^2", "1/x", "x/(1 - x)"][..]);
    (prop::collection::vec((base, exponent), 1..4), growth).prop_map(|(powers, growth)| {
        powers.iter().fold(format!("exp({growth})"), |text, (base, exponent)| format!("{text}*({base})^({exponent})"))
    })
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1872), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_reduction_accounts_for_the_whole_product(text in products()) {
        scope(|| {
            let term = read(&text);
            let (exact, rest) = reduced(term);
            assert_equal(term, exact.derivative(x()) + rest);
        });
    }

    #[test]
    fn a_derivative_leaves_no_remainder(text in products()) {
        scope(|| {
            let term = read(&text) * read("sqrt(2 + x)");
            let slope = |factor: &Term| together(factor.derivative(x()) / *factor);
            let derivative = together(Term::sum(term.factors().iter().map(slope))) * term;
            assert!(reduced(derivative).1.is_zero(), "{text}");
        });
    }

    #[test]
    fn distributing_powers_changes_a_locally_constant_factor(text in products()) {
        scope(|| {
            let (term, distributed) = (read(&text), distribute_powers(read(&text), x()));
            assert!(is_zero(term.derivative(x()) / term - distributed.derivative(x()) / distributed), "{text}");
        });
    }
}

#[test]
fn sums_under_functions_are_not_products_of_powers() {
    for text in ["sin(x)", "sqrt(1 + sqrt(x))", "x^x", "1/(1 + x^n)"] {
        scope(|| assert!(PowerProduct::read(read(text), x()).is_none(), "{text}"));
    }
}

#[test]
fn roots_are_made_of_the_given_radicals() {
    let cases = [
        ("x/(a*x^2 + b*x^4)^(3/2)", "sqrt(a*x^2 + b*x^4)/x", 2),
        ("sqrt(a + b*x)/sqrt(c + d*x)", "sqrt(a + b*x)*sqrt(c + d*x)", 2),
        ("1/(1 - x^3)^(4/3)", "(1 - x^3)^(1/3)", 3),
    ];
    for (text, root, index) in cases {
        scope(|| assert_eq!(PowerProduct::read(read(text), x()).unwrap().simplest_root(), Some((read(root), index))));
    }
}

#[test]
fn a_linear_root_needs_two_branch_points() {
    let cases = [
        ("(c*x)^(2/3)/(1 + x)", Some(("(c*x)^(1/3)", 3, 1))),
        ("1/(1 + x^4)^(1/4)", Some(("x/(1 + x^4)^(1/4)", 4, 4))),
        ("1/sqrt(1 + x^4)", None),
        ("x^(1/3)*(1 + x)^(1/3)", None),
    ];
    for (text, expected) in cases {
        scope(|| {
            let found = PowerProduct::read(read(text), x()).unwrap().linear_root();
            let expected = expected.map(|(root, index, stride)| (read(root), index, stride));
            assert_eq!(found.map(|found| (found.root, found.index, found.stride)), expected, "{text}");
        });
    }
}

#[test]
fn separated_radicals_are_products_of_powers() {
    for text in ["1/(sqrt(x) + sqrt(1 + x))^3", "x/(x + sqrt(a + x^2))", "(1 + x^n)^2/(1 + x^(1/4))"] {
        scope(|| {
            let terms = separate_radicals(read(text), x());
            assert!(terms.iter().all(|&term| PowerProduct::read(term, x()).is_some()), "{text}");
            assert_equal(read(text), Term::sum(terms));
        });
    }
}

#[test]
fn a_power_is_split_off_outside_roots_only() {
    scope(|| {
        let (order, rest) = split_power(read("sqrt(x + x^2)/(x^2 + x^(n + 2))"), x());
        assert_eq!((order, rest), (read("-2"), read("sqrt(x + x^2)/(1 + x^n)")));
        let mut found = exponents(rest, x());
        found.sort();
        assert_eq!(found[..], [read("1"), read("2"), read("n")]);
    });
}

#[test]
fn a_function_of_another_is_recognised() {
    scope(|| {
        let (t, inner) = (Term::symbol("t"), read("x^2/(1 + x^4)"));
        let outer = read("(1 + a*t)/(t^2 - 3)");
        assert_equal(rational_in(outer.substitute(t, inner), x(), inner, t).unwrap(), outer);
        assert_equal(rational_in(read("1 + x^2"), x(), read("1/x^2"), t).unwrap(), read("1 + 1/t"));
        assert_eq!(rational_in(read("x^2"), x(), inner, t), None);
    });
}

#[test]
fn contact_is_found_at_points_of_finite_order_only() {
    let contact = |radicand: &str, modulus: &str| {
        let [a, b, k] = root_with_contact(read("1"), read(radicand), 2, read(modulus), x())?;
        Some(Polynomial::read(a.powi(2) - k * read(radicand) * b.powi(2), x())?.to_term(x()))
    };
    scope(|| {
        assert_equal(contact("1 + x^3", "x - 2").unwrap(), read("(x + 1)*(x - 2)^3"));
        assert_eq!(contact("1 + 10*x^2 - 96*x^3 - 71*x^4", "x").unwrap().without_coefficient(), read("x^16"));
        assert_eq!(contact("17 + x^3", "x - 2"), None);
    });
}
