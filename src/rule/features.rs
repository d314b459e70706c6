//! A quick test that most patterns fail, by the kinds of base and exponent in a term's outermost factors.
//!
//! See Schulz, "Simple and efficient clause subsumption with feature vector indexing", 2013.

use serde::{Deserialize, Serialize};

use super::program::{Count, Group, Joint, Pattern};
use crate::term::{Constant, Family, Function, Number, Order, Term, View};

/// A set of factors has one bit for each pair of a [`Base`] and an [`Exponent`].
type Factors = u64;

#[derive(Clone, Copy)]
enum Base {
    Other,
    E,
    Sin,
    Cos,
    Tan,
    Hyperbolic,
    Log,
    Inverse,
    Named,
}

#[derive(Clone, Copy)]
enum Exponent {
    One,
    MinusOne,
    Two,
    Half,
    MinusHalf,
    Other,
}

const EXPONENTS: u32 = Exponent::Other as u32 + 1;
const ANY: Factors = u64::MAX;
/// What a number, a symbol, a sum or a whole product counts as.
const PLAIN: Factors = 1;

impl Base {
    fn of(base: Term) -> Base {
        match base.view() {
            View::Constant(Constant::E) => Base::E,
            View::Call(function, _) => Base::of_call(function),
            View::Named(..) => Base::Named,
            _ => Base::Other,
        }
    }

    fn of_call(function: Function) -> Base {
        match (function, function.family()) {
            (Function::Sin, _) => Base::Sin,
            (Function::Cos, _) => Base::Cos,
            (Function::Tan, _) => Base::Tan,
            (_, Family::Hyperbolic) => Base::Hyperbolic,
            (_, Family::Logarithm) => Base::Log,
            (_, Family::Inverse) => Base::Inverse,
            _ => Base::Named,
        }
    }

    fn factors(self) -> Factors {
        ((1 << EXPONENTS) - 1) << (self as u32 * EXPONENTS)
    }
}

impl Exponent {
    fn of(number: Option<&Number>) -> Exponent {
        match number.and_then(Number::to_small) {
            Some((1, 1)) => Exponent::One,
            Some((-1, 1)) => Exponent::MinusOne,
            Some((2, 1)) => Exponent::Two,
            Some((1, 2)) => Exponent::Half,
            Some((-1, 2)) => Exponent::MinusHalf,
            _ => Exponent::Other,
        }
    }

    fn factors(self) -> Factors {
        (0..=Base::Named as u32).fold(0, |all, base| all | 1 << (base * EXPONENTS)) << self as u32
    }
}

/// Where a term stands in what a rule is applied to.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
pub enum Place {
    Whole,
    Integrand,
    /// Under the integral of a derivative, as for a finishing rule.
    Antiderivative,
}

/// What a term shows of itself.
#[derive(Clone, Copy)]
pub struct Features {
    place: Place,
    /// Its factors, other than a number.
    factors: Factors,
    /// The factors of all its terms.
    in_terms: Factors,
    is_sum: bool,
}

impl Features {
    pub fn of(term: Term, place: Place) -> Features {
        let factors = factors_of(term);
        let (in_terms, is_sum) = match term.symbolic_factors() {
            [sum] if sum.is_sum() => (sum.terms().iter().fold(0, |all, &term| all | factors_of(term)), true),
            _ => (factors, false),
        };
        Features { place, factors, in_terms, is_sum }
    }
}

fn factors_of(term: Term) -> Factors {
    let place = |factor: &Term| match factor.view() {
        View::Power([base, exponent]) => Base::of(*base) as u32 * EXPONENTS + Exponent::of(exponent.as_number()) as u32,
        _ => Base::of(*factor) as u32 * EXPONENTS,
    };
    term.symbolic_factors().iter().fold(0, |all, factor| all | 1 << place(factor))
}

/// The features of every term that a pattern matches.
#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Demands {
    place: Place,
    /// Each of these sets, unless it is empty, has a member among the factors. Further ones are left to the matcher.
    some_of: [Factors; 2],
    only: Factors,
    is_of_terms: bool,
    needs_sum: bool,
}

