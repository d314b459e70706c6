//! Linear and quadratic factors of a polynomial with small coefficients, by Kronecker's method: a factor's value at a
//! point divides the polynomial's. Up to the fifth degree there are no others to look for.
//!
//! See van der Waerden, "Modern Algebra", volume 1, 1949.

use smallvec::SmallVec;

use crate::algebra::integers::Int;
use crate::term::budget;

/// With these bounds no value outgrows a machine word, and the divisors are few.
const MAX_DEGREE: usize = 5;
const MAX_COEFFICIENT: i64 = 1000;
/// With more choices for a factor than this, lifting is quicker.
const MAX_CHOICES: usize = 600;

/// Coefficients, lowest first.
type Small = SmallVec<[i64; MAX_DEGREE + 1]>;
type Divisors = SmallVec<[i64; 16]>;

/// A primitive polynomial with a constant term as a product of two, or as itself if it is irreducible.
/// `None` if it is too large for this method.
pub fn split(poly: &[Int]) -> Option<Vec<Vec<Int>>> {
    let small = |value: &Int| value.to_number().to_i64().filter(|value| value.abs() <= MAX_COEFFICIENT);
    let own: Small =
        Some(poly).filter(|poly| poly.len() <= MAX_DEGREE + 1)?.iter().map(small).collect::<Option<_>>()?;
    let (tops, ends) = (divisors(own[own.len() - 1]), with_negatives(divisors(own[0])));
    let pairs = || tops.iter().flat_map(|&top| ends.iter().map(move |&end| (top, end)));
    let values = [1, -1].map(|at| value_at(&own, at));
    let factors = |factor: &[i64]| {
        let divides = |at: i64, value: i64| value.checked_rem(value_at(factor, at)).unwrap_or(value) == 0;
        (divides(1, values[0]) && divides(-1, values[1])).then_some(())?;
        let whole = |poly: &[i64]| poly.iter().map(|&value| value.into()).collect();
        Some(vec![whole(factor), whole(&quotient(&own, factor)?)])
    };
    let affordable = |choices: usize| (choices <= MAX_CHOICES).then(|| budget::spend(4 + choices as u64 / 4));
    affordable(tops.len() * ends.len())?;
    let mut found = pairs().find_map(|(top, end)| factors(&[end, top]));
    if found.is_none() && own.len() > 4 {
        let sums = with_negatives(divisors(values[0]));
        affordable(tops.len() * ends.len() * sums.len())?;
        found = pairs().find_map(|(top, end)| sums.iter().find_map(|sum| factors(&[end, sum - top - end, top])));
    }
    Some(found.unwrap_or_else(|| vec![poly.to_vec()]))
}

/// The positive divisors of a number that is not zero.
fn divisors(number: i64) -> Divisors {
    let number = number.abs();
    let mut found: Divisors = (1..=number.isqrt()).filter(|low| number % low == 0).collect();
    let high: Divisors = found.iter().rev().filter(|&low| low * low != number).map(|low| number / low).collect();
    found.extend(high);
    found
}

fn with_negatives(numbers: Divisors) -> Divisors {
    numbers.iter().flat_map(|&number| [-number, number]).collect()
}

fn value_at(poly: &[i64], at: i64) -> i64 {
    poly.iter().rfold(0, |value, coefficient| value * at + coefficient)
}

/// The quotient, if nothing remains.
fn quotient(poly: &[i64], divisor: &[i64]) -> Option<Small> {
    let (mut rest, degree) = (Small::from_slice(poly), divisor.len() - 1);
    for top in (degree..rest.len()).rev() {
        let digit = (rest[top] % divisor[degree] == 0).then(|| rest[top] / divisor[degree])?;
        for (value, own) in rest[top - degree..top].iter_mut().zip(divisor) {
            *value = value.checked_sub(digit.checked_mul(*own)?)?;
        }
        rest[top] = digit;
    }
    rest[..degree].iter().all(|&value| value == 0).then(|| Small::from_slice(&rest[degree..]))
}
