//! The Risch-Norman (parallel Risch) method: splitting a function as `S' + T` by undetermined coefficients.
//!
//! `S` is a polynomial in the generators over a denominator that the poles dictate, and `T` is a combination of
//! fractions with simple poles. The monomials of `S` are not listed beforehand: one is tried when its derivative
//! meets a monomial that is already in the equation.
//!
//! See Norman and Moore, "Implementing the new Risch integration algorithm", 1977; Bronstein, "Symbolic Integration I:
//! Transcendental Functions", 1997.

use std::collections::{BTreeMap, BTreeSet};

use smallvec::smallvec;

use super::echelon::{Echelon, Exponents, Remainder, Vector};
use super::simple_poles::simple_fractions;
use super::{Generator, Tower};
use crate::algebra::field::{Atom, kernel_of};
use crate::algebra::{Fraction, together};
use crate::term::{Function, Number, Term, budget};

const MAX_WORK: u64 = 1_000_000;
const MAX_UNKNOWNS: usize = 600;
/// The most monomials that the roots and cosines may form.
const MAX_CLASSES: usize = 32;

/// `(S, T)` with `term = S' + T`, where each term of `T` is a fraction with simple poles, such as `v'/v`.
pub fn exact_part(term: Term, x: Term) -> Option<(Term, Term)> {
    budget::within(MAX_WORK, || split(term, x)).ok()?
}

fn split(term: Term, x: Term) -> Option<(Term, Term)> {
    let (tower, value) = Tower::of(term, x)?;
    let poles: Vec<(Atom, i32)> = tower.poles(&value).filter(|pole| !tower.is_unit(pole.0)).collect();
    // Differentiation raises the order of a pole by one, unless a relation between the generators hides that.
    let is_related = |atom: Atom| atom.as_var().is_none() && tower.generators_in(atom).any(is_algebraic);
    let lowered = |is_kept: &dyn Fn(Atom) -> bool| {
        poles.iter().map(|&(atom, order)| (atom, order - i32::from(!is_kept(atom)))).filter(|pole| pole.1 > 0).collect()
    };
    let simple = simple_fractions(&tower, term, &value);
    let solve = |denominator: Vec<(Atom, i32)>| Equation::new(&tower, &value, &denominator, &simple)?.solve();
    solve(lowered(&|_| false))
        .or_else(|| poles.iter().any(|pole| is_related(pole.0)).then(|| solve(lowered(&is_related)))?)
}

fn is_algebraic(generator: &Generator) -> bool {
    generator.index.is_some()
        || matches!(kernel_of(generator.var).term.base().function(), Some(Function::Sin | Function::Sinh))
}

enum Unknown {
    /// The coefficient of a monomial in the numerator of `S`.
    Monomial(Exponents),
    /// That of a fraction in `T`.
    Fraction(Term),
}

/// What differentiation does to `m*r/denominator`, for one monomial `r` in the roots and cosines and any monomial
/// `m` in the other generators: it gives `m` times `fixed` plus each exponent of `m` times its vector.
struct Class {
    own: Exponents,
    fixed: Vector,
    by_exponent: Vec<(usize, Vector)>,
}

/// `value = S' + T`, multiplied through so that no denominator remains.
struct Equation<'t> {
    tower: &'t Tower,
    denominator: Fraction,
    classes: Vec<Class>,
    target: Vector,
    echelon: Echelon<Unknown>,
}

impl<'t> Equation<'t> {
    fn new(tower: &'t Tower, value: &Fraction, poles: &[(Atom, i32)], simple: &[(Term, Fraction)]) -> Option<Self> {
        let product = |powers: &mut dyn Iterator<Item = (Atom, i32)>| {
            powers.fold(Fraction::ONE, |all, (atom, order)| &all * &Fraction::power(atom, order))
        };
        let denominator = product(&mut poles.iter().copied());
        let own_rates: Vec<_> =
            poles.iter().map(|pole| tower.rate_of(pole.0).scale(&(-i64::from(pole.1)).into())).collect();
        let raised: Vec<_> =
            [value].into_iter().chain(simple.iter().map(|own| &own.1)).map(|own| own * &denominator).collect();
        let mut orders = BTreeMap::<Atom, i32>::new();
        for own in tower.generators.iter().map(|generator| &generator.rate).chain(&own_rates).chain(&raised) {
            for (atom, order) in tower.poles(own).filter(|pole| !tower.is_unit(pole.0)) {
                orders.entry(atom).and_modify(|known| *known = order.max(*known)).or_insert(order);
            }
        }
        let multiplier = product(&mut orders.into_iter());
        let mut echelon = Echelon::new();
        for ((term, _), own) in simple.iter().zip(&raised[1..]) {
            echelon.insert(Unknown::Fraction(*term), tower.vector(&(own * &multiplier))?);
        }
        let classes = root_monomials(tower)?.into_iter().map(|own| Class::new(tower, own, &multiplier, &own_rates));
        let (classes, target) = (classes.collect::<Option<_>>()?, tower.vector(&(&raised[0] * &multiplier))?);
        Some(Equation { tower, denominator, classes, target, echelon })
    }

