//! Dirac's impulses in a check. They are zero at every sample, but an antiderivative must jump by their weights.

use num_complex::Complex64;

use super::verdict::Mismatch;
use crate::numeric::crossings::crossings;
use crate::numeric::{Verdict, sample_values, value_at};
use crate::term::{Function, Term, Terms};

const SAMPLES: usize = 5;
/// A jump is read this far to each side, in proportion to its place.
const GAP: f64 = 1e-11;
const TOLERANCE: f64 = 1e-5;

fn may_hold_one(term: Term) -> bool {
    term.functions() & Function::VALUELESS_BIT != 0
}

/// The impulses of a term.
pub fn impulses(term: Term) -> Terms {
    let mut found = Terms::new();
    if may_hold_one(term) {
        term.walk(|part| {
            found.extend(part.as_impulse().map(|_| part));
            may_hold_one(part)
        });
    }
    found
}

/// The term where none of its impulses acts.
pub fn between_impulses(term: Term) -> Term {
    term.replace(|part| if may_hold_one(part) { part.as_impulse().map(|_| Term::integer(0)) } else { Some(part) })
}

/// Whether `answer` jumps at each impulse of `integrand` by its factor there, over the size of its argument's slope.
pub fn check_jumps(integrand: Term, answer: Term, x: Term) -> Verdict {
    let all = impulses(integrand);
    // The impulses that are still to be integrated are checked when they are.
    if answer.has(Function::Integral) && !impulses(answer).is_empty() {
        return Verdict::Passed;
    } else if integrand.has(Function::Derivative) {
        return Verdict::Undecided;
    }
    let rest = between_impulses(integrand);
    let weighted = |&impulse: &Term| {
        let u = impulse.as_impulse().filter(|u| !u.is_free_of(x))?;
        let factor = between_impulses(integrand.replace(|part| (part == impulse).then(|| Term::integer(1)))) - rest;
        Some((u, factor / u.derivative(x).apply(Function::Abs)))
    };
    let weights: Vec<(Term, Term)> = all.iter().filter_map(weighted).collect();
    let mut symbols = Term::list(&[integrand, answer]).symbols();
    symbols.retain(|symbol| *symbol != x);
    symbols.insert(0, x);
    for sample in sample_values(&symbols, SAMPLES) {
        let mut point: Vec<f64> = sample.iter().map(|pair| pair.1).collect();
        let at = |term: Term, place: f64| value_at(term, &[&[(x, place)], &sample[1..]].concat());
        for place in weights.iter().flat_map(|&(u, _)| crossings(u, &symbols, &point, 0)).collect::<Vec<_>>() {
            let sides = [-GAP, GAP].map(|gap| place + gap * (1.0 + place.abs()));
            let acts = |&&(u, _): &&(Term, Term)| matches!(sides.map(|side| at(u, side)), [Some(a), Some(b)] if (a * b).re < 0.0 || (a * b).norm() < GAP.powi(3));
            let acting: Vec<_> = weights.iter().filter(acts).map(|&(_, weight)| at(weight, place)).collect();
            if acting.is_empty() {
                continue;
            }
            let (Some(weight), [Some(before), Some(after)]) =
                (acting.into_iter().sum::<Option<Complex64>>(), sides.map(|side| at(answer, side)))
            else {
                return Verdict::Undecided;
            };
            // The place is rounded, which matters to a weight with a root there.
            let spread = |&(_, own): &(Term, Term)| Some((at(own, sides[1])? - at(own, sides[0])?).norm());
            let slack: f64 = weights.iter().filter(acts).filter_map(spread).sum::<f64>().min(TOLERANCE.sqrt());
            let drift = 1e3 * GAP * (1.0 + place.abs()) * at(rest, sides[1]).map_or(1.0, |value| 1.0 + value.norm());
            if (after - before - weight).norm() > TOLERANCE * weight.norm() + slack + drift + 1e-13 * before.norm() {
                point[0] = place;
                return Verdict::Failed(Mismatch::new(&symbols, &point, weight, Some(after - before)));
            }
        }
    }
    Verdict::Passed
}
