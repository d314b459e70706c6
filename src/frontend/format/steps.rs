//! The steps of a derivation as text, as JSON and as LaTeX.

use std::fmt::Write;

use crate::{Formula, Phrase, Step};
use serde_json::{Value, json};

use crate::frontend::Session;
use crate::frontend::style::{FAINT, paint};

/// Deeper steps are not indented further.
const MAX_INDENT: usize = 8;

pub fn indent(step: &Step) -> usize {
    step.depth.min(MAX_INDENT)
}

/// Where a step comes from: its method if that is a taught one, or else its rule with the formulas that it encodes.
pub fn source(step: &Step, session: &Session) -> String {
    if let Some(method) = step.method.filter(|method| *method != "other") {
        return method.into();
    }
    let rule = session.rule(step.rule.as_deref()).map(|rule| match rule.formulas() {
        [] => rule.name().to_owned(),
        formulas => format!("{}; {}", rule.name(), formulas.join(", ")),
    });
    step.method.into_iter().chain(rule.as_deref()).collect::<Vec<_>>().join(": ")
}

/// What the new variables stand for, unless the working has said so.
pub fn untold_meanings(step: &Step) -> &[(Formula, Formula)] {
    if step.method.is_some_and(|method| method != "other") && !step.working.is_empty() { &[] } else { &step.meanings }
}

fn plain(sentence: &[Phrase]) -> String {
    sentence.iter().map(Phrase::to_string).collect()
}

/// Each line starts with `margin`. A taught step says what it does before its equation, as a book would.
pub fn text(steps: &[Step], session: &Session, margin: &str, spell: fn(&Formula) -> String) -> String {
    let mut out = String::new();
    let width = steps.len().to_string().len();
    for (number, step) in (1..).zip(steps) {
        let mut equation = spell(&step.from);
        equation += &if step.diverges { " diverges".into() } else { format!(" = {}", spell(&step.to)) };
        equation += if step.up_to_constant { " + constant" } else { "" };
        for (index, (name, value)) in untold_meanings(step).iter().enumerate() {
            let _ =
                write!(equation, "{} {} = {}", if index == 0 { ", where" } else { " and" }, spell(name), spell(value));
        }
        let why = match source(step, session) {
            source if source.is_empty() => step.reason.clone(),
            source => format!("{} [{source}]", step.reason),
        };
        let mut lines = vec![if session.colour { paint(FAINT, why.trim_start()) } else { why.trim_start().into() }];
        lines.extend(step.working.iter().map(|sentence| plain(sentence)));
        lines.insert(if step.method.is_some() { lines.len() } else { 0 }, equation);
        for (index, line) in lines.iter().enumerate() {
            let label = if index == 0 { format!("{number}.") } else { String::new() };
            let _ = writeln!(out, "{margin}{label:>0$} {line}", width + 1 + 2 * indent(step));
        }
    }
    out
}

pub fn json(step: &Step) -> Value {
    let mut record = json!({
        "rule": step.rule, "from": step.from.to_string(), "to": step.to.to_string(),
        "depth": step.depth, "reason": step.reason,
    });
    if let Some(method) = step.method {
        record["method"] = method.into();
    }
    if !step.working.is_empty() {
        record["working"] = step.working.iter().map(|sentence| plain(sentence)).collect();
    }
    if !step.meanings.is_empty() {
        record["where"] = step.meanings.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    }
    for (field, holds) in [("up_to_constant", step.up_to_constant), ("diverges", step.diverges)] {
        if holds {
            record[field] = true.into();
        }
    }
    record
}
