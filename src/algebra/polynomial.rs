//! Polynomials in one variable whose coefficients are fractions in the others, with Euclid's algorithm.
//!
//! See Geddes, Czapor and Labahn, "Algorithms for Computer Algebra", 1992.

use std::ops::{Add, Mul, Neg, Sub};

use num_integer::Integer;

use super::integers::{IntPoly, Var};
use super::{Field, Fraction};
use crate::term::{Number, Term, Terms, View, budget};

/// Coefficients, lowest first, with no zero at the top. The variable is named only when reading and writing.
#[derive(Clone, Debug, Default)]
pub struct Polynomial(Vec<Fraction>);

const ZERO: &Fraction = &Fraction::ZERO;

/// `length` zeros, paid for first.
pub(super) fn zeros(length: usize) -> Vec<Fraction> {
    budget::spend(length as u64);
    vec![Fraction::ZERO; length]
}

impl Polynomial {
    /// The polynomial with these coefficients, lowest first.
    pub fn new(mut coefficients: Vec<Fraction>) -> Polynomial {
        coefficients.truncate(coefficients.iter().rposition(|value| !value.is_zero()).map_or(0, |top| top + 1));
        Polynomial(coefficients)
    }

    /// The same without the hidden zeros at its top, so that it can be divided by.
    pub(super) fn exact(mut self) -> Polynomial {
        self.0.truncate(self.0.iter().rposition(|value| !value.vanishes()).map_or(0, |top| top + 1));
        self
    }

    /// `coefficient * x^degree`.
    pub fn monomial(coefficient: Fraction, degree: usize) -> Polynomial {
        let mut coefficients = zeros(degree);
        coefficients.push(coefficient);
        Polynomial::new(coefficients)
    }

    pub fn one() -> Polynomial {
        Polynomial(vec![Fraction::ONE])
    }

    /// Following the sums and products as written keeps each coefficient apart, and factored.
    pub(super) fn read_as_written(field: &Field, term: Term, x: Term) -> Option<Polynomial> {
        let read = |part: &Term| Polynomial::read_as_written(field, *part, x);
        match term.view() {
            _ if term.is_free_of(x) => Some(Polynomial::new(vec![field.read(term)?])),
            _ if term.base() == x => {
                Some(Polynomial::monomial(Fraction::ONE, term.exponent().as_i64()?.try_into().ok()?))
            }
            View::Sum(terms) => Some(Polynomial::sum(&terms.iter().map(read).collect::<Option<Vec<_>>>()?)),
            View::Product(factors) => {
                let (free, bound) = factors.iter().copied().partition::<Terms, _>(|factor| factor.is_free_of(x));
                let constant = free.iter().try_fold(Fraction::ONE, |all, &next| Some(&all * &field.read(next)?))?;
                let parts = bound.iter().map(read).collect::<Option<Vec<_>>>()?;
                Some(parts.into_iter().reduce(|all, next| &all * &next)?.scale(&constant))
            }
            View::Power([base, exponent]) => {
                let count = exponent.as_i64()?.try_into().ok()?;
                Some(read(base)?.pow(count))
            }
            _ => None,
        }
    }

    /// The sum of many at once.
    pub fn sum(parts: &[Polynomial]) -> Polynomial {
        let length = parts.iter().map(|part| part.0.len()).max().unwrap_or(0);
        budget::spend((length * parts.len()) as u64 / 8);
        let at = |degree| Fraction::sum(parts.iter().filter_map(|part| part.0.get(degree)).cloned());
        Polynomial::new((0..length).map(at).collect())
    }

    /// The value at `x`.
    pub fn at(&self, x: &Fraction) -> Fraction {
        Fraction::sum(self.terms().map(|(degree, value)| value * &x.pow(degree as u32)))
    }

    pub(super) fn from_poly(poly: &IntPoly, var: Var) -> Polynomial {
        let degrees = || poly.terms().iter().map(|term| term.0.degree(var));
        if poly.terms().len() <= 6 && degrees().all(|own| degrees().filter(|&other| other == own).count() == 1) {
            let mut coefficients = zeros(poly.degree(var) as usize + 1);
            for (monomial, value) in poly.terms() {
                coefficients[monomial.degree(var) as usize] = Fraction::from_term(&monomial.without(var), value);
            }
            return Polynomial::new(coefficients);
        }
        let parts = poly.coefficients(var);
        let mut coefficients = zeros(parts.last().map_or(0, |top| top.0 as usize + 1));
        parts.into_iter().for_each(|(degree, part)| coefficients[degree as usize] = Fraction::from_poly(part));
        coefficients.iter_mut().filter(|value| value.vanishes()).for_each(|value| *value = Fraction::ZERO);
        Polynomial::new(coefficients)
    }

    /// The sum of the powers of `x`, which may be any term, each with its coefficient.
    pub fn to_term(&self, x: Term) -> Term {
        Term::sum(self.terms().map(|(degree, value)| value.to_term() * x.powi(degree as i64)))
    }

