//! Double-double numbers: about 100 bits from two machine floats, many times faster than [`super::Big`].
//!
//! See Dekker, "A floating-point technique for extending the available precision", 1971.

use std::f64::consts::{FRAC_PI_2, LN_2};
use std::sync::LazyLock;

use num_rational::BigRational;

use super::Real;
use crate::term::Number;

/// The sum of a float and a correction below its last place.
#[derive(Clone, Copy)]
pub struct Double(f64, f64);

const ONE: Double = Double(1.0, 0.0);
const HALF_PI: Double = Double(FRAC_PI_2, 6.123_233_995_736_766e-17);
const LOG_TWO: Double = Double(LN_2, 2.319_046_813_846_299_6e-17);

static INVERSE_FACTORIALS: LazyLock<[Double; 28]> = LazyLock::new(|| {
    let mut last = ONE;
    std::array::from_fn(|n| {
        last = last.div(&Double(n.max(1) as f64, 0.0));
        last
    })
});

#[inline]
fn exact_sum(a: f64, b: f64) -> Double {
    let sum = a + b;
    let from_b = sum - a;
    Double(sum, (a - (sum - from_b)) + (b - from_b))
}

#[inline]
fn renormalised(large: f64, small: f64) -> Double {
    let sum = large + small;
    Double(sum, small - (sum - large))
}

impl Double {
    /// The sum of `self^k / orders[k]!`.
    fn series(self, orders: impl DoubleEndedIterator<Item = usize>) -> Double {
        let coefficients = &*INVERSE_FACTORIALS;
        orders.rev().fold(Double(0.0, 0.0), |sum, order| sum.mul(&self).add(&coefficients[order]))
    }

    /// The nearest whole number of periods, and what remains.
    fn reduced(self, period: Double) -> (f64, Double) {
        let count = (self.0 / period.0).round();
        (count, self.sub(&period.mul(&Double(count, 0.0))))
    }
}

impl Real for Double {
    type Bound = f64;

    fn zero(_: usize) -> Double {
        Double(0.0, 0.0)
    }

    fn float(&self, value: f64) -> Double {
        Double(value, 0.0)
    }

    fn rational(&self, number: &Number) -> Double {
        let whole = |n: i64| Double(n as f64, (i128::from(n) - n as f64 as i128) as f64);
        if let Some((numerator, denominator)) = number.to_small() {
            return whole(numerator).div(&whole(denominator));
        }
        let leading = number.to_f64();
        let rest = BigRational::from_float(leading).map(|leading| (number - &leading.into()).to_f64());
        Double(leading, rest.unwrap_or(f64::NAN))
    }

    fn pi(&self) -> Double {
        HALF_PI.add(&HALF_PI)
    }

    fn epsilon(&self) -> f64 {
        8.0 * f64::EPSILON * f64::EPSILON
    }

    fn size(&self) -> f64 {
        (self.0 + self.1).abs()
    }

    fn to_f64(&self) -> f64 {
        self.0
    }

    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }

    fn is_negative(&self) -> bool {
        self.0 < 0.0
    }

    fn neg(&self) -> Double {
        Double(-self.0, -self.1)
    }

    #[inline]
    fn add(&self, other: &Double) -> Double {
        let (high, low) = (exact_sum(self.0, other.0), exact_sum(self.1, other.1));
        let sum = renormalised(high.0, high.1 + low.0);
        renormalised(sum.0, sum.1 + low.1)
    }

    #[inline]
    fn mul(&self, other: &Double) -> Double {
        let product = self.0 * other.0;
        renormalised(product, self.0.mul_add(other.0, -product) + (self.0 * other.1 + self.1 * other.0))
    }

    fn div(&self, other: &Double) -> Double {
        let first = self.0 / other.0;
        renormalised(first, self.sub(&other.mul(&Double(first, 0.0))).0 / other.0)
    }

    fn floor(&self) -> Double {
        let high = self.0.floor();
        renormalised(high, if high == self.0 { self.1.floor() } else { 0.0 })
    }

    fn sqrt(&self) -> Double {
        let root = Double(self.0.sqrt(), 0.0);
        renormalised(root.0, self.sub(&root.mul(&root)).0 / (2.0 * root.0))
    }

    fn exp(&self) -> Double {
        let (doublings, rest) = self.reduced(LOG_TWO);
        let (near_one, scale) = (rest.series(0..23), doublings.exp2());
        Double(near_one.0 * scale, near_one.1 * scale)
    }

    fn ln(&self) -> Double {
        let guess = Double(self.0.ln(), 0.0);
        let excess = self.mul(&guess.neg().exp()).sub(&ONE);
        guess.add(&excess).sub(&Double(excess.0 * excess.0 / 2.0, 0.0))
    }

    fn sin_cos(&self) -> (Double, Double) {
        let (quarters, rest) = self.reduced(HALF_PI);
        let sine = rest.mul(&rest).neg().series((1..28).step_by(2)).mul(&rest);
        let cosine = ONE.sub(&sine.mul(&sine)).sqrt();
        match (quarters as i64).rem_euclid(4) {
            0 => (sine, cosine),
            1 => (cosine, sine.neg()),
            2 => (sine.neg(), cosine.neg()),
            _ => (cosine.neg(), sine),
        }
    }

    fn atan2(&self, x: &Double) -> Double {
        let guess = Double(self.0.atan2(x.0), 0.0);
        let (sine, cosine) = guess.sin_cos();
        guess.add(&self.mul(&cosine).sub(&x.mul(&sine)).div(&x.mul(&cosine).add(&self.mul(&sine))))
    }
}
