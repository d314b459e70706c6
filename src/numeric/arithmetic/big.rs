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
        let (significand, shift) =
            (self.0.repr().significand(), self.0.repr().exponent() + (point - halvings) as isize);
        let arc = if shift >= 0 { significand << shift.unsigned_abs() } else { significand >> shift.unsigned_abs() };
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
        self.spend_on_series(1);
        self.rounded(self.0.exp())
    }

    fn ln(&self) -> Big {
        self.spend_on_series(1);
        self.rounded(self.0.ln())
    }

    fn sin_cos(&self) -> (Big, Big) {
        self.quick_sin_cos().unwrap_or_else(|| {
            self.spend_on_series(2);
            let (sine, cosine) = self.0.sin_cos();
            (self.rounded(sine), self.rounded(cosine))
        })
    }

    fn atan2(&self, x: &Big) -> Big {
        self.spend_on_series(2);
        self.rounded(self.0.atan2(&x.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
