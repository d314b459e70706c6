//! Other forms of a term: as one fraction, factored, or as short as can cheaply be found.

use std::cell::RefCell;

use super::expand;
use super::{Field, Fraction, Polynomial};
use crate::numeric;
use crate::term::{self, Order, Sign, Term, TermMap, budget};

/// The work that may go into one form of one term. Past it the term is left as it is.
const WORK_FOR_A_FORM: u64 = 2_000_000;

fn rewrite(term: Term, write: impl FnOnce(Fraction) -> Term) -> Term {
    if term.args().is_empty() {
        return term;
    }
    budget::within(WORK_FOR_A_FORM, || Field::of(&[term]).read(term).map(write)).ok().flatten().unwrap_or(term)
}

/// One fraction in lowest terms, with common factors taken out of the numerator. The denominator is factored,
/// except that binomials such as `1 - x^2` stay whole.
pub fn together(term: Term) -> Term {
    rewrite(term, |value| value.to_joined_term())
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

/// The nonzero coefficients of a polynomial in the symbol `x`, with their degrees, lowest first.
pub fn monomials(term: Term, x: Term) -> Option<Vec<(usize, Term)>> {
    let as_written = |part: &Term| {
        let (coefficient, power) = part.split_free(x);
        let degree =
            if power.is_one() { 0 } else { Some(power).filter(|power| power.base() == x)?.exponent().as_i64()? };
        Some((usize::try_from(degree).ok()?, coefficient))
    };
    let mut found: Vec<(usize, Term)> =
        match term.distributed().terms().iter().map(as_written).collect::<Option<Vec<_>>>() {
            Some(mut parts) => {
                parts.order_by_key(|part| part.0);
                let alike = parts.chunk_by(|a, b| a.0 == b.0);
                alike
                    .map(|like| {
                        (like[0].0, if let [only] = like { only.1 } else { Term::sum(like.iter().map(|part| part.1)) })
                    })
                    .collect()
            }
            None => Polynomial::read(term, x)?.terms().map(|(degree, value)| (degree, value.to_term())).collect(),
        };
    let is_plain = |coefficient: Term| coefficient.factors().iter().all(|factor| factor.base().args().is_empty());
    found.retain(|&(_, coefficient)| {
        !coefficient.is_zero() && (is_plain(coefficient) || !numeric::is_zero(coefficient))
    });
    Some(found)
}

/// The coefficients, lowest first, of a polynomial in the symbol `x`. Zero has none.
pub fn coefficients(term: Term, x: Term) -> Option<Vec<Term>> {
    let monomials = monomials(term, x)?;
    let length = monomials.last().map_or(0, |top| top.0 + 1);
    budget::spend(length as u64);
    let mut all = vec![Term::integer(0); length];
    monomials.into_iter().for_each(|(degree, coefficient)| all[degree] = coefficient);
    Some(all)
}

/// A simple term whose `index`-th power is `term`, on no particular branch: whole powers are taken out, and
/// each other factor gets a root of its own, with the sign that looks positive.
pub fn root(term: Term, index: i64) -> Term {
    let factored = if term.factors().iter().any(|factor| factor.base().is_sum()) { factor(term) } else { term };
    let mut is_negative = factored.coefficient().is_negative();
    let mut powers: Vec<(Term, Term)> = Vec::new();
    for part in factored.symbolic_factors() {
        let (base, exponent) = (part.base(), part.exponent());
        let flips = exponent.is_integer() && numeric::sign_of(base) == Some(Sign::Negative);
        is_negative ^= flips && !exponent.coefficient().is_even();
        powers.push((if flips { (-base).distributed() } else { base }, exponent));
    }
    join_sums(&mut powers);
    let mut unit = Term::integer(if is_negative { -1 } else { 1 });
    if is_negative && index % 2 == 0 {
        let is_odd = |power: &&mut (Term, Term)| power.1.is_integer() && !power.1.coefficient().is_even();
        match powers.iter_mut().filter(is_odd).max_by_key(|power| (power.0.looks_negative(), power.0.size())) {
            Some(power) => (power.0, unit) = ((-power.0).distributed(), Term::integer(1)),
            None => unit = unit.pow(Term::ratio(1, index)),
        }
    }
    powers.push((Term::number(factored.coefficient().abs()), Term::integer(1)));
    unit * Term::product(powers.into_iter().map(|(base, exponent)| base.pow(exponent / index)))
}

/// Puts one base for the sums with one exponent, where that is shorter: `a^2 - b^2` for `a - b` and `a + b`.
fn join_sums(powers: &mut Vec<(Term, Term)>) {
    let Some(&(_, exponent)) = powers.iter().find(|power| power.0.is_sum() && matches!(power.1.as_i64(), Some(1 | -1)))
    else {
        return;
    };
    let is_joined = |power: &(Term, Term)| power.0.is_sum() && power.1 == exponent;
    let product = Term::product(powers.iter().filter(|power| is_joined(power)).map(|power| power.0));
    if !product.is_sum() {
        powers.retain(|power| !is_joined(power));
        powers.push((std::cmp::min_by_key(expand(product), product, |form| form.size()), exponent));
    }
}
