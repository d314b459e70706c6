//! Functions that rule files declare: their derivatives, the check, their rank, and files that have their own.

use integrule::{Formula, Integrator, Options, Outcome, RuleCheck, RuleSet, Status};

use crate::support::{Folder, project};

fn loaded(file: &str) -> RuleSet {
    let mut rules = RuleSet::built_in();
    rules.add_text("mine.ron", file).unwrap_or_else(|error| panic!("{error}"));
    rules
}

fn run(file: &str, expression: &str) -> Outcome {
    Integrator::with(&loaded(file), &Options::default()).unwrap().run(expression)
}

fn result(outcome: &Outcome) -> String {
    outcome.result.as_ref().unwrap_or_else(|| panic!("{outcome:?}")).to_string()
}

/// A file with one declaration and one rule.
fn file(function: &str, from: &str, to: &str) -> String {
    format!(r#"(version: 2, functions: [{function}], rules: [(name: "mine", from: "{from}", to: "{to}")])"#)
}

fn check_of_rule(file: &str) -> RuleCheck {
    let rules = loaded(file);
    rules.check(rules.find("mine").unwrap()[0])
}

const TOWER: &str = r#"(call: "tower(?z)", derivatives: {"?z": "?z^?z"})"#;
const DAWSON: &str = r#"(call: "dawson(?z)", derivatives: {"?z": "1 - 2*?z*dawson(?z)"},
    value: "sqrt(pi)/2*exp(-?z^2)*erfi(?z)")"#;

#[test]
fn built_in_functions_are_differentiated_and_take_exact_values() {
    let integrator = Integrator::new();
    for (expression, value) in [
        ("diff(erf(2*x), x)", "4*exp(-4*x^2)/sqrt(pi)"),
        ("diff(polylog(2, x), x)", "-log(1 - x)/x"),
        ("diff(elliptic_e(x, m), x)", "sqrt(1 - m*sin(x)^2)"),
        ("diff(Si(x), x, 2)*x^2 + sin(x)", "x*cos(x)"),
        ("erf(-x) + erf(x)", "0"),
        ("gamma(5) + factorial(3)", "30"),
        ("factorial(1000)/factorial(998)", "999000"),
        ("integrate(diff(zeta(x), x), x)", "zeta(x)"),
        ("gamma(-1/2)", "-2*sqrt(pi)"),
        ("zeta(4)", "pi^4/90"),
        ("polylog(2, -1)", "-pi^2/12"),
        ("beta(1/2, 1/2)", "pi"),
    ] {
        let outcome = integrator.run(expression);
        assert_eq!((result(&outcome), outcome.verified, outcome.warnings.len()), (value.into(), true, 0));
    }
    assert_eq!(integrator.run("gamma(-3)").status, Status::Error);
}

#[test]
fn a_derivative_is_enough_to_verify_and_to_refute() {
    let by_identity = |to: &str| {
        let slope = r#"(name: "slope", from: "diff(tower(?u), ?x)", to: "?u^?u*diff(?u, ?x)")"#;
        format!(r#"(rules: [{slope}, (name: "mine", from: "int(?x^?x, ?x)", to: "{to}")])"#)
    };
    for right in [file(TOWER, "int(?x^?x, ?x)", "tower(?x)"), by_identity("tower(?x)")] {
        let outcome = run(&right, "integrate(3*x^x, x)");
        assert_eq!((result(&outcome), outcome.verified, outcome.warnings.len()), ("3*tower(x)".into(), true, 0));
        assert!(matches!(check_of_rule(&right), RuleCheck::Passed(_)));
    }
    for to in ["7*tower(?x)", "?x*tower(?x)", "tower(?x) + tower(2*?x) - tower(3*?x)"] {
        for wrong in [file(TOWER, "int(?x^?x, ?x)", to), by_identity(to)] {
            let outcome = run(&wrong, "integrate(x^x, x)");
            assert!(outcome.result.is_none() && outcome.warnings[0].contains("`mine`"), "{outcome:?}");
            assert!(matches!(check_of_rule(&wrong), RuleCheck::Failed(_)));
        }
    }
}

#[test]
fn an_answer_may_rest_on_an_identity_of_a_function_with_no_value() {
    let rules = r#"(functions: [(call: "wave(?z)", derivatives: {"?z": "cos(?z^3)"})], rules: [
        (name: "odd", from: "wave(?u)", when: ["looks_negative(?u)"], to: "-wave(-?u)"),
        (name: "mine", from: "int(wave(?x)*cos(?x^3), ?x)", to: "wave(-?x)^2/2")])"#;
    assert_eq!(result(&run(rules, "integrate(wave(x)*cos(x^3), x)")), "wave(-x)^2/2");
}

