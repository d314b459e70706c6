//! From an extracted antiderivative to the answer: finishing rules, identities, and the shortest arrangement.

use super::collect::{Parts, linear_parts, recombine};
use super::simplify::Effort;
use super::tidy::Tidier;
use super::{Engine, Rewrite};
use crate::term::{Function, Term, budget};

/// A finishing rule may leave terms for another, this many times over.
const MAX_ROUNDS: usize = 8;
/// The work for one rule that closes jumps.
const JOINING_WORK: u64 = 250_000;

impl Engine<'_> {
    /// The shortest form found of an antiderivative of `integrand`. It may differ from `answer` by a constant.
    pub(super) fn finish(&mut self, answer: Term, integrand: Term, x: Term, trail: &mut Vec<Rewrite>) -> Term {
        let mut tidier = Tidier::new(integrand, x);
        let mut parts = varying_parts(answer, x);
        for _ in 0..MAX_ROUNDS {
            let mut is_changed = false;
            for (kernel, _) in &mut parts {
                let better = self.finish_term(*kernel, &mut tidier, x, trail);
                is_changed |= std::mem::replace(kernel, better) != better;
            }
            let whole = recombine(&parts);
            // Once its terms are finished, a rule may take the whole sum, where they depend on one another.
            let is_ready = !is_changed && parts.len() > 1;
            let better = if is_ready { self.apply_finishing_rule(whole, x, trail) } else { whole };
            if !is_changed && better == whole {
                break;
            }
            parts = varying_parts(better, x);
        }
        for (_, coefficient) in &mut parts {
            *coefficient = tidier.constant(self.simplify(*coefficient, Effort::Shrink, trail));
        }
        let parts = match self.saturate(recombine(&parts), Effort::Shrink, trail) {
            merged if merged == recombine(&parts) => parts,
            merged => varying_parts(merged, x),
        };
        let arranged = tidier.arrange(parts, true);
        self.simplify(arranged, Effort::Shrink, trail)
    }

    /// A finished antiderivative with the steps added that close its jumps, as far as the rules and the budget go.
    pub(super) fn join(&mut self, mut answer: Term, x: Term, trail: &mut Vec<Rewrite>) -> Term {
        if answer.functions() == 0 || answer.has(Function::Integral) {
            return answer;
        }
        for rule in self.plan.joins.candidates(up_to_constant(answer, x)) {
            let results = budget::within(JOINING_WORK, || self.rewritings(rule, up_to_constant(answer, x), 1));
            if let Some(joined) = results.into_iter().flatten().next() {
                trail.extend(joined.trail);
                answer = joined.term;
            }
        }
        answer
    }

    fn finish_term(&mut self, kernel: Term, tidier: &mut Tidier, x: Term, trail: &mut Vec<Rewrite>) -> Term {
        if kernel.has(Function::Integral) {
            return kernel;
        }
        let kernel = tidier.inside(self.simplify(kernel, Effort::Shrink, trail));
        let kernel = self.simplify(kernel, Effort::Shrink, trail);
        self.apply_finishing_rule(kernel, x, trail)
    }

    fn apply_finishing_rule(&mut self, kernel: Term, x: Term, trail: &mut Vec<Rewrite>) -> Term {
        if kernel.functions() == 0 || kernel.has(Function::Integral) {
            return kernel;
        }
        let subject = up_to_constant(kernel, x);
        match self.first_rewriting(&self.plan.finishes, subject).filter(|better| better.term != kernel) {
            Some(better) => {
                trail.extend(better.trail);
                better.term
            }
            None => kernel,
        }
    }
}

/// The integral of the derivative of `term`: what a rule rewrites to state that another term has the same slope.
fn up_to_constant(term: Term, x: Term) -> Term {
    Term::call(Function::Derivative, &[term, x]).integral(x)
}

fn varying_parts(term: Term, x: Term) -> Parts {
    let mut parts = linear_parts(term, x);
    parts.retain(|(kernel, _)| !kernel.is_one());
    parts
}
