//! The work on a stream of expressions, and what standard error is told of it.

use std::ops::ControlFlow;
use std::path::PathBuf;

use super::console::{self, Progress};
use super::{Exit, Failure, input, parallel};
use crate::Status;
use crate::frontend::{Finished, Input, Session};

/// What standard error is told of one expression.
pub struct Messages {
    error: Option<String>,
    /// Each warning as it is, and with its place.
    warnings: Vec<(String, String)>,
}

impl Messages {
    pub fn of(Finished { input, outcome, .. }: &Finished) -> Messages {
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

/// Saturates the expressions of `files`. Each is rendered on its own thread, and delivered in order,
/// after its messages. The exit status tells only whether the input was sound.
pub fn run<R: Send>(
    session: &Session,
    files: &[PathBuf],
    jobs: usize,
    render: impl Fn(&Finished) -> R + Sync,
    mut deliver: impl FnMut(R) -> ControlFlow<()> + Send,
) -> Exit {
    let work = |input: Result<Input, Failure>| {
        let finished = session.run(input?);
        Ok::<_, Failure>((Messages::of(&finished), render(&finished)))
    };
    let (mut reporter, mut progress) = (Reporter::default(), Progress::new(|| input::count(files)));
    parallel::map_in_order(input::expressions(files), jobs, work, |result| {
        progress.advance();
        match result {
            Ok((messages, rendered)) => {
                progress.aside(messages.error.is_some() || !messages.warnings.is_empty(), || {
                    reporter.report(messages);
                    deliver(rendered)
                })
            }
            Err(failure) => {
                reporter.exit = progress.aside(true, || console::failure(failure));
                ControlFlow::Continue(())
            }
        }
    });
    reporter.exit
}
