//! Input that is easily misread is read rightly, or the user is told how it was read. Nor is a user's file lost.

use crate::support::{Folder, integrule, run_lines};

/// Runs each line, and compares its result, and its warnings with the words that they must hold; none for `""`.
fn check(options: &[&str], rows: &[(&str, &str, &str)]) {
    let lines: Vec<&str> = rows.iter().map(|row| row.0).collect();
    let records = run_lines(&lines.join("\n"), options).records();
    assert_eq!(records.len(), rows.len());
    let is_wrong = |(record, (_, result, words)): &(&serde_json::Value, &(&str, &str, &str))| {
        let warnings = record["warnings"].to_string();
        record["result"] != *result || if words.is_empty() { warnings != "null" } else { !warnings.contains(words) }
    };
    let wrong = records.iter().zip(rows).filter(is_wrong);
    let wrong: Vec<String> =
        wrong.map(|(record, row)| format!("{row:?}: {} {}", record["result"], record["warnings"])).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_expression_that_holds_its_integral_is_not_integrated_again() {
    for (args, result) in [
        (&[r"\pi \int_0^1 x^2 dx"][..], "pi/3"),
        (&["1/T*integrate(sin(2*pi*t/T)^2, t, 0, T)"], "1/2"),
        (&["sqrt(int(x, x, 0, 2) + int(t, t, 0, 2))"], "2"),
        (&["2*∫ x dx", "--var", "x"], "x^2 + C"),
        (&["pi*∫ t^2 dt", "--from", "0", "--to", "1"], "pi/3"),
        (&["d/dx ∫ sin(x) dx"], "sin(x)"),
        (&["x*int(t, t, 0, 2)", "--var", "x"], "x^2 + C"),
        (&["∫_0^x y dy", "--from", "0", "--to", "1"], "1/6"),
    ] {
        let ran = integrule(&[&["integrate"], args].concat());
        let exact = ran.out.split("  #").next().unwrap().trim_end();
        assert_eq!((exact, ran.err.as_str()), (result, ""), "{args:?}");
    }
    let ran = integrule(&["integrate", "x*int(t, t, 0, 2)"]);
    assert!(ran.out == "2*x\n" && ran.err.contains("--var x"), "{ran:?}");
}

#[test]
fn a_root_sign_spells_the_real_root() {
    check(
        &[],
        &[
            (r"\int_{-1}^{1} \sqrt[3]{x} dx", "0", ""),
            (r"\int_{-1}^{0} \sqrt[5]{x} dx", "-5/6", ""),
            ("integrate(cbrt(x), x, -1, 1)", "0", ""),
            ("integrate(1/∛(x^2), x, -1, 8)", "9", ""),
            ("Integrate[CubeRoot[x - 1]^2, {x, 0, 2}]", "6/5", ""),
            ("cbrt(-8) + Surd(-32, 5) + real_root(-1, 3)", "-5", ""),
            ("integrate(cbrt(x), x)", "3*abs(x)^(4/3)/4", ""),
            ("integrate(sqrt(x)*cbrt(x), x)", "6*x^(11/6)/11", ""),
            ("(-8)^(1/3)", "2*(-1)^(1/3)", "complex"),
            ("integrate(x^(1/3), x, -1, 1)", "3*((-1)^(1/3) + 1)/4", "--real"),
            ("integrate(a*sqrt(x), x, -1, 0)", "2*I*a/3", "complex"),
            ("integrate(x^(1/3), x, 0, 1)", "3/4", ""),
        ],
    );
    check(&["--real"], &[("integrate(x^(1/3), x, -1, 1)", "0", ""), ("integrate(x^(-2/3), x, -1, 1)", "6", "")]);
}

#[test]
fn letters_with_two_meanings_are_announced() {
    check(
        &[],
        &[
            ("delta(x - 1)", "delta*(x - 1)", "`dirac(...)`"),
            ("u(t - 2)", "u*(t - 2)", "`heaviside(...)`"),
            (r"\theta(t - 2)", "theta*(t - 2)", "`heaviside(...)`"),
            ("H(t - 2)", "H(t - 2)", "`heaviside(...)`"),
            ("y(t - 1)", "y*(t - 1)", "the product `y*(...)`"),
            ("a[2]", "2*a", "`a_1`"),
            ("x(x + 1)", "x*(x + 1)", ""),
            ("a(x + 1)", "a*(x + 1)", ""),
            ("exp(1j*w)", "exp(I*w)", ""),
            ("2.5j*2", "5*I", "imaginary unit"),
            ("e^{ix}", "exp(i*x)", "write `I`"),
            ("exp(-j*w*t)", "exp(-j*w*t)", "write `I`"),
            ("integrate(exp(iwt), t)", "exp(iwt)*t", "`I*w*t`"),
            ("integrate(i, i)", "i^2/2", ""),
            ("integrate(1/x, x, 1, e)", "1", "Euler"),
            (r"1 + e\cos\theta", "e*cos(theta) + 1", "Euler"),
            ("e^2", "exp(2)", "Euler"),
            ("integrate(1, x, 0, E)", "e", "Euler"),
            (r"e^x + \ln e + \mathrm{e}", "exp(x) + e + 1", ""),
            ("I^2*R", "-R", "imaginary unit"),
        ],
    );
    assert!(integrule(&["integrate", "1/x", "--from", "1", "--to", "e"]).err.contains("Euler"));
    let results = run_lines("\\delta(x - 1)\nδ(x)\nδ(x + δ)", &[]).column("result");
    assert_eq!(results, ["dirac(x - 1)", "dirac(x)", "delta*(x + delta)"]);
}

#[test]
fn a_missing_bracket_or_caret_shows_the_reading() {
    check(
        &[],
        &[
            ("x^1/2", "x/2", "`(x^1)/2`; for one power write `x^(1/2)`"),
            ("x**1/3", "x/3", "`x^(1/3)`"),
            ("x^-1/2", "1/(2*x)", "`x^(-1/2)`"),
            ("(x + 1)^3/2", "(x + 1)^3/2", "`(x + 1)^(3/2)`"),
            ("e^-x^2/2", "exp(-x^2)/2", "`e^(-x^2/2)`"),
            ("e^-a*x", "exp(-a)*x", "`e^(-a*x)`"),
            ("3e2x", "300*x", "`3*10^(2)*x`"),
            ("x2 + 1", "x2 + 1", "`x^2`"),
            ("e2x", "e2x", "`e^(2*x)`"),
            ("x^3/3 + y^2/2", "x^3/3 + y^2/2", ""),
            ("e^-x/x", "exp(-x)/x", ""),
            ("x1 + x2 + a2", "a2 + x1 + x2", ""),
            ("integrate(x2, x2)", "x2^2/2", ""),
        ],
    );
    assert!(integrule(&["integrate", "x2 + 1"]).err.contains("`x^2`"));
}

#[test]
fn nothing_is_echoed_as_solved_in_silence() {
    check(
        &[],
        &[
            ("diff(x^2*y^3, x, y)", "6*x*y^2", ""),
            ("diff(x^3, x, x)", "6*x", ""),
            ("diff(x^3, x, n)", "diff(x^3, x, n)", "order `n`"),
            ("intergrate(x^2, x)", "intergrate(x^2, x)", "did you mean `integrate`"),
            ("limit(sin(x)/x, x, 0)", "limit(sin(x)/x, x, 0)", "`limit`"),
            ("integrate(sinn(a), x)", "sinn(a)*x", "did you mean `sin`"),
            ("Foo[x]", "Foo(x)", "`Foo`"),
            ("integrate(sin(x))", "-cos(x)", ""),
            ("S(3)/2 + S.Half", "2", ""),
            ("max(a, b, c)", "max(max(a, b), c)", ""),
            ("integrate(_C3, x)", "_C3*x", ""),
        ],
    );
}

#[test]
fn a_borrowed_name_yields_to_the_users_own() {
    let rules = r#"(rules: [(name: "next", stage: Definition, from: "S(?n)", to: "?n + 1")])"#;
    let ran = Folder::new().with("r.ron", rules).with("in.txt", "S(3)").run(&["run", "in.txt", "--rules", "r.ron"]);
    assert_eq!(ran.out, "S(3) = 4\n");
}

#[test]
fn distinct_symbols_are_typeset_apart() {
    let names = ["a12", "a_12", "a_1_2", "a1_2", "a__12", "_a12", "I_0", "i_0"];
    let ran = Folder::new().with("in.txt", names.join("\n")).run(&["run", "in.txt", "--format", "latex"]);
    let lines: std::collections::BTreeSet<&str> = ran.out.lines().collect();
    assert!(lines.len() == names.len() && lines.contains(r"\[ I_{0} = I_{0} \]"), "{}", ran.out);
}

#[test]
fn only_our_own_output_is_replaced() {
    let folder = Folder::new().with("a.txt", "x + x\n").with("b.txt", "integrate(x, x)\n");
    let folder = folder.with("page.html", "<!DOCTYPE html><title>Mine</title>").with("b.txt.snap", "mine");
    for args in [
        &["run", "--report", "a.txt", "b.txt"][..],
        &["run", "--dot", "a.txt", "b.txt"],
        &["integrate", "x", "--report", "page.html"],
        &["snapshot", "b.txt", "--dir", ".", "--accept"],
    ] {
        let ran = folder.run(args);
        assert!(ran.code == 2 && ran.err.contains("is not replaced"), "{ran:?}");
    }
    assert_eq!([folder.read("a.txt"), folder.read("b.txt.snap")], ["x + x\n", "mine"]);
    assert!(folder.read("page.html").contains("Mine"));
    for _ in 0..2 {
        assert_eq!(folder.run(&["run", "b.txt", "--report", "out.html", "--dot", "out.dot"]).code, 0);
    }
    assert_eq!(folder.run(&["run", "b.txt", "--report", "out.html", "--dot", "a.txt"]).code, 2);
    assert!(folder.read("out.html").contains("solved"));
}

#[test]
fn a_function_is_not_taken_for_a_factor_elsewhere() {
    check(&[], &[("k(x + y)/k(x)", "k(x + y)/k(x)", "`k` is read as a function"), ("a(x + 1)/a", "x + 1", "")]);
    let rules = r#"(rules: [
        (name: "carry", stage: Definition, from: "plus(s(?m), ?n)", to: "s(plus(?m, ?n))"),
        (name: "zero", stage: Definition, from: "plus(z, ?n)", to: "?n"),
        (name: "twice", from: "i(i(?a))", to: "?a"),
    ])"#;
    let folder = Folder::new().with("r.ron", rules).with("in.txt", "plus(s(s(z)), z)\ni(i(p + q))\ns(p + q)");
    let ran = folder.run(&["run", "in.txt", "--rules", "r.ron", "--format", "sexp"]);
    assert_eq!(
        ran.out.lines().map(|line| line.split("  ;").next().unwrap()).collect::<Vec<_>>(),
        ["(s (s z))", "(+ p q)", "(s (+ p q))"]
    );
    assert!(!ran.err.contains("warning"), "{}", ran.err);
}
