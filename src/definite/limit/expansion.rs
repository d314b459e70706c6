//! The asymptotic series of a term as its variable tends to infinity.

use std::cmp::Ordering;

use super::scale::Scale;
use super::series::{Arithmetic, Parts, Series};
use crate::definite::case::pi;
use crate::definite::constants::{self};
use crate::numeric::is_zero;
use crate::term::Function::{self, *};
use crate::term::{Constant, Term, TermMap, View};

pub struct Expansion<'a> {
    pub(super) arithmetic: Arithmetic<'a>,
    pub(super) x: Term,
    known: TermMap<Series>,
}

impl<'a> Expansion<'a> {
    /// Expands terms in `x`, which itself has the series `position`.
    pub fn new(arithmetic: Arithmetic<'a>, x: Term, position: Series) -> Self {
        Expansion { arithmetic, x, known: TermMap::from_iter([(x, position)]) }
    }

    pub fn of(&mut self, term: Term) -> Option<Series> {
        if term.is_free_of(self.x) {
            return (!term.is_undefined()).then(|| Series::constant(term));
        }
        if let Some(known) = self.known.get(&term) {
            return Some(known.clone());
        }
        let series = self.by_top(term)?;
        self.known.insert(term, series.clone());
        Some(series)
    }

    fn by_top(&mut self, term: Term) -> Option<Series> {
        let arithmetic = self.arithmetic;
        match term.view() {
            View::Sum(terms) => {
                terms.iter().try_fold(Series::default(), |sum, &next| arithmetic.add(&sum, &self.of(next)?))
            }
            View::Product([first, others @ ..]) => {
                others.iter().try_fold(self.of(*first)?, |product, &next| arithmetic.mul(&product, &self.of(next)?))
            }
            View::Power(&[base, exponent]) if exponent.is_free_of(self.x) => arithmetic.pow(&self.of(base)?, exponent),
            View::Power(&[base, exponent]) if base.as_i64() == Some(-1) && exponent.function() == Some(Floor) => {
                Some(Series::order(Some(Scale::default())))
            }
            View::Power(&[base, exponent]) => arithmetic.exp(&self.of(exponent * base.apply(Log))?),
            View::Call(Atan2, &[y, x]) => self.angle(y, x),
            View::Call(RootSum, &[polynomial, body, root]) if polynomial.is_free_of(self.x) => {
                let Series { terms, rest } = self.of(body)?;
                let summed = terms.into_iter().map(|(scale, c)| (scale, Term::call(RootSum, &[polynomial, c, root])));
                Some(Series { terms: summed.filter(|term| !is_zero(term.1)).collect(), rest })
            }
            View::Call(function, &[u]) => self.call(function, u),
            View::Named(..) => self.declared(term),
            _ => None,
        }
    }

    fn sign(&mut self, term: Term) -> Option<Ordering> {
        self.arithmetic.sign(&self.of(term)?)
    }

    fn angle(&mut self, y: Term, x: Term) -> Option<Series> {
        let arc = match (self.sign(y)?, self.sign(x)?) {
            (_, Ordering::Greater) => (y / x).apply(Atan),
            (Ordering::Equal, _) => pi(),
            (side, Ordering::Less) => (y / x).apply(Atan) + pi() * side as i64,
            (side, Ordering::Equal) => pi() * side as i64 / 2,
        };
        self.of(arc)
    }

