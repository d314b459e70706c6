//! Multiplying out products and whole powers of sums.

use super::{plain_variable, poly_to_term};
use crate::algebra::integers::{Int, IntPoly};
use crate::term::{Number, Term, TermMap, Terms, View, budget};

/// A higher power of a kernel is a kernel itself, so that no degree overflows.
const LARGEST_DEGREE: i64 = 1000;

/// Multiplies out products and positive whole powers of sums. Denominators, radicands, exponents and the
/// arguments of functions are left as they are.
pub fn expand(term: Term) -> Term {
    if is_expanded(term) {
        return term;
    }
    let expand_one = |&part: &Term| {
        if is_expanded(part) {
            return part;
        }
        let (scale, poly) = multiply_out(part);
        // The square of a root may be a sum again.
        expand(poly_to_term(&poly, &scale))
    };
    Term::sum(term.terms().iter().map(expand_one).collect::<Terms>())
}

fn whole_exponent(term: Term) -> Option<u32> {
    match term.view() {
        View::Power([_, exponent]) => exponent.as_i64()?.try_into().ok(),
        _ => Some(1),
    }
}

fn is_expanded(term: Term) -> bool {
    let mut factors = term.terms().iter().flat_map(Term::factors);
    factors.all(|&factor| !factor.base().is_sum() || whole_exponent(factor).is_none())
}

/// The term as a number times a polynomial.
fn multiply_out(term: Term) -> (Number, IntPoly) {
    let one = || IntPoly::constant(Int::ONE);
    match (term.view(), whole_exponent(term)) {
        (View::Number(number), _) => (number.clone(), one()),
        (View::Sum(terms), _) => {
            let parts: Vec<_> = terms.iter().map(|&part| multiply_out(part)).collect();
            let common = parts.iter().fold(Number::ZERO, |common, part| common.gcd(&part.0));
            let inverse = common.recip().unwrap_or(Number::ONE);
            let scaled = parts.iter().map(|(scale, poly)| poly.scale(&Int::numerator_of(&(scale * &inverse))));
            (common, IntPoly::from_terms(scaled.flat_map(IntPoly::into_terms).collect()))
        }
        (View::Product(factors), _) => {
            let parts = factors.iter().map(|&factor| multiply_out(factor));
            parts.fold((Number::ONE, one()), |all, next| (&all.0 * &next.0, &all.1 * &next.1))
        }
        (View::Power(&[base, _]), Some(count)) if base.is_sum() || i64::from(count) <= LARGEST_DEGREE => {
            let (scale, poly) = multiply_out(base);
            (scale.pow(count.into()).unwrap_or(Number::ZERO), poly.pow(count))
        }
        _ => (Number::ONE, IntPoly::power(plain_variable(term), 1)),
    }
}

/// Pairs of a key and a cofactor, with the cofactors of each key added up, in the order in which the keys come.
pub fn like_parts(parts: impl Iterator<Item = (Term, Term)>) -> Vec<(Term, Term)> {
    let (mut places, mut groups) = (TermMap::default(), Vec::<(Term, Terms)>::new());
    for (key, cofactor) in parts {
        budget::spend(4);
        let place = *places.entry(key).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key, Terms::new()));
        }
        groups[place].1.push(cofactor);
    }
    groups.into_iter().map(|(key, cofactors)| (key, Term::sum(cofactors))).collect()
}
