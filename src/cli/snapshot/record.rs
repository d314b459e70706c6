//! A snapshot file: each expression with its result and rules, in a form that reads well in a diff.
//!
//! The file starts with the header that `insta` uses, so that either tool can record what the other compares.

use std::fmt::Write;

use serde::Serialize;

use crate::frontend::Finished;
use crate::frontend::format::all_of;

const VERSION: u32 = 1;
const TITLE: &str = "# integrule snapshot, format ";

/// What is recorded of one expression. Nothing in it depends on time or on the machine.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Record {
    pub input: String,
    pub status: String,
    /// Empty where there is none, like the fields below.
    pub result: String,
    pub size: usize,
    pub conditions: String,
    pub note: String,
    pub rules: Vec<String>,
}

impl Record {
    pub fn of(Finished { input, outcome, .. }: &Finished) -> Record {
        let unchecked = (outcome.result.is_some() && !outcome.verified).then_some("not verified");
        let on_one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        Record {
            input: input.on_one_line(),
            status: outcome.status.to_string(),
            result: outcome.result.as_ref().map(ToString::to_string).unwrap_or_default(),
            size: outcome.result.as_ref().map_or(0, |result| result.size()),
            conditions: all_of(&outcome.conditions),
            note: on_one_line(outcome.message.as_deref().or(unchecked).unwrap_or_default()),
            rules: outcome.rules.iter().map(|name| on_one_line(&name.replace(',', ";"))).collect(),
        }
    }
}

/// Why a snapshot file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("it has format {0}, and this release knows only format {VERSION}; use a newer integrule")]
    TooNew(u32),
    #[error("line {0} is not part of a snapshot; restore the file, or record it again with --accept")]
    Damaged(usize),
}

pub fn write(source: &str, records: &[Record]) -> String {
    let mut out = format!("---\nsource: {}\n---\n{TITLE}{VERSION}\n", serde_json::Value::from(source));
    for record in records {
        let _ = writeln!(out, "\n{}", record.input);
        let size = if record.result.is_empty() { String::new() } else { record.size.to_string() };
        let fields = [
            ("status", &record.status),
            ("result", &record.result),
            ("if", &record.conditions),
            ("size", &size),
            ("note", &record.note),
            ("rules", &record.rules.join(", ")),
        ];
        for (name, value) in fields.into_iter().filter(|(_, value)| !value.is_empty()) {
            let _ = writeln!(out, "  {name}: {value}");
        }
    }
    out
}

pub fn read(text: &str) -> Result<Vec<Record>, Unreadable> {
    let mut lines = (1..).zip(text.lines().map(str::trim_end)).filter(|(_, line)| !line.is_empty());
    let title = lines.find_map(|(number, line)| Some((number, line.strip_prefix(TITLE)?)));
    match title.map(|(number, version)| (number, version.parse())) {
        Some((_, Ok(VERSION))) => {}
        Some((_, Ok(version))) if version > VERSION => return Err(Unreadable::TooNew(version)),
        other => return Err(Unreadable::Damaged(other.map_or(1, |(number, _)| number))),
    }
    let mut records: Vec<Record> = Vec::new();
    for (number, line) in lines {
        let Some(field) = line.strip_prefix("  ") else {
            if records.last().is_some_and(|record| record.status.is_empty()) {
                return Err(Unreadable::Damaged(number - 1));
            }
            records.push(Record { input: line.into(), ..Record::default() });
            continue;
        };
        match (records.last_mut(), field.split_once(": ")) {
            (Some(record), Some(("status", value))) => record.status = value.into(),
            (Some(record), Some(("result", value))) => record.result = value.into(),
            (Some(record), Some(("if", value))) => record.conditions = value.into(),
            (Some(record), Some(("size", value))) if let Ok(size) = value.parse() => record.size = size,
            (Some(record), Some(("note", value))) => record.note = value.into(),
            (Some(record), Some(("rules", value))) => record.rules = value.split(", ").map(String::from).collect(),
            _ => return Err(Unreadable::Damaged(number)),
        }
    }
    Ok(records)
}
