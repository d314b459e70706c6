//! One rewriting of a term, and the indefinite integrals within a term.

use super::plan::RuleId;
use crate::term::{Function, Term, Terms};

/// One rewriting of a term by a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rewrite {
    /// `None` for a step of plain algebra.
    pub rule: Option<RuleId>,
    pub from: Term,
    pub to: Term,
}

/// The term, if it is an indefinite integral, as its integrand and variable.
pub fn as_integral(term: Term) -> Option<(Term, Term)> {
    if let [integrand, variable] = term.as_call(Function::Integral)? { Some((*integrand, *variable)) } else { None }
}

/// The indefinite integrals of a term that hold no other.
pub fn innermost_integrals(term: Term) -> Terms {
    let mut found = Terms::new();
    if term.has(Function::Integral) {
        term.walk(|part| {
            let is_innermost = as_integral(part).is_some_and(|(f, _)| !f.has(Function::Integral));
            if is_innermost {
                found.push(part);
            }
            !is_innermost && part.has(Function::Integral)
        });
    }
    found
}

/// `term` with each of `integrals` replaced by the answer in its position.
pub fn with_answers(term: Term, integrals: &[Term], answer: impl Fn(usize) -> Term) -> Term {
    term.replace(|part| match integrals.iter().position(|integral| *integral == part) {
        Some(position) => Some(answer(position)),
        None => (!part.has(Function::Integral)).then_some(part),
    })
}
