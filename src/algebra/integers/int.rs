//! Whole numbers: one machine word while they fit, any size after that.

use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use num_bigint::BigInt;

use crate::term::{Number, budget, small_gcd};

/// `Big` never holds a value that fits `Small`, and `Small` never holds `i64::MIN`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    Big(Rc<IBig>),
}

impl Int {
    pub const ZERO: Int = Int::Small(0);
    pub const ONE: Int = Int::Small(1);

    /// The numerator of `number`.
    pub fn numerator_of(number: &Number) -> Int {
        match number.to_small() {
            Some((numerator, _)) => Int::Small(numerator),
            None => IBig::from_le_bytes(&number.to_big().numer().to_signed_bytes_le()).into(),
        }
    }

    pub fn to_number(&self) -> Number {
        match self {
            Int::Small(small) => (*small).into(),
            Int::Big(big) => BigInt::from_signed_bytes_le(&big.to_le_bytes()).into(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Int::Small(0))
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Int::Small(1))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Int::Small(small) => *small < 0,
            Int::Big(big) => **big < IBig::ZERO,
        }
    }

    /// The length of the magnitude.
    pub fn bits(&self) -> u64 {
        match self {
            Int::Small(small) => u64::from(64 - small.unsigned_abs().leading_zeros()),
            Int::Big(big) => (&**big).unsigned_abs().bit_len() as u64,
        }
    }

    /// The length in words of 64 bits, whatever the machine's are.
    fn words(&self) -> u64 {
        match self {
            Int::Small(_) => 1,
            Int::Big(big) => size_of_val(big.as_sign_words().1).div_ceil(8) as u64,
        }
    }

    /// Runs an operation at any size, and charges for it as for a product.
    #[cold]
    fn on_big_numbers<R>(&self, other: &Int, operation: impl FnOnce(&IBig, &IBig) -> R) -> R {
        budget::spend(1 + (self.words() + other.words()) / 16 + self.words() * other.words() / 64);
        match (self, other) {
            (Int::Big(a), Int::Big(b)) => operation(a, b),
            (Int::Big(a), Int::Small(b)) => operation(a, &(*b).into()),
            (Int::Small(a), Int::Big(b)) => operation(&(*a).into(), b),
            (Int::Small(a), Int::Small(b)) => operation(&(*a).into(), &(*b).into()),
        }
    }

    /// The quotient by a divisor that is not zero, if nothing remains.
    pub fn divide(&self, divisor: &Int) -> Option<Int> {
        match (self, divisor) {
            (_, Int::Small(1)) => Some(self.clone()),
            (Int::Small(a), Int::Small(b)) => (a % b == 0).then(|| Int::Small(a / b)),
            _ => {
                let (quotient, remainder) = self.on_big_numbers(divisor, |a, b| dashu_int::ops::DivRem::div_rem(a, b));
                remainder.is_zero().then(|| quotient.into())
            }
        }
    }

    /// The quotient, rounded towards zero.
    pub fn quotient(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (Int::Small(a), Int::Small(b)) => Int::Small(a / b),
            _ => self.on_big_numbers(divisor, |a, b| a / b).into(),
        }
    }

    /// The remainder of least magnitude, for a positive modulus.
    pub fn balanced(&self, modulus: &Int) -> Int {
        let remainder = self - &(&self.quotient(modulus) * modulus);
        let twice = &remainder + &remainder;
        if (modulus - &twice).is_negative() {
            &remainder - modulus
        } else if (modulus + &twice).is_negative() {
            &remainder + modulus
        } else {
            remainder
        }
    }

    /// The remainder in `0..prime`.
    pub fn residue(&self, prime: u64) -> u64 {
        match self.balanced(&Int::Small(prime as i64)) {
            Int::Small(small) => small.rem_euclid(prime as i64) as u64,
            Int::Big(_) => unreachable!("a remainder is smaller than its modulus"),
        }
    }

    /// The greatest common divisor, never negative.
    pub fn gcd(&self, other: &Int) -> Int {
        match (self, other) {
            (Int::Small(1), _) | (_, Int::Small(1)) => Int::ONE,
            (Int::Small(a), Int::Small(b)) => Int::Small(small_gcd(*a, *b)),
            _ => {
                budget::spend(4 + self.words() * other.words() / 8);
                self.on_big_numbers(other, |a, b| IBig::from(a.gcd(b))).into()
            }
        }
    }

    pub fn pow(&self, exponent: u32) -> Int {
        match exponent {
            0 => Int::ONE,
            1 => self.clone(),
            _ if exponent.is_multiple_of(2) => (self * self).pow(exponent / 2),
            _ => &self.pow(exponent - 1) * self,
        }
    }

    /// The square root, if it is whole.
    pub fn square_root(&self) -> Option<Int> {
        let root = match self {
            _ if self.is_negative() => return None,
            Int::Small(small) => Int::Small(small.isqrt()),
            Int::Big(_) => self.on_big_numbers(self, |big, _| big.nth_root(2)).into(),
        };
        (&root * &root == *self).then_some(root)
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Int {
        if value == i64::MIN { Int::Big(Rc::new(value.into())) } else { Int::Small(value) }
    }
}

impl From<IBig> for Int {
    fn from(value: IBig) -> Int {
        i64::try_from(&value).map_or_else(|_| Int::Big(Rc::new(value)), Int::from)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $checked:ident),*) => {$(
        impl $operator for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let (Int::Small(a), Int::Small(b)) = (self, other)
                    && let Some(result) = a.$checked(*b)
                {
                    return result.into();
                }
                self.on_big_numbers(other, |a, b| a.$method(b)).into()
            }
        }
    )*};
}

operators!(Add add checked_add, Sub sub checked_sub, Mul mul checked_mul);

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}
