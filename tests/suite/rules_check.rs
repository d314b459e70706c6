//! `rules check`, through the binary.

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
