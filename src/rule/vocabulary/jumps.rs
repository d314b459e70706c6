//! Words that find where a function jumps.

use std::f64::consts::TAU;

use super::radicals::common_unit;
use super::{Word, variable};
use crate::algebra::{self, compact, expand, together};
use crate::definite::jumps;
use crate::numeric::{is_zero, value_at};
use crate::term::{Constant, Function, Term, Terms, View};

pub const WORDS: &[Word] = &[
    Word::value(
        "jumps(f, x)",
        "A list of `[p, h]`: at `x = p`, `f` jumps up by `h`, and its slope is real and bounded on both sides. It looks at \
         the zeros and poles of signs, radicands and arctangents that have a closed form, but not at those of waves.",
        |args| listed(args, (f64::NEG_INFINITY, f64::INFINITY)),
    ),
    Word::value(
        "jumps(f, x, low, high)",
        "The same for `low < p <= high`, in rising order, with those of waves.",
        |args| listed(args, (value_at(args[2], &[])?.re, value_at(args[3], &[])?.re)),
    ),
    Word::value(
        "periodic_jumps(f, x, k)",
        "A list of `[u, h]`, for the jumps that the waves in `f` make: where the linear form `u` passes the whole number \
         `k`, `f` jumps up by `h`, which is written in the symbol `k`.",
        |args| {
            let (x, k) = (variable(args[1])?, variable(args[2])?);
            let found = commensurable(&algebra::arcs(args[0], x));
            let found = found.iter().filter_map(|arcs| periodic_jumps(args[0], x, arcs, k));
            Some(Term::list(&found.flatten().collect::<Terms>()))
        },
    ),
];

fn listed(args: &[Term], range: (f64, f64)) -> Option<Term> {
    let pairs: Vec<_> = jumps(args[0], variable(args[1])?, range).iter().map(|pair| Term::list(pair)).collect();
    Some(Term::list(&pairs))
}

/// The arcs in groups, each of the rational multiples of one arc.
fn commensurable(arcs: &[Term]) -> Vec<Terms> {
    let mut groups: Vec<Terms> = Vec::new();
    for &arc in arcs {
        match groups.iter_mut().find(|group| together(arc / group[0]).as_number().is_some()) {
            Some(group) => group.push(arc),
            None => groups.push(Terms::from_slice(&[arc])),
        }
    }
    groups
}

/// The pairs `[u, h]` for the waves of one such group. They are found in one turn of the common arc.
fn periodic_jumps(function: Term, x: Term, arcs: &[Term], k: Term) -> Option<Terms> {
    let unit = common_unit(arcs)?;
    let [offset, slope] = algebra::coefficients(unit, x)?[..] else { return None };
    let in_unit = function.replace(|part| match part.view() {
        View::Call(wave @ (Function::Sin | Function::Cos | Function::Tan), &[arc]) if arcs.contains(&arc) => {
            Some((together(arc / unit) * k).apply(wave))
        }
        _ => None,
    });
    let mut found = jumps(in_unit, k, (-TAU, 0.0));
    let (&[last, last_rise], turn) = (found.last()?, Term::constant(Constant::Pi) * 2);
    let gap = turn / found.len() as i64;
    // Equal jumps at equal distances are one jump with a shorter period.
    let is_regular = (found.iter().rev().zip(0..).skip(1))
        .all(|(&[point, rise], back): (_, i64)| is_zero(last - gap * back - point) && is_zero(rise - last_rise));
    let period = if is_regular { gap } else { turn };
    if is_regular {
        found = vec![[last, last_rise]];
    }
    let pair = |&[point, rise]: &[Term; 2]| {
        let forms = [expand((unit - point) / period), unit / period - expand(point / period)];
        let periods = std::cmp::min_by_key(forms[0], forms[1], |form| form.size());
        let rise = compact(rise).substitute(x, (point + period * k - offset) / slope);
        (!rise.is_undefined()).then(|| Term::list(&[periods, rise]))
    };
    Some(found.iter().filter_map(pair).collect())
}
