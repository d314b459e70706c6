//! Definite integrals in an expression, with the engine as the source of antiderivatives.

use super::simplify::Effort;
use super::{Ending, Engine, Rewrite, Solution, conditions};
use crate::definite::{self, Outcome};
use crate::numeric;
use crate::term::{Function, Term};

impl Engine<'_> {
    /// The value that a rule states for this definite integral, if the general method confirms it; else that method's.
    pub(super) fn stated_or_definite(&mut self, args: [Term; 4], enclosing: &[Term], solution: &mut Solution) -> Term {
        let first = solution.trail.len();
        let value = self.definite(args, enclosing, solution);
        match self.first_rewriting(&self.plan.definitions, Term::call(Function::Integral, &args)) {
            Some(stated) if !value.has(Function::Integral) && numeric::is_zero(stated.term - value) => {
                solution.trail.splice(first.., stated.trail);
                stated.term
            }
            _ => value,
        }
    }

    /// The exact value of `int(integrand, x, lower, upper)`; failing that, the integral itself.
    fn definite(
        &mut self,
        [integrand, x, lower, upper]: [Term; 4],
        enclosing: &[Term],
        solution: &mut Solution,
    ) -> Term {
        let [integrand, lower, upper] = [integrand, lower, upper].map(|term| self.rewritten(term, None, solution));
        let integral = Term::call(Function::Integral, &[integrand, x, lower, upper]);
        if integral.is_undefined() {
            return integral;
        }
        let outcome = definite::integrate(integrand, x, [lower, upper], enclosing, &mut |term| {
            let mut own = Solution::open(term);
            let answer = self.antiderivative(term, x, &mut own);
            (own.ending == Ending::Solved && own.is_verified).then(|| {
                solution.trail.append(&mut own.trail);
                answer
            })
        });
        match outcome {
            Outcome::Value { value, positive } => {
                for term in positive {
                    solution.conditions.push(conditions::positivity(term));
                    self.facts.take_as_positive(term);
                }
                solution.trail.push(Rewrite { rule: None, from: integral, to: value });
                return self.rewritten(value, Some(Effort::Shrink), solution);
            }
            Outcome::Divergent => solution.meet(Ending::Divergent("the integral diverges".into())),
            Outcome::Unknown { estimate } => {
                let is_whole_input = matches!(solution.result.as_call(Function::Integral), Some([f, _, _, _]) if !f.has(Function::Integral));
                solution.estimate = estimate.filter(|_| is_whole_input);
                solution.meet(Ending::Unsolved(Some("no exact value could be established".into())));
            }
        }
        integral
    }
}
