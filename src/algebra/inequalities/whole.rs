//! What follows from parameters being whole numbers, such as `(-1)^n` for `cos(pi*n)`.

use super::{Condition, Region};
use crate::algebra::expand;
use crate::term::Function::*;
use crate::term::{Constant, Number, Term, Terms, View};

impl Region {
    /// Whether the term is proved to be a whole number.
    pub fn is_whole(&self, term: Term) -> bool {
        let by_form = match term.view() {
            View::Number(number) => number.is_integer(),
            View::Sum(parts) | View::Product(parts) => parts.iter().all(|&part| self.is_whole(part)),
            View::Power(&[base, exponent]) if base.as_i64() == Some(-1) => self.is_whole(exponent),
            View::Power(&[base, exponent]) => exponent.as_i64().is_some_and(|count| count > 0) && self.is_whole(base),
            View::Call(Floor, _) => true,
            _ => false,
        };
        let is_multiple =
            |condition: &Condition| matches!(*condition, Condition::Whole(unit) if (term / unit).is_integer());
        by_form || self.conditions.iter().any(is_multiple)
    }

    /// Whether the symbol occurs in something that is assumed to be whole.
    pub fn bears_on_whole_number(&self, symbol: Term) -> bool {
        self.conditions.iter().any(|condition| matches!(condition, Condition::Whole(term) if !term.is_free_of(symbol)))
    }

    pub(super) fn has_whole_numbers(&self) -> bool {
        self.conditions.iter().any(|condition| matches!(condition, Condition::Whole(_)))
    }

    /// As `2*n + 1` is.
    pub(super) fn is_never_zero_for_whole_numbers(&self, term: Term) -> bool {
        if term.has_symbols() && term.functions() == 0 && !self.has_whole_numbers() {
            return false;
        }
        let varying = term.terms().iter().filter(|part| part.as_number().is_none());
        let step = varying.fold(Number::ZERO, |step, part| step.gcd(part.coefficient()));
        let (_, rest) = self.whole_part(step.recip().map_or(term, |scale| term.scale(&scale).distributed()));
        rest.as_number().is_some_and(|rest| !rest.is_integer())
    }

    /// The terms of a sum that hold parameters and are whole, and the others.
    fn whole_part(&self, sum: Term) -> (Term, Term) {
        let (whole, rest): (Terms, Terms) =
            sum.terms().iter().copied().partition(|&part| part.has_symbols() && self.is_whole(part));
        (Term::sum(whole), Term::sum(rest))
    }

    /// `(-1)^count` for a whole count, with its even terms left out.
    fn alternating(&self, count: Term) -> Term {
        let is_odd = |part: &&Term| !self.is_whole(**part / 2);
        let odd = |part: &Term| match part.without_coefficient() {
            unit if self.is_whole(unit) => Term::integer(-1).pow(unit),
            _ => Term::integer(-1).pow(*part),
        };
        let (numbers, powers): (Terms, Terms) =
            count.terms().iter().filter(is_odd).map(odd).partition(|power| !power.has_symbols());
        Term::product(powers) * Term::product(numbers)
    }

    /// The term with whole multiples of `pi` taken out of arcs, and whole numbers out of floors.
    pub fn simplified(&self, term: Term) -> Term {
        if !self.has_whole_numbers() {
            return term;
        }
        self.simplified_within(term)
    }

    fn simplified_within(&self, term: Term) -> Term {
        if term.functions() == 0 || !term.has_symbols() {
            return term;
        }
        let pi = Term::constant(Constant::Pi);
        let term = term.map_args(|arg| self.simplified_within(arg));
        match term.view() {
            View::Call(wave @ (Sin | Cos | Tan), &[arc]) => match self.whole_part(expand(arc / pi)) {
                (turns, _) if turns.is_zero() => term,
                (_, rest) if wave == Tan => expand(rest * pi).apply(Tan),
                (turns, rest) => self.alternating(turns) * expand(rest * pi).apply(wave),
            },
            View::Call(Floor, &[u]) => {
                let (whole, rest) = self.whole_part(u.distributed());
                whole + rest.apply(Floor)
            }
            View::Power(&[base, count]) if base.as_i64() == Some(-1) && self.is_whole(count) => self.alternating(count),
            View::Power(&[base, exponent]) if base.view() == View::Constant(Constant::E) => {
                let half_turn = pi * Term::constant(Constant::I);
                match self.whole_part(expand(exponent / half_turn)) {
                    (turns, _) if turns.is_zero() => term,
                    (turns, rest) => self.alternating(turns) * expand(rest * half_turn).exp(),
                }
            }
            // Powers of -1 that were multiplied have become one.
            View::Product(_) => term.map_args(|factor| match factor.base().as_i64() {
                Some(-1) if self.is_whole(factor.exponent()) => self.alternating(factor.exponent()),
                _ => factor,
            }),
            _ => term,
        }
    }
}
