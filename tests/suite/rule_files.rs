//! `rules list`, `show` and `new`, and what a faulty rule file is told.

use std::fs;

use integrule::RuleSet;

use crate::support::{Folder, assert_snapshot, integrule, project};

#[test]
fn each_fault_of_each_file_is_reported_with_its_place_and_remedy() {
    let mut folder = Folder::new();
    for entry in fs::read_dir(project("tests/data/faulty-rules")).unwrap().map(Result::unwrap) {
        folder = folder.with(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    let ran = folder.run(&["integrate", "x", "--no-default-rules", "--rules", "."]);
    assert_eq!((ran.code, ran.out.as_str()), (2, ""));
    assert_snapshot("snapshots/messages", "faulty-rules", &ran.err.replace(".\\", "./"));
}

#[test]
fn new_files_work_side_by_side_and_overwrite_nothing() {
    let folder = Folder::new();
    assert_eq!(
        ["mine/a.ron", "mine/b.ron", "mine/a.ron"].map(|path| folder.run(&["rules", "new", path]).code),
        [0, 0, 2]
    );
    let ran = folder.run(&["integrate", "cos(x)^2", "--no-default-rules", "--rules", "mine"]);
    assert_eq!(ran.out, "x/2 + sin(2*x)/4 + C\n");
}

/// The limits that `rules/README.md` states.
#[test]
fn built_in_rules_are_short_enough_to_read() {
    const LONGEST_RULE: usize = 800;
    const LONGEST_ABBREVIATION: usize = 600;
    let mut too_long = Vec::new();
    for rule in RuleSet::built_in().iter() {
        let length: usize = [rule.from(), rule.to()].iter().chain(&rule.when()).map(String::len).sum();
        too_long.extend((length > LONGEST_RULE).then(|| format!("{}: {length}", rule.name())));
        too_long.extend(rule.abbreviations().into_iter().filter(|text| text.len() > LONGEST_ABBREVIATION));
    }
    assert!(too_long.is_empty(), "{too_long:#?}");
}

#[test]
fn rules_are_listed_and_shown_as_mathematics() {
    let listed = integrule(&["rules", "list", "--format", "json"]).records();
    let power = listed.iter().find(|rule| rule["name"] == "power").unwrap();
    assert!(power["file"] == "rules/basics/powers.ron" && power["formulas"].is_array());
    for command in [&["rules", "list"][..], &["rules", "show", "power"]] {
        let out = integrule(command).out;
        assert!(out.contains("integrate(u^n, x)") && out.contains("n != -1"), "{command:?}");
    }
    assert!(integrule(&["rules", "show", "collignon/1"]).out.contains("source    collignon/1"));
    assert!(integrule(&["rules", "show", "powr"]).err.contains("did you mean `power`?"));
}
