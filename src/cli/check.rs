//! `rules check`.

use std::fmt::Write as _;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use integrule::{Rule, RuleCheck};
use serde_json::json;

use super::args::{Common, Format};
use super::console::{self, BAD, GOOD, NOTABLE, Progress, STRONG, counted, paint};
use super::session::load_rules;
use super::{Exit, Failure, parallel};

/// Checks the rules in `paths`, among all those that the options load; with no paths, all of those.
pub fn rules(paths: &[PathBuf], options: &Common) -> Result<Exit, Failure> {
    let mut with_paths = options.clone();
    for path in paths {
        if !with_paths.rules.iter().any(|loaded| is_within(path, loaded)) {
            with_paths.rules.retain(|loaded| !is_within(loaded, path));
            with_paths.rules.push(path.clone());
        }
    }
    let set = load_rules(&with_paths)?;
    let is_chosen = |rule: &&Rule| paths.is_empty() || paths.iter().any(|path| is_within(Path::new(rule.file()), path));
    let chosen: Vec<&Rule> = set.iter().filter(is_chosen).collect();
    let (mut passed, mut failed, mut unchecked, mut printed) = (0, 0, 0, Ok(ControlFlow::Continue(())));
    let mut progress = Progress::new(|| Some(chosen.len() as u64));
    let check = |rule| (rule, set.check(rule));
    parallel::map_in_order(chosen.iter().copied(), options.jobs(), check, |(rule, check)| {
        *match check {
            RuleCheck::Passed(_) => &mut passed,
            RuleCheck::Failed(_) => &mut failed,
            RuleCheck::Unchecked => &mut unchecked,
        } += 1;
        progress.advance();
        let text = match options.format {
            Format::Json => as_json(rule, &check),
            _ if paths.is_empty() && matches!(check, RuleCheck::Passed(_)) => return ControlFlow::Continue(()),
            _ => as_text(rule, &check),
        };
        printed = progress.aside(false, || console::print(&text));
        *printed.as_ref().unwrap_or(&ControlFlow::Break(()))
    });
    drop(progress);
    if printed?.is_continue() {
        let total = counted(chosen.len(), "rule");
        console::note(format_args!("{total}: {passed} passed, {failed} failed, {unchecked} unchecked"));
    }
    Ok(if passed == chosen.len() { Exit::Success } else { Exit::Shortfall })
}

/// Whether `path` is `outer` or lies below it, however the two are spelt.
fn is_within(path: &Path, outer: &Path) -> bool {
    matches!((path.canonicalize(), outer.canonicalize()), (Ok(path), Ok(outer)) if path.starts_with(&outer))
}

fn as_text(rule: &Rule, check: &RuleCheck) -> String {
    let (name, file) = (paint(STRONG, rule.name()), rule.file());
    match check {
        RuleCheck::Passed(count) => format!("{}    {name} ({})\n", paint(GOOD, "passed"), counted(*count, "instance")),
        RuleCheck::Unchecked => format!(
            "{} {name} ({file})\n    no instance was found on which to compare its sides; add an example, \
             with `= result` if the rule defines a function\n",
            paint(NOTABLE, "unchecked")
        ),
        RuleCheck::Failed(faults) => {
            let mut text = format!("{}    {name} ({file})\n", paint(BAD, "failed"));
            faults.iter().flat_map(|fault| fault.lines()).for_each(|line| _ = writeln!(text, "    {line}"));
            text
        }
    }
}

fn as_json(rule: &Rule, check: &RuleCheck) -> String {
    let (status, instances, faults) = match check {
        RuleCheck::Passed(count) => ("passed", Some(count), &[][..]),
        RuleCheck::Failed(faults) => ("failed", None, &faults[..]),
        RuleCheck::Unchecked => ("unchecked", None, &[][..]),
    };
    let record =
        json!({"name": rule.name(), "file": rule.file(), "status": status, "instances": instances, "faults": faults});
    format!("{record}\n")
}
