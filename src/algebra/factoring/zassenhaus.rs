//! Zassenhaus's algorithm in one variable: factors modulo a prime are lifted to a power of it, and recombined.
//! Polynomials with small coefficients and degrees are left to `kronecker.rs`.
//!
//! See Zassenhaus, "On Hensel factorization, I", 1969.

use num_integer::Integer;

use super::modular::{ModPoly, Prime};
use super::{kronecker, subsets};
use crate::algebra::integers::{Int, IntPoly, Var};
use crate::term::budget;

/// The coefficients of an [`IntPoly`], lowest first, so that lifting can change them in place.
type Dense = Vec<Int>;

const X: Var = Var(0);
/// How many primes are compared before one is lifted.
const PRIMES_TRIED: usize = 4;

fn primitive(poly: &[Int]) -> Dense {
    IntPoly::from_dense(X, poly).primitive().to_dense(X)
}

/// The distinct irreducible factors of a primitive polynomial that is not constant and has a constant term.
pub fn distinct_factors(poly: Dense) -> Vec<Dense> {
    let exponents = poly.iter().enumerate().filter(|term| !term.1.is_zero());
    let stride = exponents.fold(0, |stride, (degree, _)| stride.gcd(&degree));
    // A polynomial in a power of x splits in that power first, which leaves fewer factors to recombine.
    let Some(step) = (2..=stride).find(|step| stride % step == 0) else { return factors_as_given(poly) };
    let coarse = distinct_factors(poly.into_iter().step_by(step).collect());
    let spread = |factor: Dense| {
        let mut wide = vec![Int::ZERO; (factor.len() - 1) * step + 1];
        wide.iter_mut().step_by(step).zip(factor).for_each(|(place, value)| *place = value);
        wide
    };
    coarse.into_iter().map(spread).flat_map(factors_as_given).collect()
}

fn factors_as_given(poly: Dense) -> Vec<Dense> {
    match &poly[..] {
        [_, _] => vec![poly],
        [c, b, a] => {
            let Some(root) = (&(b * b) - &(&(a * c) * &Int::from(4))).square_root() else { return vec![poly] };
            let mut factors = vec![primitive(&[b - &root, a + a]), primitive(&[b + &root, a + a])];
            factors.dedup();
            factors
        }
        _ => match kronecker::split(&poly) {
            Some(whole) if whole.len() == 1 => whole,
            Some(sides) => sides.into_iter().flat_map(factors_as_given).fold(Vec::new(), |mut distinct, factor| {
                distinct.extend((!distinct.contains(&factor)).then_some(factor));
                distinct
            }),
            None => factors_by_lifting(poly),
        },
    }
}

fn factors_by_lifting(poly: Dense) -> Vec<Dense> {
    let degree = poly.len() - 1;
    let mut possible = vec![true; degree + 1];
    let mut images = Vec::new();
    let mut may_repeat = true;
    for prime in Prime::all().filter(|prime| poly[degree].residue(prime.0) != 0) {
        let image = prime.monic(&prime.reduce(&poly));
        if !prime.is_square_free(&image) {
            if std::mem::take(&mut may_repeat)
                && let Some(part) = square_free_part(&poly)
            {
                return distinct_factors(part);
            }
            continue;
        }
        may_repeat = false;
        let groups = prime.distinct_degrees(image);
        let degrees = groups.iter().flat_map(|(each, group)| std::iter::repeat_n(*each, (group.len() - 1) / each));
        let count = keep_subset_sums(&mut possible, degrees);
        if !possible[1..degree].contains(&true) {
            return vec![poly];
        }
        images.push((count, prime, groups));
        if images.len() == PRIMES_TRIED {
            break;
        }
    }
    let Some((_, prime, groups)) = images.into_iter().min_by_key(|image| image.0) else { return vec![poly] };
    let mut factors = Vec::new();
    groups.into_iter().for_each(|(each, group)| prime.equal_degrees(group, each, &mut factors));
    let (lifted, modulus) = lift(&poly, &factors, prime);
    recombine(poly, lifted, &modulus, &possible)
}

/// The product of the distinct factors, if any is repeated.
fn square_free_part(poly: &[Int]) -> Option<Dense> {
    let poly = IntPoly::from_dense(X, poly);
    let repeated = Some(poly.gcd(&poly.derivative(X))).filter(|common| !common.is_constant())?;
    Some(poly.divide(&repeated)?.primitive().to_dense(X))
}

/// Rules out the degrees that no choice among `degrees` adds up to, and counts `degrees`.
fn keep_subset_sums(possible: &mut [bool], degrees: impl Iterator<Item = usize>) -> usize {
    let mut reached = vec![false; possible.len()];
    reached[0] = true;
    let mut count = 0;
    for degree in degrees {
        (degree..reached.len()).rev().for_each(|total| reached[total] |= reached[total - degree]);
        count += 1;
    }
    possible.iter_mut().zip(reached).for_each(|(possible, reached)| *possible &= reached);
    count
}

