//! How much stack there is, and getting more.

/// Room for the recursion over the deepest term that is accepted.
pub const FULL: usize = 256 << 20;
/// A call that finds less stack than the first of these maps the second.
const LEAST: usize = 3 << 19;
const SMALL: usize = 4 << 20;
/// What a pass over a term or a tree may take for each level, even in an unoptimised build.
const BYTES_PER_LEVEL: usize = 16 << 10;
/// Every [`Room`] has this many levels.
pub const SHALLOW: usize = LEAST / 2 / BYTES_PER_LEVEL;

/// A stack that is smaller than the full one. Half of it serves recursion that counts its work, and so can be
/// watched. The other half is kept for plain passes over terms and trees, whose depth is bounded to fit.
#[derive(Clone, Copy)]
pub struct Room {
    kept: usize,
}

impl Room {
    pub fn is_used_up(self) -> bool {
        remaining() < self.kept
    }

    pub fn levels(self) -> usize {
        self.kept / BYTES_PER_LEVEL
    }
}

/// Runs `job` on the thread's own stack, unless that is tiny. `None` says that the stack is as good as the full one.
pub fn at_hand<R>(job: impl FnOnce(Option<Room>) -> R) -> R {
    ensure(LEAST, SMALL, || job(Some(remaining()).filter(|&left| left < FULL / 2).map(|left| Room { kept: left / 2 })))
}

/// Runs `job` on a full stack, which is mapped unless the thread is on one.
pub fn full<R>(job: impl FnOnce() -> R) -> R {
    ensure(FULL / 2, FULL, job)
}

/// Runs a few more levels of a reader, which may be at work outside any [`Room`].
pub fn deeper<R>(job: impl FnOnce() -> R) -> R {
    ensure(128 << 10, 1 << 20, job)
}

// In WebAssembly the calls are on a stack of the host's, which can be neither measured nor grown, and whose end traps.
cfg_select! {
    target_family = "wasm" => {
        fn remaining() -> usize {
            usize::MAX
        }

        fn ensure<R>(_least: usize, _size: usize, job: impl FnOnce() -> R) -> R {
            job()
        }
    }
    _ => {
        use stacker::maybe_grow as ensure;

        fn remaining() -> usize {
            stacker::remaining_stack().unwrap_or(0)
        }
    }
}
