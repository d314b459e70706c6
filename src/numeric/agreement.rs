//! What one run of a tape at one point shows of the two sides of a comparison.

use super::tape::machine::Results;
use super::tape::{Op, Slot, Tape};

/// At every point the error bound must be this many bits below the expected value.
const CLEAR_MARGIN: f64 = 20.0;
/// At one point it must be this many bits below every term and last digit, so that no coefficient escapes.
const SHARP_MARGIN: f64 = 16.0;
/// A fraction with a longer denominator may differ from another only in its square or cube, as in `cos(h) - 1`.
const LONG_DENOMINATOR: f64 = 64.0;

/// A constant has no other point to be tried at, so it is taken for zero only below this many bits.
const CONSTANT_BITS: f64 = 80.0;

pub enum Finding {
    Agrees,
    Differs,
    /// The error bound is this many bits too wide.
    Open(f64),
}

/// Where the slots of a comparison lie on its tape.
#[derive(Clone, Copy)]
pub struct Sides {
    pub expected: Slot,
    pub found: Slot,
    pub gap: Slot,
    /// The answer itself, where `found` is its derivative.
    pub answer: Slot,
    /// The bits that it takes to tell each fraction on the tape from its neighbours.
    pub digits: f64,
    pub is_constant: bool,
}

/// The value for [`Sides::digits`].
pub fn digits_of_fractions(tape: &Tape) -> f64 {
    let bits = |op: &Op| match op {
        Op::Number(number) => match number.coefficient().to_small() {
            Some((_, denominator)) => u64::from(denominator.ilog2()),
            None => number.coefficient().to_big().denom().bits(),
        },
        _ => 0,
    };
    let longest = tape.ops.iter().map(bits).max().unwrap_or(0) as f64;
    if longest > LONG_DENOMINATOR { 3.0 * longest } else { longest }
}

/// The error below which a value that may be zero is taken as zero.
pub fn zero_threshold(results: &dyn Results, digits: f64, is_constant: bool) -> f64 {
    results.zero_threshold().min(-digits - SHARP_MARGIN).min(if is_constant { -CONSTANT_BITS } else { 0.0 })
}

impl Sides {
    pub fn judge(self, results: &dyn Results, must_be_sharp: bool) -> Finding {
        let (expected, gap) = (results.read(self.expected), results.read(self.gap));
        if gap.is_nonzero {
            return Finding::Differs;
        }
        if !gap.is_known() || !results.read(self.answer).is_known() {
            return Finding::Open(f64::INFINITY);
        }
        let allowed = match (expected.is_nonzero, must_be_sharp) {
            (true, false) => expected.size - CLEAR_MARGIN,
            (true, true) => results.least_size().min(expected.size - self.digits.max(CLEAR_MARGIN)) - SHARP_MARGIN,
            (false, _) => zero_threshold(results, self.digits, self.is_constant),
        };
        if gap.error <= allowed { Finding::Agrees } else { Finding::Open(gap.error - allowed) }
    }
}
