//! The powers of the variable in a term, whose exponents may be fractions or symbols.

use crate::algebra::{expand, factor};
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
            let least = parts.iter().map(|part| part.0).min_by_key(|&own| (!own.is_zero(), own.size(), own));
            let least = least.unwrap_or(zero);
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
/// out. The two differ by a factor that is locally constant.
pub fn distribute_powers(term: Term, x: Term) -> Term {
    distribute(term, Term::integer(1), x)
}

fn distribute(term: Term, times: Term, x: Term) -> Term {
    match term.view() {
        _ if term.is_free_of(x) => Term::integer(1),
        View::Product(factors) => Term::product(factors.iter().map(|&factor| distribute(factor, times, x))),
        View::Power(&[base, exponent]) if exponent.is_free_of(x) => distribute(base, times * exponent, x),
        View::Sum(_) if !times.is_integer() => {
            let (order, rest) = split_power(term, x);
            let factored = factor(rest).split_free(x).1;
            let powers = factored.factors().iter().map(|part| part.base().pow(expand(part.exponent() * times)));
            Term::product(powers) * x.pow(expand(order * times))
        }
        _ => term.pow(expand(times)),
    }
}
