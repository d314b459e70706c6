//! The points of an interval where a term may have a pole, a jump or a kink.

use std::cmp::Ordering;

use super::case::Case;
use super::kernels::numerator;
use super::zeros::Zeros;
use crate::algebra::together;
use crate::numeric::Curve;
use crate::term::Function::*;
use crate::term::{Fact, Number, Order, Term, Terms, View};

/// A numeric search for zeros looks at no more cells than this, and none narrower than this share of their place.
const MAX_CELLS: usize = 20_000;
const NARROWEST_CELL: f64 = 1e-11;
/// Where the term vanishes at an end, this share of the interval next to it is not searched.
const END_MARGIN: f64 = 0.05;

/// An interval of the variable `x`, in ascending order at the witness.
#[derive(Clone, Copy)]
pub struct Interval<'a> {
    pub case: &'a Case,
    pub x: Term,
    pub from: Term,
    pub to: Term,
}

/// How far a list of breaks can be trusted to be whole.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Coverage {
    /// Some breaks could not be located.
    Partial,
    /// A search found no more, but did not reach the very ends.
    Searched,
    Whole,
}

impl<'a> Interval<'a> {
    pub fn range(self) -> Option<(f64, f64)> {
        self.case.real(self.from).zip(self.case.real(self.to))
    }

    /// The pieces between the breaks of `term`, in order.
    pub fn pieces(self, term: Term) -> Option<(Vec<Interval<'a>>, Coverage)> {
        let at_once = self.cut(term);
        let is_partial = at_once.as_ref().is_none_or(|pieces| pieces.1 == Coverage::Partial);
        is_partial.then(|| self.case.attempt(|| self.cut_at_steps_first(term))).flatten().or(at_once)
    }

    /// The zeros of `x - floor(x)` can be solved for only between the steps.
    fn cut_at_steps_first(self, term: Term) -> Option<(Vec<Interval<'a>>, Coverage)> {
        let mut steps = Terms::new();
        term.walk(|part| {
            let is_step = matches!(part.function(), Some(Abs | Sign | Floor)) && !part.is_free_of(self.x);
            steps.extend(is_step.then_some(part));
            !is_step
        });
        let is_complete = |pieces: &(_, Coverage)| pieces.1 > Coverage::Partial;
        let (parts, mut coverage) = (!steps.is_empty()).then(|| self.cut(Term::list(&steps)))?.filter(is_complete)?;
        let mut pieces = Vec::new();
        for part in parts {
            let (own, own_coverage) = part.cut(part.without_steps(term)).filter(is_complete)?;
            pieces.extend(own);
            coverage = coverage.min(own_coverage);
        }
        Some((pieces, coverage))
    }

    fn cut(self, term: Term) -> Option<(Vec<Interval<'a>>, Coverage)> {
        let mut zeros = Zeros { case: self.case, x: self.x, range: self.range()?, found: Vec::new() };
        let (singular, steps) = singular_parts(term, self.x);
        let mut coverage = Coverage::Whole;
        for part in singular {
            if zeros.solve(part).is_none() {
                coverage = coverage.min(self.search(without_poles(part)).coverage());
            }
        }
        for u in steps {
            if zeros.periodic(u, &[Term::integer(0)], Term::integer(1)).is_none() {
                coverage = Coverage::Partial;
            }
        }
        let mut ends = self.with_points_inside(zeros.found)?;
        if ends.len() > 2 {
            ends.dedup_by(|a, b| self.case.compare(*a, *b) == Some(Ordering::Equal));
        }
        Some((ends.windows(2).map(|pair| Interval { from: pair[0], to: pair[1], ..self }).collect(), coverage))
    }

    /// The two ends, and between them in order those of `points` that lie inside.
    fn with_points_inside(self, points: Vec<Term>) -> Option<Vec<Term>> {
        let mut inside = Vec::new();
        for point in points {
            let sides = [self.case.compare(point, self.from)?, self.case.compare(point, self.to)?];
            if sides[0] != sides[1] {
                // With a break on the interval, it matters which end is which.
                self.case.compare(self.from, self.to)?;
            }
            if sides == [Ordering::Greater, Ordering::Less] {
                inside.push((self.case.real(point)?, point));
            }
        }
        inside.order_by(|a, b| a.0.total_cmp(&b.0).then(a.1.size().cmp(&b.1.size())));
        Some([self.from].into_iter().chain(inside.into_iter().map(|point| point.1)).chain([self.to]).collect())
    }

