//! The boundary that every call from outside passes: it finds stack enough, and no unwinding gets past it.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::budget::{self, Exhausted, Halt};
use super::{Declarations, scope, stack};

/// Why a call gave no result.
#[derive(Debug, thiserror::Error)]
pub enum Abort {
    #[error("{}", .0.cause())]
    Limit(Exhausted),
    #[error("the call was cancelled")]
    Cancelled,
    #[error("integrule failed unexpectedly ({0}); this is a bug, so please report it with the input")]
    Bug(String),
}

impl Abort {
    fn of(payload: Box<dyn Any + Send>) -> Abort {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        match payload.downcast_ref() {
            Some(&reason) => Abort::Limit(reason),
            None => Abort::Bug(text.unwrap_or("a panic").into()),
        }
    }
}

/// Runs `job` within `work`, on the stack at hand. If it outgrows that, it starts again on a full one.
pub fn guarded<R>(work: u64, mut job: impl FnMut() -> R) -> Result<R, Abort> {
    let mut result = None;
    guard(work, &mut || result = Some(job()))?;
    result.ok_or_else(|| Abort::Bug("a job did not run".into()))
}

/// The same under `declarations`, in an arena of its own.
pub fn isolated<R: Send>(
    declarations: &Arc<Declarations>,
    work: u64,
    mut job: impl FnMut() -> R + Send,
) -> Result<R, Abort> {
    guarded(work, || Declarations::enforce(Some(declarations), || scope(&mut job)))
}

fn guard(work: u64, job: &mut dyn FnMut()) -> Result<(), Abort> {
    let mut attempt = |room| budget::afresh(work, room, || catch_unwind(AssertUnwindSafe(&mut *job)));
    let attempts = || match stack::at_hand(&mut attempt) {
        (_, Some(Halt::OutOfStack)) => stack::full(|| attempt(None)),
        ended => ended,
    };
    match catch_unwind(AssertUnwindSafe(attempts)) {
        Ok((ended, None)) => ended.map_err(Abort::of),
        Ok((_, Some(_))) => Err(Abort::Cancelled),
        Err(_) => Err(Abort::Limit(Exhausted::Size("the system refused the memory for a deeper stack"))),
    }
}
