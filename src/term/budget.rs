//! Limits on work, time and stack, felt in every loop that calls [`spend`].
//!
//! Work is counted in units of very roughly 50 ns, so results do not depend on the machine.
//! Running out unwinds to the nearest [`within`] or [`limited`], which keeps `Result` out of the algebra.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::Duration;

use super::cancel;
use super::stack::{self, Room};

/// Why a computation was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    /// The work allowance ran out.
    Work,
    /// The deadline passed, or the whole call is being halted.
    Time,
    /// A number, a polynomial or a term grew past its limit; the text says which.
    Size(&'static str),
}

impl Exhausted {
    pub fn cause(self) -> &'static str {
        match self {
            Exhausted::Work => "the work budget ran out",
            Exhausted::Time => "the time ran out",
            Exhausted::Size(what) => what,
        }
    }
}

/// Why a whole call is given up. It unwinds as the end of the time does, and whatever the call then gives is dropped.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    Cancelled,
    OutOfStack,
}

/// A moment on the caller's clock. Work that has a deadline can be cancelled too.
#[derive(Clone, Copy)]
pub struct Deadline {
    clock: fn() -> Duration,
    at: Duration,
}

impl Deadline {
    pub fn after(allowed: Duration, clock: fn() -> Duration) -> Deadline {
        Deadline { clock, at: clock().saturating_add(allowed) }
    }
}

const WORK_BETWEEN_CLOCK_READS: u64 = 20_000;
const WORK_BETWEEN_STACK_READS: u64 = 64;

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_CHECK: Cell<u64> = const { Cell::new(u64::MAX) };
    static NEXT_CLOCK_READ: Cell<u64> = const { Cell::new(0) };
    static CEILING: Cell<u64> = const { Cell::new(u64::MAX) };
    static DEADLINE: Cell<Option<Deadline>> = const { Cell::new(None) };
    static NEXT_STACK_READ: Cell<u64> = const { Cell::new(u64::MAX) };
    static ROOM: Cell<Option<Room>> = const { Cell::new(None) };
    static HALT: Cell<Option<Halt>> = const { Cell::new(None) };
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
    if spent > NEXT_STACK_READ.get() {
        if HALT.get().is_some() || ROOM.get().is_some_and(Room::is_used_up) {
            halt(Halt::OutOfStack);
        }
        NEXT_STACK_READ.set(spent.saturating_add(WORK_BETWEEN_STACK_READS));
    }
    if spent > NEXT_CLOCK_READ.get() {
        if let Some(Deadline { clock, at }) = DEADLINE.get() {
            if HALT.get().is_some() || cancel::is_asked() {
                halt(Halt::Cancelled);
            }
            if clock() > at {
                give_up(Exhausted::Time);
            }
        }
        NEXT_CLOCK_READ.set(spent.saturating_add(WORK_BETWEEN_CLOCK_READS));
    }
    set_ceiling(CEILING.get());
}

/// Unwinds unless the stack has room for passes over a term or a tree that is `depth` deep.
#[inline]
pub fn reach(depth: usize) {
    if depth > stack::SHALLOW && ROOM.get().is_some_and(|room| depth > room.levels()) {
        halt(Halt::OutOfStack);
    }
}

/// The first reason stands.
#[cold]
fn halt(reason: Halt) -> ! {
    HALT.set(HALT.get().or(Some(reason)));
    give_up(Exhausted::Time)
}

/// Abandons the computation. No panic hook runs and nothing is printed.
#[cold]
pub fn give_up(reason: Exhausted) -> ! {
    resume_unwind(Box::new(reason))
}

fn set_ceiling(ceiling: u64) {
    CEILING.set(ceiling);
    NEXT_CHECK.set(ceiling.min(NEXT_CLOCK_READ.get()).min(NEXT_STACK_READ.get()));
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
pub fn limited<R>(work: u64, deadline: Option<Deadline>, job: impl FnOnce() -> R) -> Result<R, Exhausted> {
    let outer = DEADLINE.get();
    apart(work, [deadline, outer].into_iter().flatten().min_by_key(|own| own.at), ROOM.get(), || catch(job))
}

/// Runs `job` on an allowance of its own, in half of the time that is left, so that the caller can do without it.
pub fn in_spare_time<R>(job: impl FnOnce() -> R) -> Result<R, Exhausted> {
    let halfway = |Deadline { clock, at }| Deadline { clock, at: at - at.saturating_sub(clock()) / 2 };
    limited(remaining(), DEADLINE.get().map(halfway), job)
}

/// Runs `job` as if outside every allowance and deadline.
pub fn unmetered<R>(job: impl FnOnce() -> R) -> R {
    apart(u64::MAX, None, None, job)
}

/// Runs a call from outside, which must not unwind, and tells whether it was halted.
pub(super) fn afresh<R>(work: u64, room: Option<Room>, job: impl FnOnce() -> R) -> (R, Option<Halt>) {
    let outer = HALT.take();
    (apart(work, None, room, job), HALT.replace(outer))
}

/// Counts the work of `job` apart from the work around it.
fn apart<R>(work: u64, deadline: Option<Deadline>, room: Option<Room>, job: impl FnOnce() -> R) -> R {
    let _outer = Outer::leave(work, deadline, room);
    job()
}

/// The limits around an allowance that is counted apart. Dropping this restores them, even after a panic.
struct Outer {
    spent: u64,
    ceiling: u64,
    deadline: Option<Deadline>,
    next_clock_read: u64,
    room: Option<Room>,
}

impl Outer {
    fn leave(work: u64, deadline: Option<Deadline>, room: Option<Room>) -> Outer {
        let is_new = deadline.map(|own| own.at) != DEADLINE.get().map(|own| own.at);
        let outer = Outer {
            spent: SPENT.replace(0),
            ceiling: CEILING.get(),
            deadline: DEADLINE.replace(deadline),
            next_clock_read: NEXT_CLOCK_READ.replace(if is_new { 0 } else { WORK_BETWEEN_CLOCK_READS }),
            room: ROOM.get(),
        };
        set_room(room);
        set_ceiling(work);
        outer
    }
}

impl Drop for Outer {
    fn drop(&mut self) {
        SPENT.set(self.spent);
        DEADLINE.set(self.deadline);
        NEXT_CLOCK_READ.set(self.next_clock_read);
        set_room(self.room);
        set_ceiling(self.ceiling);
    }
}

fn set_room(room: Option<Room>) {
    ROOM.set(room);
    NEXT_STACK_READ.set(if room.is_some() { 0 } else { u64::MAX });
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
        let past = Some(Deadline { clock: || Duration::MAX, at: Duration::ZERO });
        assert_eq!(limited(100, past, || within(10, || spend(1))), Err(Exhausted::Time));
    }
}
