//! The values of the parameters at which a term is undefined, or does not depend on them continuously.

use std::collections::BTreeMap;

use super::{Condition, Region};
use crate::algebra::{expand, factor, square_root_parts, together};
use crate::numeric::{sample_values, value_at};
use crate::term::Function::*;
use crate::term::{Fact, Function, Number, Order, Term, Terms, View, budget};

/// How many square roots are cleared from one part.
const MAX_ROOTS: usize = 3;
const WORK_FOR_A_PART: u64 = 100_000;
const SAMPLES: usize = 12;

fn is_fixed(term: Term, variables: &[Term]) -> bool {
    variables.iter().all(|&x| term.is_free_of(x))
}

/// The expressions in parameters alone at whose zeros `term` is undefined.
pub fn divisors(term: Term, variables: &[Term]) -> Terms {
    let (mut found, mut cotangents) = (Terms::new(), Terms::new());
    if !term.has(Integral) && !term.has(RootSum) && !term.has_symbols_besides(variables) {
        return found;
    }
    term.walk(|part| {
        let divisor = match part.view() {
            View::Power(&[base, exponent]) if exponent.as_number().is_some_and(Number::is_negative) => {
                // A cotangent has a value where its tangent has none.
                cotangents.extend(base.as_call(Tan).map(|_| base));
                Some(base)
            }
            View::Call(Log | Asec | Acsc | Asech | Acsch, &[argument]) => Some(argument),
            View::Call(Tan, &[arc]) if is_fixed(arc, variables) && !cotangents.contains(&part) => Some(arc.apply(Cos)),
            View::Call(Atanh | Acoth, &[u]) if is_fixed(u, variables) => Some(factor(u.powi(2) - 1)),
            _ => None,
        };
        for &factor in divisor.iter().flat_map(Term::factors).filter(|&&factor| is_fixed(factor, variables)) {
            add_zeros(factor, &mut found);
        }
        part.has_symbols() && !part.is_polynomial() && part.bound_symbol().is_none()
    });
    found.order();
    found.dedup();
    found
}

/// Adds the simplest expressions that vanish where `term` does.
pub(super) fn add_zeros(term: Term, found: &mut Terms) {
    let upright = |term: Term| if term.looks_negative() { (-term).distributed() } else { term };
    match term.view() {
        _ if !term.has_symbols() => {}
        View::Product(factors) => factors.iter().for_each(|&factor| add_zeros(factor, found)),
        View::Power(&[u, _]) | View::Call(Abs | Sign | Sinh | Tanh | Asin | Atan | Asinh | Atanh, &[u]) => {
            add_zeros(u, found)
        }
        View::Call(Cosh, _) => {}
        View::Named(..) if term.fact(Fact::NeverZero).is_some() => {}
        View::Call(Tan, &[u]) => add_zeros(u.apply(Sin), found),
        View::Call(Log, &[u]) => add_zeros(u - 1, found),
        View::Call(function @ (Sin | Cos), &[u]) => found.push(upright(u).apply(function)),
        _ => found.push(upright(term)),
    }
}

impl Region {
    /// The conditions, none of them implied, that together say that `term` is not zero.
    pub fn nonzero_conditions(&self, term: Term) -> Vec<Condition> {
        if term.is_symbol() {
            return Some(Condition::nonzero(term)).filter(|&own| !self.implies(own)).into_iter().collect();
        }
        let (mut parts, mut zeros) = (Terms::new(), Terms::new());
        add_zeros(term, &mut parts);
        for part in parts.into_iter().filter(|&part| !self.implies(Condition::nonzero(part))) {
            add_zeros(if part.is_sum() { numerator(factor(part)) } else { part }, &mut zeros);
        }
        zeros.into_iter().map(Condition::nonzero).filter(|&condition| !self.implies(condition)).collect()
    }
}

fn numerator(fraction: Term) -> Term {
    Term::product(fraction.factors().iter().copied().filter(|factor| !factor.exponent().looks_negative()))
}

