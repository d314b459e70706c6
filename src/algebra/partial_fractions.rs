//! Partial fractions, by Laurent series: the denominator is never multiplied out for a linear factor.
//!
//! See Henrici, "Applied and Computational Complex Analysis", volume 1, 1974.

use num_integer::Integer;

use super::rational::multiplied_out;
use super::{Factor, Fraction, Polynomial, Rational};
use crate::term::budget;

/// The fractions over the powers of one irreducible polynomial.
#[derive(Clone, Debug)]
pub struct PolarPart {
    pub base: Polynomial,
    /// The numerators over `base`, `base^2` and so on, each of lower degree than `base`.
    pub numerators: Vec<Polynomial>,
}

impl PolarPart {
    /// The numerator of the sum of the fractions, over the highest power.
    pub fn numerator(&self) -> Polynomial {
        self.numerators.iter().fold(Polynomial::default(), |sum, next| &(&sum * &self.base) + next)
    }
}

impl Rational {
    /// The same function of `t`, where `t` is the polynomial `linear`.
    pub fn in_powers_of(&self, linear: &Polynomial) -> Rational {
        let moved = |factor: &Factor| Factor { base: factor.base.in_powers_of(linear, usize::MAX), ..*factor };
        Rational { constant: self.constant.clone(), factors: self.factors.iter().map(moved).collect() }
    }

    /// The linear factor in whose powers the whole part promises to be much shorter than in those of `x`.
    pub fn best_centre(&self) -> Option<&Polynomial> {
        let length = self.degree() as f64 + 1.0;
        let has_parameters = |factor: &Factor| factor.base.terms().any(|term| term.1.as_number().is_none());
        let estimate = |centre: Option<&Factor>| {
            let is_centre =
                |factor: &&Factor| centre.map_or(factor.is_power_of_variable(), |own| std::ptr::eq(own, *factor));
            let skipped = self.factors.iter().find(is_centre).map_or(0, |factor| factor.exponent.max(0));
            let terms = if self.poles().all(|pole| is_centre(&pole)) { length - skipped as f64 } else { length };
            let others = self.factors.iter().filter(|factor| !is_centre(factor) && has_parameters(factor));
            let products: f64 = others
                .map(|factor| {
                    let parts = if centre.is_some() { factor.base.degree() + 1 } else { factor.base.terms().count() };
                    let count = if factor.exponent < 0 { length / 2.0 } else { factor.exponent as f64 };
                    (1..parts).map(|part| count / part as f64 + 1.0).product::<f64>()
                })
                .product();
            terms * if centre.is_some() { 2.5 } else { 1.0 } + products.max(terms)
        };
        let linear = self.factors.iter().filter(|factor| factor.base.degree() == 1 && !factor.is_power_of_variable());
        let best = linear.map(|factor| (estimate(Some(factor)), factor)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (length > 2.0 && best.0 < estimate(None)).then_some(&best.1.base)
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
        budget::spend(degree as u64);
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
        budget::spend(exponent.unsigned_abs());
        let count = exponent.unsigned_abs() as usize;
        let others = || self.factors.iter().enumerate().filter(move |other| other.0 != place).map(|other| other.1);
        if base.degree() == 1 {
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
