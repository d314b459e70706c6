//! The exact integral over one case of the parameters: the rise of an antiderivative over each smooth piece.

use super::breaks::{Coverage, Interval};
use super::case::is_infinite;
use super::constants::without_moduli;
use super::limit::{Approach, Limit};
use crate::term::{Function, Term, TermMap};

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

/// Finds antiderivatives, each only once.
pub struct Antiderivatives<'a> {
    pub find: &'a mut dyn FnMut(Term) -> Option<Term>,
    pub known: TermMap<Option<Term>>,
}

impl<'a> Interval<'a> {
    /// The pieces whose rises add up to the integral.
    pub fn integrate(self, integrand: Term, antiderivatives: &mut Antiderivatives) -> Result<Vec<Piece>, Obstacle> {
        let (parts, coverage) = self.pieces(integrand).ok_or(Obstacle::Unknown)?;
        // The leading term settles most divergence before any antiderivative is sought.
        let mut approaches = parts.iter().flat_map(|part| part.approaches());
        let has_pole = self.case.attempt(|| approaches.any(|end| end.is_not_integrable(integrand)).then_some(()));
        if has_pole.is_some() || (coverage == Coverage::Partial && self.has_inexact_pole(integrand)) {
            return Err(Obstacle::Divergent);
        }
        if coverage == Coverage::Partial {
            return Err(Obstacle::Unknown);
        }
        let mut pieces = Vec::new();
        for part in parts {
            let smooth = part.without_steps(integrand);
            let antiderivative = *antiderivatives.known.entry(smooth).or_insert_with(|| (antiderivatives.find)(smooth));
            let antiderivative = without_moduli(antiderivative.ok_or(Obstacle::Unknown)?, self.x, self.case);
            let (parts, own_coverage) = part.pieces(antiderivative).ok_or(Obstacle::Unknown)?;
            for part in parts {
                let limits = part.limits(antiderivative, smooth)?;
                pieces.push(Piece {
                    ends: [part.from, part.to],
                    antiderivative,
                    limits,
                    coverage: coverage.min(own_coverage),
                });
            }
        }
        Ok(pieces)
    }

    pub fn approaches(self) -> [Approach<'a>; 2] {
        [(self.from, 1), (self.to, -1)].map(|(point, side)| Approach { case: self.case, x: self.x, point, side })
    }

    fn limits(self, antiderivative: Term, integrand: Term) -> Result<[Term; 2], Obstacle> {
        match self.approaches().map(|end| end.limit(antiderivative)) {
            [Some(Limit::Finite(start)), Some(Limit::Finite(end))] => Ok([start, end]),
            // An antiderivative is verified only where the integrand is real.
            [Some(Limit::Missing), _] | [_, Some(Limit::Missing)] if self.is_real_inside(integrand) => {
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

    fn is_real_inside(self, term: Term) -> bool {
        self.case.real(term.substitute(self.x, self.inner_point())).is_some()
    }

    /// The term with each `abs`, `sign` and `floor` replaced by what it is on this piece.
    fn without_steps(self, term: Term) -> Term {
        term.replace(|part| {
            let function = part.function().filter(|f| matches!(f, Function::Abs | Function::Sign | Function::Floor));
            let (function, u) = (function.filter(|_| !part.is_free_of(self.x))?, self.without_steps(part.args()[0]));
            let inside = u.substitute(self.x, self.inner_point());
            if function == Function::Floor {
                let floor = Term::integer(self.case.real(inside)?.floor() as i64);
                return self.case.compare(inside, floor).and(self.case.compare(inside, floor + 1)).map(|_| floor);
            }
            let sign = Term::integer(self.case.sign(inside)? as i64);
            Some(if function == Function::Abs { sign * u } else { sign })
        })
    }
}
