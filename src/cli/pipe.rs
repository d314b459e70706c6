//! Standard output in batches. To wake a reader for every result would add a fifteenth to the time of each.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

/// No text is held back for longer than this, nor more of it than this.
const LONGEST_WAIT: Duration = Duration::from_millis(20);
const MOST_BYTES: usize = 32 << 10;

struct Batch {
    is_gathering: bool,
    text: String,
    /// Why a batch could not be written, until the caller has been told.
    fault: Option<io::Error>,
}

static BATCH: Mutex<Batch> = Mutex::new(Batch { is_gathering: false, text: String::new(), fault: None });

fn batch() -> MutexGuard<'static, Batch> {
    BATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Batch {
    fn flush(&mut self) {
        if !self.text.is_empty() && self.fault.is_none() {
            let mut out = io::stdout().lock();
            self.fault = out.write_all(self.text.as_bytes()).and_then(|()| out.flush()).err();
        }
        self.text.clear();
    }

    fn outcome(&mut self) -> io::Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }
}

/// Writes at once, or soon within [`gathering`]. An error may be that of an earlier text.
pub fn write(text: &str) -> io::Result<()> {
    let mut batch = batch();
    batch.text.push_str(text);
    if !batch.is_gathering || batch.text.len() > MOST_BYTES || batch.fault.is_some() {
        batch.flush();
    }
    batch.outcome()
}

/// Writes what has been held back, so that other output comes after it.
pub fn flush() {
    batch().flush();
}

/// Runs `job` with its texts gathered, and tells how writing the last of them went.
pub fn gathering<R>(job: impl FnOnce() -> R) -> (R, io::Result<()>) {
    let result = thread::scope(|scope| {
        let (_is_running, ended) = mpsc::channel::<()>();
        let keep_time = move || {
            while ended.recv_timeout(LONGEST_WAIT) == Err(RecvTimeoutError::Timeout) {
                flush();
            }
        };
        // If the system refuses the thread, nothing is held back.
        let has_timer = thread::Builder::new().spawn_scoped(scope, keep_time).is_ok();
        batch().is_gathering = has_timer;
        job()
    });
    let mut batch = batch();
    batch.is_gathering = false;
    batch.flush();
    (result, batch.outcome())
}
