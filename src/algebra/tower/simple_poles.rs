//! The fractions that may remain beside a derivative: those that lead to a new logarithm or inverse function.

use std::collections::BTreeSet;

use super::Tower;
use crate::algebra::composition::{square_ratio, square_root};
use crate::algebra::field::{Atom, kernel_of};
use crate::algebra::{Fraction, factor};
use crate::term::{Function, Term, Terms, View};

/// The fractions that suit the poles and roots of `term`, each as it is written and as a value.
pub fn simple_fractions(tower: &Tower, term: Term, value: &Fraction) -> Vec<(Term, Fraction)> {
    let x = tower.x;
    let rates = tower.generators.iter().map(|generator| &generator.rate);
    let atoms: BTreeSet<Atom> = rates.chain([value]).flat_map(|own| tower.poles(own)).map(|pole| pole.0).collect();
    let (mut logarithmic, mut rational, mut others) = (Vec::new(), Terms::new(), Terms::new());
    for atom in atoms {
        let pole = Fraction::power(atom, 1).to_term();
        if tower.generators_in(atom).all(|generator| kernel_of(generator.var).term == x) {
            let degree = tower.generators_in(atom).map(|generator| atom.poly().degree(generator.var)).sum::<u32>();
            rational.extend((0..degree).map(|power| x.powi(power.into()) / pole));
        } else if pole.exponent().as_number().is_some() {
            logarithmic.push((pole.base().derivative(x) / pole.base(), tower.rate_of(atom), pole.exponent()));
            others.extend(arc_slope(pole, Term::integer(-1), x));
        }
        if let View::Call(Function::Sin | Function::Cos | Function::Sinh | Function::Cosh, &[arc]) = pole.view() {
            others.push(arc.derivative(x) / pole);
        }
    }
    term.walk(|part| {
        if part.exponent().as_number().is_some_and(|exponent| exponent.is_negative()) && !part.is_free_of(x) {
            others.extend(arc_slope(part.base(), part.exponent(), x));
        }
        part.function().is_none()
    });
    for root in tower.generators.iter().map(|generator| kernel_of(generator.var).term) {
        if root.exponent() == Term::ratio(1, 2) && root.base().functions() == 0 {
            others.extend(rational.iter().chain([&Term::integer(1)]).map(|&fraction| fraction / root));
        }
    }
    let read = |term: Term| Some((term, tower.read(term)?));
    let logarithmic = logarithmic.into_iter().map(|(term, rate, exponent)| (term * exponent, rate));
    rational.into_iter().filter_map(read).chain(logarithmic).chain(others.into_iter().filter_map(read)).collect()
}

/// Where `base` is a square times `1 + k*u^2`: `u'` over that sum, or over its root if `exponent` is not whole.
fn arc_slope(base: Term, exponent: Term, x: Term) -> Option<Term> {
    let (u, k) = base.factors().iter().find_map(|&factor| square_ratio(factor, x))?;
    let sum = k * u.powi(2) + 1;
    if exponent.is_integer() {
        return Some(u.derivative(x) / sum);
    }
    Some(u.derivative(x) * square_root(factor(base / sum), x)?.0 / base.sqrt())
}
