//! The rules and the integrator that the options ask for, and the work on a stream of expressions.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Instant;

use integrule::{Integrator, Options, Outcome, Rule, RuleError, RuleSet, Status};

use super::args::Common;
use super::console::{self, Progress};
use super::input::{self, Input};
use super::{Exit, Failure, parallel};

/// The rules that the options ask for. The faults of all the files are reported together.
pub fn load_rules(options: &Common) -> Result<RuleSet, RuleError> {
    let mut rules = if options.no_default_rules { RuleSet::empty() } else { RuleSet::built_in() };
    let errors = options.rules.iter().filter_map(|path| rules.add_path(path).err());
    let all = errors.reduce(|mut all, error| {
        all.faults.extend(error.faults);
        all
    });
    all.map_or(Ok(rules), Err)
}

pub struct Session<'a> {
    pub options: &'a Common,
    pub integrator: Integrator,
    rules: RuleSet,
}

/// An expression and what became of it.
pub struct Finished<'a> {
    pub input: Input<'a>,
    pub outcome: Outcome,
    pub began: Instant,
    /// Whether the problem was typed with decimals.
    pub has_decimals: bool,
}

/// What standard error is told of one expression.
pub struct Messages {
    error: Option<String>,
    /// Each warning as it is, and with its place.
    warnings: Vec<(String, String)>,
}

impl Finished<'_> {
    pub fn messages(&self) -> Messages {
        let Finished { input, outcome, .. } = self;
        let error = outcome.message.as_ref().filter(|_| outcome.status == Status::Error);
        Messages {
            error: error.map(|message| input.locate(outcome.offset, message)),
            warnings: outcome.warnings.iter().map(|warning| (warning.clone(), input.locate(None, warning))).collect(),
        }
    }
}

/// Gives each warning once, and remembers whether there was an error.
#[derive(Default)]
pub struct Reporter {
    given: Vec<String>,
    pub exit: Exit,
}

impl Reporter {
    /// After this many different warnings, the rest are only in the JSON records.
    const MAX_WARNINGS: usize = 100;

    pub fn report(&mut self, messages: Messages) {
        for (warning, located) in messages.warnings {
            if self.given.len() < Reporter::MAX_WARNINGS && !self.given.contains(&warning) {
                console::warning(located);
                self.given.push(warning);
            }
        }
        if let Some(error) = messages.error {
            console::error(error);
            self.exit = Exit::BadInput;
        }
    }
}

impl<'a> Session<'a> {
    pub fn new(options: &'a Common) -> Result<Session<'a>, Failure> {
        let rules = load_rules(options)?;
        let mut settings = Options::default();
        settings.prefer.clone_from(&options.prefer);
        settings.without.clone_from(&options.without);
        settings.assume.clone_from(&options.assume);
        settings.real = options.real;
        settings.thorough = options.thorough;
        settings.textbook = options.textbook;
        settings.timeout = options.timeout;
        settings.explain = options.steps || options.report.is_some() || options.dot.is_some();
        Ok(Session { options, integrator: Integrator::with(&rules, &settings)?, rules })
    }

    /// Whether a decimal such as `0.5` or `1e-3` stands in these parts of a problem, or in an assumption.
    pub fn has_decimals<'t>(&'t self, parts: impl IntoIterator<Item = &'t String>) -> bool {
        let is_decimal = |four: &[u8]| match four {
            [_, before, b'.', b'0'..=b'9'] => *before != b'.',
            _ => matches!(four, [b'0'..=b'9', b'e' | b'E', b'-', b'0'..=b'9']),
        };
        parts
            .into_iter()
            .chain(&self.options.assume)
            .any(|text| format!("  {text}").as_bytes().windows(4).any(is_decimal))
    }

    pub fn rule(&self, name: Option<&str>) -> Option<&Rule> {
        let name = name?;
        self.rules.iter().find(|rule| rule.name() == name)
    }

    /// Saturates the expressions of `files`. Each is rendered on its own thread, and delivered in order,
    /// after its messages. The exit status tells only whether the input was sound.
    pub fn run<R: Send>(
        &self,
        files: &[PathBuf],
        render: impl Fn(&Finished) -> R + Sync,
        mut deliver: impl FnMut(R) -> ControlFlow<()> + Send,
    ) -> Exit {
        let work = |input: Result<Input, Failure>| {
            let (input, began) = (input?, Instant::now());
            let has_decimals = self.has_decimals([&input.text]);
            let finished = Finished { outcome: self.integrator.run(&input.text), input, began, has_decimals };
            Ok::<_, Failure>((finished.messages(), render(&finished)))
        };
        let (mut reporter, mut progress) = (Reporter::default(), Progress::new(|| input::count(files)));
        parallel::map_in_order(input::expressions(files), self.options.jobs(), work, |result| {
            progress.advance();
            match result {
                Ok((messages, rendered)) => {
                    progress.aside(messages.error.is_some() || !messages.warnings.is_empty(), || {
                        reporter.report(messages);
                        deliver(rendered)
                    })
                }
                Err(failure) => {
                    reporter.exit = progress.aside(true, || failure.report());
                    ControlFlow::Continue(())
                }
            }
        });
        reporter.exit
    }
}
