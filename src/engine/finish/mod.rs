//! From an extracted antiderivative to the answer: finishing rules, identities, and the shortest arrangement.

pub mod brackets;
pub mod real;
pub mod shorten;
pub mod tidy;

use std::rc::Rc;

use self::real::Domain;
use self::tidy::Tidier;
use super::identities::simplify::SIMPLIFYING_WORK;
use super::plan::is_finishing;
use super::search::graph::Derivation;
use super::{Engine, Rewrite};
use crate::algebra::{Parts, linear_parts, recombine};
use crate::rule::vocabulary::functions_acting_on;
use crate::rule::{Features, Place};
use crate::term::{Function, Seen, Term, budget};

/// A finishing rule may leave terms for another, this many times over.
const MAX_ROUNDS: usize = 8;
/// The work for one rule that closes jumps.
const JOINING_WORK: u64 = 250_000;

impl Engine<'_> {
    /// The shortest form found of an antiderivative of `integrand`. It may differ from `answer` by a constant.
    pub(super) fn finish(&mut self, answer: Term, integrand: Term, x: Term, trail: &mut Vec<Rewrite>) -> Term {
        let mut tidier = Tidier::new(integrand, x);
        let mut parts = varying_parts(answer, x);
        let mut finished = Seen::default();
        for _ in 0..MAX_ROUNDS {
            let mut is_changed = false;
            for (kernel, _) in &mut parts {
                if !finished.contains(kernel) {
                    let better = self.finish_term(*kernel, &mut tidier, x, trail);
                    if better == *kernel { _ = finished.insert(better) } else { (*kernel, is_changed) = (better, true) }
                }
            }
            if !is_changed && (parts.len() < 2 || parts.iter().all(|(kernel, _)| kernel.functions() == 0)) {
                break;
            }
            let whole = recombine(&parts);
            // Once its terms are finished, a rule may take the whole sum, where they depend on one another.
            let better = if is_changed { whole } else { self.apply_finishing_rule(whole, x, trail) };
            if !is_changed && better == whole {
                break;
            }
            parts = varying_parts(better, x);
        }
        for (_, coefficient) in &mut parts {
            *coefficient = tidier.constant(self.simplify(*coefficient, trail));
        }
        let whole = recombine(&parts);
        let parts = match self.shorten_top(whole, trail) {
            merged if merged == whole => parts,
            merged => varying_parts(merged, x),
        };
        let arranged = tidier.arrange(parts, true);
        self.simplify(arranged, trail)
    }

    /// An extracted antiderivative when it is finished, and when its jumps are closed too. With `domain`, both are real.
    pub(super) fn completed(
        &mut self,
        found: Term,
        derivations: &[Rc<Derivation>],
        [integrand, x]: [Term; 2],
        domain: Option<&Domain>,
        trail: &mut Vec<Rewrite>,
    ) -> [Term; 2] {
        let (mut own, as_in_books) = (Vec::new(), self.plan.is_textbook);
        let finished = budget::within(SIMPLIFYING_WORK, || self.shaped(found, derivations, [integrand, x], &mut own));
        trail.extend(finished.iter().flat_map(|_| &own));
        let made_real = |form: Term| domain.map_or(form, |domain| domain.made_real(form, as_in_books));
        let shaped = made_real(finished.unwrap_or(found));
        let joined = self.join(shaped, x, trail);
        [shaped, if joined == shaped { shaped } else { made_real(joined) }]
    }

    /// A finished antiderivative with the steps added that close its jumps, as far as the rules and the budget go.
    fn join(&mut self, mut answer: Term, x: Term, trail: &mut Vec<Rewrite>) -> Term {
        if answer.functions() == 0 || answer.has(Function::Integral) {
            return answer;
        }
        for rule in self.plan.joins.candidates(up_to_constant(answer, x)) {
            if !self.plan.admits(rule, acting_under_derivative(answer, x)) {
                continue;
            }
            let results = budget::within(JOINING_WORK, || self.rewritings(rule, up_to_constant(answer, x), 1));
            if let Some(joined) = results.into_iter().flatten().next() {
                trail.extend(joined.trail);
                answer = joined.term;
            }
        }
        answer
    }

    /// What the finishing rules of the stage `OnRequest` make of an answer, if any applies.
    pub(super) fn finished_on_request(&mut self, answer: Term, x: Term, trail: &mut Vec<Rewrite>) -> Option<Term> {
        let mut varied = None;
        for _ in 0..MAX_ROUNDS {
            let subject = up_to_constant(recombine(&varying_parts(varied.unwrap_or(answer), x)), x);
            let mut rules = self.plan.on_request.candidates(subject);
            rules.retain(|&rule| is_finishing(self.plan.rule(rule)));
            let Some(better) = rules.into_iter().find_map(|rule| self.rewritings(rule, subject, 1).pop()) else {
                break;
            };
            trail.extend(better.trail);
            varied = Some(better.term);
        }
        varied
    }

    fn finish_term(&mut self, kernel: Term, tidier: &mut Tidier, x: Term, trail: &mut Vec<Rewrite>) -> Term {
        if kernel.has(Function::Integral) {
            return kernel;
        }
        let kernel = tidier.inside(self.simplify(kernel, trail));
        let kernel = self.simplify(kernel, trail);
        self.apply_finishing_rule(kernel, x, trail)
    }

    fn apply_finishing_rule(&mut self, kernel: Term, x: Term, trail: &mut Vec<Rewrite>) -> Term {
        if kernel.functions() == 0 || kernel.has(Function::Integral) {
            return kernel;
        }
        let subject = up_to_constant(kernel, x);
        let mut rules = self.plan.finishes.candidates(subject);
        let (functions, features) = (acting_under_derivative(kernel, x), Features::of(kernel, Place::Antiderivative));
        rules.retain(|&rule| self.plan.admits(rule, functions) && self.plan.may_match(rule, features));
        let found = rules.into_iter().find_map(|rule| self.rewritings(rule, subject, 1).pop());
        match found.filter(|better| better.term != kernel) {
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

/// The functions that a rule's `uses` guards see in the derivative of an answer.
fn acting_under_derivative(answer: Term, x: Term) -> u64 {
    functions_acting_on(answer, x) | Function::Derivative.bit()
}

fn varying_parts(term: Term, x: Term) -> Parts {
    let mut parts = linear_parts(term, x);
    parts.retain(|(kernel, _)| !kernel.is_one());
    parts
}
