//! Right answers pass and wrong ones fail.

use super::term;
use crate::numeric::{Verdict, check_antiderivative, check_equal, is_zero};
use crate::term::{Function, Number, Sign, Term, assume_sign, scope};

fn verdict(integrand: &str, answer: &str) -> Verdict {
    scope(|| check_antiderivative(term(integrand), term(answer), term("x")))
}

#[test]
fn right_answers_pass() {
    for (integrand, answer) in [
        ("0", "a"),
        ("x*cos(a*x)", "x*sin(a*x)/a + cos(a*x)/a^2"),
        ("1/x", "log(x)"),
        ("1/x", "log(abs(x))"),
        ("x^n", "x^(n + 1)/(n + 1)"),
        ("2^x", "2^x/log(2)"),
        ("exp(-10^9*x) + x^40", "x^41/41 - exp(-10^9*x)/10^9"),
        ("1/(1 + exp(10^20*x))", "x - log(1 + exp(10^20*x))/10^20"),
        ("1/(a + b*x^2)", "atan(sqrt(b)*x/sqrt(a))/(sqrt(a)*sqrt(b))"),
        ("1/sqrt(a + b*x^2)", "atanh(sqrt(b)*x/sqrt(a + b*x^2))/sqrt(b)"),
        ("sqrt(x^2)", "x*sqrt(x^2)/2"),
        ("abs(x) - x", "x*abs(x)/2 - x^2/2"),
        ("sign(x)", "abs(x)"),
        ("acosh(x)", "x*acosh(x) - sqrt(x - 1)*sqrt(x + 1)"),
        ("asec(x)", "x*asec(x) - atanh(sqrt(1 - 1/x^2))"),
        ("sech(9*x)^2", "tanh(9*x)/9"),
        ("1/(1 + x^2)", "atan2(x, 1) + floor(x)"),
        ("1/sqrt(x - 100)", "2*sqrt(x - 100)"),
        ("1/sqrt(-1 - x^2)", "atan(x/sqrt(-1 - x^2))"),
        ("exp(I*x)", "-I*exp(I*x)"),
        ("exp(exp(exp(x)) + exp(x) + x)", "exp(exp(exp(x)))"),
        ("1/(x^5 + a*x + 1)", "rootsum(t^5 + a*t + 1, log(x - t)/(5*t^4 + a), t)"),
        ("x*exp(x^2) + exp(x^2)", "exp(x^2)/2 + int(exp(x^2), x)"),
        ("2*x*sin(x^2)/x^2", "subst(int(sin(t)/t, t), t, x^2)"),
        ("x*exp(x^2)", "x*int(exp(x^2), x) - int(int(exp(x^2), x), x)"),
        ("sqrt(2 + cos(x))", "subst(int(sqrt(2 + branch(1 - t^2, cos(x)))/branch(1 - t^2, cos(x)), t), t, sin(x))"),
        ("cos(x)", "diff(sin(x), x, 1000)"),
        ("diff(tan(x), x, 31)", "diff(1 + tan(x)^2, x, 29)"),
        ("-sin(x)", "diff(sin(x), x)"),
        ("sin(x)^2 + cos(x)^2 - 1", "0"),
    ] {
        assert_eq!(verdict(integrand, answer), Verdict::Passed, "{integrand}");
    }
}

#[test]
fn points_near_zero_do_not_vouch_for_a_branch() {
    assert_ne!(verdict("exp(10^9*x)*sqrt((1 - x)^2)/(1 - x)", "exp(10^9*x)/10^9"), Verdict::Passed);
}

#[test]
fn answers_that_are_wrong_anywhere_fail() {
    for (integrand, answer) in [
        ("cos(x)", "-sin(x)"),
        ("cos(x)", "sin(x) + x/10^30"),
        ("sqrt(x^2)", "x^2/2"),
        ("asin(sin(x))", "x^2/2"),
        ("sqrt(1 + cos(x))", "2*sqrt(2)*sin(x/2)"),
        ("sqrt(a*b)", "x*sqrt(a)*sqrt(b)"),
        ("1/sqrt(a^2 - x^2)", "asin(x/a)"),
        ("1/(a + b*x^2)", "atan(x*sqrt(b/a))/sqrt(a*b)"),
        ("1/sqrt(x - 100)", "sqrt(x - 100)"),
        ("1/(x^2 - a)", "log(abs((x - sqrt(a))/(x + sqrt(a))))/(2*sqrt(a))"),
        ("cos(x)", "sin(x) + 1/((a + 1)^2 - a^2 - 2*a - 1)"),
        ("cos(x)", "sin(x) + log(sqrt(a^2) + a)"),
        ("cos(x)", "1/0"),
        ("(x^2)^n", "x^(2*n + 1)/(2*n + 1)"),
        ("log(x^2)", "2*x*log(x) - 2*x"),
        ("(x^3)^(1/3)*sqrt(x^2)", "x^2*sqrt(x^2)/2"),
        ("atan(x) + atan(1/x)", "pi*x/2"),
        ("sqrt(sqrt(x^2))", "2*x*sqrt(x)/3"),
        ("0", "x*exp(-1000)"),
        ("exp(-10^9*x)", "exp(-10^9*x)/10^9"),
        ("exp(-10^9*x) + x^40", "x^41/40 - exp(-10^9*x)/10^9"),
        ("exp(x^2)", "2*int(exp(x^2), x)"),
        ("1", "subst(int(1/branch(1 + t^2, cos(x)), t), t, sin(x))"),
        ("diff(f(x), x)", "g(x)"),
    ] {
        assert!(matches!(verdict(integrand, answer), Verdict::Failed(_)), "{integrand}, {answer}");
    }
}

