//! What the user asks of a run, beside its rules.

use super::Assumption;

#[derive(Clone, Default)]
pub struct Settings {
    pub assumptions: Vec<Assumption>,
    /// Write `log(abs(u))` for `log(u)`.
    pub real: bool,
    /// Try the rules of every stage and saturate further, for the cheapest answer.
    pub thorough: bool,
    pub explain: bool,
}
