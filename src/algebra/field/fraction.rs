//! Rational functions kept as a number times powers of polynomials, and their arithmetic.
//!
//! Multiplying adds exponents. Adding takes out what the terms share and multiplies out only the rest.
//! Denominators are irreducible, so cancelling is trial division and needs no greatest common divisor.

use std::ops::{Add, Div, Mul, Neg, Sub};

use smallvec::SmallVec;
use tinyvec::{ArrayVec, TinyVec};

use super::roots;
use super::table::{Atom, is_root};
use crate::algebra::integers::{Int, IntPoly, Monomial, Var};
use crate::term::budget::{self, Exhausted};
use crate::term::{Number, Order};

/// Unlike a `SmallVec`, it is copied in one piece.
type Powers = TinyVec<[(Atom, i32); 6]>;
type Summands = SmallVec<[Fraction; 4]>;

/// An element of the field, in lowest terms. Numerators are factored only on demand, so equal values may
/// differ in form: test `(&a - &b).is_zero()`, not `a == b`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    number: Number,
    /// In order of atom, with no zero exponent. Empty if the number is zero.
    powers: Powers,
}

const NO_POWERS: Powers = TinyVec::Inline(ArrayVec::from_array_empty([(Atom::FIRST, 0); 6]));

fn checked(exponent: Option<i32>) -> i32 {
    let exponent = exponent.filter(|exponent| exponent.unsigned_abs() < 1 << 30);
    exponent.unwrap_or_else(|| budget::give_up(Exhausted::Size("an exponent is above 1,000,000,000")))
}

/// Combines the exponents of each atom, an absent one being zero.
fn merge(mut left: &[(Atom, i32)], mut right: &[(Atom, i32)], combine: impl Fn(i32, i32) -> i32) -> Powers {
    let mut merged = NO_POWERS;
    loop {
        let (atom, exponent);
        ((atom, exponent), left, right) = match (left, right) {
            ([a, lefts @ ..], [b, rights @ ..]) if a.0 == b.0 => ((a.0, combine(a.1, b.1)), lefts, rights),
            ([a, lefts @ ..], _) if right.first().is_none_or(|b| a.0 < b.0) => ((a.0, combine(a.1, 0)), lefts, right),
            (_, [b, rights @ ..]) => ((b.0, combine(0, b.1)), left, rights),
            _ => return merged,
        };
        if exponent != 0 {
            merged.push((atom, exponent));
        }
    }
}

fn multiply(left: &[(Atom, i32)], right: &[(Atom, i32)]) -> Powers {
    merge(left, right, |a, b| checked(a.checked_add(b)))
}

impl Fraction {
    pub const ZERO: Fraction = Fraction { number: Number::ZERO, powers: NO_POWERS };
    pub const ONE: Fraction = Fraction { number: Number::ONE, powers: NO_POWERS };

    /// A power of an atom, which must be irreducible if the exponent is negative.
    pub fn power(atom: Atom, exponent: i32) -> Fraction {
        let mut powers = NO_POWERS;
        if exponent != 0 {
            powers.push((atom, checked(Some(exponent))));
        }
        Fraction { number: Number::ONE, powers }.with_roots_reduced()
    }

    /// Multiplies by a power of an atom, and neither cancels nor reduces.
    pub(super) fn times_atom(mut self, atom: Atom, exponent: i32) -> Fraction {
        self.powers = multiply(&self.powers, &[(atom, exponent)]);
        self
    }

    pub fn from_poly(poly: IntPoly) -> Fraction {
        if poly.is_zero() {
            return Fraction::ZERO;
        }
        if let Some(reduced) = roots::reduce(&poly) {
            return reduced;
        }
        let (content, monomial, primitive) = poly.into_primitive();
        let mut powers = NO_POWERS;
        monomial.powers().rev().for_each(|(var, exponent)| powers.push((var.into(), exponent as i32)));
        if !primitive.is_constant() {
            powers.push((Atom::intern(primitive), 1));
        }
        Fraction { number: content.to_number(), powers }
    }

