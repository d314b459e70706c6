//! What error-bounded arithmetic needs of a real number, and machine floats as the first such type.

use super::Bound;
use crate::term::Number;

/// A floating-point number that knows its precision. Callers keep arguments inside each function's domain.
pub trait Real: Clone {
    type Bound: Bound;

    /// Zero. Types of fixed precision ignore `bits`.
    fn zero(bits: usize) -> Self;
    /// `value` at the precision of `self`.
    fn float(&self, value: f64) -> Self;
    /// `number` at the precision of `self`.
    fn rational(&self, number: &Number) -> Self;
    /// Pi at the precision of `self`.
    fn pi(&self) -> Self;
    /// A bound on the relative error of one operation.
    fn epsilon(&self) -> Self::Bound;

    fn size(&self) -> Self::Bound;
    fn to_f64(&self) -> f64;
    fn is_zero(&self) -> bool;
    fn is_negative(&self) -> bool;

    fn neg(&self) -> Self;
    fn add(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    fn div(&self, other: &Self) -> Self;
    fn floor(&self) -> Self;
    fn sqrt(&self) -> Self;
    fn exp(&self) -> Self;
    fn ln(&self) -> Self;
    fn sin_cos(&self) -> (Self, Self);
    /// The angle of the point `(x, self)`.
    fn atan2(&self, x: &Self) -> Self;

    #[inline]
    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }
}

impl Real for f64 {
    type Bound = f64;

    fn zero(_: usize) -> f64 {
        0.0
    }

    fn float(&self, value: f64) -> f64 {
        value
    }

    fn rational(&self, number: &Number) -> f64 {
        number.to_f64()
    }

    fn pi(&self) -> f64 {
        std::f64::consts::PI
    }

    fn epsilon(&self) -> f64 {
        f64::EPSILON
    }

    fn size(&self) -> f64 {
        self.abs()
    }

    fn to_f64(&self) -> f64 {
        *self
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn is_negative(&self) -> bool {
        *self < 0.0
    }

    fn neg(&self) -> f64 {
        -self
    }

    fn add(&self, other: &f64) -> f64 {
        self + other
    }

    fn mul(&self, other: &f64) -> f64 {
        self * other
    }

    fn div(&self, other: &f64) -> f64 {
        self / other
    }

    fn floor(&self) -> f64 {
        f64::floor(*self)
    }

    fn sqrt(&self) -> f64 {
        f64::sqrt(*self)
    }

    fn exp(&self) -> f64 {
        f64::exp(*self)
    }

    fn ln(&self) -> f64 {
        f64::ln(*self)
    }

    fn sin_cos(&self) -> (f64, f64) {
        f64::sin_cos(*self)
    }

    fn atan2(&self, x: &f64) -> f64 {
        f64::atan2(*self, *x)
    }
}
