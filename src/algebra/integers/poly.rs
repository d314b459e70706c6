//! Sparse polynomials with whole coefficients, and their arithmetic.

use std::cmp::{Ordering, Reverse};
use std::ops::{Add, Mul, Neg, Sub};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Int, Monomial, Var};
use crate::term::{Order, budget};

/// With more pairs of terms than this, a product is collected by hashing and not by sorting.
const MOST_PAIRS_SORTED: usize = 64;

/// Terms with nonzero coefficients, highest monomial first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct IntPoly(Vec<(Monomial, Int)>);

impl IntPoly {
    pub fn term(monomial: Monomial, coefficient: Int) -> IntPoly {
        if coefficient.is_zero() { IntPoly::default() } else { IntPoly(vec![(monomial, coefficient)]) }
    }

    pub fn constant(value: Int) -> IntPoly {
        IntPoly::term(Monomial::default(), value)
    }

    pub fn power(var: Var, exponent: u32) -> IntPoly {
        IntPoly::term(Monomial::power(var, exponent), Int::ONE)
    }

    /// The sum of terms in any order.
    pub fn from_terms(mut terms: Vec<(Monomial, Int)>) -> IntPoly {
        budget::spend(1 + terms.len() as u64);
        terms.order_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let alike = next.0 == kept.0;
            if alike {
                kept.1 = &kept.1 + &next.1;
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        IntPoly(terms)
    }

    /// The polynomial in `var` with these coefficients, lowest first.
    pub fn from_dense(var: Var, coefficients: &[Int]) -> IntPoly {
        let terms = coefficients.iter().enumerate().rev().filter(|term| !term.1.is_zero());
        IntPoly(terms.map(|(degree, value)| (Monomial::power(var, degree as u32), value.clone())).collect())
    }

    /// The coefficients, lowest first, of a polynomial in `var` alone.
    pub fn to_dense(&self, var: Var) -> Vec<Int> {
        let length = self.degree(var) as usize + 1;
        budget::spend(length as u64 / 4);
        let mut dense = vec![Int::ZERO; length];
        self.0.iter().for_each(|(monomial, value)| dense[monomial.degree(var) as usize] = value.clone());
        dense
    }

    pub fn terms(&self) -> &[(Monomial, Int)] {
        &self.0
    }

    pub fn into_terms(self) -> Vec<(Monomial, Int)> {
        self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.first().is_none_or(|term| term.0.is_one())
    }

    pub fn degree(&self, var: Var) -> u32 {
        self.0.iter().map(|term| term.0.degree(var)).max().unwrap_or(0)
    }

    /// Whether some variable occurs in one term only, and there to the first power.
    pub fn has_lone_variable(&self) -> bool {
        let is_lone = |var: Var| self.0.iter().filter(|term| term.0.degree(var) > 0).count() == 1;
        self.0.iter().flat_map(|term| term.0.powers()).any(|(var, exponent)| exponent == 1 && is_lone(var))
    }

    /// The variables that occur, with their degrees, highest variable first.
    pub fn degrees(&self) -> SmallVec<[(Var, u32); 12]> {
        budget::spend(1 + self.0.len() as u64 / 2);
        let mut degrees: SmallVec<[(Var, u32); 12]> = SmallVec::new();
        for (var, exponent) in self.0.iter().flat_map(|term| term.0.powers()) {
            match degrees.binary_search_by_key(&Reverse(var), |known| Reverse(known.0)) {
                Ok(place) => degrees[place].1 = degrees[place].1.max(exponent),
                Err(place) => degrees.insert(place, (var, exponent)),
            }
        }
        degrees
    }

    /// The nonzero coefficients of the powers of `var`, lowest first.
    pub fn coefficients(&self, var: Var) -> Vec<(u32, IntPoly)> {
        budget::spend(1 + self.0.len() as u64);
        let mut found: Vec<(u32, IntPoly)> = Vec::new();
        for (monomial, value) in &self.0 {
            let degree = monomial.degree(var);
            let place = found.binary_search_by_key(&degree, |known| known.0).unwrap_or_else(|place| {
                found.insert(place, (degree, IntPoly::default()));
                place
            });
            found[place].1.0.push((monomial.without(var), value.clone()));
        }
        found
    }

    /// The degree in `var` and the coefficient of that power.
    pub fn leading(&self, var: Var) -> (u32, IntPoly) {
        self.coefficients(var).pop().unwrap_or_default()
    }

    /// The sum of the terms that `change` gives.
    pub fn map_terms(&self, mut change: impl FnMut(&Monomial, &Int) -> Option<(Monomial, Int)>) -> IntPoly {
        IntPoly::from_terms(self.0.iter().filter_map(|(monomial, value)| change(monomial, value)).collect())
    }

    pub fn derivative(&self, var: Var) -> IntPoly {
        let once = Monomial::power(var, 1);
        self.map_terms(|monomial, value| {
            Some((monomial.divide(&once)?, value * &i64::from(monomial.degree(var)).into()))
        })
    }

    /// Puts a number for `var`.
    pub fn evaluate(&self, var: Var, at: &Int) -> IntPoly {
        self.map_terms(|monomial, value| Some((monomial.without(var), value * &at.pow(monomial.degree(var)))))
    }

    /// Puts `var + offset` for `var`.
    pub fn shift(&self, var: Var, offset: &Int) -> IntPoly {
        let moved = &IntPoly::power(var, 1) + &IntPoly::constant(offset.clone());
        let parts = self.coefficients(var).into_iter().flat_map(|(degree, part)| (&part * &moved.pow(degree)).0);
        IntPoly::from_terms(parts.collect())
    }

    /// The terms, each times a term that is not zero.
    pub fn scaled_terms(&self, by: &Monomial, factor: &Int) -> impl Iterator<Item = (Monomial, Int)> {
        budget::spend(1 + self.0.len() as u64 / 2);
        self.0.iter().map(move |(monomial, value)| (monomial.times(by), value * factor))
    }

    pub fn scale(&self, factor: &Int) -> IntPoly {
        self * &IntPoly::constant(factor.clone())
    }

    /// The common divisor of the coefficients, with the sign of the first.
    pub fn content(&self) -> Int {
        let content = self.0.iter().fold(Int::ZERO, |content, term| content.gcd(&term.1));
        if self.0.first().is_some_and(|term| term.1.is_negative()) { -&content } else { content }
    }

    /// Splits a nonzero polynomial into its content, its common monomial, and the *primitive* polynomial left.
    pub fn into_primitive(mut self) -> (Int, Monomial, IntPoly) {
        budget::spend(1 + self.0.len() as u64 / 2);
        let content = self.content();
        let mut common = self.0.last().map(|term| term.0.clone()).unwrap_or_default();
        for (monomial, _) in &self.0 {
            if common.is_one() {
                break;
            }
            common = common.gcd(monomial);
        }
        if !content.is_one() {
            self.0.iter_mut().for_each(|term| term.1 = term.1.quotient(&content));
        }
        if !common.is_one() {
            self.0.iter_mut().for_each(|term| term.0 = term.0.divide(&common).unwrap_or_default());
        }
        (content, common, self)
    }

    pub fn primitive(self) -> IntPoly {
        self.into_primitive().2
    }

    pub fn pow(&self, count: u32) -> IntPoly {
        match &self.0[..] {
            [(monomial, value)] => IntPoly::term(monomial.pow(count), value.pow(count)),
            [first, second] => binomial_power(first, second, count),
            // Squaring does not pay when the base is sparse.
            _ => (0..count).fold(IntPoly::constant(Int::ONE), |power, _| &power * self),
        }
    }

    /// The quotient by a divisor that is not zero, if nothing remains.
    pub fn divide(&self, divisor: &IntPoly) -> Option<IntPoly> {
        let divide_term = |a: &(Monomial, Int), b: &(Monomial, Int)| Some((a.0.divide(&b.0)?, a.1.divide(&b.1)?));
        let Some(last) = self.0.last() else { return Some(IntPoly::default()) };
        let (head, tail) = divisor.0.split_first()?;
        let lowest = divide_term(last, divisor.0.last()?)?.0;
        if !divisor.divides_at_one(self) {
            return None;
        }
        let mut quotient = Vec::new();
        let mut unread = &self.0[..];
        // What the quotient so far takes from the terms not yet reached, lowest first.
        let mut owed: Vec<(Monomial, Int)> = Vec::new();
        loop {
            let order = match (unread.first(), owed.last()) {
                (None, None) => return Some(IntPoly(quotient)),
                (a, b) => a.map(|term| &term.0).cmp(&b.map(|term| &term.0)),
            };
            let mut next = if order.is_gt() { unread[0].clone() } else { owed.pop()? };
            if order.is_eq() {
                next.1 = &next.1 + &unread[0].1;
            }
            unread = &unread[usize::from(order.is_ge())..];
            if next.1.is_zero() {
                continue;
            }
            let (monomial, value) = divide_term(&next, head).filter(|term| term.0 >= lowest)?;
            budget::spend(1 + tail.len() as u64 * (1 + owed.len() as u64 / 64));
            for (other, factor) in tail {
                let (product, amount) = (monomial.times(other), &value * factor);
                match owed.binary_search_by(|term| term.0.cmp(&product)) {
                    Ok(place) => owed[place].1 = &owed[place].1 - &amount,
                    Err(place) => owed.insert(place, (product, -&amount)),
                }
            }
            quotient.push((monomial, value));
        }
    }

    /// A quick test that most failing divisions fail: the values where every variable is 1.
    fn divides_at_one(&self, multiple: &IntPoly) -> bool {
        budget::spend(1 + multiple.0.len() as u64 / 16);
        let [own, other] = [self, multiple].map(|poly| poly.0.iter().fold(Int::ZERO, |total, term| &total + &term.1));
        if own.is_zero() { other.is_zero() } else { other.divide(&own).is_some() }
    }

    /// Divides by `divisor`, which is not constant, as often as it goes, and tells how often that was.
    pub fn divide_out(&mut self, divisor: &IntPoly) -> u32 {
        let mut count = 0;
        while let Some(quotient) = self.divide(divisor) {
            *self = quotient;
            count += 1;
        }
        count
    }
}

fn binomial_power(first: &(Monomial, Int), second: &(Monomial, Int), count: u32) -> IntPoly {
    budget::spend(2 * u64::from(count) + u64::from(count).pow(2) / 64);
    let mut value = first.1.pow(count);
    let terms = (0..=count).map(|k| {
        let term = (first.0.pow(count - k).times(&second.0.pow(k)), value.clone());
        let above = &(&value * &second.1) * &i64::from(count - k).into();
        value = above.quotient(&(&first.1 * &i64::from(k + 1).into()));
        term
    });
    IntPoly(terms.collect())
}

impl Add for &IntPoly {
    type Output = IntPoly;

