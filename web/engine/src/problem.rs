//! Reading and solving what the user has typed.

use std::time::Duration;

use integrule::internal::{Input, Session, format, report};
use integrule::{Options, OptionsError, RuleSet};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::rules::Loaded;

/// Longer than the command's: a phone is slow, and the user can stop the work.
const TIMEOUT: Duration = Duration::from_secs(30);

#[derive(Deserialize)]
pub struct Problem {
    text: String,
    integrate: bool,
    variable: Option<String>,
    bounds: Option<[String; 2]>,
    assume: Vec<String>,
    textbook: bool,
    real: bool,
    thorough: bool,
    plot: bool,
}

impl Problem {
    fn session(&self, rules: RuleSet) -> Result<Session, OptionsError> {
        let mut options = Options::default();
        options.assume.clone_from(&self.assume);
        (options.textbook, options.real, options.thorough) = (self.textbook, self.real, self.thorough);
        (options.explain, options.timeout, options.clock) = (true, TIMEOUT, crate::clock);
        Session::new(rules, &options)
    }

    fn bounds(&self) -> Option<[&str; 2]> {
        self.bounds.as_ref().map(|bounds| bounds.each_ref().map(String::as_str))
    }

    /// The whole problem, typeset.
    pub fn read(&self, rules: RuleSet) -> Option<String> {
        let session = self.session(rules).ok()?;
        let whole = match self.integrate {
            true => session.read(&self.text, self.variable.as_deref(), self.bounds()).ok()?,
            false => self.text.clone(),
        };
        Some(report::terms("", &session.integrator.read(&whole)?))
    }

    pub fn solve(&self, rules: Loaded) -> Value {
        let mut session = match self.session(rules.set) {
            Ok(session) => session,
            Err(error) => return json!({"refusal": error.to_string(), "offset": null}),
        };
        let finished = match self.integrate {
            true => session.ask(&self.text, self.variable.as_deref(), self.bounds()),
            false => session.run(Input::typed(&self.text)),
        };
        if let Some(offset) = finished.outcome.offset {
            return json!({"refusal": finished.outcome.message, "offset": offset});
        }
        let record: Value = serde_json::from_str(&format::json(&finished, &session)).expect("a record is JSON");
        session.steps = false;
        json!({
            "record": record,
            "text": format::text(&finished, &session).trim_end(),
            "latex": format::latex(&finished, &session).trim_end(),
            "result": report::result("", &finished, &session),
            "notes": report::notes(&finished, &session),
            "plot": if self.plot { report::plot(&finished, &session) } else { String::new() },
            "steps": report::steps(&finished, &session),
            "rivals": report::rivals(&finished, &session),
            "near_misses": report::near_misses(&finished, &session),
            "own_rules_left_out": !rules.faults.is_empty(),
        })
    }
}
