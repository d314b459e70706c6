//! A word that writes exponentials, or circular or hyperbolic functions by Euler's formulas, in one exponential.

use smallvec::smallvec;

use super::quotients::{in_power, side};
use super::radicals::common_unit;
use super::structure::replace_powers;
use super::{Word, function_kind, functions_acting_on, variable};
use crate::algebra;
use crate::term::Function::{self, Cos, Cosh, Sin, Sinh, Tan, Tanh};
use crate::term::{Constant, Term, Terms};

pub const WORDS: &[Word] = &[Word::binding(
    "in_exponential(f, x, z, e, g)",
    2,
    "`f` is `z*g` at `z = e`, where `g` is rational in `z`, and `e` is the highest power of an exponential that serves. \
     `f` holds exponentials alone, or circular or hyperbolic functions alone.",
    |args| in_exponential(args[0], variable(args[1])?, variable(args[2])?),
)];

fn in_exponential(term: Term, x: Term, z: Term) -> Option<Terms> {
    let is_only = |kind| function_kind(kind).is_some_and(|bits| functions_acting_on(term, x) & !bits == 0);
    let is_rational = |form: &(Term, Term)| form.1.is_free_of(x) && functions_acting_on(form.1, z) == 0;
    let (unit, function) = if is_only("circular") {
        by_euler(term, &algebra::arcs(term, x), Term::constant(Constant::I), z).filter(is_rational)?
    } else if is_only("hyperbolic") {
        by_euler(term, &hyperbolic_arcs(term, x), Term::integer(1), z).filter(is_rational)?
    } else {
        let mut units = if is_only("exp") { algebra::common_exponentials(term, x) } else { Terms::new() };
        units.truncate(usize::from(units.len() == 1));
        term.walk(|part| {
            let (inner, outer) = (part.base(), part.exponent());
            let is_exponential = inner.base().is_free_of(x) && !inner.exponent().is_free_of(x);
            units.extend((is_exponential && outer.as_number().is_none() && outer.is_free_of(x)).then_some(part));
            !part.is_free_of(x)
        });
        units.into_iter().map(|unit| (unit, replace_powers(term, x, unit, z))).find(is_rational)?
    };
    Some(match in_power(function / z, z, z) {
        Some(found) => smallvec![unit.pow(found[0]), found[1]],
        None => smallvec![unit, function / z],
    })
}

fn hyperbolic_arcs(term: Term, x: Term) -> Terms {
    let mut found = Terms::new();
    for function in [Sinh, Cosh, Tanh] {
        term.walk(|part| {
            let arc = part.as_call(function).map(|args| args[0]);
            found.extend(arc.filter(|arc| !arc.is_free_of(x) && !found.contains(arc)));
            part.has(function)
        });
    }
    found
}

/// An exponential, and `term` with `z` for it. The waves of an arc `u` are functions of `exp(rate*u)`.
fn by_euler(term: Term, arcs: &[Term], rate: Term, z: Term) -> Option<(Term, Term)> {
    let (unit, i) = (common_unit(arcs)?, Term::constant(Constant::I));
    let exponential = Term::constant(Constant::E).pow(rate * unit);
    let written_in = |y: Term| {
        algebra::together(term.replace(|part| {
            let function = part.function().filter(|own| [Sin, Cos, Tan, Sinh, Cosh, Tanh].contains(own))?;
            let arc = Some(part.args()[0]).filter(|arc| arcs.contains(arc))?;
            Some(wave(function, y.pow(algebra::together(arc / unit))))
        }))
    };
    let is_real_below = |form: Term| !side(form, true).contains(i);
    let plain = written_in(z);
    // A quarter turn keeps `I` out of a denominator such as `1 + sin(x)`.
    let turned = (!is_real_below(plain)).then(|| written_in(-i * z)).filter(|&form| is_real_below(form));
    Some(turned.map_or((exponential, plain), |form| (i * exponential, form)))
}

/// The function of `u`, where `power` is `exp(u)` for a hyperbolic one and `exp(I*u)` for a circular one.
fn wave(function: Function, power: Term) -> Term {
    let [odd, even] = [-1, 1].map(|sign| (power.powi(2) + sign) / (power * 2));
    let value = match function {
        Sin | Sinh => odd,
        Cos | Cosh => even,
        _ => odd / even,
    };
    if matches!(function, Sin | Tan) { value / Term::constant(Constant::I) } else { value }
}
