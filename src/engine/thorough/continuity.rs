//! Whether one antiderivative is as real and as continuous as another, judged along a grid.
//!
//! Their difference is constant between jumps, so a jump shows however far it is from the points of the grid.
//! Bisection then finds it.

use num_complex::Complex64;

use crate::numeric::{Curve, sample_values};
use crate::term::Term;

/// At how many values of the parameters the two are compared.
const SAMPLES: usize = 8;
/// The points on each side of zero. They lie densely near it, and reach over several turns.
const POINTS: i32 = 20;
/// How often an interval is halved around a jump.
const HALVINGS: u32 = 16;
/// The error allowed in a value, in proportion to it.
const NOISE: f64 = 1e-7;

struct Curves {
    integrand: Curve,
    known: Curve,
    rival: Curve,
}

#[derive(Clone, Copy)]
struct Reading {
    x: f64,
    known: Complex64,
    rival: Complex64,
}

fn is_real(value: Complex64) -> bool {
    value.im.abs() <= NOISE * (1.0 + value.re.abs())
}

/// Whether `rival` is real wherever the integrand and `known` are, and jumps nowhere that `known` does not.
/// Where there are no values to judge by, it is not trusted.
pub fn behaves_as_well(rival: Term, known: Term, integrand: Term, x: Term) -> bool {
    let mut parameters = Term::list(&[integrand, known, rival]).symbols();
    parameters.retain(|symbol| *symbol != x);
    let samples = sample_values(&parameters, SAMPLES);
    let holds = |values: &Vec<(Term, f64)>| match [integrand, known, rival].map(|term| Curve::new(term, x, values)) {
        [Some(integrand), Some(known), Some(rival)] => Curves { integrand, known, rival }.agree(),
        _ => false,
    };
    !samples.is_empty() && samples.iter().all(holds)
}

impl Curves {
    fn agree(&mut self) -> bool {
        let mut last: Option<Reading> = None;
        for step in -POINTS..=POINTS {
            let place = f64::from(step) + 0.37;
            let x = place * (0.11 + 0.0013 * place * place);
            let Some(known) = self.known.within(x, NOISE) else { continue };
            let rival = self.rival.within(x, NOISE);
            if is_real(known) && !rival.is_some_and(is_real) && self.has_real_slope(x) {
                return false;
            }
            let Some(reading) = rival.map(|rival| Reading { x, known, rival }) else { continue };
            if last.replace(reading).is_some_and(|last| self.has_new_jump(last, reading, HALVINGS)) {
                return false;
            }
        }
        true
    }

    fn has_real_slope(&mut self, x: f64) -> bool {
        self.integrand.within(x, NOISE).is_some_and(is_real)
    }

    fn has_new_jump(&mut self, low: Reading, high: Reading, halvings: u32) -> bool {
        let jump = ((high.rival - high.known) - (low.rival - low.known)).norm();
        let scale = [low.known, low.rival, high.known, high.rival].iter().map(|value| value.norm()).sum::<f64>();
        if jump <= NOISE * (10.0 + scale / 100.0) {
            return false;
        }
        if halvings == 0 {
            let is_known_unbroken = (high.known - low.known).norm() < jump / 2.0;
            return is_known_unbroken && self.has_real_slope(low.x) && self.has_real_slope(high.x);
        }
        let x = f64::midpoint(low.x, high.x);
        let (Some(known), Some(rival)) = (self.known.within(x, NOISE), self.rival.within(x, NOISE)) else {
            return true;
        };
        let middle = Reading { x, known, rival };
        self.has_new_jump(low, middle, halvings - 1) || self.has_new_jump(middle, high, halvings - 1)
    }
}
