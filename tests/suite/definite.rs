//! Definite integrals, through the binary.

use serde_json::Value;

use crate::support::{Folder, Ran, integrule, run_lines};

/// Runs `integrate(f, x, lower, upper)` for each `f, x, lower, upper`.
fn integrate<'a>(integrals: impl IntoIterator<Item = &'a str>) -> Ran {
    run_lines(&integrals.into_iter().map(|integral| format!("integrate({integral})\n")).collect::<String>(), &[])
}

/// Each integral must be solved, with a value whose difference from the expected one simplifies to zero.
fn assert_values(table: &[(&str, &str)]) -> Ran {
    let ran = integrate(table.iter().map(|row| row.0));
    let results = ran.column("result");
    let gaps: String = table.iter().zip(&results).map(|(row, result)| format!("{result} - ({})\n", row.1)).collect();
    for ((row, result), gap) in table.iter().zip(&results).zip(run_lines(&gaps, &[]).column("result")) {
        assert_eq!(gap, "0", "{} gave {result}", row.0);
    }
    ran
}

#[test]
fn jumps_of_the_antiderivative_are_accounted_for() {
    assert_values(&[
        ("1/(2 + cos(x)), x, 0, 2*pi", "2*pi/sqrt(3)"),
        ("cos(2*x)/(5 - 4*cos(x)), x, 0, 2*pi", "pi/6"),
        ("1/(4*cos(x)^2 + 9*sin(x)^2), x, 0, pi", "pi/6"),
        ("sqrt(1 - cos(x)), x, 0, 4*pi", "8*sqrt(2)"),
        ("1/(2*sec(x) + sin(x))^2, x, 0, 2*pi", "16*sqrt(15)*pi/225"),
        ("sqrt(x^2 - 2*x + 1), x, 0, 3", "5/2"),
        ("(x^2 + 1)/(x^4 - x^2 + 1), x, -oo, oo", "2*pi"),
    ]);
}

#[test]
fn kinks_and_steps_of_the_integrand_are_located() {
    assert_values(&[
        ("abs(cos(x)), x, 0, 3*pi/2", "3"),
        ("abs(sin(x) - cos(x)), x, 0, pi", "2*sqrt(2)"),
        ("abs(abs(x) - 1), x, 3, -3", "-5"),
        ("floor(x^2), x, 0, 2", "5 - sqrt(2) - sqrt(3)"),
        ("1/sqrt(abs(x)), x, -1, 4", "6"),
    ]);
}

#[test]
fn singular_and_infinite_ends_are_taken_by_limits() {
    assert_values(&[
        ("sqrt((4 + x)/(4 - x)), x, 0, 4", "2*pi + 4"),
        ("log(x), x, 0, 1", "-1"),
        ("1/(1 + x^2), x, -oo, oo", "pi"),
        ("x*exp(-x)*cos(3*x), x, 0, oo", "-2/25"),
        ("exp(1/x)/x^2, x, -1, 0", "1/e"),
        ("1/(x*log(x)^2), x, 2, oo", "1/log(2)"),
        ("x^(-101/100), x, 1, oo", "100"),
        ("1/sin(x)^2 - 1/x^2, x, 0, pi/2", "2/pi"),
        ("1 - tanh(x), x, 0, oo", "log(2)"),
        ("x^x*(1 + log(x)), x, 0, 2", "3"),
        ("1/x, x, -2, -1", "-log(2)"),
        ("t*exp(-1e12*t), t, 0, oo", "1e-24"),
        ("exp(-x), x, 0, 1e9", "1 - exp(-1e9)"),
    ]);
}

#[test]
fn poles_and_oscillation_make_an_integral_divergent() {
    let integrals = [
        "1/cos(x)^2, x, 0, 2*pi",
        "1/x^2, x, -1, 1",
        "1/x, x, -1, 1",
        "x/(1 + x^2), x, -oo, oo",
        "1/(1 - sin(x)), x, 0, pi",
        "1/(x + sqrt(1 - x^2)), x, -1, 1",
        "1/(x*log(x)*log(log(x))), x, 3, oo",
        "1 + 1/(10^20*(x - 1/3)^2), x, 0, 1",
        "1/(x^5 - x + 1), x, -2, 0",
        "1/(x - cos(x)), x, 0, 1",
        "exp(x)/x, x, -1, 1",
        "sin(x), x, 0, oo",
    ];
    let ran = integrate(integrals);
    assert_eq!(ran.column("status"), ["divergent"; 12]);
    assert_eq!(ran.code, 1);
}

