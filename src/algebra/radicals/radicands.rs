//! Quick tests on the radicands of a product, which spare most integrands the factoring that only a few need.
//!
//! A polynomial is square-free if an image of it of the same degree is, modulo a prime and with numbers for its parameters.
//! See von zur Gathen and Gerhard, *Modern Computer Algebra*.

use std::cell::RefCell;

use crate::algebra::factoring::{ModPoly, Prime};
use crate::term::{self, Function, Term, Terms, View};

const PRIME: Prime = Prime(32_749);
const MAX_DEGREE: usize = 24;

/// The bases that hold `x` among the factors whose exponent is not whole.
fn radicands(product: &Term, x: Term) -> impl Iterator<Item = Term> {
    let roots = product.factors().iter().filter(|factor| !factor.exponent().is_integer());
    roots.map(|root| root.base()).filter(move |base| !base.is_free_of(x))
}

/// The coefficient and degree of the image of a product of a whole number and powers of symbols.
fn monomial(term: Term, x: Term) -> Option<(u64, usize)> {
    let number = term.coefficient().to_i64()?.rem_euclid(PRIME.0 as i64) as u64;
    term.symbolic_factors().iter().try_fold((number, 0), |(value, degree), factor| {
        let count = factor.exponent().as_i64().filter(|count| (1..=MAX_DEGREE as i64).contains(count))?;
        let own = factor.base().is_symbol().then(|| factor.base().fingerprint() % PRIME.0)?;
        let times = |value| (0..count).fold(value, |value, _| value * own % PRIME.0);
        Some(if factor.base() == x { (value, count as usize) } else { (times(value), degree) })
    })
}

/// The image of a polynomial with whole coefficients. `None` where the degree would fall.
fn image(term: Term, x: Term) -> Option<ModPoly> {
    let times = |a: &[u64], b: &[u64]| (a.len() + b.len() <= MAX_DEGREE + 2).then(|| PRIME.mul(a, b));
    let found = match term.view() {
        _ if term.terms().iter().all(|&part| monomial(part, x).is_some()) => {
            let mut total = ModPoly::with_capacity(8);
            for (value, degree) in term.terms().iter().filter_map(|&part| monomial(part, x)) {
                total.resize(total.len().max(degree + 1), 0);
                total[degree] = (total[degree] + value) % PRIME.0;
            }
            total
        }
        View::Sum(terms) => terms.iter().try_fold(ModPoly::new(), |mut total, &part| {
            let own = image(part, x)?;
            total.resize(total.len().max(own.len()), 0);
            total.iter_mut().zip(own).for_each(|(total, own)| *total = (*total + own) % PRIME.0);
            Some(total)
        })?,
        View::Product([first, others @ ..]) => {
            others.iter().try_fold(image(*first, x)?, |all, &factor| times(&all, &image(factor, x)?))?
        }
        View::Power(&[base, exponent]) => {
            let count = exponent.as_i64().filter(|count| (2..=MAX_DEGREE as i64).contains(count))?;
            let base = image(base, x)?;
            (2..count).try_fold(times(&base, &base)?, |power, _| times(&power, &base))?
        }
        _ => return None,
    };
    (*found.last()? != 0).then_some(found)
}

fn is_square_free(image: &[u64]) -> bool {
    match *image {
        [] | [_] => false,
        [_, _] => true,
        [c, b, a] => b * b % PRIME.0 != 4 * a * c % PRIME.0,
        _ => PRIME.is_square_free(image),
    }
}

/// Whether `term` is shown to be a polynomial in `x` with no repeated root.
pub fn has_simple_roots(term: Term, x: Term) -> bool {
    term.functions() == 0 && is_product_square_free(&[term], x)
}

/// Whether one polynomial in `x` is shown not to divide another.
pub fn leaves_remainder(dividend: Term, divisor: Term, x: Term) -> bool {
    let images = image(divisor, x).filter(|own| own.len() > 1).and_then(|own| Some((image(dividend, x)?, own)));
    images.is_some_and(|(dividend, divisor)| PRIME.divide(dividend, &divisor).1.iter().any(|&value| value != 0))
}

/// Whether the radicands of a product are shown to be polynomials in `x`, with no repeated or shared root.
pub fn has_distinct_radicands(product: Term, x: Term) -> bool {
    is_product_square_free(&radicands(&product, x).collect::<Terms>(), x)
}

