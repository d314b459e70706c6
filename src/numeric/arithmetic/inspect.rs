//! What the kernels ask of a ball: its precision and reach, whether it is a whole number, and sums and powers.

use num_complex::Complex64;

use super::{Ball, Bound, Real};

/// Larger whole exponents go through the logarithm.
const MAX_REPEATED: i64 = 64;

impl<R: Real> Ball<R> {
    /// A bound on the relative error of one operation.
    pub fn epsilon(&self) -> R::Bound {
        self.re.epsilon()
    }

    /// The precision.
    pub fn bits(&self) -> f64 {
        -self.epsilon().bits()
    }

    /// A bound on the modulus.
    pub fn reach(&self) -> R::Bound {
        self.size + self.error
    }

    /// Exactly `value`, at the precision of `self`.
    pub fn point(&self, value: Complex64) -> Self {
        Ball { re: self.re.float(value.re), im: self.re.float(value.im), ..self.float(value.norm()) }
    }

    pub fn widened(self, error: R::Bound) -> Self {
        Ball { error: self.error + error, ..self }
    }

    /// Wider by this share of its size.
    pub fn widened_by(self, share: R::Bound) -> Self {
        Ball { error: self.error + self.reach() * share, ..self }
    }

    pub fn without_error(&self) -> Self {
        Ball { error: 0.0.into(), ..self.clone() }
    }

    pub fn if_known(self) -> Option<Self> {
        self.is_known().then_some(self)
    }

    /// Whether adding this to `sum` changes it by less than one rounding, or than a sliver of its error.
    pub fn is_negligible_in(&self, sum: &Self) -> bool {
        self.reach() <= sum.size * sum.epsilon().times(0.1) + sum.error.times(0.01) + R::Bound::UNDERFLOW.times(1e9)
    }

    /// The sum of one or more falling terms. The small ones are added first, which keeps the rounding errors low.
    pub fn sum(terms: &[Self]) -> Self {
        let zero = terms[0].float(0.0);
        // Each axis on its own: an imaginary part that is dropped on the way would take the next one with it.
        let along = |part: fn(&Self) -> &R| {
            terms.iter().rfold(zero.clone(), |sum, term| Ball::real(sum.re.add(part(term)), sum.error))
        };
        let (re, im) = (along(|term| &term.re), along(|term| &term.im));
        Ball::complex(re.re, im.re, terms.iter().fold(re.error + im.error, |error, term| error + term.error))
    }

    /// The sign of the imaginary part.
    pub fn side(&self) -> f64 {
        match (self.is_real(), self.im.is_negative()) {
            (true, _) => 0.0,
            (false, true) => -1.0,
            (false, false) => 1.0,
        }
    }

    /// The argument of the centre, which is pi on the negative axis.
    pub fn angle(&self) -> f64 {
        let share = |part: &R| if part.is_zero() { 0.0 } else { (part.size() / self.size).to_f64() };
        let angle = share(&self.im).atan2(if self.is_negative() { -share(&self.re) } else { share(&self.re) });
        if self.side() < 0.0 { -angle } else { angle }
    }

    /// The whole number that this is, within an error of a few roundings.
    pub fn as_integer(&self) -> Option<i64> {
        let nearest = Some(self.re.to_f64().round()).filter(|nearest| nearest.abs() < 1e6 && self.is_real())?;
        let is_tight = self.error <= self.epsilon().times(64.0 * (1.0 + nearest.abs()));
        (is_tight && self.re.sub(&self.re.float(nearest)).size() <= self.error).then_some(nearest as i64)
    }

    /// `n`, if this is the pole `-n` of the gamma function.
    pub fn as_pole(&self) -> Option<usize> {
        usize::try_from(-self.as_integer()?).ok()
    }

    /// The principal power, with no logarithm for a small multiple of a half.
    pub fn power(&self, exponent: &Self) -> Self {
        let Some(halves) = (exponent * 2.0).as_integer().filter(|halves| halves.abs() <= 2 * MAX_REPEATED) else {
            return self.pow(exponent);
        };
        let mut power = if halves % 2 == 0 { self.float(1.0) } else { self.sqrt() };
        let (mut square, mut count) = (self.clone(), halves.abs() / 2);
        while count > 0 {
            power = if count % 2 == 1 { power * &square } else { power };
            count /= 2;
            square = if count > 0 { &square * &square } else { square };
        }
        if halves < 0 { power.recip() } else { power }
    }
}
