//! Factoring over the rationals in any number of variables, the cheap cases first.
//!
//! See Geddes, Czapor and Labahn, "Algorithms for Computer Algebra", 1992.

mod kronecker;
mod lifting;
mod modular;
mod zassenhaus;

use num_integer::Integer;

use super::integers::{Int, IntPoly, Monomial, Var};
use crate::term::{Order, budget};
use lifting::Lifting;
pub use modular::{ModPoly, Prime};

/// How many images must split before the polynomial is suspected of splitting too.
const IMAGES_TRIED: usize = 2;

/// The irreducible factors of a primitive polynomial, each primitive, with their multiplicities.
pub fn irreducible_factors(mut poly: IntPoly) -> Vec<(IntPoly, u32)> {
    let mut factors = Vec::new();
    while !poly.is_constant() {
        let found = some_factors(&poly);
        if found.is_empty() {
            factors.push((poly, 1));
            break;
        }
        for factor in found {
            let count = poly.divide_out(&factor);
            factors.push((factor, count));
        }
    }
    factors
}

/// Some distinct irreducible factors; none if the polynomial is itself irreducible.
fn some_factors(poly: &IntPoly) -> Vec<IntPoly> {
    let mut degrees = poly.degrees();
    degrees.order_by_key(|entry| entry.1);
    let (main, degree) = degrees[0];
    if degree > 1
        && let Some(factors) = factors_along_line(poly, &degrees)
    {
        return factors;
    }
    let content = factors_without(poly, main);
    if degree == 1 || !content.is_empty() {
        return content;
    }
    let others: Vec<Var> = degrees[1..].iter().map(|entry| entry.0).collect();
    factors_from_images(poly, main, &others)
}

/// The irreducible factors in which `var` does not occur. They divide its shortest coefficient.
fn factors_without(poly: &IntPoly, var: Var) -> Vec<IntPoly> {
    if poly.terms().len() <= 3 {
        return Vec::new();
    }
    let mut parts = poly.coefficients(var);
    parts.order_by_key(|part| part.1.terms().len());
    let shortest = parts.swap_remove(0).1;
    let candidates = irreducible_factors(shortest.primitive()).into_iter().map(|factor| factor.0);
    candidates.filter(|factor| parts.iter().all(|part| part.1.divide(factor).is_some())).collect()
}

/// Factors a form in two monomials, such as `b*c` and `a*d`, as a polynomial in their quotient.
fn factors_along_line(poly: &IntPoly, degrees: &[(Var, u32)]) -> Option<Vec<IntPoly>> {
    let (first, last) = (&poly.terms().first()?.0, &poly.terms().last()?.0);
    let length = first.powers().chain(last.powers()).fold(0, |length, power| length.gcd(&power.1));
    let root = |end: &Monomial| Monomial::from_powers(end.powers().map(|(var, exponent)| (var, exponent / length)));
    let (up, down) = (root(first), root(last));
    if up.powers().count() + down.powers().count() != degrees.len() {
        return None;
    }
    let (var, step) = up.powers().next()?;
    let at = |index: u32, degree: u32| up.pow(index).times(&down.pow(degree - index));
    budget::spend(u64::from(length));
    let mut dense = vec![Int::ZERO; length as usize + 1];
    for (monomial, value) in poly.terms() {
        let index =
            Some(monomial.degree(var) / step).filter(|&index| index <= length && at(index, length) == *monomial)?;
        dense[index as usize] = value.clone();
    }
    let mut factors = zassenhaus::distinct_factors(dense);
    factors.retain(|factor| factor.len() <= length as usize);
    let restore = |factor: Vec<Int>| {
        let degree = factor.len() as u32 - 1;
        IntPoly::from_terms((0..).zip(factor).map(|(index, value)| (at(index, degree), value)).collect())
    };
    Some(factors.into_iter().map(restore).collect())
}

/// The general case, for a polynomial whose every factor has `main` in it.
fn factors_from_images(poly: &IntPoly, main: Var, others: &[Var]) -> Vec<IntPoly> {
    let degree = poly.degree(main);
    let mut random = Sequence::default();
    let mut images = Vec::new();
    let (mut range, mut may_have_content, mut may_repeat) = (8, true, true);
    while images.len() < IMAGES_TRIED {
        range += 2;
        let point: Vec<(Var, Int)> = others.iter().map(|&var| (var, (1 + random.below(range) as i64).into())).collect();
        let image = image_at(poly, main, &point);
        if image.degree(main) < degree || image.terms().last().is_none_or(|term| !term.0.is_one()) {
            continue;
        }
        let factors = irreducible_factors(image.primitive());
        if let [(_, 1)] = factors[..] {
            return Vec::new();
        }
        if std::mem::take(&mut may_have_content)
            && let Some(content) = others.iter().map(|&var| factors_without(poly, var)).find(|found| !found.is_empty())
        {
            return content;
        }
        if factors.iter().all(|factor| factor.1 == 1) {
            may_repeat = false;
            images.push((point, factors));
        } else if std::mem::take(&mut may_repeat) {
            let repeated = poly.gcd(&poly.derivative(main)).primitive();
            if !repeated.is_constant() {
                return irreducible_factors(repeated).into_iter().map(|factor| factor.0).collect();
            }
        }
    }
    let fewest = images.into_iter().min_by_key(|image| image.1.len());
    fewest.and_then(|(point, factors)| lifted_factor(poly, main, &point, &factors)).into_iter().collect()
}

fn image_at(poly: &IntPoly, main: Var, point: &[(Var, Int)]) -> IntPoly {
    poly.map_terms(|monomial, value| {
        let value = point.iter().fold(value.clone(), |value, (var, at)| &value * &at.pow(monomial.degree(*var)));
        Some((Monomial::power(main, monomial.degree(main)), value))
    })
}

/// The factor whose image is a product of the fewest of `images`, which makes it irreducible.
fn lifted_factor(poly: &IntPoly, main: Var, point: &[(Var, Int)], images: &[(IntPoly, u32)]) -> Option<IntPoly> {
    let lifting = Lifting::new(poly, main, point);
    let mut choices = (1..=images.len() / 2).flat_map(|size| subsets(images.len(), size));
    let multiple = choices.find_map(|chosen| {
        let mut sides = [IntPoly::constant(Int::ONE), IntPoly::constant(Int::ONE)];
        for (index, (image, _)) in images.iter().enumerate() {
            let side = &mut sides[usize::from(!chosen.contains(&index))];
            *side = &*side * image;
        }
        lifting.lift(&sides[0], &sides[1])
    })?;
    let mut factor = multiple.primitive();
    for content in factors_without(&factor, main) {
        factor.divide_out(&content);
    }
    Some(factor)
}

/// The rising lists of `size` indices below `count`.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect::<Vec<_>>()), move |chosen| {
        budget::spend(2 + size as u64);
        let place = (0..size).rfind(|&place| chosen[place] + size - place < count)?;
        Some(chosen[..place].iter().copied().chain(chosen[place] + 1..).take(size).collect())
    })
}

/// Numbers that look random and are the same in every run.
#[derive(Default)]
struct Sequence(u64);

impl Sequence {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % bound
    }
}
