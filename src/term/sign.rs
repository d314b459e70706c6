//! What the form of a term proves about its sign, given that symbols are real.

use std::cell::RefCell;

use super::{Constant, Fact, Function, Reality, Term, TermMap, View, budget, local};

/// The sign of a real term wherever it is defined and not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Negative,
    Positive,
}

impl Sign {
    pub fn as_i64(self) -> i64 {
        if self == Sign::Positive { 1 } else { -1 }
    }

    fn times(self, other: Sign) -> Sign {
        if self == other { Sign::Positive } else { Sign::Negative }
    }
}

#[derive(Default)]
struct Assumed(RefCell<TermMap<Sign>>);

/// Takes `term` to have `sign` for the rest of the scope.
pub fn assume_sign(term: Term, sign: Sign) {
    let assumed = local::<Assumed>();
    let opposite = (-term).distributed();
    assumed.0.borrow_mut().extend([(term, sign), (opposite, sign.times(Sign::Negative))]);
}

/// Every sign assumed in this scope.
pub fn assumed_signs() -> Vec<(Term, Sign)> {
    local::<Assumed>().0.borrow().iter().map(|(&term, &sign)| (term, sign)).collect()
}

impl Term {
    /// The sign, where form and assumptions prove it: `a^2 + 1` and `a^2` are positive, `a` has none.
    pub fn sign(self) -> Option<Sign> {
        budget::spend(1);
        let by_form = match self.view() {
            View::Number(number) if number.is_zero() => return None,
            View::Number(number) => Some(if number.is_negative() { Sign::Negative } else { Sign::Positive }),
            View::Constant(constant) => (constant != Constant::I).then_some(Sign::Positive),
            View::Sum([first, rest @ ..]) => first.sign().filter(|&s| rest.iter().all(|t| t.sign() == Some(s))),
            View::Product(factors) => factors.iter().try_fold(Sign::Positive, |all, f| Some(all.times(f.sign()?))),
            View::Power([base, exponent]) => match exponent.as_number() {
                Some(power) if power.is_even() => base.is_real().then_some(Sign::Positive),
                Some(power) if power.is_integer() => base.sign(),
                _ => base.sign().filter(|&sign| sign == Sign::Positive && exponent.is_real()),
            },
            View::Call(Function::Abs, _) => Some(Sign::Positive),
            View::Call(function, [u]) => match function.reality() {
                Reality::Positive => u.is_real().then_some(Sign::Positive),
                Reality::WithSign => u.sign(),
                Reality::Always | Reality::ForReal | Reality::ForPositive | Reality::Unknown => None,
            },
            View::Named(..) => self.fact(Fact::Positive).map(|_| Sign::Positive),
            _ => None,
        };
        by_form.or_else(|| local::<Assumed>().0.borrow().get(&self).copied())
    }

    /// Whether the term is real for all real values of its symbols, as far as its form shows.
    pub fn is_real(self) -> bool {
        if self.functions() == 0 {
            return !self.is_undefined();
        }
        budget::spend(1);
        match self.view() {
            View::Sum(args) | View::Product(args) => args.iter().all(|arg| arg.is_real()),
            View::Power([base, exponent]) if exponent.is_integer() => base.is_real(),
            View::Power(_) => self.sign().is_some(),
            View::Call(function, args) => match function.reality() {
                Reality::Always => true,
                Reality::ForReal | Reality::WithSign | Reality::Positive => args.iter().all(|arg| arg.is_real()),
                Reality::ForPositive => args.iter().all(|arg| arg.sign() == Some(Sign::Positive)),
                Reality::Unknown => false,
            },
            View::Named(..) => self.fact(Fact::Real).or_else(|| self.fact(Fact::Positive)).is_some(),
            _ => false,
        }
    }

    /// Whether the term is written with a leading minus. Of a sum and its negation, exactly one is.
    /// This chooses between forms; it proves nothing about the value.
    pub fn looks_negative(self) -> bool {
        match self.view() {
            View::Sum(terms) => {
                let balance: i64 = terms.iter().map(|term| if term.looks_negative() { -1 } else { 1 }).sum();
                let leading = || {
                    let symbolic = terms.iter().filter(|term| term.as_number().is_none());
                    symbolic.min_by_key(|term| term.symbolic_factors().iter().map(|f| f.base()).min())
                };
                balance < 0 || (balance == 0 && leading().is_some_and(|term| term.looks_negative()))
            }
            View::Product(factors) => factors.iter().filter(|factor| factor.looks_negative()).count() % 2 == 1,
            View::Power([base, exponent]) => {
                exponent.as_number().is_some_and(|n| n.is_integer() && !n.is_even()) && base.looks_negative()
            }
            _ => self.coefficient().is_negative(),
        }
    }
}