    /// The same for one term.
    pub fn from_term(monomial: &Monomial, value: &Int) -> Fraction {
        if monomial.powers().any(|power| is_root(power.0)) {
            return Fraction::from_poly(IntPoly::term(monomial.clone(), value.clone()));
        }
        let mut powers = NO_POWERS;
        monomial.powers().rev().for_each(|(var, exponent)| powers.push((var.into(), exponent as i32)));
        Fraction { number: value.to_number(), powers }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.number.is_zero()
    }

    /// Whether the value is zero, even through a relation between kernels that only their values show.
    pub fn vanishes(&self) -> bool {
        let is_zero = |&(atom, exponent): &(Atom, i32)| atom.is_sum() && exponent > 0 && roots::is_hidden_zero(atom);
        self.is_zero() || self.powers.iter().any(is_zero)
    }

    pub fn as_number(&self) -> Option<&Number> {
        self.powers.is_empty().then_some(&self.number)
    }

    /// The numeric factor.
    pub fn number(&self) -> &Number {
        &self.number
    }

    /// The other factors, with their exponents.
    pub fn powers(&self) -> &[(Atom, i32)] {
        &self.powers
    }

    pub fn exponent(&self, atom: Atom) -> i32 {
        self.powers.iter().find(|power| power.0 == atom).map_or(0, |power| power.1)
    }

    /// The number and the powers that `keep` accepts.
    pub fn filter(&self, mut keep: impl FnMut(Atom, i32) -> bool) -> Fraction {
        let mut powers = NO_POWERS;
        self.powers.iter().filter(|power| keep(power.0, power.1)).for_each(|power| powers.push(*power));
        Fraction { number: self.number.clone(), powers }
    }

    /// The variables that occur, in order.
    pub fn variables(&self) -> SmallVec<[Var; 12]> {
        let mut variables = SmallVec::<[Var; 12]>::new();
        for (atom, _) in self.powers() {
            match atom.as_var() {
                Some(var) => variables.push(var),
                None => variables.extend(atom.poly().degrees().iter().map(|entry| entry.0)),
            }
        }
        variables.order();
        variables.dedup();
        variables
    }

    pub fn scale(&self, factor: &Number) -> Fraction {
        if factor.is_zero() {
            return Fraction::ZERO;
        }
        Fraction { number: &self.number * factor, powers: self.powers.clone() }
    }

    /// The same value with every atom irreducible.
    pub fn factored(&self) -> Fraction {
        let sums = self.powers.iter().filter(|power| power.0.is_sum() && power.1 > 0);
        sums.fold(self.clone(), |value, &(atom, exponent)| value.with_factors(atom, exponent))
    }

    /// The same value with those powers of sums factored that hide a higher power.
    pub fn with_powers_joined(&self) -> Fraction {
        let sums = || self.powers.iter().filter(|power| power.0.is_sum() && power.1 > 0);
        let is_likely = |&&(atom, exponent): &&(Atom, i32)| exponent > 1 || atom.poly().terms().len() == 3;
        sums().filter(is_likely).fold(self.clone(), |value, &(atom, _)| {
            let (factors, exponent) = (atom.factors(), value.exponent(atom));
            if factors.iter().all(|&(factor, count)| count == 1 && value.exponent(factor) == 0) {
                return value;
            }
            value.with_factors(atom, exponent)
        })
    }

    /// Puts its irreducible factors for a power of a sum.
    fn with_factors(self, atom: Atom, exponent: i32) -> Fraction {
        let factors = atom.factors();
        if factors[..] == [(atom, 1)] {
            return self;
        }
        factors.into_iter().fold(self.times_atom(atom, -exponent), |value, (factor, count)| {
            value.times_atom(factor, checked(count.checked_mul(exponent)))
        })
    }

