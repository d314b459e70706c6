//! Ball arithmetic: a complex value with a bound on its error, and the four operations on it.
//!
//! See Johansson, "Arb: efficient arbitrary-precision midpoint-radius interval arithmetic", 2017.

use num_complex::Complex64;

use super::{Bound, Real};
use crate::term::Number;

/// The true value is within `error` of `re + im*I`.
///
/// An imaginary part within the error is dropped, so that a real value stays on its side of a branch cut.
#[derive(Clone)]
pub struct Ball<R: Real> {
    pub(super) re: R,
    pub(super) im: R,
    /// The modulus of the centre.
    pub size: R::Bound,
    pub error: R::Bound,
}

impl<R: Real> Ball<R> {
    pub fn zero(bits: usize) -> Self {
        Ball { re: R::zero(bits), im: R::zero(bits), size: 0.0.into(), error: 0.0.into() }
    }

    /// The result of one rounded operation whose operands contribute `error`.
    #[inline]
    pub(super) fn real(re: R, error: R::Bound) -> Self {
        let size = re.size();
        Ball { im: re.float(0.0), size, error: error + size * re.epsilon(), re }
    }

    /// The result of a few rounded operations whose operands contribute `error`.
    pub(super) fn complex(re: R, im: R, error: R::Bound) -> Self {
        let (along, across) = (re.size(), im.size());
        let error = error + (along + across) * re.epsilon().times(2.0);
        if across <= error {
            return Ball::real(re, error + across);
        }
        let (long, short) = if along < across { (across, along) } else { (along, across) };
        Ball { re, im, size: long.times((1.0 + (short / long).to_f64().powi(2)).sqrt()), error }
    }

    /// Exactly `value`, at the precision of `self`.
    #[inline]
    pub fn float(&self, value: f64) -> Self {
        Ball { re: self.re.float(value), im: self.re.float(0.0), size: value.abs().into(), error: 0.0.into() }
    }

    pub fn rational(&self, number: &Number) -> Self {
        if let Some(small) = number.to_i64().and_then(|whole| i32::try_from(whole).ok()) {
            return self.float(small.into());
        }
        let value = self.re.rational(number);
        let error = value.size() * value.epsilon() + R::Bound::UNDERFLOW;
        Ball::real(value, error)
    }

    pub fn pi(&self) -> Self {
        Ball::real(self.re.pi(), 0.0.into())
    }

    /// A value that is undefined, or out of reach at this precision. It absorbs every operation.
    pub fn unknown(&self) -> Self {
        self.around_zero(f64::NAN.into())
    }

    pub(super) fn around_zero(&self, error: R::Bound) -> Self {
        Ball { error, ..self.float(0.0) }
    }

    pub fn is_known(&self) -> bool {
        self.error.bits() < f64::INFINITY
    }

    #[inline]
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Whether zero is well outside the ball.
    #[inline]
    pub fn is_nonzero(&self) -> bool {
        self.error.times(2.0) < self.size
    }

    /// Whether the centre's real part is negative.
    pub fn is_negative(&self) -> bool {
        self.re.is_negative()
    }

    pub fn centre(&self) -> Complex64 {
        Complex64::new(self.re.to_f64(), self.im.to_f64())
    }

    /// The error that a function with slope `1/z` inherits, for a ball that excludes zero.
    #[inline]
    pub(super) fn logarithmic_error(&self) -> R::Bound {
        let ratio = self.error / self.size;
        ratio.times(1.0 + 2.0 * ratio.to_f64())
    }

    /// The squared modulus of the centre, unless it overflows or underflows.
    pub(super) fn norm(&self) -> Option<R> {
        let norm = self.re.mul(&self.re).add(&self.im.mul(&self.im));
        (norm.size() > R::Bound::UNDERFLOW && norm.size().times(1e28).bits() < f64::INFINITY).then_some(norm)
    }

    pub fn real_part(&self) -> Self {
        Ball::real(self.re.clone(), self.error)
    }

    pub(super) fn imaginary_part(&self) -> Self {
        Ball::real(self.im.clone(), self.error)
    }

    #[inline]
    pub fn neg(&self) -> Self {
        Ball { re: self.re.neg(), im: self.im.neg(), ..*self }
    }

    pub fn times_i(&self) -> Self {
        Ball::complex(self.im.neg(), self.re.clone(), self.error)
    }

    #[inline]
    pub fn add(&self, other: &Self) -> Self {
        let (re, error) = (self.re.add(&other.re), self.error + other.error);
        if self.is_real() && other.is_real() {
            return Ball::real(re, error);
        }
        Ball::complex(re, self.im.add(&other.im), error)
    }

    #[inline]
    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        let (own_reach, reach) = (self.size + self.error, other.size + other.error);
        // A product with an exact zero has not underflowed.
        let lost = if own_reach == 0.0.into() || reach == 0.0.into() { 0.0.into() } else { R::Bound::UNDERFLOW };
        let error = self.error * reach + other.error * self.size + lost;
        let re = self.re.mul(&other.re);
        if self.is_real() && other.is_real() {
            return Ball::real(re, error);
        }
        let im = self.re.mul(&other.im).add(&self.im.mul(&other.re));
        Ball::complex(re.sub(&self.im.mul(&other.im)), im, error)
    }

    #[inline]
    pub fn recip(&self) -> Self {
        if !self.is_nonzero() {
            return self.unknown();
        }
        let error = self.logarithmic_error() / self.size + R::Bound::UNDERFLOW;
        if self.is_real() {
            return Ball::real(self.re.float(1.0).div(&self.re), error);
        }
        self.norm()
            .map_or_else(|| self.unknown(), |norm| Ball::complex(self.re.div(&norm), self.im.div(&norm).neg(), error))
    }

    pub fn div(&self, other: &Self) -> Self {
        self.mul(&other.recip())
    }
}
