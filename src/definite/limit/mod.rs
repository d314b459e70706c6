//! One-sided limits, from the leading terms of series in powers, logarithms and exponentials.

mod expansion;
mod scale;
mod series;

use std::cmp::Ordering;

use self::expansion::Expansion;
use self::scale::Scale;
use self::series::{Arithmetic, Series};
use super::case::{Case, is_infinite};
use crate::algebra::together;
use crate::numeric::is_zero;
use crate::term::{Function, Term, Terms, budget};

/// The numbers of terms that are tried in turn, since leading terms may cancel.
const LENGTHS: [usize; 5] = [1, 2, 4, 8, 16];
const WORK_FOR_A_SERIES: u64 = 3_000_000;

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
        let termwise = self.case.attempt(|| term.terms().iter().map(finite).collect::<Option<Terms>>());
        let whole = || self.limit_by_series(term).or_else(|| self.oscillates(term).then_some(Limit::Missing));
        termwise.map(|limits| Limit::Finite(Term::sum(limits))).or_else(whole)
    }

    /// Whether the integral of `integrand` up to the point is infinite, by its leading term.
    pub fn is_not_integrable(self, integrand: Term) -> bool {
        // With `w` tending to infinity, `dx` is `dw` or `dw/w^2`. The borderline is `1/(w*log(w)*log(log(w)))`.
        let slope = Scale::logarithm(0).pow(Term::integer(-2));
        let diverges = self.with_series(integrand, |series, _| {
            let leading = &series.terms.first()?.0;
            let start = if is_infinite(self.point) { leading.clone() } else { leading.times(&slope, self.case)? };
            let ratio = (0..3).try_fold(start, |ratio, depth| ratio.times(&Scale::logarithm(depth), self.case))?;
            Some(ratio.trend(self.case)?.is_ge())
        });
        diverges == Some(true)
    }

    /// What `read` makes of the shortest series of `term` that is enough for it.
    fn with_series<T>(self, term: Term, read: impl Fn(&Series, Arithmetic) -> Option<T>) -> Option<T> {
        let with_length = |length| {
            let arithmetic = Arithmetic { case: self.case, length };
            let position = if is_infinite(self.point) {
                Series::term(Scale::logarithm(0), Term::integer(-self.side))
            } else {
                let offset = Series::term(Scale::logarithm(0).recip(), Term::integer(self.side));
                arithmetic.add(&Series::constant(self.point), &offset)?
            };
            read(&Expansion::new(arithmetic, self.x, position).of(term)?, arithmetic)
        };
        let search = || LENGTHS.into_iter().find_map(|length| self.case.attempt(|| with_length(length)));
        budget::within(WORK_FOR_A_SERIES, search).ok()?
    }

    fn limit_by_series(self, term: Term) -> Option<Limit> {
        self.with_series(term, |series, arithmetic| match series.terms.first() {
            Some((scale, _)) if scale.trend(self.case)? == Ordering::Greater => Some(Limit::Missing),
            _ => Some(Limit::Finite(arithmetic.parts(series)?.constant)),
        })
    }

    /// Whether the term has no limit along the points where its waves are in one phase, or has different limits
    /// for different phases.
    fn oscillates(self, term: Term) -> bool {
        let is_wave = |part: Term| matches!(part.function(), Some(Function::Sin | Function::Cos | Function::Tan));
        let mut arcs = Terms::new();
        term.walk(|part| {
            let is_unbounded = is_wave(part) && matches!(self.limit_by_series(part.args()[0]), Some(Limit::Missing));
            arcs.extend(is_unbounded.then(|| part.args()[0]));
            !is_unbounded && !part.is_free_of(self.x)
        });
        let varying =
            |arc: Term| Term::sum(arc.distributed().terms().iter().copied().filter(|t| !t.is_free_of(self.x)));
        let Some(unit) = arcs.first().map(|&arc| varying(arc)) else { return false };
        let at_phase = |phase: i64| {
            let mut share_a_period = true;
            let frozen = term.replace(|part| {
                let arc = part.args().first().copied().filter(|arc| is_wave(part) && arcs.contains(arc))?;
                let multiple = together(varying(arc) / unit);
                share_a_period &= multiple.as_number().is_some();
                Some(part.with_args(&[arc - varying(arc) + multiple * phase]))
            });
            self.limit_by_series(frozen).filter(|_| share_a_period)
        };
        match (at_phase(1), at_phase(2)) {
            (Some(Limit::Finite(first)), Some(Limit::Finite(second))) => !is_zero(first - second),
            (first, second) => [first, second].iter().any(|limit| matches!(limit, Some(Limit::Missing))),
        }
    }
}
