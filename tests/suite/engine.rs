//! The search, through the library: rivals, equations, and rules that misbehave.

use integrule::{Integrator, Options, Outcome, RuleSet, Status};

fn run_with(mut rules: RuleSet, own: &str, expression: &str) -> Outcome {
    rules.add_text("own.ron", &format!("(rules: [{own}])")).unwrap();
    let mut options = Options::default();
    options.explain = true;
    options.timeout *= 20;
    Integrator::with(&rules, &options).unwrap().run(expression)
}

fn result(outcome: &Outcome) -> String {
    assert_eq!(outcome.status, Status::Solved, "{outcome:?}");
    outcome.result.as_ref().unwrap().to_string()
}

fn simplest(expression: &str) -> String {
    result(&run_with(RuleSet::built_in(), "", expression))
}

#[test]
fn without_rules_nothing_integrates() {
    assert_eq!(run_with(RuleSet::empty(), "", "integrate(x, x)").status, Status::Unsolved);
}

#[test]
fn rival_derivations_share_a_class_and_the_cheaper_is_extracted() {
    let long = r#"(name: "long", from: "int(sin(?x)*cos(?x), ?x)", to: "(sin(?x)^2 - cos(?x)^2)/4"),"#;
    let short = r#"(name: "short", from: "int(sin(?x)*cos(?x), ?x)", to: "sin(?x)^2/2"),"#;
    for rules in [[long, short], [short, long]] {
        let outcome = run_with(RuleSet::empty(), &rules.concat(), "integrate(sin(x)*cos(x), x)");
        assert_eq!(result(&outcome), "sin(x)^2/2");
        assert_eq!(outcome.rules, ["short"]);
        let rivals: Vec<_> = outcome.rivals.iter().map(|rival| rival.rule.as_deref().unwrap()).collect();
        assert_eq!(rivals, ["short", "long"]);
        let dot = outcome.dot.unwrap();
        assert_eq!(dot.matches("subgraph").count(), 1, "{dot}");
        assert!(dot.contains("long") && dot.contains("short"), "{dot}");
    }
}

#[test]
fn antiderivatives_that_differ_by_a_constant_are_not_taken_for_equal() {
    let sum = simplest("integrate(sin(x)*cos(x), x) + cos(x)^2/2 + x/2");
    assert_eq!(simplest(&format!("diff({sum}, x)")), "1/2");
}

#[test]
fn the_derivative_of_an_integral_is_its_integrand() {
    assert_eq!(simplest("diff(integrate(exp(x^2), x), x)"), "exp(x^2)");
}

#[test]
fn an_expression_is_saturated_to_its_cheapest_form() {
    assert_eq!(simplest("sin(y)^2 + cos(y)^2 + z - z"), "1");
    assert_eq!(simplest("(12*x^2 - 4)/8"), "(3*x^2 - 1)/2");
    assert_eq!(simplest("(x + 1)^2 - x^2"), "2*x + 1");
    assert_eq!(simplest("(x^2 - 1)/(x - 1)"), "x + 1");
    assert_eq!(simplest("sqrt(2381*100003)*sqrt(100003)"), "100003*sqrt(2381)");
    assert_eq!(simplest("sqrt(x^2)*(a - a + 1)").replace("abs(x)", "sqrt(x^2)"), "sqrt(x^2)");
}

#[test]
fn steps_that_lead_back_to_their_integral_are_solved_as_an_equation() {
    let parts = r#"
        (name: "sine", from: "int(exp(?x)*sin(?x), ?x)", to: "exp(?x)*sin(?x) - int(exp(?x)*cos(?x), ?x)"),
        (name: "cosine", from: "int(exp(?x)*cos(?x), ?x)", to: "exp(?x)*cos(?x) + int(exp(?x)*sin(?x), ?x)"),"#;
    let outcome = run_with(RuleSet::empty(), parts, "integrate(exp(x)*sin(x), x)");
    assert!(outcome.verified && !result(&outcome).contains("integrate"));
    assert_eq!(outcome.rules, ["sine", "cosine"]);
}

#[test]
fn what_is_known_of_a_sum_is_a_partial_result() {
    let outcome = run_with(RuleSet::built_in(), "", "integrate(2*x + x^x, x)");
    assert_eq!(outcome.status, Status::Partial);
    assert_eq!(outcome.result.unwrap().to_string(), "x^2 + integrate(x^x, x)");
    let apart = run_with(RuleSet::built_in(), "", "integrate(2*x, x) + integrate(x^x, x)");
    assert_eq!((apart.status, apart.result.unwrap().to_string()), (Status::Partial, "x^2 + integrate(x^x, x)".into()));
}

#[test]
fn a_wrong_rule_is_named_and_spoils_nothing() {
    let wrong = r#"(name: "wrong-sign", from: "int(sin(?x), ?x)", to: "cos(?x)")"#;
    let outcome = run_with(RuleSet::built_in(), wrong, "integrate(sin(x), x)");
    assert_eq!(result(&outcome), "-cos(x)");
    assert!(outcome.warnings[0].contains("`wrong-sign`"), "{:?}", outcome.warnings);
    let alone = run_with(RuleSet::empty(), wrong, "integrate(sin(x), x)");
    assert_eq!((alone.status, alone.result), (Status::Unsolved, None));
    assert!(alone.warnings[0].contains("`wrong-sign`"), "{:?}", alone.warnings);
}

