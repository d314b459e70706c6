//! Elliptic and hypergeometric antiderivatives: their forms, their rank, and their conditions.

use crate::support::run_lines;

fn integrals(integrands: &[&str], options: &[&str]) -> crate::support::Ran {
    run_lines(&integrands.iter().map(|f| format!("integrate({f}, x)\n")).collect::<String>(), options)
}

/// The highest kind of function in an answer.
fn kind(answer: &str) -> &'static str {
    ["appellf1", "hyp2f1", "elliptic"].into_iter().find(|name| answer.contains(name)).unwrap_or("elementary")
}

/// Asserts that each answer is verified, holds no `I`, and is of this kind.
fn assert_kind(expected: &str, integrands: &[&str]) {
    let records = integrals(integrands, &[]).records();
    assert_eq!(records.len(), integrands.len());
    for record in records {
        assert!(record["status"] == "solved" && record["verified"] == true, "{record}");
        let answer = record["result"].as_str().unwrap();
        assert!(kind(answer) == expected && !answer.contains('I'), "{record}");
    }
}

#[test]
fn answers_are_those_of_the_tables() {
    let table = [
        ("sqrt(1 - m*sin(x)^2)", "elliptic_e(x, m)"),
        ("1/sqrt(1 - x^4)", "elliptic_f(asin(x), -1)"),
        ("1/sqrt(1 + x^4)", "elliptic_f(2*atan(x), 1/2)/2"),
        ("1/(sqrt(1 - x^2)*sqrt(1 - k^2*x^2))", "elliptic_f(asin(x), k^2)"),
        ("sqrt(cos(x))", "2*elliptic_e(x/2, 2)"),
        ("1/sqrt(1 + x^5)", "x*hyp2f1(1/2, 1/5, 6/5, -x^5)"),
    ];
    assert_eq!(integrals(&table.map(|row| row.0), &[]).column("result"), table.map(|row| row.1));
}

#[test]
fn every_arrangement_of_the_zeros_of_a_cubic_or_quartic() {
    let radicands = [
        "x^3 - x",
        "x^3 + x",
        "2 - x^3",
        "x^3 + x + 1",
        "x^3 - 3*x + 1",
        "(a + b*x)*(c + d*x)*(f + g*x)",
        "x*(1 - x)*(2 + x)*(5 + x)",
        "x^4 + x",
        "(x^2 - 2)*(x^2 + x + 1)",
        "(x^2 + 1)*(3*x^2 + 2*x + 2)",
        "b^2*x^4 - 1",
        "a + b*x^2 + c*x^4",
        "x^4 + x + 1",
    ];
    let integrands = radicands.map(|q| [format!("1/sqrt({q})"), format!("x/((x + 7)*sqrt({q}))")]);
    assert_kind("elliptic", &integrands.iter().flatten().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn a_series_is_the_last_resort() {
    assert_kind("elementary", &["x^2*(a + b*x)^n", "x^(1/3)/(1 + x)", "sin(x)^n*cos(x)^3", "(1 + x^4)^(-1/4)"]);
    assert_kind("elliptic", &["(a + b*x^2)^(1/4)", "(1 + x^2)^(1/3)", "1/sqrt(1 + x^6)", "sqrt(a + b*sinh(x))"]);
    assert_kind("hyp2f1", &["x^m*(1 + x)^2/(2 + x)", "(1 + x)*x^m*(1 - x^2)^p", "(a + a*sin(x))^m", "tan(x)^n"]);
    assert_kind("appellf1", &["(a + b*x^2)^p*(c + d*x^2)^q", "(2 + cos(x))^m"]);
}

#[test]
fn pseudo_elliptic_integrands_keep_elementary_answers() {
    let integrands = [
        "(1 + x^2)/((1 - x^2)*sqrt(1 + x^4))",
        "x/sqrt(x^4 + 10*x^2 - 96*x - 71)",
        "(1 + 4*x)/sqrt(64*x^4 + 64*x^3 + 64*x^2 + 120*x + 9)",
        "x^4*(4*x^5 + 9)/(sqrt(x^6 + x)*(x^9 - x^5 - 1))",
        "(x^2 + 2*x - 1)*sqrt((1 + x^2)/(2 + x + x^2))/((1 + x^2)*(2*x^2 + x + 3))",
        "x/((8 + x^3)*sqrt(x^3 - 1))",
        "x/((8*c - d*x^3)*sqrt(c + d*x^3))",
        "x/((4*c + d*x^3)*sqrt(c + d*x^3))",
        "sqrt(x^2 + sqrt(1 + x^4))/((1 + x)*sqrt(1 + x^4))",
        "exp(2*(1 + p)*atanh(x))/(1 - x^2)^p",
        "(m + 2)*x^(m + 1)/sqrt(1 + x^2) + (m + 3)*x^(m + 3)/sqrt(1 + x^2)",
    ];
    assert_kind("elementary", &integrands);
}

#[test]
fn conditions_name_the_poles_of_a_series() {
    let conditions = |options: &[&str]| integrals(&["x^m/(1 + x)"], options).column("conditions").remove(0);
    assert_eq!(conditions(&[]), r#"["m != -1","m > -2 or not integer(m)"]"#);
    assert_eq!(conditions(&["--assume", "integer(m)"]), r#"["m > -2","m != -1"]"#);
    assert_eq!(conditions(&["--assume", "m > 0"]), "[]");
}

#[test]
fn conditions_name_the_parameters_at_which_a_function_diverges() {
    let ran = integrals(&["1/sqrt(1 - m*sin(x)^2)", "sqrt(1 - m*sin(x)^2)", "(a + b*x)^m*(c + d*x)^n"], &[]);
    let conditions = ran.column("conditions");
    assert_eq!(conditions[..2], [r#"["m != 1"]"#, "[]"]);
    assert!(conditions[2].contains("d != 0"), "{}", conditions[2]);
}

#[test]
fn no_closed_form_ends_within_the_budget() {
    let ran = integrals(&["x^x", "x/atan(x)", "1/sqrt(x^7 + x + 1)", "sqrt(x^5 + x + 1)"], &[]);
    assert_eq!(ran.column("status"), ["unsolved", "unsolved", "unsolved", "partial"]);
}
