//! A definite integral as a course works it: cut into pieces, each with `F(b) - F(a)` or the limits that stand for it.
//!
//! This is only for show. The value and the claim of divergence come from [`super::integrate`].

use super::Integral;
use super::breaks::{Coverage, Interval};
use super::case::{Case, is_infinite};
use super::constants::{plain, without_moduli};
use super::forms::has_impulse;
use super::limit::{Approach, Limit};
use crate::algebra::Region;
use crate::numeric::is_zero;
use crate::term::{Constant, Order, Term};

/// Nobody reads more pieces than this.
const MAX_PIECES: usize = 12;

pub struct WorkedIntegral {
    pub x: Term,
    /// Whether the lower bound is the greater. The subintervals always ascend.
    pub is_reversed: bool,
    pub subintervals: Vec<Subinterval>,
}

/// A part of the range on which one formula gives the integrand, and one antiderivative is continuous.
pub struct Subinterval {
    pub integrand: Term,
    pub antiderivative: Option<Term>,
    pub ends: [End; 2],
}

#[derive(Clone, Copy)]
pub struct End {
    pub point: Term,
    /// Whether the integral is improper here: the point is infinite, or the integrand has no limit at it.
    pub is_improper: bool,
    pub value: EndValue,
}

/// What the antiderivative does at an end.
#[derive(Clone, Copy)]
pub enum EndValue {
    Value(Term),
    Limit(Term),
    /// It tends to `oo` or `-oo`, or else swings.
    Diverges(Option<Term>),
    Unknown,
}

impl End {
    pub fn finite(&self) -> Option<Term> {
        if let EndValue::Value(value) | EndValue::Limit(value) = self.value { Some(value) } else { None }
    }
}

/// The working of `integral` at one point of `region`. `find` gives antiderivatives.
pub fn work_through(
    integral: Term,
    region: &Region,
    find: &mut dyn FnMut(Term, Term) -> Option<Term>,
) -> Option<WorkedIntegral> {
    let integral = Integral::read(integral).filter(|own| !has_impulse(own.integrand))?;
    let (region, parameters) = integral.domain(region).around(&integral.parameters());
    let mut cases =
        region.samples(&parameters, 8).into_iter().map(|witness| Case::new(witness, &region)).collect::<Vec<_>>();
    cases.order_by_key(|case| integral.ascending(case).is_none_or(|(_, direction)| direction < 0));
    let case = cases.first()?;
    let (interval, direction) = integral.ascending(case)?;
    let x = integral.x;
    let integrand = without_moduli(case.simplified(integral.integrand).in_built_in_functions(), x, case);
    let mut subintervals: Vec<Subinterval> = Vec::new();
    for part in complete_pieces(interval, integrand)? {
        let smooth = part.without_steps(integrand);
        let integrand = if smooth == integrand { smooth } else { smooth.distributed() };
        let antiderivative = find(integrand, x).map(|found| without_moduli(found.in_built_in_functions(), x, case));
        let smooth = antiderivative.map_or(Some(vec![part]), |own| complete_pieces(part, own))?;
        for piece in smooth {
            let ends = piece.approaches().map(|approach| end(approach, integrand, antiderivative));
            match subintervals.last_mut() {
                Some(last) if last.integrand == integrand && joins(&last.ends[1], &ends[0]) => last.ends[1] = ends[1],
                _ => subintervals.push(Subinterval { integrand, antiderivative, ends }),
            }
        }
    }
    Some(WorkedIntegral { x, is_reversed: direction < 0, subintervals })
}

fn complete_pieces(interval: Interval<'_>, term: Term) -> Option<Vec<Interval<'_>>> {
    let (pieces, coverage) = interval.pieces(term)?;
    (coverage > Coverage::Partial && pieces.len() <= MAX_PIECES).then_some(pieces)
}

/// Whether nothing happens at a cut.
fn joins(left: &End, right: &End) -> bool {
    !left.is_improper && !right.is_improper && left.finite().zip(right.finite()).is_some_and(|(a, b)| is_zero(a - b))
}

fn end(approach: Approach, integrand: Term, antiderivative: Option<Term>) -> End {
    let Approach { case, x, point, .. } = approach;
    let is_improper = is_infinite(point) || matches!(approach.limit(integrand), Some(Limit::Missing));
    let value = match antiderivative.and_then(|own| Some((own, approach.limit(own)?))) {
        Some((own, Limit::Finite(limit))) => {
            let is_reached = !is_improper && {
                let direct = own.substitute(x, point);
                case.value(direct).is_some() && is_zero(direct - limit)
            };
            if is_reached { EndValue::Value(plain(limit, case)) } else { EndValue::Limit(plain(limit, case)) }
        }
        Some((own, Limit::Missing)) => EndValue::Diverges(infinite_limit(approach, own)),
        None if approach.is_integrable(integrand) == Some(false) => EndValue::Diverges(None),
        None => EndValue::Unknown,
    };
    End { point, is_improper, value }
}

/// `oo` or `-oo`, if that is the limit: then the arctangent has a limit too.
fn infinite_limit(approach: Approach, term: Term) -> Option<Term> {
    let Limit::Finite(arc) = approach.limit(term.apply(crate::term::Function::Atan))? else { return None };
    let sign = approach.case.real(arc).filter(|arc| (arc.abs() - std::f64::consts::FRAC_PI_2).abs() < 1e-9)?.signum();
    Some(Term::constant(Constant::Infinity) * sign as i64)
}
