//! What the guards of a rule for definite integrals may ask. Answers that depend on the parameters become conditions.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::Integral;
use super::breaks::{Coverage, Interval};
use super::case::{Case, is_infinite};
pub use super::forms::collected;
use super::forms::positive_variable;
use super::limit::{Approach, Limit};
use super::zeros::Zeros;
use crate::algebra::{Condition, Signs};
use crate::numeric::is_zero;
use crate::term::{self, Function, Term, Terms};

const WORK_FOR_AN_IDENTITY: u64 = 200_000;

#[derive(Default)]
struct Current(RefCell<Option<Rc<Case>>>);

/// While it lives, guards are decided in one case.
pub(super) struct Entered(Option<Rc<Case>>);

pub(super) fn enter(case: &Rc<Case>) -> Entered {
    Entered(term::local::<Current>().0.replace(Some(case.clone())))
}

impl Drop for Entered {
    fn drop(&mut self) {
        term::local::<Current>().0.replace(self.0.take());
    }
}

fn current() -> Option<Rc<Case>> {
    term::local::<Current>().0.borrow().clone()
}

/// Whether `left` is less than `right`, or with `or_equal` at most that.
pub fn is_less(left: Term, right: Term, or_equal: bool) -> Option<bool> {
    let case = current()?;
    if case.is_continued(right - left) {
        return Some(true);
    }
    let is_finite = !is_infinite(left) && !is_infinite(right);
    if or_equal && is_finite && case.proves(Condition::sign(right - left, Signs::NOT_NEGATIVE)) {
        return Some(true);
    }
    case.compare(left, right).map(|order| order.is_lt() || (or_equal && order.is_eq()))
}

/// Takes two terms to differ, unless they are always equal.
pub fn differ(left: Term, right: Term) -> Option<bool> {
    let case = current()?;
    let is_comparable = [left, right].iter().all(|side| !side.has(Function::List) && !is_infinite(*side));
    is_comparable.then(|| case.nonzero(left - right).map(|()| true))?
}

pub fn is_whole(term: Term) -> bool {
    term.is_integer() || current().is_some_and(|case| case.proves(Condition::Whole(term)))
}

/// Runs `job` on the interval and the integrand of `int(f, x, lower, upper)`, given as those four terms.
fn on_interval<T>(args: &[Term], job: impl FnOnce(Interval, Term) -> Option<T>) -> Option<T> {
    let (case, integral) = (current()?, Integral::read(Term::call(Function::Integral, args))?);
    (integral.x == args[1] && integral.x.is_symbol()).then_some(())?;
    let (interval, _) = integral.ascending(&case).filter(|(_, direction)| *direction > 0)?;
    case.attempt(|| job(interval, integral.integrand))
}

pub fn converges(args: &[Term]) -> bool {
    // A continued integral converges in some strip, if its terms do.
    on_interval(args, |interval, integrand| {
        (interval.case.is_continued(integrand) || interval.converges(integrand)).then_some(())
    })
    .is_some()
}

/// Asking adds no condition, since the answer only guides the search.
pub fn diverges(args: &[Term]) -> bool {
    let mut diverges = false;
    on_interval(args, |interval, integrand| {
        diverges =
            !interval.case.is_continued(integrand) && interval.diverges(integrand, interval.pieces(integrand).as_ref());
        None::<()>
    });
    diverges
}

pub fn plain(args: &[Term]) -> Option<Term> {
    on_interval(args, |interval, integrand| Some(interval.case.simplified(interval.plain(integrand))))
}

/// The list of `[g, from, to]` for the pieces on which the integrand is the smooth function `g`.
pub fn pieces(args: &[Term]) -> Option<Term> {
    on_interval(args, |interval, integrand| {
        let (parts, _) = interval.pieces(integrand).filter(|pieces| pieces.1 > Coverage::Partial)?;
        let items: Terms =
            parts.iter().map(|part| Term::list(&[part.without_steps(integrand), part.from, part.to])).collect();
        Some(Term::list(&items))
    })
}

