//! Rough sizes of values and errors: a machine float, or one with an exponent that cannot overflow.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul};

/// A number that is not negative. Infinity and NaN both mean that nothing is known.
pub trait Bound: Copy + PartialOrd + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self> + From<f64> {
    /// What a product may lose by underflow.
    const UNDERFLOW: Self;
    /// Stands for any size that is too small to follow.
    const VANISHING: Self;

    fn to_f64(self) -> f64;
    fn sqrt(self) -> Self;
    /// The binary logarithm to within 0.1: minus infinity for zero, infinity where nothing is known.
    fn bits(self) -> f64;

    #[inline]
    fn times(self, factor: f64) -> Self {
        self * factor.into()
    }
}

const FRACTION_BITS: u32 = 52;
const EXPONENT_BIAS: i64 = 1023;

impl Bound for f64 {
    const UNDERFLOW: f64 = 1e-280;
    const VANISHING: f64 = 1e-280;

    fn to_f64(self) -> f64 {
        self
    }

    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }

    #[inline]
    fn bits(self) -> f64 {
        if self == 0.0 {
            f64::NEG_INFINITY
        } else if self.is_finite() {
            self.to_bits() as f64 / (1_u64 << FRACTION_BITS) as f64 - EXPONENT_BIAS as f64
        } else {
            f64::INFINITY
        }
    }
}

/// `fraction * 2^exponent`, where the fraction is in `1..2`, zero or not finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide {
    fraction: f64,
    exponent: i64,
}

/// Exponents stay far from the ends of a machine word, here and in the numbers that are bounded.
const MAX_EXPONENT: i64 = 1 << 40;

impl Wide {
    const ZERO: Wide = Wide { fraction: 0.0, exponent: -4 * MAX_EXPONENT };
    const UNKNOWN: Wide = Wide { fraction: f64::NAN, exponent: 0 };

    pub fn new(value: f64, exponent: i64) -> Wide {
        if value == 0.0 {
            return Wide::ZERO;
        }
        if !value.is_finite() || exponent.abs() > MAX_EXPONENT {
            return Wide::UNKNOWN;
        }
        let own = (value.max(f64::MIN_POSITIVE).to_bits() >> FRACTION_BITS) as i64 - EXPONENT_BIAS;
        Wide { fraction: shifted(value, -own), exponent: exponent + own }
    }
}

fn shifted(value: f64, places: i64) -> f64 {
    let power = |places: i64| f64::from_bits(((places + EXPONENT_BIAS) as u64) << FRACTION_BITS);
    let places = places.clamp(-2000, 2000);
    value * power(places / 2) * power(places - places / 2)
}

impl From<f64> for Wide {
    fn from(value: f64) -> Wide {
        Wide::new(value, 0)
    }
}

impl Add for Wide {
    type Output = Wide;

    fn add(self, other: Wide) -> Wide {
        let (large, small) = if self.exponent < other.exponent { (other, self) } else { (self, other) };
        Wide::new(large.fraction + shifted(small.fraction, (small.exponent - large.exponent).max(-99)), large.exponent)
    }
}

impl Mul for Wide {
    type Output = Wide;

    fn mul(self, other: Wide) -> Wide {
        Wide::new(self.fraction * other.fraction, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Wide;

    fn div(self, other: Wide) -> Wide {
        Wide::new(self.fraction / other.fraction, self.exponent - other.exponent)
    }
}

impl PartialOrd for Wide {
    fn partial_cmp(&self, other: &Wide) -> Option<Ordering> {
        Some(self.exponent.cmp(&other.exponent).then(self.fraction.partial_cmp(&other.fraction)?))
    }
}

impl Bound for Wide {
    const UNDERFLOW: Wide = Wide::ZERO;
    const VANISHING: Wide = Wide { fraction: 1.0, exponent: -(1 << 24) };

    fn to_f64(self) -> f64 {
        shifted(self.fraction, self.exponent)
    }

    fn sqrt(self) -> Wide {
        Wide::new(shifted(self.fraction, self.exponent.rem_euclid(2)).sqrt(), self.exponent.div_euclid(2))
    }

    fn bits(self) -> f64 {
        self.fraction.bits() + self.exponent as f64
    }
}