/// The parts of an antiderivative at whose zeros it is singular or steps.
fn critical_parts(term: Term, variables: &[Term]) -> Terms {
    let mut parts = Terms::new();
    term.walk(|part| {
        match part.view() {
            View::Call(Sign, &[u]) => parts.push(u),
            View::Call(Atan, &[u]) if !u.is_real() => parts.push(u.powi(2) + 1),
            _ if is_fixed(part, variables) => {}
            View::Power(&[base, exponent]) if exponent.as_number().is_none_or(Number::is_negative) => parts.push(base),
            View::Call(Log | Asec | Acsc | Asech | Acsch, &[u]) => parts.push(u),
            View::Call(Atanh | Acoth, &[u]) => parts.push(u.powi(2) - 1),
            // A series may diverge at its branch point.
            View::Named(..) if part.functions() & (Function::HYPERGEOMETRIC_BIT | Function::APPELL_BIT) != 0 => {
                parts.extend(part.listed(Fact::Cuts));
            }
            _ => {}
        }
        part.has_symbols() && !part.is_polynomial() && part.bound_symbol().is_none()
    });
    parts
}

/// Where an antiderivative stops being one although it divides by no constant that vanishes: a denominator, a logarithm or
/// a sign in it is singular for every value of the variables. Each item lists terms that must not all be zero.
///
/// Elsewhere it is continuous in the parameters, so that the identity which holds for most values holds for all.
pub fn degeneracies(input: Term, answer: Term, variables: &[Term], region: &Region) -> Vec<Terms> {
    let has_parameters = |part: &Term| part.has_symbols_besides(variables);
    if !has_parameters(&answer) {
        return Vec::new();
    }
    let mut parts = critical_parts(answer, variables);
    parts.retain(|part| has_parameters(part));
    if parts.is_empty() {
        return Vec::new();
    }
    let mut given = critical_parts(input, variables);
    // The input has a value where a sign in it steps.
    input.walk(|part| {
        given.retain(|known| part.as_call(Sign).is_none_or(|args| args[0] != *known) || is_fixed(*known, variables));
        part.has(Sign)
    });
    // A general power of the input may be finite where another power of its base is not.
    answer.walk(|part| {
        let is_lower = |own: Term| (part.exponent() - own.exponent()).as_number().is_none_or(Number::is_negative);
        if part.exponent().has_symbols() && given.contains(&part.base()) {
            let mut is_covered = false;
            input.walk(|own| {
                is_covered |= own.base() == part.base()
                    && (own.exponent().as_number().is_some_and(Number::is_negative) || !is_lower(own));
                !is_covered
            });
            given.retain(|known| is_covered || *known != part.base());
        }
        part.functions() & Function::GENERAL_POWER_BIT != 0
    });
    let mut found = Vec::new();
    for part in parts.into_iter().filter(|part| !given.contains(part)) {
        for &factor in part.factors().iter().filter(|factor| !given.contains(&factor.base())) {
            let own = budget::within(WORK_FOR_A_PART, || vanishing(factor.base(), variables, region));
            found.extend(own.unwrap_or_default());
        }
    }
    found.order();
    found.dedup();
    found
}

/// The ways in which `part` can be zero for all values of the variables, or on a whole interval of them.
fn vanishing(part: Term, variables: &[Term], region: &Region) -> Vec<Terms> {
    let single = |term: Term| {
        region.nonzero_conditions(term).into_iter().map(|condition| Terms::from_slice(&[condition.term()]))
    };
    let part = with_independent_functions(part);
    match part.view() {
        _ if is_fixed(part, variables) => return single(part).collect(),
        View::Sum(_) => {}
        View::Product(factors) => {
            return factors.iter().flat_map(|factor| vanishing(factor.base(), variables, region)).collect();
        }
        View::Call(Abs | Sin | Tan | Sinh | Tanh | Asin | Atan | Asinh | Atanh, &[u]) => {
            return vanishing(u, variables, region);
        }
        _ => return Vec::new(),
    }
    let is_safe = |sum: Term| weights(sum, variables).iter().any(|&weight| region.is_plainly_nonzero(weight));
    let is_flat =
        |term: &Term| term.factors().iter().all(|factor| is_fixed(*factor, variables) || !factor.base().is_sum());
    // Roots of constants, and of the variables themselves, leave the functions in a sum independent.
    let has_no_root =
        |factor: &Term| !factor.has(Function::Sqrt) || is_fixed(*factor, variables) || factor.base().is_symbol();
    let is_plain = |sum: Term| sum.terms().iter().all(|term| is_flat(term) && term.factors().iter().all(has_no_root));
    let stays = |base: Term| match base.is_sum() && !is_fixed(base, variables) {
        true => Some(expand(base)).is_some_and(|sum| is_plain(sum) && is_safe(sum)),
        false => variables.contains(&base) || (is_fixed(base, variables) && region.is_plainly_nonzero(base)),
    };
    let has_plain_numerator = || {
        let mut is_clear = part.has(Function::Sqrt);
        part.walk(|own| {
            is_clear &= own.exponent().is_integer() || has_no_root(&own);
            is_clear && !has_no_root(&own)
        });
        is_clear && numerator(together(part)).factors().iter().all(|factor| stays(factor.base()))
    };
    if if is_plain(part) { is_safe(part) } else { has_plain_numerator() } {
        return Vec::new();
    }
    // The product of the conjugates vanishes wherever the part does.
    let (mut norm, mut is_exact) = (with_conjugates(part), false);
    if norm == part {
        (norm, is_exact) = (numerator(together(part)), !part.has(Function::Sqrt));
    }
    for _ in 0..MAX_ROOTS {
        let cleared = with_conjugates(norm);
        is_exact &= cleared == norm;
        norm = cleared;
    }
    let (mut found, norm) = (Vec::new(), numerator(together(with_independent_functions(norm))));
    for base in norm.factors().iter().map(|factor| factor.base()) {
        if is_fixed(base, variables) {
            found.extend(single(base).filter(|zero| is_exact || is_reached(part, zero[0], region)));
        } else if base.is_sum() && is_exact && !is_safe(expand(base)) {
            found.push(weights(expand(base), variables));
        }
    }
    found
}