    fn call(&mut self, function: Function, u: Term) -> Option<Series> {
        let (arithmetic, argument) = (self.arithmetic, self.of(u)?);
        let rewritten = match function {
            Log => return arithmetic.log(&argument),
            Abs if argument.terms.is_empty() => return Some(argument),
            Abs | Sign
                if let ([(scale, wave)], None) = (&argument.terms[..], &argument.rest)
                    && arithmetic.phases.occur_in(*wave) =>
            {
                return Some(Series::term(
                    if function == Abs { scale.clone() } else { Scale::default() },
                    wave.apply(function),
                ));
            }
            Abs => u * self.sign(u)? as i64,
            Sign => Term::integer(self.sign(u)? as i64),
            Tan if arithmetic.parts(&argument).is_none_or(|u| {
                !u.growing.is_empty() || is_zero(arithmetic.case.simplified(u.constant.apply(Cos)))
            }) =>
            {
                u.apply(Sin) / u.apply(Cos)
            }
            Acos => pi() / 2 - u.apply(Asin),
            Acot => u.recip().apply(Atan),
            Asec => u.recip().apply(Acos),
            Acsc => u.recip().apply(Asin),
            Acoth => u.recip().apply(Atanh),
            Asech => u.recip().apply(Acosh),
            Acsch => u.recip().apply(Asinh),
            _ => match arithmetic.parts(&argument) {
                Some(parts) if parts.growing.is_empty() => return self.at_finite(function, u, &parts),
                parts if matches!(function, Sin | Cos | Floor) => {
                    let is_real = |term: &(Scale, Term)| arithmetic.case.real(term.1).is_some();
                    let bounded = Series::order(Some(Scale::default()));
                    return match parts {
                        _ if !u.is_real() && !is_real(argument.terms.first()?) => None,
                        _ if function == Floor => arithmetic.add(&argument, &bounded),
                        Some(parts) if parts.growing.iter().all(is_real) => {
                            let phase =
                                parts.growing.iter().map(|(scale, rate)| *rate * arithmetic.phases.symbol(scale));
                            let constant = Term::sum(phase) + parts.constant;
                            self.at_finite(function, u, &Parts { constant, ..parts })
                        }
                        _ => Some(bounded),
                    };
                }
                _ if argument.terms.first()?.0.trend(arithmetic.case)?.is_le() => return None,
                _ if function == Atan && arithmetic.case.real(argument.terms[0].1).is_some() => {
                    pi() * self.sign(u)? as i64 / 2 - u.recip().apply(Atan)
                }
                // By its definition, `u + sqrt(u^2 + 1)` would cancel for one sign of a parameter, and hide a zero.
                _ if function == Asinh && arithmetic.case.real(argument.terms[0].1).is_some() => {
                    let sign = self.sign(u)? as i64;
                    ((u * sign).apply(Log) + ((u.powi(-2) + 1).sqrt() + 1).apply(Log)) * sign
                }
                _ => by_definition(function, u)?,
            },
        };
        self.of(rewritten)
    }

    /// `function(u)` where `u` has a finite limit.
    fn at_finite(&mut self, function: Function, u: Term, parts: &Parts) -> Option<Series> {
        let (arithmetic, centre) = (self.arithmetic, parts.constant);
        // An argument that keeps oscillating may come near any singular point.
        if arithmetic.phases.occur_in(centre) && !matches!(function, Sin | Cos | Sinh | Cosh | Tanh | Atan | Asinh) {
            return None;
        }
        let is_at_branch_point = match function {
            Asin | Acosh | Atanh => is_zero(centre.powi(2) - 1),
            Atan | Asinh => is_zero(centre.powi(2) + 1),
            _ => false,
        };
        if function == Floor {
            let nearest = Term::integer(arithmetic.case.real(centre)?.round() as i64);
            let is_below = match arithmetic.case.compare(centre, nearest)? {
                Ordering::Equal => arithmetic.sign(&parts.vanishing)?.is_lt(),
                side => side.is_lt(),
            };
            return Some(Series::constant(nearest - i64::from(is_below)));
        }
        // Which of its two poles this is depends on a sign, as for `c*sqrt(1/c^2)`, and each logarithm hides a zero.
        if is_at_branch_point && function == Atanh && !is_zero(centre - 1) && !is_zero(centre + 1) {
            return None;
        }
        if is_at_branch_point {
            return self.of(by_definition(function, u)?);
        }
        let mut derivative = self.x.apply(function);
        arithmetic.compose(&parts.vanishing, |k| {
            if k == 0 {
                return constants::call(function, centre, arithmetic.case);
            }
            derivative = derivative.derivative(self.x) / k;
            derivative.substitute(self.x, centre)
        })
    }
}

/// A function in terms of exponentials, logarithms and roots, which can be expanded anywhere.
fn by_definition(function: Function, u: Term) -> Option<Term> {
    let (one, i) = (Term::integer(1), Term::constant(Constant::I));
    Some(match function {
        Sinh => (u.exp() - (-u).exp()) / 2,
        Cosh => (u.exp() + (-u).exp()) / 2,
        Tanh => one - ((u * 2).exp() + 1).recip() * 2,
        Asin => -i * (i * u + (one - u.powi(2)).sqrt()).apply(Log),
        Atan => -i * by_definition(Atanh, i * u)?,
        Asinh => (u + (u.powi(2) + 1).sqrt()).apply(Log),
        Acosh => (u + (u + 1).sqrt() * (u - 1).sqrt()).apply(Log),
        Atanh => ((one + u).apply(Log) - (one - u).apply(Log)) / 2,
        _ => return None,
    })
}
