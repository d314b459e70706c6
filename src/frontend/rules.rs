//! Rules for a front end: loading them, their records, and what `rules check` goes through.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::{DeclaredFunction, Rule, RuleCheck, RuleError, RuleSet};

/// A commented rule file to start from. `STEM` in it stands for a prefix that keeps its names unique.
pub const NEW_RULES: &str = include_str!("new_rules.ron");

/// The rules of these files and folders. The faults of all the files are reported together.
pub fn load_rules(with_built_in: bool, paths: &[PathBuf]) -> Result<RuleSet, RuleError> {
    let mut rules = if with_built_in { RuleSet::built_in() } else { RuleSet::empty() };
    let errors = paths.iter().filter_map(|path| rules.add_path(path).err());
    let all = errors.reduce(|mut all, error| {
        all.faults.extend(error.faults);
        all
    });
    all.map_or(Ok(rules), Err)
}

/// A rule's record in `rules list`.
pub fn rule_json(rule: &Rule) -> Value {
    json!({
        "name": rule.name(), "file": rule.file(), "formulas": rule.formulas(), "doc": rule.doc(),
        "from": rule.from(), "when": rule.when(), "to": rule.to(), "examples": rule.examples(),
    })
}

/// What is checked.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Function(&'a DeclaredFunction),
    Rule(&'a Rule),
}

impl<'a> Subject<'a> {
    /// The functions that have formulas, and then the rules.
    pub fn all(set: &'a RuleSet) -> impl Iterator<Item = Subject<'a>> {
        let functions = set.functions().filter(|function| function.has_formulas());
        functions.map(Subject::Function).chain(set.iter().map(Subject::Rule))
    }

    pub fn name(self) -> &'a str {
        match self {
            Subject::Function(function) => function.name(),
            Subject::Rule(rule) => rule.name(),
        }
    }

    pub fn file(self) -> &'a str {
        match self {
            Subject::Function(function) => function.file(),
            Subject::Rule(rule) => rule.file(),
        }
    }

    pub fn check(self, set: &RuleSet) -> RuleCheck {
        match self {
            Subject::Function(function) => set.check_function(function),
            Subject::Rule(rule) => set.check(rule),
        }
    }

    /// Whether `check` counts against it. A function with no value is defined by its formulas, so it lacks nothing.
    pub fn falls_short(self, check: &RuleCheck) -> bool {
        let is_definition = matches!(self, Subject::Function(function) if !function.has_value());
        !is_definition && !matches!(check, RuleCheck::Passed(_))
    }

    pub fn why_unchecked(self) -> &'static str {
        match self {
            Subject::Function(function) if !function.has_value() => "it has no `value` to compare its formulas with",
            Subject::Function(_) => "for one of its formulas, no arguments were found at which both sides have a value",
            Subject::Rule(_) => {
                "no instance was found on which to compare its sides; add an example, with `= result` if the rule \
                 defines a function, or declare its functions with a `value`"
            }
        }
    }

    /// Its record in `rules check`.
    pub fn json(self, check: &RuleCheck) -> Value {
        let (status, instances, faults) = match check {
            RuleCheck::Passed(count) => ("passed", Some(count), &[][..]),
            RuleCheck::Failed(faults) => ("failed", None, &faults[..]),
            RuleCheck::Unchecked => ("unchecked", None, &[][..]),
        };
        let (name, file) = (self.name(), self.file());
        let kind = if matches!(self, Subject::Rule(_)) { "rule" } else { "function" };
        json!({"name": name, "kind": kind, "file": file, "status": status, "instances": instances, "faults": faults})
    }
}