    /// The same with the factor common to the coefficients taken out.
    pub fn to_factored_term(&self, x: Term) -> Term {
        let (content, primitive) = self.split_content();
        content.to_term() * primitive.to_term(x)
    }

    /// The factor common to the coefficients, and the polynomial divided by it.
    pub fn split_content(&self) -> (Fraction, Polynomial) {
        let content = Fraction::common_factor(&self.0);
        let primitive = Polynomial(self.0.iter().map(|value| value.without(&content)).collect());
        (content, primitive)
    }

    pub fn coefficients(&self) -> &[Fraction] {
        &self.0
    }

    /// The coefficient of `x^degree`, for any degree.
    pub fn coefficient(&self, degree: usize) -> &Fraction {
        self.0.get(degree).unwrap_or(ZERO)
    }

    /// The nonzero coefficients with their degrees, lowest first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &Fraction)> {
        self.0.iter().enumerate().filter(|term| !term.1.is_zero())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree, which is taken to be 0 for zero.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn leading(&self) -> &Fraction {
        self.coefficient(self.degree())
    }

    /// The greatest `k` such that this is a polynomial in `x^k`; 0 for a constant.
    pub fn stride(&self) -> usize {
        self.terms().fold(0, |stride, (degree, _)| stride.gcd(&degree))
    }

    /// The polynomial whose coefficients are every `step`-th of these, starting from that of `x^first`.
    pub fn every(&self, step: usize, first: usize) -> Polynomial {
        Polynomial::new(self.0.iter().skip(first).step_by(step).cloned().collect())
    }

    /// `x^first * p(x^step)`.
    pub fn spread(&self, step: usize, first: usize) -> Polynomial {
        let mut coefficients = zeros(self.degree() * step + first + 1);
        self.terms().for_each(|(degree, value)| coefficients[degree * step + first] = value.clone());
        Polynomial::new(coefficients)
    }

    /// `x^degree * p(1/x)`.
    pub fn reversed(&self) -> Polynomial {
        Polynomial::new(self.0.iter().rev().cloned().collect())
    }

    pub fn scale(&self, factor: &Fraction) -> Polynomial {
        Polynomial::new(self.0.iter().map(|value| value * factor).collect())
    }

    pub fn derivative(&self) -> Polynomial {
        Polynomial(self.0.iter().zip(0..).skip(1).map(|(value, degree)| value.scale(&degree.into())).collect())
    }

    /// The polynomial in `t` that this becomes when `x` is `(t - a)/b`, for `linear` equal to `a + b*x`,
    /// up to but not including `t^length`.
    pub fn in_powers_of(&self, linear: &Polynomial, length: usize) -> Polynomial {
        let slope = &Fraction::ONE / linear.leading();
        let root = -&(linear.coefficient(0) * &slope);
        let mut parts: Vec<_> = self.terms().map(|(degree, value)| (degree, value.clone())).collect();
        let taylor = (0..length.min(self.0.len())).map(|order| {
            let value = Fraction::sum(parts.iter().map(|(degree, part)| part * &root.pow((degree - order) as u32)));
            parts.retain(|part| part.0 > order);
            for (degree, part) in &mut parts {
                *part = &part.scale(&Number::ratio((*degree - order) as i64, order as i64 + 1)) * &slope;
            }
            value
        });
        Polynomial::new(taylor.collect())
    }

    /// The product, up to but not including `x^length`.
    pub fn times_up_to(&self, other: &Polynomial, length: usize) -> Polynomial {
        let (short, long) = if self.terms().count() <= other.terms().count() { (self, other) } else { (other, self) };
        let terms: Vec<_> = short.terms().collect();
        let length = length.min((self.0.len() + other.0.len()).saturating_sub(1));
        budget::spend(length as u64 * (1 + terms.len() as u64 / 8));
        let coefficient = |total: usize| {
            let pairs = terms.iter().filter_map(|&(degree, a)| Some((a, long.0.get(total.checked_sub(degree)?)?)));
            Fraction::sum(pairs.filter(|pair| !pair.1.is_zero()).map(|(a, b)| a * b))
        };
        Polynomial::new((0..length).map(coefficient).collect())
    }

    /// The series of a whole power, up to but not including `x^length`. A negative power needs a constant term.
    pub fn power_up_to(&self, exponent: i64, length: usize) -> Polynomial {
        let mut terms = self.terms();
        let Some((lowest, first)) = terms.next().filter(|_| exponent != 1) else {
            return Polynomial::new(self.0.iter().take(length).cloned().collect());
        };
        let count = exponent.unsigned_abs() as usize;
        let length = if exponent < 0 { length } else { length.min(self.degree() * count + 1) };
        let start = (lowest * count).min(length);
        let mut series = zeros(length);
        if start == length {
            return Polynomial::default();
        }
        let inverse = &Fraction::ONE / first;
        let ratios: Vec<_> = terms.map(|(degree, value)| (degree - lowest, value * &inverse)).collect();
        series[start] = if exponent < 0 { inverse } else { first.factored() }.pow(count as u32);
        // The power q of p satisfies p*q' = exponent*p'*q, which gives each coefficient from those before it.
        for order in 1..length - start {
            let parts = ratios.iter().take_while(|ratio| ratio.0 <= order).map(|(step, ratio)| {
                let weight = Number::ratio((exponent + 1) * *step as i64 - order as i64, order as i64);
                &series[start + order - step].scale(&weight) * ratio
            });
            series[start + order] = Fraction::sum(parts);
        }
        Polynomial::new(series)
    }

