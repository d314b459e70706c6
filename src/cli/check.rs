//! `rules check`.

use std::fmt::Write as _;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::args::{Common, Format, is_within};
use super::console::{self, Progress};
use super::{Exit, Failure, parallel};
use crate::RuleCheck;
use crate::frontend::Subject;
use crate::frontend::style::{BAD, GOOD, NOTABLE, STRONG, counted, paint};

/// Checks the functions and rules in `paths`, among all those that the options load; with no paths, all of those.
pub fn rules(paths: &[PathBuf], options: &Common) -> Result<Exit, Failure> {
    let mut with_paths = options.clone();
    paths.iter().for_each(|path| with_paths.add_rules(path));
    let set = with_paths.load_rules()?;
    let is_chosen =
        |subject: &Subject| paths.is_empty() || paths.iter().any(|path| is_within(Path::new(subject.file()), path));
    let chosen: Vec<Subject> = Subject::all(&set).filter(is_chosen).collect();
    let (mut functions, mut rules, mut falls_short) = ([0; 3], [0; 3], false);
    let mut printed = Ok(ControlFlow::Continue(()));
    let mut progress = Progress::new(|| Some(chosen.len() as u64));
    let check = |subject| (subject, Subject::check(subject, &set));
    parallel::map_in_order(chosen.iter().copied(), options.jobs(), check, |(subject, check)| {
        let [passed, failed, unchecked] = if matches!(subject, Subject::Rule(_)) { &mut rules } else { &mut functions };
        *match check {
            RuleCheck::Passed(_) => passed,
            RuleCheck::Failed(_) => failed,
            RuleCheck::Unchecked => unchecked,
        } += 1;
        falls_short |= subject.falls_short(&check);
        progress.advance();
        let text = match options.format {
            Format::Json => format!("{}\n", subject.json(&check)),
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

fn as_text(subject: Subject, check: &RuleCheck) -> String {
    let (name, file) = (paint(STRONG, subject.name()), subject.file());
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
