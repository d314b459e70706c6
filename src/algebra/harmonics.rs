//! Products of sines and cosines as sums of single ones, by the product-to-sum formulas. Likewise the hyperbolic.

use super::like_parts;
use crate::term::Function::{Cos, Cosh, Sin, Sinh};
use crate::term::{Function, Term, Terms};

/// Waves with their cofactors. A wave is 1, or a sine or cosine, or a hyperbolic one, or one of each.
type Series = Vec<(Term, Term)>;

/// `term` with its sums and whole powers of waves multiplied out, so that no product has two waves of one family.
pub fn harmonics(term: Term, x: Term) -> Term {
    Term::sum(series(term, x).into_iter().map(|(wave, cofactor)| wave * cofactor))
}

fn series(term: Term, x: Term) -> Series {
    let one = Term::integer(1);
    let has_waves = [Sin, Cos, Sinh, Cosh].iter().any(|&function| term.has(function)) && !term.is_free_of(x);
    match (term.factors(), term.exponent().as_i64()) {
        _ if !has_waves => vec![(one, term)],
        _ if matches!(term.function(), Some(Sin | Cos | Sinh | Cosh)) => vec![(term, one)],
        _ if term.is_sum() => like_parts(term.args().iter().flat_map(|&part| series(part, x))),
        (factors @ [_, _, ..], _) => factors.iter().fold(vec![(one, one)], |all, &own| times(&all, &series(own, x), x)),
        (_, Some(count @ 2..)) => {
            let base = series(term.base(), x);
            (1..count).fold(base.clone(), |all, _| times(&all, &base, x))
        }
        _ => vec![(one, term)],
    }
}

fn times(left: &Series, right: &Series, x: Term) -> Series {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    like_parts(pairs.flat_map(|(a, b)| {
        let [circular, hyperbolic] = [[Sin, Cos], [Sinh, Cosh]].map(|family| to_sum(a.0, b.0, family, x));
        let waves = circular.iter().flat_map(|&own| hyperbolic.iter().map(move |&other| (own * other).split_free(x)));
        waves.map(|(constant, wave)| (wave, Term::product([constant, a.1, b.1]))).collect::<Series>()
    }))
}

/// The terms of the product of one family's factors in two waves.
fn to_sum(left: Term, right: Term, [sine, cosine]: [Function; 2], x: Term) -> Terms {
    let own = |wave: Term| wave.factors().iter().copied().find(|f| [Some(sine), Some(cosine)].contains(&f.function()));
    let (Some(left), Some(right)) = (own(left), own(right)) else {
        return [own(left).or(own(right)).unwrap_or(Term::integer(1))].into_iter().collect();
    };
    let (function, of_sum, of_difference) = match [left, right].map(|wave| wave.function() == Some(sine)) {
        [true, true] if sine == Sin => (cosine, -1, 1),
        [true, true] => (cosine, 1, -1),
        [true, false] => (sine, 1, 1),
        [false, true] => (sine, 1, -1),
        [false, false] => (cosine, 1, 1),
    };
    // An arc is turned so that it has no minus, or like waves would not meet.
    let wave = |arc: Term| match arc.terms().iter().find(|term| !term.is_free_of(x)) {
        Some(term) if term.coefficient().is_negative() => {
            (-arc).distributed().apply(function) * if function == sine { -1 } else { 1 }
        }
        _ => arc.apply(function),
    };
    let (u, v) = (left.args()[0], right.args()[0]);
    [wave(u + v) * of_sum / 2, wave(u - v) * of_difference / 2].into_iter().collect()
}
