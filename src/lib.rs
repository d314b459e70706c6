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
mod definite;
mod engine;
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
