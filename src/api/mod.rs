//! The public interface: an integrator, and what it reports. Nothing here holds a term, so all of it can be kept.

mod decimals;
mod formula;
mod grade;
mod integrator;
mod outcome;
mod saturation;
mod step;
mod warnings;

pub use formula::Formula;
pub use grade::Grade;
pub use integrator::{Integrator, Options, OptionsError};
pub use outcome::{NearMiss, OtherCase, Outcome, Status};
pub use saturation::Saturation;
pub use step::{Phrase, Step};