/// The list of the zeros on the interval and at its ends.
pub fn zeros(args: &[Term]) -> Option<Term> {
    on_interval(args, |interval, term| {
        let Interval { case, x, from, to } = interval;
        let mut zeros = Zeros { case, x, range: interval.range()?, found: Vec::new() };
        zeros.solve(term)?;
        let mut kept = Terms::new();
        for point in zeros.found.into_iter().filter(|&point| is_zero(term.substitute(x, point))) {
            let is_inside = case.compare(point, from)?.is_ge() && case.compare(point, to)?.is_le();
            if is_inside && kept.iter().all(|&known| case.compare(known, point) != Some(Ordering::Equal)) {
                kept.push(point);
            }
        }
        Some(Term::list(&kept))
    })
}

/// How much a function rises over the interval, on which it must be continuous.
pub fn rise(args: &[Term]) -> Option<Term> {
    on_interval(args, |interval, function| {
        interval.pieces(function).filter(|(parts, coverage)| parts.len() == 1 && *coverage > Coverage::Partial)?;
        let [start, end] = interval.approaches().map(|end| finite_limit(end, function));
        Some(end? - start?)
    })
}

fn finite_limit(approach: Approach, term: Term) -> Option<Term> {
    match approach.limit(term)? {
        Limit::Finite(value) => Some(value),
        Limit::Missing => None,
    }
}

/// The limit as `x` comes down to `point`, or goes up to `oo`.
pub fn limit(term: Term, x: Term, point: Term) -> Option<Term> {
    let case = current()?;
    let side = if case.real(point)? == f64::INFINITY { -1 } else { 1 };
    case.attempt(|| finite_limit(Approach { case: &case, x, point, side }, term))
}

/// The value of a function that is constant on the interval.
pub fn constant_value(args: &[Term]) -> Option<Term> {
    on_interval(args, |interval, function| {
        let Interval { case, x, from, to } = interval;
        let function = case.simplified(function);
        if function.is_free_of(x) {
            return Some(function);
        }
        // Nearly always, two values show that it is not.
        let inner = interval.inner_point();
        let at = |point: Term| case.value(function.substitute(x, point));
        let (first, second) = (at(inner)?, at(Interval { from: inner, ..interval }.inner_point())?);
        ((first - second).norm() <= 1e-9 * first.norm()).then_some(())?;
        let parameters = case.witness.iter().map(|parameter| parameter.0);
        let s = positive_variable(Term::list(&parameters.chain([function, from, to]).collect::<Terms>()));
        let (anywhere, middle) = match (is_infinite(from), is_infinite(to)) {
            (false, false) => ((from + to * s) / (s + 1), (from + to) / 2),
            (false, true) => (from + s, from + 1),
            (true, false) => (to - s, to - 1),
            (true, true) => (s - s.recip(), Term::integer(0)),
        };
        let values = [from, to, middle, Term::integer(1), inner].into_iter().filter(|&point| !is_infinite(point));
        let values = values.map(|point| super::constants::plain(function.substitute(x, point), case));
        let agrees =
            |value: &Term| case.value(*value).is_some_and(|value| (value - first).norm() <= 1e-9 * first.norm());
        let value = values.filter(agrees).min_by_key(|value| value.size())?;
        super::constants::capped(WORK_FOR_AN_IDENTITY, || is_zero(function.substitute(x, anywhere) - value))?
            .then_some(value)
    })
}

/// The function with its products of waves written as sums of sines and cosines that have no offsets.
pub fn waves(function: Term, x: Term) -> Term {
    let harmonics = crate::algebra::spectrum(function, &|part| !part.is_free_of(x));
    let terms = harmonics.into_iter().flat_map(|harmonic| {
        let phase = collected(harmonic.phase, x);
        [harmonic.cosine * phase.apply(Function::Cos), harmonic.sine * phase.apply(Function::Sin)]
    });
    Term::sum(terms)
}
