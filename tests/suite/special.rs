//! Antiderivatives that need special functions, and those that only seem to.

use crate::support::{Ran, run_lines};

fn integrals<'a>(integrands: impl IntoIterator<Item = &'a str>) -> Ran {
    let lines: String = integrands.into_iter().map(|integrand| format!("integrate({integrand}, x)\n")).collect();
    run_lines(&lines, &[])
}

/// The answers, each of which must be verified.
fn answers<'a>(integrands: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let ran = integrals(integrands);
    for record in ran.records() {
        assert!(record["status"] == "solved" && record["verified"] == true, "{record}");
    }
    ran.column("result")
}

fn assert_answers(table: &[(&str, &str)]) {
    let expected: Vec<&str> = table.iter().map(|row| row.1).collect();
    assert_eq!(answers(table.iter().map(|row| row.0)), expected);
}

#[test]
fn the_common_integrals_read_as_in_a_table() {
    assert_answers(&[
        ("exp(-x^2)", "sqrt(pi)*erf(x)/2"),
        ("sin(x)/x", "Si(x)"),
        ("sin(pi*x^2/2)", "fresnels(x)"),
        ("1/log(x)", "li(x)"),
        ("x^n*exp(-x)", "-uppergamma(n + 1, x)"),
        ("log(1 - x)/x", "-polylog(2, x)"),
        ("log(1 + exp(x))", "-polylog(2, -exp(x))"),
        ("x*besselj(0, x)", "x*besselj(1, x)"),
    ]);
}

#[test]
fn an_elementary_answer_wins_where_each_term_needs_a_special_function() {
    assert_answers(&[
        ("x*exp(x)/(1 + x)^2", "exp(x)/(x + 1)"),
        ("(1 - 2*x^2)*exp(-x^2)", "x*exp(-x^2)"),
        ("x^(m - 1)*(m + x)*exp(x)", "x^m*exp(x)"),
        ("(1 + 3*x^3)*exp(x^3)", "x*exp(x^3)"),
        ("(x*cos(x) - sin(x))/x^2", "sin(x)/x"),
        ("1/log(x) - 1/log(x)^2", "x/log(x)"),
        ("log(x)/(1 + x) + log(1 + x)/x", "log(x)*log(x + 1)"),
    ]);
}

#[test]
fn a_real_form_is_given_where_there_is_one() {
    let integrands =
        ["sin(a - b*x^2)", "cos(x)/sqrt(x)", "sin(x)^3/(1 + x)^2", "sqrt(asin(x))", "sinh(x^2)", "sin(3*x)/(x*sin(x))"];
    for answer in answers(integrands) {
        assert!(!answer.contains('I'), "{answer}");
    }
}

#[test]
fn what_is_out_of_reach_is_unsolved_and_no_rule_is_at_fault() {
    let integrands =
        ["log(x)/(x^5 + x + 3)", "exp(x)/(x^3 + x + 1)", "log(x)*log(1 + x)^2/(2 + x)", "exp(-x^2)*erf(2*x)"];
    let ran = integrals(integrands);
    assert_eq!(ran.column("status"), ["unsolved"; 4]);
    assert!(!ran.out.contains("is wrong") && !ran.err.contains("is wrong"), "{ran:?}");
}
