//! Steps, corners, staircases and impulses: their values, and their integrals.

use integrule::Formula;

use crate::support::{Folder, run_lines};

/// Runs the left sides of `=>`, and compares the results with the right sides.
fn assert_results(table: &str) {
    let (lines, expected) = crate::files::columns(table);
    let found = run_lines(&lines.join("\n"), &[]).column("result");
    assert_eq!(
        lines.iter().zip(found.iter().map(String::as_str)).collect::<Vec<_>>(),
        lines.iter().zip(expected).collect::<Vec<_>>()
    );
}

#[test]
fn values_and_derivatives() {
    assert_results(
        "max(2, pi, 3) + min(1, sqrt(2)) => pi + 1
         ceil(7/2) + ceil(pi) + floor(-pi) => 4
         heaviside(0) + heaviside(1 - sqrt(2)) + UnitStep(0) => 3/2
         max(a, b) given a > b => a
         heaviside(a) given a >= 0 => heaviside(a)
         Piecewise((1, a > 0), (2, Eq(a, 0)), (3, True)) given a = 0 => 2
         Piecewise((1/0, 1 > 2), (5, True)) => 5
         diff(max(x, 0), x) => heaviside(x)
         diff(heaviside(2*x - 1), x) => 2*dirac(2*x - 1)",
    );
}

#[test]
fn a_sign_that_steps_where_no_rule_can_follow_gets_no_answer_that_jumps() {
    let integrands = ["sign(floor(x)^2 - 2)", "sign(floor(x)^2 - 1)^2", "abs(floor(x) - a)", "min(floor(x), x/2)"];
    for record in run_lines(&integrands.map(|own| format!("integrate({own}, x)")).join("\n"), &[]).records() {
        assert!(record["status"] == "unsolved" || record["status"] == "partial", "{record}");
        assert!(!record.to_string().contains("is wrong"), "{record}");
    }
}

#[test]
fn an_antiderivative_rises_by_the_area_across_every_step() {
    const PANELS: usize = 7000;
    let integrands = [
        "heaviside(x - a)*sin(x)",
        "heaviside(x - a)*heaviside(1 - x)*exp(x)",
        "heaviside(x^2 - 1)*x^2",
        "heaviside(sin(2*x))",
        "heaviside(x)*abs(x - 1)",
        "max(x, a)^2",
        "min(x, x^2, 1)",
        "max(sin(x), cos(x))",
        "max(0, 1 - abs(x))",
        "exp(-max(x, 0))",
        "x*ceil(x/2)",
        "floor(x)*ceil(x)",
        "floor(x)*sin(x)",
        "x/2^floor(x)",
        "sign(floor(x))^2",
        "max(sign(floor(x) - 1), 0)",
        "abs(floor(x) - 2)",
        "max(floor(x), 2)",
        "Piecewise((x, x < 1), (2 - x, (x >= 1) & (x < 2)), (0, True))",
        "Piecewise[{{x, x < 0 || x > 1}}, 3]",
        "piecewise(x < a, -x, x < 1, x^2, 1)",
        "Boole[x^2 < 1] + If[x > 0, x, 2]",
        r"\begin{cases} x, & \text{if } 0 \le x < 1 \\ 1 & \text{otherwise.} \end{cases}",
    ];
    let (from, to) = (-3.25, 3.75);
    let width = (to - from) / PANELS as f64;
    let middles: Vec<f64> = (0..PANELS).map(|panel| from + (panel as f64 + 0.5) * width).collect();
    let integrands = integrands.map(|text| Formula::read(text).unwrap());
    let lines: Vec<String> = integrands.iter().map(|integrand| format!("integrate({integrand}, x)")).collect();
    for (integrand, record) in integrands.iter().zip(run_lines(&lines.join("\n"), &[]).records()) {
        assert!(record["status"] == "solved" && record["verified"] == true, "{record}");
        let answer = Formula::read(record["result"].as_str().unwrap()).unwrap();
        for others in [[("a", -0.5)], [("a", 1.5)]] {
            let area: f64 = integrand.values_along("x", &middles, &others).iter().map(|y| y.unwrap().0 * width).sum();
            let ends = answer.values_along("x", &[from, to], &others);
            assert!((ends[1].unwrap().0 - ends[0].unwrap().0 - area).abs() < 3e-3, "{record}");
        }
    }
}

#[test]
fn an_impulse_integrates_to_a_step_of_its_weight() {
    assert_results(
        r"integrate(x^2*dirac(2*x - 6), x) => 9*heaviside(x - 3)/2
          \int \delta(x - a) \cos x \, dx => cos(a)*heaviside(x - a)
          integrate(dirac(x^2 + 1), x) => 0
          integrate(dirac(x)^2, x) => null
          integrate(dirac(x)/x, x) => null",
    );
}

#[test]
fn a_step_of_the_wrong_weight_fails_the_check() {
    let rule = r#"(version: 2, rules: [(name: "unsigned", from: "int(dirac(?b*?x), ?x)", when: ["free(?b, ?x)"],
        to: "heaviside(?x)/?b", examples: ["int(dirac(-2*x), x)"])])"#;
    let folder = Folder::new().with("r.ron", rule);
    assert!(folder.run(&["rules", "check", "r.ron"]).out.starts_with("failed"));
    let ran = folder.run(&["integrate", "dirac(-2*x)", "--rules", "r.ron"]);
    assert!(ran.out == "-heaviside(-2*x)/2 + C\n" && ran.err.contains("`unsigned`"), "{ran:?}");
}

