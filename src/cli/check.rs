//! `rules check`.

use std::fmt::Write as _;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use integrule::{DeclaredFunction, Rule, RuleCheck};
use serde_json::json;

use super::args::{Common, Format};
use super::console::{self, BAD, GOOD, NOTABLE, Progress, STRONG, counted, paint};
use super::session::load_rules;
use super::{Exit, Failure, parallel};

/// What is checked.
#[derive(Clone, Copy)]
enum Subject<'a> {
    Function(&'a DeclaredFunction),
    Rule(&'a Rule),
}

impl<'a> Subject<'a> {
    fn name_and_file(self) -> (&'a str, &'a str) {
        match self {
            Subject::Function(function) => (function.name(), function.file()),
            Subject::Rule(rule) => (rule.name(), rule.file()),
        }
    }

    fn why_unchecked(self) -> &'static str {
        match self {
            Subject::Function(function) if !function.has_value() => "it has no `value` to compare its formulas with",
            Subject::Function(_) => "for one of its formulas, no arguments were found at which both sides have a value",
            Subject::Rule(_) => {
                "no instance was found on which to compare its sides; add an example, with `= result` if the rule \
                 defines a function, or declare its functions with a `value`"
            }
        }
    }
}

/// Checks the functions and rules in `paths`, among all those that the options load; with no paths, all of those.
pub fn rules(paths: &[PathBuf], options: &Common) -> Result<Exit, Failure> {
    let mut with_paths = options.clone();
    for path in paths {
        if !with_paths.rules.iter().any(|loaded| is_within(path, loaded)) {
            with_paths.rules.retain(|loaded| !is_within(loaded, path));
            with_paths.rules.push(path.clone());
        }
    }
    let set = load_rules(&with_paths)?;
    let is_chosen = |subject: &Subject| {
        paths.is_empty() || paths.iter().any(|path| is_within(Path::new(subject.name_and_file().1), path))
    };
    let subjects = set
        .functions()
        .filter(|function| function.has_formulas())
        .map(Subject::Function)
        .chain(set.iter().map(Subject::Rule));
    let chosen: Vec<Subject> = subjects.filter(is_chosen).collect();
    let (mut functions, mut rules, mut falls_short) = ([0; 3], [0; 3], false);
    let mut printed = Ok(ControlFlow::Continue(()));
    let mut progress = Progress::new(|| Some(chosen.len() as u64));
    let check = |subject| match subject {
        Subject::Function(function) => (subject, set.check_function(function)),
        Subject::Rule(rule) => (subject, set.check(rule)),
    };
    parallel::map_in_order(chosen.iter().copied(), options.jobs(), check, |(subject, check)| {
        let [passed, failed, unchecked] = if matches!(subject, Subject::Rule(_)) { &mut rules } else { &mut functions };
        *match check {
            RuleCheck::Passed(_) => passed,
            RuleCheck::Failed(_) => failed,
            RuleCheck::Unchecked => unchecked,
        } += 1;
        // A function with no value is defined by its formulas, so it lacks nothing.
        let is_definition = matches!(subject, Subject::Function(function) if !function.has_value());
        falls_short |= !is_definition && !matches!(check, RuleCheck::Passed(_));
        progress.advance();
        let text = match options.format {
            Format::Json => as_json(subject, &check),
            _ if paths.is_empty() && matches!(check, RuleCheck::Passed(_)) => return ControlFlow::Continue(()),
            _ => as_text(subject, &check),
        };
        printed = progress.aside(false, || console::print(&text));
        *printed.as_ref().unwrap_or(&ControlFlow::Break(()))
    });
    drop(progress);
    if printed?.is_continue() {
        for (noun, [passed, failed, unchecked]) in [("function", functions), ("rule", rules)] {
            let total = passed + failed + unchecked;
            if total > 0 || noun == "rule" {
                let total = counted(total, noun);
                console::note(format_args!("{total}: {passed} passed, {failed} failed, {unchecked} unchecked"));
            }
        }
    }
    Ok(if falls_short { Exit::Shortfall } else { Exit::Success })
}

/// Whether `path` is `outer` or lies below it, however the two are spelt.
fn is_within(path: &Path, outer: &Path) -> bool {
    matches!((path.canonicalize(), outer.canonicalize()), (Ok(path), Ok(outer)) if path.starts_with(&outer))
}

fn as_text(subject: Subject, check: &RuleCheck) -> String {
    let (name, file) = subject.name_and_file();
    let name = paint(STRONG, name);
    match check {
        RuleCheck::Passed(count) => format!("{}    {name} ({})\n", paint(GOOD, "passed"), counted(*count, "instance")),
        RuleCheck::Unchecked => {
            format!("{} {name} ({file})\n    {}\n", paint(NOTABLE, "unchecked"), subject.why_unchecked())
        }
        RuleCheck::Failed(faults) => {
            let mut text = format!("{}    {name} ({file})\n", paint(BAD, "failed"));
            faults.iter().flat_map(|fault| fault.lines()).for_each(|line| _ = writeln!(text, "    {line}"));
            text
        }
    }
}

fn as_json(subject: Subject, check: &RuleCheck) -> String {
    let (status, instances, faults) = match check {
        RuleCheck::Passed(count) => ("passed", Some(count), &[][..]),
        RuleCheck::Failed(faults) => ("failed", None, &faults[..]),
        RuleCheck::Unchecked => ("unchecked", None, &[][..]),
    };
    let ((name, file), kind) =
        (subject.name_and_file(), if matches!(subject, Subject::Rule(_)) { "rule" } else { "function" });
    let record =
        json!({"name": name, "kind": kind, "file": file, "status": status, "instances": instances, "faults": faults});
    format!("{record}\n")
}
