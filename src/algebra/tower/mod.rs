//! A differential field, as a tower of generators: `x`, exponentials, logarithms, roots, sines and cosines.
//!
//! The derivative of each generator is a rational function of them, so an equation between derivatives becomes
//! linear algebra on the coefficients of monomials.
//!
//! See Bronstein, "Symbolic Integration I: Transcendental Functions", 1997.

mod echelon;
mod risch_norman;
mod simple_poles;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

pub use risch_norman::exact_part;

use self::echelon::{Exponents, Vector};
use super::field::{Atom, kernel_of};
use super::integers::{Int, IntPoly, Monomial, Var};
use super::{Field, Fraction, together};
use crate::term::{Function, Term, Terms, View, budget};

const MAX_GENERATORS: usize = 32;

struct Generator {
    var: Var,
    /// The derivative divided by the generator.
    rate: Fraction,
    /// The first power that is written in terms of the others: 2 for a cosine, the index for a root.
    index: Option<i32>,
    /// For a cosine or a root of one, the square of the cosine: 1 plus this multiple of this power of a generator.
    cosine_square: Option<(i64, usize, i32)>,
}

struct Tower {
    x: Term,
    field: Rc<Field>,
    /// Each comes before those that it is built from.
    generators: Vec<Generator>,
}

/// Tangents as quotients, except inside other functions and exponents.
fn without_tangents(term: Term) -> Term {
    term.replace(|part| match part.view() {
        _ if !part.has(Function::Tan) && !part.has(Function::Tanh) => Some(part),
        View::Call(Function::Tan, &[u]) => Some(u.apply(Function::Sin) / u.apply(Function::Cos)),
        View::Call(Function::Tanh, &[u]) => Some(u.apply(Function::Sinh) / u.apply(Function::Cosh)),
        View::Call(..) => Some(part),
        View::Power(&[base, exponent]) => Some(without_tangents(base).pow(exponent)),
        _ => None,
    })
}

/// `term` and the derivatives of the functions in it, which hold every root that the tower needs.
/// `None` if some function is not analytic.
fn with_derivatives(term: Term, x: Term) -> Option<Terms> {
    let (mut all, mut is_analytic): (Terms, _) = (smallvec![term], true);
    term.walk(|part| {
        match part.view() {
            _ if part.is_free_of(x) => return false,
            View::Call(function, _) if function.is_analytic() => all.push(part.derivative(x)),
            View::Call(..) | View::Named(..) => is_analytic = false,
            View::Power(&[base, exponent]) if !exponent.is_integer() => all.extend([base, exponent]),
            _ => {}
        }
        true
    });
    is_analytic.then(|| all.into_iter().map(without_tangents).collect())
}

/// `terms[0]` with one spelling for radicands that are positive multiples of one another: that of the later terms.
fn with_like_roots(terms: &[Term], x: Term) -> Term {
    let is_root = |part: Term| part.base().is_sum() && !part.exponent().is_integer() && !part.is_free_of(x);
    let mut radicands = Terms::new();
    for term in terms.iter().rev() {
        term.walk(|part| {
            radicands.extend((is_root(part) && !radicands.contains(&part.base())).then(|| part.base()));
            part.function().is_none()
        });
    }
    terms[0].replace(|part| match part.view() {
        View::Call(..) => Some(part),
        View::Power(&[base, exponent]) if is_root(part) => {
            radicands.iter().take_while(|other| **other != base).find_map(|&other| {
                let ratio = together(base / other);
                ratio.as_number()?.is_positive().then(|| ratio.pow(exponent) * other.pow(exponent))
            })
        }
        _ => None,
    })
}

fn rate(kernel: Term, x: Term) -> Term {
    without_tangents(match kernel.view() {
        View::Power(&[base, exponent]) if exponent.is_free_of(x) => exponent * base.derivative(x) / base,
        View::Power(&[base, exponent]) => (exponent * base.apply(Function::Log)).derivative(x),
        _ => kernel.derivative(x) / kernel,
    })
}

impl Tower {
    /// The tower that `term` lies in, and its value there.
    fn of(term: Term, x: Term) -> Option<(Tower, Fraction)> {
        let mut terms = with_derivatives(term, x)?;
        terms[0] = with_like_roots(&terms, x);
        let field = Field::of(&terms);
        let value = field.read(terms[0])?;
        let mut pending = value.variables();
        pending.extend(field.read(x)?.variables());
        let mut generators = Vec::<Generator>::new();
        while let Some(var) = pending.pop() {
            let kernel = kernel_of(var);
            if kernel.term.is_free_of(x) || generators.iter().any(|known| known.var == var) {
                continue;
            }
            let rate = field.read(rate(kernel.term, x)).filter(|_| generators.len() < MAX_GENERATORS)?;
            pending.extend(rate.variables());
            pending.extend(kernel.base.iter().flat_map(Fraction::variables));
            generators.push(Generator { var, rate, index: kernel.index, cosine_square: None });
        }
        generators.sort_by_cached_key(|generator| {
            let term = kernel_of(generator.var).term;
            std::cmp::Reverse((term.size(), term))
        });
        let mut tower = Tower { x, field, generators };
        tower.pair_cosines()?;
        Some((tower, value))
    }

