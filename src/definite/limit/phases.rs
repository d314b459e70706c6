//! Waves whose arcs grow without bound. In the coefficients of a series, a symbol stands for each scale in such an arc.

use std::cell::RefCell;
use std::cmp::Ordering;

use super::scale::Scale;
use crate::algebra::{Condition, Harmonic, Signs, spectrum};
use crate::definite::case::Case;
use crate::numeric::is_zero;
use crate::term::{Order, Term};

#[derive(Default)]
pub struct Phases(RefCell<Vec<(Scale, Term)>>);

impl Phases {
    pub fn symbol(&self, scale: &Scale) -> Term {
        let mut known = self.0.borrow_mut();
        if let Some(own) = known.iter().find(|own| own.0 == *scale) {
            return own.1;
        }
        let symbol = Term::symbol(&format!("phase#{}", known.len()));
        known.push((scale.clone(), symbol));
        symbol
    }

    pub fn occur_in(&self, term: Term) -> bool {
        self.0.borrow().iter().any(|own| !term.is_free_of(own.1))
    }

    /// The harmonics of a polynomial in waves, the mean first.
    fn harmonics(&self, coefficient: Term) -> Option<Vec<Harmonic>> {
        let mut all = spectrum(coefficient, &|part| self.occur_in(part));
        all.retain(|harmonic| !is_zero(harmonic.cosine) || !is_zero(harmonic.sine));
        all.order_by_key(|harmonic| !harmonic.phase.is_zero());
        all.iter().all(|harmonic| !self.occur_in(harmonic.cosine) && !self.occur_in(harmonic.sine)).then_some(all)
    }

    /// The fastest scale in a phase, whose rate is taken not to be zero.
    fn fastest_scale(&self, phase: Term, case: &Case) -> Option<Scale> {
        let known = self.0.borrow();
        let present = known.iter().filter(|own| !phase.is_free_of(own.1));
        let fastest = present.reduce(|a, b| if a.0.compare(&b.0, case) == Some(Ordering::Less) { b } else { a })?;
        case.nonzero(phase.derivative(fastest.1)).map(|()| fastest.0.clone())
    }

    /// Takes `harmonic` to be there, and not to fall together with another of `all`.
    fn rely_on_distinct(&self, harmonic: &Harmonic, all: &[Harmonic], case: &Case) -> Option<()> {
        for other in all.iter().filter(|other| other.phase != harmonic.phase) {
            self.fastest_scale(harmonic.phase - other.phase, case)
                .and(self.fastest_scale(harmonic.phase + other.phase, case))?;
        }
        case.nonzero(harmonic.cosine.powi(2) + harmonic.sine.powi(2)).or_else(|| case.nonzero(harmonic.cosine))
    }

    /// Whether a coefficient that is no polynomial in waves is a function of one phase alone.
    fn is_plain_wave(&self, coefficient: Term, case: &Case) -> bool {
        let mut rates = Vec::new();
        let plain = coefficient.replace(|part| {
            let phase =
                part.symbolic_factors().iter().copied().find(|&factor| factor.is_symbol() && self.occur_in(factor))?;
            rates.push(part / phase);
            Some(phase * Term::number(part.coefficient().clone()))
        });
        let have_one_unit = rates.iter().all(|rate| rate.without_coefficient() == rates[0].without_coefficient());
        plain.symbols().len() == 1 && have_one_unit && rates.first().is_some_and(|&rate| case.nonzero(rate).is_some())
    }

    /// Takes the coefficient not to fade away.
    pub fn persists(&self, coefficient: Term, case: &Case) -> Option<()> {
        if !self.occur_in(coefficient) {
            return case.nonzero(coefficient);
        }
        let Some(all) = self.harmonics(coefficient) else { return self.is_plain_wave(coefficient, case).then_some(()) };
        let first = all.first()?;
        (first.phase.is_zero() || self.fastest_scale(first.phase, case).is_some())
            .then(|| self.rely_on_distinct(first, &all, case))?
    }

    /// Takes the coefficient to have no limit.
    pub fn oscillates(&self, coefficient: Term, case: &Case) -> Option<()> {
        let symbol = self.0.borrow().iter().map(|own| own.1).find(|&symbol| !coefficient.is_free_of(symbol))?;
        case.attempt(|| self.persists(Some(coefficient.derivative(symbol)).filter(|slope| !is_zero(*slope))?, case))
    }

    /// Whether the integral of `coefficient*scale` converges through its oscillation, though not absolutely: by
    /// Dirichlet's test, if there is no mean and each half wave has a smaller area than the last.
    pub fn cancels(&self, coefficient: Term, scale: &Scale, case: &Case) -> Option<bool> {
        if !self.occur_in(coefficient) {
            return case.nonzero(coefficient).map(|()| false);
        }
        let Some(all) = self.harmonics(coefficient) else {
            let keeps_sign = [Signs::NOT_NEGATIVE, Signs::NOT_POSITIVE]
                .map(|signs| case.proves(Condition::sign(coefficient, signs)));
            return (keeps_sign.contains(&true) && self.is_plain_wave(coefficient, case)).then_some(false);
        };
        for harmonic in &all {
            let fades = |fastest: Scale| Some(scale.compare(&fastest.slope(case)?, case)?.is_lt());
            if harmonic.phase.is_zero() || !fades(self.fastest_scale(harmonic.phase, case)?)? {
                return self.rely_on_distinct(harmonic, &all, case).map(|()| false);
            }
        }
        Some(true)
    }
}
