//! Lauricella's function of several variables by Euler's integral. Gauss's and Appell's hypergeometric functions
//! and Legendre's elliptic integrals are cases of it.
//!
//! See Exton, "Multiple Hypergeometric Functions and Applications", 1976.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::gamma::{gamma, reciprocal_gamma};
use super::taylor::{Factor, Integrand};
use crate::numeric::arithmetic::{Ball, Bound, Real};

/// The mean of the product of `(1 - x*t)^(-b)` under the weight `t^(a - 1)*(1 - t)^(c - a - 1)` on the unit interval.
/// Each `x` is given as `1 - x`, its base. A negative base is taken from above, as in a principal power.
pub fn lauricella<R: Real>(a: &Ball<R>, c: &Ball<R>, exponents: &[Ball<R>], bases: &[Ball<R>]) -> Option<Ball<R>> {
    let (one, other) = (a.float(1.0), c - a);
    // The path is split at a corner, and each half is measured from its own end.
    let half = |p: &Ball<R>, q: &Ball<R>, line: &dyn Fn(&Ball<R>) -> [Ball<R>; 2]| {
        let lines = bases.iter().map(line).zip(exponents);
        let mut factors: Vec<_> =
            lines.map(|([constant, slope], b)| Factor { constant, slope, exponent: -b }).collect();
        if q.as_integer() != Some(1) {
            factors.push(Factor { constant: one.clone(), slope: -&one, exponent: q - 1.0 });
        }
        Integrand { p: p.clone(), rate: a.float(0.0), factors }
    };
    let left = half(a, &other, &|base| [one.clone(), base - 1.0]);
    let mut right = half(&other, a, &|base| [base.clone(), 1.0 - base]);
    for (end, opposite) in [(&left, &other), (&right, a)] {
        if let Some(n) = end.p.as_pole() {
            return Some(end.residue(n)? * gamma(c)? * reciprocal_gamma(opposite)?);
        }
    }
    let slack = merge_vanishing_bases(&mut right)?;
    let tilt = 0.5 * corner_angle(bases).tan();
    let integral = left.along(Complex64::new(0.5, tilt), false)? + right.along(Complex64::new(0.5, -tilt), false)?;
    let weight = if other.as_integer() == Some(1) { a.clone() } else { gamma(c)? / gamma(a)? / gamma(&other)? };
    Some((integral * weight).widened_by(slack))
}

/// A base that may be zero joins the power of `t`. Returns the relative error that this allows.
fn merge_vanishing_bases<R: Real>(end: &mut Integrand<R>) -> Option<R::Bound> {
    let mut reach = None;
    for factor in end.factors.extract_if(.., |factor| !factor.constant.is_nonzero()) {
        end.p = &end.p + factor.exponent;
        reach = Some(factor.constant.reach() + reach.unwrap_or(0.0.into()));
    }
    let (Some(reach), order) = (reach, end.p.centre().re) else { return Some(0.0.into()) };
    // The integral changes like `reach^order`, with a logarithm at order 1.
    let bits = (reach.bits() * order.min(1.0)).max(-1000.0);
    let slack = if reach > 0.0.into() { bits.exp2() * (4.0 + 1.0 / order - bits) } else { 0.0 };
    (order > 0.0 && end.p.is_nonzero() && slack < 0.01).then_some(slack.into())
}

/// The angle at which the path leaves 0: midway between the singular points `1/x` above it and below it.
fn corner_angle<R: Real>(bases: &[Ball<R>]) -> f64 {
    let (mut below, mut above) = (-FRAC_PI_2, FRAC_PI_2);
    for base in bases.iter().filter(|base| base.is_nonzero() && (base.is_negative() || !base.is_real())) {
        let x = 1.0 - base;
        if x.size.to_f64() > 0.9 && base.side() < 0.0 {
            below = below.max(-x.angle().abs());
        } else if x.size.to_f64() > 0.9 {
            above = above.min(x.angle().abs());
        }
    }
    f64::midpoint(below, above)
}

/// The integral of the product of `(1 - m*sin(t)^2)^(-b)`, as `t` goes from 0 to `amplitude`.
pub fn legendre<R: Real>(amplitude: &Ball<R>, exponents: &[Ball<R>], moduli: &[Ball<R>]) -> Option<Ball<R>> {
    let (half, pi) = (amplitude.float(0.5), amplitude.pi());
    // The edges of the strip around 0 belong to it, since `asin` has its values there.
    let along = (amplitude / &pi).real_part();
    let above = along.abs() + 0.5;
    let nearest = above.without_error().floor();
    let count = if (&above - &nearest).is_nonzero() { nearest } else { nearest - 1.0 };
    let half_turns = if along.is_negative() { -count } else { count }.without_error();
    let (sine, cosine) = (amplitude - &pi * &half_turns).sin_cos();
    let square = &sine * &sine;
    let mut bases: Vec<_> = moduli.iter().map(|m| 1.0 - m * &square).collect();
    bases.push(&cosine * &cosine);
    let all_exponents = [exponents, std::slice::from_ref(&half)].concat();
    let part = sine * lauricella(&half, &half.float(1.5), &all_exponents, &bases)?;
    if !half_turns.is_nonzero() {
        return Some(part);
    }
    let complements: Vec<_> = moduli.iter().map(|m| 1.0 - m).collect();
    Some(part + half_turns * pi * lauricella(&half, &half.float(1.0), exponents, &complements)?)
}
