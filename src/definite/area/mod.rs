//! The numeric value of an integral, by quadrature that is told where the formula has peaks, steps and endless waves.

mod features;
mod tail;

use num_rational::BigRational;

use self::features::Features;
use super::Integral;
use super::case::{Case, is_infinite, real_at};
use super::constants::capped;
use crate::algebra::Region;
use crate::numeric::{Area, quadrature};
use crate::term::{Constant, Function, Number, Term, View};

/// Quadrature must be this accurate, relative to the integral of the modulus, to confirm or refute anything.
pub const ACCURACY: f64 = 1e-8;
const WORK_FOR_AN_AREA: u64 = 3_000_000;
const WORK_FOR_AN_ESTIMATE: u64 = 20_000_000;
const ESTIMATE_DIGITS: i32 = 10;
/// An estimate that has fewer right digits than this is not given.
const LEAST_ACCURACY: f64 = 1e-4;
/// One over the width of the bell that stands for an impulse.
const SHARPNESS: i64 = 1 << 20;

/// A numeric value, without digits that its error leaves in doubt.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

/// The area over all of `ranges`, if quadrature converges soon.
pub fn accurate_area(integrand: Term, x: Term, ranges: &[[Term; 2]], parameters: &[(Term, f64)]) -> Option<Area> {
    let area = capped(WORK_FOR_AN_AREA, || area(integrand, x, ranges, parameters))??;
    (area.error <= ACCURACY * area.mass).then_some(area)
}

fn area(integrand: Term, x: Term, ranges: &[[Term; 2]], parameters: &[(Term, f64)]) -> Option<Area> {
    let integrand = with_gaussians(integrand.in_built_in_functions());
    let mut total = Area::default();
    for &[from, to] in ranges {
        let is_reversed = real_at(to, parameters)? < real_at(from, parameters)?;
        let shape = Shape { integrand: integrand * if is_reversed { -1 } else { 1 }, x, parameters };
        total = total + if is_reversed { shape.between(to, from)? } else { shape.between(from, to)? };
    }
    Some(total)
}

/// The term with a narrow Gaussian for each impulse.
fn with_gaussians(term: Term) -> Term {
    let gaussian = |u: Term| (-(u * SHARPNESS).powi(2)).exp() * SHARPNESS / Term::constant(Constant::Pi).sqrt();
    term.replace(
        |part| if part.functions() & Function::NAMED_BIT == 0 { Some(part) } else { part.as_impulse().map(gaussian) },
    )
}

pub fn exactly(value: f64) -> Option<Term> {
    let (numerator, denominator) = BigRational::from_float(value)?.into();
    Some(Term::number(Number::big_ratio(numerator, denominator)))
}

/// An integrand, at some values of its parameters.
#[derive(Clone, Copy)]
struct Shape<'a> {
    integrand: Term,
    x: Term,
    parameters: &'a [(Term, f64)],
}

impl Shape<'_> {
    fn between(self, from: Term, to: Term) -> Option<Area> {
        let range = (real_at(from, self.parameters)?, real_at(to, self.parameters)?);
        let features = Features::of(self);
        let endless = [(range.0, 1.0), (range.1, -1.0)].map(|(end, inwards)| features.has_endless_waves(end, inwards));
        let mut marks = features.marks(range, endless.contains(&true));
        if marks.is_empty()
            && (endless == [true; 2] || (endless.contains(&true) && range.0.is_infinite() == range.1.is_infinite()))
        {
            marks.push(if range.0.is_finite() && range.1.is_finite() {
                f64::midpoint(range.0, range.1)
            } else {
                0.0_f64.clamp(range.0 + 1.0, range.1 - 1.0)
            });
        }
        let inner = marks.into_iter().map(exactly).collect::<Option<Vec<_>>>()?;
        let ends = [&[from], &inner[..], &[to]].concat();
        let mut total = Area::default();
        for (place, pair) in ends.windows(2).enumerate() {
            total = total
                + match (pair[0], pair[1]) {
                    (from, to) if self.is_switched_off(from, to) => Area::default(),
                    (end, start) if place == 0 && endless[0] => self.towards(start, end, -1)?,
                    (start, end) if place + 2 == ends.len() && endless[1] => self.towards(start, end, 1)?,
                    (from, to) => quadrature(self.integrand, self.x, from, to, self.parameters)?,
                };
        }
        Some(total)
    }

    /// Whether steps make the integrand 0 on an infinite stretch, where its other factors may be too large to work out.
    fn is_switched_off(self, from: Term, to: Term) -> bool {
        let is_zero_at = |point: Term| {
            let side =
                |u: Term| Some(Term::integer(real_at(u.substitute(self.x, point), self.parameters)?.signum() as i64));
            let step = |part: Term| match part.view() {
                View::Call(Function::Sign, &[u]) => side(u),
                View::Call(Function::Abs, &[u]) => Some(u * side(u)?),
                _ => None,
            };
            self.integrand.replace(step).is_zero()
        };
        let (start, outwards) = if is_infinite(to) { (from, 1) } else { (to, -1) };
        is_infinite(from) != is_infinite(to)
            && (self.integrand.has(Function::Sign) || self.integrand.has(Function::Abs))
            && [3, 17, 91, 607, 100_003]
                .into_iter()
                .all(|tenths| is_zero_at(start + Term::ratio(tenths * outwards, 10)))
    }

    /// The area between `start` and an `end` near which waves crowd, by a variable that runs from 0 to infinity.
    fn towards(self, start: Term, end: Term, direction: i64) -> Option<Area> {
        let x = self.x;
        let (position, slope) = match is_infinite(end) {
            true if is_infinite(start) => return None,
            true => (start + x * direction, Term::integer(1)),
            false if is_infinite(start) => (end - x.recip() * direction, x.powi(-2)),
            false => (end + (start - end) / (x + 1), (end - start) * direction / (x + 1).powi(2)),
        };
        Shape { integrand: self.integrand.substitute(x, position) * slope, ..self }.tail()
    }
}

impl Integral {
    pub(super) fn estimate(self) -> Option<Estimate> {
        let estimate = || {
            let case = Case::new(Vec::new(), &Region::default());
            let (interval, direction) = self.ascending(&case)?;
            let pieces = interval
                .pieces(self.integrand.in_built_in_functions())
                .filter(|pieces| pieces.1 > super::breaks::Coverage::Partial);
            let ranges: Vec<_> =
                pieces.map_or(vec![interval], |pieces| pieces.0).iter().map(|piece| [piece.from, piece.to]).collect();
            let total = area(self.integrand, self.x, &ranges, &[])?;
            (total.mass > 1e-250 && total.value.im == 0.0 && total.error <= LEAST_ACCURACY * total.mass)
                .then_some(())?;
            let places = (ESTIMATE_DIGITS - total.mass.log10().ceil() as i32)
                .min(-(2.0 * total.error).log10().ceil().max(-400.0) as i32);
            let rounded =
                |digits: f64| format!("{digits}e{}", -places).parse().ok().filter(|value: &f64| value.is_finite());
            let digits = (total.value.re * direction as f64 * 10_f64.powi(places)).round() + 0.0;
            Some(Estimate { value: rounded(digits)?, error: rounded(1.0)? })
        };
        capped(WORK_FOR_AN_ESTIMATE, estimate)?
    }
}
