//! Functional decomposition of a rational function, and Padé approximation of its roots.
//!
//! See von zur Gathen and Gerhard, "Modern Computer Algebra", 1999.

use super::torsion::has_finite_order;
use crate::algebra::{Field, Fraction, Polynomial, Rational};
use crate::term::{Term, budget};

/// Contact is sought up to this order, summed over the roots of the modulus, and with this much work; simple contact
/// always is. The coefficients grow fast where the search is bound to fail.
const USUAL_REACH: (usize, u64) = (6, 30_000);
/// The same at one rational point of an elliptic curve over the rationals, once it is known to have a finite order.
const LONG_REACH: (usize, u64) = (24, 3_000_000);

/// The numerator and the denominator of each term, in one field.
fn read_quotients<const N: usize>(terms: [Term; N], x: Term) -> Option<[[Polynomial; 2]; N]> {
    let field = Field::of(&terms);
    let each = terms.iter().map(|&term| Rational::read_in(&field, term, x));
    each.map(|own| own.map(|own| [own.numerator(), own.denominator()])).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// The rational function of `t` that gives `outer` when `t` is `inner`, both being rational in `x`.
pub fn rational_in(outer: Term, x: Term, inner: Term, t: Term) -> Option<Term> {
    if inner == x {
        return Some(outer.substitute(x, t));
    }
    let [sides, [above, below]] = read_quotients([outer, inner], x)?;
    let step = Some(above.degree().max(below.degree())).filter(|&step| step > 0)?;
    let degree = sides[0].degree().max(sides[1].degree()).div_ceil(step);
    // The digits are found modulo one side of `inner`, which must not be constant.
    let is_flipped = above.degree() == 0;
    let (base, unit) = if is_flipped { (&below, &above) } else { (&above, &below) };
    let written = |side: &Polynomial| {
        let mut digits = homogeneous_digits(side.clone(), base, unit, degree)?;
        if is_flipped {
            digits.reverse();
        }
        Some(Polynomial::new(digits).to_factored_term(t))
    };
    Some(written(&sides[0])? / written(&sides[1])?)
}

/// The constants `c[k]` for which `rest` is the sum of `c[k]*base^k*unit^(degree - k)`.
fn homogeneous_digits(
    mut rest: Polynomial,
    base: &Polynomial,
    unit: &Polynomial,
    degree: usize,
) -> Option<Vec<Fraction>> {
    let mut digits = Vec::new();
    for left in (0..=degree).rev() {
        let power = unit.pow(left as u32);
        let digit = rest.remainder(base).leading() * &power.remainder(base).leading().recip()?;
        let (quotient, remainder) = (&rest - &power.scale(&digit)).divide(base);
        rest = Some(quotient).filter(|_| remainder.is_zero())?;
        digits.push(digit);
    }
    rest.is_zero().then_some(digits)
}

/// Polynomials `a` and `b` and a constant `k` such that `a^index - k*radicand*b^index` vanishes at all the roots of
/// `modulus`, and elsewhere only at roots of `radicand`. At the former, `a/b` is a constant multiple of `start`.
pub fn root_with_contact(start: Term, radicand: Term, index: u32, modulus: Term, x: Term) -> Option<[Term; 3]> {
    let [[above, below], [radicand, _], [modulus, _]] = read_quotients([start, radicand, modulus], x)?;
    let is_numeric = radicand.terms().chain(modulus.terms()).all(|term| term.1.as_number().is_some());
    let is_elliptic = is_numeric && index == 2 && radicand.degree() <= 4 && modulus.degree() == 1;
    let is_torsion = is_elliptic && has_finite_order(&radicand, &modulus)?;
    // Any other pole can only share a logarithm with one at infinity, which a cubic does not have.
    if is_elliptic && !is_torsion && radicand.degree() == 3 {
        return None;
    }
    let (highest, work) = if is_torsion { LONG_REACH } else { USUAL_REACH };
    let work = if is_numeric && modulus.degree() > highest { 10 * work } else { work };
    let search = || {
        let start = (&above * &below.inverse_modulo(&modulus)?).remainder(&modulus);
        let start = start.scale(&start.leading().recip()?);
        let ratio = (&start.pow(index) * &radicand.inverse_modulo(&modulus)?).remainder(&modulus);
        let ratio = Some(ratio.leading()).filter(|_| ratio.degree() == 0 && !ratio.is_zero())?;
        let [above, below] = approximate(start, &radicand.scale(ratio), index, &modulus, highest, is_torsion)?;
        let ((top, above), (bottom, below)) = (above.split_content(), below.split_content());
        let ratio = ratio * &(&bottom / &top).pow(index);
        Some([above.to_term(x), below.to_term(x), ratio.to_compact_term()])
    };
    budget::within(work, search).ok()?
}

/// Lifts a root of `radicand` modulo rising powers of `modulus` (Hensel), and tries its Padé approximants.
/// With `spares_infinity`, one that follows the root at infinity too is passed over.
fn approximate(
    mut root: Polynomial,
    radicand: &Polynomial,
    index: u32,
    modulus: &Polynomial,
    highest: usize,
    spares_infinity: bool,
) -> Option<[Polynomial; 2]> {
    let inverse_slope = root.pow(index - 1).scale(&i64::from(index).into()).inverse_modulo(modulus)?;
    let mut power = modulus.clone();
    while power.degree() <= highest.max(modulus.degree()) {
        // An approximant can serve only if the two sides of its equation have nearly the same degree.
        let middle = (power.degree() + radicand.degree() / index as usize) / 2;
        let degrees = match power.degree() {
            order if order <= USUAL_REACH.0.max(modulus.degree()) => middle.saturating_sub(1)..middle + 1,
            order => order / 2..order / 2 + usize::from(order % 2 == 0),
        };
        for degree in degrees.rev() {
            let (above, below) = root.as_quotient_modulo(&power, degree);
            let norm = &above.pow(index) - &(radicand * &below.pow(index));
            if spares_infinity && norm.degree() < above.degree() * index as usize {
                continue;
            }
            let left = norm.divide(&power).0;
            if has_only_roots_of(left, modulus, radicand) && above.inverse_modulo(modulus).is_some() {
                return Some([above, below]);
            }
        }
        let error = (&root.pow(index) - radicand).divide(&power).0;
        root = &root - &(&(&error * &inverse_slope).remainder(modulus) * &power);
        power = &power * modulus;
    }
    None
}

/// Whether the polynomial is a power of `modulus` times a factor of `radicand`.
fn has_only_roots_of(mut polynomial: Polynomial, modulus: &Polynomial, radicand: &Polynomial) -> bool {
    while polynomial.degree() >= modulus.degree() {
        match polynomial.divide(modulus) {
            (quotient, remainder) if remainder.is_zero() => polynomial = quotient,
            _ => break,
        }
    }
    !polynomial.is_zero() && radicand.remainder(&polynomial).is_zero()
}
