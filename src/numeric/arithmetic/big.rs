//! Real numbers of any precision and range.

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use num_bigint::BigInt;

use super::Real;
use super::bound::Wide;
use crate::term::{Number, budget};

type Float = FBig<HalfEven, 2>;

const GUARD_BITS: usize = 48;

#[derive(Clone)]
pub struct Big(Float);

impl Big {
    fn rounded(&self, value: Float) -> Big {
        Big(value.with_precision(self.0.precision()).value())
    }

    fn integer(&self, value: &BigInt) -> Big {
        self.rounded(IBig::from_le_bytes(&value.to_signed_bytes_le()).into())
    }

    fn spend(&self, multiplications: u64) {
        let words = self.0.precision() as u64 / 64;
        budget::spend(multiplications * (3 + words * words.isqrt() / 8));
    }

    /// The sine and cosine in fixed point, which is many times faster than the library's: the series at a small
    /// fraction of the arc, doubled back. `None` for a huge arc, or where a value is too small to be precise.
    fn quick_sin_cos(&self) -> Option<(Big, Big)> {
        const RANGE_BITS: usize = 24;
        let magnitude = self.to_f64().abs();
        if magnitude >= f64::from(1 << RANGE_BITS) {
            return None;
        }
        let precision = self.0.precision();
        let halvings = magnitude.max(1.0).log2().ceil() as usize + precision.isqrt();
        // Each doubling at most doubles the error.
        let point = precision + halvings + RANGE_BITS + 24;
        let arc = self.in_fixed_point(point - halvings);
        let (mut sine, mut cosine, mut term) = (IBig::ZERO, IBig::ZERO, IBig::ONE << point);
        let mut order = 0_usize;
        while term.bit_len() > 1 {
            self.spend(1);
            match order % 4 {
                0 => cosine += &term,
                1 => sine += &term,
                2 => cosine -= &term,
                _ => sine -= &term,
            }
            order += 1;
            term = ((term * &arc) >> point) / order;
        }
        for _ in 0..halvings {
            self.spend(2);
            (sine, cosine) = ((&sine * &cosine) >> (point - 1), ((&cosine - &sine) * (cosine + sine)) >> point);
        }
        let float = |value: IBig| {
            (value.bit_len() > point - RANGE_BITS).then(|| self.rounded(Float::from_parts(value, -(point as isize))))
        };
        float(sine).zip(float(cosine))
    }

    fn in_fixed_point(&self, point: usize) -> IBig {
        let (significand, shift) = (self.0.repr().significand(), self.0.repr().exponent() + point as isize);
        if shift >= 0 { significand << shift.unsigned_abs() } else { significand >> shift.unsigned_abs() }
    }

    /// The exponential in the same way: the series at a small fraction of the argument, squared back.
    fn quick_exp(&self) -> Option<Big> {
        let magnitude = Some(self.to_f64().abs()).filter(|&magnitude| magnitude < 300.0)?;
        let precision = self.0.precision();
        let halvings = magnitude.max(1.0).log2().ceil() as usize + precision.isqrt();
        let lost = if self.is_negative() { (1.5 * magnitude) as usize } else { 0 };
        let point = precision + halvings + lost + GUARD_BITS;
        let argument = self.in_fixed_point(point - halvings);
        let (mut sum, mut term, mut order) = (IBig::ZERO, IBig::ONE << point, 0_usize);
        while term.bit_len() > 1 {
            self.spend(1);
            sum += &term;
            order += 1;
            term = ((term * &argument) >> point) / order;
        }
        self.spend(halvings as u64);
        let value = (0..halvings).fold(sum, |power, _| (&power * &power) >> point);
        Some(self.rounded(Float::from_parts(value, -(point as isize))))
    }

    /// The logarithm as the machine's, plus that of the quotient that it leaves. `None` near 1, or out of range.
    fn quick_ln(&self) -> Option<Big> {
        let (wide, guess) = (self.widened()?, self.to_f64().ln());
        let near = (guess.abs() > 1e-3 && guess.is_finite()).then(|| wide.float(guess))?;
        let power = near.quick_exp()?;
        let half = wide.sub(&power).div(&wide.add(&power)).odd_series(false);
        Some(self.rounded(near.add(&half).add(&half).0))
    }

    /// The angle as the machine's, plus that of the point turned back by it. `None` near 0, or out of range.
    fn quick_atan2(&self, x: &Big) -> Option<Big> {
        let (wide, x) = (self.widened()?, x.widened()?);
        let guess = self.to_f64().atan2(x.to_f64());
        let near = (guess.abs() > 1e-3).then(|| wide.float(guess))?;
        let (sine, cosine) = near.quick_sin_cos()?;
        let tangent = wide.mul(&cosine).sub(&x.mul(&sine)).div(&x.mul(&cosine).add(&wide.mul(&sine)));
        Some(self.rounded(near.add(&tangent.odd_series(true)).0))
    }

    /// The value with guard bits, if a machine float holds it and the precision is moderate.
    fn widened(&self) -> Option<Big> {
        let is_moderate = (1e-100..1e100).contains(&self.to_f64().abs()) && self.0.precision() < 4000;
        is_moderate.then(|| Big(self.0.clone().with_precision(self.0.precision() + GUARD_BITS).value()))
    }

