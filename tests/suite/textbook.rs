//! `--textbook`, the steps of every mode, and the `check` command, through the binary.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, assert_snapshot, integrule, project, run_lines};

fn integrals(integrands: &[&str]) -> String {
    integrands.iter().map(|integrand| format!("integrate({integrand}, x)\n")).collect()
}

fn steps(record: &Value) -> &[Value] {
    record["steps"].as_array().unwrap()
}

fn methods(record: &Value) -> Vec<&str> {
    steps(record).iter().map(|step| step["method"].as_str().unwrap()).collect()
}

#[test]
fn a_set_of_derivations_reads_as_recorded() {
    let exercises = project("tests/data/derivations.txt");
    let ran = integrule(&["run", exercises.to_str().unwrap(), "--textbook", "--steps", "--timeout", "600"]);
    for fault in ["warning", "not verified", "failed its check", "unsolved", "partial"] {
        assert!(!ran.err.contains(fault) && !ran.out.contains(&format!("# {fault}")), "{fault}: {ran:?}");
    }
    assert_snapshot("snapshots", "derivations", &ran.out);
}

#[test]
fn each_exercise_is_done_by_the_method_that_a_course_expects() {
    let exercises = [
        ("substitution", &["(2*x + 1)^5", "x^3*sqrt(x^2 + 1)", "1/(x*log(x))", "cos(x)^3", "1/(1 + sqrt(x))"][..]),
        ("parts", &["x^2*exp(-x)", "log(x)/sqrt(x)", "x*asin(x)", "exp(2*x)*cos(3*x)", "csc(x)^3", "sin(log(x))"]),
        ("trig-substitution", &["sqrt(4 - x^2)", "1/sqrt(9*x^2 + 4)", "sqrt(x^2 - 4)/x", "1/(x^2 + 4)^2"]),
        ("partial-fractions", &["1/(x^3 - x)", "(x^2 + 1)/(x*(x - 1)^2)", "1/(x^4 + 1)", "1/(x^2 - a^2)"]),
        ("long-division", &["x/(x + 1)", "x^3/(x^2 + 4)"]),
        ("complete-square", &["1/(2*x^2 + 4*x + 5)", "1/sqrt(2*x - x^2)", "1/sqrt(x^2 - 6*x + 5)"]),
        ("trig-identity", &["sin(x)^2*cos(x)^4", "cot(x)^4", "cos(2*x)*cos(3*x)"]),
        ("half-angle", &["1/(5 + 4*cos(x))", "1/(1 + sin(x) - cos(x))"]),
        ("reduction", &["sec(x)^5", "1/(x^2 + 1)^3"]),
    ];
    for (method, integrands) in exercises {
        for record in run_lines(&integrals(integrands), &["--textbook", "--steps"]).records() {
            let used = methods(&record);
            assert!(record["status"] == "solved" && used.contains(&method) && !used.contains(&"other"), "{record}");
        }
    }
}

#[test]
fn the_usual_rules_do_only_what_no_taught_method_does() {
    let records = run_lines("integrate(x*exp(x) + sqrt(1 + sin(x)), x)", &["--textbook", "--steps"]).records();
    let used = methods(&records[0]);
    assert!(records[0]["status"] == "solved" && used.contains(&"parts") && used.contains(&"other"), "{used:?}");
}

#[test]
fn no_taught_rule_runs_without_the_option() {
    let ran = run_lines(&integrals(&["x*exp(x)", "1/(x^2 - 9)", "sqrt(4 - x^2)"]), &["--steps"]);
    assert!(ran.code == 0 && !ran.out.contains("textbook/") && !ran.out.contains("\"method\""), "{}", ran.out);
}

