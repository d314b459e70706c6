//! The terminal: colour, messages, a pipe that may close, and the progress bar.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::{Exit, Failure, pipe};
use crate::frontend::style::{BAD, NOTABLE, paint};

/// A run that ends sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);

pub fn choose_colour(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
}

/// Writes to standard output. It breaks if the reader has gone, which is no fault.
pub fn print(text: &str) -> Result<ControlFlow<()>, Failure> {
    let wants_colour = || anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
    outcome(if !text.contains('\x1b') {
        pipe::write(text)
    } else if wants_colour() {
        pipe::flush();
        anstream::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush())
    } else {
        pipe::write(&anstream::adapter::strip_str(text).to_string())
    })
}

/// Runs `job`, whose output goes out in batches unless a person is watching it.
pub fn in_batches<R>(job: impl FnOnce() -> R) -> Result<R, Failure> {
    let (result, written) = if io::stdout().is_terminal() { (job(), Ok(())) } else { pipe::gathering(job) };
    outcome(written).map(|_| result)
}

fn outcome(written: io::Result<()>) -> Result<ControlFlow<()>, Failure> {
    match written {
        Ok(()) => Ok(ControlFlow::Continue(())),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(ControlFlow::Break(())),
        Err(error) => Err(Failure::Other(format!("cannot write the results: {error}"))),
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn note(message: impl Display) {
    pipe::flush();
    let _ = anstream::stderr().write_all(format!("{message}\n").as_bytes());
}

pub fn error(message: impl Display) {
    note(format_args!("{} {message}", paint(BAD.bold(), "error:")));
}

/// Says why a command could not go on.
pub fn failure(failure: Failure) -> Exit {
    match failure {
        Failure::Rules(faulty) => faulty.faults.iter().for_each(error),
        _ => error(failure),
    }
    Exit::BadInput
}

pub fn warning(message: impl Display) {
    note(format_args!("{} {message}", paint(NOTABLE.bold(), "warning:")));
}

/// A progress bar that appears on a terminal once a run has taken a while.
pub struct Progress<F> {
    began: Instant,
    done: u64,
    /// Finds the number of items, where that is possible. It is taken when the bar appears.
    count: Option<F>,
    bar: Option<ProgressBar>,
}

impl<F: FnOnce() -> Option<u64>> Progress<F> {
    pub fn new(count: F) -> Progress<F> {
        Progress { began: Instant::now(), done: 0, count: io::stderr().is_terminal().then_some(count), bar: None }
    }

    pub fn advance(&mut self) {
        self.done += 1;
        if let Some(total) = self.count.take_if(|_| self.began.elapsed() > PATIENCE).and_then(|count| count()) {
            let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len}, {eta} left");
            let bar = ProgressBar::new(total).with_position(self.done);
            self.bar = style.ok().map(|style| bar.with_style(style).with_finish(indicatif::ProgressFinish::AndClear));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(self.done);
        }
    }

    /// Runs `write` with the bar out of its way. `has_messages` says that it writes to standard error too.
    pub fn aside<R>(&self, has_messages: bool, write: impl FnOnce() -> R) -> R {
        match &self.bar {
            Some(bar) if has_messages || io::stdout().is_terminal() => bar.suspend(write),
            _ => write(),
        }
    }
}
