//! The other ways to an integral's answer, and a derivation with one of them in the place of its own.

use std::rc::Rc;

use crate::engine::cost::cost;
use crate::engine::plan::is_finishing;
use crate::engine::rewrite::{as_integral, innermost_integrals, with_answers};
use crate::engine::search::graph::{Derivation, Step};
use crate::engine::{Engine, Rewrite, RuleId};
use crate::rule::Host;
use crate::rule::vocabulary::functions_acting_on;
use crate::term::{Function, Term, TermMap, TermSet, Terms, budget};

/// The most ways in which one rule is tried on one integral.
const MAX_MATCHES: usize = 4;

/// One rule at work on an integral that is solved already. Each of its matches may give a derivation.
struct Rival<'e, 'p> {
    engine: &'e mut Engine<'p>,
    integral: Term,
    rule: RuleId,
    /// The derivations to use where the rule asks for their integrals.
    pinned: &'e [Rc<Derivation>],
    results: Terms,
    lemmas: Vec<Rc<Derivation>>,
    support: Vec<Rewrite>,
    found: Vec<Rc<Derivation>>,
}

pub fn integral_of(derivation: &Derivation) -> Option<Term> {
    derivation.step.as_ref().map(|step| step.rewrite.from)
}

/// The integrals that a derivation solves, each once, the nearest first.
pub fn integrals_in(derivation: &Rc<Derivation>) -> Vec<Term> {
    let (mut seen, mut found) = (TermSet::default(), Vec::new());
    let mut pending = std::collections::VecDeque::from([derivation]);
    while let Some(derivation) = pending.pop_front() {
        if let Some(step) = derivation.step.as_ref().filter(|step| seen.insert(step.rewrite.from)) {
            found.push(step.rewrite.from);
            pending.extend(step.lemmas.iter().chain(&derivation.premises));
        }
    }
    found
}

fn assembled(step: Rc<Step>, premises: Vec<Rc<Derivation>>) -> Option<Rc<Derivation>> {
    let answer = with_answers(step.rewrite.to, &step.integrals, |place| premises[place].answer);
    let derivation = Derivation { answer, cost: cost(answer), step: Some(step), premises, is_preferred: false };
    (!answer.is_undefined()).then(|| Rc::new(derivation))
}

impl Rival<'_, '_> {
    fn solved(&mut self, integral: Term) -> Option<Rc<Derivation>> {
        let pinned = self.pinned.iter().find(|pinned| integral_of(pinned) == Some(integral));
        pinned.cloned().or_else(|| self.engine.search(integral))
    }

    /// Where one integral lies within another, the innermost ones get definite values.
    fn without_nesting(&mut self, mut result: Term) -> Option<Term> {
        loop {
            let inner = innermost_integrals(result);
            let mut is_nested = false;
            result.walk(|part| {
                is_nested |= as_integral(part).is_some() && !inner.contains(&part);
                part.has(Function::Integral)
            });
            if !is_nested {
                return Some(result);
            }
            let value = |&integral: &Term| as_integral(integral).and_then(|(f, x)| self.antiderivative(f, x));
            let values = inner.iter().map(value).collect::<Option<Terms>>().filter(|values| !values.is_empty())?;
            result = with_answers(result, &inner, |place| values[place]);
        }
    }

    fn derivation(&mut self, result: Term) -> Option<Rc<Derivation>> {
        let rewrite = Rewrite { rule: Some(self.rule), from: self.integral, to: self.without_nesting(result)? };
        let rewrite = self.engine.solved_for_itself(rewrite).filter(|_| self.engine.passes_check(rewrite))?;
        let integrals = innermost_integrals(rewrite.to);
        let premises = integrals.iter().map(|&integral| self.solved(integral)).collect::<Option<_>>()?;
        let (lemmas, support) = (std::mem::take(&mut self.lemmas), std::mem::take(&mut self.support));
        assembled(Rc::new(Step { rewrite, integrals, lemmas, support, is_preferred: false }), premises)
    }
}

impl Host for Rival<'_, '_> {
    fn accept(&mut self, result: Term) -> bool {
        if result != self.integral && !self.results.contains(&result) {
            self.results.push(result);
            let found = self.derivation(result);
            self.found.extend(found);
        }
        self.results.len() >= MAX_MATCHES
    }

