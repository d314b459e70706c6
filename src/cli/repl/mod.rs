//! `repl`: a dialogue of expressions and commands.

mod command;
mod completion;
mod editor;
mod last;

use std::io::{self, IsTerminal, Read};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use self::command::Command;
use self::editor::Editor;
use super::args::Common;
use super::batch::{Messages, Reporter};
use super::run::{Output, Rendered};
use super::{Exit, Failure, console, rules};
use crate::frontend::style::counted;
use crate::frontend::{Finished, Input, Session};
use crate::{Entry, ExpressionFile, Formula, RuleSet, cancellable};

struct Dialogue<'a> {
    options: Common,
    session: Session,
    output: Output<'a>,
    last: Option<Formula>,
    is_interrupted: Arc<AtomicBool>,
    exit: Exit,
}

pub fn converse(options: &Common) -> Result<Exit, Failure> {
    let (session, output) = (options.session()?, Output::new(options, &[])?);
    let is_interrupted = Arc::default();
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&is_interrupted))
        .map_err(|error| Failure::Other(format!("cannot catch Ctrl-C: {error}")))?;
    let mut dialogue =
        Dialogue { options: options.clone(), session, output, last: None, is_interrupted, exit: Exit::Success };
    if !io::stdin().is_terminal() {
        let _ = dialogue.follow(io::stdin())?;
        return Ok(dialogue.exit.max(dialogue.output.finish()?));
    }
    console::note(concat!("integrule ", env!("CARGO_PKG_VERSION"), ". Try integrate(x*sin(x), x), or :help."));
    let mut editor = Editor::open()?;
    while let Some(text) = editor.line(&dialogue.session.rules)?
        && dialogue.follow(text.as_bytes())?.is_continue()
    {}
    // A person has seen each fault already.
    dialogue.output.finish().map(|_| Exit::Success)
}

impl Dialogue<'_> {
    /// Answers each entry of a pipe, or of what was typed or pasted.
    fn follow(&mut self, source: impl Read + Send) -> Result<ControlFlow<()>, Failure> {
        let unreadable = |error| Failure::to("read", Path::new("the input"))(error);
        for entry in ExpressionFile::new(source).map_err(unreadable)? {
            match self.answer(entry.map_err(unreadable)?) {
                Ok(Continue(())) => {}
                Ok(Break(())) => return Ok(Break(())),
                Err(failure) => self.exit = console::failure(failure),
            }
        }
        Ok(Continue(()))
    }

    fn answer(&mut self, Entry { line, text }: Entry) -> Result<ControlFlow<()>, Failure> {
        let Some((command, argument)) = command::read(&text)? else {
            return self.solve(line, &text, |session, text| session.run(Input::typed(text)));
        };
        match command {
            Command::Integrate => return self.solve(line, argument, |session, text| session.ask(text, None, None)),
            Command::Assume => self.assume(|facts| facts.extend((!argument.is_empty()).then(|| argument.into())))?,
            Command::Forget => self.forget(argument)?,
            Command::Steps => self.switch("steps", argument, |options| &mut options.steps)?,
            Command::Textbook => self.switch("textbook", argument, |options| &mut options.textbook)?,
            Command::Real => self.switch("real", argument, |options| &mut options.real)?,
            Command::Thorough => self.switch("thorough", argument, |options| &mut options.thorough)?,
            Command::Load => self.reload(Some(path(argument)))?,
            Command::Reload => self.reload(None)?,
            Command::Show => return console::print(&rules::shown(argument, &self.session.rules, self.options.format)?),
            Command::Help => return console::print(&command::help()),
            Command::Quit => return Ok(Break(())),
        }
        Ok(Continue(()))
    }

    fn solve(
        &mut self,
        line: usize,
        text: &str,
        work: fn(&Session, &str) -> Finished<'static>,
    ) -> Result<ControlFlow<()>, Failure> {
        let (text, is_interrupted) =
            (last::filled_in(text, self.last.as_ref(), &self.session)?, Arc::clone(&self.is_interrupted));
        is_interrupted.store(false, Ordering::Relaxed);
        let mut finished = cancellable(move || is_interrupted.load(Ordering::Relaxed), || work(&self.session, &text));
        finished.input.line = line;
        let mut reporter = Reporter::default();
        reporter.report(Messages::of(&finished));
        self.exit = self.exit.max(reporter.exit);
        self.last = finished.outcome.result.clone().or(self.last.take());
        self.output.deliver(Rendered::of(&finished, &self.session, &self.options))
    }

    /// Goes on with these options and rules. If they do not serve, nothing changes.
    fn adopt(&mut self, options: Common, rules: RuleSet) -> Result<(), Failure> {
        (self.session, self.options) = (options.session_with(rules)?, options);
        Ok(())
    }

    fn switch(&mut self, name: &str, state: &str, field: fn(&mut Common) -> &mut bool) -> Result<(), Failure> {
        let mut options = self.options.clone();
        let is_on = if state.is_empty() { !*field(&mut options) } else { state == "on" };
        *field(&mut options) = is_on;
        self.adopt(options, self.session.rules.clone())?;
        console::note(format_args!("{name}: {}", if is_on { "on" } else { "off" }));
        Ok(())
    }

    fn assume(&mut self, change: impl FnOnce(&mut Vec<String>)) -> Result<(), Failure> {
        let mut options = self.options.clone();
        change(&mut options.assume);
        self.adopt(options, self.session.rules.clone())?;
        let facts = &self.options.assume;
        console::note(format_args!("assuming {}", if facts.is_empty() { "nothing".into() } else { facts.join("; ") }));
        Ok(())
    }

    fn forget(&mut self, named: &str) -> Result<(), Failure> {
        let is_named = |facts: &String| named.is_empty() || facts.replace(' ', "") == named.replace(' ', "");
        if !named.is_empty() && !self.options.assume.iter().any(is_named) {
            return Err(Failure::Other(format!("`{named}` is not among the assumptions; `:assume` lists them")));
        }
        self.assume(|all| all.retain(|facts| !is_named(facts)))
    }

    fn reload(&mut self, added: Option<PathBuf>) -> Result<(), Failure> {
        let mut options = self.options.clone();
        added.iter().for_each(|path| options.add_rules(path));
        let rules = options.load_rules()?;
        self.adopt(options, rules)?;
        let paths: Vec<String> = self.options.rules.iter().map(|path| path.display().to_string()).collect();
        let is_own = |file: &str| self.options.rules.iter().any(|path| Path::new(file).starts_with(path));
        let count = counted(self.session.rules.iter().filter(|rule| is_own(rule.file())).count(), "rule");
        console::note(match &paths[..] {
            [] => "there are no rule files; `:load PATH` adds one".into(),
            _ => format!("read {count} from {}", paths.join(", ")),
        });
        Ok(())
    }
}

/// A path as a shell would read it: without its quotes or escaped spaces, and with `~` for the home folder.
fn path(typed: &str) -> PathBuf {
    let plain = typed.trim_matches(['"', '\'']).replace(r"\ ", " ");
    plain.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest))).unwrap_or_else(|| plain.into())
}
