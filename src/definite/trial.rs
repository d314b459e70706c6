//! Testing one rule on one definite integral, by quadrature of both sides.

use std::rc::Rc;

use super::area::accurate_area;
use super::case::Case;
use super::cross_check::{Confirmation, at_points_of, compared};
use super::search::Search;
use super::{Calculus, Integral};
use crate::algebra::{Point, Region};
use crate::numeric::{Area, value_at};
use crate::term::{Constant, Function, Term, Terms};

/// How many witnesses are tried in search of one at which the rule applies.
const WITNESSES: usize = 4;

pub enum Trial {
    DoesNotApply,
    /// It applies, but quadrature cannot tell.
    Undecided,
    Agrees,
    /// With the result, and the mismatch in words.
    Differs(Term, String),
}

pub fn try_rule(rule: usize, subject: Term, assumed: &Region, calculus: &mut dyn Calculus) -> Trial {
    let Some(integral) = Integral::read(subject).filter(|integral| integral.x.is_symbol()) else {
        return Trial::DoesNotApply;
    };
    let (region, parameters) = integral.domain(assumed).around(&integral.parameters());
    for witness in region.samples(&parameters, WITNESSES) {
        let case = Rc::new(Case::new(witness, &region));
        let mut search = Search::new(&case, calculus);
        // Rules see only ascending intervals.
        if case.compare(integral.lower, integral.upper).is_none_or(|order| order.is_ge()) {
            continue;
        }
        let Some(&result) = search.apply(rule, subject).first() else { continue };
        let waits = |part: Term| part.has(Function::Substitute) || part.has(Function::Derivative);
        let has_inner = outer_integrals(result).iter().any(|own| own.args()[0].has(Function::Integral));
        let Some(right) = (if waits(result) || has_inner { search.worked_out(result) } else { Some(result) }) else {
            return Trial::Undecided;
        };
        let compare = |point: &Point| {
            let (area, value) = (numeric(subject, &case, point)?, numeric(right, &case, point)?);
            Some(compared(value.value, area.value, area.mass + value.mass, point))
        };
        return match at_points_of(&case, |point| compare(point).unwrap_or(Confirmation::Undecided)) {
            Confirmation::Confirmed => Trial::Agrees,
            Confirmation::Refuted(mismatch) => Trial::Differs(result, mismatch),
            Confirmation::Undecided => Trial::Undecided,
        };
    }
    Trial::DoesNotApply
}

fn outer_integrals(term: Term) -> Terms {
    let mut found = Terms::new();
    term.walk(|part| {
        found.extend(part.as_call(Function::Integral).map(|_| part));
        part.has(Function::Integral) && part.function() != Some(Function::Integral)
    });
    found
}

/// The value of a term that is linear in its definite integrals, and the mass of those.
fn numeric(term: Term, case: &Case, point: &Point) -> Option<Area> {
    let integrals = outer_integrals(term);
    let with = |chosen: Option<Term>| {
        term.replace(|part| integrals.contains(&part).then(|| Term::integer(i64::from(Some(part) == chosen))))
    };
    let mut total = Area { value: value_at(with(None), point)?, ..Area::default() };
    for &own in &integrals {
        let integral = Integral::read(own).filter(|_| !with(None).contains(Term::constant(Constant::Infinity)))?;
        let here = Case::new(point.clone(), &case.region());
        let (interval, direction) = integral.ascending(&here)?;
        let pieces =
            interval.pieces(integral.integrand.in_built_in_functions()).map_or(vec![interval], |pieces| pieces.0);
        let ranges: Vec<_> = pieces.iter().map(|piece| [piece.from, piece.to]).collect();
        let area = accurate_area(integral.integrand, integral.x, &ranges, point)?;
        let weight = value_at(with(Some(own)) - with(None), point)? * direction as f64;
        total = total + Area { value: area.value * weight, error: 0.0, mass: area.mass * weight.norm() };
    }
    Some(total)
}