#[test]
fn answers_are_those_of_the_book() {
    let cases = [
        ("1/x", "log(abs(x))"),
        ("1/(x + 100000)", "log(abs(x + 100000))"),
        ("1/sqrt(x^2 + 4)", "log(x + sqrt(x^2 + 4))"),
        ("(2*x + 1)/(x^2 + x + 1)", "log(x^2 + x + 1)"),
        ("sec(x)", "log(abs(sec(x) + tan(x)))"),
        ("x*log(x)", "x^2*log(x)/2 - x^2/4"),
        ("cbrt(x)", "3*x^(4/3)/4"),
    ];
    let ran = run_lines(&integrals(&cases.map(|case| case.0)), &["--textbook"]);
    assert_eq!(ran.column("result"), cases.map(|case| case.1));
    let ran = run_lines("integrate(x^(1/3), x, -1, 8)\nintegrate((x - 1)^(-2/3), x, 0, 2)", &["--textbook"]);
    assert_eq!(ran.column("result"), ["45/4", "6"]);
}

#[test]
fn a_users_rule_shows_its_own_working_and_a_wrong_step_is_caught() {
    let rule = |via: &str| {
        format!(
            r#"(rules: [(name: "mine", method: Substitution, decisive: true, from: "int(?x*exp(?x^2), ?x)",
            when: ["fresh(?t, [q])", "antiderivative(exp(?t), ?t, ?F)"], via: "subst(int({via}, ?t), ?t, ?x^2)",
            to: "replace(?F, ?t, ?x^2)/2", working: ["Take $?t = ?x^2$, $d?t = 2*?x d?x$.", "if 1 > 2: Never."])])"#
        )
    };
    let args = ["integrate", "x*exp(x^2)", "--textbook", "--steps", "--rules", "r.ron"];
    let ran = Folder::new().with("r.ron", rule("exp(?t)/2")).run(&args);
    assert!(ran.out.contains("Take q = x^2, dq = 2*x dx.\n") && !ran.out.contains("Never"), "{ran:?}");
    let ran = Folder::new().with("r.ron", rule("exp(?t)/3")).run(&args);
    assert!(ran.code == 0 && ran.err.contains("rule `mine` (r.ron) is wrong") && !ran.out.contains("Take"), "{ran:?}");
}

