//! `run` and `integrate`: results to standard output, and to the report and the e-graph's file.

use std::fs::File;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use integrule::{Formula, Integrator, Status};

use super::args::{Common, Integral};
use super::input::Input;
use super::report::{self, Report};
use super::session::{Finished, Reporter, Session};
use super::{Exit, Failure, console, format};

pub fn files(files: &[PathBuf], options: &Common) -> Result<Exit, Failure> {
    let began = Instant::now();
    let session = Session::new(options)?;
    let mut output = Output::new(options, files)?;
    let mut ending = Ok(ControlFlow::Continue(()));
    let deliver = |rendered| {
        ending = output.deliver(rendered);
        *ending.as_ref().unwrap_or(&ControlFlow::Break(()))
    };
    let soundness = session.run(files, |finished| Rendered::of(finished, &session), deliver);
    match output.tally.total() {
        _ if ending?.is_break() => {}
        0 if soundness == Exit::Success => console::warning("there are no expressions to run"),
        0 | 1 => {}
        _ => console::note(format_args!("{} ({:.2} s)", output.tally, began.elapsed().as_secs_f64())),
    }
    Ok(soundness.max(output.finish()?))
}

pub fn integral(integral: &Integral, options: &Common) -> Result<Exit, Failure> {
    let session = Session::new(options)?;
    let mut output = Output::new(options, &[])?;
    let mut reporter = Reporter::default();
    stacker::grow(Integrator::STACK_SIZE, || {
        let bounded = with_bounds_applied(integral);
        let integral = bounded.as_ref().unwrap_or(integral);
        let variable = variable(integral)?;
        let mut finished = integrate(integral, variable.as_deref(), &session.integrator);
        reporter.report(finished.messages());
        if let Some(variable) = variable.filter(|_| finished.outcome.offset.is_none()) {
            finished.input.text = whole_integral(integral, variable);
        }
        output.deliver(Rendered::of(&finished, &session))
    })
    .map(drop)?;
    Ok(reporter.exit.max(output.finish()?))
}

/// If the expression is an integral already, and `--var` names no other variable: its integrand, variable and bounds.
fn own_parts(integral: &Integral) -> Option<Vec<Formula>> {
    let parts = Formula::read(&integral.integrand)?.integral_parts()?;
    integral.var.as_ref().is_none_or(|var| Formula::read(var).as_ref() == parts.get(1)).then_some(parts)
}

/// `--from` and `--to` give an indefinite integral its bounds, and do not integrate it twice.
fn with_bounds_applied(integral: &Integral) -> Option<Integral> {
    let (from, to) = (Some(integral.from.clone()?), integral.to.clone());
    let [integrand, variable] = &own_parts(integral)?[..] else { return None };
    Some(Integral { integrand: integrand.to_string(), var: Some(variable.to_string()), from, to })
}

/// The variable to integrate by; `None` if the expression is an integral already, and is to be taken as it is.
fn variable(integral: &Integral) -> Result<Option<String>, Failure> {
    if integral.from.is_none() && own_parts(integral).is_some() {
        return Ok(None);
    }
    if integral.var.is_some() {
        return Ok(integral.var.clone());
    }
    match &Formula::read(&integral.integrand).map(|formula| formula.symbols()).unwrap_or_default()[..] {
        // `ax` is more likely a slip, which is warned of, than a variable.
        [only] if !only.ends_with('x') => Ok(Some(only.clone())),
        several @ [first, _, ..] if !several.iter().any(|symbol| symbol == "x") => Err(Failure::Other(format!(
            "the integrand has the symbols {}; say which is the variable, as with `--var {first}`",
            several.join(", ")
        ))),
        _ => Ok(Some("x".into())),
    }
}

