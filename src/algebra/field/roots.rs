//! The relations that roots satisfy, such as `sqrt(2)^2 = 2` and `I^2 = -1`.

use num_integer::Integer;

use super::Fraction;
use super::table::{Atom, is_root, kernel_of};
use crate::algebra::integers::{IntPoly, Var};
use crate::numeric;

/// The part of `root^exponent` that is a whole power of the radicand, if any: its exponent and its value.
pub fn excess(root: Var, exponent: i32) -> Option<(i32, Fraction)> {
    let kernel = kernel_of(root);
    let index = kernel.index?;
    let whole = Some(exponent.div_euclid(index)).filter(|&whole| whole != 0)?;
    Some((whole * index, kernel.base.as_ref()?.powi(whole)?))
}

/// Roots are the highest variables, so the first term has one if any has.
pub fn has_root(poly: &IntPoly) -> bool {
    poly.terms().first().and_then(|term| term.0.powers().next()).is_some_and(|power| is_root(power.0))
}

/// The value of a polynomial in which some root reaches its index; `None` for any other.
pub fn reduce(poly: &IntPoly) -> Option<Fraction> {
    if !has_root(poly) {
        return None;
    }
    let reaches_index = |&(var, degree): &(Var, u32)| {
        is_root(var) && degree > 1 && kernel_of(var).index.is_some_and(|index| degree as i32 >= index)
    };
    let (root, _) = poly.degrees().into_iter().find(reaches_index)?;
    let parts = poly.coefficients(root).into_iter();
    Some(Fraction::sum(
        parts.map(|(degree, part)| &Fraction::from_poly(part) * &Fraction::power(root.into(), degree as i32)),
    ))
}

/// Whether the atom is a sum of roots of numbers.
pub fn is_numeric(atom: Atom) -> bool {
    let is_surd =
        |var: Var| is_root(var) && kernel_of(var).base.as_ref().is_some_and(|base| base.as_number().is_some());
    atom.is_sum() && atom.poly().terms().iter().all(|term| term.0.powers().all(|power| is_surd(power.0)))
}

/// One over a sum of square roots of numbers, with a rational denominator.
pub fn rationalised_recip(atom: Atom) -> Option<Fraction> {
    if !is_numeric(atom) {
        return None;
    }
    let poly = atom.poly();
    let root = poly.degrees()[0].0;
    let index = kernel_of(root).index? as u32;
    let stride = poly.terms().iter().fold(index, |stride, term| stride.gcd(&term.0.degree(root)));
    // Only then is the norm free of this root. Otherwise it could factor back into the same sum.
    if index != 2 * stride {
        return None;
    }
    let conjugate = poly.map_terms(|monomial, value| {
        Some((monomial.clone(), if (monomial.degree(root) / stride).is_odd() { -value } else { value.clone() }))
    });
    let norm = Fraction::from_poly(&*poly * &conjugate);
    Some((&Fraction::from_poly(conjugate) * &norm.recip()?).multiplied_out())
}

/// Whether a sum vanishes through a relation that the field does not know, as `sin(a)^2 + cos(a)^2 - 1` does.
pub fn is_hidden_zero(atom: Atom) -> bool {
    let all_symbols = || atom.poly().degrees().iter().all(|entry| kernel_of(entry.0).term.is_symbol());
    *atom.entry().is_hidden_zero.get_or_init(|| !all_symbols() && numeric::is_zero(atom.written().0))
}
