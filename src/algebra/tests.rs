//! Examples and seeded properties of the algebra.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::factoring::irreducible_factors;
use super::integers::{Int, IntPoly, Monomial, Var};
use super::partial_fractions::PolarPart;
use super::*;
use crate::term::{Term, budget, scope};

pub(super) fn read(text: &str) -> Term {
    crate::syntax::read_expression(text).unwrap().to_term().unwrap()
}

fn assert_forms(form: fn(Term) -> Term, cases: &[(&str, &str)]) {
    for (given, expected) in cases {
        scope(|| assert_eq!(form(read(given)), read(expected), "{given}"));
    }
}

#[test]
fn expanding_leaves_kernels_alone() {
    assert_forms(
        expand,
        &[
            ("(a + b/2)^2", "a^2 + a*b + b^2/4"),
            ("(1 + x)*sin(2*(a + b)^2)/(1 - x)", "sin(2*(a + b)^2)/(1 - x) + x*sin(2*(a + b)^2)/(1 - x)"),
            ("x*(1 + sqrt(1 + x))^2", "2*x + x^2 + 2*x*sqrt(1 + x)"),
            ("(1 + x^1000000)*(x^n + I)*I", "I*x^n - 1 + I*x^(n + 1000000) - x^1000000"),
        ],
    );
}

#[test]
fn factors_are_found_in_one_and_several_variables() {
    assert_forms(
        factor,
        &[
            ("x^6 - 1", "(x - 1)*(x + 1)*(x^2 + x + 1)*(x^2 - x + 1)"),
            ("1 - x^2", "(1 - x)*(1 + x)"),
            ("x^4 + 4*y^4", "(x^2 + 2*x*y + 2*y^2)*(x^2 - 2*x*y + 2*y^2)"),
            ("x^4 - 10*x^2 + 1", "x^4 - 10*x^2 + 1"),
            ("a*c + (b*c + a*d)*x + b*d*x^2", "(a + b*x)*(c + d*x)"),
            ("a^2 + 2*a*b*x^2 + b^2*x^4", "(a + b*x^2)^2"),
            ("x^3 + y^3 + z^3 - 3*x*y*z", "(x + y + z)*(x^2 + y^2 + z^2 - x*y - y*z - z*x)"),
            ("1/(x - a) - 1/(x + a)", "2*a/((x - a)*(x + a))"),
        ],
    );
}

#[test]
fn powers_of_one_base_are_related() {
    assert_forms(
        factor,
        &[
            ("(a - b)/(a^(1/3) - b^(1/3))", "a^(2/3) + a^(1/3)*b^(1/3) + b^(2/3)"),
            ("(x^(2*n) - x^2)/(x^n + x)", "x^n - x"),
            ("(exp(2*x) - 1)/(exp(x) + 1)", "exp(x) - 1"),
            ("(1 + sqrt(2))*(sqrt(3) - sqrt(6))", "-sqrt(3)"),
            ("1/(1 + I)", "(1 - I)/2"),
            ("1/(3 + 2^(1/6))", "1/(3 + 2^(1/6))"),
            ("(b + sqrt(b^2 - 4*a*c))*b - (b + sqrt(b^2 - 4*a*c))*sqrt(b^2 - 4*a*c)", "4*a*c"),
            ("sqrt(1 - x^2) - x^2*sqrt(1 - x^2)", "(1 - x^2)^(3/2)"),
            ("x^2/sqrt(1 - x^2) + sqrt(1 - x^2)", "1/sqrt(1 - x^2)"),
            ("a*(a + b*x)^n + b*x*(a + b*x)^n", "(a + b*x)^(n + 1)"),
        ],
    );
}

#[test]
fn a_hidden_zero_is_not_inverted() {
    for zero in ["(a + 1)^2 - a^2 - 2*a - 1", "(1 + sqrt(2))^2 - 3 - sqrt(8)", "sin(a)^2 + cos(a)^2 - 1"] {
        scope(|| assert!(Rational::read(read(zero).recip(), read("x")).is_none(), "{zero}"));
    }
}

#[test]
fn compact_forms_collect_and_keep_powers_of_sums() {
    assert_forms(
        compact,
        &[
            ("(b*c - a*d)^7/b + a*(b*c - a*d)^7/b^2", "(a + b)*(b*c - a*d)^7/b^2"),
            ("p*a^2*c + p*a^2*d + q", "p*a^2*(c + d) + q"),
            ("a^2 - b^2", "a^2 - b^2"),
            ("c/((a - b)^3*(a + b)^2*a) - b*c/((a - b)^3*(a + b)^3*a)", "c/(a^2 - b^2)^3"),
        ],
    );
}

#[test]
fn coefficients_need_a_polynomial() {
    scope(|| {
        let of = |text| coefficients(read(text), read("x"));
        assert_eq!(of("(a + x)^2/c + x"), Some(vec![read("a^2/c"), read("(2*a + c)/c"), read("1/c")]));
        assert_eq!([of("1/x"), of("x*sin(x)"), of("sqrt(x)")], [None, None, None]);
    });
}

#[test]
fn the_resultant_of_a_quadratic_and_its_derivative_is_the_discriminant() {
    scope(|| {
        let [p] = Polynomial::read_all([read("a + b*x + c*x^2")], read("x")).unwrap();
        assert!(factor(p.resultant(&p.derivative()).to_term() + read("c*(b^2 - 4*a*c)")).is_zero());
    });
}

