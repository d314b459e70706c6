//! Integrals within integrals. An inner one is worked out for every value of the outer variable.

use super::breaks::{Coverage, Interval};
use super::case::{Case, is_infinite};
use super::cases::Branch;
use super::{Calculus, Integral};
use crate::algebra::{Condition, Signs};
use crate::term::{Function, Term};

impl Integral {
    /// The same integral with a value for each definite integral in its integrand.
    pub(super) fn without_inner_integrals(self, case: &Case, calculus: &mut dyn Calculus) -> Option<Integral> {
        if !self.integrand.has(Function::Integral) {
            return Some(self);
        }
        let (interval, _) = self.ascending(case)?;
        case.compare(self.lower, self.upper)?;
        let integrand = self.integrand.replace(|part| {
            part.as_call(Function::Integral)
                .map(|_| interval.inner_value(part, calculus).unwrap_or_else(Term::undefined))
        });
        (!integrand.is_undefined()).then_some(Integral { integrand, ..self })
    }
}

impl Interval<'_> {
    /// The value of `inner` throughout the interval, with signs to switch between its cases.
    fn inner_value(self, inner: Term, calculus: &mut dyn Calculus) -> Option<Term> {
        let (case, x, inner) = (self.case, self.x, Integral::read(inner)?);
        let range = [x - self.from, self.to - x].into_iter().filter(|&gap| !is_infinite(gap)).map(Condition::positive);
        let region = inner.domain(&case.region().with(&range.collect::<Vec<_>>()));
        // Single points of the outer range do not count.
        let mut branches = inner.cases_with_edges(&region, 0, calculus);
        branches.retain(|branch| {
            branch.conditions.iter().all(|own| !own.term().is_free_of(x) || own.holds_at(&case.witness))
        });
        let switch = |branch: &Branch| {
            let factor = |condition: &Condition| match *condition {
                Condition::Sign(term, signs) if !term.is_free_of(x) && signs != Signs::NONZERO => {
                    (term.apply(Function::Sign) * if signs.allows(Signs::POSITIVE) { 1 } else { -1 } + 1) / 2
                }
                _ => Term::integer(1),
            };
            Term::product(branch.conditions.iter().map(factor))
        };
        if let Some(whole) = branches.iter().find(|branch| switch(branch).is_one()).cloned() {
            branches = vec![whole];
        }
        for condition in branches.iter().flat_map(|branch| &branch.conditions).filter(|own| own.term().is_free_of(x)) {
            case.rely_on(*condition);
        }
        let cover = Term::sum(branches.iter().map(switch));
        let (parts, coverage) = self.pieces(cover)?;
        (coverage == Coverage::Whole && parts.iter().all(|part| part.without_steps(cover).is_one())).then_some(())?;
        branches.iter().try_fold(Term::integer(0), |sum, branch| Some(sum + switch(branch) * branch.value?))
    }
}
