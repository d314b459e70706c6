//! egg's `rebuild`, without the system's clock.

use egg::{Analysis, EGraph, Language};

/// Restores congruence after unions.
///
/// egg times this for its log, by a clock that takes a millisecond to calibrate, and that WebAssembly lacks.
#[expect(clippy::disallowed_methods, reason = "this is the one place")]
pub fn restore<L: Language, A: Analysis<L>>(graph: &mut EGraph<L, A>) {
    quanta::with_clock(&quanta::Clock::mock().0, || graph.rebuild());
}
