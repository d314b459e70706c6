//! Results as displayed equations, for a LaTeX document that loads `amsmath`.

use std::fmt::Write;

use crate::{Formula, Phrase, Step};

use super::steps::{indent, source, untold_meanings};
use super::{all_of, constant, decimal, remarks};
use crate::frontend::{Finished, Session};

/// Prose inside mathematics.
pub fn words(text: &str) -> String {
    format!(r"\text{{{}}}", prose(text))
}

/// What TeX might not have a glyph for is left out.
fn prose(text: &str) -> String {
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

pub fn latex(finished: &Finished, session: &Session) -> String {
    let Finished { input, outcome, .. } = finished;
    let Some(given) = finished.given(session) else {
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
    if session.steps {
        out += &derivation(&outcome.steps, session);
    }
    out
}

/// A paragraph for each step, with its equation displayed.
fn derivation(steps: &[Step], session: &Session) -> String {
    let mut out = String::new();
    for (number, step) in (1..).zip(steps) {
        let _ = write!(out, r"\par\noindent\hspace*{{{}em}}{number}. {}", indent(step), prose(&step.reason));
        match source(step, session) {
            source if source.is_empty() => {}
            source => _ = write!(out, r" \textit{{[{}]}}", prose(&source)),
        }
        for sentence in &step.working {
            out.push('\n');
            out.extend(sentence.iter().map(|phrase| match phrase {
                Phrase::Words(words) => prose(words),
                Phrase::Math { latex, .. } => format!("${latex}$"),
            }));
        }
        let right = if step.diverges { r"\text{ diverges}".into() } else { format!("= {}", step.to.to_latex()) };
        let _ = write!(out, "\n\\[ {} {right}", step.from.to_latex());
        out += if step.up_to_constant { r" + \text{constant}" } else { "" };
        for (name, value) in untold_meanings(step) {
            let _ = write!(out, r", \quad {} = {}", name.to_latex(), value.to_latex());
        }
        out += " \\]\n";
    }
    out
}
