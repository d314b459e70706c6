//! Limits on work and time, felt in every loop that calls [`spend`].
//!
//! Work is counted in units of very roughly 50 ns, so results do not depend on the machine.
//! Running out unwinds to the nearest [`within`] or [`limited`], which keeps `Result` out of the algebra.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::Instant;

/// Why a computation was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    /// The work allowance ran out.
    Work,
    /// The deadline passed.
    Time,
    /// A number, a polynomial or a term grew past its limit; the text says which.
    Size(&'static str),
}

const WORK_BETWEEN_CLOCK_READS: u64 = 20_000;

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_CHECK: Cell<u64> = const { Cell::new(u64::MAX) };
    static NEXT_CLOCK_READ: Cell<u64> = const { Cell::new(0) };
    static CEILING: Cell<u64> = const { Cell::new(u64::MAX) };
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Records work, and unwinds if the allowance or the time is used up.
#[inline]
pub fn spend(work: u64) {
    let spent = SPENT.get().saturating_add(work);
    SPENT.set(spent);
    if spent > NEXT_CHECK.get() {
        check(spent);
    }
}

/// The work done so far under the innermost [`limited`].
pub fn spent() -> u64 {
    SPENT.get()
}

/// The work that may still be done.
pub fn remaining() -> u64 {
    CEILING.get().saturating_sub(SPENT.get())
}

#[cold]
fn check(spent: u64) {
    if spent > CEILING.get() {
        give_up(Exhausted::Work);
    }
    if spent > NEXT_CLOCK_READ.get() {
        if DEADLINE.get().is_some_and(|deadline| Instant::now() > deadline) {
            give_up(Exhausted::Time);
        }
        NEXT_CLOCK_READ.set(spent.saturating_add(WORK_BETWEEN_CLOCK_READS));
    }
    set_ceiling(CEILING.get());
}

/// Abandons the computation. No panic hook runs and nothing is printed.
#[cold]
pub fn give_up(reason: Exhausted) -> ! {
    resume_unwind(Box::new(reason))
}

fn set_ceiling(ceiling: u64) {
    CEILING.set(ceiling);
    NEXT_CHECK.set(ceiling.min(NEXT_CLOCK_READ.get()));
}

fn catch<R>(job: impl FnOnce() -> R) -> Result<R, Exhausted> {
    catch_unwind(AssertUnwindSafe(job)).map_err(|payload| match payload.downcast::<Exhausted>() {
        Ok(reason) => *reason,
        Err(other) => resume_unwind(other),
    })
}

/// Runs `job` with at most `work` of the remaining allowance. The end of the outer allowance,
/// or of the time, is not caught here.
pub fn within<R>(work: u64, job: impl FnOnce() -> R) -> Result<R, Exhausted> {
    let outer = CEILING.get();
    set_ceiling(outer.min(SPENT.get().saturating_add(work)));
    let result = catch(job);
    set_ceiling(outer);
    match result {
        Err(Exhausted::Time) => give_up(Exhausted::Time),
        Err(_) if SPENT.get() > outer => give_up(Exhausted::Work),
        _ => result,
    }
}

/// Runs `job` on an allowance of its own, and catches every reason for giving up.
/// An outer deadline still holds.
pub fn limited<R>(work: u64, deadline: Option<Instant>, job: impl FnOnce() -> R) -> Result<R, Exhausted> {
    let outer = DEADLINE.get();
    apart(work, [deadline, outer].into_iter().flatten().min(), || catch(job))
}

/// Runs `job` on an allowance of its own, in half of the time that is left, so that the caller can do without it.
pub fn in_spare_time<R>(job: impl FnOnce() -> R) -> Result<R, Exhausted> {
    let halfway = |deadline: Instant| deadline - deadline.saturating_duration_since(Instant::now()) / 2;
    limited(remaining(), DEADLINE.get().map(halfway), job)
}

/// Runs `job` as if outside every allowance and deadline.
pub fn unmetered<R>(job: impl FnOnce() -> R) -> R {
    apart(u64::MAX, None, job)
}

/// Counts the work of `job`, which must not unwind, apart from the work around it.
fn apart<R>(work: u64, deadline: Option<Instant>, job: impl FnOnce() -> R) -> R {
    let (spent, ceiling, outer_deadline) = (SPENT.replace(0), CEILING.get(), DEADLINE.replace(deadline));
    let next_read = NEXT_CLOCK_READ.replace(if deadline == outer_deadline { WORK_BETWEEN_CLOCK_READS } else { 0 });
    set_ceiling(work);
    let result = job();
    SPENT.set(spent);
    DEADLINE.set(outer_deadline);
    NEXT_CLOCK_READ.set(next_read);
    set_ceiling(ceiling);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_allowance_ends_without_ending_the_outer_one() {
        let result = limited(100, None, || (within(10, || spend(11)), within(10, || spend(10))));
        assert_eq!(result, Ok((Err(Exhausted::Work), Ok(()))));
    }

    #[test]
    fn the_outer_allowance_and_the_deadline_pass_through_an_inner_one() {
        assert_eq!(limited(5, None, || within(10, || spend(7))), Err(Exhausted::Work));
        let past = Instant::now().checked_sub(std::time::Duration::from_millis(1));
        assert_eq!(limited(100, past, || within(10, || spend(1))), Err(Exhausted::Time));
    }
}
