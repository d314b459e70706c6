//! The public interface: an integrator, and what it reports. Nothing here holds a term, so all of it can be kept.

mod formula;
mod integrator;
mod outcome;
mod surprises;

pub use formula::Formula;
pub(crate) use formula::isolated;
pub use integrator::{Integrator, Options, OptionsError};
pub use outcome::{NearMiss, Outcome, Status, Step};