    /// `atanh`, or with `alternates` `atan`, of a value below 2^-40.
    fn odd_series(&self, alternates: bool) -> Big {
        let ratio = if alternates { self.mul(self).neg() } else { self.mul(self) };
        let (mut sum, mut power) = (self.clone(), self.clone());
        for order in 1..=self.0.precision() / 80 {
            power = power.mul(&ratio);
            sum = sum.add(&power.div(&self.float((2 * order + 1) as f64)));
        }
        sum
    }

    /// Records the work of `count` power series, whose length grows with the precision.
    fn spend_on_series(&self, count: u64) {
        self.spend(count * (100 + self.0.precision() as u64 / 10));
    }
}

impl Real for Big {
    type Bound = Wide;

    fn zero(bits: usize) -> Big {
        Big(Float::ZERO.with_precision(bits).value())
    }

    fn float(&self, value: f64) -> Big {
        self.rounded(Float::try_from(value).unwrap_or_default())
    }

    fn rational(&self, number: &Number) -> Big {
        let ratio = number.to_big();
        let numerator = self.integer(ratio.numer());
        if number.is_integer() { numerator } else { numerator.div(&self.integer(ratio.denom())) }
    }

    fn pi(&self) -> Big {
        self.spend(100);
        Big(Float::pi(self.0.precision()))
    }

    fn epsilon(&self) -> Wide {
        Wide::new(1.0, 2 - self.0.precision() as i64)
    }

    fn size(&self) -> Wide {
        let significand = self.0.repr().significand();
        let dropped = significand.bit_len().saturating_sub(60);
        let leading = (significand >> dropped).unsigned_abs().to_f64().value();
        Wide::new(leading, self.0.repr().exponent() as i64 + dropped as i64)
    }

    fn to_f64(&self) -> f64 {
        let size = super::Bound::to_f64(self.size());
        if self.is_negative() { -size } else { size }
    }

    fn is_zero(&self) -> bool {
        self.0.repr().significand().is_zero()
    }

    fn is_negative(&self) -> bool {
        *self.0.repr().significand() < IBig::ZERO
    }

    fn neg(&self) -> Big {
        Big(-&self.0)
    }

    fn add(&self, other: &Big) -> Big {
        budget::spend(3 + self.0.precision() as u64 / 2048);
        Big(&self.0 + &other.0)
    }

    fn mul(&self, other: &Big) -> Big {
        self.spend(1);
        Big(&self.0 * &other.0)
    }

    fn div(&self, other: &Big) -> Big {
        self.spend(2);
        Big(&self.0 / &other.0)
    }

    fn floor(&self) -> Big {
        self.rounded(self.0.floor())
    }

    fn sqrt(&self) -> Big {
        self.spend(3);
        self.rounded(self.0.sqrt())
    }

    fn exp(&self) -> Big {
        self.quick_exp().unwrap_or_else(|| {
            self.spend_on_series(1);
            self.rounded(self.0.exp())
        })
    }

    fn ln(&self) -> Big {
        self.quick_ln().unwrap_or_else(|| {
            self.spend_on_series(1);
            self.rounded(self.0.ln())
        })
    }

    fn sin_cos(&self) -> (Big, Big) {
        self.quick_sin_cos().unwrap_or_else(|| {
            self.spend_on_series(2);
            let (sine, cosine) = self.0.sin_cos();
            (self.rounded(sine), self.rounded(cosine))
        })
    }

    fn atan2(&self, x: &Big) -> Big {
        self.quick_atan2(x).unwrap_or_else(|| {
            self.spend_on_series(2);
            self.rounded(self.0.atan2(&x.0))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_exponential_logarithm_and_angle_agree_with_the_librarys() {
        for bits in [128, 300, 2000] {
            let number = |value: f64| Big::zero(bits).float(value).div(&Big::zero(bits).float(1.000_001));
            for value in [0.002, -0.7, 1.01, 2.5, -33.3, 280.0, -280.0] {
                let (own, size, x) = (number(value), number(value.abs().powi(9)), number(-1.3));
                let pairs = [
                    (own.quick_exp(), own.0.exp()),
                    (size.quick_ln(), size.0.ln()),
                    (own.quick_atan2(&x), own.0.atan2(&x.0)),
                    (x.quick_atan2(&own), x.0.atan2(&own.0)),
                ];
                for (found, expected) in pairs {
                    let error = ((found.unwrap().0 - &expected) / expected) << (bits as isize - 2);
                    assert!(error.to_f64().value().abs() < 1.0, "{bits} bits at {value}");
                }
            }
        }
    }

    #[test]
    fn the_quick_sine_and_cosine_agree_with_the_librarys() {
        for bits in [128, 300, 2000] {
            for arc in [0.001, -0.7, 1.56, -3.2, 100.5, -1.0e7] {
                let arc = Big::zero(bits).float(arc).div(&Big::zero(bits).float(1.000_001));
                let (quick, (sine, cosine)) = (arc.quick_sin_cos().unwrap(), arc.0.sin_cos());
                for (found, expected) in [(quick.0, sine), (quick.1, cosine)] {
                    let error = ((found.0 - &expected) / expected) << (bits as isize - 2);
                    assert!(error.to_f64().value().abs() < 1.0, "{bits} bits at {}", arc.to_f64());
                }
            }
        }
        assert!(Big::zero(128).float(1e-9).quick_sin_cos().is_none());
    }
}
