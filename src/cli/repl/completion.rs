//! What Tab offers: commands, their arguments, functions and constants.

use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter};

use super::command::{self, COMMANDS, Command, SWITCH};
use super::last::LAST;
use crate::RuleSet;

pub struct Completion(pub RuleSet);

impl Completer for Completion {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let (rules, typed) = (&self.0, line[..cursor].trim_start());
        let (word, argument) = typed.split_once(' ').unwrap_or_default();
        let (start, mut choices): (&str, Vec<String>) = match command::named(word) {
            _ if typed.starts_with(':') && word.is_empty() => {
                (typed, COMMANDS.iter().map(|(_, name, ..)| format!("{name} ")).collect())
            }
            Ok((Command::Load, ..)) => {
                let (start, paths) = FilenameCompleter::new().complete_path(line, cursor)?;
                return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
            }
            Ok((Command::Show, ..)) => {
                let names = rules.iter().map(|rule| rule.name()).chain(rules.functions().map(|own| own.name()));
                let formulas = rules.iter().flat_map(|rule| rule.formulas()).cloned();
                (argument.trim_start(), names.map(String::from).chain(formulas).collect())
            }
            Ok((_, _, SWITCH, _)) => (argument.trim_start(), vec!["on".into(), "off".into()]),
            _ => {
                let before = typed.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
                let name = typed[before.len()..].trim_start_matches(|c: char| c.is_ascii_digit());
                let calls = rules.function_names().map(|name| format!("{name}("));
                (name, calls.chain([LAST, "given", "pi", "oo", "euler_gamma", "catalan"].map(String::from)).collect())
            }
        };
        choices.retain(|choice| choice.starts_with(start));
        choices.sort();
        choices.dedup();
        Ok((cursor - start.len(), choices))
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::Helper for Completion {}
