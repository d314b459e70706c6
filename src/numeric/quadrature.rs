//! Adaptive tanh-sinh quadrature, for infinite ranges and singular ends too.
//!
//! See Takahasi and Mori, "Double exponential formulas for numerical integration", 1974.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::value::{Curve, value_at};
use crate::term::{Function, Term};

/// The error aimed at, relative to the integral of the modulus.
const TOLERANCE: f64 = 1e-11;
const NEGLIGIBLE: f64 = 1e-14;
const MAX_CUT_OFF: f64 = 1e-6;
/// The step of the rule is halved this often before the interval is.
const LEVELS: i32 = 5;
const MAX_PIECES: usize = 1000;
/// How often the piece at an end may be halved in vain.
const MAX_STALLS: usize = 5;
/// At this distance along the rule's axis, a node is within 1e-275 of the end.
const LAST_NODE: f64 = 6.0;

/// A numeric integral.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub value: Complex64,
    /// An estimate of the error.
    pub error: f64,
    /// The integral of the modulus, which is the scale of rounding errors.
    pub mass: f64,
}

impl std::ops::Add for Area {
    type Output = Area;

    fn add(self, other: Area) -> Area {
        Area { value: self.value + other.value, error: self.error + other.error, mass: self.mass + other.mass }
    }
}

/// The integral of `integrand` from `lower` to `upper`, which may be `oo` or `-oo`. `None` if the integrand is
/// undefined on part of the range. Singular points inside the range show as a large error.
pub fn quadrature(integrand: Term, x: Term, lower: Term, upper: Term, parameters: &[(Term, f64)]) -> Option<Area> {
    let is_infinite = |end: Term| end.functions() & Function::INFINITY_BIT != 0;
    let middle = match (is_infinite(lower), is_infinite(upper)) {
        (false, false) => (lower + upper) / 2,
        (false, true) => lower + upper.sign()?.as_i64(),
        (true, false) => upper + lower.sign()?.as_i64(),
        (true, true) => Term::integer(0),
    };
    value_at(middle, parameters).filter(|middle| middle.im == 0.0)?;
    // Each half is measured from its exact end, so that nodes can come as close to it as floats come to zero.
    let half = |end: Term, direction: i64| {
        let (position, slope) = if is_infinite(end) {
            let outwards = end.sign()?.as_i64();
            (middle + (x.recip() - 1) * outwards, x.powi(-2) * -outwards)
        } else {
            (end + (middle - end) * x, middle - end)
        };
        over_unit_interval(&mut Curve::new(integrand.substitute(x, position) * slope * direction, x, parameters)?)
    };
    Some(half(lower, 1)? + half(upper, -1)?)
}

fn over_unit_interval(curve: &mut Curve) -> Option<Area> {
    let mut pieces = vec![(0.0, 1.0, tanh_sinh(curve, 0.0, 1.0, 0.0)?.0)];
    let mut stalls = 0;
    loop {
        let total = pieces.iter().fold(Area::default(), |total, piece| total + piece.2);
        if total.error <= TOLERANCE * total.mass
            || total.error.is_infinite()
            || pieces.len() >= MAX_PIECES
            || stalls > MAX_STALLS
        {
            return Some(total).filter(|total| total.value.is_finite());
        }
        let worst = (0..pieces.len()).max_by(|&a, &b| pieces[a].2.error.total_cmp(&pieces[b].2.error))?;
        let (from, to, _) = pieces.swap_remove(worst);
        let middle = f64::midpoint(from, to);
        let (left, cut_off) = tanh_sinh(curve, from, middle, total.mass)?;
        // What is cut off at a slow end stays, however short the piece.
        stalls += usize::from(from == 0.0 && cut_off > TOLERANCE * total.mass && cut_off > left.error / 2.0);
        pieces.push((from, middle, left));
        pieces.push((middle, to, tanh_sinh(curve, middle, to, total.mass)?.0));
    }
}

/// The area, and the part of its error that is cut off at the ends. `outer_scale` is a size against which small terms need not be accurate.
fn tanh_sinh(curve: &mut Curve, from: f64, to: f64, outer_scale: f64) -> Option<(Area, f64)> {
    let (width, mut scale) = (to - from, outer_scale);
    let mut term = |t: f64| {
        let share = 1.0 / (1.0 + (PI * t.abs().sinh()).exp());
        let x = if t < 0.0 { from + width * share } else { to - width * share };
        let weight = width * PI * t.cosh() * share * (1.0 - share);
        let term = Some(curve.within(x, NEGLIGIBLE * scale / weight)? * weight).filter(|term| term.is_finite())?;
        scale = scale.max(term.norm());
        Some(term)
    };
    let mut sum = term(0.0).unwrap_or_default();
    let mut mass = sum.norm();
    // Each side ends where its terms stop mattering or cannot be had; the last one stands for what is cut off.
    let mut cut_off = 0.0;
    let [first, last] = [-0.5, 0.5].map(|step: f64| {
        let (mut end, mut latest) = (0.0_f64, mass);
        while end.abs() < LAST_NODE && (end.abs() < 3.0 || latest > 10.0 * NEGLIGIBLE * mass) {
            let Some(next) = term(end + step) else { break };
            (end, latest) = (end + step, next.norm());
            (sum, mass) = (sum + next, mass + latest);
        }
        cut_off += latest;
        end
    });
    let mut area = Area { value: sum / 2.0, error: f64::INFINITY, mass: mass / 2.0 };
    // No refinement makes up for an end that is cut off.
    let levels = if cut_off > MAX_CUT_OFF * mass.max(outer_scale) { 0 } else { LEVELS };
    for level in 2..=levels {
        let step = 0.5_f64.powi(level);
        for index in 0..((last - first) / (2.0 * step)) as usize {
            let next = term(first + step * (2 * index + 1) as f64)?;
            (sum, mass) = (sum + next, mass + next.norm());
        }
        area = Area { value: sum * step, error: (sum * step - area.value).norm() + cut_off, mass: mass * step };
        if level > 2 && area.error <= TOLERANCE * area.mass {
            break;
        }
    }
    (first < 0.0 && last > 0.0).then_some((area, cut_off))
}
