//! One-sided limits, from the leading terms of series in powers, logarithms and exponentials.
//!
//! See Richardson, Salvy, Shackell and van der Hoeven, "Asymptotic expansions of exp-log functions", 1996, for series
//! over a scale.

mod declared;
mod expansion;
mod phases;
mod scale;
mod series;

use std::cmp::Ordering;

use self::expansion::Expansion;
use self::phases::Phases;
use self::scale::Scale;
use self::series::{Arithmetic, Series};
use super::case::{Case, is_infinite};
use crate::term::{Term, Terms, budget};

/// The numbers of terms that are tried in turn, since leading terms may cancel.
const LENGTHS: [usize; 5] = [1, 2, 4, 8, 16];
const WORK_FOR_A_SERIES: u64 = 1_000_000;

pub enum Limit {
    Finite(Term),
    /// The term is unbounded, or keeps oscillating.
    Missing,
}

/// The variable `x` tending to `point`.
#[derive(Clone, Copy)]
pub struct Approach<'a> {
    pub case: &'a Case,
    pub x: Term,
    pub point: Term,
    /// 1 from above, -1 from below.
    pub side: i64,
}

impl Approach<'_> {
    /// `None` if the limit cannot be established.
    pub fn limit(self, term: Term) -> Option<Limit> {
        // Taking terms one by one avoids comparing their rates, which could add needless conditions.
        let finite = |&term: &Term| match self.limit_by_series(term)? {
            Limit::Finite(value) => Some(value),
            Limit::Missing => None,
        };
        let termwise = || self.case.attempt(|| term.terms().iter().map(finite).collect::<Option<Terms>>());
        let limits = term.is_sum().then(termwise).flatten();
        limits.map(|limits| Limit::Finite(Term::sum(limits))).or_else(|| self.limit_by_series(term))
    }

    /// Whether the integral of `integrand` up to the point converges, by its leading terms.
    pub fn is_integrable(self, integrand: Term) -> Option<bool> {
        let case = self.case;
        // With `w` tending to infinity, `dx` is `dw` or `dw/w^2`. The borderline is `1/(w*log(w)*log(log(w)))`.
        let measure = |scale: &Scale| match is_infinite(self.point) {
            true => Some(scale.clone()),
            false => scale.times(&Scale::logarithm(0).pow(Term::integer(-2)), case),
        };
        let is_small = |scale: &Scale| {
            let ratio = (0..3).try_fold(measure(scale)?, |ratio, depth| ratio.times(&Scale::logarithm(depth), case))?;
            Some(ratio.trend(case)?.is_lt())
        };
        self.with_series(integrand, |series, arithmetic| {
            for (scale, coefficient) in &series.terms {
                if is_small(scale)? {
                    return Some(true);
                }
                if !arithmetic.phases.cancels(*coefficient, &measure(scale)?, case)? {
                    return Some(false);
                }
            }
            series.rest.as_ref().map_or(Some(true), is_small).filter(|&is_small| is_small)
        })
    }

    /// What `read` makes of the shortest series of `term` that is enough for it.
    fn with_series<T>(self, term: Term, read: impl Fn(&Series, Arithmetic) -> Option<T>) -> Option<T> {
        let with_length = |length| {
            let arithmetic = Arithmetic { case: self.case, length, phases: &Phases::default() };
            let position = if is_infinite(self.point) {
                Series::term(Scale::logarithm(0), Term::integer(-self.side))
            } else {
                let offset = Series::term(Scale::logarithm(0).recip(), Term::integer(self.side));
                arithmetic.add(&Series::constant(self.point), &offset)?
            };
            read(&Expansion::new(arithmetic, self.x, position).of(term)?, arithmetic)
        };
        let search = || LENGTHS.into_iter().find_map(|length| self.case.attempt(|| with_length(length)));
        self.case.attempt(|| budget::within(WORK_FOR_A_SERIES, search).ok()?)
    }

    fn limit_by_series(self, term: Term) -> Option<Limit> {
        self.with_series(term, |series, arithmetic| {
            let phases = arithmetic.phases;
            if let Some((scale, coefficient)) = series.terms.first() {
                match scale.trend(self.case)? {
                    Ordering::Greater => return phases.persists(*coefficient, self.case).map(|()| Limit::Missing),
                    Ordering::Equal if phases.oscillates(*coefficient, self.case).is_some() => {
                        return Some(Limit::Missing);
                    }
                    _ => {}
                }
            }
            Some(arithmetic.parts(series)?.constant).filter(|&value| !phases.occur_in(value)).map(Limit::Finite)
        })
    }
}