/// Splits into partial fractions, and checks that they are proper and add up again.
fn assert_splits(term: Term) {
    let x = read("x");
    let rational = Rational::read(term, x).unwrap();
    let mut parts = vec![rational.whole_part().to_term(x), -term];
    for PolarPart { base, numerators } in rational.polar_parts().unwrap() {
        assert!(numerators.iter().all(|numerator| numerator.degree() < base.degree()));
        parts.extend(numerators.iter().zip(1..).map(|(above, k)| above.to_term(x) / base.to_term(x).powi(k)));
    }
    let difference = Term::sum(parts);
    assert!(Field::of(&[difference]).read(difference).unwrap().is_zero(), "{term:?}");
}

#[test]
fn partial_fractions_add_up() {
    for text in [
        "(c + d*x)^10/(a + b*x)^4",
        "1/(x^4*(a + b*x^2)^2*(c + d*x^2)^2)",
        "(c + d*x + w*x^2)/(x^4*(a + b*x^3)^2)",
        "(A + B*x)/((d + w*x)^2*(a + b*x + c*x^2)^2)",
        "x^7/((1 + sqrt(2)*x + x^2)*(x - sqrt(3))^2)",
    ] {
        scope(|| assert_splits(read(text)));
    }
}

#[test]
fn high_powers_take_little_work() {
    scope(|| {
        let split = || Rational::read(read("1/(x^2 - a^2)^400"), read("x")).unwrap().polar_parts().unwrap();
        assert_eq!(budget::limited(2_000_000, None, || split()[1].numerators.len()), Ok(400));
        let huge = budget::limited(2_000_000, None, || expand(read("(1 + x + a)^99999")).size());
        assert_eq!(huge, Err(budget::Exhausted::Work));
    });
}

/// Primitive polynomials that are not constant.
fn polys(variables: u32, degree: u32, largest: i64) -> impl Strategy<Value = IntPoly> {
    let term =
        (prop::collection::vec(0..=degree, variables as usize), -largest..=largest).prop_map(move |(powers, value)| {
            (Monomial::from_powers((0..variables).rev().map(Var).zip(powers)), Int::from(value))
        });
    let sums = prop::collection::vec(term, 2..6).prop_map(IntPoly::from_terms);
    sums.prop_filter("several terms", |poly| poly.terms().len() > 1).prop_map(IntPoly::primitive)
}

fn product<'a>(factors: impl IntoIterator<Item = &'a (IntPoly, u32)>) -> IntPoly {
    factors.into_iter().fold(IntPoly::constant(Int::ONE), |all, (factor, count)| &all * &factor.pow(*count))
}

/// The factors of a product multiply back to it, and are those of its parts.
fn assert_factors_of_parts(parts: &[(IntPoly, u32)]) {
    let factors = irreducible_factors(product(parts));
    assert_eq!(product(&factors), product(parts));
    for (own, _) in parts.iter().flat_map(|part| irreducible_factors(part.0.clone())) {
        assert!(factors.iter().any(|factor| factor.0 == own), "{own:?} was missed");
    }
}

fn poly_in_x(coefficients: &[(i64, i64)]) -> Term {
    let terms = coefficients.iter().zip(0..).map(|(&(p, q), k)| (read("a") * p + q) * read("x").powi(k));
    Term::sum(terms.chain([read("x").powi(coefficients.len() as i64)]))
}

fn coefficient_lists() -> impl Strategy<Value = Vec<(i64, i64)>> {
    prop::collection::vec((-1..=1_i64, -2..=2_i64), 1..4)
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn dividing_undoes_multiplying(a in polys(9, 2, i64::MAX), b in polys(9, 2, i64::MAX)) {
        let multiple = &a * &b;
        prop_assert_eq!(multiple.divide(&b), Some(a));
        prop_assert_eq!((&multiple + &IntPoly::power(Var(0), 1)).divide(&b), None);
    }

    #[test]
    fn the_gcd_is_the_product_of_the_shared_factors(a in polys(3, 2, 9), b in polys(3, 2, 9), c in polys(3, 2, 99)) {
        let (mut left, right) = (&a * &c, &b * &c);
        let gcd = left.gcd(&right).primitive();
        let mut shared = irreducible_factors(right);
        shared.iter_mut().for_each(|(factor, count)| *count = left.divide_out(factor).min(*count));
        prop_assert_eq!(gcd, product(&shared));
    }

    #[test]
    fn products_in_one_variable_are_factored(parts in prop::collection::vec((polys(1, 7, 1000), 1..3_u32), 1..5)) {
        assert_factors_of_parts(&parts);
    }

    #[test]
    fn products_in_several_variables_are_factored(parts in prop::collection::vec((polys(3, 2, 5), 1..3_u32), 1..4)) {
        assert_factors_of_parts(&parts);
    }

    #[test]
    fn random_partial_fractions_add_up(factors in prop::collection::vec((coefficient_lists(), -2..3_i64), 1..4)) {
        scope(|| assert_splits(Term::product(factors.iter().map(|(list, count)| poly_in_x(list).powi(*count)))));
    }

    #[test]
    fn a_bezout_pair_exists_unless_the_resultant_is_zero(a in coefficient_lists(), b in coefficient_lists()) {
        scope(|| {
            let [a, b] = Polynomial::read_all([poly_in_x(&a), poly_in_x(&b)], read("x")).unwrap();
            let pair = a.bezout(&b, &Polynomial::one());
            assert_eq!(pair.is_none(), a.resultant(&b).is_zero());
            assert!(pair.is_none_or(|(s, t)| (&(&(&s * &a) + &(&t * &b)) - &Polynomial::one()).is_zero()));
        });
    }
}
