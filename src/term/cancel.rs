//! The caller's signal to stop.

use std::cell::Cell;

type Signals = Vec<Box<dyn Fn() -> bool>>;

thread_local! {
    static SIGNALS: Cell<Signals> = const { Cell::new(Vec::new()) };
}

/// The thread's signals, taken out so that one may itself call an integrator. Dropping this puts them back.
struct Taken(Signals);

impl Drop for Taken {
    fn drop(&mut self) {
        SIGNALS.set(std::mem::take(&mut self.0));
    }
}

/// Runs `job`, and ends any work of an [`Integrator`](crate::Integrator) in it once `is_cancelled` says so.
///
/// `is_cancelled` is asked on this thread, when the work on an expression starts and then about once a millisecond.
/// After a yes, that call soon returns [`Status::Cancelled`](crate::Status::Cancelled) or
/// [`Grade::Cancelled`](crate::Grade::Cancelled). The integrator stays fit for use, and other threads go on.
///
/// ```
/// use std::sync::Arc;
/// use std::sync::atomic::{AtomicBool, Ordering};
///
/// let stop = Arc::new(AtomicBool::new(false));
/// let seen = Arc::clone(&stop);
/// stop.store(true, Ordering::Relaxed); // as another thread or a signal handler would
///
/// let integrator = integrule::Integrator::new();
/// let outcome = integrule::cancellable(move || seen.load(Ordering::Relaxed), || integrator.integrate("sin(x)^9", "x"));
/// assert_eq!(outcome.status, integrule::Status::Cancelled);
/// ```
pub fn cancellable<R>(is_cancelled: impl Fn() -> bool + 'static, job: impl FnOnce() -> R) -> R {
    struct Remove;
    impl Drop for Remove {
        fn drop(&mut self) {
            Taken(SIGNALS.take()).0.pop();
        }
    }
    Taken(SIGNALS.take()).0.push(Box::new(is_cancelled));
    let _remove = Remove;
    job()
}

pub(super) fn is_asked() -> bool {
    Taken(SIGNALS.take()).0.iter().any(|is_cancelled| is_cancelled())
}
