//! The forms of an integrand: which are routine, and the plain one that the rules expect on its interval.

use std::cmp::Ordering;

use super::breaks::{Coverage, Interval};
use super::case::is_infinite;
use super::{Integral, constants};
use crate::algebra::{compact, expand, together};
use crate::term::Function::{self, *};
use crate::term::{self, Constant, Number, Term, Terms, View};

pub fn has_impulse(term: Term) -> bool {
    let mut found = false;
    term.walk(|part| {
        found |= part.as_impulse().is_some();
        !found && part.functions() & Function::NAMED_BIT != 0
    });
    found
}

/// Whether an elementary antiderivative is sure: for a rational function of `x`, of waves or of exponentials, and for
/// a polynomial in all of them.
pub fn is_routine(integrand: Term, x: Term) -> bool {
    /// Which of `x`, waves and exponentials occur, and whether any does in a denominator.
    fn kinds(term: Term, x: Term) -> Option<u8> {
        const DIVIDES: u8 = 8;
        let is_linear = |u: Term| u.derivative(x).is_free_of(x);
        match term.view() {
            _ if term.is_free_of(x) => Some(0),
            View::Symbol(_) => Some(1),
            View::Sum(parts) | View::Product(parts) => {
                parts.iter().try_fold(0, |all, &part| Some(all | kinds(part, x)?))
            }
            View::Power(&[base, count]) if let Some(count) = count.as_i64() => {
                Some(kinds(base, x)? | if count < 0 { DIVIDES } else { 0 })
            }
            View::Power(&[base, u]) if base.is_free_of(x) && is_linear(u) => Some(4),
            View::Call(Sin | Cos, &[u]) if is_linear(u) => Some(2),
            View::Call(Sinh | Cosh, &[u]) if is_linear(u) => Some(4),
            View::Call(Abs | Sign, &[u]) => kinds(u, x),
            _ => None,
        }
    }
    kinds(integrand, x).is_some_and(|kinds| kinds < 8 || ((kinds & 7).count_ones() == 1 && has_one_rate(integrand, x)))
}

/// Whether the rates of all the waves and exponentials are rational multiples of one another.
fn has_one_rate(term: Term, x: Term) -> bool {
    let mut rates = Terms::new();
    term.walk(|part| {
        match part.view() {
            _ if part.is_free_of(x) => return false,
            View::Power(&[base, u]) if base.is_free_of(x) => rates.push(u.derivative(x) * base.apply(Log)),
            View::Call(Sin | Cos | Sinh | Cosh, &[u]) => rates.push(u.derivative(x)),
            _ => {}
        }
        true
    });
    rates.iter().all(|&rate| together(rate / rates[0]).as_number().is_some())
}

/// A sum multiplied out, with one term for each function of `x`.
pub fn collected(term: Term, x: Term) -> Term {
    let mut weights: Vec<(Term, Term)> = Vec::new();
    for (weight, kernel) in expand(term).terms().iter().map(|term| term.split_free(x)) {
        match weights.iter_mut().find(|known| known.1 == kernel) {
            Some(known) => known.0 = known.0 + weight,
            None => weights.push((weight, kernel)),
        }
    }
    Term::sum(
        weights.into_iter().map(|(weight, kernel)| if kernel.is_one() { weight } else { compact(weight) * kernel }),
    )
}

/// A positive variable that does not occur in `taken`. Such variables have names of their own, since what is assumed
/// of a symbol stays assumed.
pub fn positive_variable(taken: Term) -> Term {
    let names = ["s", "w"].map(String::from).into_iter().chain((1..).map(|index: u64| format!("s{index}")));
    let symbol = names.map(|name| Term::symbol(&name)).find(|symbol| !taken.contains(*symbol)).unwrap_or(taken);
    term::assume_sign(symbol, term::Sign::Positive);
    symbol
}

fn is_polynomial(term: Term, x: Term) -> bool {
    match term.view() {
        _ if term == x || term.is_free_of(x) => true,
        View::Sum(parts) | View::Product(parts) => parts.iter().all(|&part| is_polynomial(part, x)),
        View::Power(&[base, count]) => {
            count.as_i64().is_some_and(|count| (1..=8).contains(&count)) && is_polynomial(base, x)
        }
        _ => false,
    }
}

