//! The complex roots of a square-free polynomial by the Aberth-Ehrlich iteration, each with an error bound.
//!
//! See Aberth, "Iteration methods for finding all zeros of a polynomial simultaneously", 1973.

use num_complex::Complex64;

use super::{Ball, Bound, Real};
use crate::term::budget;

const MAX_SWEEPS: usize = 200;
/// Newton's method doubles the correct digits at each step.
const MAX_NEWTON_STEPS: usize = 16;

/// The roots, for coefficients from the constant upwards; `None` if they cannot be told apart.
pub fn roots<R: Real>(coefficients: &[Ball<R>]) -> Option<Vec<Ball<R>>> {
    let leading = coefficients.last()?.recip();
    let monic: Vec<_> = coefficients.iter().map(|coefficient| coefficient.mul(&leading)).collect();
    if !monic.iter().all(Ball::is_known) {
        return None;
    }
    let guesses = approximate(&monic.iter().map(Ball::centre).collect::<Vec<_>>());
    let roots: Vec<_> = guesses.into_iter().map(|guess| polish(&monic, guess)).collect::<Option<_>>()?;
    let is_apart = |index: usize| roots[..index].iter().all(|other| other.sub(&roots[index]).is_nonzero());
    (0..roots.len()).all(is_apart).then_some(roots)
}

/// The Aberth-Ehrlich iteration, in machine floats.
fn approximate(monic: &[Complex64]) -> Vec<Complex64> {
    let degree = monic.len() - 1;
    let reach = |(power, coefficient): (usize, &Complex64)| coefficient.norm().powf(1.0 / (degree - power) as f64);
    let radius = monic[..degree].iter().enumerate().map(reach).fold(0.0, f64::max);
    let turn = std::f64::consts::TAU / degree as f64;
    let mut roots: Vec<_> = (0..degree).map(|k| Complex64::from_polar(radius, turn * k as f64 + 0.4)).collect();
    for _ in 0..MAX_SWEEPS {
        budget::spend(1 + (degree * degree / 8) as u64);
        let mut is_settled = true;
        for index in 0..degree {
            let (z, zero) = (roots[index], Complex64::ZERO);
            let (value, slope) =
                monic.iter().rfold((zero, zero), |(value, slope), c| (value * z + c, slope * z + value));
            let repulsion: Complex64 = roots.iter().filter(|&&other| other != z).map(|other| (z - other).inv()).sum();
            let step = value / (slope - value * repulsion);
            roots[index] -= step;
            is_settled &= step.norm_sqr() <= 1e-18 * z.norm_sqr() || step.is_nan();
        }
        if is_settled {
            break;
        }
    }
    roots
}

/// Newton's method. Some root lies within `degree * |p(z)/p'(z)|` of any `z`.
fn polish<R: Real>(monic: &[Ball<R>], guess: Complex64) -> Option<Ball<R>> {
    let zero = monic.first().filter(|_| guess.is_finite())?.float(0.0);
    let mut z = zero.float(guess.re).add(&zero.float(guess.im).times_i());
    for _ in 0..MAX_NEWTON_STEPS {
        z.error = zero.error;
        let horner = |(value, slope): (Ball<R>, Ball<R>), c| (value.mul(&z).add(c), slope.mul(&z).add(&value));
        let (value, slope) = monic.iter().rfold((zero.clone(), zero.clone()), horner);
        let step = value.div(&slope);
        if !step.is_nonzero() {
            return Some(Ball::complex(z.re, z.im, (step.size + step.error).times(monic.len() as f64)));
        }
        z = z.sub(&step);
    }
    None
}
