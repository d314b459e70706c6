//! `rules check`: the built-in rules pass it, and it catches wrong rules.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use integrule::internal::{Mutant, map_in_order};
use integrule::{RuleCheck, RuleSet};

use crate::support::Folder;

const RULES: &str = r#"(rules: [
    (name: "right", from: "int(?x*cos(?x), ?x)", to: "?x*sin(?x) + cos(?x)", examples: ["int(x*cos(x), x)"]),
    (name: "careless-root", from: "sqrt(?u^2)", to: "?u"),
    (name: "never", from: "sin(?n)", when: ["integer(?n)", "?n^2 = 2"], to: "0"),
])"#;

#[test]
fn each_rule_of_a_file_is_reported_and_a_failure_shows_both_values() {
    let folder = Folder::new().with("mine.ron", RULES);
    let ran = folder.run(&["rules", "check", "mine.ron"]);
    assert_eq!(ran.code, 1);
    for part in ["passed    right", "failed    careless-root (mine.ron)", ": expected ", ", found -", "unchecked never"]
    {
        assert!(ran.out.contains(part), "{part}: {}", ran.out);
    }
    assert!(ran.err.contains("3 rules: 1 passed, 1 failed, 1 unchecked"), "{}", ran.err);
    let among_others = folder.run(&["--rules", ".", "rules", "check", "mine.ron", "--format", "json"]);
    assert_eq!(among_others.column("status"), ["passed", "failed", "unchecked"]);
}

#[test]
fn a_file_that_does_not_load_is_bad_input() {
    assert_eq!(Folder::new().with("mine.ron", "(rules: [").run(&["rules", "check", "mine.ron"]).code, 2);
    assert_eq!(Folder::new().run(&["rules", "check", "missing.ron"]).code, 2);
}

fn check_of(fields: &str) -> RuleCheck {
    let mut rules = RuleSet::built_in();
    rules.add_text("test.ron", &format!("(rules: [(name: \"under-test\", {fields})])")).unwrap();
    rules.check(rules.iter().find(|rule| rule.name() == "under-test").unwrap())
}

#[test]
fn wrong_rules_fail_without_examples() {
    for fields in [
        r#"from: "int(sin(?x), ?x)", to: "cos(?x)""#,
        r#"from: "sqrt(?u^2)", to: "?u""#,
        r#"from: "log(?u*?v)", to: "log(?u) + log(?v)""#,
        r#"from: "int(cos(?u), ?x)", when: ["linear(?u, ?x, ?a, ?b)"], to: "sin(?u)""#,
        r#"from: "int(?x^?n, ?x)", to: "?x^(?n + 1)/(?n + 1)""#,
        r#"from: "int(1/sqrt(?a - ?x^2), ?x)", when: ["free(?a, ?x)", "?c^2 := ?a"], to: "asin(?x/?c)""#,
        r#"from: "int(sin(?x)^?m*cos(?x)^?n, ?x)", when: ["integer(?m)", "?m + ?n = -2"], to: "tan(?x)^(?m + 1)""#,
    ] {
        assert!(matches!(check_of(fields), RuleCheck::Failed(_)), "{fields}");
    }
}

#[test]
fn a_rule_with_no_instance_is_unchecked() {
    assert_eq!(check_of(r#"from: "sin(?n)", when: ["integer(?n)", "?n^2 = 2"], to: "0""#), RuleCheck::Unchecked);
    assert_eq!(check_of(r#"from: "twice(?u)", to: "2*?u""#), RuleCheck::Unchecked);
}

#[test]
fn examples_must_use_the_rule_and_give_what_they_state() {
    let check = |example: &str| check_of(&format!(r#"from: "twice(?u)", to: "2*?u", examples: ["{example}"]"#));
    assert_eq!(check("twice(y) = 2*y"), RuleCheck::Passed(1));
    for example in ["twice(y) = 3*y", "y + y", "twice(y"] {
        assert!(matches!(check(example), RuleCheck::Failed(_)), "{example}");
    }
}

/// The items for which `is_kept` holds, found on all cores.
fn kept<T: Send>(items: impl Iterator<Item = T> + Send, is_kept: impl Fn(&T) -> bool + Sync) -> Vec<T> {
    let (mut found, cores) = (Vec::new(), std::thread::available_parallelism().map_or(1, usize::from));
    map_in_order(
        items,
        cores,
        |item| Some(item).filter(&is_kept),
        |item| {
            found.extend(item);
            ControlFlow::Continue(())
        },
    );
    found
}

#[test]
fn every_built_in_rule_passes() {
    let rules = RuleSet::built_in();
    let others =
        kept(rules.iter().collect::<Vec<_>>().into_iter(), |rule| !matches!(rules.check(rule), RuleCheck::Passed(_)));
    assert!(others.is_empty(), "{:#?}", others.iter().map(|rule| (rule.name(), rules.check(rule))).collect::<Vec<_>>());
}

#[test]
fn the_check_catches_nearly_every_mutant_that_changes_the_value() {
    let mutants = Mutant::all();
    let survivors = kept(mutants.iter(), |mutant| !mutant.is_caught());
    let caught = mutants.len() - survivors.len();
    // A survivor counts as missed until it is shown to be harmless. That is costly, so it stops once enough are.
    let suspects = AtomicUsize::new(survivors.len());
    let are_few = |missed: usize| missed * 50 <= caught + missed;
    let missed = kept(survivors.into_iter(), |mutant| {
        let is_harmless = !are_few(suspects.load(Relaxed)) && !mutant.changes_the_value();
        suspects.fetch_sub(is_harmless.into(), Relaxed);
        !is_harmless
    });
    let missed: Vec<String> = missed.iter().map(ToString::to_string).collect();
    assert!(caught > 0 && are_few(missed.len()), "caught {caught}, missed {missed:#?}");
}
