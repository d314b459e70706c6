//! The polylogarithm: by its series near 0, by a series in `log(z)` near the unit circle, and by inversion beyond.
//! An order that is not a positive whole number goes by Jonquière's formula in Hurwitz's zeta function.
//!
//! See Wood, "The computation of polylogarithms", 1992.

use std::f64::consts::TAU;

use super::bernoulli::scaled_bernoulli;
use super::gamma::{gamma, zeta};
use crate::numeric::arithmetic::{Ball, Bound, Real};
use crate::term::budget;

const MAX_ORDER: i64 = 150;

/// On the cut from 1 to infinity, the limit from below.
pub fn polylog<R: Real>(s: &Ball<R>, z: &Ball<R>) -> Option<Ball<R>> {
    let size = z.size.to_f64();
    match s.as_integer() {
        _ if size <= 0.5 => series(s, z),
        Some(0) => Some(z / (1.0 - z)),
        Some(1) => Some(-(1.0 - z).log()),
        Some(n @ 2..=MAX_ORDER) if size < 2.0 => near_circle(n, z),
        Some(n @ 2..=MAX_ORDER) => inverted(n, z),
        _ if z.as_integer() == Some(1) => zeta(s, z).filter(|_| s.centre().re > 1.0),
        _ => {
            let (t, turn) = (1.0 - s, (z.pi() * 2.0).times_i());
            let (offset, phase) = ((-z).log() / &turn, (&turn * &t / 4.0).exp());
            let pair = zeta(&t, &(0.5 + &offset))? * &phase + zeta(&t, &(0.5 - &offset))? / &phase;
            Some(gamma(&t)? * (z.pi() * 2.0).pow(&-t) * pair)
        }
    }
}

fn series<R: Real>(s: &Ball<R>, z: &Ball<R>) -> Option<Ball<R>> {
    let (mut sum, mut power) = (z.clone(), z.clone());
    for k in 2..100_000 {
        budget::spend(2);
        power = power * z;
        let term = &power * z.float(k.into()).power(&-s);
        let ratio = z.reach().to_f64() * (1.0 + 1.0 / f64::from(k)).powf(-s.centre().re).max(1.0);
        sum = sum.if_known()? + &term;
        if ratio < 0.75 && term.is_negligible_in(&sum) {
            return Some(sum.widened(term.reach().times(3.0)));
        }
    }
    None
}

/// The sum of `zeta(n - k)*u^k/k!` for `u = log(z)`, with a logarithm in place of the pole of zeta.
fn near_circle<R: Real>(n: i64, z: &Ball<R>) -> Option<Ball<R>> {
    let (u, one) = (z.log(), z.float(1.0));
    let (mut sum, mut power) = (z.float(0.0), one.clone());
    for k in 0..n - 1 {
        sum = sum + zeta(&z.float((n - k) as f64), &one)? * &power;
        power = power * &u / (k + 1) as f64;
    }
    let harmonic = (1..n).fold(z.float(0.0), |sum, k| sum + &one / k as f64);
    sum = match u.is_nonzero() {
        true => sum + &power * (harmonic - (-&u).log()),
        false => sum.widened(power.reach().times(10.0 + z.bits().max(-u.reach().bits()).min(1e6))),
    };
    power = power * &u / n as f64;
    sum = sum - &power * 0.5;
    // zeta(1 - 2j) is -B(2j)/(2j), and the terms fall at least by the square of u/(2 pi).
    let (square, ratio) = (&u * &u, (u.reach().to_f64() / TAU).powi(2));
    power = power * &u / (n + 1) as f64;
    for j in 1.. {
        budget::spend(2);
        let term = scaled_bernoulli(j, z)? * &power;
        sum = sum.if_known()? - &term;
        if ratio < 0.5 && term.is_negligible_in(&sum) {
            return Some(sum.widened(term.reach()));
        }
        let (j, n) = (j as f64, n as f64);
        power = power * &square * (2.0 * j * (2.0 * j + 1.0)) / ((n + 2.0 * j) * (n + 2.0 * j + 1.0));
    }
    None
}

/// `Li(z) + (-1)^n Li(1/z)` is a polynomial in `log(-z)`.
fn inverted<R: Real>(n: i64, z: &Ball<R>) -> Option<Ball<R>> {
    let (logarithm, one) = ((-z).log(), z.float(1.0));
    let mut sum = series(&z.float(n as f64), &z.recip())? * if n % 2 == 0 { -1.0 } else { 1.0 };
    let mut power = one.clone();
    for k in 0..n {
        if (n - k) % 2 == 0 {
            let alternating = zeta(&z.float((n - k) as f64), &one)? * (1.0 - z.float(((k + 1 - n) as f64).exp2()));
            sum = sum - alternating * &power * 2.0;
        }
        power = power * &logarithm / (k + 1) as f64;
    }
    Some(sum - power)
}
