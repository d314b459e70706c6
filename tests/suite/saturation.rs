//! Equality saturation: identities match across classes, open integrals, and explain what they did.

use crate::support::{Folder, Ran, assert_snapshot, project, run_lines};

const COMMUTE: &str = r#"(name: "commute", from: "mul(?a, ?b)", to: "mul(?b, ?a)"),"#;
const CANCEL: &str = r#"(name: "cancel", from: "div(mul(?a, ?b), ?b)", to: "?a"),"#;
const HYP: &str = r#"
    (name: "hyp-commutes", from: "hyp(?a, ?b)", to: "hyp(?b, ?a)"),
    (name: "over-hyp", from: "int(?x/hyp(?x, ?a), ?x)", to: "hyp(?x, ?a)"),"#;
const GAM: &str = r#"(name: "gam-up", from: "gam(?u + 1)", to: "?u*gam(?u)"),"#;
const PEANO: &str = r#"
    (name: "add-zero", STAGE from: "add(zero, ?n)", to: "?n"),
    (name: "add-next", STAGE from: "add(next(?m), ?n)", to: "next(add(?m, ?n))"),
    (name: "add-commutes", STAGE from: "add(?m, ?n)", to: "add(?n, ?m)"),"#;

fn run_with(rules: &str, line: &str, options: &[&str]) -> Ran {
    let folder = Folder::new().with("r.ron", format!("(rules: [{rules}])")).with("in.txt", line);
    folder.run(&[&["run", "in.txt", "--rules", "r.ron", "--format", "json", "--timeout", "600"], options].concat())
}

#[track_caller]
fn assert_gives(rules: &str, line: &str, expected: &str) {
    let ran = run_with(rules, line, &[]);
    assert_eq!((ran.column("status"), ran.column("result")), (vec!["solved".into()], vec![expected.into()]), "{ran:?}");
    assert!(!ran.err.contains("left out"), "{ran:?}");
}

#[test]
fn a_pattern_takes_its_levels_from_different_members() {
    assert_gives(&[COMMUTE, CANCEL].concat(), "div(mul(p, q), p)", "q");
    let with_arithmetic = r#"(name: "halve", from: "half(mul(2*?a, ?b))", to: "mul(?a, ?b)"),"#;
    let ran = run_with(&[COMMUTE, with_arithmetic].concat(), "half(mul(q, 2*p))", &[]);
    assert!(["mul(p, q)", "mul(q, p)"].contains(&ran.column("result")[0].as_str()), "{ran:?}");
    assert_gives(COMMUTE, "sin(mul(p, q))^2 + z + cos(mul(q, p))^2", "z + 1");
}