#[test]
fn true_values_decide_what_arbitrary_numbers_cannot() {
    let holds = |from: &str, to: &str| match check_of_rule(&file("", from, to)) {
        RuleCheck::Unchecked => panic!("{from}"),
        check => matches!(check, RuleCheck::Passed(_)),
    };
    assert!(holds("uppergamma(?a + 1, ?z)", "?a*uppergamma(?a, ?z) + ?z^?a*exp(-?z)"));
    assert!(!holds("uppergamma(?a + 1, ?z)", "?a*uppergamma(?a, ?z) - ?z^?a*exp(-?z)"));
    assert!(holds("int(besselj(0, ?x)*?x, ?x)", "?x*besselj(1, ?x)"));
    assert!(holds("int(exp(-?x^2), ?x)", "-sqrt(pi)*erfc(?x)/2"));
    assert!(!holds("int(exp(-?x^2), ?x)", "7*erf(?x)"));
    assert!(holds("sqrt(erfc(?u)^2)", "erfc(?u)"));
    assert!(!holds("sqrt(Ei(?u)^2)", "Ei(?u)"));
}

#[test]
fn a_value_tests_the_declaration() {
    let check = |function: &str| {
        let rules = loaded(&format!("(functions: [{function}], rules: [])"));
        rules.check_function(rules.functions().last().unwrap())
    };
    let with = |field: &str| DAWSON.replace("value:", &format!("{field}, value:"));
    assert!(matches!(check(DAWSON), RuleCheck::Passed(_)));
    assert_eq!(check(TOWER), RuleCheck::Unchecked);
    assert!(matches!(check(&DAWSON.replace("1 - 2*", "1 + 2*")), RuleCheck::Failed(_)));
    for (right, wrong) in [
        (r#"odd: "?z""#, r#"even: "?z""#),
        (r#"exact: ["dawson(0) = 0"]"#, r#"exact: ["dawson(0) = 1"]"#),
        (r#"real: "real(?z)""#, r#"positive: "real(?z)""#),
        (r#"near: ["?z -> oo: 1/(2*?z) + O(?z^-3)"]"#, r#"near: ["?z -> oo: 1/?z + O(?z^-3)"]"#),
    ] {
        assert!(matches!(check(&with(right)), RuleCheck::Passed(_)), "{right}");
        assert!(matches!(check(&with(wrong)), RuleCheck::Failed(_)), "{wrong}");
    }
}

#[test]
fn every_built_in_function_passes_its_check() {
    let rules = RuleSet::built_in();
    let checks = rules
        .functions()
        .filter(|function| function.has_formulas())
        .map(|function| (function.call(), rules.check_function(function)));
    let faults: Vec<_> = checks.filter(|(_, check)| !matches!(check, RuleCheck::Passed(_))).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn what_cannot_be_tested_is_not_passed() {
    let law = |functions: &str, joint: &str| {
        let to = format!("{joint}(no(?p), no(?q))");
        let rule = format!(
            r#"(name: "mine", from: "no(both(?p, ?q))", to: "{to}", examples: ["no(both(a, b)) = {}"])"#,
            to.replace("?p", "a").replace("?q", "b")
        );
        check_of_rule(&format!("(functions: [{functions}], rules: [{rule}])"))
    };
    assert_eq!(law("", "both"), RuleCheck::Unchecked);
    let values = r#"(call: "no(?p)", value: "1 - ?p"), (call: "both(?p, ?q)", value: "?p*?q"),
        (call: "either(?p, ?q)", value: "?p + ?q - ?p*?q")"#;
    assert!(matches!(law(values, "both"), RuleCheck::Failed(_)));
    assert!(matches!(law(values, "either"), RuleCheck::Passed(_)));
    let slope = r#"(rules: [(name: "mine", from: "diff(erf(?u), ?x)", to: "17*sin(?u)*diff(?u, ?x)",
        examples: ["diff(erf(x), x) = 17*sin(x)"])])"#;
    assert_eq!(check_of_rule(slope), RuleCheck::Unchecked);
    assert!(matches!(check_of_rule(&slope.replace("(rules", "(version: 2, rules")), RuleCheck::Failed(_)));
}

#[test]
fn a_file_of_the_first_version_keeps_its_own_functions() {
    let own = r#"(version: 1, rules: [
        (name: "slope", from: "diff(erf(?u), ?x)", to: "exp(-?u^2)*diff(?u, ?x)"),
        (name: "gauss", from: "int(exp(-?x^2), ?x)", to: "erf(?x)"),
        (name: "lorentz", stage: Definition, from: "gamma(?v)", to: "1/sqrt(1 - ?v^2)"),
        (name: "double", from: "factorial(?n)", to: "2*?n"),
        (name: "harmonic", from: "min(?a, ?b)", to: "?a*?b/(?a + ?b)"),
    ])"#;
    let integrator = Integrator::with(&loaded(own), &Options::default()).unwrap();
    for (expression, value) in [
        ("integrate(exp(-x^2), x)", "erf(x)"),
        ("integrate(log(1 - x)/x, x)", "-polylog(2, x)"),
        ("uppergamma(3, 0)", "uppergamma(3, 0)"),
        ("diff(erf(x), x)", "exp(-x^2)"),
        ("erf(0)", "erf(0)"),
        ("integrate(gamma(x), x)", "asin(x)"),
        ("gamma(0)", "1"),
        ("factorial(4)", "8"),
        ("min(2, 6)", "3/2"),
        ("diff(erfi(x), x)", "2*exp(x^2)/sqrt(pi)"),
    ] {
        let outcome = integrator.run(expression);
        assert_eq!((result(&outcome), outcome.warnings), (value.into(), Vec::new()));
    }
}

