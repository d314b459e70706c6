//! The frozen files of format 1, which every later release has to open whole.

use crate::support::{Ran, integrule, project};

fn frozen(name: &str) -> String {
    project("tests/data/format-1").join(name).display().to_string()
}

/// Runs a command on the frozen rules alone, so that no change to a built-in rule can matter.
fn with_frozen_rules(args: &[&str]) -> Ran {
    let rules = frozen("rules.ron");
    integrule(&[args, &["--no-default-rules", "--rules", &rules, "--format", "json", "--timeout", "600"]].concat())
}

#[test]
fn every_rule_loads_and_passes_its_check() {
    assert_eq!(with_frozen_rules(&["rules", "list"]).records().len(), 24);
    let checked = with_frozen_rules(&["rules", "check"]);
    assert_eq!(checked.code, 0, "{checked:?}");
}

#[test]
fn every_expression_is_read_and_every_rule_still_applies() {
    let ran = with_frozen_rules(&["run", &frozen("expressions.txt")]);
    assert_eq!(ran.records().len(), 21);
    assert!(!ran.err.contains("error") && !ran.err.contains("warning"), "{}", ran.err);
    let used = ran.column("rules").concat();
    let mut idle = with_frozen_rules(&["rules", "list"]).column("name");
    idle.retain(|name| !used.contains(&format!("\"{name}\"")));
    assert_eq!(idle, ["other-sine"], "only the rule that is tried on request");
}

#[test]
fn the_snapshot_is_read_with_every_record() {
    let ran = with_frozen_rules(&["snapshot", &frozen("expressions.txt"), "--dir", &frozen("")]);
    assert!(ran.code < 2, "{ran:?}");
    // A later release may arrange an answer or its steps otherwise. Any other change means that something was misread.
    let is_arrangement = |change: &String| ["smaller", "larger", "changed", "by other rules"].contains(&&change[..]);
    assert!(ran.column("change").iter().all(is_arrangement), "{}", ran.out);
}
