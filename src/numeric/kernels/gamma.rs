//! The gamma function by Stirling's series, and Hurwitz's zeta function by Euler and Maclaurin's.
//!
//! See Olver and others, "NIST Handbook of Mathematical Functions", 2010.

use std::f64::consts::TAU;

use super::bernoulli::scaled_bernoulli;
use crate::numeric::arithmetic::{Ball, Bound, Real};
use crate::term::budget;

/// An argument is moved to the right by at most this much.
const MAX_SHIFT: f64 = 1e5;
/// This many factors share one logarithm.
const FACTORS_AT_ONCE: usize = 12;

/// How many steps take `z` so far right that the asymptotic series reach full precision.
fn shift<R: Real>(z: &Ball<R>, margin: f64) -> Option<usize> {
    let steps = (z.bits() / 5.0 + margin - z.centre().re).max(0.0).ceil();
    (steps <= MAX_SHIFT).then_some(steps as usize).inspect(|&steps| budget::spend(20 + steps as u64))
}

/// The branch that is continuous off the negative axis, and from above on it.
pub fn loggamma<R: Real>(z: &Ball<R>) -> Option<Ball<R>> {
    let steps = shift(z, 0.0)?;
    let w = z + steps as f64;
    let mut sum = (&w - 0.5) * w.log() - &w + (z.pi() * 2.0).log() * 0.5;
    for first in (0..steps).step_by(FACTORS_AT_ONCE) {
        let factors = (first..steps.min(first + FACTORS_AT_ONCE)).map(|k| z + k as f64);
        let (product, angle) = factors.fold((z.float(1.0), 0.0), |(all, angle), one| (all * &one, angle + one.angle()));
        let turns = ((angle - product.angle()) / TAU).round();
        sum = sum - product.log() - (z.pi() * (2.0 * turns)).times_i();
    }
    let (mut power, square) = (w.recip(), (&w * &w).recip());
    // The remainder is at most the first term left out, times this for each term taken.
    let (growth, mut margin) = ((w.angle() / 2.0).cos().powi(-2), 1.0);
    for k in 1.. {
        let term = scaled_bernoulli(k, z)? * &power;
        margin *= growth;
        if term.reach().times(margin) <= z.epsilon() {
            return Some(sum.widened(term.reach().times(margin)));
        }
        sum = sum.if_known()? + term;
        power = power * &square * (2 * k * (2 * k - 1)) as f64;
    }
    None
}

pub fn gamma<R: Real>(z: &Ball<R>) -> Option<Ball<R>> {
    match z.as_integer() {
        Some(n @ 1..=18) => Some(z.float((1..n).product::<i64>() as f64).widened_by(z.error.times(3.0))),
        _ => Some(loggamma(z)?.exp()),
    }
}

/// One over the gamma function, which is zero at its poles.
pub fn reciprocal_gamma<R: Real>(z: &Ball<R>) -> Option<Ball<R>> {
    if z.as_pole().is_some() { Some(z.float(0.0)) } else { Some(gamma(z)?.recip()) }
}

/// The sum of `(a + k)^(-s)` over `k >= 0`, continued in `s`.
pub fn zeta<R: Real>(s: &Ball<R>, a: &Ball<R>) -> Option<Ball<R>> {
    euler_maclaurin(s, a, |w, power| w * power / (s - 1.0))
}

/// `integral` gives the integral of the terms from `w` on, from `w` and the term there.
fn euler_maclaurin<R: Real>(
    s: &Ball<R>,
    a: &Ball<R>,
    integral: impl Fn(&Ball<R>, &Ball<R>) -> Ball<R>,
) -> Option<Ball<R>> {
    let steps = shift(a, (s.centre().norm() / 2.0).min(s.centre().im.abs() + a.bits() / 5.0))?;
    let term = |base: &Ball<R>| base.power(&-s);
    let (w, head) = (a + steps as f64, (0..steps).fold(a.float(0.0), |sum, k| sum + term(&(a + k as f64))));
    let last = term(&w);
    let mut sum = head + integral(&w, &last) + &last * 0.5;
    let (mut power, square) = (last * s / &w, (&w * &w).recip());
    let (order, angle) = (s.centre(), w.angle());
    for k in 1.. {
        let term = scaled_bernoulli(k, a)? * &power;
        // The remainder is an integral of the next derivative, which falls off like this power.
        let decay = order.re + (2 * k - 1) as f64;
        let slant = (angle / 2.0).cos().powf(-decay - 1.0) * (order.im * angle).abs().exp();
        let remainder = term.reach().times(4.0 * slant * (order + (2 * k - 1) as f64).norm() / decay.max(1.0));
        if decay >= 1.0 && remainder <= sum.error + sum.size * a.epsilon() {
            return Some((sum + term).widened(remainder));
        }
        sum = sum.if_known()? + term;
        power = power * &square * (s + (2 * k - 1) as f64) * (s + (2 * k) as f64);
    }
    None
}

pub fn polygamma<R: Real>(n: &Ball<R>, z: &Ball<R>) -> Option<Ball<R>> {
    if n.as_integer() == Some(0) {
        return Some(-euler_maclaurin(&z.float(1.0), z, |w, _| -w.log())?);
    }
    if n.as_integer() == Some(-1) {
        return loggamma(z);
    }
    let s = n + 1.0;
    Some(z.float(-1.0).power(&s) * gamma(&s)? * zeta(&s, z)?)
}

pub fn euler_gamma<R: Real>(like: &Ball<R>) -> Option<Ball<R>> {
    if like.bits() < 104.0 {
        return Some(like.float(0.577_215_664_901_532_9) + -4.942_915_152_430_645e-18);
    }
    Some(-polygamma(&like.float(0.0), &like.float(1.0))?)
}

pub fn catalan<R: Real>(like: &Ball<R>) -> Option<Ball<R>> {
    let two = like.float(2.0);
    Some((zeta(&two, &like.float(0.25))? - zeta(&two, &like.float(0.75))?) / 16.0)
}
