//! The rules in force: loading, listing, typesetting and checking them.

use integrule::internal::{Subject, report, rule_json};
use integrule::{Integrator, Options, Rule, RuleFault, RuleSet};
use serde::Deserialize;
use serde_json::{Value, json};

const OWN_FILE: &str = "yours.ron";

#[derive(Deserialize)]
pub struct Rules {
    own: String,
    built_in: bool,
}

/// If the user's file has faults, the set is without it.
pub struct Loaded {
    pub set: RuleSet,
    pub faults: Vec<RuleFault>,
}

impl Rules {
    pub fn load(&self) -> Loaded {
        let mut set = if self.built_in { RuleSet::built_in() } else { RuleSet::empty() };
        let added = if self.own.trim().is_empty() { Ok(()) } else { set.add_text(OWN_FILE, &self.own) };
        Loaded { set, faults: added.err().map(|error| error.faults).unwrap_or_default() }
    }
}

impl Loaded {
    fn own_subjects(&self) -> impl Iterator<Item = Subject<'_>> {
        Subject::all(&self.set).filter(|subject| subject.file() == OWN_FILE)
    }

    pub fn summary(&self) -> Value {
        let as_json =
            |own: &RuleFault| json!({"line": own.line, "column": own.column, "rule": own.rule, "message": own.message});
        json!({"faults": self.faults.iter().map(as_json).collect::<Value>(), "subjects": self.own_subjects().count()})
    }

    pub fn check(&self, index: usize) -> Value {
        let Some(subject) = self.own_subjects().nth(index) else { return Value::Null };
        let mut record = subject.json(&subject.check(&self.set));
        record["why_unchecked"] = subject.why_unchecked().into();
        record
    }

    pub fn list(&self) -> Value {
        let row = |rule: &Rule| {
            let mut record = rule_json(rule);
            record["where"] = rule.abbreviations().into();
            record
        };
        self.set.iter().map(row).collect()
    }

    /// Each formula, with the functions that the rules declare set as they say.
    pub fn typeset(&self, formulas: &[String]) -> Value {
        let reader = Integrator::with(&self.set, &Options::default()).ok();
        let typeset = |text: &String| match reader.as_ref().and_then(|reader| reader.read(text)) {
            Some(formula) => report::terms("", &formula),
            None => report::typeset(text),
        };
        formulas.iter().map(typeset).collect()
    }
}
