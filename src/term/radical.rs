//! Powers of numbers. A surd is a whole number above 1, with no perfect power left in it, to an exponent
//! between 0 and 1; in a product, surds with one exponent share one base.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Zero};

use super::budget::{self, Exhausted};
use super::{Constant, Number, Term, Terms, View};

/// Larger primes are found only where what remains is a perfect power.
const LARGEST_TRIAL_DIVISOR: u32 = 1000;

#[inline]
pub(super) fn is_surd(term: Term) -> bool {
    matches!(term.view(), View::Power([base, exponent])
        if base.as_number().is_some_and(Number::is_positive) && exponent.as_number().is_some())
}

/// `base^exponent` in normal form; `None` where it is `(-1)^exponent` as it stands.
pub(super) fn number_power(base: &Number, exponent: &Number) -> Option<Term> {
    if base.is_zero() {
        return Some(if exponent.is_negative() { Term::undefined() } else { Term::integer(0) });
    }
    if base.to_i64() == Some(-1) {
        return power_of_minus_one(exponent);
    }
    if exponent.is_integer() {
        return base.pow(machine_exponent(exponent)).map(Term::number);
    }
    if base.is_negative() {
        return Some(Term::integer(-1).pow(Term::number(exponent.clone())) * number_power(&base.abs(), exponent)?);
    }
    if let (Some((above @ ..1000, below @ ..1000)), Some((halves, 2))) = (base.to_small(), exponent.to_small()) {
        let (outside, inside) = without_squares(above * below);
        let coefficient = &base.pow(halves.div_euclid(2))? * &Number::ratio(outside, below);
        let surd = (inside > 1).then(|| Term::intern(View::Power(&[Term::integer(inside), Term::ratio(1, 2)])));
        return Some(Term::ordered_product(coefficient, surd.as_slice()));
    }
    let mut primes = BTreeMap::new();
    add_primes(&mut primes, base, exponent);
    let (coefficient, surds) = surds_of(primes);
    Some(Term::product(surds).scale(&coefficient))
}

/// `a` and the least `b` with `whole = a^2*b`.
fn without_squares(whole: i64) -> (i64, i64) {
    let (mut outside, mut inside, mut divisor) = (1, whole, 2);
    while divisor * divisor <= inside {
        match inside % (divisor * divisor) {
            0 => (outside, inside) = (outside * divisor, inside / (divisor * divisor)),
            _ => divisor += 1,
        }
    }
    (outside, inside)
}

fn machine_exponent(exponent: &Number) -> i64 {
    exponent.to_i64().unwrap_or_else(|| budget::give_up(Exhausted::Size("a number has more than 78,000 digits")))
}

fn power_of_minus_one(exponent: &Number) -> Option<Term> {
    let whole = exponent.floor();
    let fraction = exponent - &whole;
    let unit = match fraction.to_small() {
        Some((0, _)) => Term::integer(1),
        Some((1, 2)) => Term::constant(Constant::I),
        _ if whole.is_zero() => return None,
        _ => Term::integer(-1).pow(Term::number(fraction)),
    };
    Some(if whole.is_even() { unit } else { -unit })
}

/// Multiplies `surds` together in place, and returns the rational factor that comes out.
pub(super) fn merge_surds(surds: &mut Terms) -> Number {
    let mut primes = BTreeMap::new();
    for surd in surds.iter() {
        add_primes(&mut primes, surd.base().coefficient(), surd.exponent().coefficient());
    }
    let (coefficient, merged) = surds_of(primes);
    *surds = merged;
    coefficient
}

fn add_primes(primes: &mut BTreeMap<BigInt, Number>, base: &Number, exponent: &Number) {
    let base = base.to_big();
    for (part, direction) in [(base.numer(), 1), (base.denom(), -1)] {
        for (prime, count) in prime_powers(part) {
            add_power(primes, prime, exponent * &Number::from(count * direction));
        }
    }
}

/// A large "prime" may be composite, so common factors are split off, and the bases stay coprime.
fn add_power(primes: &mut BTreeMap<BigInt, Number>, base: BigInt, exponent: Number) {
    let mut large = primes.keys().rev().take_while(|known| **known > BigInt::from(LARGEST_TRIAL_DIVISOR));
    let Some(other) = large.find(|known| **known != base && !known.gcd(&base).is_one()).cloned() else {
        let total = primes.entry(base).or_insert(Number::ZERO);
        return *total = &*total + &exponent;
    };
    let (common, theirs) = (other.gcd(&base), primes.remove(&other).unwrap_or(Number::ZERO));
    let both = &exponent + &theirs;
    for (part, power) in [(other / &common, theirs), (base / &common, exponent), (common, both)] {
        if !part.is_one() {
            add_power(primes, part, power);
        }
    }
}

fn prime_powers(number: &BigInt) -> Vec<(BigInt, i64)> {
    let mut found = Vec::new();
    let mut rest = number.clone();
    for divisor in [2].into_iter().chain((3..LARGEST_TRIAL_DIVISOR).step_by(2)) {
        if rest < BigInt::from(divisor * divisor) {
            found.extend((!rest.is_one()).then_some((rest, 1)));
            return found;
        }
        let mut count = 0;
        loop {
            budget::spend(1 + rest.bits() / 1024);
            if !(&rest % divisor).is_zero() {
                break;
            }
            rest /= divisor;
            count += 1;
        }
        found.extend((count > 0).then(|| (divisor.into(), count)));
    }
    let mut count = 1;
    for degree in [2_u32, 2, 3, 5] {
        let root = rest.nth_root(degree);
        if Pow::pow(&root, degree) == rest {
            (rest, count) = (root, count * i64::from(degree));
        }
    }
    found.extend((!rest.is_one()).then_some((rest, count)));
    found
}

fn surds_of(primes: BTreeMap<BigInt, Number>) -> (Number, Terms) {
    let mut coefficient = Number::ONE;
    let mut bases: BTreeMap<Number, BigInt> = BTreeMap::new();
    for (prime, exponent) in primes {
        let whole = exponent.floor();
        if let Some(power) = Number::from(prime.clone()).pow(machine_exponent(&whole)) {
            coefficient = &coefficient * &power;
        }
        if exponent != whole {
            let base = bases.entry(&exponent - &whole).or_insert_with(BigInt::one);
            *base = base.lcm(&prime);
        }
    }
    let surd = |(exponent, base): (Number, BigInt)| {
        Term::intern(View::Power(&[Term::number(base.into()), Term::number(exponent)]))
    };
    (coefficient, bases.into_iter().map(surd).collect())
}
