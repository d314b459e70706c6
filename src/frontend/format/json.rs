//! Results as JSON, one object a line.

use std::borrow::Cow;

use crate::Formula;
use serde::Serialize;
use serde_json::{Value, json};

use crate::frontend::{Finished, Session};

#[derive(Serialize)]
struct Record<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<Cow<'a, str>>,
    line: usize,
    input: &'a str,
    status: String,
    result: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<String>,
    verified: bool,
    conditions: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_cases: Vec<Value>,
    rules: &'a [String],
    formulas: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error_line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    estimate: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    estimate_error: Option<f64>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    warnings: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    near_misses: Option<Vec<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    saturation: Option<Value>,
    micros: u128,
}

pub fn json(finished: &Finished, session: &Session) -> String {
    let (Finished { input, outcome, began, has_decimals }, with_steps) = (finished, session.steps);
    let decimal = (*has_decimals || session.digits.is_some()).then(|| super::decimal(finished, session)).flatten();
    let position = outcome.offset.map(|offset| input.position(offset));
    let steps = outcome.steps.iter().map(super::steps::json);
    let near_misses = (outcome.near_misses.iter())
        .map(|miss| json!({"integral": miss.integral.to_string(), "rule": miss.rule, "guard": miss.guard}));
    let other_cases = outcome.other_cases.iter().map(|case| {
        let result = case.result.as_ref().map(Formula::to_string);
        json!({"status": case.status.to_string(), "result": result, "conditions": case.conditions})
    });
    let record = Record {
        file: input.file.map(|path| path.to_string_lossy()),
        line: input.line,
        input: input.text.trim(),
        status: outcome.status.to_string(),
        result: outcome.result.as_ref().map(Formula::to_string),
        decimal: decimal.map(|(decimal, _)| decimal.to_string()),
        verified: outcome.verified,
        conditions: &outcome.conditions,
        other_cases: other_cases.collect(),
        rules: &outcome.rules,
        formulas: &outcome.formulas,
        message: outcome.message.as_deref(),
        error_line: position.map(|(line, _)| line),
        column: position.map(|(_, column)| column),
        estimate: outcome.estimate,
        estimate_error: outcome.estimate_error,
        warnings: &outcome.warnings,
        steps: with_steps.then(|| steps.collect()),
        near_misses: with_steps.then(|| near_misses.collect()),
        saturation: (outcome.saturation.as_ref().filter(|_| with_steps))
            .map(|end| json!({"stop": end.stop, "nodes": end.nodes, "classes": end.classes, "rounds": end.rounds})),
        micros: (session.clock)().saturating_sub(*began).as_micros(),
    };
    serde_json::to_string(&record).expect("a record holds only strings and numbers") + "\n"
}
