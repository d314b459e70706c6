//! One step as it is shown, with the engine's internal forms put as a person would.

use crate::engine::Rewrite;
use crate::engine::rewrite::{as_integral, innermost_integrals};
use crate::numeric::is_zero;
use crate::rule::{Method, Sentence};
use crate::term::{Function, Term, View};

/// One step, ready to be shown.
#[derive(Clone)]
pub struct Line {
    pub rewrite: Rewrite,
    /// How many steps it serves, one within another.
    pub depth: usize,
    pub method: Method,
    /// Why it holds, where the rule's description does not say so.
    pub reason: Option<&'static str>,
    pub working: Vec<Sentence>,
    /// The new variables and roots of the right side, and what they stand for.
    pub meanings: Vec<(Term, Term)>,
    /// Whether the sides, which are no integrals, may differ by a constant.
    pub is_up_to_constant: bool,
}

impl Line {
    /// A step that no rule takes.
    pub fn of(from: Term, to: Term, depth: usize, method: Method, reason: &'static str) -> Line {
        let (working, meanings) = Default::default();
        let rewrite = Rewrite { rule: None, from, to };
        Line { rewrite, depth, method, reason: Some(reason), working, meanings, is_up_to_constant: false }
    }

    /// The same with `subst`, `branch` and the integral of a derivative put as a person would.
    pub fn in_plain_terms(mut self) -> Line {
        if let Some(before) = reshaped_term(self.rewrite.from) {
            self.rewrite.from = before;
            self.is_up_to_constant = !is_zero(before - self.rewrite.to);
        }
        self.rewrite.from = unbound(self.rewrite.from, &mut Vec::new());
        self.rewrite.to = unbound(self.rewrite.to, &mut self.meanings);
        self
    }
}

/// `F`, if this is the `int(diff(F, x), x)` by which a rule reshapes an answer.
pub fn reshaped_term(term: Term) -> Option<Term> {
    let (integrand, x) = as_integral(term)?;
    let &[inner, own] = integrand.as_call(Function::Derivative)? else { return None };
    (own == x && !matches!(inner.view(), View::Named(..))).then_some(inner)
}

/// The term without `subst` and `branch`. What they said is added to `meanings`.
pub fn unbound(term: Term, meanings: &mut Vec<(Term, Term)>) -> Term {
    term.replace(|part| {
        let (shown, meaning) = match (part.function()?, part.args()) {
            (Function::Substitute, &[body, variable, value]) if !innermost_integrals(body).is_empty() => {
                let value = unbound(value, meanings);
                (body, (variable, value))
            }
            (Function::Branch, &[square, value]) => {
                let root = unbound(square, meanings).sqrt();
                (root, (root, unbound(value, meanings)))
            }
            _ => return None,
        };
        meanings.extend((!meanings.contains(&meaning)).then_some(meaning));
        Some(unbound(shown, meanings))
    })
}

/// Whether a rewriting is a step of integration, rather than an identity or the reshaping of an answer.
pub fn integrates(rewrite: &Rewrite) -> bool {
    as_integral(rewrite.from).is_some() && reshaped_term(rewrite.from).is_none()
}
