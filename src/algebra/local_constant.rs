//! Terms whose derivative is zero although they hold the variable.

use std::f64::consts::PI;

use super::{factor, together};
use crate::numeric;
use crate::term::{Constant, Function, Term, Terms, View};

/// The largest denominator with which a value is recognised as a fraction.
const LARGEST_DENOMINATOR: i64 = 144;

/// A short form of a term whose derivative is zero, such as `sqrt(x^2)/x`; without `x` if it is truly constant.
pub fn local_constant(term: Term, x: Term) -> Option<Term> {
    if term.is_free_of(x) {
        return Some(term);
    }
    if !may_cancel(term, x) || !has_no_slope(term, x) {
        return None;
    }
    without_variable(term, x).or_else(|| [term, factor(term)].into_iter().min_by_key(|form| form.size()))
}

/// A cheap test that most terms which vary fail: a lone logarithm or exponential among the factors cannot cancel.
pub fn may_cancel(term: Term, x: Term) -> bool {
    let varying: Terms = term.factors().iter().copied().filter(|factor| !factor.is_free_of(x)).collect();
    let is_lone = |factor: &Term| {
        let top = match factor.base().function() {
            Some(function @ (Function::Log | Function::Asin | Function::Atan)) => function.bit(),
            _ if !factor.exponent().is_free_of(x) => Function::GENERAL_POWER_BIT,
            _ => return varying.len() == 1 && factor.base() == x,
        };
        varying.iter().all(|other| other == factor || other.functions() & top == 0)
    };
    !varying.iter().any(is_lone)
}

pub fn has_no_slope(term: Term, x: Term) -> bool {
    let slope = |&factor: &Term| match factor.exponent() {
        exponent if exponent.is_free_of(x) => exponent * factor.base().derivative(x) / factor.base(),
        _ => factor.derivative(x) / factor,
    };
    numeric::is_zero(Term::sum(term.factors().iter().filter(|factor| !factor.is_free_of(x)).map(slope)))
}

/// A form without `x` of a term that has no slope, unless it has steps.
pub fn without_variable(term: Term, x: Term) -> Option<Term> {
    let cancelled = together(term);
    if cancelled.is_free_of(x) {
        return Some(cancelled);
    }
    let without_arcs = together(rational_in_arcs(term, x));
    if without_arcs.is_free_of(x) {
        return Some(without_arcs);
    }
    let (constant, varying) = term.split_free(x);
    let point: Vec<_> =
        varying.symbols().into_iter().zip(1..).map(|(own, n)| (own, 0.3 + 0.17 / f64::from(n))).collect();
    let value = numeric::value_at(varying, &point)?.re;
    let value = nearby_surd(value).or_else(|| Some(nearby_surd(value / PI)? * Term::constant(Constant::Pi)))?;
    numeric::is_zero(varying - value).then(|| constant * value)
}

/// The square root of a simple fraction, with either sign, that is very near `value`.
fn nearby_surd(value: f64) -> Option<Term> {
    let square = (1..=LARGEST_DENOMINATOR).find_map(|denominator| {
        let numerator = value * value * denominator as f64;
        let is_whole = (0.5..1e6).contains(&numerator) && (numerator - numerator.round()).abs() < 1e-8;
        is_whole.then(|| Term::ratio(numerator.round() as i64, denominator))
    })?;
    Some(square.sqrt() * value.signum() as i64)
}

/// The circular and hyperbolic functions of each arc in terms of one function, so that their relations show.
fn rational_in_arcs(term: Term, x: Term) -> Term {
    term.replace(|part| {
        let View::Call(function, &[arc]) = part.view() else { return part.is_free_of(x).then_some(part) };
        let (half, sign) = match function {
            _ if arc.is_free_of(x) => return Some(part),
            Function::Sin | Function::Cos | Function::Tan => ((arc / 2).apply(Function::Tan), -1),
            Function::Sinh | Function::Cosh | Function::Tanh => ((arc / 2).apply(Function::Tanh), 1),
            _ => return Some(part),
        };
        let (sine, cosine, radius) = (half * 2, half.powi(2) * sign + 1, half.powi(2) * -sign + 1);
        Some(match function {
            Function::Sin | Function::Sinh => sine / radius,
            Function::Cos | Function::Cosh => cosine / radius,
            _ => sine / cosine,
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::tests::read;
    use crate::term::scope;

    #[test]
    fn only_a_true_constant_loses_its_variable() {
        let cases = [
            ("(a*x + a)/(x + 1)", Some("a")),
            ("b/(cosh(a + b*x)^2*(1 - tanh(a + b*x)^2))", Some("b")),
            ("a*sin(2*x)/(sin(x)*cos(x))", Some("2*a")),
            ("sqrt(2 + 2*x^2)/sqrt(1 + x^2)", Some("sqrt(2)")),
            ("asin(x) + acos(x)", Some("pi/2")),
            ("sqrt(x^2)/x", Some("sqrt(x^2)/x")),
            ("sqrt(x^2 + 1)/x", None),
            ("log(x)/x", None),
        ];
        for (term, expected) in cases {
            scope(|| assert_eq!(local_constant(read(term), read("x")), expected.map(read), "{term}"));
        }
    }
}
