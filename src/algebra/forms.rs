//! Other forms of a term: as one fraction, factored, or as short as can cheaply be found.

use std::cell::RefCell;

use super::{Field, Fraction, Rational};
use crate::term::{self, Term, TermMap, budget};

/// The work that may go into one form of one term. Past it the term is left as it is.
const WORK_FOR_A_FORM: u64 = 2_000_000;

fn rewrite(term: Term, write: impl FnOnce(Fraction) -> Term) -> Term {
    if term.args().is_empty() {
        return term;
    }
    budget::within(WORK_FOR_A_FORM, || Field::of(&[term]).read(term).map(write)).ok().flatten().unwrap_or(term)
}

/// One fraction in lowest terms, with the denominator factored and common factors taken out of the numerator.
pub fn together(term: Term) -> Term {
    rewrite(term, |value| value.to_term())
}

/// One fraction in lowest terms, with numerator and denominator factored over the rationals.
pub fn factor(term: Term) -> Term {
    rewrite(term, |value| value.factored().to_term())
}

/// The smallest of the term itself and its factored and collected forms.
pub fn compact(term: Term) -> Term {
    #[derive(Default)]
    struct Known(RefCell<TermMap<Term>>);

    if term.factors().iter().all(|factor| !factor.base().is_sum()) {
        return term;
    }
    let known = term::local::<Known>();
    if let Some(&best) = known.0.borrow().get(&term) {
        return best;
    }
    let form = rewrite(term, |value| value.to_compact_term());
    let best = [term, form, form.distributed()].into_iter().min_by_key(|form| form.size()).unwrap_or(term);
    known.0.borrow_mut().insert(term, best);
    best
}

/// The coefficients, lowest first, of a polynomial in the symbol `x`. Zero has none.
pub fn coefficients(term: Term, x: Term) -> Option<Vec<Term>> {
    let polynomial = Rational::read(term, x)?.to_polynomial()?;
    Some(polynomial.coefficients().iter().map(Fraction::to_compact_term).collect())
}