    pub fn pow(&self, count: u32) -> Polynomial {
        if count == 0 { Polynomial::one() } else { self.power_up_to(count.into(), usize::MAX) }
    }

    /// The quotient and the remainder by a divisor that is not zero.
    pub fn divide(&self, divisor: &Polynomial) -> (Polynomial, Polynomial) {
        let degree = divisor.degree();
        if self.0.len() <= degree {
            return (Polynomial::default(), self.clone());
        }
        let inverse = &Fraction::ONE / divisor.leading();
        let lower: Vec<_> = divisor.terms().filter(|term| term.0 < degree).map(|(at, value)| (at, -value)).collect();
        let mut quotient = zeros(self.0.len() - degree);
        let left_at = |place: usize, quotient: &[Fraction]| {
            let taken = lower.iter().filter_map(|(at, value)| Some(quotient.get(place.checked_sub(*at)?)? * value));
            Fraction::sum(taken.chain([self.0[place].clone()]))
        };
        for place in (0..quotient.len()).rev() {
            quotient[place] = &left_at(place + degree, &quotient) * &inverse;
        }
        let remainder = (0..degree).map(|place| left_at(place, &quotient)).collect();
        (Polynomial::new(quotient), Polynomial::new(remainder).exact())
    }

    pub fn remainder(&self, divisor: &Polynomial) -> Polynomial {
        self.divide(divisor).1
    }

    /// A greatest common divisor, without a common factor in its coefficients.
    pub fn gcd(&self, other: &Polynomial) -> Polynomial {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.degree() > 0 {
            let remainder = a.remainder(&b);
            (a, b) = (b, remainder);
        }
        if b.is_zero() { a.split_content().1 } else { Polynomial::one() }
    }

    /// The polynomial of lower degree than `modulus` whose product with this one leaves 1; `None` if the two
    /// share a factor.
    pub fn inverse_modulo(&self, modulus: &Polynomial) -> Option<Polynomial> {
        let (constant, multiplier) = self.as_quotient_modulo(modulus, 0);
        Some(multiplier.scale(&constant.leading().recip()?))
    }

    /// The first remainder `r` of Euclid's algorithm whose degree is at most `degree`, and the `m` for which
    /// `m*self` leaves `r` modulo `modulus`.
    pub fn as_quotient_modulo(&self, modulus: &Polynomial, degree: usize) -> (Polynomial, Polynomial) {
        let mut previous = (modulus.clone(), Polynomial::default());
        let mut current = (self.remainder(modulus), Polynomial::one());
        while current.0.degree() > degree {
            let (quotient, remainder) = previous.0.divide(&current.0);
            let next = (remainder, &previous.1 - &(&quotient * &current.1));
            (previous, current) = (current, next);
        }
        current
    }

    /// The `s` and `t` with `s*self + t*other = target` and `s` of lower degree than `other`; `None` if `self`
    /// and `other` share a factor.
    pub fn bezout(&self, other: &Polynomial, target: &Polynomial) -> Option<(Polynomial, Polynomial)> {
        other.leading().recip()?;
        let s = match other.degree() {
            0 => Polynomial::default(),
            _ => (&self.inverse_modulo(other)? * &target.remainder(other)).remainder(other),
        };
        let t = (target - &(&s * self)).divide(other).0;
        Some((s, t))
    }

    /// The resultant, which is zero exactly when the two share a root.
    pub fn resultant(&self, other: &Polynomial) -> Fraction {
        let (mut a, mut b) = (self.clone(), other.clone());
        let mut product = Fraction::ONE;
        while b.degree() > 0 {
            let remainder = a.remainder(&b);
            let sign = if (a.degree() * b.degree()).is_odd() { -1 } else { 1 };
            product = &product.scale(&sign.into()) * &b.leading().pow((a.degree() - remainder.degree()) as u32);
            (a, b) = (b, remainder);
        }
        if a.is_zero() || b.is_zero() { Fraction::ZERO } else { &product * &b.leading().pow(a.degree() as u32) }
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: &Polynomial) -> Polynomial {
        let length = self.0.len().max(other.0.len());
        Polynomial::new((0..length).map(|degree| self.coefficient(degree) + other.coefficient(degree)).collect())
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial(self.0.iter().map(Neg::neg).collect())
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: &Polynomial) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: &Polynomial) -> Polynomial {
        self.times_up_to(other, usize::MAX)
    }
}