fn product<'a>(leading: &Int, factors: impl Iterator<Item = &'a Dense>, modulus: &Int) -> Dense {
    factors.fold(vec![leading.clone()], |so_far, factor| {
        budget::spend(1 + (so_far.len() * factor.len()) as u64 / 8);
        let mut next = vec![Int::ZERO; so_far.len() + factor.len() - 1];
        for (shift, a) in so_far.iter().enumerate() {
            next[shift..].iter_mut().zip(factor).for_each(|(total, b)| *total = &*total + &(a * b));
        }
        next.iter().map(|total| total.balanced(modulus)).collect()
    })
}

/// Hensel's lemma: monic factors modulo a power of the prime that exceeds Mignotte's bound, and that power.
fn lift(poly: &[Int], factors: &[ModPoly], prime: Prime) -> (Vec<Dense>, Int) {
    let leading = &poly[poly.len() - 1];
    let height = poly.iter().map(Int::bits).max().unwrap_or(0);
    let enough_bits = height + poly.len() as u64 + u64::from(poly.len().ilog2()) + 2;
    let image = prime.reduce(poly);
    let cofactor_inverse = |factor: &ModPoly| prime.invert(prime.divide(image.clone(), factor).0, factor);
    let inverses: Vec<ModPoly> = factors.iter().map(cofactor_inverse).collect();
    let whole = |residue: &u64| Int::from(*residue as i64);
    let mut lifted: Vec<Dense> = factors.iter().map(|factor| factor.iter().map(whole).collect()).collect();
    let mut modulus = whole(&prime.0);
    while modulus.bits() <= enough_bits {
        let next = &modulus * &whole(&prime.0);
        let so_far = product(leading, lifted.iter(), &next);
        let error: Dense = poly.iter().zip(&so_far).map(|(a, b)| (a - b).quotient(&modulus)).collect();
        let error = prime.reduce(&error);
        for ((lifted, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            let digits = prime.mul_modulo(&error, inverse, factor);
            lifted.iter_mut().zip(&digits).for_each(|(value, digit)| *value = &*value + &(&modulus * &whole(digit)));
        }
        modulus = next;
    }
    (lifted, modulus)
}

/// Tries products of lifted factors, fewest first, as true factors.
fn recombine(mut poly: Dense, mut lifted: Vec<Dense>, modulus: &Int, possible: &[bool]) -> Vec<Dense> {
    let mut found = Vec::new();
    let mut size = 1;
    while 2 * size <= lifted.len() {
        let leading = &poly[poly.len() - 1];
        let split = subsets(lifted.len(), size).find_map(|chosen| {
            let parts = || chosen.iter().map(|&index| &lifted[index]);
            if !possible[parts().map(|part| part.len() - 1).sum::<usize>()] {
                return None;
            }
            let constant = parts().fold(leading.clone(), |all, part| (&all * &part[0]).balanced(modulus));
            (leading * &poly[0]).divide(Some(&constant).filter(|constant| !constant.is_zero())?)?;
            let factor = IntPoly::from_dense(X, &product(leading, parts(), modulus)).primitive();
            let rest = IntPoly::from_dense(X, &poly).divide(&factor)?;
            Some((chosen, factor, rest))
        });
        let Some((chosen, factor, rest)) = split else {
            size += 1;
            continue;
        };
        chosen.into_iter().rev().for_each(|index| drop(lifted.remove(index)));
        found.push(factor.to_dense(X));
        poly = rest.to_dense(X);
    }
    found.push(poly);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trial_and_lifting_find_the_same_factors() {
        let values = [-6, -1, 0, 2, 3];
        let mut counts = [0; 6];
        for (degree, leading) in [(3, 1), (3, 6), (4, 1), (4, 4), (5, 2)] {
            for number in 0..values.len().pow(degree) {
                let lower = (0..degree).map(|place| values[number / values.len().pow(place) % values.len()]);
                let poly: Dense = lower.chain([leading]).map(Int::from).collect();
                if poly[0].is_zero() || primitive(&poly) != poly {
                    continue;
                }
                assert!(kronecker::split(&poly).is_some(), "{poly:?}");
                let (tried, lifted) = (factors_as_given(poly.clone()), factors_by_lifting(poly.clone()));
                assert!(tried.len() == lifted.len() && tried.iter().all(|own| lifted.contains(own)), "{poly:?}");
                counts[tried.len()] += 1;
            }
        }
        assert!(counts[1..4].iter().all(|&count| count > 0), "{counts:?}");
    }
}
