//! `rules list`, `rules show` and `rules new`.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use serde_json::json;

use super::args::{Common, Format};
use super::{Exit, Failure, console};
use crate::frontend::format::latex;
use crate::frontend::style::{FAINT, STRONG, paint};
use crate::frontend::{NEW_RULES, rule_json};
use crate::{DeclaredFunction, Formula, Rule, RuleSet};

pub fn list(options: &Common) -> Result<Exit, Failure> {
    let rules = options.load_rules()?;
    let mut listing: String = rules.iter().map(|rule| described(rule, options.format, summary)).collect();
    // In the other formats every record is a rule.
    for function in rules.functions().filter(|_| options.format == Format::Text) {
        let _ = writeln!(listing, "{}  {}", paint(STRONG, function.name()), paint(FAINT, "[function]"));
        let _ = writeln!(listing, "    {}", format!("{}  {}", plain(function.call()), function.doc()).trim_end());
    }
    console::print(&listing).map(|_| Exit::Success)
}

pub fn show(id: &str, options: &Common) -> Result<Exit, Failure> {
    console::print(&shown(id, &options.load_rules()?, options.format)?).map(|_| Exit::Success)
}

/// The rules and the declared functions that `id` names, in full.
pub fn shown(id: &str, rules: &RuleSet, format: Format) -> Result<String, Failure> {
    let functions = rules.functions().filter(|function| function.name() == id);
    let functions: Vec<String> = functions.map(|function| declaration(function, format)).collect();
    let found = rules.find(id).or_else(|error| if functions.is_empty() { Err(error) } else { Ok(Vec::new()) })?;
    let entries: Vec<String> =
        found.into_iter().map(|rule| described(rule, format, details)).chain(functions).collect();
    Ok(entries.join(if format == Format::Text { "\n" } else { "" }))
}

pub fn new(path: &Path) -> Result<Exit, Failure> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(Failure::to("create", folder))?;
    }
    let name = path.display();
    // Names must be unique, so two new files in one folder get different ones.
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let prefix: String = stem.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect();
    let text = NEW_RULES.replace("STEM", &prefix);
    File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes())).map_err(|error| {
        match error.kind() {
            ErrorKind::AlreadyExists => Failure::Other(format!("{name} exists already; name a new file")),
            _ => Failure::to("write", path)(error),
        }
    })?;
    console::note(format_args!(
        "Wrote {name}. Check it with `integrule rules check {name}`; use it with `--rules {name}`."
    ));
    Ok(Exit::Success)
}

fn described(rule: &Rule, format: Format, as_text: fn(&Rule) -> String) -> String {
    match format {
        Format::Text => as_text(rule),
        Format::Json => format!("{}\n", rule_json(rule)),
        Format::Sexp => {
            let sexp = |text: &String| Formula::read(text).map_or_else(|| text.clone(), |formula| formula.to_sexp());
            let guards: String = rule.when().iter().map(|guard| format!(" {}", sexp(guard))).collect();
            format!("(rule {} {} {} (when{guards}))\n", rule.name(), sexp(&rule.from()), sexp(&rule.to()))
        }
        Format::Latex => {
            let guards: String = rule.when().iter().map(|guard| format!(r",\quad {}", latex::typeset(guard))).collect();
            let (from, to) = (latex::typeset(&rule.from()), latex::typeset(&rule.to()));
            format!("\\[ {from} = {to}{guards} \\qquad {} \\]\n", latex::words(rule.name()))
        }
    }
}

fn declaration(function: &DeclaredFunction, format: Format) -> String {
    let (call, fields) = (function.call(), function.fields());
    match format {
        Format::Text => {
            let heading = format!("{}  {}", paint(STRONG, plain(call)), function.doc());
            let sections =
                fields.into_iter().map(|(title, entries)| (title, entries.iter().map(|e| plain(e)).collect()));
            let sections = sections.chain([("file", vec![function.file().to_owned()])]);
            format!("{}\n\n{}", heading.trim_end(), titled(sections, 11))
        }
        Format::Json => {
            let mut record =
                json!({"name": function.name(), "file": function.file(), "doc": function.doc(), "call": call});
            fields.into_iter().for_each(|(field, entries)| record[field] = entries.into());
            format!("{record}\n")
        }
        Format::Sexp => {
            format!("(function {})\n", Formula::read(call).map_or_else(|| call.into(), |own| own.to_sexp()))
        }
        Format::Latex => format!("\\[ {} \\qquad {} \\]\n", latex::typeset(call), latex::words(function.doc())),
    }
}

/// A formula without the marks of its holes, as a table of integrals would print it.
fn plain(formula: &str) -> String {
    formula.replace('?', "")
}

fn summary(rule: &Rule) -> String {
    let mut out = paint(STRONG, rule.name());
    if !rule.formulas().is_empty() {
        out += &paint(FAINT, format_args!("  [{}]", rule.formulas().join(", ")));
    }
    let _ = writeln!(out, "\n    {} = {}", plain(&rule.from()), plain(&rule.to()));
    if !rule.when().is_empty() {
        let _ = writeln!(out, "    {} {}", paint(FAINT, "when"), plain(&rule.when().join(", ")));
    }
    out
}

fn details(rule: &Rule) -> String {
    let heading = format!("{}  {}", paint(STRONG, rule.name()), rule.doc());
    let out = format!("{}\n\n    {}\n      = {}\n\n", heading.trim_end(), plain(&rule.from()), plain(&rule.to()));
    let all_plain = |formulas: Vec<String>| formulas.iter().map(|formula| plain(formula)).collect();
    let sections = [
        ("when", all_plain(rule.when())),
        ("where", all_plain(rule.abbreviations())),
        ("source", rule.formulas().to_vec()),
        ("examples", rule.examples()),
        ("file", vec![rule.file().to_owned()]),
    ];
    out + &titled(sections, 9)
}

/// Lines under titles, which take `width` columns.
fn titled(sections: impl IntoIterator<Item = (&'static str, Vec<String>)>, width: usize) -> String {
    let mut out = String::new();
    for (title, lines) in sections {
        for (index, line) in lines.iter().enumerate() {
            let title = if index == 0 { title } else { "" };
            let _ = writeln!(out, "  {} {line}", paint(FAINT, format_args!("{title:width$}")));
        }
    }
    out
}
