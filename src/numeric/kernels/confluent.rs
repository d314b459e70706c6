//! Tricomi's function by its Laplace integral, and what rests on it: Kummer's function far from 0, the incomplete
//! gamma function, and Bessel's functions.
//!
//! See Olver and others, "NIST Handbook of Mathematical Functions", 2010.

use num_complex::Complex64;

use super::gamma::{euler_gamma, gamma, polygamma, reciprocal_gamma};
use super::series::series;
use super::taylor::{Factor, Integrand};
use crate::numeric::arithmetic::{Ball, Bound, Real};

/// Whether a power series that behaves like `exp(z)` is short, and loses few digits by cancellation.
fn suits_series<R: Real>(z: Complex64, like: &Ball<R>) -> bool {
    z.norm() < like.bits() && z.norm() - z.re < like.bits() / 12.0
}

/// `z^a*U(a, b, z)`, which tends to 1 far from 0.
pub fn tricomi<R: Real>(a: &Ball<R>, b: &Ball<R>, z: &Ball<R>) -> Option<Ball<R>> {
    let factor = Factor { constant: z.float(1.0), slope: z.recip().if_known()?, exponent: b - a - 1.0 };
    let integrand = Integrand { p: a.clone(), rate: z.float(-1.0), factors: vec![factor] };
    if let Some(n) = a.as_pole() {
        return integrand.residue(n);
    }
    // The ray turns away from the singular point `-z`.
    let tilt = if z.is_negative() { z.angle().signum() } else { 0.0 };
    Some(integrand.along(Complex64::new(1.0, tilt), true)? / gamma(a)?)
}

/// Kummer's function `1F1(a; b; z)`.
pub fn kummer<R: Real>(a: &Ball<R>, b: &Ball<R>, z: &Ball<R>) -> Option<Ball<R>> {
    let (other, lower) = (b - a, std::slice::from_ref(b));
    let is_small = z.size.to_f64() < b.centre().re;
    if suits_series(z.centre(), z) || (is_small && !z.is_negative()) {
        return series(std::slice::from_ref(a), lower, z);
    }
    if suits_series(-z.centre(), z) || is_small {
        return Some(z.exp() * series(&[other], lower, &-z)?);
    }
    let level = (-z).power(&-a) * tricomi(a, b, z)? * reciprocal_gamma(&other)?;
    let growing = z.exp() * z.power(&-&other) * tricomi(&other, b, &-z)? * reciprocal_gamma(a)?;
    Some(gamma(b)? * (level + growing))
}

pub fn uppergamma<R: Real>(a: &Ball<R>, z: &Ball<R>) -> Option<Ball<R>> {
    let one = z.float(1.0);
    let lower = |a: &Ball<R>| Some(z.power(a) / a * series(std::slice::from_ref(a), &[a + 1.0], &-z)?);
    match a.as_pole() {
        _ if z.size.to_f64() > 1.5 => Some(z.power(&(a - 1.0)) * (-z).exp() * tricomi(&one, &(a + 1.0), z)?),
        None => Some(gamma(a)? - lower(a)?),
        // The pole of the gamma function cancels that of one term of the series.
        Some(n) => {
            let (mut sum, mut term) = (z.float(0.0), z.power(a));
            for k in 0..n {
                sum = sum - &term / (k as f64 - n as f64);
                term = -(term * z) / (k + 1) as f64;
            }
            let after = z.float(n as f64 + 1.0);
            let digamma = if n == 0 { -euler_gamma(z)? } else { polygamma(&z.float(0.0), &after)? };
            let rest = z / &after * series(&[one.clone(), one], &[z.float(2.0), after + 1.0], &-z)?;
            Some(sum + term * (digamma - z.log() + rest))
        }
    }
}

/// The integral of `(1 - exp(-t))/t` from 0 to `z`.
pub fn ein<R: Real>(z: &Ball<R>) -> Option<Ball<R>> {
    let [zero, one, two] = [0.0, 1.0, 2.0].map(|value| z.float(value));
    if suits_series(-z.centre(), z) {
        return Some(z * series(&[one.clone(), one], &[two.clone(), two], &-z)?);
    }
    Some(uppergamma(&zero, z)? + z.log() + euler_gamma(z)?)
}

/// `0F1(; b; z)/gamma(b)`.
pub fn bessel<R: Real>(b: &Ball<R>, z: &Ball<R>) -> Option<Ball<R>> {
    if b.as_pole().is_some() {
        return Some(z.power(&(1.0 - b)) * bessel(&(2.0 - b), z)?);
    }
    let half = z.sqrt() * 2.0;
    if suits_series(half.centre(), z) || half.size < b.size {
        return Some(series(&[], std::slice::from_ref(b), z)? / gamma(b)?);
    }
    let a = b - 0.5;
    let wave = |w: Ball<R>| Some((&w * -0.5).exp() * (-&w).power(&-&a) * tricomi(&a, &(&a * 2.0), &w)?);
    Some((wave(&half * 2.0)? + wave(&half * -2.0)?) * z.float(4.0).power(&(b - 1.0)) / z.pi().sqrt())
}

/// Bessel's function of the second kind, from that of the first kind and Hankel's on the side of `z`.
pub fn neumann<R: Real>(n: &Ball<R>, z: &Ball<R>) -> Option<Ball<R>> {
    let unit = z.float(if z.side() < 0.0 { -1.0 } else { 1.0 }).times_i();
    let (a, pi) = (n + 0.5, z.pi());
    let phase = (&unit * (z - &a * &pi * 0.5)).exp();
    let hankel = (2.0 / pi).sqrt() / z.sqrt() * phase * tricomi(&a, &(&a * 2.0), &(&unit * z * -2.0))?;
    let first_kind = (z * 0.5).power(n) * bessel(&(n + 1.0), &(z * z * -0.25))?;
    Some((first_kind - hankel) * unit)
}
