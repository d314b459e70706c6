//! `--thorough`, and the shortening that every answer gets.

use crate::support::{Folder, Ran, run_lines};

fn integrate(integrands: &[&str], options: &[&str]) -> Ran {
    let lines: String = integrands.iter().map(|integrand| format!("integrate({integrand}, x)\n")).collect();
    let ran = run_lines(&lines, options);
    assert_eq!(ran.column("verified"), vec!["true"; integrands.len()], "{}", ran.out);
    ran
}

/// The names, numbers and calls in a formula: a measure that shares nothing with the product's.
fn words(formula: &str) -> usize {
    formula.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).count()
}

/// The result of integrating `integrand` thoroughly, where `rival` is the user's own, last-resort answer to it.
fn with_rival(integrand: &str, rival: &str) -> String {
    let rule = format!(
        r#"(rules: [(name: "rival", stage: LastResort, from: "int({}, ?x)", to: "{}")])"#,
        integrand.replace('x', "?x"),
        rival.replace('x', "?x")
    );
    let args = ["integrate", integrand, "--rules", "rival.ron", "--thorough", "--format", "json", "--timeout", "600"];
    let ran = Folder::new().with("rival.ron", rule).run(&args);
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    ran.column("result").remove(0)
}

#[test]
fn answers_are_shortened_by_plain_algebra() {
    let cases = [
        ("x^2 + x", "x^3/3 + x^2/2"),
        ("(b*x^2)^(5/2)/x^5", "b^2*sqrt(b*x^2)"),
        ("sin(x)/(b*sec(x))^(3/2)", "-2*b/(5*(b*sec(x))^(5/2))"),
        ("asec(x)", "x*asec(x) - atanh(sqrt(1 - 1/x^2))"),
        ("cos(a + b*x)*cot(a + b*x)^2", "-(csc(a + b*x) + sin(a + b*x))/b"),
        // `(c*x^2)^(3/2)/(2*c*x)` is no longer, but would have no value at 0.
        ("sqrt(c*x^2)", "x*sqrt(c*x^2)/2"),
    ];
    assert_eq!(integrate(&cases.map(|case| case.0), &[]).column("result"), cases.map(|case| case.1));
}

#[test]
fn a_thorough_search_finds_shorter_answers_with_no_further_conditions() {
    let integrands = [
        "cos(c + d*x)^3*(a + b*sin(c + d*x))",
        "tan(x)^6/(a + a*sin(x))",
        "(A + B*x)*(a + b*x + c*x^2)^3",
        "x^2*atanh(tanh(a + b*x))^3",
        "1/(sqrt(x) + sqrt(1 + x))",
    ];
    let (usual, thorough) = (integrate(&integrands, &[]), integrate(&integrands, &["--thorough"]));
    for (usual, thorough) in usual.records().iter().zip(thorough.records()) {
        let [long, short] = [usual, &thorough].map(|record| record["result"].as_str().unwrap().to_owned());
        assert!(words(&short) < words(&long), "{short} for {long}");
        let allowed = usual["conditions"].as_array().unwrap();
        assert!(thorough["conditions"].as_array().unwrap().iter().all(|own| allowed.contains(own)), "{thorough}");
    }
}

#[test]
fn a_thorough_search_opens_the_last_stage_too() {
    assert_eq!(with_rival("sin(x)^3*cos(x)^3*(1 - 2*sin(x)^2)", "sin(2*x)^4/64"), "sin(2*x)^4/64");
}

#[test]
fn a_shorter_rival_loses_if_it_jumps_or_is_not_real_or_needs_a_condition() {
    let cases = [
        ("1/(1 + 3*sin(x)^2)", "atan(2*tan(x))/2"),
        ("(x^2 + 1)/(x^4 + 3*x^2 + 1)", "atan(x*sqrt(5)/(1 - x^2))/sqrt(5)"),
        ("1/sin(2*x)", "log(tan(x))/2"),
        ("a^3 + 3*a^2*b*x + 3*a*b^2*x^2 + b^3*x^3", "(a + b*x)^4/(4*b)"),
        ("1/(1 + x^4)", "rootsum(t^4 + 1, -t*log(x - t)/4, t)"),
    ];
    for (integrand, rival) in cases {
        let result = with_rival(integrand, rival);
        assert!(words(&result) > words(rival), "{result} for {integrand}");
        assert_eq!(result, integrate(&[integrand], &["--thorough"]).column("result")[0]);
    }
}

#[test]
fn thorough_results_do_not_depend_on_threads_or_neighbours() {
    let mut integrands = ["sec(x)^4/(a + a*sin(x))", "x^3*(c + d*x)^3/(a + b*x)", "x*cosh(x)^2*sinh(x)"];
    let alone = integrate(&integrands, &["--thorough", "--jobs", "1"]).column("result");
    integrands.reverse();
    let mut together = integrate(&integrands, &["--thorough", "--jobs", "3"]).column("result");
    together.reverse();
    assert_eq!(alone, together);
}

#[test]
fn the_steps_are_those_of_the_winner() {
    let rules = integrate(&["cos(c + d*x)^3*(a + b*sin(c + d*x))"], &["--thorough"]).column("rules").remove(0);
    assert!(rules.contains("split-factor") && !rules.contains("partial-fractions"), "{rules}");
}
