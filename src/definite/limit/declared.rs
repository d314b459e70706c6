//! The series of a declared function: by the expansions that its declaration states, or else by its derivatives.

use super::expansion::Expansion;
use super::series::Series;
use crate::definite::constants;
use crate::numeric::is_zero;
use crate::term::{Constant, Fact, Function, ORDER, Term, View};

/// A function that has a value but no slope at a point is taken to near that value like this root of the distance.
const SLOWEST_ROOT: i64 = 16;

impl Expansion<'_> {
    pub(super) fn declared(&mut self, call: Term) -> Option<Series> {
        if let View::Named(ORDER, &[u]) = call.view() {
            return Some(Series::order(self.of(u)?.size().cloned()));
        }
        if let Some(formula) = call.fact(Fact::Value).filter(|value| value.functions() & Function::UNDEFINED_BIT == 0) {
            return self.of(formula);
        }
        let varying: Vec<_> = (0..call.args().len()).filter(|&place| !call.args()[place].is_free_of(self.x)).collect();
        match varying[..] {
            [place] => self.along(call, place),
            _ => self.by_continuity(call),
        }
    }

    fn along(&mut self, call: Term, place: usize) -> Option<Series> {
        let (arithmetic, case) = (self.arithmetic, self.arithmetic.case);
        let argument = self.of(call.args()[place])?;
        if let Some(&(ref scale, lead)) = argument.terms.first()
            && scale.trend(case)?.is_gt()
        {
            let direction = match case.cartesian(lead)? {
                [real, imaginary] if is_zero(imaginary) => Term::integer(case.sign(real)? as i64),
                [real, imaginary] if is_zero(real) => Term::constant(Constant::I) * case.sign(imaginary)? as i64,
                _ => lead / lead.apply(Function::Abs),
            };
            return self.of(call.expansion(
                place,
                direction * Term::constant(Constant::Infinity),
                arithmetic.length,
            )?);
        }
        let parts = arithmetic.parts(&argument).filter(|parts| !arithmetic.phases.occur_in(parts.constant))?;
        let centre = constants::plain(parts.constant, case);
        let centre = if is_zero(centre - 1) { Term::integer(1) } else { centre };
        if let Some(formula) = call.expansion(place, centre, arithmetic.length) {
            return self.of(formula);
        }
        let (mut derivative, symbol) = call.with_fresh_argument(place)?;
        let taylor = arithmetic.compose(&parts.vanishing, |k| {
            if k > 0 {
                derivative = derivative.derivative(symbol) / k;
            }
            let value = derivative.substitute(symbol, centre);
            if derivative.has(Function::Derivative) { derivative } else { value }
        });
        taylor.or_else(|| self.by_continuity(call))
    }

    /// The value at the limits of the arguments, and a rest that vanishes.
    fn by_continuity(&mut self, call: Term) -> Option<Series> {
        let arithmetic = self.arithmetic;
        let (mut centres, mut rest) = (Vec::new(), Series::default());
        for &argument in call.args() {
            let parts = arithmetic.parts(&self.of(argument)?).filter(|parts| parts.growing.is_empty())?;
            centres.push(Some(parts.constant).filter(|&centre| !arithmetic.phases.occur_in(centre))?);
            let order = parts.vanishing.size().map(|size| size.pow(Term::ratio(1, SLOWEST_ROOT)));
            rest = arithmetic.add(&rest, &Series::order(order))?;
        }
        let value = Some(call.with_args(&centres)).filter(|value| !value.is_undefined())?;
        (arithmetic.case.is_continued(value) || arithmetic.case.value(value).is_some()).then_some(())?;
        arithmetic.add(&Series::constant(value), &rest)
    }
}
