//! The powers of the variable in a term, whose exponents may be fractions or symbols.

use std::collections::BTreeMap;

use crate::algebra::{Field, expand, factor};
use crate::term::{Term, Terms, View};

/// `term` as `x^s*rest`, where no sum in `rest` has a power of `x` as a common factor, unless it is under a root
/// or a function.
pub fn split_power(term: Term, x: Term) -> (Term, Term) {
    let zero = Term::integer(0);
    match term.view() {
        _ if term.is_free_of(x) => (zero, term),
        _ if term.base() == x && term.exponent().is_free_of(x) => (term.exponent(), Term::integer(1)),
        View::Product(factors) => {
            let (exponents, rests): (Terms, Terms) = factors.iter().map(|&factor| split_power(factor, x)).unzip();
            (Term::sum(exponents), Term::product(rests))
        }
        View::Power(&[base, exponent]) if exponent.is_integer() => {
            let (own, rest) = split_power(base, x);
            ((own * exponent).distributed(), rest.pow(exponent))
        }
        View::Sum(terms) => {
            let parts: Vec<(Term, Term)> = terms.iter().map(|&part| split_power(part, x)).collect();
            // Numbers sort first, by value.
            let rank = |&own: &Term| (!own.is_zero(), if own.as_number().is_some() { 0 } else { own.size() }, own);
            let least = parts.iter().map(|part| part.0).min_by_key(rank).unwrap_or(zero);
            (least, Term::sum(parts.iter().map(|&(own, rest)| x.pow(expand(own - least)) * rest)))
        }
        _ => (zero, term),
    }
}

/// The exponents with which `x` occurs in `term`, each once.
pub fn exponents(term: Term, x: Term) -> Terms {
    let mut found = Terms::new();
    term.walk(|part| {
        let is_power = part.base() == x && part.exponent().is_free_of(x);
        found.extend(is_power.then(|| part.exponent()));
        !is_power && !part.is_free_of(x)
    });
    found
}

/// `term` with the base of each power factored, the exponent given to each factor, and constant factors left
/// out. The two differ by a factor that is locally constant. Sums that end with one exponent are joined again.
pub fn distribute_powers(term: Term, x: Term) -> Term {
    let mut sums = BTreeMap::<Term, Terms>::new();
    let mut others = Terms::new();
    for &power in distribute(term, Term::integer(1), x).factors() {
        if power.base().is_sum() {
            sums.entry(power.exponent()).or_default().push(power.base());
        } else {
            others.push(power);
        }
    }
    let joined = |(exponent, bases): (Term, Terms)| {
        let product = Term::product(bases);
        [expand(product), product].into_iter().min_by_key(|form| form.size()).unwrap_or(product).pow(exponent)
    };
    Term::product(sums.into_iter().map(joined).chain(others))
}

fn distribute(term: Term, times: Term, x: Term) -> Term {
    match term.view() {
        _ if term.is_free_of(x) => Term::integer(1),
        View::Product(factors) => Term::product(factors.iter().map(|&factor| distribute(factor, times, x))),
        View::Power(&[base, exponent]) if exponent.is_free_of(x) => distribute(base, times * exponent, x),
        View::Sum(_) if !times.is_integer() => {
            let (order, rest) = split_power(term, x);
            // Factoring sees x^(n - 2) as x^n/x^2, and would undo the split.
            let is_split =
                |product: &Term| rest.functions() == 0 || product.factors().iter().all(|part| part.base() != x);
            let factored = Some(factor(rest).split_free(x).1).filter(is_split).unwrap_or(rest);
            let power = |part: &Term| oriented(part.base()).pow(expand(part.exponent() * times));
            Term::product(factored.factors().iter().map(power)) * x.pow(expand(order * times))
        }
        _ => term.pow(expand(times)),
    }
}

/// A sum or its negation: the same one for both, whichever way round each was written.
fn oriented(sum: Term) -> Term {
    let Some(value) = Field::of(&[sum]).read(sum).filter(|_| sum.is_sum()) else { return sum };
    if let [(atom, 1)] = value.powers() { atom.written().0 } else { sum }
}
