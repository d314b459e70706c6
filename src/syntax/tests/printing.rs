//! What the printers write, and that it reads back.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::term;
use crate::syntax::{Operator, Tree, infix, read_formula};
use crate::term::budget::{self, Exhausted};
use crate::term::{Function, Term};

fn printed(term: Term) -> Tree {
    read_formula(&infix(term)).unwrap()
}

#[test]
fn textbook_forms_print_as_they_are_written() {
    let forms = "x*sin(x) + cos(x); sin(x) - x*cos(x); x^3/3 - x; a + b*x; a*x + b; a*x^2 + b*x + c; a + b*x + c*x^2; \
        b*c - a*d; 1 - x^2; -cos(x)^5 + cos(x)^3 - cos(x); 1 + x - x^2; -x^2 + x - 1; x^2 + 2*a*x + a^2; a^2 + 2*a*b + b^2; 1/sqrt(2); x/sqrt(2); sqrt(3)/2; 2*pi/sqrt(3); \
        sec(x); sec(x)*tan(x); sin(x)/cos(x)^2; cot(x)^2; log(sec(x) + tan(x)); log(x)/sin(a - b); -1/x; -2/3; \
        x^(n + 1)/(n + 1); (x - 1)*exp(x); exp(x)*(sin(x) - cos(x))/2; exp(-x); 2*x^(3/2)/3; (a + b*x)*(c + d*x); \
        x^2*log(x)/2 - x^2/4; log(x + sqrt(x^2 + 1)); sin(x)*cos(x); (-1)^n; (x^2)^(1/3); -(a + b); 1/e; \
        integrate(f(x), x); integrate(x, x, 0, oo); rootsum(t^3 + t + 1, t*log(x - t), t)";
    let wrong: Vec<_> = forms.split("; ").map(|form| (form, infix(term(form)))).filter(|(a, b)| a != b).collect();
    assert_eq!(wrong, []);
}

#[test]
fn the_other_notations_spell_the_same_layout() {
    let answer = term("sin(x)^2/2 - 3*sqrt(alpha)*exp(-x)");
    assert_eq!(printed(answer).to_sexp(), "(- (/ (^ (sin x) 2) 2) (* 3 (sqrt alpha) (exp (- x))))");
    assert_eq!(printed(term("x^n*(-2)^n")).to_sexp(), "(* (^ -2 n) (^ x n))");
    assert_eq!(printed(answer).to_latex(), r"\frac{\sin^{2} x}{2} - 3 \sqrt{\alpha} e^{-x}");
    assert_eq!(printed(term("1/x")).to_mathml(), "<mfrac><mrow><mn>1</mn></mrow><mrow><mi>x</mi></mrow></mfrac>");
}

#[test]
fn a_term_that_is_huge_only_in_print_is_refused() {
    let huge = (0..60).fold(Term::symbol("x"), |u, _| u.apply(Function::Sin) + u.apply(Function::Cos));
    assert!(matches!(budget::limited(u64::MAX, None, || infix(huge)), Err(Exhausted::Size(_))));
}

fn any_tree() -> impl Strategy<Value = Tree> {
    let names = prop::sample::select(&["x", "x", "a", "b", "a1", "alpha", "e", "pi", "I"][..]);
    let leaf = prop_oneof![(-4_i64..13).prop_map(Tree::integer), names.prop_map(|name| Tree::Name(name.into()))];
    leaf.prop_recursive(5, 40, 3, |inner| {
        let unary: Vec<Function> = Function::ALL.iter().copied().filter(|f| f.arities() == [1]).collect();
        let several = || prop::collection::vec(inner.clone(), 2..4);
        prop_oneof![
            several().prop_map(|terms| Tree::Operation(Operator::Add, terms)),
            several().prop_map(|factors| Tree::Operation(Operator::Multiply, factors)),
            (inner.clone(), -3_i64..4, 1_i64..4)
                .prop_map(|(u, p, q)| u.raised(Tree::integer(p).over(Tree::integer(q)))),
            (inner.clone(), inner.clone()).prop_map(|(u, v)| u.raised(v)),
            (prop::sample::select(unary), inner.clone()).prop_map(|(f, u)| Tree::call(f.name(), [u])),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn printing_then_reading_is_the_identity(tree in any_tree()) {
        let original = budget::limited(1_000_000, None, || tree.to_term().unwrap());
        prop_assume!(original.is_ok_and(|original| !original.is_undefined()));
        let original = original.unwrap();
        for text in [infix(original), printed(original).to_sexp(), tree.to_string()] {
            prop_assert_eq!(term(&text), original, "{}", text);
        }
    }
}