    /// One over the value; `None` for zero, hidden or not.
    pub fn recip(&self) -> Option<Fraction> {
        let mut inverse = Fraction::from(self.number.recip()?);
        if self.powers.is_empty() {
            return Some(inverse);
        }
        let mut rationalised = Fraction::ONE;
        for &(atom, exponent) in self.factored().powers() {
            if atom.is_sum() && exponent > 0 {
                if let Some(recip) = roots::rationalised_recip(atom) {
                    rationalised = &rationalised * &recip.pow(exponent as u32);
                    continue;
                }
                if roots::is_hidden_zero(atom) {
                    return None;
                }
                atom.note_denominator();
            }
            inverse.powers.push((atom, -exponent));
        }
        let inverse = inverse.with_roots_reduced();
        Some(if rationalised == Fraction::ONE { inverse } else { &inverse * &rationalised })
    }

    pub fn pow(&self, count: u32) -> Fraction {
        if count <= 1 {
            return if count == 0 { Fraction::ONE } else { self.clone() };
        }
        let times = |exponent: i32| checked(i32::try_from(count).ok().and_then(|count| exponent.checked_mul(count)));
        let mut powers = self.powers.clone();
        powers.iter_mut().for_each(|power| power.1 = times(power.1));
        Fraction { number: self.number.pow(count.into()).unwrap_or(Number::ZERO), powers }.with_roots_reduced()
    }

    /// A whole power; `None` for a negative power of zero.
    pub fn powi(&self, exponent: i32) -> Option<Fraction> {
        match exponent {
            -1 => self.recip(),
            ..0 => Some(self.recip()?.pow(exponent.unsigned_abs())),
            _ => Some(self.pow(exponent as u32)),
        }
    }

    /// The largest fraction of which all `parts` are polynomial multiples, as far as their forms show.
    pub fn common_factor<'a>(parts: impl IntoIterator<Item = &'a Fraction>) -> Fraction {
        let mut parts = parts.into_iter().filter(|part| !part.is_zero());
        let first = parts.next().map_or(Fraction::ONE, Fraction::clone);
        parts.fold(first, |common, part| Fraction {
            number: common.number.gcd(&part.number),
            powers: merge(&common.powers, &part.powers, i32::min),
        })
    }

    /// The quotient by a [`common_factor`](Self::common_factor) of this and others, which needs no factoring.
    pub fn without(&self, common: &Fraction) -> Fraction {
        if self.is_zero() {
            return Fraction::ZERO;
        }
        let number = &self.number * &common.number.recip().unwrap_or(Number::ONE);
        Fraction { number, powers: merge(&self.powers, &common.powers, |own, shared| own - shared) }
    }

    /// The sum of many at once, which is much cheaper than adding them in turn.
    pub fn sum(parts: impl IntoIterator<Item = Fraction>) -> Fraction {
        let mut unlike = Summands::new();
        for part in parts {
            part.add_to(&mut unlike);
        }
        Fraction::total(&mut unlike)
    }

    fn add_to(self, unlike: &mut Summands) {
        if !self.is_zero() {
            budget::spend(1);
            match unlike.last_mut() {
                Some(last) if last.powers == self.powers => last.number = &last.number + &self.number,
                _ => unlike.push(self),
            }
        }
    }

    fn total(unlike: &mut Summands) -> Fraction {
        if unlike.iter().any(Fraction::is_zero) {
            unlike.retain(|part| !part.is_zero());
        }
        if unlike.len() <= 1 {
            return unlike.pop().unwrap_or(Fraction::ZERO);
        }
        let common = Fraction::common_factor(&unlike[..]);
        let has_common = !common.number.is_one() || !common.powers.is_empty();
        let mut terms = Vec::with_capacity(unlike.len());
        for part in unlike {
            if has_common {
                *part = part.without(&common);
            }
            multiply_out(Int::numerator_of(&part.number), &part.powers, &mut terms);
        }
        let rest = Fraction::from_poly(IntPoly::from_terms(terms));
        if has_common { &rest * &common } else { rest }
    }

    /// The same value with the sums of its numerator multiplied out into one.
    pub fn multiplied_out(&self) -> Fraction {
        let is_above = |atom: Atom, exponent: i32| atom.is_sum() && exponent > 0;
        let mut terms = Vec::new();
        multiply_out(Int::ONE, &self.filter(is_above).powers, &mut terms);
        &Fraction::from_poly(IntPoly::from_terms(terms)) * &self.filter(|atom, exponent| !is_above(atom, exponent))
    }

    fn has_sum(&self, sign: i32) -> bool {
        self.powers.iter().any(|&(atom, exponent)| atom.is_sum() && exponent.signum() == sign)
    }

    /// Divides the sums above by the sums below while any goes.
    fn cancelled(mut self) -> Fraction {
        loop {
            let sums = |sign: i32| self.powers.iter().filter(move |power| power.0.is_sum() && power.1.signum() == sign);
            let found = sums(1).find_map(|&(above, count)| {
                sums(-1).find_map(|&(below, _)| Some((above, count, below, above.divide(below)?)))
            });
            let Some((above, count, below, quotient)) = found else { return self };
            self = self.times_atom(above, -count).times_atom(below, count).times_atom(quotient, count);
        }
    }

    /// Brings the exponent of each root between 0 and its index.
    fn with_roots_reduced(self) -> Fraction {
        let mut roots = self.powers.iter().filter_map(|&(atom, exponent)| Some((atom.as_var()?, exponent)));
        let excess = roots.find_map(|(var, exponent)| {
            if exponent == 1 || !is_root(var) { None } else { Some((var, roots::excess(var, exponent)?)) }
        });
        match excess {
            Some((var, (exponent, value))) => &self.times_atom(var.into(), -exponent) * &value,
            None => self,
        }
    }
}

