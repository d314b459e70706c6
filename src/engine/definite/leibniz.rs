//! The derivative of a definite integral by a bound or a parameter, where it needs no value of the integral.

use crate::definite;
use crate::engine::{Ending, Engine, Solution};
use crate::term::{Function, Term, Terms};

/// Higher orders are left to the value of the integral.
const MAX_ORDER: i64 = 4;

/// The definite integrals of a term that lie in no other.
fn definite_integrals(term: Term) -> Terms {
    let mut found = Terms::new();
    term.walk(|part| {
        found.extend(matches!(part.as_call(Function::Integral), Some([_, _, _, _])).then_some(part));
        part.has(Function::Integral) && part.function() != Some(Function::Integral)
    });
    found
}

impl Engine<'_> {
    /// The value of `term`, if it is a derivative of definite integrals.
    ///
    /// Differentiating under the integral sign may lose convergence, so the integral's own value is sought first.
    /// Where only the bounds vary, the fundamental theorem is quicker, and needs no cases.
    pub fn derivative_of_integrals(
        &mut self,
        term: Term,
        variables: &mut Terms,
        solution: &mut Solution,
    ) -> Option<Term> {
        let &[body, x, ref order @ ..] = term.as_call(Function::Derivative)? else { return None };
        let order = order.first().map_or(Some(1), |order| order.as_i64()).filter(|n| (1..=MAX_ORDER).contains(n))?;
        if definite_integrals(body).is_empty() || solution.ending > Ending::Partial {
            return None;
        }
        let before = solution.ending.clone();
        let body = match order {
            1 if body.function() != Some(Function::Derivative) => body,
            1 => self.evaluate(body, false, variables, solution),
            _ => self.evaluate(term.with_args(&[body, x, Term::integer(order - 1)]), false, variables, solution),
        };
        let slope_of = |body: Term| Term::call(Function::Derivative, &[body, x]);
        if solution.ending > Ending::Partial || definite_integrals(body).is_empty() {
            return Some(slope_of(body));
        }
        solution.ending = before.clone();
        let is_steady = |integral: &Term| integral.args()[1] == x || integral.args()[0].is_free_of(x);
        let only_bounds_vary = definite_integrals(body).iter().all(is_steady);
        if only_bounds_vary && let Some(slope) = self.by_leibniz(body, x, variables, solution) {
            return Some(slope);
        }
        let value = self.evaluate(body, false, variables, solution);
        if !only_bounds_vary && matches!(solution.ending, Ending::Unsolved(_)) {
            let unsolved = std::mem::replace(&mut solution.ending, before);
            match self.by_leibniz(value, x, variables, solution) {
                Some(slope) => return Some(slope),
                None => solution.ending = unsolved,
            }
        }
        Some(slope_of(value))
    }

    /// What the rules of differentiation make of it, if a difference quotient confirms that.
    fn by_leibniz(&mut self, body: Term, x: Term, variables: &mut Terms, solution: &mut Solution) -> Option<Term> {
        let (mut own, region) = (Solution::open(body), self.facts.region.clone());
        let slope = self.unfold(Term::call(Function::Derivative, &[body, x]), true, &mut own.trail);
        let mut is_carried_out = true;
        slope.walk(|part| {
            is_carried_out &= part.function() != Some(Function::Derivative) || !part.has(Function::Integral);
            is_carried_out
        });
        let slope = self.evaluate(is_carried_out.then_some(slope)?, false, variables, &mut own);
        let has_values = body.functions() & Function::UNDEFINED_BIT == 0;
        let is_usable =
            matches!(own.ending, Ending::Solved | Ending::Partial | Ending::Unsolved(_)) && !slope.is_undefined();
        if !is_usable || (has_values && !definite::is_slope(slope, body, x, &self.facts.region)) {
            self.facts.region = region;
            return None;
        }
        solution.is_verified &= has_values && own.is_verified;
        solution.trail.append(&mut own.trail);
        solution.conditions.append(&mut own.conditions);
        solution.meet(own.ending.min(Ending::Partial));
        Some(slope)
    }
}
