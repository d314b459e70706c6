//! Steps as linear equations between integrals: solving those that lead back to their own integral,
//! and chaining the others into a partial answer.

use std::rc::Rc;

use super::graph::{Derivation, Step};
use crate::algebra::{linear_parts, recombine};
use crate::engine::rewrite::{as_integral, innermost_integrals, with_answers};
use crate::engine::{Engine, Rewrite};
use crate::rule::Stage;
use crate::term::{Function, Term, TermSet, budget};
use crate::{algebra, numeric};

/// How many steps are chained in the hope that the unsolved integrals cancel or come back.
const MAX_CHAIN: usize = 6;
/// The work that this hope is worth, for one integral.
const CHAINING_WORK: u64 = 6_000;

/// The step's result as constant multiples of integrals and known terms, if it has that form.
fn as_linear(result: Term, x: Term) -> Option<Vec<(Term, Term)>> {
    let parts = linear_parts(result, x);
    let is_plain =
        |kernel: Term| !kernel.has(Function::Integral) || as_integral(kernel).is_some_and(|(_, own)| own == x);
    parts.iter().all(|(kernel, _)| is_plain(*kernel)).then_some(parts)
}

/// An equation `integral = result`, and the steps that were chained to reach it.
#[derive(Clone)]
pub struct Chain {
    pub result: Term,
    pub steps: Vec<Rc<Step>>,
}

impl Engine<'_> {
    /// `I = F + c*I` becomes `I = F/(1 - c)`. `None` where the step says nothing about `I`.
    pub fn solved_for_itself(&self, rewrite: Rewrite) -> Option<Rewrite> {
        if !rewrite.to.has(Function::Integral) || !rewrite.to.contains(rewrite.from) {
            return Some(rewrite);
        }
        let mut parts = as_linear(rewrite.to, as_integral(rewrite.from)?.1)?;
        let own = parts.iter().position(|(kernel, _)| *kernel == rewrite.from);
        let divisor = own.map_or(Term::integer(1), |own| algebra::together(Term::integer(1) - parts.remove(own).1));
        (!numeric::is_zero(divisor)).then(|| Rewrite { to: recombine(&parts) / divisor, ..rewrite })
    }

    /// Looks for a chain of the integral's steps in which all that is unsolved cancels or is the integral itself,
    /// as two integrations by parts give for `exp(x)*sin(x)`.
    pub fn solve_as_equation(&mut self, integral: Term) {
        if self.extract(integral).is_some() {
            return;
        }
        let start = Chain { result: integral, steps: Vec::new() };
        let Ok(Some(chain)) = budget::within(CHAINING_WORK, || self.extend_chain(integral, &start)) else { return };
        let Some(rewrite) = self.solved_for_itself(Rewrite { rule: None, from: integral, to: chain.result }) else {
            return;
        };
        self.add_step(Step {
            rewrite,
            integrals: innermost_integrals(rewrite.to),
            lemmas: chain.steps.iter().flat_map(|step| step.lemmas.iter().cloned()).collect(),
            support: chain.steps.iter().flat_map(|step| step.support.iter().copied().chain([step.rewrite])).collect(),
            is_preferred: chain.steps.iter().any(|step| step.is_preferred),
        });
    }

    fn extend_chain(&self, integral: Term, chain: &Chain) -> Option<Chain> {
        let x = as_integral(integral)?.1;
        let is_first = chain.steps.is_empty();
        let mut unsolved = innermost_integrals(chain.result);
        unsolved.retain(|other| (is_first || *other != integral) && self.extract(*other).is_none());
        if unsolved.is_empty() {
            let rewrite = Rewrite { rule: None, from: integral, to: chain.result };
            return self.solved_for_itself(rewrite).map(|_| chain.clone());
        }
        if chain.steps.len() >= MAX_CHAIN || unsolved.len() > 3 {
            return None;
        }
        for next in unsolved.iter().filter(|next| chain.steps.iter().all(|step| step.rewrite.from != **next)) {
            for step in self.goals.get(next).iter().flat_map(|goal| &goal.steps) {
                let Some(parts) = as_linear(with_answers(chain.result, &[*next], |_| step.rewrite.to), x) else {
                    continue;
                };
                let steps = chain.steps.iter().chain([step]).cloned().collect();
                if let Some(solved) = self.extend_chain(integral, &Chain { result: recombine(&parts), steps }) {
                    return Some(solved);
                }
            }
        }
        None
    }

    /// The integral with all the progress that closed forms, linearity and reductions made on it.
    /// The derivations and rewritings that this uses are added to the lists.
    pub fn reduced(&self, integral: Term, solved: &mut Vec<Rc<Derivation>>, taken: &mut Vec<Rewrite>) -> Term {
        self.reduce(integral, &mut TermSet::default(), solved, taken).unwrap_or(integral)
    }

    /// An integral that remains, with its constant factor outside if a step has taken it out.
    fn bare(&self, integral: Term) -> Term {
        let first = self.goals.get(&integral).and_then(|goal| goal.steps.first()).map(|step| step.rewrite.to);
        let is_multiple = |to: &Term| {
            as_integral(integral).is_some_and(|(f, x)| to.factors().contains(&f.split_free(x).1.integral(x)))
        };
        first.filter(is_multiple).unwrap_or(integral)
    }

    /// `None` where nothing becomes known.
    fn reduce(
        &self,
        integral: Term,
        path: &mut TermSet,
        solved: &mut Vec<Rc<Derivation>>,
        taken: &mut Vec<Rewrite>,
    ) -> Option<Term> {
        budget::spend(10);
        if let Some(derivation) = self.extract(integral) {
            solved.push(derivation.clone());
            return Some(derivation.answer);
        }
        let x = as_integral(integral)?.1;
        if !path.insert(integral) {
            return None;
        }
        let is_reduction =
            |step: &&Rc<Step>| step.rewrite.rule.is_some_and(|id| self.plan.round(id).is_none_or(Stage::is_progress));
        let reduced = self.goals.get(&integral)?.steps.iter().filter(is_reduction).find_map(|step| {
            let (solved_before, taken_before) = (solved.len(), taken.len());
            taken.extend(step.support.iter().copied().chain([step.rewrite]));
            solved.extend(step.lemmas.iter().cloned());
            let inner: Vec<_> = step.integrals.iter().map(|&other| self.reduce(other, path, solved, taken)).collect();
            let has_known_part =
                linear_parts(step.rewrite.to, x).iter().any(|(kernel, _)| !kernel.has(Function::Integral));
            if has_known_part || inner.iter().any(Option::is_some) {
                return Some(with_answers(step.rewrite.to, &step.integrals, |at| {
                    inner[at].unwrap_or_else(|| self.bare(step.integrals[at]))
                }));
            }
            solved.truncate(solved_before);
            taken.truncate(taken_before);
            None
        });
        path.remove(&integral);
        reduced
    }
}
