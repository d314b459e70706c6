//! Work that releases the GIL, and that Ctrl-C stops.
//!
//! Python's signal handlers may run any code, so they never run inside the engine: long work goes to other threads,
//! and the caller waits for it and for signals.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use integrule::{cancellable, internal};
use pyo3::prelude::*;

/// How long a signal may wait.
const PATIENCE: Duration = Duration::from_millis(30);

/// Most integrals are too quick to be worth a thread. One that is not starts again on its own.
pub fn one<R: Send>(py: Python<'_>, work: impl Fn() -> R + Sync) -> PyResult<R> {
    let quick = py.detach(|| {
        let (began, was_cut) = (Instant::now(), Rc::new(Cell::new(false)));
        let cut = Rc::clone(&was_cut);
        let is_late = move || {
            cut.set(began.elapsed() > PATIENCE);
            cut.get()
        };
        Some(cancellable(is_late, &work)).filter(|_| !was_cut.get())
    });
    quick.map_or_else(|| Ok(many(py, 1, 1, |_| work())?.swap_remove(0)), Ok)
}

/// `work(index)` for each index below `count`, in order, from `jobs` threads.
pub fn many<R: Send>(py: Python<'_>, count: usize, jobs: usize, work: impl Fn(usize) -> R + Sync) -> PyResult<Vec<R>> {
    let stop = Arc::new(AtomicBool::new(false));
    let indices = (0..count).take_while(|_| !stop.load(Ordering::Relaxed));
    let stoppable = |index| {
        let stop = Arc::clone(&stop);
        cancellable(move || stop.load(Ordering::Relaxed), || work(index))
    };
    let mut results = Vec::with_capacity(count);
    let keep = |result| {
        results.push(result);
        ControlFlow::Continue(())
    };
    py.detach(|| {
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            thread::Builder::new().spawn_scoped(scope, move || {
                internal::map_in_order(indices, jobs, stoppable, keep);
                drop(running);
            })?;
            while ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                Python::attach(|py| py.check_signals()).inspect_err(|_| stop.store(true, Ordering::Relaxed))?;
            }
            PyResult::Ok(())
        })
    })?;
    Ok(results)
}