#[test]
fn what_cannot_be_evaluated_does_not_pass() {
    assert_eq!(verdict("f(x)*diff(f(x), x)", "f(x)^2/2"), Verdict::PassedForSample);
    assert_eq!(verdict("1/(sin(x)^2 + cos(x)^2 - 1)", "x"), Verdict::Undecided);
}

#[test]
fn a_mismatch_names_the_point_and_both_values() {
    let Verdict::Failed(mismatch) = verdict("2", "I*x/4") else { panic!() };
    let text = mismatch.to_string();
    assert!(text.starts_with("at x = ") && text.ends_with(": expected 2, found 0 + 0.25*I"), "{text}");
}

#[test]
fn assumed_signs_narrow_the_domain() {
    scope(|| {
        let check = || check_equal(term("sqrt((a - b)^2)"), term("a - b"));
        assert!(matches!(check(), Verdict::Failed(_)));
        assert!(!is_zero(term("sqrt((a - b)^2) - a + b")));
        assume_sign(term("a - b"), Sign::Positive);
        assert_eq!(check(), Verdict::Passed);
        assert!(is_zero(term("sqrt((a - b)^2) - a + b")));
    });
}

/// The terms must add up to an antiderivative, and must not once any one of `spoiled` is doubled.
fn assert_only_exact_sum_passes(integrand: &str, terms: &[Term], spoiled: &[usize]) {
    let check =
        |extra: Term| check_antiderivative(term(integrand), Term::sum(terms.iter().copied()) + extra, term("x"));
    assert_eq!(check(Term::integer(0)), Verdict::Passed);
    for &index in spoiled {
        assert!(matches!(check(terms[index]), Verdict::Failed(_)), "term {index}");
    }
}

#[test]
fn every_coefficient_of_a_power_times_a_cosine_counts() {
    for (degree, spoiled) in [(200, &[0, 1, 100, 200][..]), (2000, &[0])] {
        scope(|| {
            let (mut power, mut wave) = (term("x").powi(degree), term("sin(x)"));
            let mut terms = Vec::new();
            while !power.is_zero() {
                terms.push(power * wave);
                (power, wave) = (power.derivative(term("x")), wave.derivative(term("x")));
            }
            assert_only_exact_sum_passes(&format!("x^{degree}*cos(x)"), &terms, spoiled);
        });
    }
}

#[test]
fn every_coefficient_of_a_long_reduction_counts() {
    scope(|| {
        let x = term("x");
        let (mut weight, mut terms) = (Number::ONE, Vec::new());
        for n in (2..=200).rev().step_by(2) {
            terms.push((x.apply(Function::Sin).powi(n - 1) * x.apply(Function::Cos) / -n).scale(&weight));
            weight = &weight * &Number::ratio(n - 1, n);
        }
        terms.push(x.scale(&weight));
        assert_only_exact_sum_passes("sin(x)^200", &terms, &[0, 50, 100]);

        let (mut weight, mut terms) = (term("1"), Vec::new());
        for n in (1..400).rev() {
            weight = weight / term("a^2") / (-2 * n);
            terms.push(weight * x * term("x^2 - a^2").powi(-n));
            weight = weight * (2 * n - 1);
        }
        terms.push(weight * term("-atanh(x/a)/a"));
        assert_only_exact_sum_passes("1/(x^2 - a^2)^400", &terms, &[0, 200, 399]);
    });
}

#[test]
fn hidden_zeros_are_seen_and_nothing_else() {
    for zero in [
        "(a + 1)^2 - a^2 - 2*a - 1",
        "b*(sin(a)^2 + cos(a)^2 - 1)",
        "sqrt(a^2) - abs(a)",
        "log(6) - log(2) - log(3)",
        "cos(b)*sin((a + 1)^2 - a^2 - 2*a - 1)",
        "(abs(a) - a)*(abs(a) + a)",
    ] {
        assert!(scope(|| is_zero(term(zero))), "{zero}");
    }
    for other in [
        "abs(a) - a",
        "sqrt(a*b) - sqrt(a)*sqrt(b)",
        "a - b",
        "sqrt(a)*sin(a - b)/cosh(2*b)",
        "log(1 + exp(-1000))",
        "cos(1/10^40) - 1",
        "cos(15707963267948966/10^16)",
        "abs(a - 20) + a - 20",
        "floor(abs(a)/100)",
        "f(a)",
    ] {
        assert!(!scope(|| is_zero(term(other))), "{other}");
    }
}
