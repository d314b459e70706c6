//! One case of the parameters: the signs that a computation has relied on.
//!
//! Every question of sign is answered at one witness point and the answer is recorded, so the result holds
//! wherever the recorded signs do.

use std::cell::RefCell;
use std::cmp::Ordering;

use num_complex::Complex64;

use crate::algebra::factor;
use crate::numeric::{is_zero, sign_of, value_at};
use crate::term::{Function, Sign, Term};

pub struct Case {
    /// A value for each parameter.
    pub witness: Vec<(Term, f64)>,
    positive: RefCell<Vec<Term>>,
}

fn ordering(sign: Sign) -> Ordering {
    sign.as_i64().cmp(&0)
}

impl Case {
    pub fn new(witness: Vec<(Term, f64)>) -> Case {
        Case { witness, positive: RefCell::default() }
    }

    pub fn value(&self, term: Term) -> Option<Complex64> {
        value_at(term, &self.witness)
    }

    /// The value at the witness, if it is real. An infinite bound has one too.
    pub fn real(&self, term: Term) -> Option<f64> {
        if is_infinite(term) {
            return Some(f64::INFINITY * term.sign()?.as_i64() as f64);
        }
        self.value(term).filter(|value| value.im == 0.0).map(|value| value.re)
    }

    /// How a real term compares with zero. If that depends on the parameters, it becomes a condition.
    pub fn sign(&self, term: Term) -> Option<Ordering> {
        if is_zero(term) {
            return Some(Ordering::Equal);
        }
        if let Some(sign) = sign_of(term) {
            return Some(ordering(sign));
        }
        let sign = self.real(term)?.partial_cmp(&0.0).filter(|sign| sign.is_ne())?;
        let factored = factor(term);
        let has_real_factors = factored.factors().iter().all(|&factor| self.real(factor).is_some());
        for &factor in if has_real_factors { factored.factors() } else { std::slice::from_ref(&term) } {
            let base = if factor.exponent().as_number().is_some() { factor.base() } else { factor };
            let base = if self.real(base).is_some() { base } else { factor };
            if sign_of(factor).is_none() && self.known_sign(base).is_none() {
                self.positive.borrow_mut().push(if self.real(base)? < 0.0 { (-base).distributed() } else { base });
            }
        }
        Some(sign)
    }

    /// How one real term compares with another. Either may be infinite.
    pub fn compare(&self, a: Term, b: Term) -> Option<Ordering> {
        if is_infinite(a) || is_infinite(b) {
            return self.real(a)?.partial_cmp(&self.real(b)?);
        }
        self.sign(a - b)
    }

    /// The sign, if it follows from the conditions so far.
    pub fn known_sign(&self, term: Term) -> Option<Ordering> {
        implied_sign(term, &self.positive.borrow()).map(ordering)
    }

    /// Runs `attempt`, and forgets the conditions that it added if it fails.
    pub fn attempt<T>(&self, attempt: impl FnOnce() -> Option<T>) -> Option<T> {
        let before = self.positive.borrow().len();
        let result = attempt();
        if result.is_none() {
            self.positive.borrow_mut().truncate(before);
        }
        result
    }

    /// The terms taken to be positive, without those that follow from the others.
    pub fn conditions(&self) -> Vec<Term> {
        let mut kept = self.positive.borrow().clone();
        for index in (0..kept.len()).rev() {
            let condition = kept.remove(index);
            if implied_sign(condition, &kept) != Some(Sign::Positive) {
                kept.insert(index, condition);
            }
        }
        kept
    }
}

/// Whether the term is `oo` or `-oo`.
pub fn is_infinite(term: Term) -> bool {
    term.functions() & Function::INFINITY_BIT != 0
}

/// A positive multiple of `term` whose last term has the coefficient 1 or -1.
fn monic(term: Term) -> Term {
    term.terms().last().map_or(term, |last| term / Term::number(last.coefficient().abs()))
}

/// The sign that `term` has by its form once the terms of `positive` are known to be positive.
fn implied_sign(term: Term, positive: &[Term]) -> Option<Sign> {
    let by_form = |term: Term| {
        let signed = |part: Term| {
            let sign = [1, -1].into_iter().find(|&sign| positive.contains(&(part * sign).distributed()))?;
            Some(part.apply(Function::Abs) * sign)
        };
        sign_of(term.replace(signed))
    };
    let exceeds =
        |term: Term| positive.iter().any(|&lesser| by_form(monic(term) - monic(lesser)) == Some(Sign::Positive));
    if !term.has_symbols() || positive.is_empty() {
        return sign_of(term);
    }
    by_form(term)
        .or_else(|| exceeds(term).then_some(Sign::Positive))
        .or_else(|| exceeds(-term).then_some(Sign::Negative))
}