fn integrate(integral: &Integral, variable: Option<&str>, integrator: &Integrator) -> Finished<'static> {
    let (began, text) = (Instant::now(), &integral.integrand);
    let outcome = match (variable, &integral.from, &integral.to) {
        (None, ..) => integrator.run(text),
        (Some(variable), Some(lower), Some(upper)) => integrator.integrate_between(text, variable, lower, upper),
        (Some(variable), ..) => integrator.integrate(text, variable),
    };
    Finished { input: Input { file: None, line: 1, text: text.clone() }, outcome, began }
}

/// The integral as a line of a file would give it.
fn whole_integral(integral: &Integral, variable: String) -> String {
    let plain = |text: &String| Formula::read(text).map_or_else(|| text.clone(), |formula| formula.to_string());
    let bounds = integral.from.iter().chain(&integral.to).map(plain);
    let parts: Vec<String> = [plain(&integral.integrand), variable].into_iter().chain(bounds).collect();
    format!("integrate({})", parts.join(", "))
}

/// One expression's share of each output.
struct Rendered {
    status: Status,
    record: String,
    card: Option<String>,
    dot: Option<String>,
}

impl Rendered {
    fn of(finished: &Finished, session: &Session) -> Rendered {
        Rendered {
            status: finished.outcome.status,
            card: session.options.report.as_ref().map(|_| report::card(finished, session)),
            dot: session.options.dot.as_ref().and(finished.outcome.dot.clone()),
            record: format::record(finished, session),
        }
    }
}

/// How many expressions ended in each way, in order of first occurrence but with the solved first.
pub struct Tally(pub Vec<(Status, usize)>);

impl Tally {
    fn add(&mut self, status: Status) {
        match self.0.iter_mut().find(|(own, _)| *own == status) {
            Some((_, count)) => *count += 1,
            None => self.0.push((status, 1)),
        }
    }

    pub fn total(&self) -> usize {
        self.0.iter().map(|(_, count)| count).sum()
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let parts: Vec<String> = self.0.iter().map(|(status, count)| format!("{count} {status}")).collect();
        write!(f, "{}: {}", console::counted(self.total(), "expression"), parts.join(", "))
    }
}

struct Output<'a> {
    tally: Tally,
    report: Option<(&'a Path, File, Report)>,
    dot: Option<(&'a Path, File)>,
}

impl<'a> Output<'a> {
    /// Opens the files now, so that a bad path costs no work.
    fn new(options: &'a Common, inputs: &[PathBuf]) -> Result<Output<'a>, Failure> {
        let create = |path: &'a Path| {
            let same = |other: &PathBuf| path.canonicalize().is_ok_and(|own| other.canonicalize().ok() == Some(own));
            if path.is_file() && inputs.iter().chain(&options.rules).any(same) {
                return Err(Failure::Other(format!("{} is an input; name another file to write", path.display())));
            }
            Ok((path, File::create(path).map_err(Failure::to("write", path))?))
        };
        let report = options.report.as_deref().map(create).transpose()?;
        Ok(Output {
            tally: Tally(vec![(Status::Solved, 0)]),
            report: report.map(|(path, file)| (path, file, Report::default())),
            dot: options.dot.as_deref().map(create).transpose()?,
        })
    }

    fn deliver(&mut self, rendered: Rendered) -> Result<ControlFlow<()>, Failure> {
        self.tally.add(rendered.status);
        if let (Some((_, _, report)), Some(card)) = (&mut self.report, rendered.card) {
            report.add(&card);
        }
        if let (Some((path, file)), Some(dot)) = (&mut self.dot, rendered.dot) {
            file.write_all(dot.as_bytes()).map_err(Failure::to("write", path))?;
        }
        console::print(&rendered.record)
    }

    fn finish(self) -> Result<Exit, Failure> {
        if let Some((path, mut file, report)) = self.report {
            file.write_all(report.page(&self.tally).as_bytes()).map_err(Failure::to("write", path))?;
        }
        let is_all_solved = self.tally.0.iter().all(|(status, _)| *status == Status::Solved);
        Ok(if is_all_solved { Exit::Success } else { Exit::Shortfall })
    }
}
