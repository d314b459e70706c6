//! The report, one web page that needs no network and no script, and its pieces.

mod plot;
mod steps;

use std::fmt::Write;

use crate::{Formula, Outcome};

use super::format::{all_of, constant, decimal, remarks};
use super::style::counted;
use super::{Finished, Session, Tally};

pub const STYLE: &str = include_str!("style.css");
/// A browser is slow on a larger page, so later expressions are only counted.
const MAX_PAGE_BYTES: usize = 30 << 20;
/// A larger formula is shown as text.
const MAX_TYPESET_SIZE: usize = 2000;
const MAX_SHOWN_CHARACTERS: usize = 20_000;

#[derive(Default)]
pub struct Report {
    cards: String,
    left_out: usize,
}

impl Report {
    pub fn add(&mut self, card: &str) {
        if self.cards.len() < MAX_PAGE_BYTES {
            self.cards += card;
        } else {
            self.left_out += 1;
        }
    }

    pub fn page(&self, tally: &Tally) -> String {
        let counts: String = tally
            .0
            .iter()
            .map(|(status, count)| format!(r#" <span class="tag {status}">{count} {status}</span>"#))
            .collect();
        let left_out = match self.left_out {
            0 => String::new(),
            count => format!("<p>The page is full: it leaves out the last {}.</p>", counted(count, "expression")),
        };
        format!(
            include_str!("page.html"),
            style = STYLE,
            total = counted(tally.total(), "expression"),
            counts = counts,
            cards = self.cards,
            left_out = left_out,
            version = env!("CARGO_PKG_VERSION"),
        )
    }
}

pub fn escape(text: &str) -> String {
    let mut shown: String = text.chars().take(MAX_SHOWN_CHARACTERS).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    shown.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

fn math(content: &str) -> String {
    format!(r#"<math displaystyle="true">{content}</math>"#)
}

/// A formula after a sign. Each term of a sum is set on its own, because browsers do not break lines in MathML.
pub fn terms(sign: &str, formula: &Formula) -> String {
    if formula.size() > MAX_TYPESET_SIZE {
        return format!("{sign} {}", code(&formula.to_string()));
    }
    let mathml = formula.to_mathml();
    let sign = if sign.is_empty() { String::new() } else { format!("<mrow></mrow><mo>{sign}</mo>") };
    let (mut pieces, mut depth) = (sign, 0);
    let mut tags = mathml.split_inclusive('>').peekable();
    while let Some(tag) = tags.next() {
        // An integral stays with its coefficient.
        let is_break = depth == 0 && tag == "<mo>" && tags.peek() != Some(&"∫</mo>");
        if is_break && !pieces.is_empty() && !pieces.ends_with("</mo>") {
            pieces += r#"</math><math displaystyle="true"><mrow></mrow>"#;
        }
        depth += if tag.contains("</") { -1 } else { i32::from(!tag.ends_with("/>")) };
        pieces += tag;
    }
    math(&pieces)
}

/// A formula or a condition that is given as text.
pub fn typeset(text: &str) -> String {
    Formula::read(text).map_or_else(|| code(text), |formula| terms("", &formula))
}

/// Conditions that all hold.
fn in_words(conditions: &[String]) -> String {
    if conditions.iter().any(|condition| condition.contains(" or ")) {
        return typeset(&all_of(conditions));
    }
    conditions.iter().map(|condition| typeset(condition)).collect::<Vec<_>>().join(" and ")
}

/// One expression's part of the page.
pub fn card(finished: &Finished, session: &Session) -> String {
    let Finished { input, outcome, .. } = finished;
    let status = outcome.status;
    let place = input.file.map(|file| format!("{}:{}", file.display(), input.line)).unwrap_or_default();
    let mut out = format!(
        r#"<article><header><span class="tag {status}">{status}</span>{}<span class="place">{}</span></header>"#,
        code(&input.on_one_line()),
        escape(&place),
    );
    out += r#"<div class="body">"#;
    out.extend([plot, equation, notes, steps, rivals, near_misses].map(|piece| piece(finished, session)));
    out.extend(outcome.result.iter().map(|result| folded("As text", &code(&result.to_string()))));
    out + "</div></article>\n"
}

pub fn plot(finished: &Finished, session: &Session) -> String {
    finished.given(session).and_then(|given| plot::figure(&given, &finished.outcome)).unwrap_or_default()
}

/// A result after a sign, with its constant of integration.
fn answer(sign: &str, result: &Formula, outcome: &Outcome) -> String {
    let constant = constant(outcome).and_then(|name| Formula::read(&name));
    terms(sign, result) + &constant.map_or_else(String::new, |name| terms("+", &name))
}

/// The result after a sign, and then its decimal value.
pub fn result(sign: &str, finished: &Finished, session: &Session) -> String {
    let outcome = &finished.outcome;
    let exact = outcome.result.iter().map(|result| answer(sign, result, outcome));
    let with_sign = |(decimal, is_exact)| answer(if is_exact { "=" } else { "≈" }, &decimal, outcome);
    exact.chain(decimal(finished, session).map(with_sign)).collect()
}

/// The problem, its result and its decimal value.
pub fn equation(finished: &Finished, session: &Session) -> String {
    let given = finished.given(session).map(|given| terms("", &given)).unwrap_or_default();
    format!(r#"<div class="equation answer">{given}{}</div>"#, result("=", finished, session))
}

/// The facts that were given, the conditions, the other cases, the remarks and the warnings.
pub fn notes(Finished { input, outcome, .. }: &Finished, session: &Session) -> String {
    let (status, mut out) = (outcome.status, String::new());
    let facts: Vec<String> = Formula::read_facts(&input.text).iter().map(|fact| terms("", fact)).collect();
    if !facts.is_empty() {
        let _ = write!(out, r#"<p class="note">given {}</p>"#, facts.join(" and "));
    }
    if !outcome.conditions.is_empty() {
        let _ = write!(out, r#"<p class="note">if {}</p>"#, in_words(&outcome.conditions));
    }
    for case in &outcome.other_cases {
        let result = case.result.as_ref().map_or_else(|| case.status.to_string(), |result| answer("", result, outcome));
        let _ = write!(out, r#"<p class="note">{result} if {}</p>"#, in_words(&case.conditions));
    }
    for remark in
        remarks(outcome, session).iter().chain(&outcome.warnings).filter(|remark| **remark != status.to_string())
    {
        // The tag above has given the status.
        let remark = remark.strip_prefix(&format!("{status}: ")).unwrap_or(remark);
        let _ = write!(out, r#"<p class="note">{}</p>"#, escape(remark));
    }
    out
}

pub fn steps(finished: &Finished, session: &Session) -> String {
    steps::list(&finished.outcome.steps, session)
}

fn folded(title: &str, content: &str) -> String {
    if content.is_empty() { String::new() } else { format!("<details><summary>{title}</summary>{content}</details>") }
}

pub fn rivals(Finished { outcome, .. }: &Finished, _: &Session) -> String {
    let mut tables = String::new();
    for contest in outcome.rivals.chunk_by(|a, b| a.from == b.from) {
        let _ = write!(tables, "<table><caption>{}</caption>", terms("", &contest[0].from));
        tables += "<tr><th>Cost</th><th>Rule</th><th>Form</th></tr>";
        for rival in contest {
            let (rule, form) = (code(rival.rule.as_deref().unwrap_or("algebra")), terms("", &rival.to));
            let cost = rival.to.size();
            let _ =
                write!(tables, r#"<tr><td>{cost}</td><td>{rule}</td><td><div class="equation">{form}</div></td></tr>"#);
        }
        tables += "</table>";
    }
    folded(&counted(outcome.rivals.len(), "rival form"), &tables)
}

pub fn near_misses(Finished { outcome, .. }: &Finished, _: &Session) -> String {
    let mut items = String::new();
    for misses in outcome.near_misses.chunk_by(|a, b| a.integral == b.integral) {
        let _ = write!(items, r#"<div class="equation">{}</div>"#, terms("", &misses[0].integral));
        for miss in misses {
            let _ = write!(items, r#"<p class="note">{} needs {}</p>"#, code(&miss.rule), code(&miss.guard));
        }
    }
    folded("Rules that came close", &items)
}
