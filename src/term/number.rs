//! Exact rational numbers: two machine words while they fit, any size after that.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};
use serde::{Deserialize, Serialize};

use super::budget::{self, Exhausted};

/// A rational number in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub struct Number(Repr);

/// `Big` never holds a value that fits `Small`, so equal numbers have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
enum Repr {
    Small(i64, i64),
    /// Shared, so that a copy of any number takes a few instructions.
    Big(Arc<BigRational>),
}

/// A `BigRational` would hash its continued fraction, in quadratic time. Ours are in lowest terms, and need not.
/// A `BigInt` would hash its machine words.
impl std::hash::Hash for Repr {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Repr::Small(numerator, denominator) => (numerator, denominator).hash(state),
            Repr::Big(big) => {
                big.is_negative().hash(state);
                big.numer().iter_u64_digits().chain(big.denom().iter_u64_digits()).for_each(|digit| digit.hash(state));
            }
        }
    }
}

fn fits(value: i128) -> Option<i64> {
    i64::try_from(value).ok().filter(|small| *small != i64::MIN)
}

/// Euclid's algorithm, which takes a step or two for the usual denominators. Neither number is `i64::MIN`.
#[inline]
pub fn small_gcd(a: i64, b: i64) -> i64 {
    let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
    while b > 1 {
        (a, b) = (b, a % b);
    }
    if b == 1 { 1 } else { a as i64 }
}

/// The binary algorithm of `num-bigint` is quadratic even when one side is small; a division first avoids that.
fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (small, large) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    if small.is_zero() {
        return large.abs();
    }
    let remainder = large % small;
    if let (Some(a), Some(b)) = (small.to_i128(), remainder.to_i128()) {
        return a.unsigned_abs().gcd(&b.unsigned_abs()).into();
    }
    budget::spend(small.bits() * small.bits() / 2048 + small.bits() / 4);
    small.gcd(&remainder)
}

impl Number {
    pub const ZERO: Number = Number(Repr::Small(0, 1));
    pub const ONE: Number = Number(Repr::Small(1, 1));
    /// The largest numerator or denominator, in bits: about 78,000 digits.
    pub const MAX_BITS: u64 = 1 << 18;

    pub const fn whole(value: i32) -> Number {
        Number(Repr::Small(value as i64, 1))
    }

    /// `numerator / denominator`, for a denominator that is not zero.
    #[inline]
    pub fn ratio(numerator: i64, denominator: i64) -> Number {
        match (numerator, denominator) {
            (1 | -1, 1..) => Number(Repr::Small(numerator, denominator)),
            _ => Number::reduce(numerator.into(), denominator.into()),
        }
    }

    fn reduce(numerator: i128, denominator: i128) -> Number {
        let (numerator, denominator) = match (fits(numerator), fits(denominator)) {
            (Some(n), Some(1)) => return Number(Repr::Small(n, 1)),
            (Some(n), Some(d)) => {
                let common = small_gcd(n, d) * d.signum();
                return Number(if common == 1 { Repr::Small(n, d) } else { Repr::Small(n / common, d / common) });
            }
            _ => {
                let common = numerator.gcd(&denominator) * denominator.signum();
                (numerator / common, denominator / common)
            }
        };
        BigRational::new_raw(numerator.into(), denominator.into()).into()
    }

    /// `numerator / denominator` at any size, for a denominator that is not zero.
    pub fn big_ratio(numerator: BigInt, denominator: BigInt) -> Number {
        let common = big_gcd(&numerator, &denominator) * denominator.signum();
        BigRational::new_raw(numerator / &common, denominator / &common).into()
    }

    /// The numerator and denominator, if both fit a machine word.
    #[inline]
    pub fn to_small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator)),
            Repr::Big(_) => None,
        }
    }

    pub fn to_big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(n, d) => BigRational::new_raw((*n).into(), (*d).into()),
            Repr::Big(big) => (**big).clone(),
        }
    }

    /// The value, if it is a whole number that fits a machine word.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.to_small().and_then(|(numerator, denominator)| (denominator == 1).then_some(numerator))
    }

    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(n, d) => *n as f64 / *d as f64,
            Repr::Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    pub fn numerator(&self) -> Number {
        match &self.0 {
            Repr::Small(n, _) => (*n).into(),
            Repr::Big(big) => big.numer().clone().into(),
        }
    }

    pub fn denominator(&self) -> Number {
        match &self.0 {
            Repr::Small(_, d) => (*d).into(),
            Repr::Big(big) => big.denom().clone().into(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, 1))
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, d) => *d == 1,
            Repr::Big(big) => big.is_integer(),
        }
    }

    pub fn is_even(&self) -> bool {
        match &self.0 {
            Repr::Small(n, d) => *d == 1 && n % 2 == 0,
            Repr::Big(big) => big.is_integer() && big.numer().is_even(),
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n, _) => *n < 0,
            Repr::Big(big) => big.is_negative(),
        }
    }

    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Number {
        match &self.0 {
            Repr::Small(n, d) => n.div_euclid(*d).into(),
            Repr::Big(big) => big.floor().into(),
        }
    }

    /// One over the number; `None` for zero.
    pub fn recip(&self) -> Option<Number> {
        match &self.0 {
            Repr::Small(0, _) => None,
            Repr::Small(n, d) => Some(Number(Repr::Small(d * n.signum(), n.abs()))),
            Repr::Big(big) => Some(big.recip().into()),
        }
    }

    /// A whole power; `None` for a negative power of zero.
    pub fn pow(&self, exponent: i64) -> Option<Number> {
        let base = if exponent < 0 { self.recip()? } else { self.clone() };
        if exponent.unsigned_abs() == 1 || base.is_one() {
            return Some(base);
        }
        let count = exponent.unsigned_abs();
        if let (Repr::Small(n, d), Ok(count)) = (&base.0, u32::try_from(count))
            && let (Some(n), Some(d)) = (n.checked_pow(count), d.checked_pow(count))
        {
            return Some(Number::ratio(n, d));
        }
        let big = base.to_big();
        let bits = big.numer().bits().max(big.denom().bits()) - 1;
        if bits.saturating_mul(count) > Number::MAX_BITS {
            too_large();
        }
        Some(BigRational::new_raw(Pow::pow(big.numer(), count), Pow::pow(big.denom(), count)).into())
    }

    /// The largest number of which both are whole multiples.
    pub fn gcd(&self, other: &Number) -> Number {
        if let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) {
            let multiple = if b == d { Some(*b) } else { (b / small_gcd(*b, *d)).checked_mul(*d) };
            if let Some(multiple) = multiple {
                return Number(Repr::Small(small_gcd(*a, *c), multiple));
            }
        }
        let (a, b) = (self.to_big(), other.to_big());
        let multiple = a.denom() / big_gcd(a.denom(), b.denom()) * b.denom();
        BigRational::new_raw(big_gcd(a.numer(), b.numer()), multiple).into()
    }
}

