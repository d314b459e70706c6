//! The spectrum of a polynomial in sines and cosines: the amplitudes of each phase, with offsets taken out of the arcs.

use super::expand;
use crate::term::Function::{Cos, Sin};
use crate::term::{Term, Terms, View, budget};

/// Higher powers of a wave are left as they are.
const MAX_POWER: i64 = 40;

/// `cosine*cos(phase) + sine*sin(phase)`. The phase of the mean is 0.
#[derive(Clone, Copy)]
pub struct Harmonic {
    /// Multiplied out, with no constant term and no leading minus.
    pub phase: Term,
    pub cosine: Term,
    pub sine: Term,
}

/// The harmonics of `term`, in the arcs that `varies` picks. Every other factor goes into their amplitudes.
pub fn spectrum(term: Term, varies: &dyn Fn(Term) -> bool) -> Vec<Harmonic> {
    let (zero, one) = (Term::integer(0), Term::integer(1));
    let mean = |cosine: Term| vec![Harmonic { phase: zero, cosine, sine: zero }];
    match term.view() {
        _ if !(term.has(Sin) || term.has(Cos)) || !varies(term) => mean(term),
        View::Sum(terms) => collected(terms.iter().flat_map(|&term| spectrum(term, varies))),
        View::Product(factors) => factors.iter().fold(mean(one), |all, &next| product(&all, &spectrum(next, varies))),
        View::Power(&[base, count]) if let Some(count @ 1..=MAX_POWER) = count.as_i64() => {
            let base = spectrum(base, varies);
            (0..count).fold(mean(one), |power, _| product(&power, &base))
        }
        View::Call(wave @ (Sin | Cos), &[arc]) => {
            let (phase, offset): (Terms, Terms) = expand(arc).terms().iter().copied().partition(|&part| varies(part));
            let (phase, [cosine, sine]) =
                (Term::sum(phase), [Cos, Sin].map(|own| Term::sum(offset.clone()).apply(own)));
            collected([if wave == Sin {
                Harmonic { phase, cosine: sine, sine: cosine }
            } else {
                Harmonic { phase, cosine, sine: -sine }
            }])
        }
        _ => mean(term),
    }
}

fn product(left: &[Harmonic], right: &[Harmonic]) -> Vec<Harmonic> {
    budget::spend((left.len() * right.len()) as u64);
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    collected(pairs.flat_map(|(a, b)| {
        [1, -1].map(|side| Harmonic {
            phase: a.phase + b.phase * side,
            cosine: (a.cosine * b.cosine - a.sine * b.sine * side) / 2,
            sine: (a.sine * b.cosine + a.cosine * b.sine * side) / 2,
        })
    }))
}

fn collected(harmonics: impl IntoIterator<Item = Harmonic>) -> Vec<Harmonic> {
    let mut all: Vec<Harmonic> = Vec::new();
    for Harmonic { phase, cosine, sine } in harmonics {
        let phase = phase.distributed();
        let side = if phase.looks_negative() { -1 } else { i64::from(!phase.is_zero()) };
        let (phase, sine) = ((phase * side).distributed(), sine * side);
        match all.iter_mut().find(|known| known.phase == phase) {
            Some(known) => (known.cosine, known.sine) = (known.cosine + cosine, known.sine + sine),
            None => all.push(Harmonic { phase, cosine, sine }),
        }
    }
    all.retain(|harmonic| !harmonic.cosine.is_zero() || !harmonic.sine.is_zero());
    all
}
