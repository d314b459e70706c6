//! Rational functions: the forms of the answers, awkward coefficients, and high powers.

use crate::support::run_lines;

/// The answers, all of which must be solved and verified.
fn answers(integrands: &[&str]) -> Vec<String> {
    let ran = run_lines(&integrands.iter().map(|f| format!("integrate({f}, x)\n")).collect::<String>(), &[]);
    assert_eq!(ran.column("verified"), vec!["true"; integrands.len()], "{ran:?}");
    assert!(ran.code == 0 && !ran.err.contains("warning"), "{ran:?}");
    ran.column("result")
}

#[test]
fn common_integrals_come_out_as_in_tables() {
    let (integrands, expected): (Vec<_>, Vec<_>) = [
        ("1/(x^2 + 2*x + 5)", "atan((x + 1)/2)/2"),
        ("1/(x*(x + 1))", "log(x) - log(x + 1)"),
        ("(2*x + 3)/(x^2 + 3*x + 2)", "log(x^2 + 3*x + 2)"),
        ("1/(a*x^2 + b*x + c)", "2*atan((2*a*x + b)/sqrt(4*a*c - b^2))/sqrt(4*a*c - b^2)"),
        ("1/(x^2 + 2*sqrt(2)*x + 2)", "-1/(x + sqrt(2))"),
    ]
    .into_iter()
    .unzip();
    assert_eq!(answers(&integrands), expected);
}

#[test]
fn factors_that_share_a_root_only_through_their_coefficients_are_separated() {
    let found = answers(&[
        "1/((sin(a)^2 + cos(a)^2 - 1)*x^2 + x + 1)",
        "1/((x + sin(a)^2)*(x + 1 - cos(a)^2))",
        "1/((x - sqrt(2))*(x^2 - 2))",
        "1/((x - sqrt(2))*(x^2 + sqrt(2)*x - 4))",
    ]);
    assert_eq!(found[0], "log(x + 1)");
}

#[test]
fn a_sum_over_roots_appears_only_where_radicals_will_not_do() {
    let with_radicals = [
        "1/(x^7 + a)",
        "x/(x^6 - x^3 + 1)",
        "1/(a + b*x^4 + c*x^8)",
        "1/(x^4 + 3*x^3 + x^2 + 3*x + 1)",
        "1/((x - 1)^4 + a*(x - 1)^2 + b)",
        "(x^4 - 3*x^2 + 6)/(x^6 - 5*x^4 + 5*x^2 + 4)",
        "(4*x^5 - 1)/(x^5 + x + 1)^2",
        "(x + 3)/(x^3 + 2*x + 6)^3",
        "x/(x^3 - 4*x + 1)",
        "1/(sin(6*x) - sin(5*x))",
        "x*(1 + 4*x^3)/(3 + x + x^4)^2 - 1/(3 + x + x^4)",
    ];
    for answer in answers(&with_radicals) {
        assert!(!answer.contains("rootsum") && !answer.contains('I'), "{answer}");
    }
    assert!(answers(&["1/(x^5 + x + 3)^2"])[0].contains("rootsum"));
}

#[test]
fn high_powers_are_solved_within_the_budget() {
    answers(&["1/(x^2 - a^2)^40", "1/((x - a)^30*(x - b)^30)", "x^500/(1 + x^2)", "x^200000*(1 + x)"]);
}
