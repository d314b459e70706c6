//! Truncated asymptotic series and their arithmetic.
//!
//! An operation gives `None` where too few terms are known, or a sign cannot be decided.

use std::cmp::Ordering;

use super::phases::Phases;
use super::scale::{Scale, merge};
use crate::algebra::Condition;
use crate::definite::case::Case;
use crate::definite::constants;
use crate::numeric::is_zero;
use crate::term::{Constant, Function, Term};

#[derive(Clone, Default)]
pub struct Series {
    /// Scales with coefficients that are not zero, the fastest first.
    pub terms: Vec<(Scale, Term)>,
    /// What is left out is at most of this order, which is below every term. `None` if nothing is.
    pub rest: Option<Scale>,
}

impl Series {
    pub fn term(scale: Scale, coefficient: Term) -> Series {
        Series { terms: Vec::from_iter((!is_zero(coefficient)).then_some((scale, coefficient))), rest: None }
    }

    pub fn constant(value: Term) -> Series {
        Series::term(Scale::default(), value)
    }

    /// Something no larger than a multiple of `scale`.
    pub fn order(scale: Option<Scale>) -> Series {
        Series { terms: Vec::new(), rest: scale }
    }

    /// The order of the whole; `None` for zero.
    pub fn size(&self) -> Option<&Scale> {
        self.terms.first().map(|leading| &leading.0).or(self.rest.as_ref())
    }

    pub fn is_zero(&self) -> bool {
        self.size().is_none()
    }
}

/// A series as what grows, what stays and what vanishes.
pub struct Parts {
    pub growing: Vec<(Scale, Term)>,
    pub constant: Term,
    pub vanishing: Series,
}

/// Arithmetic that keeps up to `length` terms.
#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub case: &'a Case,
    pub length: usize,
    pub phases: &'a Phases,
}

