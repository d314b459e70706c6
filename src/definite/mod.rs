//! Definite integrals: exact values from antiderivatives, with every pole and jump accounted for.
//!
//! The interval is cut wherever the integrand or its antiderivative may fail to be smooth. The value is the sum
//! of the rises over the pieces, by one-sided limits, and each rise is confirmed by quadrature.

mod breaks;
mod case;
mod constants;
mod cross_check;
mod jumps;
mod kernels;
mod limit;
mod rise;
mod zeros;

use std::cmp::Ordering;

use self::breaks::{Coverage, Interval};
use self::case::{Case, is_infinite};
use self::cross_check::{CrossCheck, accurate_area};
pub use self::jumps::jumps;
use self::rise::{Antiderivatives, Obstacle, Piece};
use crate::numeric::{Area, is_zero, sample_values};
use crate::term::{Constant, Function, Term, TermMap, Terms, budget};

/// How many values of the parameters are tried as witnesses, and among how many the cross-checks are sought.
const WITNESSES: usize = 12;
const SAMPLES: usize = 64;
/// How many values of the parameters confirm a result.
const CROSS_CHECKS: usize = 6;
const ESTIMATE_DIGITS: i32 = 10;
const WORK_FOR_AN_ESTIMATE: u64 = 10_000_000;

/// What is established about a definite integral.
pub enum Outcome {
    /// The exact value, which holds where each term of `positive` is positive.
    Value {
        value: Term,
        positive: Vec<Term>,
    },
    Divergent,
    /// Neither could be established. There is an estimate if quadrature converges to a real value.
    Unknown {
        estimate: Option<f64>,
    },
}

/// The integral of `integrand` over `x` between `bounds`. `antiderivative` gives verified antiderivatives in `x`.
/// The value holds throughout the ranges of the definite integrals in `enclosing`.
pub fn integrate(
    integrand: Term,
    x: Term,
    bounds: [Term; 2],
    enclosing: &[Term],
    antiderivative: &mut dyn FnMut(Term) -> Option<Term>,
) -> Outcome {
    // A bound may mention the variable itself, as a parameter.
    let own = if bounds.iter().all(|bound| bound.is_free_of(x)) {
        x
    } else {
        Term::list(&[integrand, bounds[0], bounds[1]]).fresh_symbol()
    };
    let mut find = |term: Term| Some(antiderivative(term.substitute(own, x))?.substitute(x, own));
    let infinity = Term::constant(Constant::Infinity);
    let plain = |bound: Term| if is_infinite(bound) { Some(infinity * bound.sign()?.as_i64()) } else { Some(bound) };
    let [Some(lower), Some(upper)] = bounds.map(plain) else { return Outcome::Unknown { estimate: None } };
    let integral = Integral { integrand: integrand.substitute(x, own), x: own, lower, upper };
    integral.outcome(enclosing, &mut Antiderivatives { find: &mut find, known: TermMap::default() })
}

/// The conditions that are free of the variable of the definite integral `outer`, if the others hold on its range.
fn left_open_by(conditions: Vec<Term>, outer: &Term) -> Option<Vec<Term>> {
    let &[_, x, lower, upper] = outer.args() else { return None };
    let holds_throughout = |condition: Term| {
        let modulus = Integral { integrand: condition.apply(Function::Abs), x, lower, upper };
        let case = Case::new(sample_values(&modulus.parameters(), 1).pop()?);
        let (interval, _) = modulus.ascending(&case)?;
        let (pieces, coverage) = interval.pieces(modulus.integrand)?;
        let is_positive =
            |piece: &Interval| case.sign(condition.substitute(x, piece.inner_point())).is_some_and(Ordering::is_gt);
        Some(coverage == Coverage::Whole && pieces.iter().all(is_positive) && case.conditions().is_empty())
    };
    let (open, on_range): (Vec<_>, Vec<_>) = conditions.into_iter().partition(|condition| condition.is_free_of(x));
    on_range.into_iter().all(|condition| holds_throughout(condition) == Some(true)).then_some(open)
}

struct Integral {
    integrand: Term,
    x: Term,
    lower: Term,
    upper: Term,
}

impl Integral {
    fn parameters(&self) -> Terms {
        Term::call(Function::Integral, &[self.integrand, self.x, self.lower, self.upper]).symbols()
    }