#[test]
fn a_users_own_max_and_the_word_max_keep_their_meaning() {
    let own = r#"(rules: [(name: "mine", stage: Definition, from: "max(?a, ?b)", to: "?a*?b")])"#;
    let word = r#"(rules: [(name: "mine", stage: Definition, from: "top(?a, ?b)", to: "max(?a, ?b)")])"#;
    for (rules, line, result) in [(own, "integrate(max(x, 2), x, 0, 1) + max(2, 3)", "7"), (word, "top(2, 3)", "3")] {
        let folder = Folder::new().with("r.ron", rules).with("in.txt", line);
        assert_eq!(folder.run(&["run", "in.txt", "--rules", "r.ron", "--format", "json"]).column("result"), [result]);
    }
}

#[test]
fn definite_integrals_sum_any_number_of_steps() {
    let ln_2 = std::f64::consts::LN_2;
    let rows = [
        ("floor(x), x, 0, n)", 24.5),
        ("floor(x), x, 0, 1000000)", 499_999_500_000.0),
        ("floor(sqrt(x)), x, 0, m^2) given integer(m), m > 0", 13.0),
        ("ceil(x)*x, x, 0, m) given integer(m), m > 0", 11.0),
        ("x*abs(cos(x)), x, 0, pi*m) given integer(m), m > 0", 9.0 * std::f64::consts::PI),
        ("x/3^floor(x), x, 0, oo)", 1.5),
        ("(-1)^floor(x)/floor(x), x, 1, oo)", -ln_2),
        ("1/x - floor(1/x), x, 0, 1)", 0.422_784_335_098_467_1),
        ("floor(log(x))/x^2, x, 1, oo)", 1.0 / (std::f64::consts::E - 1.0)),
        ("heaviside(x)*exp(-2*x), x, -oo, oo)", 0.5),
        ("Piecewise((1/x, x > 1), (0, True)), (x, -1, 2))", ln_2),
        ("max(x, y), (x, 0, 1), (y, 0, 1))", 2.0 / 3.0),
    ];
    let records = run_lines(&rows.map(|row| format!("integrate({}", row.0)).join("\n"), &[]).records();
    assert_eq!(records.len(), rows.len());
    for (record, (_, value)) in records.iter().zip(rows) {
        assert!(record["status"] == "solved" && record["conditions"] == serde_json::json!([]), "{record}");
        let result = Formula::read(record["result"].as_str().unwrap()).unwrap();
        let (found, _) = result.value_at(&[("n", 7.5), ("m", 3.0)]).unwrap();
        assert!((found / value - 1.0).abs() < 1e-13, "{record}");
    }
}

#[test]
fn what_is_zero_along_an_interval_is_not_taken_for_zero_at_points() {
    let rows = [
        ("Piecewise((1, Eq(floor(x), 1)), (0, True)), x, 0, 3)", "1"),
        ("Piecewise((1, floor(x) > 1), (0, True)), x, 0, 3)", "1"),
        ("Piecewise((1, abs(x) > x), (0, True)), x, -1, 3)", "1"),
        ("Piecewise((1, max(x, 0) <= 0), (0, True)), x, -1, 3)", "1"),
        ("sign(floor(x))^2, x, 0, 2)", "1"),
        ("sign(floor(x)^2), x, 0, 2)", "1"),
        ("sign(abs(x) - x)^2, x, -1, 1)", "1"),
        ("sign((abs(x) - x)^2), x, -1, 1)", "1"),
        ("sign(abs(sign(x) - 1)), x, -1, 1)", "1"),
        ("sign(x*(x + sqrt(x^2)))^2, x, -1, 1)", "1"),
        ("sign(abs(x) + abs(x - 1) - 1)^2, x, 0, 2)", "1"),
        ("sign(atan(tan(x)) - x)^2, x, 0, pi)", "pi/2"),
        ("sign(x + sqrt(x^2))^2, x)", "(x + abs(x))/2"),
    ];
    let records = run_lines(&rows.map(|row| format!("integrate({}", row.0)).join("\n"), &[]).records();
    assert_eq!(records.len(), rows.len());
    for (record, (_, value)) in records.iter().zip(rows) {
        assert!(record["status"] == "unsolved" || record["result"] == value, "{record}");
    }
    assert_results("integrate(Piecewise((x^2, abs(x) > 1), (0, True)), x, 0, 3) => 26/3");
    assert_results("sign(abs(x) - 1)^2 => 1\nsign(x^2 + abs(x)) => 1\nsign(sqrt(x^2 + 1) - 2*x)^2 => 1");
}

#[test]
fn a_sign_that_is_zero_on_one_side_is_integrated_by_cases() {
    let record = &run_lines("integrate(sign(abs(x) - x)^2, x)", &[]).records()[0];
    let result = integrule::Formula::read(record["result"].as_str().unwrap()).unwrap();
    let values = [-3.0, -1.0, 1.0, 3.0].map(|x| result.value_at(&[("x", x)]).unwrap().0);
    assert_eq!([values[1] - values[0], values[2] - values[1], values[3] - values[2]], [2.0, 1.0, 0.0], "{record}");
}

#[test]
fn a_condition_is_exact_where_a_parameter_makes_it_an_equality() {
    for condition in ["a*x > 0", "a*x > x"] {
        let record =
            &run_lines(&format!("integrate(Piecewise((1, {condition}), (0, True)), x, 0, 3)"), &[]).records()[0];
        assert_eq!(record["result"], "3");
        let others = record["other_cases"].as_array().unwrap();
        assert!(!others.is_empty() && others.iter().all(|case| case["result"] == "0"), "{record}");
    }
}
