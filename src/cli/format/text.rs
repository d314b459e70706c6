//! Results as infix text or as s-expressions. What is not a formula is a comment, so a result reads back.

use std::fmt::Write;

use integrule::{Formula, Outcome, Status};

use super::{all_of, constant, remarks, steps};
use crate::cli::session::{Finished, Session};

/// How much of an input that was refused is repeated.
const MAX_ECHO: usize = 200;

fn echo(finished: &Finished) -> String {
    let line = finished.input.on_one_line();
    match line.char_indices().nth(MAX_ECHO).filter(|_| finished.outcome.result.is_none()) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}

fn comment(outcome: &Outcome) -> Option<String> {
    let mut parts = if outcome.status == Status::Error { vec!["error".to_owned()] } else { remarks(outcome) };
    if !outcome.conditions.is_empty() {
        parts.push(format!("if {}", all_of(&outcome.conditions)));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
}

pub fn infix(finished: &Finished, session: &Session) -> String {
    let Finished { input, outcome, .. } = finished;
    let mut out = match (&outcome.result, input.file) {
        (None, None) if outcome.status == Status::Error => return String::new(),
        (None, _) => echo(finished),
        (Some(result), None) => result.to_string(),
        (Some(result), Some(_)) => format!("{} = {result}", echo(finished)),
    };
    out.extend(constant(outcome).map(|name| format!(" + {name}")));
    out.extend(comment(outcome).map(|comment| format!("  # {comment}")));
    out.push('\n');
    if session.options.steps {
        out += &derivation(outcome, session, "  ", Formula::to_string);
    }
    out
}

pub fn sexp(finished: &Finished, session: &Session) -> String {
    let outcome = &finished.outcome;
    let mut out = match (&outcome.result, comment(outcome)) {
        (Some(result), None) => format!("{}\n", result.to_sexp()),
        (Some(result), Some(comment)) => format!("{}  ; {comment}\n", result.to_sexp()),
        (None, comment) => format!("; {}: {}\n", comment.unwrap_or_default(), echo(finished)),
    };
    if session.options.steps {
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
