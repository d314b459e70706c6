//! Sets of values of the parameters: the conditions that bound one, what they imply, and points inside.

mod points;
mod prove;
mod signs;
mod singular;
mod whole;

pub use points::{Point, crossings};
pub use signs::Signs;
pub use singular::{degeneracies, divisors};

use crate::algebra::{coefficients, compact};
use crate::numeric::value_at;
use crate::term::{Number, Order, Term};

/// One fact about the parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The term has one of these signs. Build it with [`Condition::sign`].
    Sign(Term, Signs),
    Whole(Term),
}

impl Condition {
    /// The condition in the one form that it shares with those on the multiples of `term`.
    pub fn sign(term: Term, signs: Signs) -> Condition {
        let (primitive, is_turned) = primitive(term);
        Condition::Sign(primitive, if is_turned { -signs } else { signs })
    }

    pub fn positive(term: Term) -> Condition {
        Condition::sign(term, Signs::POSITIVE)
    }

    pub fn nonzero(term: Term) -> Condition {
        Condition::sign(term, Signs::NONZERO)
    }

    pub fn term(self) -> Term {
        match self {
            Condition::Sign(term, _) | Condition::Whole(term) => term,
        }
    }

    pub fn is_equation(self) -> bool {
        matches!(self, Condition::Sign(_, Signs::ZERO))
    }

    pub fn substitute(self, symbol: Term, value: Term) -> Condition {
        match self {
            Condition::Sign(term, signs) => Condition::sign(term.substitute(symbol, value), signs),
            Condition::Whole(term) => Condition::Whole(term.substitute(symbol, value)),
        }
    }

    pub fn holds_at(self, point: &[(Term, f64)]) -> bool {
        value_at(self.term(), point).is_some_and(|value| match self {
            Condition::Sign(_, signs) => Signs::of_value(value).is_within(signs),
            Condition::Whole(_) => value.im == 0.0 && value.re.fract() == 0.0,
        })
    }
}

/// The multiple of `term` with coprime whole coefficients and no leading minus, and whether the factor is negative.
fn primitive(term: Term) -> (Term, bool) {
    let term = term.distributed();
    let content = term.terms().iter().fold(Number::ZERO, |content, term| content.gcd(term.coefficient()));
    let is_turned = if term.is_sum() { term.looks_negative() } else { term.coefficient().is_negative() };
    let scaled = content.abs().recip().map_or(term, |scale| term.scale(&scale));
    (if is_turned { -scaled } else { scaled }.distributed(), is_turned)
}

/// The values of the parameters that meet some conditions.
#[derive(Clone, Default)]
pub struct Region {
    pub conditions: Vec<Condition>,
}

impl Region {
    pub fn with(&self, conditions: &[Condition]) -> Region {
        Region { conditions: [&self.conditions, conditions].concat() }
    }

    pub fn contains(&self, point: &[(Term, f64)]) -> bool {
        self.conditions.iter().all(|condition| condition.holds_at(point))
    }

    /// Whether the condition is proved to hold throughout.
    pub fn implies(&self, condition: Condition) -> bool {
        match condition {
            Condition::Sign(term, signs) => self.has_signs(term, signs),
            Condition::Whole(term) => self.is_whole(term),
        }
    }

    /// Whether some condition is proved to contradict the others.
    pub fn is_empty(&self) -> bool {
        (0..self.conditions.len()).any(|index| {
            let mut others = self.clone();
            match others.conditions.remove(index) {
                Condition::Sign(term, signs) => others.has_signs(term, !signs),
                Condition::Whole(term) => term.as_number().is_some_and(|number| !number.is_integer()),
            }
        })
    }

    /// The fewest of `conditions` that, within this region, say as much as all of them.
    pub fn essential(&self, conditions: &[Condition]) -> Vec<Condition> {
        let mut kept: Vec<Condition> = Vec::new();
        for &condition in conditions {
            match (kept.iter_mut().find(|own| own.term() == condition.term()), condition) {
                (Some(Condition::Sign(_, own)), Condition::Sign(_, signs)) => *own = *own & signs,
                _ => kept.push(condition),
            }
        }
        let mut longest_first = kept.clone();
        longest_first.order_by_key(|condition| std::cmp::Reverse(condition.term().size()));
        for condition in longest_first {
            let others: Vec<_> = kept.iter().copied().filter(|other| *other != condition).collect();
            if self.with(&others).implies(condition) {
                kept = others;
            }
        }
        kept
    }

    /// A parameter, and the value that it has wherever `term` is zero.
    pub fn solve(&self, term: Term) -> Option<(Term, Term)> {
        if term.is_symbol() {
            return Some((term, Term::integer(0)));
        }
        let solution = |symbol: Term| match coefficients(term, symbol)?[..] {
            [constant, slope] if self.implies(Condition::nonzero(slope)) => Some((symbol, compact(-constant / slope))),
            _ => None,
        };
        term.symbols().into_iter().filter_map(solution).min_by_key(|solution| solution.1.size())
    }

    /// The part of the region on which `symbol` has `value`, in the other parameters.
    pub fn substitute(&self, symbol: Term, value: Term) -> Region {
        Region { conditions: self.conditions.iter().map(|condition| condition.substitute(symbol, value)).collect() }
    }
}
