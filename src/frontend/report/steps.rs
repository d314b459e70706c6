//! The steps of a derivation on the page.

use std::fmt::Write;

use crate::{Phrase, Step};

use super::{code, escape, folded, terms};
use crate::frontend::Session;
use crate::frontend::format::steps::{indent, source, untold_meanings};
use crate::frontend::style::counted;

const MAX_STEPS: usize = 200;

pub fn list(steps: &[Step], session: &Session) -> String {
    let items: String = steps.iter().take(MAX_STEPS).map(|step| item(step, session)).collect();
    let cut = if steps.len() > MAX_STEPS { format!(" (the first {MAX_STEPS})") } else { String::new() };
    let list = if items.is_empty() { items } else { format!("<ol>{items}</ol>") };
    folded(&(counted(steps.len(), "step") + &cut), &list)
}

fn item(step: &Step, session: &Session) -> String {
    let (margin, reason, source) = (1.5 * indent(step) as f64, escape(&step.reason), code(&source(step, session)));
    let mut out = format!(r#"<li style="margin-left: {margin}em"><p class="note">{reason} {source}</p>"#);
    for sentence in &step.working {
        let typeset = |phrase: &Phrase| match phrase {
            Phrase::Words(prose) => escape(prose),
            Phrase::Math { mathml, .. } => format!("<math>{mathml}</math>"),
        };
        let _ = write!(out, r#"<p class="working">{}</p>"#, sentence.iter().map(typeset).collect::<String>());
    }
    let right = if step.diverges { "&nbsp;diverges".into() } else { terms("=", &step.to) };
    let _ = write!(out, r#"<div class="equation">{}{right}"#, terms("", &step.from));
    out += if step.up_to_constant { "&nbsp;+ constant" } else { "" };
    for (name, value) in untold_meanings(step) {
        let _ = write!(out, ",&emsp;{}{}", terms("", name), terms("=", value));
    }
    out + "</div></li>"
}
