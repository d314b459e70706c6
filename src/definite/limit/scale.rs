//! Rates of growth as a variable tends to infinity: products of its powers, its logarithms and exponentials.

use std::cmp::Ordering;

use crate::definite::case::Case;
use crate::numeric::is_zero;
use crate::term::{Term, budget};

/// The exponential of a sum of unbounded functions with real coefficients, the fastest first. The empty sum is 1.
#[derive(Clone, Default, PartialEq)]
pub struct Scale(Vec<(Unbounded, Term)>);

#[derive(Clone, PartialEq)]
enum Unbounded {
    /// The variable, after this many logarithms.
    Logarithm(usize),
    /// Any other scale above 1.
    Scale(Scale),
}

impl Unbounded {
    fn to_scale(&self) -> Scale {
        match self {
            Unbounded::Logarithm(depth) => Scale::logarithm(*depth),
            Unbounded::Scale(scale) => scale.clone(),
        }
    }

    fn compare(&self, other: &Unbounded, case: &Case) -> Option<Ordering> {
        match (self, other) {
            (Unbounded::Logarithm(a), Unbounded::Logarithm(b)) => Some(b.cmp(a)),
            _ => self.to_scale().compare(&other.to_scale(), case),
        }
    }
}

impl Scale {
    /// The variable, after `depth` logarithms.
    pub fn logarithm(depth: usize) -> Scale {
        Scale(vec![(Unbounded::Logarithm(depth + 1), Term::integer(1))])
    }

    /// `exp(coefficient*self)`, for a scale above 1.
    pub fn exponential(&self, coefficient: Term) -> Scale {
        let unbounded = match self.0[..] {
            [(Unbounded::Logarithm(depth @ 1..), power)] if power.is_one() => Unbounded::Logarithm(depth - 1),
            _ => Unbounded::Scale(self.clone()),
        };
        Scale(vec![(unbounded, coefficient)])
    }

    /// The terms of the logarithm, the fastest first.
    pub fn log(&self) -> Vec<(Scale, Term)> {
        self.0.iter().map(|(unbounded, coefficient)| (unbounded.to_scale(), *coefficient)).collect()
    }

    /// A real power that is not zero.
    pub fn pow(&self, exponent: Term) -> Scale {
        Scale(self.0.iter().map(|(unbounded, own)| (unbounded.clone(), (*own * exponent).distributed())).collect())
    }

    pub fn recip(&self) -> Scale {
        self.pow(Term::integer(-1))
    }

    pub fn times(&self, other: &Scale, case: &Case) -> Option<Scale> {
        budget::spend(4);
        merge(&self.0, &other.0, |a, b| a.compare(b, case)).map(Scale)
    }

    /// The order of the derivative of a scale other than 1: its own, times that of the derivative of its logarithm.
    pub fn slope(&self, case: &Case) -> Option<Scale> {
        let of_logarithm = match &self.0.first()?.0 {
            Unbounded::Logarithm(depth) => (0..*depth)
                .try_fold(Scale::default(), |slope, own| slope.times(&Scale::logarithm(own).recip(), case))?,
            Unbounded::Scale(scale) => scale.slope(case)?,
        };
        self.times(&of_logarithm, case)
    }

    /// Whether the scale grows, stays 1 or vanishes.
    pub fn trend(&self, case: &Case) -> Option<Ordering> {
        self.0.first().map_or(Some(Ordering::Equal), |fastest| case.sign(fastest.1))
    }

    pub fn compare(&self, other: &Scale, case: &Case) -> Option<Ordering> {
        if self == other {
            return Some(Ordering::Equal);
        }
        self.times(&other.recip(), case)?.trend(case)
    }
}

/// The sum of two combinations that are each in descending order.
pub fn merge<K: Clone>(
    mut a: &[(K, Term)],
    mut b: &[(K, Term)],
    compare: impl Fn(&K, &K) -> Option<Ordering>,
) -> Option<Vec<(K, Term)>> {
    let mut sum = Vec::new();
    while let ([left, rest_of_a @ ..], [right, rest_of_b @ ..]) = (a, b) {
        let (next, rests) = match compare(&left.0, &right.0)? {
            Ordering::Greater => (left.clone(), (rest_of_a, b)),
            Ordering::Less => (right.clone(), (a, rest_of_b)),
            Ordering::Equal => ((left.0.clone(), left.1 + right.1), (rest_of_a, rest_of_b)),
        };
        sum.extend((!is_zero(next.1)).then_some(next));
        (a, b) = rests;
    }
    Some([&sum, a, b].concat())
}
