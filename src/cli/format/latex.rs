//! Results as displayed equations, for a LaTeX document that loads `amsmath`.

use std::fmt::Write;

use integrule::Formula;

use super::{all_of, constant, decimal, remarks, steps};
use crate::cli::session::{Finished, Session};

/// Prose inside mathematics.
pub fn words(text: &str) -> String {
    format!(r"\text{{{}}}", prose(text))
}

/// What TeX might not have a glyph for is left out.
pub fn prose(text: &str) -> String {
    let escaped =
        text.chars().filter(|c| matches!(c, ' '..='~' | 'À'..='Ï' | 'à'..='ï' | 'ö' | 'ü')).map(|c| match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
            '^' | '~' => format!(r"\{c}{{}}"),
            '\\' => r"$\backslash$".into(),
            '<' | '>' | '|' => format!("${c}$"),
            _ => c.into(),
        });
    escaped.collect()
}

/// A formula or a condition that is given as text.
pub fn typeset(text: &str) -> String {
    Formula::read(text).map_or_else(|| words(text), |formula| formula.to_latex())
}

pub fn record(finished: &Finished, session: &Session) -> String {
    let Finished { input, outcome, .. } = finished;
    let Some(given) = session.integrator.read(&input.text).filter(|_| outcome.offset.is_none()) else {
        return format!("% line {}: {}\n", input.line, outcome.status);
    };
    let mut out = format!(r"\[ {}", given.to_latex());
    let constant = constant(outcome).map_or_else(String::new, |name| format!(" + {}", typeset(&name)));
    let spell = |result: &Formula| result.to_latex() + &constant;
    out.extend(outcome.result.iter().map(|result| format!(" = {}", spell(result))));
    if let Some((decimal, is_exact)) = decimal(finished, session) {
        let _ = write!(out, " {} {}", if is_exact { "=" } else { r"\approx" }, spell(&decimal));
    }
    let mut notes: Vec<String> = remarks(outcome, session).iter().map(|remark| words(remark)).collect();
    notes.extend(Formula::read_facts(&input.text).iter().map(Formula::to_latex));
    notes.extend(outcome.conditions.iter().map(|condition| typeset(condition)));
    if !notes.is_empty() {
        let _ = write!(out, r" \qquad ({})", notes.join(r",\ "));
    }
    out += " \\]\n";
    for case in &outcome.other_cases {
        let result =
            case.result.as_ref().map_or_else(|| format!(r"\ {}", words("diverges")), |own| format!("= {}", spell(own)));
        let _ = writeln!(out, r"\[ {} {result} \qquad ({}) \]", given.to_latex(), typeset(&all_of(&case.conditions)));
    }
    if session.options.steps {
        out += &steps::latex(&outcome.steps, session);
    }
    out
}