#[test]
fn without_an_exact_value_there_is_only_a_labelled_estimate() {
    let ran = integrate(["x^x, x, 0, 1", "sin(sin(x)), x, 0, oo", "x^(a*x), x, 0, 1"]);
    assert_eq!(ran.column("status"), ["unsolved"; 3]);
    assert_eq!(ran.column("result"), ["null"; 3]);
    assert_eq!(ran.column("estimate"), ["0.7834305107", "null", "null"]);
    let text = integrule(&["integrate", "x^x", "--from", "0", "--to", "1"]).out;
    assert!(text.contains("estimate") && text.contains("0.78343"), "{text}");
}

#[test]
fn an_inner_value_must_hold_on_the_whole_outer_range() {
    let ran = assert_values(&[
        ("integrate(x*y, y, 0, x), x, 0, 1", "1/8"),
        ("integrate(abs(x - y), y, 0, 1), x, 0, 1", "1/3"),
        ("integrate(abs(y), y, 0, x), x, -1, 2", "7/6"),
    ]);
    assert_eq!(ran.column("conditions"), ["[]"; 3]);
}

#[test]
fn values_beyond_the_range_of_floats_are_confirmed_too() {
    assert_values(&[("exp(x), x, 0, 1000", "exp(1000) - 1"), ("x*exp(-x), x, 999, oo", "1000*exp(-999)")]);
    assert_values(&[("exp(-(x - 1000)^2), x, -oo, oo", "sqrt(pi)")]);
}

