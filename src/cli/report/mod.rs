//! The report: one web page that needs no network and no script.

mod plot;
mod steps;

use std::fmt::Write;

use integrule::{Formula, Outcome};

use super::console::counted;
use super::format::{all_of, constant, decimal, remarks};
use super::run::Tally;
use super::session::{Finished, Session};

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
            style = include_str!("style.css"),
            total = counted(tally.total(), "expression"),
            counts = counts,
            cards = self.cards,
            left_out = left_out,
            version = env!("CARGO_PKG_VERSION"),
        )
    }
}

fn escape(text: &str) -> String {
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
fn terms(sign: &str, formula: &Formula) -> String {
    if formula.size() > MAX_TYPESET_SIZE {
        return format!("{sign} {}", code(&formula.to_string()));
    }
    let mathml = formula.to_mathml();
    let sign = if sign.is_empty() { String::new() } else { format!("<mrow></mrow><mo>{sign}</mo>") };
    let (mut pieces, mut depth) = (sign, 0);
    for tag in mathml.split_inclusive('>') {
        if depth == 0 && tag == "<mo>" && !pieces.is_empty() && !pieces.ends_with("</mo>") {
            pieces += r#"</math><math displaystyle="true"><mrow></mrow>"#;
        }
        depth += if tag.contains("</") { -1 } else { i32::from(!tag.ends_with("/>")) };
        pieces += tag;
    }
    math(&pieces)
}

/// A formula or a condition that is given as text.
fn typeset(text: &str) -> String {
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
    let given = session.integrator.read(&input.text).filter(|_| outcome.offset.is_none());
    out += r#"<div class="body">"#;
    out.extend(given.as_ref().and_then(|given| plot::figure(given, outcome)));
    out += r#"<div class="equation answer">"#;
    out.extend(given.iter().map(|given| terms("", given)));
    let constant =
        constant(outcome).and_then(|name| Formula::read(&name)).map_or_else(String::new, |name| terms("+", &name));
    let spell = |sign: &str, result: &Formula| terms(sign, result) + &constant;
    out.extend(outcome.result.iter().map(|result| spell("=", result)));
    out.extend(decimal(finished, session).map(|(decimal, is_exact)| spell(if is_exact { "=" } else { "≈" }, &decimal)));
    out += "</div>";
    let facts: Vec<String> = Formula::read_facts(&input.text).iter().map(|fact| terms("", fact)).collect();
    if !facts.is_empty() {
        let _ = write!(out, r#"<p class="note">given {}</p>"#, facts.join(" and "));
    }
    if !outcome.conditions.is_empty() {
        let _ = write!(out, r#"<p class="note">if {}</p>"#, in_words(&outcome.conditions));
    }
    for case in &outcome.other_cases {
        let result = case.result.as_ref().map_or_else(|| case.status.to_string(), |result| spell("", result));
        let _ = write!(out, r#"<p class="note">{result} if {}</p>"#, in_words(&case.conditions));
    }
    for remark in
        remarks(outcome, session).iter().chain(&outcome.warnings).filter(|remark| **remark != status.to_string())
    {
        // The tag above has given the status.
        let remark = remark.strip_prefix(&format!("{status}: ")).unwrap_or(remark);
        let _ = write!(out, r#"<p class="note">{}</p>"#, escape(remark));
    }
    out += &steps::list(&outcome.steps, session);
    out += &rivals(outcome);
    out += &near_misses(outcome);
    out.extend(outcome.result.iter().map(|result| folded("As text", &code(&result.to_string()))));
    out + "</div></article>\n"
}

fn folded(title: &str, content: &str) -> String {
    if content.is_empty() { String::new() } else { format!("<details><summary>{title}</summary>{content}</details>") }
}

fn rivals(outcome: &Outcome) -> String {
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

fn near_misses(outcome: &Outcome) -> String {
    let mut items = String::new();
    for misses in outcome.near_misses.chunk_by(|a, b| a.integral == b.integral) {
        let _ = write!(items, r#"<div class="equation">{}</div>"#, terms("", &misses[0].integral));
        for miss in misses {
            let _ = write!(items, r#"<p class="note">{} needs {}</p>"#, code(&miss.rule), code(&miss.guard));
        }
    }
    folded("Rules that came close", &items)
}