fn is_product_square_free(polynomials: &[Term], x: Term) -> bool {
    /// Several rules ask in turn, about each integral on the way to an answer.
    #[derive(Default)]
    struct Last(RefCell<Option<(Terms, Term, bool)>>);

    let last = term::local::<Last>();
    if let Some(known) = last.0.borrow().as_ref().filter(|known| known.0[..] == *polynomials && known.1 == x) {
        return known.2;
    }
    let joined = polynomials.iter().try_fold(None, |all: Option<ModPoly>, &polynomial| {
        let own = image(polynomial, x).filter(|own| own.len() > 1)?;
        Some(Some(if let Some(all) = all { PRIME.mul(&all, &own) } else { own }))
    });
    let found = joined.flatten().is_some_and(|all| is_square_free(&all));
    last.0.replace(Some((Terms::from_slice(polynomials), x, found)));
    found
}

/// A bound on the degree of a polynomial, by its form.
fn degree_bound(term: Term, x: Term) -> Option<i64> {
    match term.view() {
        _ if term == x => Some(1),
        _ if term.is_free_of(x) => Some(0),
        View::Sum(terms) => terms.iter().try_fold(0, |most, &part| Some(degree_bound(part, x)?.max(most))),
        View::Product(factors) => factors.iter().try_fold(0, |all, &own| degree_bound(own, x)?.checked_add(all)),
        View::Power(&[base, exponent]) => degree_bound(base, x)?.checked_mul(exponent.as_i64().filter(|&n| n > 0)?),
        _ => None,
    }
}

/// Whether a product is a rational function times square roots of polynomials whose degrees add up to at most 2.
pub fn lies_on_conic(product: Term, x: Term) -> bool {
    let degree = |factor: Term| match (factor.base().view(), factor.exponent().as_number()?.to_small()?.1) {
        (View::Call(Function::Branch, &[square, _]), 1) => degree_bound(square, x),
        (_, 1) => super::product::is_rational(factor, x).then_some(0),
        (_, 2) => degree_bound(factor.base(), x),
        _ => None,
    };
    let mut varying = product.factors().iter().filter(|factor| !factor.is_free_of(x));
    varying.try_fold(0, |all, &factor| degree(factor)?.checked_add(all)).is_some_and(|total| total <= 2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::tests::read;
    use crate::term::scope;

    #[test]
    fn only_radicands_with_no_root_twice_are_distinct() {
        let cases = [
            ("x^3*sqrt(a + b*x^2)", true),
            ("sqrt(x)*(a + x^3)^p/(1 + x)^2", true),
            ("sqrt(a^2 + 2*a*b*x + b^2*x^2)", false),
            ("sqrt(1 - x^2)/sqrt(1 + x)", false),
            ("sqrt(x^3 + x^2)", false),
            ("sqrt(x*(1 + 32749*x)^2)", false),
            ("sqrt(sin(x))", false),
        ];
        for (product, expected) in cases {
            scope(|| assert_eq!(has_distinct_radicands(read(product), read("x")), expected, "{product}"));
        }
    }

    #[test]
    fn a_remainder_is_shown_only_where_there_is_one() {
        let cases = [
            ("a^2 + x^2", "a + x", true),
            ("a^2 - x^2", "2*x - 2*a", false),
            ("x^2 - 1/4", "2*x + 1", false),
            ("(1 + 32749*x)*(2 + x)", "1 + 32749*x", false),
            ("(a + b)*x + a + b", "a + b", false),
        ];
        for (dividend, divisor, expected) in cases {
            scope(|| assert_eq!(leaves_remainder(read(dividend), read(divisor), read("x")), expected, "{dividend}"));
        }
    }

    #[test]
    fn a_conic_has_square_roots_of_degree_two_at_most() {
        let cases = [
            ("sqrt(a + x^2)/(1 + x^5)", true),
            ("sqrt(x)/(a + x)^(3/2)", true),
            ("sqrt(x)*sqrt(1 + x^2)", false),
            ("(1 + x)^(1/3)", false),
            ("1/(1 + sqrt(x))", false),
        ];
        for (product, expected) in cases {
            scope(|| assert_eq!(lies_on_conic(read(product), read("x")), expected, "{product}"));
        }
    }
}