/// Appends the terms of `number` times `powers`, none of which is negative.
fn multiply_out(number: Int, powers: &[(Atom, i32)], terms: &mut Vec<(Monomial, Int)>) {
    let (variables, sums) = powers.split_at(powers.partition_point(|power| !power.0.is_sum()));
    let monomial =
        Monomial::from_powers(variables.iter().rev().filter_map(|&(atom, count)| Some((atom.as_var()?, count as u32))));
    match sums.iter().map(|&(atom, count)| atom.power(count as u32)).reduce(|a, b| (&*a * &*b).into()) {
        Some(product) => terms.extend(product.scaled_terms(&monomial, &number)),
        None => terms.push((monomial, number)),
    }
}

impl From<Number> for Fraction {
    fn from(number: Number) -> Fraction {
        Fraction { number, powers: NO_POWERS }
    }
}

impl From<i64> for Fraction {
    fn from(value: i64) -> Fraction {
        Number::from(value).into()
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: &Fraction) -> Fraction {
        budget::spend(1);
        if other.powers.is_empty() {
            return self.scale(&other.number);
        }
        if self.powers.is_empty() {
            return other.scale(&self.number);
        }
        budget::spend(1 + (self.powers.len() + other.powers.len()) as u64 / 4);
        let product = Fraction { number: &self.number * &other.number, powers: multiply(&self.powers, &other.powers) };
        let may_cancel = (self.has_sum(1) && other.has_sum(-1)) || (self.has_sum(-1) && other.has_sum(1));
        if may_cancel { product.cancelled() } else { product }.with_roots_reduced()
    }
}

/// Dividing by zero gives up the computation; [`Fraction::recip`] tells instead.
impl Div for &Fraction {
    type Output = Fraction;

    fn div(self, other: &Fraction) -> Fraction {
        self.mul(&other.recip().unwrap_or_else(|| budget::give_up(Exhausted::Size("a divisor is zero"))))
    }
}

impl Add for &Fraction {
    type Output = Fraction;

    fn add(self, other: &Fraction) -> Fraction {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ if self.powers.is_empty() && other.powers.is_empty() => (&self.number + &other.number).into(),
            _ => Fraction::sum([self.clone(), other.clone()]),
        }
    }
}

impl Sub for &Fraction {
    type Output = Fraction;

    fn sub(self, other: &Fraction) -> Fraction {
        Fraction::sum([self.clone(), -other])
    }
}

impl Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        Fraction { number: -&self.number, powers: self.powers.clone() }
    }
}