#[test]
fn parameters_come_with_their_conditions() {
    let rows = [
        (("(a + b*x + c*x^2)*(5*x^3 - 3*x), x, -1, 1", "0"), "[]"),
        (("x, x, 0, x", "x^2/2"), "[]"),
        (("x^n, x, 0, 1", "1/(n + 1)"), r#"["n > -1"]"#),
        (("x^n, x, 1, oo", "-1/(n + 1)"), r#"["n < -1"]"#),
        (("exp(-s*x)*sin(b*x), x, 0, oo", "b/(s^2 + b^2)"), r#"["s > 0"]"#),
        (("sqrt(r^2 - x^2), x, -r, r", "pi*r^2/2"), r#"["r >= 0"]"#),
        (("1/x, x, 1, b", "log(b)"), r#"["b > 0"]"#),
        (("1/sqrt((x - a)*(b - x)), x, a, b", "pi"), r#"["a < b"]"#),
    ];
    assert_eq!(assert_values(&rows.map(|row| row.0)).column("conditions"), rows.map(|row| row.1));
}

/// Every case of one integral, as `result if conditions`.
fn cases(integral: &str, assumptions: &str) -> Vec<String> {
    let options = if assumptions.is_empty() { vec![] } else { vec!["--assume", assumptions] };
    let record = run_lines(&format!("integrate({integral})"), &options).records().remove(0);
    let written = |case: &Value| {
        let conditions: Vec<_> =
            case["conditions"].as_array().unwrap().iter().map(|own| own.as_str().unwrap()).collect();
        let result = case["result"].as_str().or(case["status"].as_str()).unwrap();
        if conditions.is_empty() { result.to_owned() } else { format!("{result} if {}", conditions.join(" and ")) }
    };
    [&record].into_iter().chain(record["other_cases"].as_array().into_iter().flatten()).map(written).collect()
}

#[test]
fn conditions_are_true_to_their_edges_and_bind_divergence() {
    for (integral, assumptions, expected) in [
        ("x^(-p), x, 1, oo", "p >= 1", &["1/(p - 1) if p > 1", "divergent if p = 1"][..]),
        ("a*exp(-a*x), x, 0, oo", "a >= 0", &["1 if a > 0", "0 if a = 0"]),
        ("(1 - a*cos(x))/(1 - 2*a*cos(x) + a^2), x, 0, 2*pi", "a >= 1", &["0 if a != 1", "pi if a = 1"]),
        ("1/sqrt(x^2 + 4) - c/(x + 2), x, 0, oo", "", &["divergent if c != 1", "log(2) if c = 1"]),
        ("a/x^2, x, -1, 1", "", &["divergent if a != 0", "0 if a = 0"]),
        ("1/(x + I*a)^2, x, -1, 1", "", &["-2/(a^2 + 1) if a != 0", "divergent if a = 0"]),
        ("1/(x^2 + a^2), x, -oo, oo", "", &["pi/a if a > 0", "-pi/a if a < 0", "divergent if a = 0"]),
        ("a*x, x, 0, 1", "a > 2000", &["a/2"]),
        ("a*x, x, 0, 1", "5 < a < 5.1", &["a/2"]),
    ] {
        assert_eq!(cases(integral, assumptions), expected, "{integral}");
    }
    for (integral, assumptions, main) in [
        ("sin(n*x)/sin(x), x, 0, pi", "", "divergent if sin(pi*n) != 0"),
        ("1/(1 + a*cos(x)), x, 0, 2*pi", "", "2*pi/sqrt(1 - a^2) if -1 < a < 1"),
        ("abs(sin(x)), x, 0, T", "", "2*floor(T/pi) - (-1)^floor(T/pi)*cos(T) + 1"),
        ("1/(x^2 + abs(a - 20) + a - 20), x, 1, 2", "", "1/2 if a <= 20"),
    ] {
        assert_eq!(cases(integral, assumptions)[0], main);
    }
    assert_eq!(cases("cos(x)*cos(n*x), x, -pi, pi", "n >= 1")[1], "pi if n = 1");
}

#[test]
fn a_near_pole_and_endless_jumps_are_no_divergence() {
    assert_values(&[
        ("tan(x), x, 0, 1.5707963267948966", "-log(cos(1.5707963267948966))"),
        ("((x^3 - 9*x)*sin(x) + (3*x^2 - 9)*cos(x))/((x^3 - 9*x)^2 + cos(x)^2), x, -oo, oo", "-3*pi"),
    ]);
}

#[test]
fn an_integral_is_differentiated_by_its_bounds_and_parameters() {
    let rows = [
        ("diff(integrate(t^t, t, 1, x), x)", "solved", "x^x"),
        ("diff(integrate(abs(t), t, 0, x), x)", "solved", "abs(x)"),
        ("diff(integrate(sin(sin(t)), t, x, 0), x, 2)", "solved", "-cos(x)*cos(sin(x))"),
        ("diff(integrate(f(t), t, 0, 2*x), x)", "solved", "2*f(2*x)"),
        ("diff(integrate(a^2*x, x, 0, 2), a)", "solved", "4*a"),
        ("diff(integrate(a*x + x^x, x, 0, 2), a)", "solved", "2"),
        ("diff(integrate(sin(a*x^x), x, 1, 2), a)", "partial", "integrate(x^x*cos(a*x^x), x, 1, 2)"),
        ("diff(integrate(1/t^2, t, 0, x), x)", "divergent", "null"),
    ];
    let ran = crate::support::run_lines(&rows.map(|row| row.0).join("\n"), &[]);
    assert_eq!(ran.column("status"), rows.map(|row| row.1));
    assert_eq!(ran.column("result"), rows.map(|row| row.2));
}

#[test]
fn rules_give_values_where_there_is_no_antiderivative() {
    assert_values(&[
        ("exp(-x^2), x, -oo, oo", "sqrt(pi)"),
        ("x^3/(exp(x) - 1), x, 0, oo", "pi^4/15"),
        ("log(x)*sin(x)/x, x, 0, oo", "-pi*euler_gamma/2"),
        ("sin(x)^4/x^4, x, -oo, oo", "2*pi/3"),
        ("x*sin(x)/(x^2 + 4), x, -oo, oo", "pi*exp(-2)"),
        ("log(cos(x)), x, 0, pi/2", "-pi*log(2)/2"),
        ("x^(-99/100)*exp(-x), x, 0, oo", "gamma(1/100)"),
        ("dirac(x^2 - 1)*x^2, x, -oo, oo", "1"),
        ("(x - floor(x))^(4/3), x, 0, 3", "9/7"),
        ("1 + exp(-(x - 300)^2), x, 0, 1000", "1000 + sqrt(pi)*(erf(700) + erf(300))/2"),
    ]);
}

#[test]
fn whole_numbers_have_their_exceptions() {
    let positive = "integer(m), integer(n), m > 0, n > 0";
    assert_eq!(cases("sin(m*x)*sin(n*x), x, 0, pi", positive), ["0 if m != n", "pi/2 if m = n"]);
    assert_eq!(cases("x*sin(n*x), x, 0, pi", positive), ["-(-1)^n*pi/n"]);
    assert_eq!(cases("cos(x)^2*cos(n*x), x, 0, pi", positive), ["0 if n != 2", "pi/4 if n = 2"]);
}

#[test]
fn waves_that_do_not_fade_diverge_and_get_no_estimate() {
    let integrals = [
        "sqrt(x)*cos(x), x, 0, oo",
        "sin(x)^2/x, x, 0, oo",
        "x*sin(x^2), x, 0, oo",
        "sin(x)/(sqrt(x) - sin(x)), x, 2, oo",
    ];
    assert_eq!(integrate(integrals).column("status"), ["divergent"; 4]);
    assert_eq!(integrate(["sin(x + sin(x^2)), x, 0, oo"]).column("estimate"), ["null"]);
}

#[test]
fn an_estimate_finds_a_far_peak_and_follows_an_oscillating_tail() {
    let ran = integrate(["1 + exp(-(x - 300)^2)/(2 + cos(x - 300)), x, 0, 1000", "sin(x)/(x + exp(-x)), x, 0, oo"]);
    for (record, value) in ran.records().iter().zip([1000.6463283353, 0.905695738576]) {
        let [estimate, error] = ["estimate", "estimate_error"].map(|field| record[field].as_f64().unwrap());
        assert!((estimate - value).abs() <= error && error <= 1e-6 * value, "{record}");
    }
}

#[test]
fn a_rule_of_the_user_fires_and_a_wrong_one_is_named() {
    let rule = |to: &str| {
        format!(
            r#"(rules: [(name: "mine", from: "int(?x^(?a*?x)*(1 + log(?x)), ?x, 0, 2)", when: ["free(?a, ?x)", "?a = 1"], to: "{to}", examples: ["int(x^x*(1 + log(x)), x, 0, 2)"])])"#
        )
    };
    let folder = Folder::new().with("right.ron", rule("3")).with("wrong.ron", rule("4"));
    let run = |file| {
        folder.run(&["--rules", file, "integrate", "x^x*(1 + log(x))", "--from", "0", "--to", "2", "--format", "json"])
    };
    assert_eq!(run("right.ron").column("rules"), [r#"["mine"]"#]);
    let ran = run("wrong.ron");
    assert!(
        ran.column("result") == ["3"] && ran.out.contains("`mine`") && ran.out.contains("quadrature gives"),
        "{}",
        ran.out
    );
    assert_eq!(["right.ron", "wrong.ron"].map(|file| folder.run(&["rules", "check", file]).code), [0, 1]);
}

#[test]
fn a_symbolic_frequency_gets_the_value_of_a_table_and_no_hypergeometric_one() {
    assert_eq!(cases("cosh(b*x)/cosh(3*x), x, 0, oo", "0 < b < 3"), ["pi*sec(pi*b/6)/6"]);
    assert_eq!(cases("cos(n*x)/(5 - 4*cos(x)), x, 0, 2*pi", "integer(n), n > 0"), ["2*(1/2)^n*pi/3"]);
}

#[test]
fn a_function_with_no_definition_rules_out_a_proof_of_divergence() {
    let lines = "integrate(1/x - f(x)/x + 1, x, 0, 1)\nintegrate(1/x + 1, x, 0, 1)";
    assert_eq!(run_lines(lines, &[]).column("status"), ["unsolved", "divergent"]);
}
