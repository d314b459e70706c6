//! The textbook mode: the search under the taught rules first, and answers arranged as a book prints them.

use std::rc::Rc;

use super::finish::real::Domain;
use super::rewrite::as_integral;
use super::search::graph::{Derivation, Step, trace};
use super::{Engine, Rewrite};
use crate::algebra::{compact, expand, linear_parts, recombine};
use crate::engine::congruence;
use crate::term::{Function, Term, Terms, budget};

/// The work for the taught methods on one integral, and for the usual rules on the parts that those leave.
const TEACHING_WORK: u64 = 3_000_000;
const REMAINDER_WORK: u64 = 6_000_000;

/// A sum of terms, each with its own coefficient. Brackets are opened where that is no longer.
pub fn term_by_term(answer: Term, x: Term) -> Term {
    let flat = recombine(&linear_parts(answer, x));
    let open = |term: &Term| {
        let has_bracket = term.factors().iter().any(|factor| factor.is_sum());
        if has_bracket && !term.has(Function::Integral) { opened(*term) } else { *term }
    };
    let opened = recombine(&linear_parts(Term::sum(flat.terms().iter().map(open)), x));
    if opened.size() <= flat.size() { opened } else { flat }
}

fn opened(product: Term) -> Term {
    let times = |all: Term, factor: &Term| {
        Term::sum(all.terms().iter().flat_map(|&left| factor.terms().iter().map(move |&right| left * right)))
    };
    product.factors().iter().fold(Term::integer(1), times)
}

impl Engine<'_> {
    /// Whether the search is among the taught rules alone.
    pub(super) fn is_teaching(&self) -> bool {
        self.graph.analysis.is_teaching
    }

    /// A term whose symbols a new variable must avoid. A reader should not meet one name in two meanings at once.
    pub(super) fn names_in_use(&self) -> Term {
        if !self.is_teaching() {
            return self.reserved;
        }
        let mut variables: Terms = self.open.iter().map(|integral| integral.args()[1]).collect();
        variables.dedup();
        variables.push(self.reserved);
        Term::list(&variables)
    }

    /// A derivation by taught methods; failing that, one in which the usual rules do the terms that those leave.
    pub(super) fn teach(&mut self, integral: Term) -> Option<Rc<Derivation>> {
        // A course's `log(abs(u))` holds for real `u` alone.
        if as_integral(integral).is_none_or(|(integrand, x)| Domain::of(integrand, x).is_empty()) {
            return None;
        }
        let cut = self.cut;
        self.graph.analysis.is_teaching = true;
        self.search_each(&[integral], TEACHING_WORK);
        self.graph.analysis.is_teaching = false;
        if self.extract(integral).is_none() {
            let mut left = Terms::new();
            self.find_untaught(integral, &mut Terms::new(), &mut left);
            self.reopen_unsolved();
            if left[..] != [integral] {
                self.search_each(&left, REMAINDER_WORK);
                self.reopen_unsolved();
            }
        }
        self.cut = cut;
        self.extract(integral)
    }

    fn search_each(&mut self, integrals: &[Term], work: u64) {
        if budget::within(work, || integrals.iter().all(|&integral| self.search(integral).is_some())).is_err() {
            self.detours = 0;
            self.open.clear();
        }
        congruence::restore(&mut self.graph);
    }

    fn reopen_unsolved(&mut self) {
        for goal in self.goals.values_mut().filter(|goal| self.graph[goal.class].data.is_none()) {
            goal.is_visited = false;
            goal.steps.clear();
        }
    }

    /// Follows the taught steps that are sure progress, and lists the unsolved integrals at which they end.
    fn find_untaught(&self, integral: Term, seen: &mut Terms, left: &mut Terms) {
        if self.extract(integral).is_some() || seen.contains(&integral) {
            return;
        }
        seen.push(integral);
        let is_progress = |step: &&Rc<Step>| {
            let is_early = step.rewrite.rule.is_some_and(|id| self.plan.rule(id).stage.is_progress());
            is_early && step.integrals.iter().all(|next| !seen.contains(next) || left.contains(next))
        };
        match self.goals.get(&integral).and_then(|goal| goal.steps.iter().find(is_progress)) {
            Some(step) => step.integrals.iter().for_each(|&next| self.find_untaught(next, seen, left)),
            None => left.push(integral),
        }
    }

    /// An antiderivative in its final form: as a book has it if taught rules alone found it, and else the shortest.
    pub(super) fn shaped(
        &mut self,
        answer: Term,
        derivations: &[Rc<Derivation>],
        [integrand, x]: [Term; 2],
        trail: &mut Vec<Rewrite>,
    ) -> Term {
        let is_taught = |derivation: &Rc<Derivation>| {
            let mut used = Vec::new();
            trace(derivation, &mut used);
            used.iter().filter_map(|rewrite| rewrite.rule).all(|id| self.plan.rule(id).is_taught())
        };
        if !self.plan.is_textbook || answer.has(Function::Integral) || !derivations.iter().all(is_taught) {
            return self.finish(answer, integrand, x, trail);
        }
        let mut terms = Terms::new();
        for (mut kernel, coefficient) in linear_parts(term_by_term(answer, x), x) {
            while let Some(better) = self.as_printed(kernel, x, trail) {
                kernel = better;
            }
            let simpler = [coefficient, expand(coefficient), compact(coefficient)];
            terms.push(simpler.into_iter().min_by_key(|form| form.size()).unwrap_or(coefficient) * kernel);
        }
        let whole = term_by_term(Term::sum(terms), x);
        Term::sum(whole.terms().iter().copied().filter(|term| !term.is_free_of(x)))
    }

    /// One term of an answer after the first taught finishing rule that changes it.
    fn as_printed(&mut self, kernel: Term, x: Term, trail: &mut Vec<Rewrite>) -> Option<Term> {
        let subject = Term::call(Function::Derivative, &[kernel, x]).integral(x);
        let better = self.first_rewriting(&self.plan.taught_finishes, subject)?;
        // A rule that undoes another must not make this go round.
        let is_new = better.term != kernel && !better.trail.first().is_some_and(|own| trail.contains(own));
        is_new.then(|| {
            trail.extend(better.trail);
            better.term
        })
    }
}