    fn add(self, other: &IntPoly) -> IntPoly {
        let length = self.0.len() + other.0.len();
        budget::spend(1 + length as u64 / 2);
        let mut terms = Vec::with_capacity(length);
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            let order = a.0.cmp(&b.0);
            match order {
                Ordering::Greater => terms.push(a.clone()),
                Ordering::Less => terms.push(b.clone()),
                Ordering::Equal => terms.extend(Some((a.0.clone(), &a.1 + &b.1)).filter(|term| !term.1.is_zero())),
            }
            (left, right) = (&left[usize::from(order.is_ge())..], &right[usize::from(order.is_le())..]);
        }
        terms.extend(left.iter().chain(right).cloned());
        IntPoly(terms)
    }
}

impl Neg for &IntPoly {
    type Output = IntPoly;

    fn neg(self) -> IntPoly {
        IntPoly(self.0.iter().map(|(monomial, value)| (monomial.clone(), -value)).collect())
    }
}

impl Sub for &IntPoly {
    type Output = IntPoly;

    fn sub(self, other: &IntPoly) -> IntPoly {
        self + &-other
    }
}

impl Mul for &IntPoly {
    type Output = IntPoly;

    fn mul(self, other: &IntPoly) -> IntPoly {
        let (short, long) = if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        let pairs = short.0.len() * long.0.len();
        budget::spend(pairs as u64 / 2);
        let products = short.0.iter().flat_map(|(monomial, value)| long.scaled_terms(monomial, value));
        if short.0.len() <= 1 {
            return IntPoly(products.collect());
        }
        if pairs <= MOST_PAIRS_SORTED || short.0.len() == 2 {
            return IntPoly::from_terms(products.collect());
        }
        let mut totals: FxHashMap<Monomial, Int> = FxHashMap::default();
        for (monomial, value) in products {
            totals.entry(monomial).and_modify(|total| *total = &*total + &value).or_insert(value);
        }
        IntPoly::from_terms(totals.into_iter().collect())
    }
}