    fn outcome(&self, enclosing: &[Term], antiderivatives: &mut Antiderivatives) -> Outcome {
        if !is_infinite(self.lower) && is_zero(self.upper - self.lower) {
            return Outcome::Value { value: Term::integer(0), positive: Vec::new() };
        }
        let parameters = self.parameters();
        let samples = sample_values(&parameters, SAMPLES);
        let mut cases: Vec<_> = samples.iter().take(WITNESSES).cloned().map(Case::new).collect();
        cases.sort_by_key(|case| self.ascending(case).is_none_or(|(_, direction)| direction < 0));
        for case in cases {
            match self.in_case(&case, antiderivatives, &samples) {
                Ok(value) => {
                    if let Some(positive) = enclosing.iter().try_fold(case.conditions(), left_open_by) {
                        return Outcome::Value { value, positive };
                    }
                }
                Err(Obstacle::Divergent) if case.conditions().is_empty() => return Outcome::Divergent,
                Err(_) => {}
            }
        }
        Outcome::Unknown { estimate: parameters.is_empty().then(|| self.estimate()).flatten() }
    }

    /// The interval in ascending order, and -1 if that reverses it.
    fn ascending<'a>(&self, case: &'a Case) -> Option<(Interval<'a>, i64)> {
        let is_reversed = case.real(self.upper)? < case.real(self.lower)?;
        let (from, to) = if is_reversed { (self.upper, self.lower) } else { (self.lower, self.upper) };
        (from != to).then_some((Interval { case, x: self.x, from, to }, if is_reversed { -1 } else { 1 }))
    }

    fn in_case(
        &self,
        case: &Case,
        antiderivatives: &mut Antiderivatives,
        samples: &[Vec<(Term, f64)>],
    ) -> Result<Term, Obstacle> {
        let (interval, direction) = self.ascending(case).ok_or(Obstacle::Unknown)?;
        let pieces = interval.integrate(self.integrand, antiderivatives)?;
        let value = Term::sum(pieces.iter().map(|piece| piece.limits[1] - piece.limits[0])) * direction;
        let is_confirmed =
            pieces.iter().all(|piece| piece.coverage > Coverage::Partial) && self.is_confirmed(&pieces, case, samples);
        if is_confirmed { Ok(constants::plain(value, case)) } else { Err(Obstacle::Unknown) }
    }

    /// Whether quadrature confirms the pieces at the witness, and refutes them at no other sample of the case.
    fn is_confirmed(&self, pieces: &[Piece], case: &Case, samples: &[Vec<(Term, f64)>]) -> bool {
        let confirms = |parameters: &[(Term, f64)]| {
            let check = CrossCheck { integrand: self.integrand, x: self.x, parameters };
            pieces.iter().try_fold(true, |all, piece| Some(all && check.confirms(piece)?))
        };
        let conditions = case.conditions();
        let is_in_case = |sample: &&Vec<(Term, f64)>| {
            let other = Case::new((*sample).clone());
            **sample != case.witness && conditions.iter().all(|&term| other.real(term).is_some_and(|value| value > 0.0))
        };
        let mut others = samples.iter().filter(is_in_case).take(CROSS_CHECKS - 1);
        confirms(&case.witness) == Some(true) && others.all(|sample| confirms(sample) != Some(false))
    }

    fn estimate(&self) -> Option<f64> {
        let estimate = || {
            let case = Case::new(Vec::new());
            let (interval, direction) = self.ascending(&case)?;
            let area = |piece: &Interval| accurate_area(self.integrand, self.x, [piece.from, piece.to], &[]);
            let (pieces, _) = interval.pieces(self.integrand)?;
            let total = pieces.iter().try_fold(Area::default(), |total, piece| Some(total + area(piece)?))?;
            (total.mass > 1e-250 && total.value.im == 0.0).then_some(())?;
            // Digits beyond the accuracy of quadrature are left out.
            let places = ESTIMATE_DIGITS - total.mass.log10().ceil() as i32;
            let digits = (total.value.re * direction as f64 * 10_f64.powi(places)).round() + 0.0;
            format!("{digits}e{}", -places).parse().ok().filter(|value: &f64| value.is_finite())
        };
        budget::within(WORK_FOR_AN_ESTIMATE, estimate).ok()?
    }
}
