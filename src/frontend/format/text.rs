//! Results as infix text or as s-expressions. What is not a formula is a comment, so a result reads back.

use std::fmt::Write;

use crate::{Formula, Outcome, Status};

use super::{all_of, constant, decimal, remarks, steps};
use crate::frontend::{Finished, Session};

/// How much of an input that was refused is repeated.
const MAX_ECHO: usize = 200;

fn echo(finished: &Finished) -> String {
    let line = finished.input.on_one_line();
    match line.char_indices().nth(MAX_ECHO).filter(|_| finished.outcome.result.is_none()) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}

/// The remarks, the decimal value, the conditions and the other cases, each formula as `spell` gives it.
fn comment(finished: &Finished, session: &Session, spell: impl Fn(&Formula) -> String) -> Option<String> {
    let outcome = &finished.outcome;
    let mut parts = if outcome.status == Status::Error { vec!["error".to_owned()] } else { remarks(outcome, session) };
    let with_sign = |(decimal, is_exact)| format!("{} {}", if is_exact { "=" } else { "about" }, spell(&decimal));
    parts.extend(decimal(finished, session).map(with_sign));
    parts.extend((!outcome.conditions.is_empty()).then(|| format!("if {}", all_of(&outcome.conditions))));
    for case in &outcome.other_cases {
        let result = case.result.as_ref().map_or_else(|| case.status.to_string(), &spell);
        parts.push(format!("{result} if {}", all_of(&case.conditions)));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
}

/// `input = result`, with the input's facts moved to the end.
fn equation(input: &str, result: &str) -> String {
    let parts = [" given ", " assuming ", " for ", " where "]
        .into_iter()
        .find_map(|word| Some(input.split_at(input.rfind(word)?)));
    match parts.filter(|_| !Formula::read_facts(input).is_empty()) {
        Some((expression, facts)) => format!("{} = {result}{facts}", expression.trim_end_matches(',')),
        None => format!("{input} = {result}"),
    }
}

pub fn text(finished: &Finished, session: &Session) -> String {
    let Finished { input, outcome, .. } = finished;
    let constant = constant(outcome).map_or_else(String::new, |name| format!(" + {name}"));
    let spell = |result: &Formula| format!("{result}{constant}");
    let mut out = match (&outcome.result, input.file) {
        (None, None) if outcome.status == Status::Error => return String::new(),
        (None, _) => echo(finished),
        (Some(result), None) => spell(result),
        (Some(result), Some(_)) => equation(&echo(finished), &spell(result)),
    };
    out.extend(comment(finished, session, spell).map(|comment| format!("  # {comment}")));
    out.push('\n');
    if session.steps {
        out += &derivation(outcome, session, "  ", Formula::to_string);
    }
    out
}

pub fn sexp(finished: &Finished, session: &Session) -> String {
    let outcome = &finished.outcome;
    let mut out = match (&outcome.result, comment(finished, session, Formula::to_sexp)) {
        (Some(result), None) => format!("{}\n", result.to_sexp()),
        (Some(result), Some(comment)) => format!("{}  ; {comment}\n", result.to_sexp()),
        (None, comment) => format!("; {}: {}\n", comment.unwrap_or_default(), echo(finished)),
    };
    if session.steps {
        out += &derivation(outcome, session, "; ", Formula::to_sexp);
    }
    out
}

/// The steps, and then what remains and the rules that came close to it. Each line starts with `margin`.
fn derivation(outcome: &Outcome, session: &Session, margin: &str, spell: fn(&Formula) -> String) -> String {
    let mut out = steps::text(&outcome.steps, session, margin, spell);
    if let Some(saturation) = outcome.saturation.as_ref().filter(|_| outcome.result.is_some()) {
        let _ = writeln!(out, "{margin}{saturation}");
    }
    for misses in outcome.near_misses.chunk_by(|a, b| a.integral == b.integral) {
        let _ = writeln!(out, "{margin}What remains is {}. These rules came close:", spell(&misses[0].integral));
        for miss in misses {
            let _ = writeln!(out, "{margin}  {} needs {}", miss.rule, miss.guard);
        }
    }
    if outcome.near_misses.is_empty() && outcome.status == Status::Unsolved {
        let _ = writeln!(out, "{margin}No rule came close.");
    }
    out
}