#[test]
fn an_answer_of_lower_rank_wins_whatever_its_size() {
    let rules = r#"(version: 2, rules: [
        (name: "gauss", from: "int(?x^?x*(log(?x) + 1), ?x)", to: "hyp2f1(a, b, c, 1/2) + ?x^?x"),
        (name: "special", from: "int(?x^?x*(log(?x) + 1), ?x)", to: "erf(a)*(a + b + c + 1)^2*sin(a*b*c) + ?x^?x"),
    ])"#;
    let mut set = RuleSet::empty();
    set.add_path(project("rules/functions")).unwrap();
    set.add_text("mine.ron", rules).unwrap();
    let outcome = Integrator::with(&set, &Options::default()).unwrap().run("integrate(x^x*(log(x) + 1), x)");
    assert_eq!(outcome.rules, ["special"]);
}

#[test]
fn uses_knows_declared_functions_by_name() {
    let rules = |guard: &str| {
        format!(r#"(version: 2, rules: [(name: "mine", from: "mark(?f, ?x)", when: ["{guard}"], to: "1")])"#)
    };
    for (guard, term, holds) in [
        ("uses(?f, ?x, [erf])", "erf(x)*Si(x)", true),
        ("uses(?f, ?x, [erf])", "erf(a)*Si(x)", false),
        ("uses(?f, ?x, [special])", "Si(x)", true),
        ("uses_only(?f, ?x, [erf, sin])", "erf(sin(x))*Si(a)", true),
        ("uses_only(?f, ?x, [erf, sin])", "erf(Si(x))", false),
        ("uses_only(?f, ?x, [erf])", "erf(sin(x))", false),
    ] {
        assert_eq!(result(&run(&rules(guard), &format!("mark({term}, x)"))) == "1", holds, "{guard}: {term}");
    }
}

#[test]
fn formulas_that_call_one_another_without_end_meet_a_limit() {
    let circle = r#"(functions: [(call: "ping(?z)", value: "pong(?z)", exact: ["ping(1) = pong(1)"]),
        (call: "pong(?z)", value: "ping(?z)", exact: ["pong(1) = ping(1)"])], rules: [])"#;
    assert_eq!(run(circle, "ping(1)").status, Status::Limit);
    assert_eq!(run(circle, "ping(2)").result.unwrap().value_at(&[]), None);
    assert_ne!(run(circle, "diff(ping(x), x)").status, Status::Error);
}

#[test]
fn every_function_reads_back_from_its_latex() {
    for function in RuleSet::built_in().functions() {
        let call = Formula::read(&function.call().replace("?b1", "p").replace("?b2", "q").replace('?', "")).unwrap();
        let latex = format!("${}$", call.to_latex());
        // A name with a figure is set as a word, so only the function itself is compared.
        let read = Formula::read(&latex).unwrap_or_else(|| panic!("{latex}")).to_string();
        assert!(read.starts_with(&format!("{}(", function.name())), "{latex}: {read}");
        assert_eq!(read.matches(',').count(), function.call().matches(',').count(), "{latex}: {read}");
    }
}

#[test]
fn functions_are_typeset_as_declared() {
    for (call, latex) in [
        ("polylog(2, x)^2", r"\operatorname{Li}_{2}(x)^{2}"),
        ("hyp2f1(a, b, c, x)", "{}_{2}F_{1}(a, b; c; x)"),
        ("elliptic_pi(n, x, m)", r"\Pi(n; x \mid m)"),
        ("polygamma(n, x)", r"\psi^{(n)}(x)"),
        ("factorial(n + 1)^2", "((n + 1)!)^{2}"),
    ] {
        assert_eq!(Formula::read(call).unwrap().to_latex(), latex);
    }
    assert!(Formula::read("besselj(n, x)").unwrap().to_mathml().starts_with("<msub><mrow><mi>J</mi></mrow>"));
}

