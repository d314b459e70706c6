//! The check sees pieces that are far or narrow and terms that are tiny, and needs no values that are out of range.

use crate::support::{Folder, run_lines};

fn rule_file(integrand: &str, answer: &str) -> Folder {
    let [integrand, answer] = [integrand, answer].map(|formula| formula.replace('X', "?x"));
    Folder::new().with("r.ron", format!(r#"(rules: [(name: "mine", from: "int({integrand}, ?x)", to: "{answer}")])"#))
}

const WRONG: [(&str, &str); 17] = [
    ("abs(X - 20)", "20*X - X^2/2"),
    ("abs(X + 10^6)", "10^6*X + X^2/2"),
    ("abs(log(X) + 30)", "X*log(X) + 29*X"),
    ("sqrt((X - 500)^2)", "500*X - X^2/2"),
    ("sqrt(X^2 - 400*X + 40000)", "200*X - X^2/2"),
    ("sign(X^2 - 200*X + 9999999/1000)", "X"),
    ("sign(X^3 - 303*X^2 + 30602*X - 1030200)", "abs(X - 100)"),
    ("floor(X/100)", "(X - abs(X))/2"),
    ("asin(sin(X/100))", "X^2/200"),
    ("cos(X)", "sin(X) + exp(-(X - 50)^2)"),
    ("cos(X)", "sin(X) + exp(-(X + 5000)^2)"),
    ("cos(X)", "sin(X) + X/10^200"),
    ("cos(X)", "sin(X)*(1 + 1/10^200)"),
    ("cos(X)", "sin(X) + X*(cos(1/10^100) - 1)"),
    ("cos(X)", "sin(X) + tanh(X - 900)"),
    ("cos(X)", "sin(X) + X*(sqrt(X^2) - X)/10^200"),
    ("cos(X)", "sin(X) + X*(1 + sign(a - 20))*(1 + sign(b + 30))*(1 - sign(c + 40))"),
];

#[test]
fn an_answer_that_is_wrong_far_away_or_by_very_little_is_withheld() {
    for (integrand, answer) in WRONG {
        let args = ["integrate", &integrand.replace('X', "x"), "--rules", "r.ron", "--no-default-rules"];
        let ran = rule_file(integrand, answer).run(&args);
        assert!(ran.code == 1 && ran.err.contains("rule `mine` (r.ron) is wrong"), "{answer}: {ran:?}");
    }
}

#[test]
fn such_a_rule_fails_its_check() {
    for (integrand, answer) in WRONG {
        let ran = rule_file(integrand, answer).run(&["rules", "check", "r.ron", "--no-default-rules"]);
        assert!(ran.out.contains("1 failed") || ran.err.contains("1 failed"), "{answer}: {ran:?}");
    }
}

#[test]
fn a_term_that_vanishes_near_the_origin_is_not_taken_for_zero() {
    for far in ["1 + sign(a - 20)", "abs(a - 10^9) + a - 10^9", "sqrt((a + 70)^2) - a - 70", "floor(a^2/1000)"] {
        let ran = run_lines(&format!("integrate(1/(x^2 + {far}), x)"), &[]);
        assert!(ran.column("result")[0].contains("atan") && ran.column("conditions")[0].contains("!="), "{ran:?}");
    }
    assert_ne!(run_lines("integrate(1/(x - 20 + abs(x - 20)), x)", &[]).column("status"), ["error"]);
}

#[test]
fn points_come_from_inside_the_assumptions() {
    for facts in ["a > 2000", "5 < a < 5.1", "a > b + 10^6, b > 10^6", "a^2 < 10^-12, a > 0", "log(a) > 50"] {
        let ran = run_lines("integrate(a*x, x)\nintegrate(a*x, x, 0, 1)", &["--assume", facts]);
        assert_eq!(ran.column("result"), ["a*x^2/2", "a/2"], "{facts}");
    }
    let folder = rule_file("sqrt(a^2 - 6000*a + 9000000)*X", "(a - 3000)*X^2/2");
    let args = ["integrate", "sqrt(a^2 - 6000*a + 9000000)*x", "--rules", "r.ron", "--no-default-rules", "--assume"];
    assert_eq!(["a > 5000", "a > 2000"].map(|facts| folder.run(&[&args[..], &[facts]].concat()).code), [0, 1]);
}

#[test]
fn a_difference_that_cancels_exactly_needs_no_values() {
    let integrands = ["exp(x + 10^9)", "exp(5*exp(20))", "x^(10^20)", "exp(x + 10^9)*sin(x)", "sqrt(x)*exp(10^9)"];
    let lines: String = integrands.iter().map(|integrand| format!("integrate({integrand}, x)\n")).collect();
    let ran = run_lines(&lines, &[]);
    assert_eq!(ran.column("verified"), ["true"; 5]);
    assert_eq!(ran.column("result")[..2], ["exp(x + 1000000000)", "exp(5*exp(20))*x"]);
    for answer in ["2*exp(X + 10^9)", "exp(X + 10^9) + 1/(log(6) - log(2) - log(3))"] {
        let args = ["integrate", "exp(x + 10^9)", "--rules", "r.ron", "--no-default-rules"];
        assert_eq!(rule_file("exp(X + 10^9)", answer).run(&args).code, 1, "{answer}");
    }
}
