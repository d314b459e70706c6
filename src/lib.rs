//! Symbolic integration by rewrite rules, which are written in RON and can be added to at run time.
//!
//! A staged search applies the rules to an integral, and the cheapest answer is extracted from an e-graph of its steps.
//! Equality saturation finds other forms of an integrand that resists. Nothing is called solved before it has passed a
//! numeric check, unless [`Outcome::verified`] says so.
//!
//! ```
//! use integrule::{Integrator, Status};
//!
//! let integrator = Integrator::new();
//! let outcome = integrator.integrate("x*cos(x)", "x");
//! assert_eq!(outcome.status, Status::Solved);
//! assert_eq!(outcome.result.unwrap().to_string(), "x*sin(x) + cos(x)");
//!
//! let outcome = integrator.run("integrate(exp(-a*x), x, 0, oo) given a > 0");
//! assert_eq!(outcome.result.unwrap().to_string(), "1/a");
//! ```
//!
//! An [`Integrator`] is made from a [`RuleSet`] and [`Options`]. Each call gives an [`Outcome`], whose [`Formula`]s
//! print as infix, s-expressions, LaTeX or MathML.
//!
//! # Embedding
//!
//! - The default feature `cli` is the `integrule` command. Turn it off with `default-features = false`.
//! - An integrator starts no thread, and can serve many. It runs on the caller's stack, and maps
//!   [a larger one](Integrator::STACK_SIZE) only for deeply nested work.
//! - Work is counted, so results are the same on every machine. A call ends early at its [time-out](Options::timeout),
//!   by [a clock that you can supply](Options::clock), or when you [cancel it](cancellable).
//! - Faulty input and limits are outcomes. So is a panic within the crate: [`Status::Error`], with a message that calls
//!   it a bug. Limits unwind inside the crate, so it does not compile with `panic = "abort"`.

#![warn(missing_docs)]

#[cfg(not(panic = "unwind"))]
compile_error!(
    "integrule ends work that passes a limit by unwinding, so with `panic = \"abort\"` a hard integral would end the \
     process; build with `panic = \"unwind\"`"
);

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
pub use term::cancellable;

/// For the project's own front ends (the command line, the Python package and the web page) and its tests. It is not
/// stable, and any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::check::Mutant;
    #[cfg(feature = "cli")]
    pub use crate::cli::{command_line, map_in_order};
    pub use crate::frontend::*;
}
