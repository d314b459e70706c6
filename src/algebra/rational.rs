//! Rational functions of one variable, kept as products of powers of polynomials, and their partial fractions.

use num_integer::Integer;

use super::field::{Atom, kernel_of, plain_variable};
use super::{Field, Fraction, Polynomial};
use crate::term::Term;

/// A whole power of a polynomial that is not constant.
#[derive(Clone, Debug)]
pub struct Factor {
    pub base: Polynomial,
    pub exponent: i64,
}

/// A constant times powers of polynomials. Those with negative exponents are irreducible, distinct, and divide
/// none of the others.
#[derive(Clone, Debug)]
pub struct Rational {
    pub constant: Fraction,
    pub factors: Vec<Factor>,
}

/// The fractions over the powers of one irreducible polynomial.
#[derive(Clone, Debug)]
pub struct PolarPart {
    pub base: Polynomial,
    /// The numerators over `base`, `base^2` and so on, each of lower degree than `base`.
    pub numerators: Vec<Polynomial>,
}

impl Factor {
    fn is_power_of_variable(&self) -> bool {
        self.base.degree() == 1 && self.base.coefficient(0).is_zero()
    }
}

impl Rational {
    /// Reads a rational function of the symbol `x`.
    pub fn read(term: Term, x: Term) -> Option<Rational> {
        Rational::read_in(&Field::of(&[term]), term, x)
    }

    /// The same in a given field, so that the result can be combined with others.
    pub fn read_in(field: &Field, term: Term, x: Term) -> Option<Rational> {
        Rational::from_fraction(&field.read(term)?, x)
    }

    /// `None` if a kernel other than `x` depends on `x`.
    pub fn from_fraction(value: &Fraction, x: Term) -> Option<Rational> {
        let var = plain_variable(x);
        if value.variables().iter().any(|&other| other != var && !kernel_of(other).term.is_free_of(x)) {
            return None;
        }
        let varies = |atom: Atom| atom.as_var().map_or_else(|| atom.poly().degree(var) > 0, |own| own == var);
        let mut constant = value.filter(|atom, _| !varies(atom));
        let mut factors = Vec::new();
        for &(atom, exponent) in value.powers().iter().filter(|power| varies(power.0)) {
            let mut base = Polynomial::from_poly(&atom.poly(), var);
            if atom.reads_negated() {
                base = -&base;
                constant = if exponent.is_odd() { -&constant } else { constant };
            }
            factors.push(Factor { base, exponent: exponent.into() });
        }
        Some(Rational { constant, factors })
    }

    /// The degree of the numerator less that of the denominator.
    pub fn degree(&self) -> i64 {
        self.factors.iter().map(|factor| factor.base.degree() as i64 * factor.exponent).sum()
    }

    /// The factors of the denominator, with their negative exponents.
    pub fn poles(&self) -> impl Iterator<Item = &Factor> {
        self.factors.iter().filter(|factor| factor.exponent < 0)
    }

    /// The numerator multiplied out, with the constant in it.
    pub fn numerator(&self) -> Polynomial {
        multiplied_out(self.factors.iter().filter(|factor| factor.exponent > 0)).scale(&self.constant)
    }

    /// The denominator multiplied out.
    pub fn denominator(&self) -> Polynomial {
        multiplied_out(self.poles())
    }

    pub fn to_polynomial(&self) -> Option<Polynomial> {
        self.poles().next().is_none().then(|| self.numerator())
    }

    /// The first `length` coefficients of the product, with `local(base)` for each base that it is given for.
    fn series(&self, length: usize, local: impl Fn(usize, &Polynomial) -> Option<Polynomial>) -> Polynomial {
        let powers = self
            .factors
            .iter()
            .enumerate()
            .filter_map(|(place, factor)| Some(local(place, &factor.base)?.power_up_to(factor.exponent, length)));
        powers.reduce(|all, next| all.times_up_to(&next, length)).unwrap_or_else(Polynomial::one).scale(&self.constant)
    }

    /// The polynomial part, from the series at infinity.
    pub fn whole_part(&self) -> Polynomial {
        let Ok(degree) = usize::try_from(self.degree()) else { return Polynomial::default() };
        let series = self.series(degree + 1, |_, base| Some(base.reversed()));
        Polynomial::new((0..=degree).rev().map(|order| series.coefficient(order).clone()).collect())
    }

    /// The first `length` coefficients of the expansion in powers of the factor at `place`, which is linear,
    /// starting from that factor's own exponent.
    pub fn series_about(&self, place: usize, length: usize) -> Polynomial {
        let linear = &self.factors[place].base;
        self.series(length, |other, base| (other != place).then(|| base.in_powers_of(linear, length)))
    }