#[test]
fn the_stage_of_an_identity_does_not_matter() {
    for stage in ["", "stage: Simplify,", "stage: Explore,", "stage: Definition,"] {
        let two = "next(next(zero))";
        assert_gives(&PEANO.replace("STAGE", stage), &format!("add({two}, {two})"), "next(next(next(next(zero))))");
        assert_gives(
            &format!(r#"(name: "odd", {stage} from: "wave(-?u)", to: "-wave(?u)")"#),
            "wave(x) + wave(-x)",
            "0",
        );
    }
}

#[test]
fn identities_open_integrals() {
    assert_gives(&[COMMUTE, CANCEL].concat(), "integrate(div(mul(p, cos(x)), p), x)", "sin(x)");
    assert_gives(HYP, "integrate(x/hyp(c, x), x)", "hyp(x, c)");
    assert_gives(HYP, "integrate(3*x/hyp(c, x) + 1, x)", "x + 3*hyp(x, c)");
    assert_gives(GAM, "integrate(gam(x + 1)/gam(x), x)", "x^2/2");
    assert_gives(GAM, "integrate(gam(x + 1)/gam(x), x, 0, 1)", "1/2");
    assert_gives(HYP, "integrate(sin(x)*hyp(a, b) - sin(x)*hyp(b, a) + 1, x)", "x");
}

#[test]
fn integrals_of_equal_integrands_merge_by_congruence() {
    let [one, other] = ["hyp(c, x)", "hyp(x, c)"].map(|inner| format!("integrate(sin({inner})^3, x)"));
    assert_gives(HYP, &format!("{one} - {other}"), "0");
    let ran = run_with(HYP, &format!("{one} + {other}"), &[]);
    assert_eq!(ran.column("result"), [format!("2*{one}")], "{ran:?}");
    assert_ne!(run_with(GAM, &format!("{one} - {other}"), &[]).column("result"), ["0"]);
}

#[test]
fn rules_that_never_end_stop_at_a_limit_with_the_best_form_and_none_is_banned() {
    let rules =
        [COMMUTE, CANCEL, r#"(name: "grow", from: "mul(?a, ?b)", to: "div(mul(mul(?a, ?b), ?b), ?b)"),"#].concat();
    let endless = r#"(name: "deepen", from: "f(?a)", to: "f(g(?a))")"#;
    let ran = run_with(&(rules + endless), "f(div(mul(p, q), p))", &["--steps"]);
    let record = &ran.records()[0];
    assert_eq!((&record["result"], &record["saturation"]["stop"]), (&"f(q)".into(), &"node-limit".into()));
    assert!(!ran.err.contains("left out"), "{ran:?}");
}

#[test]
fn definitions_that_run_out_of_work_leave_the_others_whole() {
    let rules = r#"
        (name: "down", stage: Definition, from: "down(?n)", when: ["number(?n)"], to: "if(?n = 0, 1, down(?n - 1))"),
        (name: "endless", from: "f(?u)", to: "down(10^6*size(?u))"),
        (name: "later", from: "h(?u)", to: "g(?u)"),
        (name: "short", from: "g(?u)", to: "?u*down(3)"),"#;
    let calls = ["a", "sin(a)", "a^2", "sin(a^2)", "a^2 + b", "sin(a^2 + b)"].map(|arg| format!("f({arg})"));
    let result = run_with(rules, &format!("{} + h(y)", calls.join(" + ")), &[]).column("result");
    assert!(result[0].contains('y') && !result[0].contains("(y)") && !result[0].contains("down"), "{result:?}");
}

#[test]
fn identities_that_contradict_each_other_are_named() {
    let zero = r#"(name: "times-zero", from: "mul(?a, 0)", to: "0"), (name: "nothing", from: "div(0, ?a)", to: "0"),"#;
    let ran = run_with(&[CANCEL, zero].concat(), "f(div(mul(1, 0), 0))", &[]);
    assert!(ran.err.contains("follows from `cancel`, `nothing`, `times-zero`"), "{ran:?}");
}

#[test]
fn steps_are_a_chain_from_the_input_to_the_result_and_the_graph_is_drawn() {
    let ran = run_with(&[COMMUTE, CANCEL].concat(), "f(div(mul(p, q), p))", &["--steps"]);
    let record = &ran.records()[0];
    let steps: Vec<_> =
        record["steps"].as_array().unwrap().iter().map(|s| [&s["rule"], &s["from"], &s["to"]]).collect();
    let middle = "f(div(mul(q, p), p))";
    assert_eq!(steps, [["commute", "f(div(mul(p, q), p))", middle], ["cancel", middle, "f(q)"]]);
    let saturation = &record["saturation"];
    assert_eq!(
        (&saturation["stop"], &saturation["nodes"], &saturation["classes"]),
        (&"saturated".into(), &6.into(), &4.into())
    );

    let folder = Folder::new().with("r.ron", format!("(rules: [{COMMUTE}])")).with("in.txt", "f(mul(p, q))");
    let ran = folder.run(&["run", "in.txt", "--rules", "r.ron", "--steps", "--dot", "g.dot"]);
    assert!(ran.out.contains("Saturated after 2 rounds, with 5 nodes in 4 classes."), "{ran:?}");
    let dot = folder.read("g.dot");
    assert_eq!(["subgraph", "label=\"mul\"", "->"].map(|part| dot.matches(part).count()), [4, 2, 5], "{dot}");
}

#[test]
fn each_step_of_a_long_chain_starts_where_the_last_one_ended() {
    for theory in ["matrices", "patterns"] {
        let [rules, lines] = ["ron", "txt"].map(|kind| project(&format!("examples/theories/{theory}.{kind}")));
        let args = ["run", lines.to_str().unwrap(), "--rules", rules.to_str().unwrap(), "--steps", "--format", "json"];
        for record in Folder::new().run(&args).records() {
            let mut reached = &record["input"];
            for step in record["steps"].as_array().unwrap() {
                assert!(&step["from"] == reached && step["rule"].is_string(), "{record}");
                reached = &step["to"];
            }
            assert_eq!(reached, &record["result"]);
        }
    }
}

#[test]
fn expressions_come_out_short() {
    let cases = [
        ("diff(log(x + sqrt(x^2 + 1)), x)", "1/sqrt(x^2 + 1)"),
        ("sin(x)/(1 + cos(x)) + (1 + cos(x))/sin(x)", "2*csc(x)"),
        ("sin(x + y) - sin(x - y)", "2*sin(y)*cos(x)"),
        ("1/(sqrt(2) - 1)", "sqrt(2) + 1"),
        ("sqrt(x^2)", "abs(x)"),
        ("log(p*q) - log(p)", "log(q)"),
        ("log(x*y) - log(x)", "log(x*y) - log(x)"),
        ("integrate((cos(x) + cos(x + 2*pi/3) + cos(x - 2*pi/3))^2, x)", "0"),
        ("expand((x + 1)^3)", "x^3 + 3*x^2 + 3*x + 1"),
        ("factor(x^3 - 1)", "(x - 1)*(x^2 + x + 1)"),
        ("apart(1/(x^2 + x), x)", "1/x - 1/(x + 1)"),
        ("expand(diff((x + 1)^3, x))", "3*x^2 + 6*x + 3"),
    ];
    let ran = run_lines(&cases.map(|(line, _)| line).join("\n"), &["--assume", "p > 0, q > 0"]);
    assert_eq!(ran.column("result"), cases.map(|(_, result)| result));
    assert_eq!(ran.column("verified"), ["true"; 12]);
    assert_gives(r#"(name: "own", from: "factor(?u)", to: "2*?u")"#, "factor(x)", "2*x");
}

#[test]
fn the_example_theories_give_their_recorded_results() {
    for theory in ["matrices", "patterns"] {
        let [rules, lines] = ["ron", "txt"].map(|kind| project(&format!("examples/theories/{theory}.{kind}")));
        let ran = Folder::new().run(&["run", lines.to_str().unwrap(), "--rules", rules.to_str().unwrap()]);
        assert_eq!(ran.code, 0, "{ran:?}");
        assert_snapshot("snapshots/theories", theory, &ran.out);
    }
}
