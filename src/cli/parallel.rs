//! Maps a stream on several threads, and hands on the results in order, with bounded memory.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::Integrator;

/// How far the workers may run ahead of a slow item.
const WINDOW: usize = 4096;
const MAX_THREADS: usize = 512;

struct Outbox<R, F> {
    next: usize,
    waiting: BTreeMap<usize, R>,
    deliver: F,
    is_closed: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Each thread reserves a large stack, so a cap on address space is a cap on threads.
fn affordable_threads() -> usize {
    #[cfg(unix)]
    if let Ok((cap, _)) = rlimit::Resource::AS.get() {
        return MAX_THREADS.min(usize::try_from(cap).unwrap_or(usize::MAX) / (4 * Integrator::STACK_SIZE));
    }
    MAX_THREADS
}

/// Calls `deliver` on `work(item)` for each item, as soon as all before it are done, until it breaks.
///
/// Each worker reads and delivers for itself, so no thread only passes messages, and a result does not wait for
/// the next line of a slow input.
pub fn map_in_order<T, R: Send>(
    items: impl Iterator<Item = T> + Send,
    jobs: usize,
    work: impl Fn(T) -> R + Sync,
    deliver: impl FnMut(R) -> ControlFlow<()> + Send,
) {
    let inbox = Mutex::new(items.fuse().enumerate());
    let outbox = Mutex::new(Outbox { next: 0, waiting: BTreeMap::new(), deliver, is_closed: false });
    let progress = Condvar::new();
    let take_turns = || {
        loop {
            let Some((position, item)) = lock(&inbox).next() else { return };
            let result = work(item);
            let mut guard = lock(&outbox);
            let outbox = &mut *guard;
            outbox.waiting.insert(position, result);
            let was_full = outbox.waiting.len() >= WINDOW;
            while !outbox.is_closed
                && let Some(result) = outbox.waiting.remove(&outbox.next)
            {
                outbox.next += 1;
                outbox.is_closed = (outbox.deliver)(result).is_break();
            }
            if was_full {
                progress.notify_all();
            }
            let is_full = |outbox: &mut Outbox<R, _>| outbox.waiting.len() >= WINDOW && !outbox.is_closed;
            if progress.wait_while(guard, is_full).map_or(true, |outbox| outbox.is_closed) {
                return;
            }
        }
    };
    let worker = || stacker::grow(Integrator::STACK_SIZE, take_turns);
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        (1..jobs.min(affordable_threads()))
            .map_while(|_| thread::Builder::new().spawn_scoped(scope, worker).ok())
            .for_each(drop);
        worker();
    });
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn a_slow_item_holds_back_only_a_window_and_order_is_kept() {
        let (started, mut delivered) = (AtomicUsize::new(0), Vec::new());
        let work = |item: usize| {
            started.fetch_add(1, SeqCst);
            while item == 0 && started.load(SeqCst) <= WINDOW {
                thread::yield_now();
            }
            (item, started.load(SeqCst))
        };
        map_in_order(0..3 * WINDOW, 2, work, |result| {
            delivered.push(result);
            ControlFlow::Continue(())
        });
        assert_eq!(delivered[0], (0, WINDOW + 1));
        assert!(delivered.iter().map(|(item, _)| *item).eq(0..3 * WINDOW));
    }

    #[test]
    fn a_break_ends_an_endless_stream() {
        let mut last = 0;
        map_in_order(0.., 2, std::convert::identity, |item| {
            last = item;
            if item < 9 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        assert_eq!(last, 9);
    }
}
