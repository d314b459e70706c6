//! One expression's record on standard output, in each format.

mod json;
pub mod latex;
pub mod steps;
mod text;

use integrule::{Outcome, Status};

use super::args::Format;
use super::session::{Finished, Session};

/// The record, with its last newline.
pub fn record(finished: &Finished, session: &Session) -> String {
    match session.options.format {
        Format::Text => text::infix(finished, session),
        Format::Sexp => text::sexp(finished, session),
        Format::Json => json::record(finished, session.options.steps),
        Format::Latex => latex::record(finished, session),
    }
}

/// The name of the constant of integration, if the result has one: `C`, unless a parameter is called that.
pub fn constant(outcome: &Outcome) -> Option<String> {
    let result = outcome.result.as_ref().filter(|_| outcome.has_constant && outcome.status == Status::Solved)?;
    let taken = if result.to_string().contains('C') { result.symbols() } else { Vec::new() };
    ["C".to_owned()].into_iter().chain((1..).map(|index: u32| format!("C{index}"))).find(|name| !taken.contains(name))
}

/// Conditions as one, with brackets round any that offers alternatives.
pub fn all_of(conditions: &[String]) -> String {
    let needs_brackets = |condition: &String| conditions.len() > 1 && condition.contains(" or ");
    let each = conditions.iter().map(|own| if needs_brackets(own) { format!("({own})") } else { own.clone() });
    each.collect::<Vec<_>>().join(" and ")
}

/// What there is to say of an outcome besides its result and conditions.
pub fn remarks(outcome: &Outcome) -> Vec<String> {
    let status = match &outcome.message {
        _ if outcome.status == Status::Solved => None,
        Some(message) => Some(format!("{}: {message}", outcome.status)),
        None => Some(outcome.status.to_string()),
    };
    let is_unchecked = outcome.result.is_some() && !outcome.verified;
    let unchecked = is_unchecked.then(|| "not verified: a function has no numeric definition".to_owned());
    let estimate = outcome.estimate.map(|value| format!("numeric estimate {}", ten_digits(value)));
    [status, unchecked, estimate].into_iter().flatten().collect()
}

fn ten_digits(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    format!("{rounded:?}")
}
