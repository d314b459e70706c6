//! The integral of `t^(p - 1)*exp(r*t)` times powers of linear forms, along a ray from 0, by Taylor's series on
//! pieces that keep clear of the singular points. The first piece continues it to every `p`.

use num_complex::Complex64;

use crate::numeric::arithmetic::{Ball, Bound, Real};
use crate::term::budget;

const MAX_PIECES: usize = 4000;
const MAX_TERMS: f64 = 20_000.0;
/// A piece reaches at most this share of the way from its centre to a singular point.
const SHARE: f64 = 0.38;

/// `(constant + slope*t)^exponent`.
#[derive(Clone)]
pub struct Factor<R: Real> {
    pub constant: Ball<R>,
    pub slope: Ball<R>,
    pub exponent: Ball<R>,
}

pub struct Integrand<R: Real> {
    pub p: Ball<R>,
    pub rate: Ball<R>,
    pub factors: Vec<Factor<R>>,
}

/// The integrand at `centre + width*u`, as `scale*exp(rate*u)` times powers `(1 - ratio*u)^exponent`.
struct Piece<R: Real> {
    scale: Ball<R>,
    rate: Ball<R>,
    powers: Vec<(Ball<R>, Ball<R>)>,
}

impl<R: Real> Piece<R> {
    fn new(rate: &Ball<R>, factors: &[Factor<R>], centre: &Ball<R>, width: &Ball<R>) -> Piece<R> {
        let mut piece = Piece { scale: (rate * centre).exp(), rate: rate * width, powers: Vec::new() };
        for factor in factors {
            let base = &factor.constant + &factor.slope * centre;
            piece.scale = piece.scale * base.power(&factor.exponent);
            piece.powers.push((-(&factor.slope * width / base), factor.exponent.clone()));
        }
        piece
    }

    /// The coefficients, from the equation that the logarithmic derivative gives.
    fn coefficients(&self) -> impl Iterator<Item = Ball<R>> {
        let weights: Vec<_> = self.powers.iter().map(|(ratio, exponent)| ratio * exponent).collect();
        let (mut next, mut quotients) = (self.rate.float(1.0), vec![self.rate.float(0.0); weights.len()]);
        (1..).map(move |k: u32| {
            let mut slope = &self.rate * &next;
            for ((quotient, (ratio, _)), weight) in quotients.iter_mut().zip(&self.powers).zip(&weights) {
                *quotient = &next + ratio * &*quotient;
                slope = slope - weight * &*quotient;
            }
            std::mem::replace(&mut next, slope / f64::from(k))
        })
    }

    /// How many coefficients leave a tail below `2^-bits`, by Cauchy's estimate.
    fn length(&self, bits: f64) -> Option<usize> {
        let largest = self.powers.iter().map(|(ratio, _)| ratio.reach().to_f64()).fold(0.0, f64::max);
        let radius = (0.9 / largest).min(8.0);
        let growth = |(ratio, exponent): &(Ball<R>, Ball<R>)| {
            -exponent.reach().to_f64() * (1.0 - ratio.reach().to_f64() * radius).ln()
        };
        let log_bound = self.rate.reach().to_f64() * radius + self.powers.iter().map(growth).sum::<f64>();
        let length = ((log_bound + (bits + 1.0) * std::f64::consts::LN_2) / radius.ln()).ceil();
        let length = (radius >= 2.0 && length <= MAX_TERMS).then_some(length as usize + 1)?;
        budget::spend((length * (1 + self.powers.len()) / 2) as u64);
        Some(length)
    }
}

impl<R: Real> Integrand<R> {
    /// The limit of the integral over `gamma(p)`, as `p` goes to `-n`.
    pub fn residue(&self, n: usize) -> Option<Ball<R>> {
        budget::spend(n as u64 * 4);
        let piece = Piece::new(&self.rate, &self.factors, &self.p.float(0.0), &self.p.float(-1.0));
        let coefficient = piece.coefficients().nth(n)?;
        Some((1..=n).fold(coefficient * &piece.scale, |product, k| product * k as f64))
    }

    /// The integral from 0 to `end`. If `is_infinite`, it goes on in that direction, in which the exponential
    /// must fall at the rate 1 or more, and no singular point may lie within half a right angle.
    pub fn along(&self, end: Complex64, is_infinite: bool) -> Option<Ball<R>> {
        let (p, direction) = (&self.p, self.p.point(end));
        let turned = |factor: &Factor<R>| Factor { slope: &factor.slope * &direction, ..factor.clone() };
        let (mut factors, rate): (Vec<_>, _) = (self.factors.iter().map(turned).collect(), &self.rate * &direction);
        let singular = factors.iter().filter(|factor| factor.slope.is_nonzero());
        let singular: Vec<_> = singular.map(|factor| -(&factor.constant / &factor.slope).centre()).collect();
        let distance = |t: f64| singular.iter().map(|point| (point - t).norm()).fold(f64::INFINITY, f64::min);
        let weight = factors.iter().map(|factor| factor.exponent.size.to_f64()).sum::<f64>() + p.size.to_f64() + 1.0;
        let (share, last) = (SHARE.min(4.0 / weight), if is_infinite { f64::INFINITY } else { 1.0 });

        let mut reached = (share * distance(0.0)).min(last).min(1.0);
        let first = Piece::new(&rate, &factors, &p.float(0.0), &p.float(reached));
        let length = first.length(p.bits())?.max(2 + (-p.centre().re).clamp(0.0, MAX_TERMS) as usize);
        let terms = first.coefficients().take(length).zip(0..).map(|(c, k)| c / (p + f64::from(k)));
        let mut sum =
            Ball::sum(&terms.collect::<Vec<_>>()).widened(p.epsilon()) * &first.scale * p.float(reached).power(p);

        if p.as_integer() != Some(1) {
            factors.push(Factor { constant: p.float(0.0), slope: p.float(1.0), exponent: p - 1.0 });
        }
        for _ in 0..MAX_PIECES {
            if reached >= last {
                return Some(sum * direction.power(p));
            }
            let room = |t: f64| distance(t).min(t);
            let mut half = 2.0 * share * room(reached);
            while half > share * room(reached + half) {
                half *= 0.85;
            }
            let next = Some((reached + 2.0 * half).min(last)).filter(|&next| next > reached)?;
            let (centre, width) = ((p.float(next) + reached) * 0.5, (p.float(next) - reached) * 0.5);
            let piece = Piece::new(&rate, &factors, &centre, &width);
            let scale = &piece.scale * width * 2.0;
            // A piece that adds little needs few of its own digits.
            let spared = (sum.size.bits() - scale.reach().bits() - 2.0).clamp(0.0, p.bits().min(900.0));
            let terms = piece.coefficients().take(piece.length(p.bits() - spared)?).zip(1..).step_by(2);
            let mean = Ball::sum(&terms.map(|(c, k)| c / f64::from(k)).collect::<Vec<_>>())
                .widened(p.epsilon().times(spared.exp2()));
            (sum, reached) = (sum.if_known()? + mean * scale, next);
            // From here on, the integrand falls at half the rate of the exponential or more.
            if is_infinite && centre.centre().re > 4.0 * weight && piece.scale.is_negligible_in(&sum) {
                return Some(sum.widened(piece.scale.reach().times(2.0)) * direction.power(p));
            }
        }
        None
    }
}