fn too_large() -> ! {
    budget::give_up(Exhausted::Size("a number has more than 78,000 digits"))
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Number {
        if value == i64::MIN { BigInt::from(value).into() } else { Number(Repr::Small(value, 1)) }
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Number {
        BigRational::new_raw(value, BigInt::one()).into()
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Number {
        let small = |part: &BigInt| part.to_i128().and_then(fits);
        if let (Some(numerator), Some(denominator)) = (small(value.numer()), small(value.denom())) {
            return Number(Repr::Small(numerator, denominator));
        }
        let bits = value.numer().bits().max(value.denom().bits());
        if bits > Number::MAX_BITS {
            too_large();
        }
        budget::spend(8 + bits / 256 + bits * bits / (1 << 20));
        Number(Repr::Big(Arc::new(value)))
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: &Number) -> Number {
        match (&self.0, &other.0) {
            // Adding a whole number leaves a fraction in lowest terms.
            (&Repr::Small(a, 1), &Repr::Small(c, d)) | (&Repr::Small(c, d), &Repr::Small(a, 1))
                if let Some(total) = fits(i128::from(a) * i128::from(d) + i128::from(c)) =>
            {
                Number(Repr::Small(total, d))
            }
            _ => self.plus(other),
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: &Number) -> Number {
        match (&self.0, &other.0) {
            (&Repr::Small(1, 1), &Repr::Small(n, d)) | (&Repr::Small(n, d), &Repr::Small(1, 1)) => {
                Number(Repr::Small(n, d))
            }
            _ => self.times(other),
        }
    }
}

impl Number {
    #[inline(never)]
    fn plus(&self, other: &Number) -> Number {
        if let (&Repr::Small(a, b), &Repr::Small(c, d)) = (&self.0, &other.0) {
            let [a, b, c, d] = [a, b, c, d].map(i128::from);
            return Number::reduce(a * d + c * b, b * d);
        }
        let (a, b) = (self.to_big(), other.to_big());
        Number::big_ratio(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom())
    }

    #[inline(never)]
    fn times(&self, other: &Number) -> Number {
        if let Some(whole) = self.to_i64().zip(other.to_i64()).and_then(|(a, b)| a.checked_mul(b)) {
            return whole.into();
        }
        if let (&Repr::Small(a, b), &Repr::Small(c, d)) = (&self.0, &other.0) {
            if let (Some(above), Some(below)) = (a.checked_mul(c).filter(|&own| own != i64::MIN), b.checked_mul(d)) {
                let common = small_gcd(above, below);
                return Number(if common == 1 {
                    Repr::Small(above, below)
                } else {
                    Repr::Small(above / common, below / common)
                });
            }
            let [a, b, c, d] = [a, b, c, d].map(i128::from);
            return Number::reduce(a * c, b * d);
        }
        self.big_times(other)
    }

    #[cold]
    fn big_times(&self, other: &Number) -> Number {
        if self.is_one() || other.is_one() {
            return if self.is_one() { other.clone() } else { self.clone() };
        }
        let (a, b) = (self.to_big(), other.to_big());
        let (left, right) = (big_gcd(a.numer(), b.denom()), big_gcd(b.numer(), a.denom()));
        BigRational::new_raw(a.numer() / &left * (b.numer() / &right), a.denom() / &right * (b.denom() / &left)).into()
    }
}

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match &self.0 {
            Repr::Small(n, d) => Number(Repr::Small(-n, *d)),
            Repr::Big(big) => Number(Repr::Big(Arc::new(-&**big))),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (&Repr::Small(a, b), &Repr::Small(c, d)) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n, 1) => write!(f, "{n}"),
            Repr::Small(n, d) => write!(f, "{n}/{d}"),
            Repr::Big(big) => write!(f, "{big}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_promoted_on_overflow_and_come_back() {
        let large = Number::from(i64::MAX);
        let square = &large * &large;
        assert_eq!(square.to_string(), "85070591730234615847396907784232501249");
        assert_eq!(&square * &large.recip().unwrap(), large);
        assert_eq!(&square - &square, Number::ZERO);
        assert_eq!(&square * &Number::ZERO, Number::ZERO);
        assert_eq!((-&Number::from(i64::MIN)).to_string(), "9223372036854775808");
    }

    #[test]
    fn a_huge_power_is_refused_before_it_is_computed() {
        let result = budget::limited(u64::MAX, None, || Number::from(9).pow(387_420_489));
        assert!(matches!(result, Err(Exhausted::Size(_))));
    }
}
