//! Writing an expression in radicals as a sum of distinct products of radicals, with rational coefficients.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::product::is_rational;
use crate::algebra::{factor, together};
use crate::term::{Number, Term, Terms, View, budget};

/// Products of radicals, each with its coefficient, which is a rational function and not zero.
type Combination = BTreeMap<Term, Term>;

/// The terms of `term`, multiplied out and collected by their radicals. Square roots are cleared from
/// denominators by conjugates; a denominator with other roots stays as it is.
pub fn separate_radicals(term: Term, x: Term) -> Terms {
    separate(term, x).into_iter().map(|(radicals, coefficient)| factor(coefficient) * radicals).collect()
}

fn separate(term: Term, x: Term) -> Combination {
    let whole = || collect([(term, Term::integer(1))], x);
    match term.view() {
        _ if is_rational(term, x) => whole(),
        View::Sum(terms) => collect(terms.iter().flat_map(|&part| separate(part, x)), x),
        View::Product(factors) => {
            let all = factors.iter().map(|&factor| separate(factor, x));
            all.reduce(|all, next| multiply(&all, &next, x)).unwrap_or_default()
        }
        View::Power(&[base, exponent]) if base.is_sum() => {
            let Some(count) = exponent.as_i64() else { return whole() };
            let base = separate(base, x);
            let Some(base) = (if count < 0 { invert(base, x) } else { Some(base) }) else { return whole() };
            (1..count.unsigned_abs()).fold(base.clone(), |all, _| multiply(&all, &base, x))
        }
        _ => whole(),
    }
}

/// Moves the whole powers of each product to its coefficient, and adds up like products.
fn collect(parts: impl IntoIterator<Item = (Term, Term)>, x: Term) -> Combination {
    let mut like = BTreeMap::<Term, Terms>::new();
    for (product, coefficient) in parts {
        budget::spend(20);
        let (mut radicals, mut rational) = (Terms::new(), Terms::from_slice(&[coefficient]));
        for &factor in product.factors() {
            if is_rational(factor, x) {
                rational.push(factor);
                continue;
            }
            let whole = factor.exponent().terms()[0].as_number().map(Number::floor);
            let whole = Term::number(whole.filter(|_| is_rational(factor.base(), x)).unwrap_or(Number::ZERO));
            rational.push(factor.base().pow(whole));
            radicals.push(factor.base().pow(factor.exponent() - whole));
        }
        like.entry(Term::product(radicals)).or_default().push(Term::product(rational));
    }
    let total = |parts: Terms| if let [only] = parts[..] { only } else { together(Term::sum(parts)) };
    like.into_iter().map(|(radicals, parts)| (radicals, total(parts))).filter(|part| !part.1.is_zero()).collect()
}

fn multiply(left: &Combination, right: &Combination, x: Term) -> Combination {
    collect(left.iter().flat_map(|(&a, &p)| right.iter().map(move |(&b, &q)| (a * b, p * q))), x)
}

fn invert(value: Combination, x: Term) -> Option<Combination> {
    if value.len() == 1 {
        return Some(collect(
            value.into_iter().map(|(radicals, coefficient)| (radicals.recip(), coefficient.recip())),
            x,
        ));
    }
    let conjugate = conjugate(&value, x)?;
    Some(multiply(&conjugate, &invert(multiply(&value, &conjugate, x), x)?, x))
}

/// The value with the sign of one square root changed. `None` unless all its radicals are roots of rational
/// functions, and one has an even index.
fn conjugate(value: &Combination, x: Term) -> Option<Combination> {
    let roots = || value.keys().filter(|radicals| !radicals.is_one()).flat_map(Term::factors);
    let index = |root: &Term| Some(root.exponent().as_number()?.to_small()?.1);
    if !roots().all(|root| index(root).is_some() && is_rational(root.base(), x)) {
        return None;
    }
    let twos = |root: &Term| index(root).map_or(0, i64::trailing_zeros);
    let chosen = roots().max_by_key(|root| twos(root)).filter(|root| index(root).is_some_and(|n| n.is_even()))?;
    let changes = |radicals: &Term| {
        radicals.factors().iter().any(|root| root.base() == chosen.base() && twos(root) == twos(chosen))
    };
    Some(value.iter().map(|(&radicals, &own)| (radicals, if changes(&radicals) { -own } else { own })).collect())
}
