//! The last result, put in for its name.

use crate::Formula;
use crate::cli::Failure;
use crate::frontend::Session;

pub const LAST: &str = "ans";

/// The bytes at which the name stands as a word of its own.
fn places(text: &str) -> Vec<usize> {
    let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_';
    let is_whole = |&at: &usize| {
        !text[..at].trim_end_matches(|c: char| c.is_ascii_digit()).ends_with(is_letter)
            && !text[at + LAST.len()..].starts_with(|c: char| is_letter(c) || c.is_ascii_digit())
    };
    text.match_indices(LAST).map(|(at, _)| at).filter(is_whole).collect()
}

fn replaced(text: &str, spelling: &str) -> String {
    let mut filled = text.to_owned();
    places(text).into_iter().rev().for_each(|at| filled.replace_range(at..at + LAST.len(), spelling));
    filled
}

pub fn filled_in(text: &str, last: Option<&Formula>, session: &Session) -> Result<String, Failure> {
    let found = places(text);
    if found.is_empty() {
        return Ok(text.into());
    }
    let last = last.ok_or_else(|| Failure::Other(format!("`{LAST}` is the last result, and there is none yet")))?;
    let (infix, is_latex) = (format!("({last})"), ["\\", "$", "^{", "_{"].iter().any(|mark| text.contains(mark)));
    // Infix in brackets would be misread in Mathematica's syntax, in an s-expression, and as the argument in `y ans`.
    let follows_a_name = |&at: &usize| text[..at].trim_end().ends_with(char::is_alphanumeric);
    if !is_latex && !text.contains('[') && !text.trim_start().starts_with('(') && !found.iter().any(follows_a_name) {
        return Ok(replaced(text, &infix));
    }
    let Some(given) = session.integrator.read(text) else { return Ok(text.into()) };
    let facts: Vec<String> = Formula::read_facts(text).iter().map(Formula::to_string).collect();
    let plain = if facts.is_empty() { given.to_string() } else { format!("{given} given {}", facts.join(", ")) };
    // LaTeX takes the name apart into letters.
    Ok(if is_latex && places(&plain).is_empty() {
        replaced(text, &format!(r"\left({}\right)", last.to_latex()))
    } else {
        replaced(&plain, &infix)
    })
}