/// The product with each sum that holds a root multiplied by its conjugates.
fn with_conjugates(product: Term) -> Term {
    let norm = |sum: Term| match (square_root_parts(sum, Term::has_symbols), sum.terms()) {
        (Some([a, b, c]), [_, _, ..]) => Some(a.powi(2) - b.powi(2) * c),
        (None, &[a, b]) => {
            let powers =
                a.factors().iter().chain(b.factors()).filter_map(|factor| factor.exponent().as_number().cloned());
            let index = powers.fold(Number::ONE, |step, power| step.gcd(&power)).recip()?.to_i64()?;
            (index > 1).then(|| a.powi(index) - (-b).powi(index))
        }
        _ => None,
    };
    let factors = product.factors().iter();
    Term::product(factors.map(|&factor| norm(factor.base()).map_or(factor, |norm| numerator(together(expand(norm))))))
}

/// The term with as few different functions as the identities between them allow, so that a zero shows.
fn with_independent_functions(term: Term) -> Term {
    term.replace(|part| match (part.base().view(), part.exponent().as_i64()) {
        _ if part.functions() & !Function::RADICAL_BIT == 0 => Some(part),
        (View::Call(Atanh, &[u]), Some(count)) if u.function() == Some(Tanh) => Some(u.args()[0].powi(count)),
        (View::Call(Acoth, &[u]), Some(count)) if u.recip().function() == Some(Tanh) => {
            Some(u.base().args()[0].powi(count))
        }
        (View::Call(own @ (Cos | Cosh), &[u]), Some(count)) if count % 2 == 0 => {
            let (sine, tangent, side) = if own == Cos { (Sin, Tan, -1) } else { (Sinh, Tanh, 1) };
            match term.contains(u.apply(tangent)) {
                true => Some((u.apply(tangent).powi(2) * -side + 1).powi(-count / 2)),
                false => term.contains(u.apply(sine)).then(|| (u.apply(sine).powi(2) * side + 1).powi(count / 2)),
            }
        }
        _ => None,
    })
}

/// The coefficients of a sum, by the functions of the variables that they multiply.
fn weights(sum: Term, variables: &[Term]) -> Terms {
    let mut by_kernel = BTreeMap::new();
    for term in sum.terms() {
        let (fixed, varying): (Terms, Terms) =
            term.factors().iter().copied().partition(|&factor| is_fixed(factor, variables));
        let weight = by_kernel.entry(Term::product(varying)).or_insert(Term::integer(0));
        *weight = *weight + Term::product(fixed);
    }
    let mut weights: Terms = by_kernel.into_values().map(|weight| Condition::nonzero(weight).term()).collect();
    weights.order();
    weights.dedup();
    weights
}

/// Whether `part` itself, and not only a conjugate of it, may vanish where `zero` does.
fn is_reached(part: Term, zero: Term, region: &Region) -> bool {
    let Some((symbol, value)) = region.solve(zero) else { return true };
    let special = part.substitute(symbol, value);
    let is_lost = |point: &Vec<(Term, f64)>| value_at(special, point).is_none_or(|value| value.norm() == 0.0);
    sample_values(&special.symbols(), SAMPLES).iter().any(is_lost)
}
