//! A formula that outlives the work that made it.

use std::fmt;

use crate::term::{self, Term, budget};
use crate::{numeric, syntax};

/// Room for the recursion over the deepest term that is accepted.
const STACK: usize = 256 << 20;

/// Runs `job` in an arena of its own, on a stack that is large enough for it.
pub(crate) fn isolated<R: Send>(job: impl FnOnce() -> R + Send) -> R {
    stacker::maybe_grow(STACK / 2, STACK, || term::scope(job))
}

/// A formula. It displays as plain infix, which reads back as input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    infix: String,
    size: u32,
}

impl Formula {
    pub(crate) fn of(term: Term) -> Formula {
        Formula { infix: syntax::infix(term), size: term.size() }
    }

    /// The number of leaves and operators: the cost by which rival forms are compared.
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// As an s-expression.
    pub fn to_sexp(&self) -> String {
        self.printed(syntax::sexp)
    }

    /// As LaTeX, for a mathematics environment.
    pub fn to_latex(&self) -> String {
        self.printed(syntax::latex)
    }

    /// As MathML.
    pub fn to_mathml(&self) -> String {
        self.printed(syntax::mathml)
    }

    /// The real and imaginary parts of its value, given a value for each symbol.
    pub fn value_at(&self, point: &[(&str, f64)]) -> Option<(f64, f64)> {
        self.with_term(|term| {
            let point: Vec<_> = point.iter().map(|&(name, value)| (Term::symbol(name), value)).collect();
            numeric::value_at(term, &point).map(|value| (value.re, value.im))
        })?
    }

    fn printed(&self, print: fn(Term) -> String) -> String {
        self.with_term(print).unwrap_or_else(|| self.infix.clone())
    }

    pub(crate) fn with_term<R: Send>(&self, job: impl FnOnce(Term) -> R + Send) -> Option<R> {
        let read = || syntax::read_formula(&self.infix).ok()?.to_term();
        isolated(|| budget::limited(u64::MAX, None, || read().map(job)).ok()?)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.infix)
    }
}
