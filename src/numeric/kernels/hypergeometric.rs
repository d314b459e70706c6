//! The generalised hypergeometric function: the choice of a method, and its continuation beyond the unit circle.
//!
//! See Olver and others, "NIST Handbook of Mathematical Functions", 2010.

use num_complex::Complex64;

use super::confluent::{bessel, kummer};
use super::euler_integral::lauricella;
use super::gamma::gamma;
use super::series::series;
use crate::numeric::arithmetic::{Ball, Bound, Real};
use crate::term::budget;

const MAX_STEPS: usize = 2000;
/// A series whose radius is 1 is summed up to here.
const SERIES_REACH: f64 = 0.72;

/// On the cut from 1 to infinity, the limit from below.
pub fn hypergeometric<R: Real>(upper: &[Ball<R>], lower: &[Ball<R>], z: &Ball<R>) -> Option<Ball<R>> {
    match (upper, lower) {
        _ if upper.iter().chain(lower).any(|parameter| parameter.as_pole().is_some()) => series(upper, lower, z),
        ([], [b]) => Some(bessel(b, z)? * gamma(b)?),
        ([a], [b]) => kummer(a, b, z),
        _ if upper.len() > lower.len() + 1 => None,
        _ if upper.len() <= lower.len() || z.size.to_f64() <= SERIES_REACH => series(upper, lower, z),
        ([a, b], [c]) => {
            let (base, image) = (1.0 - z, z / (z - 1.0));
            if image.is_known() && image.size.to_f64() <= SERIES_REACH {
                return Some(base.power(&-a) * series(&[a.clone(), c - b], lower, &image)?);
            }
            let (a, b) = if (c - b).as_integer() == Some(1) { (b, a) } else { (a, b) };
            lauricella(a, c, std::slice::from_ref(b), &[base])
        }
        _ => continued(upper, lower, z),
    }
}

/// The coefficients, below the leading 1, of the product of `t + root`.
fn expanded<R: Real>(roots: impl Iterator<Item = Ball<R>>, like: &Ball<R>) -> Vec<Ball<R>> {
    let mut product = vec![like.float(1.0)];
    for root in roots {
        product.insert(0, like.float(0.0));
        (1..product.len()).for_each(|j| product[j - 1] = &product[j - 1] + &product[j] * &root);
    }
    product.pop();
    product
}

/// Follows the differential equation from inside the circle, by Taylor's series. With `D = z*d/dz`, it is
/// `D*prod(D + b - 1) F = z*prod(D + a) F`, and the state is `F`, `D F`, `D D F` and so on.
fn continued<R: Real>(upper: &[Ball<R>], lower: &[Ball<R>], z: &Ball<R>) -> Option<Ball<R>> {
    let target = z.centre();
    let needs_detour = target.re > 1.0 && target.im.abs() < target.re / 2.0;
    let mut goals = vec![target];
    goals.extend(needs_detour.then(|| Complex64::new(1.0, if z.side() > 0.0 { 1.0 } else { -1.0 })));
    let mut at = goals.last().map(|goal| goal / goal.norm() * 0.5)?;

    let start = z.point(at);
    let raised = |parameters: &[Ball<R>]| parameters.iter().map(|parameter| parameter + 1.0).collect::<Vec<_>>();
    let first = lower.iter().fold(upper.iter().fold(start.clone(), |term, a| term * a), |term, b| term / b);
    let (mut state, mut above, mut below) = (vec![series(upper, lower, &start)?], raised(upper), raised(lower));
    for _ in lower {
        state.push(&first * series(&above, &below, &start)?);
        above.push(z.float(2.0));
        below.push(z.float(1.0));
    }
    let sides = [expanded(upper.iter().cloned(), z), expanded(lower.iter().map(|b| b - 1.0).chain([z.float(0.0)]), z)];
    for _ in 0..MAX_STEPS {
        let (goal, room) = (*goals.last()?, at.norm().min((at - 1.0).norm()));
        let arrives = (goal - at).norm() <= room / 5.0;
        let next = if arrives { goal } else { at + (goal - at) / (goal - at).norm() * (room / 5.0) };
        goals.truncate(goals.len() - usize::from(arrives));
        let end = if goals.is_empty() { z.clone() } else { z.point(next) };
        state = stepped(state, &sides, &z.point(at), &end, room)?;
        if goals.is_empty() {
            return state.into_iter().next();
        }
        at = Some(next).filter(|&next| arrives || next != at)?;
    }
    None
}

/// The state at `end`, from that at `start`, around which there is `room` to the singular points.
fn stepped<R: Real>(
    state: Vec<Ball<R>>,
    sides: &[Vec<Ball<R>>; 2],
    start: &Ball<R>,
    end: &Ball<R>,
    room: f64,
) -> Option<Vec<Ball<R>>> {
    let (step, zero) = (end - start, start.float(0.0));
    // Gronwall's lemma bounds the state on half of the room, and Cauchy's estimate then bounds the tail.
    let [a, b] = sides.each_ref().map(|side| side.iter().map(|c| c.reach().to_f64()).sum::<f64>());
    let (from_zero, from_one, radius) = (start.size.to_f64(), (start.centre() - 1.0).norm(), room / 2.0);
    let growth = radius / (from_zero - radius) * (((from_zero + radius) * a + b) / (from_one - radius)).max(1.0);
    let gain = Some(radius / step.reach().to_f64()).filter(|&gain| gain >= 2.0)?.min(1e6).ln();
    let length = Some((growth + (start.bits() + 1.0) * std::f64::consts::LN_2) / gain).filter(|&n| n < 1e4)? as u32 + 1;
    budget::spend(u64::from(length) * 3 * state.len() as u64);
    let tail = state.iter().fold(R::Bound::from(0.0), |all, value| all + value.reach()) * start.epsilon();
    let (relative, gap) = (&step / start, (1.0 - start).recip());
    let (mut sums, mut terms, mut carried) = (state.clone(), state, zero.clone());
    for k in (0..length).map(f64::from) {
        let [a, b] = sides.each_ref().map(|side| side.iter().zip(&terms).fold(zero.clone(), |sum, (c, y)| sum + c * y));
        let top = (start * &a - b + &step * carried) * &gap;
        carried = a + &top;
        let next = terms.iter().zip(terms[1..].iter().chain([&top]));
        terms = next.map(|(own, above)| (above - own * k) * &relative / (k + 1.0)).collect();
        sums.iter_mut().zip(&terms).for_each(|(sum, term)| *sum = &*sum + term);
    }
    sums.into_iter().map(|sum| sum.widened(tail).if_known()).collect()
}
