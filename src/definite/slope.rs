//! Confirming the derivative of a term that holds definite integrals, by a difference quotient of their areas.

use num_complex::Complex64;

use super::Integral;
use super::area::{accurate_area, exactly};
use crate::algebra::{Point, Region};
use crate::numeric::value_at;
use crate::term::{Constant, Function, Term};

const SAMPLES: usize = 4;
/// The steps of the difference quotient, in proportion to the variable. The second is for steep functions.
const STEPS: [f64; 2] = [1.0 / 512.0, 1.0 / 16384.0];
/// The five-point rule, as multiples of the step and weights.
const STENCIL: [(f64, f64); 4] = [(-2.0, 1.0 / 12.0), (-1.0, -2.0 / 3.0), (1.0, 2.0 / 3.0), (2.0, -1.0 / 12.0)];
const TOLERANCE: f64 = 1e-5;

/// Whether `slope` is the derivative of `body` at some point of `region`, and differs from it at none.
pub fn is_slope(slope: Term, body: Term, x: Term, region: &Region) -> bool {
    let (region, symbols) = region.around(&Term::list(&[slope, body, x]).symbols());
    let agrees = |point: &Point, share: f64| {
        let step = share * point.iter().find(|pair| pair.0 == x)?.1;
        let (mut quotient, mut size) = (Complex64::ZERO, 0.0);
        for (steps, weight) in STENCIL {
            let moved = |&(symbol, at): &(Term, f64)| (symbol, if symbol == x { at + steps * step } else { at });
            let height = value(body, &point.iter().map(moved).collect())?;
            (quotient, size) = (quotient + height * weight / step, size + height.norm());
        }
        let expected = value(slope, point)?;
        (step != 0.0).then(|| (quotient - expected).norm() <= TOLERANCE * expected.norm() + 1e-10 * size / step.abs())
    };
    let findings: Vec<bool> = region
        .samples(&symbols, SAMPLES)
        .iter()
        .filter_map(|point| Some(agrees(point, STEPS[0])? || agrees(point, STEPS[1])?))
        .collect();
    !findings.is_empty() && !findings.contains(&false)
}

/// The value of a term, with quadrature for its definite integrals.
fn value(term: Term, point: &Point) -> Option<Complex64> {
    let area = |part: Term| {
        let Integral { integrand, x, lower, upper } = Integral::read(part)?;
        let parameters: Point = point.iter().copied().filter(|pair| pair.0 != x).collect();
        let area = accurate_area(integrand, x, &[[lower, upper]], &parameters)?.value;
        Some(exactly(area.re)? + exactly(area.im)? * Term::constant(Constant::I))
    };
    let numeric =
        term.replace(|part| part.as_call(Function::Integral).map(|_| area(part).unwrap_or_else(Term::undefined)));
    value_at(numeric, point)
}