    fn note_working(&mut self, result: Term, values: Vec<Option<Term>>) {
        self.engine.notes.note_working(self.rule, self.integral, result, values);
    }

    fn antiderivative(&mut self, integrand: Term, variable: Term) -> Option<Term> {
        if integrand.is_zero() {
            return Some(integrand);
        }
        let derivation = self.solved(integrand.integral(variable))?;
        let answer = self.engine.finish(derivation.answer, integrand, variable, &mut self.support);
        self.lemmas.push(derivation);
        Some(answer)
    }

    fn define(&mut self, call: Term) -> Term {
        self.engine.define(call, &mut self.support)
    }

    fn reserved(&self) -> Term {
        self.engine.names_in_use()
    }
}

impl Engine<'_> {
    /// Runs a search that nothing depends on, within `work`. Its running out is no one's fault.
    pub(super) fn speculatively<R>(&mut self, work: u64, job: impl FnOnce(&mut Self) -> R) -> Option<R> {
        let (depth, before) = (self.open.len(), (self.detours, self.nesting, self.cut));
        let result = budget::within(work, || job(self));
        self.open.split_off(depth).into_iter().for_each(|abandoned| self.goal(abandoned).is_visited = false);
        (self.detours, self.nesting, self.cut) = before;
        self.monitor.running = None;
        result.ok()
    }

    /// What the rules of every stage make of an integral, each within `work`.
    pub(super) fn rivals_for(&mut self, integral: Term, work: u64) -> Vec<Rc<Derivation>> {
        let plan = self.plan;
        let functions = as_integral(integral).map_or(0, |(integrand, x)| functions_acting_on(integrand, x));
        let rules = [&plan.on_request, &plan.integrations].into_iter().flat_map(|index| index.candidates(integral));
        let mut found = Vec::new();
        for rule in rules.filter(|&rule| plan.admits(rule, functions) && !is_finishing(plan.rule(rule))) {
            found.extend(self.derivations_by(rule, integral, &[], work));
        }
        // One that rests on the known answer explains nothing.
        found.retain(|rival| {
            let lemmas = rival.step.iter().flat_map(|step| &step.lemmas);
            lemmas.chain(&rival.premises).all(|part| !integrals_in(part).contains(&integral))
        });
        found
    }

    fn derivations_by(
        &mut self,
        rule: RuleId,
        integral: Term,
        pinned: &[Rc<Derivation>],
        work: u64,
    ) -> Vec<Rc<Derivation>> {
        if self.monitor.is_banned(rule) {
            return Vec::new();
        }
        let program = &self.plan.rule(rule).program;
        let found = self.speculatively(work, |engine| {
            let (results, lemmas, support, found) = Default::default();
            let mut rival = Rival { engine, integral, rule, pinned, results, lemmas, support, found };
            program.apply(integral, &mut rival);
            rival.found
        });
        found.unwrap_or_default()
    }

    /// `derivation` with `rival` wherever it solves the same integral. `done` remembers the parts that are shared.
    pub(super) fn with_rival(
        &mut self,
        derivation: &Rc<Derivation>,
        rival: &Rc<Derivation>,
        work: u64,
        done: &mut TermMap<Rc<Derivation>>,
    ) -> Option<Rc<Derivation>> {
        let step = derivation.step.clone()?;
        let integral = step.rewrite.from;
        if integral_of(rival) == Some(integral) {
            return Some(rival.clone());
        }
        if let Some(known) = done.get(&integral) {
            return Some(known.clone());
        }
        let mut changed = |old: &[Rc<Derivation>]| {
            let new = old.iter().map(|part| self.with_rival(part, rival, work, done)).collect::<Option<Vec<_>>>()?;
            let is_changed = old.iter().zip(&new).any(|(old, new)| old.answer != new.answer);
            Some((new, is_changed))
        };
        let (lemmas, has_new_lemma) = changed(&step.lemmas)?;
        let (premises, has_new_premise) = changed(&derivation.premises)?;
        let new = if has_new_lemma {
            // The step has worked its lemmas into its result, so it is taken again.
            let pinned = [lemmas, premises].concat();
            self.derivations_by(step.rewrite.rule?, integral, &pinned, work).into_iter().next()?
        } else if has_new_premise {
            assembled(step, premises)?
        } else {
            derivation.clone()
        };
        done.insert(integral, new.clone());
        Some(new)
    }
}
