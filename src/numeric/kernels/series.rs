//! The hypergeometric series, summed with a bound on its tail.
//!
//! See Johansson, "Computing hypergeometric functions rigorously", 2019.

use crate::numeric::arithmetic::{Ball, Bound, Real};
use crate::term::budget;

const MAX_TERMS: u32 = 100_000;

/// The sum of the series, where it converges or ends.
pub fn series<R: Real>(upper: &[Ball<R>], lower: &[Ball<R>], z: &Ball<R>) -> Option<Ball<R>> {
    let last = upper.iter().filter_map(Ball::as_pole).min();
    let (mut terms, mut sum) = (vec![z.float(1.0)], z.float(1.0));
    for k in 0..MAX_TERMS {
        budget::spend(1 + (upper.len() + lower.len()) as u64 / 2);
        let (term, place) = (terms.last()?, f64::from(k));
        let is_done = term.is_negligible_in(&sum) && ratio_bound(upper, lower, z, place) < 0.9;
        if is_done || last == Some(k as usize) {
            let tail = term.reach().times(if is_done { 9.0 } else { 0.0 });
            return Some(Ball::sum(&terms).widened(tail));
        }
        let above = upper.iter().fold(term * z, |product, a| product * (a + place));
        let next = above / lower.iter().fold(z.float(place + 1.0), |product, b| product * (b + place));
        sum = sum.if_known()? + &next;
        terms.push(next);
    }
    None
}

/// A bound on the ratio of each term after the `k`-th to the one before it.
fn ratio_bound<R: Real>(upper: &[Ball<R>], lower: &[Ball<R>], z: &Ball<R>, k: f64) -> f64 {
    let mut above = upper.iter().map(|a| k + a.reach().to_f64());
    let below = lower.iter().map(|b| (k + b.centre().re - b.error.to_f64()).max(0.0)).chain([k + 1.0]);
    let bound: f64 = below.map(|b| above.next().map_or(1.0 / b, |a| (a / b).max(1.0))).product();
    if above.next().is_some() { f64::INFINITY } else { bound * z.reach().to_f64() }
}
