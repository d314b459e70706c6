//! What is found of somebody's own antiderivative.

use super::Formula;
use crate::engine::{self, Settings};
use crate::syntax::{self, Meaning, Problem, RealRoots, Tree, infix};
use crate::term::{Function, Term};

/// The finding of [`Integrator::check`](crate::Integrator::check).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grade {
    /// The derivative of the answer is the integrand.
    Right {
        /// What could still be better.
        hints: Vec<String>,
    },
    /// It is not.
    Wrong {
        /// The derivative of the answer.
        derivative: Formula,
        /// A point at which it differs from the integrand, and the two values there.
        evidence: String,
        /// What the mistake seems to be.
        hints: Vec<String>,
    },
    /// It could not be told, for this reason.
    Undecided(String),
    /// The input is faulty, for this reason.
    Error(String),
    /// The caller ended the work, through [`cancellable`](crate::cancellable).
    Cancelled,
}

impl Grade {
    /// An answer is right if it is so with odd roots taken as the real ones, or as the principal ones.
    pub(super) fn find(
        problem: &Problem,
        answer: &str,
        settings: &Settings,
        own: &[(String, usize)],
    ) -> Result<Grade, String> {
        let answer = syntax::read_expression(answer).map_err(|error| format!("in the answer: {error}"))?;
        let grade = |roots| {
            let term = |tree: &Tree| Meaning::new(roots, own).of(tree).unwrap_or_else(Term::undefined);
            match (term(&problem.tree), term(&answer)) {
                (integral, answer) if integral.is_undefined() || answer.is_undefined() => {
                    Err("a formula is undefined: it divides by zero, or takes a function at a pole".to_owned())
                }
                (integral, answer) => match integral.as_call(Function::Integral) {
                    Some(&[integrand, x]) => Ok(Grade::of(engine::grade(integrand, answer, x, settings)?, &infix(x))),
                    _ => Err("give an integrand, or one indefinite integral".to_owned()),
                },
            }
        };
        match grade(RealRoots::None)? {
            right @ Grade::Right { .. } => Ok(right),
            other => Ok(grade(RealRoots::All).ok().filter(|own| matches!(own, Grade::Right { .. })).unwrap_or(other)),
        }
    }

    fn of(grade: engine::Grade, variable: &str) -> Grade {
        match grade {
            engine::Grade::Right { is_real } => {
                let hint = "It is not real everywhere that the integrand is; a logarithm may need abs(...).";
                Grade::Right { hints: Vec::from_iter((!is_real).then(|| hint.into())) }
            }
            engine::Grade::Wrong(mistake) => {
                let factor = mistake.factor.map(|factor| match factor.as_i64() {
                    Some(-1) => "Only the sign is wrong.".into(),
                    _ => format!("Only a constant factor is wrong: multiply the answer by {}.", infix(factor.recip())),
                });
                let half = mistake
                    .holds_if_positive
                    .then(|| format!("They agree at the positive values of {variable} that were tried."));
                let hints = factor.into_iter().chain(half).collect();
                Grade::Wrong { derivative: Formula::of(mistake.derivative), evidence: mistake.evidence, hints }
            }
            engine::Grade::Undecided(reason) => Grade::Undecided(reason),
        }
    }
}