    /// The partial fractions, but for the [`whole_part`](Self::whole_part). `None` if two factors of the
    /// denominator turn out to share a root.
    pub fn polar_parts(&self) -> Option<Vec<PolarPart>> {
        let poles = self.factors.iter().enumerate().filter(|(_, factor)| factor.exponent < 0);
        let part = |(place, factor): (usize, &Factor)| {
            let mut numerators = self.digits(place)?;
            numerators.reverse();
            Some(PolarPart { base: factor.base.clone(), numerators })
        };
        poles.map(part).collect()
    }

    /// The numerators over the powers of the factor at `place`, from the highest power down.
    fn digits(&self, place: usize) -> Option<Vec<Polynomial>> {
        let Factor { base, exponent } = &self.factors[place];
        let count = exponent.unsigned_abs() as usize;
        let others = || self.factors.iter().enumerate().filter(move |other| other.0 != place).map(|other| other.1);
        if base.degree() == 1 {
            if others().any(|other| other.exponent < 0 && other.base.in_powers_of(base, 1).is_zero()) {
                return None;
            }
            let series = self.series_about(place, count);
            return Some((0..count).map(|order| Polynomial::new(vec![series.coefficient(order).clone()])).collect());
        }
        let poles = || others().filter(|other| other.exponent < 0);
        let stride = poles()
            .filter(|pole| !pole.is_power_of_variable())
            .fold(base.stride(), |k, pole| k.gcd(&pole.base.stride()));
        if stride > 1 {
            return self.digits_by_stride(place, stride);
        }
        let mut inverse = Polynomial::one();
        for pole in poles() {
            let once = pole.base.inverse_modulo(base)?;
            inverse = (0..-pole.exponent).fold(inverse, |inverse, _| (&inverse * &once).remainder(base));
        }
        let cofactor = multiplied_out(poles());
        let mut rest = self.numerator();
        let mut digits: Vec<Polynomial> = Vec::new();
        for _ in 0..count {
            if let Some(last) = digits.last() {
                rest = (&rest - &(last * &cofactor)).divide(base).0;
            }
            digits.push((&rest.remainder(base) * &inverse).remainder(base));
        }
        Some(digits)
    }

    /// The same where the denominator is a power of `x` times a polynomial in `x^stride`. Each residue class of
    /// the numerator's exponents is then a problem in `x^stride`, of lower degree.
    fn digits_by_stride(&self, place: usize, stride: usize) -> Option<Vec<Polynomial>> {
        let narrow = |factor: &Factor| Factor { base: factor.base.every(stride, 0), exponent: factor.exponent };
        let mut shared = vec![narrow(&self.factors[place])];
        let mut loose = Polynomial::one();
        let mut shift = 0;
        for (_, factor) in self.factors.iter().enumerate().filter(|other| other.0 != place) {
            if factor.is_power_of_variable() {
                shift += factor.exponent;
                loose = loose.scale(&factor.base.leading().powi(factor.exponent.try_into().ok()?)?);
            } else if factor.base.stride().is_multiple_of(stride) {
                shared.push(narrow(factor));
            } else {
                loose = &loose * &factor.base.pow(factor.exponent.try_into().ok()?);
            }
        }
        let (whole, offset) = shift.div_mod_floor(&(stride as i64));
        shared.extend((whole != 0).then(|| Factor { base: Polynomial::monomial(Fraction::ONE, 1), exponent: whole }));
        let loose = loose.spread(1, offset as usize);
        let mut digits = vec![Polynomial::default(); self.factors[place].exponent.unsigned_abs() as usize];
        for residue in 0..stride.min(loose.degree() + 1) {
            let base = loose.every(stride, residue);
            if base.is_zero() {
                continue;
            }
            let factors = shared.iter().cloned().chain([Factor { base, exponent: 1 }]).collect();
            let class = Rational { constant: self.constant.clone(), factors }.digits(0)?;
            digits.iter_mut().zip(class).for_each(|(digit, part)| *digit = &*digit + &part.spread(stride, residue));
        }
        Some(digits)
    }
}

/// The product of the factors, each to the magnitude of its exponent.
fn multiplied_out<'a>(factors: impl Iterator<Item = &'a Factor>) -> Polynomial {
    let powers = factors.map(|factor| factor.base.pow(factor.exponent.unsigned_abs() as u32));
    powers.reduce(|all, next| &all * &next).unwrap_or_else(Polynomial::one)
}
