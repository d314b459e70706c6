//! Results as displayed equations, for a LaTeX document that loads `amsmath`.

use std::fmt::Write;

use integrule::Formula;

use super::{constant, remarks, steps};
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

pub fn record(Finished { input, outcome, .. }: &Finished, session: &Session) -> String {
    let Some(given) = session.integrator.read(&input.text).filter(|_| outcome.offset.is_none()) else {
        return format!("% line {}: {}\n", input.line, outcome.status);
    };
    let mut out = format!(r"\[ {}", given.to_latex());
    out.extend(outcome.result.iter().map(|result| format!(" = {}", result.to_latex())));
    out.extend(constant(outcome).map(|name| format!(" + {}", typeset(&name))));
    let conditions = outcome.conditions.iter().map(|condition| typeset(condition));
    let notes: Vec<String> = remarks(outcome).iter().map(|remark| words(remark)).chain(conditions).collect();
    if !notes.is_empty() {
        let _ = write!(out, r" \qquad ({})", notes.join(r",\ "));
    }
    out += " \\]\n";
    if session.options.steps {
        out += &steps::latex(&outcome.steps, session);
    }
    out
}
