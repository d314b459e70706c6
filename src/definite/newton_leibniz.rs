//! The Newton-Leibniz formula in one case of the parameters: `F(b) - F(a)`, the increment, over each smooth piece.

use super::breaks::{Coverage, Interval};
use super::case::is_infinite;
use super::constants::without_moduli;
use super::forms::has_impulse;
use super::limit::{Approach, Limit};
use crate::algebra::factor;
use crate::term::{Function, Term, Terms};

/// Why there is no value.
pub enum Obstacle {
    Divergent,
    Unknown,
}

/// A piece on which the integrand and its antiderivative are smooth.
pub struct Piece {
    pub ends: [Term; 2],
    pub antiderivative: Term,
    /// The limits of the antiderivative at the ends.
    pub limits: [Term; 2],
    pub coverage: Coverage,
}

pub fn total_increment(pieces: &[Piece]) -> Term {
    Term::sum(pieces.iter().map(|piece| piece.limits[1] - piece.limits[0]))
}

impl<'a> Interval<'a> {
    /// Whether the leading terms of the integrand at a break or an end, or a change of sign in a denominator, prove
    /// that the integral diverges.
    pub fn diverges(self, integrand: Term, pieces: Option<&(Vec<Interval<'a>>, Coverage)>) -> bool {
        let whole = (vec![self], Coverage::Partial);
        let (parts, coverage) = pieces.unwrap_or(&whole);
        let is_fatal = |end: Approach| self.case.attempt(|| (!end.is_integrable(integrand)?).then_some(())).is_some();
        let diverges = parts.iter().flat_map(|part| part.approaches()).any(is_fatal)
            || (*coverage == Coverage::Partial && self.has_inexact_pole(integrand));
        // Between equal bounds, nothing diverges.
        diverges && self.case.compare(self.from, self.to).is_some()
    }

    /// Whether the integral is proved to converge.
    pub fn converges(self, integrand: Term) -> bool {
        let is_integrable = |end: Approach| {
            let termwise = || integrand.terms().iter().all(|&term| end.is_integrable(term) == Some(true)).then_some(());
            (integrand.is_sum() && self.case.attempt(termwise).is_some()) || end.is_integrable(integrand) == Some(true)
        };
        let proof = || {
            let (parts, coverage) = self.pieces(self.without_bounded_steps(integrand))?;
            (coverage > Coverage::Partial && parts.iter().flat_map(|part| part.approaches()).all(is_integrable))
                .then_some(())
        };
        self.case.attempt(proof).is_some()
    }

    /// A term with the poles of `term`, but none of the jumps and kinks in its numerator.
    fn without_bounded_steps(self, term: Term) -> Term {
        match term.function() {
            Some(Function::Floor | Function::Sign | Function::Abs) => {
                self.without_bounded_steps(term.args()[0]).apply(Function::Atan)
            }
            None if term.is_sum() || term.factors().len() > 1 => {
                Term::list(&term.args().iter().map(|&arg| self.without_bounded_steps(arg)).collect::<Terms>())
            }
            _ => term,
        }
    }

    /// The pieces whose increments add up to the integral.
    pub fn integrate(
        self,
        integrand: Term,
        find: &mut dyn FnMut(Term) -> Option<Term>,
    ) -> Result<Vec<Piece>, Obstacle> {
        let is_complete = |pieces: &(_, Coverage)| pieces.1 > Coverage::Partial && !has_impulse(integrand);
        let (parts, coverage) = self.pieces(integrand).filter(is_complete).ok_or(Obstacle::Unknown)?;
        let mut pieces = Vec::new();
        for part in parts {
            let smooth = part.without_steps(integrand);
            let found = find(smooth).ok_or(Obstacle::Unknown)?.in_built_in_functions();
            let found = without_moduli(found, self.x, self.case);
            self.case.defined_for_whole_numbers(found, &[self.x]).ok_or(Obstacle::Unknown)?;
            let with_pieces = |form: Term| Some((form, part.pieces(form).filter(is_complete)?));
            let mut forms = [found, with_arctangents_turned(found, self.x)].into_iter();
            let (antiderivative, (parts, own_coverage)) =
                forms.find_map(|form| self.case.attempt(|| with_pieces(form))).ok_or(Obstacle::Unknown)?;
            let coverage = coverage.min(own_coverage);
            for part in parts {
                let limits = part.limits(antiderivative, smooth, coverage)?;
                pieces.push(Piece { ends: [part.from, part.to], antiderivative, limits, coverage });
            }
        }
        Ok(pieces)
    }

    pub fn approaches(self) -> [Approach<'a>; 2] {
        [(self.from, 1), (self.to, -1)].map(|(point, side)| Approach { case: self.case, x: self.x, point, side })
    }

    fn limits(self, antiderivative: Term, integrand: Term, coverage: Coverage) -> Result<[Term; 2], Obstacle> {
        match self.approaches().map(|end| end.limit(antiderivative)) {
            [Some(Limit::Finite(start)), Some(Limit::Finite(end))] => Ok([start, end]),
            // An antiderivative is verified only where the integrand is real, and jumps that were missed could make
            // up for its growth.
            [Some(Limit::Missing), _] | [_, Some(Limit::Missing)]
                if coverage == Coverage::Whole
                    && self.is_real_inside(integrand)
                    && self.case.defined(antiderivative.split_free(self.x).0).is_some()
                    && self.case.compare(self.from, self.to).is_some() =>
            {
                Err(Obstacle::Divergent)
            }
            _ => Err(Obstacle::Unknown),
        }
    }

    /// A point inside that is unlikely to be special.
    pub fn inner_point(self) -> Term {
        let share = Term::ratio(389, 997);
        match (is_infinite(self.from), is_infinite(self.to)) {
            (false, false) => self.from + (self.to - self.from) * share,
            (false, true) => self.from + share,
            (true, false) => self.to - share,
            (true, true) => share,
        }
    }

    pub fn is_real_inside(self, term: Term) -> bool {
        self.case.real(term.substitute(self.x, self.inner_point())).is_some()
    }

    /// The sign of a term that has no zero inside. While none enters, only a constant factor can change it.
    pub fn sign_inside(self, term: Term) -> Option<i64> {
        let (constant, varying) = factor(term).split_free(self.x);
        let (constant, varying) =
            if self.case.real(constant).is_some() { (constant, varying) } else { (Term::integer(1), term) };
        let inside = self.case.real(varying.substitute(self.x, self.inner_point())).filter(|value| *value != 0.0)?;
        Some(self.case.sign(constant)? as i64 * inside.signum() as i64)
    }

    /// The term with each `abs`, `sign` and `floor` replaced by what it is on this piece.
    pub fn without_steps(self, term: Term) -> Term {
        term.replace(|part| {
            let function = part.function().filter(|f| matches!(f, Function::Abs | Function::Sign | Function::Floor));
            let (function, u) = (function.filter(|_| !part.is_free_of(self.x))?, self.without_steps(part.args()[0]));
            if function == Function::Floor {
                return Some(Term::integer(self.case.real(u.substitute(self.x, self.inner_point()))?.floor() as i64));
            }
            let sign = Term::integer(if u.is_zero() { 0 } else { self.sign_inside(u)? });
            Some(if function == Function::Abs { sign * u } else { sign })
        })
    }
}

/// Another antiderivative, with `-atan(1/u)` for each term `atan(u)`: it jumps at the zeros of `u`, not at the poles.
fn with_arctangents_turned(antiderivative: Term, x: Term) -> Term {
    match antiderivative.split_free(x) {
        (constant, sum) if sum.is_sum() => constant * sum.map_args(|term| with_arctangents_turned(term, x)),
        (constant, arc) => {
            arc.as_call(Function::Atan).map_or(antiderivative, |u| -constant * u[0].recip().apply(Function::Atan))
        }
    }
}