#[test]
fn faults_in_the_working_are_placed() {
    for (working, message) in
        [("Let $?y = 1$.", "`?y` is not bound"), ("Let $?x.", "no closing `$`"), ("$?x +$", "r.ron:1")]
    {
        let rule = format!(r#"(rules: [(name: "n", from: "int(?x, ?x)", to: "?x^2/2", working: ["{working}"])])"#);
        let ran = Folder::new().with("r.ron", rule).run(&["integrate", "x", "--rules", "r.ron"]);
        assert!(ran.code == 2 && ran.err.contains(message), "{ran:?}");
    }
}

/// Whether the integral on the left of a step is the problem, or has been met in an earlier step.
fn follows(step: &Value, earlier: &[Value]) -> bool {
    let from = step["from"].as_str().unwrap();
    !from.starts_with("integrate(") || earlier.is_empty() || earlier.iter().any(|own| own.to_string().contains(from))
}

#[test]
fn in_every_mode_steps_follow_from_earlier_ones_and_show_no_internal_form() {
    let examples = ["textbook", "algebraic", "trigonometric", "arcs"];
    let text: String =
        examples.map(|name| fs::read_to_string(project(&format!("examples/{name}.txt"))).unwrap()).concat();
    let text = text + &integrals(&["atan(x)", "x*log(x)", "sec(x)^3", "cos(x)^2*sqrt(1 + sin(x))"]);
    for options in [&["--steps"][..], &["--steps", "--textbook"]] {
        for record in run_lines(&text, options).records() {
            let is_indefinite = record["input"].as_str().unwrap().ends_with(", x)");
            let mut depth = 0;
            for (index, step) in steps(&record).iter().enumerate().filter(|_| is_indefinite) {
                let shown = step.to_string();
                assert!(["subst(", "branch(", "integrate(diff("].iter().all(|form| !shown.contains(form)), "{shown}");
                assert!(follows(step, &steps(&record)[..index]), "{shown} in {record}");
                assert!(step["depth"].as_u64().unwrap() <= depth + 1, "{record}");
                depth = step["depth"].as_u64().unwrap();
            }
            let last = steps(&record).iter().rfind(|step| step["depth"] == 0).filter(|_| is_indefinite);
            assert!(last.is_none_or(|step| step["to"] == record["result"]), "{record}");
        }
    }
}

#[test]
fn real_answers_are_real_wherever_the_integrand_is() {
    let integrands =
        ["cot(x)/sqrt(1 + tan(x)^2)", "x^3/((6 + 5*x)*sqrt(x^2))", "1/sqrt(1 - sech(x)^2)", "sqrt(x + 4)/x"];
    let results = run_lines(&integrals(&integrands), &["--real"]).column("result");
    for (integrand, result) in integrands.iter().zip(&results) {
        let formula = integrule::Formula::read(result).unwrap();
        for at in [-3.7, -2.1, -0.6, 0.4, 1.9, 4.4] {
            assert_eq!(formula.value_at(&[("x", at)]).unwrap().1, 0.0, "{integrand}: {result} at {at}");
        }
    }
}

#[test]
fn real_answers_are_real_for_either_sign_of_a_parameter() {
    for result in run_lines(&integrals(&["1/(a + x^2)", "1/(x*sqrt(a + x))"]), &["--real"]).column("result") {
        let formula = integrule::Formula::read(&result).unwrap();
        for (a, x) in [(2.0, 0.5), (2.0, -1.0), (2.0, 5.0), (-0.7, 0.8), (-0.7, 5.0)] {
            let (real, imaginary) = formula.value_at(&[("a", a), ("x", x)]).unwrap();
            assert!(imaginary.abs() < 1e-12 * real.abs(), "{result} at a = {a}, x = {x}");
        }
    }
}

#[test]
fn the_report_and_latex_typeset_the_working() {
    let folder = Folder::new();
    let ran =
        folder.run(&["integrate", "x*exp(x)", "--textbook", "--steps", "--format", "latex", "--report", "r.html"]);
    assert!(ran.out.contains(r"$\mathrm{d}v = e^{x}\,\mathrm{d}x$") && ran.out.contains("[parts]"), "{}", ran.out);
    assert!(folder.read("r.html").contains(r#"<p class="working">Let <math><mi>u</mi><mo>=</mo><mi>x</mi></math>"#));
}

#[test]
fn check_accepts_any_form_and_shows_where_a_wrong_one_differs() {
    for (integrand, answer) in [("sin(x)*cos(x)", "-cos(2x)/4 + 7"), ("1/t", "ln|2t| + C"), ("cbrt(x)", "3/4*x^(4/3)")]
    {
        let ran = integrule(&["check", integrand, answer]);
        assert_eq!((ran.code, ran.out.as_str()), (0, "right: the derivative of the answer is the integrand.\n"));
    }
    assert!(integrule(&["check", "1/x", "log(x)"]).out.contains("may need abs"));
    let ran = integrule(&["check", "2*x", "x^3", "--format", "json"]);
    assert_eq!((ran.code, ran.column("message")), (1, vec!["At x = 1 that is 3, but the integrand is 2.".into()]));
    assert!(integrule(&["check", "cos(3*x)", "sin(3*x)"]).out.contains("multiply the answer by 1/3"));
    let on_one_side = ["check", "1/(x*sqrt(x^2 - 1))", "asec(x)"];
    assert!(integrule(&on_one_side).out.contains("At x = -2 "));
    assert_eq!(integrule(&[&on_one_side[..], &["--assume", "x > 0"]].concat()).code, 0);
    for (integrand, answer) in [("x", "x^2/"), ("x +", "x"), ("x", "integrate(x, x)"), ("x", "1/0")] {
        assert_eq!(integrule(&["check", integrand, answer]).code, 2, "{integrand}: {answer}");
    }
}