impl Interval<'_> {
    /// The integral in a variable that is known to be positive if the interval is, with its integrand in plain form:
    /// exponents and arcs multiplied out, and powers and logarithms of products taken apart.
    pub fn in_plain_form(self, integrand: Term, reserved: Term) -> Option<Integral> {
        let case = self.case;
        let [from, to] =
            [self.from, self.to].map(|end| if is_infinite(end) { end } else { constants::plain(end, case) });
        case.compare(from, to)?;
        let is_positive = from.is_zero() || case.known_sign(from) == Some(Ordering::Greater);
        let free: Terms = integrand.symbols().into_iter().filter(|&symbol| symbol != self.x).collect();
        let parameters = case.witness.iter().map(|parameter| parameter.0);
        let taken = Term::list(&free.into_iter().chain(parameters).chain([reserved]).collect::<Terms>());
        let x = match is_positive {
            true => positive_variable(taken),
            false if self.x.sign().is_none() => self.x,
            false => taken.fresh_symbol(),
        };
        let integrand = Interval { x, from, to, case }.plain(integrand.substitute(self.x, x));
        Some(Integral { integrand: case.simplified(integrand), x, lower: from, upper: to })
    }

    pub fn plain(self, term: Term) -> Term {
        let x = self.x;
        if term.is_free_of(x) || term == x {
            return term;
        }
        let term = term.map_args(|arg| self.plain(arg));
        match term.view() {
            _ if term.is_free_of(x) => term,
            View::Sum(_) if is_polynomial(term, x) => {
                let sum = collected(term, x);
                if sum.size() <= term.size() || sum.derivative(x).is_free_of(x) { sum } else { term }
            }
            View::Product(_) => {
                term.map_args(|factor| if factor.base().is_free_of(x) { self.plain_power(factor) } else { factor })
            }
            View::Power(_) => self.plain_power(term),
            View::Call(Log, &[u]) => {
                let (rest, factors) = self.positive_factors(self.with_factors_outside(u));
                Term::sum(factors.iter().map(|factor| factor.exponent() * factor.base().apply(Log))) + rest.apply(Log)
            }
            View::Call(function @ (Sin | Cos | Tan | Sinh | Cosh | Tanh), &[u]) => {
                with_plain_arc(function, collected(u, x), x)
            }
            View::Call(..) | View::Named(..) => {
                term.map_args(|arg| if is_polynomial(arg, x) && !arg.is_free_of(x) { collected(arg, x) } else { arg })
            }
            _ => term,
        }
    }

    fn plain_power(self, power: Term) -> Term {
        let (x, base, exponent) = (self.x, power.base(), power.exponent());
        match base.is_free_of(x) {
            _ if power.is_free_of(x) => power,
            true if base.view() == View::Constant(Constant::E) => {
                let factor = |term: &Term| match term.split_free(x) {
                    (count, kernel) if let Some(&[u]) = kernel.as_call(Log) => u.pow(count),
                    _ => term.exp(),
                };
                Term::product(collected(exponent, x).terms().iter().map(factor))
            }
            true if self.case.sign(base) == Some(Ordering::Greater) => collected(exponent * base.apply(Log), x).exp(),
            true => power,
            false if exponent.is_integer() => self.with_factors_outside(base).pow(exponent),
            false => {
                let (rest, factors) = self.positive_factors(self.with_factors_outside(base));
                Term::product(factors.iter().map(|factor| factor.base().pow(expand(factor.exponent() * exponent))))
                    * rest.pow(exponent)
            }
        }
    }

    /// A sum over one denominator, with the lowest power of `x` taken out.
    fn with_factors_outside(self, sum: Term) -> Term {
        if !sum.is_sum() {
            return sum;
        }
        let x = self.x;
        let divides = |factor: &Term| {
            factor.base().is_sum() && !factor.is_free_of(x) && factor.exponent().as_i64().is_some_and(|count| count < 0)
        };
        if sum.terms().iter().any(|term| term.factors().iter().any(divides)) {
            return together(sum);
        }
        let size = sum.terms()[0].split_free(x).0;
        let has_that_size = |term: &Term| (term.split_free(x).0 / size).as_i64().is_some_and(|ratio| ratio.abs() == 1);
        if size.as_i64().is_none_or(|size| size.abs() > 1) && sum.terms().iter().all(has_that_size) {
            return size * self.with_factors_outside(sum.map_args(|term| term / size));
        }
        let order = |term: &Term| {
            term.factors()
                .iter()
                .find(|factor| factor.base() == x)
                .map_or(Some(Number::ZERO), |own| own.exponent().as_number().cloned())
        };
        let orders: Option<Vec<Number>> = sum.terms().iter().map(order).collect();
        let lowest = orders.and_then(|orders| orders.into_iter().min()).filter(|lowest| !lowest.is_zero());
        lowest.map(|lowest| x.pow(Term::number(lowest))).map_or(sum, |unit| unit * sum.map_args(|term| term / unit))
    }

    /// A product as some rest, and powers of factors that are positive on the interval.
    fn positive_factors(self, product: Term) -> (Term, Terms) {
        let (mut rest, mut positive) = (Term::integer(1), Terms::new());
        if product.factors().len() == 1 && product.exponent().is_one() {
            return (product, positive);
        }
        for &factor in product.factors() {
            let (base, count) = (factor.base(), factor.exponent());
            match self.case.attempt(|| self.constant_sign(base)) {
                Some(1) if count.is_real() => positive.push(factor),
                // The minus of a logarithm has nowhere else to go.
                Some(-1)
                    if count.is_integer()
                        && (base.is_sum() || base.as_number().is_some() || base.is_free_of(self.x)) =>
                {
                    positive.push((-base).distributed().pow(count));
                    rest = rest * Term::integer(-1).pow(count);
                }
                _ => rest = rest * factor,
            }
        }
        (rest, positive)
    }

    fn constant_sign(self, term: Term) -> Option<i64> {
        if term.is_free_of(self.x) {
            return self.case.sign(term).map(|sign| sign as i64);
        }
        term.sign().map(|sign| sign.as_i64()).or_else(|| {
            let (parts, coverage) = self.pieces(term.apply(Sign))?;
            (parts.len() == 1 && coverage > Coverage::Partial).then(|| self.sign_inside(term))?
        })
    }
}

/// A circular function of an arc without quarter turns, or any of the six of an arc without a leading minus.
fn with_plain_arc(function: Function, arc: Term, x: Term) -> Term {
    let call = arc.apply(function);
    if matches!(function, Sin | Cos | Tan) { crate::algebra::plain_arcs(call, x) } else { call }
}
