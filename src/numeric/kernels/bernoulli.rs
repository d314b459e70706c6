//! Bernoulli's numbers, from the tangent numbers by Knuth and Buckholtz's recurrence.
//!
//! See Knuth and Buckholtz, "Computation of tangent, Euler, and Bernoulli numbers", 1967.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::numeric::arithmetic::{Ball, Real};
use crate::term::Number;

/// Tables of this length, twice this length and so on are made as they are needed.
const FIRST_LENGTH: usize = 16;
/// Entries up to here are within the range of floats.
const IN_RANGE: usize = 128;

/// An exact number, and two floats whose sum is near it.
struct Entry(BigRational, [f64; 2]);

fn table(length: usize) -> Vec<Entry> {
    let mut tangents = vec![BigInt::from(1)];
    (1..length).for_each(|k| tangents.push(&tangents[k - 1] * k));
    for k in 1..length {
        (k..length).for_each(|j| tangents[j] = &tangents[j - 1] * (j - k) + &tangents[j] * (j - k + 2));
    }
    let mut factorial = BigInt::from(1);
    let entry = |(tangent, k): (BigInt, usize)| {
        factorial *= (2 * k - 1) * (2 * k - 2).max(1);
        let power = BigInt::from(1) << (2 * k);
        let (top, bottom) = (if k % 2 == 1 { tangent } else { -tangent }, (&power - 1) * power * &factorial);
        let exact = BigRational::new_raw(top, bottom);
        let high = exact.to_f64().unwrap_or_default();
        let rest = BigRational::from_float(high).filter(|_| k <= IN_RANGE).and_then(|high| (&exact - high).to_f64());
        Entry(exact, [high, rest.unwrap_or_default()])
    };
    tangents.into_iter().zip(1..).map(entry).collect()
}

/// `B(2k)/(2k)!` for `k > 0`, at the precision of `like`; `None` past the longest table.
pub fn scaled_bernoulli<R: Real>(k: usize, like: &Ball<R>) -> Option<Ball<R>> {
    static TABLES: [OnceLock<Vec<Entry>>; 7] = [const { OnceLock::new() }; 7];
    let tier = k.div_ceil(FIRST_LENGTH).next_power_of_two().ilog2() as usize;
    let Entry(exact, [high, low]) = &TABLES.get(tier)?.get_or_init(|| table(FIRST_LENGTH << tier))[k - 1];
    if like.bits() < 104.0 && k <= IN_RANGE {
        return Some(like.float(*high) + *low);
    }
    let whole = |value: &BigInt| like.rational(&Number::from(BigRational::from_integer(value.clone())));
    Some(whole(exact.numer()) / whole(exact.denom()))
}