    fn pair_cosines(&mut self) -> Option<()> {
        for place in 0..self.generators.len() {
            let kernel = kernel_of(self.generators[place].var).term;
            let (sine, sign) = match kernel.base().view() {
                _ if kernel.exponent().as_number().is_none() => continue,
                View::Call(Function::Cos, &[u]) => (u.apply(Function::Sin), -1),
                View::Call(Function::Cosh, &[u]) => (u.apply(Function::Sinh), 1),
                _ => continue,
            };
            let square = |term: Term| self.field.read(term.powi(2))?.powers().first().copied();
            let ((_, index), (sine, degree)) = (square(kernel.base())?, square(sine)?);
            self.generators[place].cosine_square = Some((sign, self.place(sine.as_var()?)?, degree));
            self.generators[place].index = Some(index);
        }
        Some(())
    }

    fn place(&self, var: Var) -> Option<usize> {
        self.generators.iter().position(|generator| generator.var == var)
    }

    /// The value of a term that needs no further generator.
    fn read(&self, term: Term) -> Option<Fraction> {
        let value = self.field.read(without_tangents(term))?;
        let is_known = |var: &Var| self.place(*var).is_some() || kernel_of(*var).term.is_free_of(self.x);
        value.variables().iter().all(is_known).then_some(value)
    }

    fn generators_in(&self, atom: Atom) -> impl Iterator<Item = &Generator> {
        atom.poly().degrees().into_iter().filter_map(|(var, _)| Some(&self.generators[self.place(var)?]))
    }

    fn varies(&self, atom: Atom) -> bool {
        self.generators_in(atom).next().is_some()
    }

    /// The factors of the denominator that vary, with their orders.
    fn poles<'a>(&'a self, value: &'a Fraction) -> impl Iterator<Item = (Atom, i32)> + 'a {
        value.powers().iter().filter(|power| power.1 < 0 && self.varies(power.0)).map(|power| (power.0, -power.1))
    }

    /// Whether a vector may hold negative powers of the atom, as it may of any generator that obeys no relation.
    fn is_unit(&self, atom: Atom) -> bool {
        atom.as_var().is_some() && self.generators_in(atom).all(|generator| generator.index.is_none())
    }

    /// The derivative of an atom divided by the atom.
    fn rate_of(&self, atom: Atom) -> Fraction {
        let poly = atom.poly();
        let slopes = self.generators_in(atom).map(|generator| {
            let own = Fraction::power(generator.var.into(), 1);
            &(&Fraction::from_poly(poly.derivative(generator.var)) * &own) * &generator.rate
        });
        &Fraction::sum(slopes) * &Fraction::power(atom, -1)
    }

    fn monomial(&self, exponents: &Exponents) -> Fraction {
        let powers = self.generators.iter().zip(exponents).filter(|(_, exponent)| **exponent != 0);
        powers
            .fold(Fraction::ONE, |all, (generator, &exponent)| &all * &Fraction::power(generator.var.into(), exponent))
    }

    /// The coefficients of the monomials of a value with no denominator but units.
    fn vector(&self, value: &Fraction) -> Option<Vector> {
        let is_above = |atom: Atom, exponent: i32| exponent > 0 && self.varies(atom);
        let multiplied = |value: &Fraction| {
            let above = value.powers().iter().filter(|&&(atom, exponent)| is_above(atom, exponent));
            let product =
                above.fold(IntPoly::constant(Int::ONE), |all, power| &all * &power.0.poly().pow(power.1 as u32));
            (product, value.filter(|atom, exponent| !is_above(atom, exponent)))
        };
        let (mut product, mut rest) = multiplied(value);
        if self.generators.iter().any(|generator| generator.index.is_some() && generator.cosine_square.is_none()) {
            // Reading the product back lowers the powers of its roots.
            (product, rest) = multiplied(&(&Fraction::from_poly(product) * &rest));
        }
        let mut offset: Exponents = smallvec![0; self.generators.len()];
        for &(atom, exponent) in rest.powers().iter().filter(|power| self.varies(power.0)) {
            offset[self.place(atom.as_var().filter(|_| self.is_unit(atom))?)?] = i16::try_from(exponent).ok()?.into();
        }
        let constant = rest.filter(|atom, _| !self.varies(atom));
        let mut vector = Vector::default();
        for (monomial, whole) in product.into_terms() {
            let mut exponents = offset.clone();
            let mut parameters = SmallVec::<[(Var, u32); 6]>::new();
            for (var, degree) in monomial.powers() {
                match self.place(var) {
                    Some(place) => exponents[place] += degree as i32,
                    None => parameters.push((var, degree)),
                }
            }
            let coefficient = Fraction::from_poly(IntPoly::term(Monomial::from_powers(parameters), whole));
            vector.add(exponents, &coefficient * &constant);
        }
        Some(self.without_squared_cosines(vector))
    }

    fn without_squared_cosines(&self, mut vector: Vector) -> Vector {
        for (cosine, generator) in self.generators.iter().enumerate() {
            let Some(((sign, sine, degree), index)) = generator.cosine_square.zip(generator.index) else { continue };
            while let Some((mut exponents, coefficient)) = vector.take_highest_in(cosine, index) {
                budget::spend(4);
                exponents[cosine] -= index;
                vector.add(exponents.clone(), coefficient.clone());
                exponents[sine] += degree;
                vector.add(exponents, coefficient.scale(&sign.into()));
            }
        }
        vector
    }
}