impl Demands {
    const NONE: Demands =
        Demands { place: Place::Whole, some_of: [0; 2], only: ANY, is_of_terms: false, needs_sum: false };

    pub(super) fn of(pattern: &Pattern) -> Demands {
        let (place, pattern) = match operand(pattern, Function::Integral) {
            Some(integrand) => operand(integrand, Function::Derivative)
                .map_or((Place::Integrand, integrand), |function| (Place::Antiderivative, function)),
            None => (Place::Whole, pattern),
        };
        match unnamed(pattern) {
            Pattern::Group(group) if group.joint == Joint::Sum => {
                let needed = needed_parts(group).flat_map(|part| Demands::of_product(part).some_of);
                let needs_sum = group.number.is_none() && needed_parts(group).count() > 1;
                Demands { place, some_of: narrowest(needed), only: ANY, is_of_terms: true, needs_sum }
            }
            product => Demands { place, ..Demands::of_product(product) },
        }
    }

    fn of_product(pattern: &Pattern) -> Demands {
        let (some_of, only) = match unnamed(pattern) {
            Pattern::Group(group) if group.joint == Joint::Product => {
                let rest = if group.holes.is_empty() { 0 } else { ANY };
                let only = group.parts.iter().fold(rest, |all, part| all | factor(&part.pattern));
                (narrowest(needed_parts(group).map(factor)), only)
            }
            single => (narrowest([factor(single)].into_iter()), factor(single)),
        };
        Demands { some_of, only: if only & PLAIN == 0 { only } else { ANY }, ..Demands::NONE }
    }

    #[inline]
    pub fn admits(&self, features: Features) -> bool {
        let factors = if self.is_of_terms { features.in_terms } else { features.factors };
        let has_each = self.some_of.iter().all(|&set| set == 0 || set & factors != 0);
        features.place != self.place || (factors & !self.only == 0 && has_each && (features.is_sum || !self.needs_sum))
    }
}

fn unnamed(pattern: &Pattern) -> &Pattern {
    if let Pattern::Alias(_, inner) = pattern { unnamed(inner) } else { pattern }
}

/// What a pattern's indefinite integral or first derivative is taken of.
fn operand(pattern: &Pattern, function: Function) -> Option<&Pattern> {
    match unnamed(pattern) {
        Pattern::Call(own, args) if *own == function && args.len() == 2 => args.first(),
        _ => None,
    }
}

fn needed_parts(group: &Group) -> impl Iterator<Item = &Pattern> {
    group.parts.iter().filter(|part| part.count != Count::Maybe).map(|part| &part.pattern)
}

/// The two smallest of the sets that say anything.
fn narrowest(sets: impl Iterator<Item = Factors>) -> [Factors; 2] {
    let mut sets: Vec<Factors> = sets.filter(|set| *set != 0 && set & PLAIN == 0).collect();
    sets.order_by_key(|set| set.count_ones());
    [0, 1].map(|place| sets.get(place).copied().unwrap_or(0))
}

/// The factors that a pattern may match.
fn factor(pattern: &Pattern) -> Factors {
    match unnamed(pattern) {
        Pattern::Power(pair) if let Pattern::Number(own) = &pair[1] => {
            base(&pair[0]) & Exponent::of(Some(own)).factors()
        }
        Pattern::Power(pair) => base(&pair[0]),
        Pattern::Call(..) | Pattern::Named(..) => base(pattern) & Exponent::One.factors(),
        _ => ANY,
    }
}

/// The factors whose base a pattern may match.
fn base(pattern: &Pattern) -> Factors {
    match unnamed(pattern) {
        Pattern::Constant(Constant::E) => Base::E.factors(),
        Pattern::Call(function, _) => Base::of_call(*function).factors(),
        Pattern::Named(..) => Base::Named.factors(),
        _ => ANY,
    }
}
