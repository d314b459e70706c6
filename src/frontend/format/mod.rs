//! One expression's record in each format, with its last newline.

mod json;
pub mod latex;
pub mod steps;
mod text;

pub use self::json::json;
pub use self::latex::latex;
pub use self::text::{sexp, text};
use super::{Finished, Session};
use crate::{Formula, Outcome, Status};

const DEFAULT_DIGITS: u16 = 10;
/// A larger result is shown exactly only.
const MAX_ROUNDED_SIZE: usize = 2000;

/// The name of the constant of integration, if the result has one: `C`, unless a parameter is called that.
pub fn constant(outcome: &Outcome) -> Option<String> {
    let result = outcome.result.as_ref().filter(|_| outcome.has_constant && outcome.status == Status::Solved)?;
    let taken = if result.to_string().contains('C') { result.symbols() } else { Vec::new() };
    ["C".to_owned()].into_iter().chain((1..).map(|index: u32| format!("C{index}"))).find(|name| !taken.contains(name))
}

/// The result in decimals, and whether they are exact: if it has no parameters, or the problem was typed so.
pub fn decimal(finished: &Finished, session: &Session) -> Option<(Formula, bool)> {
    let Finished { outcome, has_decimals, .. } = finished;
    let result = outcome
        .result
        .as_ref()
        .filter(|result| outcome.status == Status::Solved && result.size() <= MAX_ROUNDED_SIZE)?;
    let is_wanted = *has_decimals || (!outcome.has_constant && result.symbols().is_empty());
    // A whole number says all that its decimal would.
    let is_whole = || result.to_string().trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
    (is_wanted && !is_whole()).then(|| result.in_decimals(session.digits.unwrap_or(DEFAULT_DIGITS).into()))?
}

/// Conditions that all hold, with brackets round those that have alternatives.
pub fn all_of(conditions: &[String]) -> String {
    let bracketed =
        |own: &String| if conditions.len() > 1 && own.contains(" or ") { format!("({own})") } else { own.clone() };
    conditions.iter().map(bracketed).collect::<Vec<_>>().join(" and ")
}

/// What there is to say of an outcome besides its result and conditions.
pub fn remarks(outcome: &Outcome, session: &Session) -> Vec<String> {
    let status = match &outcome.message {
        _ if outcome.status == Status::Solved => None,
        Some(message) => Some(format!("{}: {message}", outcome.status)),
        None => Some(outcome.status.to_string()),
    };
    let is_unchecked = outcome.result.is_some() && !outcome.verified;
    let unchecked = is_unchecked.then(|| "not verified: a function has no numeric definition".to_owned());
    let estimate = outcome.estimate.map(|value| {
        let places = usize::from(session.digits.unwrap_or(DEFAULT_DIGITS).min(17)) - 1;
        let rounded: f64 = format!("{value:.places$e}").parse().unwrap_or(value);
        let error = outcome.estimate_error.unwrap_or(0.0) + (rounded - value).abs();
        let unit = 10_f64.powf(error.log10().floor());
        let within =
            if error > 0.0 { format!(" +- {:.0e}", (error / unit - 1e-6).ceil() * unit) } else { String::new() };
        format!("numeric estimate {rounded:?}{within}")
    });
    [status, unchecked, estimate].into_iter().flatten().collect()
}
