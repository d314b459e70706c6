//! Rational functions of one variable, kept as products of powers of polynomials.

use num_integer::Integer;

use super::field::{Atom, kernel_of, plain_variable};
use super::{Field, Fraction, Polynomial};
use crate::term::{Order, Term, Terms};

/// A whole power of a polynomial that is not constant.
#[derive(Clone, Debug)]
pub struct Factor {
    pub base: Polynomial,
    pub exponent: i64,
}

/// A constant times powers of polynomials. Those with negative exponents are square-free and coprime, and divide
/// none of the others; as read, they are irreducible.
#[derive(Clone, Debug)]
pub struct Rational {
    pub constant: Fraction,
    pub factors: Vec<Factor>,
}

impl Factor {
    pub fn is_power_of_variable(&self) -> bool {
        self.base.degree() == 1 && self.base.coefficient(0).is_zero() && self.base.leading() == &Fraction::ONE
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
        let kernels: Terms = value.variables().iter().map(|&var| kernel_of(var).term).collect();
        if kernels.iter().any(|&kernel| kernel != x && !kernel.is_free_of(x)) {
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
        let rational = Rational { constant, factors };
        if kernels.iter().all(|kernel| kernel.is_symbol()) { Some(rational) } else { rational.with_coprime_poles() }
    }

    /// Relations between kernels can give irreducible polynomials common roots, as for `x - sqrt(2)` and `x^2 - 2`,
    /// or lower their degrees.
    fn with_coprime_poles(mut self) -> Option<Rational> {
        while let Some((places, common)) = self.common_root() {
            let mut exponent = 0;
            for place in places {
                let factor = &mut self.factors[place];
                factor.base = factor.base.divide(&common).0;
                exponent += factor.exponent;
            }
            self.factors.push(Factor { base: common, exponent });
        }
        for Factor { base, exponent } in self.factors.extract_if(.., |factor| factor.base.degree() == 0) {
            self.constant = &self.constant * &base.leading().powi(exponent.try_into().ok()?)?;
        }
        Some(self)
    }

    /// A repeated factor of one pole or a common factor of two, and their places.
    fn common_root(&self) -> Option<(Vec<usize>, Polynomial)> {
        let poles = || {
            let bases = self.factors.iter().enumerate().filter(|(_, factor)| factor.exponent < 0);
            bases.map(|(place, factor)| (place, &factor.base)).filter(|(_, base)| base.degree() > 0)
        };
        let may_repeat =
            |base: &Polynomial| base.degree() > 1 && (base.terms().count() > 2 || base.coefficient(0).is_zero());
        let repeated =
            poles().filter(|pole| may_repeat(pole.1)).map(|(place, base)| (vec![place], base.gcd(&base.derivative())));
        let shared = poles().flat_map(|(first, a)| {
            poles().filter(move |other| other.0 > first).map(move |(second, b)| (vec![first, second], a.gcd(b)))
        });
        repeated.chain(shared).find(|found| found.1.degree() > 0)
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

    /// A polynomial, and the exponent of a power of `x` whose product with it is this function.
    pub fn as_shifted_polynomial(&self) -> Option<(Polynomial, i64)> {
        let others = self.factors.iter().filter(|factor| !factor.is_power_of_variable());
        let is_laurent = self.poles().all(Factor::is_power_of_variable);
        is_laurent.then(|| (multiplied_out(others).scale(&self.constant), self.stride().1))
    }

    /// The greatest `k` such that this is a power of `x` times a function of `x^k` (0 if it is only a power),
    /// and the exponent of that power.
    pub fn stride(&self) -> (usize, i64) {
        let (powers, others) = self.factors.iter().partition::<Vec<_>, _>(|factor| factor.is_power_of_variable());
        (
            others.iter().fold(0, |k, factor| k.gcd(&factor.base.stride())),
            powers.iter().map(|power| power.exponent).sum(),
        )
    }

    /// The same function with its denominator factored only as a polynomial in `x^k`, for the greatest `k` that
    /// it allows: `1 - x^2` is one factor again. `None` if that changes nothing.
    pub fn regrouped(&self, x: Term) -> Option<Rational> {
        let is_grouped = |factor: &&Factor| factor.exponent < 0 && !factor.is_power_of_variable();
        let (mut poles, kept): (Vec<&Factor>, Vec<&Factor>) = self.factors.iter().partition(is_grouped);
        poles.order_by_key(|pole| pole.exponent);
        let classes = || poles.chunk_by(|a, b| a.exponent == b.exponent);
        let root_sum = |pole: &&Factor| pole.base.coefficient(pole.base.degree() - 1) / pole.base.leading();
        if classes().count() == poles.len()
            || classes().any(|class| !Fraction::sum(class.iter().map(root_sum)).is_zero())
        {
            return None;
        }
        let product = |class: &[&Factor]| class.iter().fold(Polynomial::one(), |all, pole| &all * &pole.base);
        let products: Vec<Polynomial> = classes().map(product).collect();
        let stride = products.iter().fold(0, |stride, product| stride.gcd(&product.stride()));
        if poles.iter().all(|pole| pole.base.stride().is_multiple_of(stride)) {
            return None;
        }
        let variable = Fraction::power(plain_variable(x).into(), 1);
        let mut grouped = Rational { constant: self.constant.clone(), factors: kept.into_iter().cloned().collect() };
        for (class, product) in classes().zip(products) {
            let exponent = class[0].exponent;
            let mut leftover = product.leading().clone();
            for narrow in Rational::from_fraction(&product.every(stride, 0).at(&variable).factored(), x)?.factors {
                // Reading the factor again gives it the sign that it was written with.
                let wide =
                    Rational::from_fraction(&narrow.base.spread(stride, 0).at(&variable), x)?.factors.pop()?.base;
                leftover = &leftover / wide.leading();
                grouped.factors.push(Factor { base: wide, exponent });
            }
            grouped.constant = &grouped.constant * &leftover.powi(exponent.try_into().ok()?)?;
        }
        Some(grouped)
    }
}

/// The product of the factors, each to the magnitude of its exponent.
pub(super) fn multiplied_out<'a>(factors: impl Iterator<Item = &'a Factor>) -> Polynomial {
    let powers = factors.map(|factor| factor.base.pow(factor.exponent.unsigned_abs() as u32));
    powers.reduce(|all, next| &all * &next).unwrap_or_else(Polynomial::one)
}

/// What is not written as a polynomial may cancel to one.
impl Polynomial {
    /// Reads a polynomial in the symbol `x`.
    pub fn read(term: Term, x: Term) -> Option<Polynomial> {
        Polynomial::read_in(&Field::of(&[term]), term, x)
    }

    /// Reads several, all in one field.
    pub fn read_all<const N: usize>(terms: [Term; N], x: Term) -> Option<[Polynomial; N]> {
        let field = Field::of(&terms);
        let all = terms.iter().map(|&term| Polynomial::read_in(&field, term, x));
        all.collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    /// Reads one in a given field, so that it can be combined with others.
    pub fn read_in(field: &Field, term: Term, x: Term) -> Option<Polynomial> {
        Polynomial::read_as_written(field, term, x)
            .map(Polynomial::exact)
            .or_else(|| Rational::read_in(field, term, x)?.to_polynomial())
    }
}
