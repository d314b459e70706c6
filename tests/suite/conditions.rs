//! The conditions of an answer, `--assume` and `--real`, through the binary.

mod special_values;

use crate::support::{Folder, Ran, run_lines};

fn integrate(integrand: &str, assumptions: &[&str]) -> Ran {
    let options: Vec<_> = assumptions.iter().flat_map(|assumption| ["--assume", assumption]).collect();
    run_lines(&format!("integrate({integrand}, x)"), &options)
}

#[test]
fn an_answer_states_what_it_needs_and_no_more() {
    for (integrand, assumptions, conditions) in [
        ("x^n", &[][..], r#"["n != -1"]"#),
        ("x^(2*n)", &[], r#"["n != -1/2"]"#),
        ("1/(sin(a + x)*sin(b + x))", &[], r#"["sin(a - b) != 0"]"#),
        ("1/((x + a)*(x + b))", &[], r#"["a != b"]"#),
        ("c^x", &[], r#"["c != 0","c != 1"]"#),
        ("cos(a*x)/a", &[], "[]"),
        ("1/(a + b*cos(x))^2", &[], r#"["a != b","a + b != 0"]"#),
        ("1/(sin(x)*(cos(x) + cos(b)))", &[], r#"["sin(b) != 0"]"#),
        ("1/(a + a*x)", &[], "[]"),
        ("cos((a^2 + 1)*x)", &[], "[]"),
        ("cos(exp(a)*x)", &[], "[]"),
        ("cos(a^2*x)", &[], r#"["a != 0"]"#),
        ("x^n", &["n != -1"], "[]"),
        ("x^n", &["n >= 0"], "[]"),
        ("x^n", &["n < -2"], "[]"),
        ("cos(a*x)", &["a > 1"], "[]"),
        ("cos((a^2 - 1)*x)", &["a > 1"], "[]"),
        ("cos(a*x) + x^n", &["0 < a < 1, n != -1"], "[]"),
        ("cos(a*x) + x^n", &["atan2(a, 1) < 1 and -3 < n <= -2"], r#"["a != 0"]"#),
        ("cos(a*x)", &["a >= 0"], r#"["a != 0"]"#),
        ("x^n", &["n >= -1"], r#"["n != -1"]"#),
        ("x^n", &["n <= -1"], r#"["n != -1"]"#),
        ("x^(m + n)", &["m >= 0, n >= -1"], r#"["m + n != -1"]"#),
        ("x^(m + n)", &["m > 0, n >= -1"], "[]"),
        ("sign(a)*x", &["a >= 0"], r#"["a != 0"]"#),
        ("1/(a + cos(x) + sin(x))", &[], r#"["a != 0","a^2 != 2"]"#),
        ("1/(a*x^2 + b*x + c)", &[], r#"["a != 0","4*a*c != b^2"]"#),
        ("1/(a + b*sinh(x))", &[], r#"["a != 0"]"#),
    ] {
        assert_eq!(integrate(integrand, assumptions).column("conditions"), [conditions], "{integrand} {assumptions:?}");
    }
}

#[test]
fn assumptions_select_the_form_and_the_special_case() {
    for (integrand, assumptions, result) in [
        ("1/sqrt(a^2 - x^2)", &["a > 0"][..], "asin(x/a)"),
        ("abs(a)", &["0 > a"], "-a*x"),
        ("x^n", &["n = -1"], "log(x)"),
        ("x^n", &["n + 1 = 0"], "log(x)"),
        ("x^n", &["m = 2", "n = m - 3"], "log(x)"),
        ("1/((x + a)*(x + b))", &["b = a"], "-1/(x + a)"),
    ] {
        assert_eq!(integrate(integrand, assumptions).column("result"), [result], "{integrand} {assumptions:?}");
    }
    let ran = run_lines("integrate(exp(a*x), x, 0, oo)", &["--assume", "a > 0"]);
    assert_eq!(ran.column("status"), ["divergent"]);
}

#[test]
fn assumptions_that_cannot_be_used_are_errors() {
    for assumptions in [
        &["a > 0", "a < 0"][..],
        &["a != 1", "a = 1"],
        &["a = 1", "a = 2"],
        &["a^2 = 4"],
        &["x = 1"],
        &["2 > 1"],
        &["a > 2", "a < 1"],
        &["a > 9^9^9^9"],
    ] {
        let ran = integrate("a*x", assumptions);
        assert!(ran.code == 2 && ran.err.contains("assum"), "{assumptions:?}: {ran:?}");
    }
}

#[test]
fn real_answers_take_the_modulus_only_where_it_is_needed() {
    let integrands = ["1/x", "tan(x)", "x/(x^2 + 1)", "log(x)", "1/(x - I)", "(2*x + 1)/(x^2 + x + 1)"];
    let ran = run_lines(&integrands.map(|integrand| format!("integrate({integrand}, x)")).join("\n"), &["--real"]);
    let has_modulus: Vec<_> = ran.column("result").iter().map(|result| result.contains("log(abs(")).collect();
    assert_eq!(has_modulus, [true, true, false, false, false, false], "{}", ran.out);
    assert_eq!(ran.column("status"), ["solved"; 6]);
}

#[test]
fn an_antiderivative_lists_the_cases_that_its_conditions_leave_out() {
    let listed = r#"[{"conditions":["n = -1"],"result":"log(x)","status":"solved"}]"#;
    assert_eq!(integrate("x^n", &[]).column("other_cases"), [listed]);
    assert_eq!(integrate("x^n", &["n > -1"]).column("other_cases"), ["null"]);
}

#[test]
fn no_result_holds_a_name_that_the_input_lacks() {
    for integrand in
        ["1/(1 + sqrt((1/2 + sin(x))^2))", "1/(2 + abs(a + cos(x)))", "sqrt((sin(x) - 1/3)^2)/(2 + sin(x))"]
    {
        let ran = integrate(integrand, &[]);
        let told = format!("{:?} {:?}", ran.column("result"), ran.column("conditions"));
        assert!(ran.column("status") == ["solved"] && !told.contains("branch") && !told.contains("(t)"), "{told}");
    }
    let rule = r#"(rules: [(name: "leak", from: "int(f(?x), ?x)", to: "?x*t")])"#;
    let ran =
        Folder::new().with("leak.ron", rule).run(&["--rules", "leak.ron", "integrate", "f(x)", "--format", "json"]);
    assert_eq!(ran.column("status"), ["unsolved"]);
    assert!(ran.out.contains("a name that the input lacks"), "{}", ran.out);
}

#[test]
fn the_modulus_of_a_complex_function_blames_no_rule() {
    let ran = run_lines("integrate(abs(1 + exp(I*x))^2, x, 0, 2*pi)\nintegrate(floor(exp(I*x) + 1), x)", &[]);
    assert_eq!(ran.column("result")[0], "4*pi");
    assert_eq!(ran.column("warnings"), ["null"; 2]);
}