    fn solve(mut self) -> Option<(Term, Term)> {
        let bounds = self.bounds();
        let mut met: BTreeSet<Exponents> = self.target.monomials().cloned().collect();
        let mut newly_met: Vec<Exponents> = met.iter().cloned().collect();
        let mut tried = BTreeSet::new();
        let mut remainder = Remainder::from(std::mem::take(&mut self.target));
        let shifts: Vec<_> = self.classes.iter().map(Class::shifts).collect();
        while !self.echelon.reduce(&mut remainder) {
            let mut trials = BTreeMap::new();
            for (class, shifts) in self.classes.iter().zip(&shifts) {
                for (monomial, shift) in newly_met.iter().flat_map(|own| shifts.iter().map(move |shift| (own, shift))) {
                    budget::spend(1);
                    let free: Exponents = monomial.iter().zip(shift).map(|(a, b)| a - b).collect();
                    if free.iter().zip(&bounds).all(|(exponent, bound)| bound.contains(exponent)) {
                        let whole: Exponents = free.iter().zip(&class.own).map(|(a, b)| a + b).collect();
                        trials.insert(whole, (class, free));
                    }
                }
            }
            trials.retain(|whole, _| tried.insert(whole.clone()));
            if trials.is_empty() || tried.len() > MAX_UNKNOWNS {
                return None;
            }
            newly_met.clear();
            for (whole, (class, free)) in trials {
                let derivative = class.derivative(&free);
                newly_met.extend(derivative.monomials().filter(|own| met.insert((*own).clone())).cloned());
                self.echelon.insert(Unknown::Monomial(whole), derivative);
            }
        }
        Some(write(self.tower, self.echelon.into_combination(remainder), &self.denominator.recip()?))
    }

    /// The exponents that each generator may have in `S`; those of roots and cosines are set by the class.
    fn bounds(&self) -> Vec<std::ops::RangeInclusive<i32>> {
        let range = |(place, generator): (usize, &Generator)| {
            let exponents = || self.target.monomials().map(|monomial| monomial[place]).chain([0]);
            let (low, high) = (exponents().min().unwrap_or(0), exponents().max().unwrap_or(0));
            let in_denominator =
                self.denominator.powers().iter().map(|&(atom, order)| atom.poly().degree(generator.var) as i32 * order);
            if generator.index.is_some() { 0..=0 } else { low..=high.max(in_denominator.sum()) + 1 }
        };
        self.tower.generators.iter().enumerate().map(range).collect()
    }
}

/// The monomials in the roots and cosines, each below its index.
fn root_monomials(tower: &Tower) -> Option<Vec<Exponents>> {
    tower.generators.iter().try_fold(vec![smallvec![]], |all: Vec<Exponents>, generator| {
        let index = generator.index.unwrap_or(1);
        let longer = all.iter().flat_map(|own| (0..index).map(move |next| own.iter().copied().chain([next]).collect()));
        (all.len() * index as usize <= MAX_CLASSES).then(|| longer.collect())
    })
}

impl Class {
    fn new(tower: &Tower, own: Exponents, multiplier: &Fraction, own_rates: &[Fraction]) -> Option<Class> {
        let scale = &tower.monomial(&own) * multiplier;
        let one: Exponents = smallvec![0; own.len()];
        let (mut fixed, mut by_exponent) = (Vector::default(), Vec::new());
        for rate in own_rates {
            fixed.add_multiple(&tower.vector(&(rate * &scale))?, &one, &Fraction::ONE);
        }
        for (place, generator) in tower.generators.iter().enumerate() {
            let vector = || tower.vector(&(&generator.rate * &scale));
            match own[place] {
                _ if generator.index.is_none() => by_exponent.push((place, vector()?)),
                0 => {}
                exponent => fixed.add_multiple(&vector()?, &one, &Number::from(i64::from(exponent)).into()),
            }
        }
        Some(Class { own, fixed, by_exponent })
    }

    /// The monomials by which differentiation may multiply.
    fn shifts(&self) -> BTreeSet<Exponents> {
        self.by_exponent.iter().map(|own| &own.1).chain([&self.fixed]).flat_map(Vector::monomials).cloned().collect()
    }

    fn derivative(&self, monomial: &Exponents) -> Vector {
        let mut derivative = Vector::default();
        derivative.add_multiple(&self.fixed, monomial, &Fraction::ONE);
        for (place, vector) in self.by_exponent.iter().filter(|own| monomial[own.0] != 0) {
            derivative.add_multiple(vector, monomial, &Number::from(i64::from(monomial[*place])).into());
        }
        derivative
    }
}

/// `S`, as one fraction or collected by its functions, and `T`.
fn write(tower: &Tower, solution: Vec<(Unknown, Fraction)>, over: &Fraction) -> (Term, Term) {
    let (mut groups, mut rest) = (BTreeMap::<Exponents, Vec<Fraction>>::new(), Vec::new());
    let is_x = |place: usize| kernel_of(tower.generators[place].var).term.base() == tower.x;
    for (unknown, coefficient) in solution {
        match unknown {
            Unknown::Fraction(term) => rest.push(coefficient.to_compact_term() * term),
            Unknown::Monomial(exponents) => {
                let functions = exponents.iter().enumerate().map(|(place, &own)| if is_x(place) { 0 } else { own });
                groups.entry(functions.collect()).or_default().push(&coefficient * &tower.monomial(&exponents));
            }
        }
    }
    let groups: Vec<_> = groups.into_values().map(|group| &Fraction::sum(group) * over).collect();
    let collected = Term::sum(groups.iter().map(Fraction::to_compact_term));
    let forms = [collected, Fraction::sum(groups).to_compact_term(), together(collected)];
    (forms.into_iter().min_by_key(|form| form.size()).unwrap_or(collected), Term::sum(rest))
}
