//! How the results of a file differ from the recorded ones, expression by expression.

use std::collections::HashMap;
use std::fmt::Write;
use std::time::{Duration, Instant};

use anstyle::Style;
use similar::algorithms::{Capture, myers};
use similar::{ChangeTag, DiffOp};

use super::record::Record;
use crate::frontend::style::{BAD, GOOD, NOTABLE, paint};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    NewlySolved,
    Lost,
    Smaller,
    Larger,
    Changed,
    OtherRules,
    Added,
    Removed,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::NewlySolved => "newly solved",
            Kind::Lost => "lost",
            Kind::Smaller => "smaller",
            Kind::Larger => "larger",
            Kind::Changed => "changed",
            Kind::OtherRules => "by other rules",
            Kind::Added => "added",
            Kind::Removed => "removed",
        }
    }

    pub fn style(self) -> Style {
        match self {
            Kind::NewlySolved | Kind::Smaller => GOOD,
            Kind::Lost | Kind::Larger => BAD,
            _ => NOTABLE,
        }
    }
}

pub struct Change<'a> {
    pub kind: Kind,
    pub input: &'a str,
    pub old: Option<&'a Record>,
    pub new: Option<&'a Record>,
}

/// Expressions are paired by their text, so moving a line or adding a comment changes nothing.
pub fn changes<'a>(old: &'a [Record], new: &'a [Record]) -> Vec<Change<'a>> {
    let mut unpaired: HashMap<&str, Vec<usize>> = HashMap::new();
    for (position, record) in old.iter().enumerate().rev() {
        unpaired.entry(&record.input).or_default().push(position);
    }
    let mut changes = Vec::new();
    for record in new {
        let before = unpaired.get_mut(record.input.as_str()).and_then(Vec::pop).map(|position| &old[position]);
        if before != Some(record) {
            let kind = before.map_or(Kind::Added, |before| kind(before, record));
            changes.push(Change { kind, input: &record.input, old: before, new: Some(record) });
        }
    }
    let mut removed: Vec<usize> = unpaired.into_values().flatten().collect();
    removed.sort_unstable();
    let removal = |at: usize| Change { kind: Kind::Removed, input: &old[at].input, old: Some(&old[at]), new: None };
    changes.extend(removed.into_iter().map(removal));
    changes
}

fn kind(old: &Record, new: &Record) -> Kind {
    match (old.status == "solved", new.status == "solved") {
        (false, true) => Kind::NewlySolved,
        (true, false) => Kind::Lost,
        _ if !old.result.is_empty() && new.result.is_empty() => Kind::Lost,
        (true, true) if new.size < old.size => Kind::Smaller,
        (true, true) if new.size > old.size => Kind::Larger,
        _ if answer(old) == answer(new) && old.size == new.size => Kind::OtherRules,
        _ => Kind::Changed,
    }
}

/// All of a record but its input and rules, on one line.
fn answer(record: &Record) -> String {
    let status = if record.status == "solved" { String::new() } else { format!("({})", record.status) };
    let conditions = if record.conditions.is_empty() { String::new() } else { format!("if {}", record.conditions) };
    let parts = [&status, &record.result, &conditions, &record.note];
    parts.into_iter().filter(|part| !part.is_empty()).map(String::as_str).collect::<Vec<_>>().join("  ")
}

/// The words of a text, and the spaces between them.
fn words(text: &str) -> Vec<&str> {
    text.split_inclusive(' ').flat_map(|word| <[&str; 2]>::from(word.split_at(word.trim_end().len()))).collect()
}

/// One algorithm is called by name: the library's general entry compiles all of them, which takes as long as the algebra.
fn differences([old, new]: &[Vec<&str>; 2]) -> Vec<DiffOp> {
    let (mut steps, deadline) = (Capture::new(), Instant::now() + Duration::from_millis(100));
    let Ok(()) = myers::diff_deadline(&mut steps, old, 0..old.len(), new, 0..new.len(), Some(deadline));
    steps.into_ops()
}

/// One side of a diff, with the words that the other side lacks in bold.
fn side(diff: &[DiffOp], [old, new]: &[Vec<&str>; 2], own: ChangeTag, style: Style) -> String {
    let changes = diff.iter().flat_map(|step| step.iter_changes(old, new));
    let words = changes.filter(|word| word.tag() == own || word.tag() == ChangeTag::Equal);
    let words: Vec<_> = words.map(|word| (word.tag() == own, word.value())).collect();
    let run = |run: &[(bool, &str)]| {
        paint(if run[0].0 { style.bold() } else { style }, run.iter().map(|(_, word)| *word).collect::<String>())
    };
    words.chunk_by(|a, b| a.0 == b.0).map(run).collect()
}

impl Change<'_> {
    /// The rules that entered the derivation, and those that left it.
    pub fn rules(&self) -> [Vec<&str>; 2] {
        let (Some(old), Some(new)) = (self.old, self.new) else { return Default::default() };
        [(new, old), (old, new)].map(|(ours, theirs)| {
            ours.rules.iter().filter(|rule| !theirs.rules.contains(rule)).map(String::as_str).collect()
        })
    }

    pub fn shown(&self) -> String {
        let sizes = match (self.kind, self.old, self.new) {
            (Kind::Smaller | Kind::Larger, Some(old), Some(new)) => format!(" (size {} to {})", old.size, new.size),
            _ => String::new(),
        };
        let mut out = format!("{}{sizes}: {}\n", paint(self.kind.style().bold(), self.kind.name()), self.input);
        let [old, new] = [self.old, self.new].map(|record| record.map(answer).unwrap_or_default());
        let words = [words(&old), words(&new)];
        let diff = differences(&words);
        for (text, sign, tag, style) in [(&old, '-', ChangeTag::Delete, BAD), (&new, '+', ChangeTag::Insert, GOOD)] {
            if old != new && !text.is_empty() {
                let _ = writeln!(out, "  {} {}", paint(style, sign), side(&diff, &words, tag, style));
            }
        }
        let [entered, left] = self.rules();
        if self.kind == Kind::OtherRules && entered.is_empty() && left.is_empty() {
            out += "  the same rules, in another order\n";
        }
        for (verb, rules, style) in [("entered", entered, GOOD), ("left", left, BAD)] {
            if !rules.is_empty() {
                let _ = writeln!(out, "  rules that {verb}: {}", paint(style, rules.join(", ")));
            }
        }
        out
    }
}
