//! The elementary functions of a ball, on principal branches.
//!
//! Inverse functions are defined through `log` and `sqrt`, which fixes their values on the cuts.

use super::{Ball, Bound, Real};

/// Exponentials of larger arguments are out of reach.
const MAX_EXPONENT: f64 = 2e7;

impl<R: Real> Ball<R> {
    /// The error that an exponential or a sine inherits, relative to its slope, with that of reducing the argument.
    fn argument_error(&self) -> Option<R::Bound> {
        let rounding = self.size * self.re.epsilon();
        let error = self.error + rounding;
        (error.to_f64() < 0.5 && (self.size * rounding).to_f64() < 1.0).then(|| error.times(1.0 + error.to_f64()))
    }

    /// Whether no precision will give the exponential of this value.
    pub fn is_huge(&self) -> bool {
        self.re.size() > self.error.times(2.0) + MAX_EXPONENT.into()
    }

    pub fn sqrt(&self) -> Self {
        if !self.is_nonzero() {
            return self.around_zero((self.size + self.error).sqrt());
        }
        let error = self.logarithmic_error() * self.size.sqrt().times(0.5);
        if self.is_real() {
            let root = if self.is_negative() { self.re.neg() } else { self.re.clone() }.sqrt();
            return if self.is_negative() { Ball::real(root, error).times_i() } else { Ball::real(root, error) };
        }
        let Some(norm) = self.norm() else { return self.unknown() };
        let (half, along) = (self.re.float(0.5), if self.is_negative() { self.re.neg() } else { self.re.clone() });
        let long = norm.sqrt().add(&along).mul(&half).sqrt();
        let short = self.im.mul(&half).div(&long);
        match (self.is_negative(), self.im.is_negative()) {
            (false, _) => Ball::complex(long, short, error),
            (true, false) => Ball::complex(short, long, error),
            (true, true) => Ball::complex(short.neg(), long.neg(), error),
        }
    }

    pub fn exp(&self) -> Self {
        if self.is_huge() {
            return if self.is_negative() { self.around_zero(R::Bound::VANISHING) } else { self.unknown() };
        }
        let Some(relative) = self.argument_error() else { return self.unknown() };
        let modulus = self.re.exp();
        let error = modulus.size() * (relative + self.re.epsilon()) + R::Bound::UNDERFLOW;
        if self.is_real() {
            return Ball::real(modulus, error);
        }
        let (sine, cosine) = self.im.sin_cos();
        Ball::complex(modulus.mul(&cosine), modulus.mul(&sine), error)
    }

    pub fn log(&self) -> Self {
        if !self.is_nonzero() {
            return self.unknown();
        }
        let error = self.logarithmic_error() + self.re.epsilon().times(2.0);
        match (self.is_real(), self.is_negative()) {
            (true, false) => Ball::real(self.re.ln(), error),
            (true, true) => Ball::complex(self.re.neg().ln(), self.re.pi(), error),
            _ => self.norm().map_or_else(
                || self.unknown(),
                |norm| Ball::complex(norm.ln().mul(&norm.float(0.5)), self.im.atan2(&self.re), error),
            ),
        }
    }

    pub fn pow(&self, exponent: &Self) -> Self {
        if self.is_nonzero() {
            return self.log().mul(exponent).exp();
        }
        let reach = (self.size + self.error).to_f64();
        let is_positive = exponent.is_real() && exponent.is_nonzero() && !exponent.is_negative();
        if !(is_positive && reach < 1.0) {
            return self.unknown();
        }
        let bits = (self.size + self.error).bits() * exponent.re.to_f64();
        self.around_zero(if bits.is_finite() { (2.0 + bits.max(-900.0)).exp2() } else { 0.0 }.into())
    }

    pub fn sin_cos(&self) -> (Self, Self) {
        if !self.is_real() {
            let (sinh, cosh) = self.times_i().sinh_cosh();
            return (sinh.times_i().neg(), cosh);
        }
        let Some(error) = self.argument_error() else {
            let anywhere = if self.is_known() { self.around_zero(1.0.into()) } else { self.unknown() };
            return (anywhere.clone(), anywhere);
        };
        let (sine, cosine) = self.re.sin_cos();
        (Ball::real(sine, error), Ball::real(cosine, error))
    }

    pub fn sinh_cosh(&self) -> (Self, Self) {
        let (growing, half) = (self.exp(), self.float(0.5));
        let falling = growing.recip();
        (growing.sub(&falling).mul(&half), growing.add(&falling).mul(&half))
    }

    pub fn asin(&self) -> Self {
        let cosine = self.float(1.0).sub(&self.mul(self)).sqrt();
        if self.is_real() && cosine.is_real() {
            return self.atan2(&cosine);
        }
        self.times_i().add(&cosine).log().times_i().neg()
    }

    pub fn atan(&self) -> Self {
        let one = self.float(1.0);
        if self.is_real() {
            return self.atan2(&one);
        }
        self.times_i().atanh().times_i().neg()
    }

    /// The angle of the point `(x, self)`.
    pub fn atan2(&self, x: &Self) -> Self {
        let point = x.add(&self.times_i());
        if !(self.is_real() && x.is_real()) {
            return point.div(&x.mul(x).add(&self.mul(self)).sqrt()).log().times_i().neg();
        }
        if !point.is_nonzero() {
            return self.unknown();
        }
        let angle = if point.is_real() && point.is_negative() { self.re.pi() } else { self.re.atan2(&x.re) };
        Ball::real(angle, point.logarithmic_error())
    }

    pub fn asinh(&self) -> Self {
        if self.is_real() && self.is_negative() {
            return self.neg().asinh().neg();
        }
        self.add(&self.mul(self).add(&self.float(1.0)).sqrt()).log()
    }

    pub fn acosh(&self) -> Self {
        let one = self.float(1.0);
        self.add(&self.add(&one).sqrt().mul(&self.sub(&one).sqrt())).log()
    }

    pub fn atanh(&self) -> Self {
        let one = self.float(1.0);
        one.add(self).log().sub(&one.sub(self).log()).mul(&self.float(0.5))
    }

    pub fn abs(&self) -> Self {
        if self.is_real() {
            return if self.is_negative() { self.neg() } else { self.clone() };
        }
        let (re, im) = (self.real_part(), self.imaginary_part());
        re.mul(&re).add(&im.mul(&im)).sqrt()
    }

    pub fn sign(&self) -> Self {
        if self.is_real() && self.is_nonzero() {
            return self.float(if self.is_negative() { -1.0 } else { 1.0 });
        }
        self.div(&self.abs())
    }

    /// The sign, or 0 for what cannot be told from zero at high precision. Otherwise the check would pass over every
    /// point of an interval where the argument is zero.
    pub fn sign_or_zero(&self) -> Self {
        let error = self.error.bits();
        let is_sharp = error == f64::NEG_INFINITY || self.bits() > 90.0 && error < -0.75 * self.bits();
        if is_sharp && !self.is_nonzero() { self.float(0.0) } else { self.sign() }
    }

    /// The floor of the real part; unknown if the ball holds a step.
    pub fn floor(&self) -> Self {
        let floor = self.re.floor();
        let above = self.re.sub(&floor);
        if above.size() >= self.error && above.float(1.0).sub(&above).size() > self.error {
            return Ball { error: 0.0.into(), ..Ball::real(floor, self.error) };
        }
        self.unknown()
    }
}