#[test]
fn a_rule_with_a_built_in_name_takes_nothing_away() {
    let namesake = r#"(name: "power", from: "int(cos(?x), ?x)", to: "sin(?x)")"#;
    assert_eq!(run_with(RuleSet::built_in(), namesake, "integrate(x^n, x)").rules, ["built-in/power"]);
}

#[test]
fn a_wrong_identity_is_named_and_spoils_nothing() {
    let wrong = r#"(name: "careless-root", from: "sqrt(?u^2)", to: "?u")"#;
    let outcome = run_with(RuleSet::built_in(), wrong, "sqrt(x^2) + y - y");
    assert_ne!(result(&outcome), "x");
    assert!(outcome.warnings[0].contains("`careless-root`"), "{:?}", outcome.warnings);
}

#[test]
fn a_rule_that_loops_or_grows_is_named_and_spoils_nothing() {
    for to in [
        "int(?f, ?x)",
        "int(2*?f, ?x)/2",
        "9^9^9^9*?f",
        "sum(0*?k, ?k, 1, 10^15)",
        "int(?f + 1, ?x) - ?x",
        "int(?f*(?x + 1)/(?x^2 + ?x)*?x + sin(?f), ?x) - int(sin(?f), ?x)",
    ] {
        let rule = format!(r#"(name: "runaway", from: "int(?f, ?x)", to: "{to}")"#);
        let outcome = run_with(RuleSet::built_in(), &rule, "integrate(x*exp(x^2), x)");
        assert_eq!(result(&outcome), "exp(x^2)/2", "{to}");
        assert!(outcome.warnings.iter().any(|warning| warning.contains("`runaway`")), "{to}: {:?}", outcome.warnings);
        let sound = r#"(name: "sound", from: "int(?x*exp(?x^2), ?x)", to: "exp(?x^2)/2")"#;
        for rules in [format!("{rule}, {sound}"), rule] {
            let alone = run_with(RuleSet::empty(), &rules, "integrate(x*exp(x^2), x)");
            assert_eq!(alone.status == Status::Solved, rules.contains("sound"), "{rules}");
            assert!(alone.warnings.iter().any(|warning| warning.contains("`runaway`")), "{rules}");
        }
    }
}

#[test]
fn a_function_of_the_users_own_is_integrated_but_not_verified() {
    let own = r#"(name: "sophomore", from: "int(?x^?x, ?x)", to: "sophomore(?x)/2")"#;
    let outcome = run_with(RuleSet::built_in(), own, "integrate(4*x^x, x)");
    assert_eq!(result(&outcome), "2*sophomore(x)");
    assert!(!outcome.verified);
}

#[test]
fn an_identity_on_a_function_of_the_users_own_opens_an_integral() {
    let own = r#"(name: "versine", from: "versin(?u)", to: "1 - cos(?u)")"#;
    assert_eq!(result(&run_with(RuleSet::built_in(), own, "integrate(versin(x), x)")), "x - sin(x)");
}

#[test]
fn linearity_as_anyone_would_write_it_is_not_taken_for_a_loop() {
    let own = r#"
        (name: "terms", from: "(int (+ ?f ?g) ?x)", to: "(+ (int ?f ?x) (int ?g ?x))"),
        (name: "factor", from: "int(?c*?f, ?x)", when: ["free(?c, ?x)"], to: "?c*int(?f, ?x)"),
        (name: "minus", from: "int(-?f, ?x)", to: "-int(?f, ?x)"),
        (name: "powers", from: "int(?x^?n, ?x)", when: ["free(?n, ?x)"], to: "?x^(?n + 1)/(?n + 1)"),"#;
    let terms: Vec<_> = (1..=12).map(|n| format!("{}*x^{n}", n + 1)).collect();
    for rules in [RuleSet::empty(), RuleSet::built_in()] {
        let outcome = run_with(rules, own, &format!("integrate({}, x)", terms.join(" - ")));
        assert!(result(&outcome).contains("x^13") && outcome.warnings.is_empty(), "{outcome:?}");
    }
}

#[test]
fn identities_work_out_a_function_of_the_users_own() {
    let own = r#"
        (name: "t-0", from: "cheb(0, ?x)", to: "1"),
        (name: "t-1", from: "cheb(1, ?x)", to: "?x"),
        (name: "t-n", from: "cheb(?n, ?x)", when: ["?n > 1"], to: "2*?x*cheb(?n - 1, ?x) - cheb(?n - 2, ?x)"),
        (name: "fact-0", from: "fact(0)", to: "1"),
        (name: "fact-n", from: "fact(?n)", when: ["?n > 0"], to: "?n*fact(?n - 1)"),
        (name: "versine", from: "versin(?u)", to: "1 - cos(?u)")"#;
    for (expression, value) in [
        ("fact(20)", "2432902008176640000"),
        ("cheb(10, 2)", "262087"),
        ("integrate(cheb(2, x) + 1, x)", "2*x^3/3"),
        ("diff(versin(x), x)", "sin(x)"),
    ] {
        assert_eq!(result(&run_with(RuleSet::built_in(), own, expression)), value);
    }
}