impl Arithmetic<'_> {
    pub fn add(self, a: &Series, b: &Series) -> Option<Series> {
        let mut terms = merge(&a.terms, &b.terms, |a, b| a.compare(b, self.case))?;
        let mut rest = match (&a.rest, &b.rest) {
            (Some(a), Some(b)) => Some(if a.compare(b, self.case)?.is_lt() { b } else { a }.clone()),
            (a, b) => a.clone().or_else(|| b.clone()),
        };
        while let Some((last, rest)) = terms.last().zip(rest.as_ref())
            && last.0.compare(rest, self.case)?.is_le()
        {
            terms.pop();
        }
        if terms.len() > self.length {
            rest = terms.drain(self.length..).next().map(|first_dropped| first_dropped.0);
        }
        Some(Series { terms, rest })
    }

    /// `series * coefficient * scale`, for a coefficient that is not zero.
    fn scaled(self, series: &Series, scale: &Scale, coefficient: Term) -> Option<Series> {
        let term = |(own, factor): &(Scale, Term)| Some((own.times(scale, self.case)?, *factor * coefficient));
        let rest = match &series.rest {
            Some(rest) => Some(rest.times(scale, self.case)?),
            None => None,
        };
        Some(Series { terms: series.terms.iter().map(term).collect::<Option<_>>()?, rest })
    }

    pub fn mul(self, a: &Series, b: &Series) -> Option<Series> {
        let rest = match a.rest.as_ref().zip(b.size()) {
            Some((rest, size)) => Some(rest.times(size, self.case)?),
            None => None,
        };
        a.terms.iter().try_fold(Series::order(rest), |sum, (scale, coefficient)| {
            self.add(&sum, &self.scaled(b, scale, *coefficient)?)
        })
    }

    /// `None` unless what is left out vanishes.
    pub fn parts(self, series: &Series) -> Option<Parts> {
        if series.rest.as_ref().is_some_and(|rest| rest.trend(self.case) != Some(Ordering::Less)) {
            return None;
        }
        let vanishing = Series::order(series.rest.clone());
        let mut parts = Parts { growing: Vec::new(), constant: Term::integer(0), vanishing };
        for term in &series.terms {
            match term.0.trend(self.case)? {
                Ordering::Greater => parts.growing.push(term.clone()),
                Ordering::Equal => parts.constant = constants::shortest(term.1),
                Ordering::Less => parts.vanishing.terms.push(term.clone()),
            }
        }
        Some(parts)
    }

    /// The sum of `coefficient(k) * small^k` over all `k`, for a series that vanishes.
    pub fn compose(self, small: &Series, mut coefficient: impl FnMut(i64) -> Term) -> Option<Series> {
        let (mut sum, mut power) = (Series::default(), Series::constant(Term::integer(1)));
        for k in 0..=self.length as i64 {
            let coefficient = Some(self.case.simplified(coefficient(k))).filter(|value| !value.is_undefined())?;
            // Where a derivative is not known, the rest is of the order of its term.
            if coefficient.has(Function::Derivative) {
                break;
            }
            if !is_zero(coefficient) {
                sum = self.add(&sum, &self.scaled(&power, &Scale::default(), coefficient)?)?;
            }
            power = self.mul(&power, small)?;
            if power.is_zero() {
                break;
            }
        }
        self.add(&sum, &Series::order(power.size().cloned()))
    }

    /// The leading scale and coefficient, and the `small` for which the series is their product with `1 + small`.
    fn normalised(self, series: &Series) -> Option<(Scale, Term, Series)> {
        let ((scale, coefficient), others) = series.terms.split_first()?;
        let coefficient = constants::shortest(*coefficient);
        match self.phases.occur_in(coefficient) {
            true => self.case.proves(Condition::nonzero(coefficient)).then_some(())?,
            // A coefficient that a parameter of continuation is in vanishes at single points at most.
            false if self.case.is_continued(coefficient) => {}
            false => self.case.nonzero(coefficient)?,
        }
        let others = Series { terms: others.to_vec(), rest: series.rest.clone() };
        Some((scale.clone(), coefficient, self.scaled(&others, &scale.recip(), coefficient.recip())?))
    }

    /// A power with a constant exponent.
    pub fn pow(self, base: &Series, exponent: Term) -> Option<Series> {
        if base.terms.is_empty() {
            return self.case.sign(exponent)?.is_gt().then(|| Series::order(base.size().map(|s| s.pow(exponent))));
        }
        let (leading, coefficient) = &base.terms[0];
        let oscillates = self.phases.occur_in(*coefficient);
        if let Some(count) = exponent.as_i64().filter(|count| (2..=if oscillates { 40 } else { 8 }).contains(count)) {
            return (1..count).try_fold(base.clone(), |power, _| self.mul(&power, base));
        }
        if oscillates && base.terms.len() == 1 && base.rest.is_none() && self.case.sign(exponent)?.is_gt() {
            return Some(Series::term(leading.pow(exponent), coefficient.pow(exponent)));
        }
        let (scale, coefficient, small) = self.normalised(base)?;
        let mut binomial = Term::integer(1);
        let near_one = self.compose(&small, |k| {
            let next = binomial * (exponent - k) / (k + 1);
            std::mem::replace(&mut binomial, next)
        })?;
        self.scaled(&near_one, &scale.pow(exponent), constants::power(coefficient, exponent, self.case))
    }

    pub fn log(self, series: &Series) -> Option<Series> {
        let (scale, coefficient, small) = self.normalised(series)?;
        let near_one = self.compose(&small, |k| match k {
            0 => constants::call(Function::Log, coefficient, self.case),
            _ => Term::ratio(if k % 2 == 0 { -1 } else { 1 }, k),
        })?;
        self.add(&Series { terms: scale.log(), rest: None }, &near_one)
    }

    pub fn exp(self, series: &Series) -> Option<Series> {
        let Parts { growing, constant, vanishing } = self.parts(series)?;
        let (mut scale, mut angle) = (Scale::default(), Term::integer(0));
        for (growth, coefficient) in &growing {
            let [real, imaginary] =
                self.case.cartesian(*coefficient).filter(|_| !self.phases.occur_in(*coefficient))?;
            if !is_zero(real) {
                scale = scale.times(&growth.exponential(real), self.case)?;
            }
            if !is_zero(imaginary) {
                angle = angle + imaginary * self.phases.symbol(growth);
            }
        }
        let turn = angle.apply(Function::Cos) + angle.apply(Function::Sin) * Term::constant(Constant::I);
        let mut reciprocal_factorial = Term::integer(1);
        let near_one = self.compose(&vanishing, |k| {
            reciprocal_factorial = reciprocal_factorial / k.max(1);
            reciprocal_factorial
        })?;
        self.scaled(&near_one, &scale, constant.exp() * turn)
    }

    /// The sign that the series ends up with.
    pub fn sign(self, series: &Series) -> Option<Ordering> {
        if series.is_zero() { Some(Ordering::Equal) } else { self.case.sign(series.terms.first()?.1) }
    }
}