    /// Bisects until interval arithmetic shows that `term` is not zero on any cell.
    fn search(self, term: Term) -> Search {
        let Some((mut curve, (from, to))) = Curve::new(term, self.x, &[]).zip(self.range()) else {
            return Search::Failed;
        };
        let reach = if term.functions() == 0 { 1e12 } else { 300.0 };
        let (mut start, mut end) = (from.max(to.min(0.0) - reach), to.min(from.max(0.0) + reach));
        let margin = END_MARGIN * (end - start).min(1.0);
        start += if curve.encloses_zero(start, start) == Some(false) { 0.0 } else { margin };
        end -= if curve.encloses_zero(end, end) == Some(false) { 0.0 } else { margin };
        let mut cells = vec![(start, end)];
        for _ in 0..MAX_CELLS {
            let Some((left, right)) = cells.pop() else {
                return Search::Clear { is_whole: (start, end) == (from, to) };
            };
            if curve.encloses_zero(left, right) != Some(false) {
                let middle = f64::midpoint(left, right);
                if right - left < NARROWEST_CELL * (1.0 + middle.abs()) {
                    return Search::Suspect(middle);
                }
                cells.extend([(middle, right), (left, middle)]);
            }
        }
        Search::Failed
    }

    /// Whether a factor of the denominator changes sign inside, at a point that has no closed form, while the
    /// rest of `integrand` stays away from zero.
    pub fn has_inexact_pole(self, integrand: Term) -> bool {
        let (integrand, minus_one) = (together(integrand), Number::from(-1));
        let is_pole = |factor: Term| {
            factor.exponent().as_number().filter(|&exponent| *exponent <= minus_one)?;
            let Search::Suspect(at) = self.search(factor.base()) else { return None };
            let radius = 1e3 * NARROWEST_CELL * (1.0 + at.abs());
            let (left, right, (from, to)) = (at - radius, at + radius, self.range()?);
            let curve = |term| Curve::new(term, self.x, &[]);
            curve(factor.base().derivative(self.x))?.encloses_zero(left, right)?;
            let crossing = curve(factor.base())?.at(left)? * curve(factor.base())?.at(right)?;
            let is_alone = !curve(integrand / factor)?.encloses_zero(left, right)?;
            Some(from < left && right < to && crossing.im == 0.0 && crossing.re < 0.0 && is_alone)
        };
        integrand.factors().iter().any(|&factor| is_pole(factor) == Some(true))
    }
}

enum Search {
    Clear {
        is_whole: bool,
    },
    /// There may be a zero here.
    Suspect(f64),
    Failed,
}

impl Search {
    fn coverage(self) -> Coverage {
        match self {
            Search::Clear { is_whole: true } => Coverage::Whole,
            Search::Clear { is_whole: false } => Coverage::Searched,
            Search::Suspect(_) | Search::Failed => Coverage::Partial,
        }
    }
}

/// A term with the same zeros that stays finite where it can, so that interval arithmetic can bound it.
fn without_poles(term: Term) -> Term {
    numerator(term.replace(|part| part.as_call(Tan).map(|arc| arc[0].apply(Sin) / arc[0].apply(Cos))))
}

/// The terms at whose zeros `term` may not be smooth, and those at whose whole values it steps.
fn singular_parts(term: Term, x: Term) -> (Terms, Terms) {
    let (mut parts, mut steps, mut roots) = (Terms::new(), Terms::new(), Terms::new());
    term.walk(|part| {
        match part.view() {
            _ if part.is_free_of(x) => return false,
            View::Power([_, exponent]) if exponent.as_i64().is_some_and(|count| count > 0) => {}
            View::Power(&[u, _]) | View::Call(Log | Abs | Sign | Acot | Acsch, &[u]) => parts.push(u),
            View::Call(Tan, &[u]) => parts.push(u.apply(Cos)),
            View::Call(Asin | Acos | Acosh | Atanh, &[u]) => parts.extend([u - 1, u + 1]),
            View::Call(Asec | Acsc | Asech | Acoth, &[u]) => parts.extend([u - 1, u, u + 1]),
            View::Call(Atan2, &[y, x]) if x.sign() != Some(crate::term::Sign::Positive) => parts.push(y),
            View::Named(..) => {
                parts.extend(part.as_impulse().into_iter().chain(part.listed(Fact::Cuts)).chain(part.pole_factors()));
            }
            View::Call(Floor, &[u]) => steps.push(u),
            View::Call(RootSum, &[_, _, root]) => roots.push(root),
            _ => {}
        }
        true
    });
    // The logarithms of a root sum are singular only where the integrand is.
    parts.retain(|part| roots.iter().all(|&root| part.is_free_of(root)));
    parts.order();
    parts.dedup();
    (parts, steps)
}
