//! The extension module `integrule._native`: text in, the command line's records out. The rest is written in Python.

mod interrupt;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use integrule::Options;
use integrule::internal::{self, Finished, Input, format, report};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pyo3::import_exception!(integrule._errors, RuleError);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    rules: Vec<PathBuf>,
    default_rules: bool,
    prefer: Vec<String>,
    without: Vec<String>,
    assume: Vec<String>,
    real: bool,
    thorough: bool,
    textbook: bool,
    timeout: f64,
    steps: bool,
    digits: Option<u16>,
}

/// Rules and options, ready for any number of threads.
#[pyclass(frozen, module = "integrule._native")]
struct Session(Arc<internal::Session>);

#[pymethods]
impl Session {
    #[new]
    fn new(py: Python<'_>, settings: Settings) -> PyResult<Session> {
        py.detach(|| {
            let rules = internal::load_rules(settings.default_rules, &settings.rules)
                .map_err(|error| RuleError::new_err(error.to_string()))?;
            let mut options = Options::default();
            (options.prefer, options.without, options.assume) = (settings.prefer, settings.without, settings.assume);
            (options.real, options.thorough, options.textbook) = (settings.real, settings.thorough, settings.textbook);
            options.timeout = Duration::try_from_secs_f64(settings.timeout).unwrap_or(Duration::MAX);
            options.explain = settings.steps;
            let mut session =
                internal::Session::new(rules, &options).map_err(|error| PyValueError::new_err(error.to_string()))?;
            session.digits = settings.digits;
            Ok(Session(Arc::new(session)))
        })
    }

    fn run(&self, py: Python<'_>, text: &str) -> PyResult<Record> {
        interrupt::one(py, || self.record(1, text))
    }

    fn run_many(&self, py: Python<'_>, texts: Vec<String>, jobs: usize) -> PyResult<Vec<Record>> {
        interrupt::many(py, texts.len(), jobs, |index| self.record(index + 1, &texts[index]))
    }
}

impl Session {
    fn record(&self, line: usize, text: &str) -> Record {
        let finished = self.0.run(Input { file: None, line, text: text.to_owned() });
        Record { json: format::json(&finished, &self.0), finished, session: Arc::clone(&self.0) }
    }
}

/// What became of one expression. It is typeset only on request.
#[pyclass(frozen, module = "integrule._native")]
struct Record {
    #[pyo3(get)]
    json: String,
    finished: Finished<'static>,
    session: Arc<internal::Session>,
}

#[pymethods]
impl Record {
    #[getter]
    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| format::text(&self.finished, &self.session))
    }

    #[getter]
    fn latex(&self, py: Python<'_>) -> String {
        py.detach(|| format::latex(&self.finished, &self.session))
    }

    #[getter]
    fn html(&self, py: Python<'_>) -> String {
        let parts = [report::equation, report::notes, report::steps, report::near_misses];
        py.detach(|| parts.map(|part| part(&self.finished, &self.session)).concat())
    }

    #[getter]
    fn dot(&self) -> Option<&str> {
        self.finished.outcome.dot.as_deref()
    }
}

/// Runs the `integrule` command, and returns its exit status.
#[pyfunction]
fn command_line(py: Python<'_>, argv: Vec<OsString>) -> u8 {
    py.detach(|| internal::command_line(argv))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Session>()?;
    module.add_class::<Record>()?;
    module.add_function(wrap_pyfunction!(command_line, module)?)
}
