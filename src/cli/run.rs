//! `run` and `integrate`: results to standard output, and to the report and the e-graph's file.

use std::fs::File;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::args::{Common, Integral};
use super::batch::{self, Messages, Reporter};
use super::{Exit, Failure, console, input, overwrite};
use crate::frontend::report::{self, Report};
use crate::frontend::{Finished, Session, Tally};
use crate::{Integrator, Status};

pub fn files(files: &[PathBuf], options: &Common) -> Result<Exit, Failure> {
    let began = Instant::now();
    let session = options.session()?;
    let mut output = Output::new(options, files)?;
    let mut ending = Ok(ControlFlow::Continue(()));
    let deliver = |rendered| {
        ending = output.deliver(rendered);
        *ending.as_ref().unwrap_or(&ControlFlow::Break(()))
    };
    let render = |finished: &Finished| Rendered::of(finished, &session, options);
    let run = || batch::run(&session, files, options.jobs(), render, deliver);
    let soundness = if input::are_stored(files) { console::in_batches(run)? } else { run() };
    match output.tally.total() {
        _ if ending?.is_break() => {}
        0 if soundness == Exit::Success => console::warning("there are no expressions to run"),
        0 | 1 => {}
        _ => console::note(format_args!("{} ({:.2} s)", output.tally, began.elapsed().as_secs_f64())),
    }
    Ok(soundness.max(output.finish()?))
}

pub fn integral(integral: &Integral, options: &Common) -> Result<Exit, Failure> {
    let session = options.session()?;
    let mut output = Output::new(options, &[])?;
    let mut reporter = Reporter::default();
    stacker::grow(Integrator::STACK_SIZE, || {
        let bounds = integral.from.as_deref().zip(integral.to.as_deref()).map(<[&str; 2]>::from);
        let finished = session.ask(&integral.integrand, integral.var.as_deref(), bounds);
        reporter.report(Messages::of(&finished));
        output.deliver(Rendered::of(&finished, &session, options))
    })
    .map(drop)?;
    Ok(reporter.exit.max(output.finish()?))
}

/// One expression's share of each output.
pub struct Rendered {
    status: Status,
    record: String,
    card: Option<String>,
    dot: Option<String>,
}

impl Rendered {
    pub fn of(finished: &Finished, session: &Session, options: &Common) -> Rendered {
        Rendered {
            status: finished.outcome.status,
            card: options.report.as_ref().map(|_| report::card(finished, session)),
            dot: options.dot.as_ref().and(finished.outcome.dot.clone()),
            record: options.format.record(finished, session),
        }
    }
}

pub struct Output<'a> {
    tally: Tally,
    report: Option<(&'a Path, File, Report)>,
    dot: Option<(&'a Path, File)>,
}

impl<'a> Output<'a> {
    /// Opens the files now, so that a bad path costs no work.
    pub fn new(options: &'a Common, inputs: &[PathBuf]) -> Result<Output<'a>, Failure> {
        let (report, dot) = (options.report.as_deref(), options.dot.as_deref());
        if report.is_some() && report == dot {
            return Err(Failure::Other("--report and --dot name one file; give each its own".into()));
        }
        for (path, product) in [(report, overwrite::REPORT), (dot, overwrite::GRAPH)] {
            let Some(path) = path else { continue };
            let same = |other: &PathBuf| path.canonicalize().is_ok_and(|own| other.canonicalize().ok() == Some(own));
            if path.is_file() && inputs.iter().chain(&options.rules).any(same) {
                return Err(Failure::Other(format!("{} is an input; name another file to write", path.display())));
            }
            product.may_replace(path)?;
        }
        let create = |path: &'a Path| File::create(path).map(|file| (path, file)).map_err(Failure::to("write", path));
        let report = report.map(create).transpose()?;
        Ok(Output {
            tally: Tally::default(),
            report: report.map(|(path, file)| (path, file, Report::default())),
            dot: dot.map(create).transpose()?,
        })
    }

    pub fn deliver(&mut self, rendered: Rendered) -> Result<ControlFlow<()>, Failure> {
        self.tally.add(rendered.status);
        if let (Some((_, _, report)), Some(card)) = (&mut self.report, rendered.card) {
            report.add(&card);
        }
        if let (Some((path, file)), Some(dot)) = (&mut self.dot, rendered.dot) {
            file.write_all(dot.as_bytes()).map_err(Failure::to("write", path))?;
        }
        console::print(&rendered.record)
    }

    pub fn finish(self) -> Result<Exit, Failure> {
        if let Some((path, mut file, report)) = self.report {
            file.write_all(report.page(&self.tally).as_bytes()).map_err(Failure::to("write", path))?;
        }
        let is_all_solved = self.tally.0.iter().all(|(status, _)| *status == Status::Solved);
        Ok(if is_all_solved { Exit::Success } else { Exit::Shortfall })
    }
}