#[test]
fn the_commands_show_and_plot_a_declared_function() {
    let folder = Folder::new().with("mine.ron", file(DAWSON, "int(?x*dawson(?x), ?x)", "(?x - dawson(?x))/2"));
    let run = |args: &[&str]| folder.run(&[args, &["--rules", "mine.ron"]].concat());
    assert!(run(&["rules", "list"]).out.contains("dawson  [function]"));
    assert!(run(&["rules", "show", "dawson"]).out.contains("derivatives z: 1 - 2*z*dawson(z)"));
    assert_eq!(run(&["rules", "show", "elliptic_e", "--format", "json"]).records().len(), 2);
    assert_eq!(run(&["integrate", "dawson(x)/x^9"]).err.matches("built in").count(), 0);
    run(&["integrate", "x*dawson(x)", "--report", "page.html"]);
    assert!(folder.read("page.html").matches("<path").count() >= 2);
}

/// A file that declares `mine(?z)` with this value and these further fields.
fn declaring(value: &str, fields: &str) -> String {
    format!(r#"(functions: [(call: "mine(?z)", value: "{value}", real: "real(?z)", {fields})], rules: [])"#)
}

#[test]
fn declared_zeros_poles_and_signs_give_the_conditions_of_a_built_in_function() {
    let summary = |outcome: Outcome| format!("{:?}", (outcome.result.map(|own| own.to_string()), outcome.conditions));
    for (name, fields, expression) in [
        ("gamma", "never_zero: true", "integrate(cos(mine(a)*x), x)"),
        ("gamma", r#"positive: "?z > 0""#, "integrate(exp(-mine(a - b)*x), x, 0, oo) given a > b + 1"),
        ("gamma", r#"integer_poles: ["?z"]"#, "integrate(mine(a)*x, x, 0, 1) given a > -1"),
        ("zeta", r#"poles: ["?z - 1"]"#, "integrate(mine(s)*x, x, 0, 1)"),
    ] {
        let with = |fields| summary(run(&declaring(&format!("{name}(?z)"), fields), expression));
        let expected = summary(Integrator::new().run(&expression.replace("mine", name))).replace(name, "mine");
        assert_eq!(with(fields), expected, "{expression}");
        assert_ne!(with(""), expected, "{expression}");
    }
}

#[test]
fn quadrature_follows_declared_phases_and_transitions() {
    for (value, fields, integral, area) in [
        ("sin(?z)/?z", r#"phases: ["?z"]"#, "integrate(mine(x), x, 0, oo)", std::f64::consts::FRAC_PI_2),
        ("tanh(?z)", r#"transitions: ["?z"]"#, "integrate(2 - mine(1000*(x - 300))^2, x, 0, 1000)", 1000.002),
    ] {
        let is_right = |fields| {
            let mut rules = RuleSet::empty();
            rules.add_text("mine.ron", &declaring(value, fields)).unwrap();
            let estimate = Integrator::with(&rules, &Options::default()).unwrap().run(integral).estimate;
            estimate.is_some_and(|estimate| (estimate - area).abs() < 1e-5)
        };
        assert!(is_right(fields) && !is_right(""), "{integral}");
    }
}

#[test]
fn an_antiderivative_must_jump_at_a_declared_impulse() {
    let with = |to| file(r#"(call: "kick(?z)", rank: Elementary, impulse: true)"#, "int(kick(?x), ?x)", to);
    assert_eq!(result(&run(&with("heaviside(?x)"), "integrate(kick(x), x)")), "heaviside(x)");
    let wrong = run(&with("2*heaviside(?x)"), "integrate(kick(x), x)");
    assert!(wrong.status != Status::Solved && wrong.warnings[0].contains("`mine`"), "{wrong:?}");
}

#[test]
fn a_false_claim_to_have_no_zeros_fails_its_check() {
    let rules = loaded(r#"(functions: [(call: "bump(?z)", value: "?z^2 - 1", never_zero: true)], rules: [])"#);
    let check = rules.check_function(rules.functions().last().unwrap());
    assert!(matches!(&check, RuleCheck::Failed(faults) if faults[0].contains("1) = 0")), "{check:?}");
}

#[test]
fn an_impulse_with_a_value_is_refused() {
    let file = r#"(functions: [(call: "kick(?z)", value: "?z", impulse: true)], rules: [])"#;
    let error = RuleSet::empty().add_text("mine.ron", file).unwrap_err();
    assert!(error.to_string().contains("an impulse takes one argument"), "{error}");
}
