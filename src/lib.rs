//! Symbolic integration by rewrite rules. An e-graph saturates an expression under rules written in RON,
//! the cheapest integrated form is extracted, and it is checked by differentiation before it is called solved.
//!
//! ```
//! use integrule::{Integrator, Status};
//!
//! let outcome = Integrator::new().integrate("x*cos(x)", "x");
//! assert_eq!(outcome.status, Status::Solved);
//! assert_eq!(outcome.result.unwrap().to_string(), "x*sin(x) + cos(x)");
//! ```
//!
//! Limits on work are enforced by unwinding, so the crate needs the default `panic = "unwind"`.

#![warn(missing_docs)]

mod algebra;
mod api;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod definite;
mod engine;
#[expect(missing_docs, reason = "it is exported only through `internal`")]
mod frontend;
mod numeric;
mod rule;
mod syntax;
mod term;

pub use api::{
    Formula, Grade, Integrator, NearMiss, Options, OptionsError, OtherCase, Outcome, Phrase, Saturation, Status, Step,
};
pub use check::RuleCheck;
pub use rule::{DeclaredFunction, Rule, RuleError, RuleFault, RuleSet};
pub use syntax::{Entry, ExpressionFile};

/// For the project's own front ends: the command line, the Python package and the web page. It is not stable, and any
/// release may change it.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::cli::{command_line, map_in_order};
    pub use crate::frontend::*;
}
