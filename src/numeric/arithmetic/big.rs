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
        self.spend_on_series(2);
        let (sine, cosine) = self.0.sin_cos();
        (self.rounded(sine), self.rounded(cosine))
    }

    fn atan2(&self, x: &Big) -> Big {
        self.spend_on_series(2);
        self.rounded(self.0.atan2(&x.0))
    }
}
