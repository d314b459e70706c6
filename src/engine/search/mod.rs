//! An AND-OR search in stages: the schedule that grows an integral's class until it holds an answer.
//!
//! The rules of a stage are rivals: each adds its step to the class, and the cheapest answer is kept.
//! The next stage opens only while the class has no answer.
//!
//! See Slagle, "A heuristic program that solves symbolic integration problems in freshman calculus", 1963, for the
//! AND-OR search; Moses, "Symbolic integration: the stormy decade", 1971, for its stages.

pub mod equations;
pub mod graph;

use std::rc::Rc;

use egg::Id;

use self::graph::{Derivation, Node, Step};
use super::cost::settles;
use super::rewrite::{as_integral, innermost_integrals, with_answers};
use super::{Engine, Rewrite, RuleId};
use crate::engine::congruence;
use crate::rule::vocabulary::functions_acting_on;
use crate::rule::{Features, Host, Place, Stage};
use crate::term::budget::{self, Exhausted};
use crate::term::{Function, Term, Terms};

/// The most integrals that may wait on one another, as in a long recurrence.
const MAX_DEPTH: usize = 4_000;
/// The most of those that may come from a substitution, parts or the like, which need not make progress.
const MAX_DETOURS: usize = 14;
/// The most ways in which one rule is tried on one integral.
const MAX_MATCHES: usize = 6;
/// A rival to a known answer gets this much work, and as much again as that answer took.
const RIVAL_WORK: u64 = 4_000;

/// An integral that the search has met.
pub struct Goal {
    pub class: Id,
    pub is_visited: bool,
    pub steps: Vec<Rc<Step>>,
}

/// One rule at work on one integral.
struct Attempt<'e, 'p> {
    engine: &'e mut Engine<'p>,
    integral: Term,
    rule: RuleId,
    results: Terms,
    lemmas: Vec<Rc<Derivation>>,
    support: Vec<Rewrite>,
}

impl Engine<'_> {
    pub(super) fn goal(&mut self, integral: Term) -> &mut Goal {
        let graph = &mut self.graph;
        let new = || Goal { class: graph.add(Node::Integral(integral)), is_visited: false, steps: Vec::new() };
        self.goals.entry(integral).or_insert_with(new)
    }

    /// The cheapest answer in the integral's class so far.
    pub(super) fn extract(&self, integral: Term) -> Option<Rc<Derivation>> {
        self.graph[self.goals.get(&integral)?.class].data.clone()
    }

    /// Saturates the class of an indefinite integral, once, and extracts its answer.
    pub(super) fn search(&mut self, integral: Term) -> Option<Rc<Derivation>> {
        if std::mem::replace(&mut self.goal(integral).is_visited, true) {
            if self.extract(integral).is_none() && !self.open.contains(&integral) {
                // It may have failed only because it led back to an integral that has since been solved.
                budget::spend(self.graph.number_of_classes() as u64);
                congruence::restore(&mut self.graph);
            }
            return self.extract(integral);
        }
        if self.open.len() >= MAX_DEPTH {
            budget::give_up(Exhausted::Size("more than 4,000 integrals wait on one another"));
        }
        self.open.push(integral);
        self.run_stages(integral);
        if self.plan.has_own_identities() && self.extract(integral).is_none() {
            self.search_by_own_identities(integral);
        }
        self.open.pop();
        self.extract(integral)
    }

    fn run_stages(&mut self, integral: Term) {
        let plan = self.plan;
        let Some((integrand, x)) = as_integral(integral) else { return };
        let features = Features::of(integrand, Place::Integrand);
        let all = plan.rivals(integral, functions_acting_on(integrand, x), self.is_teaching());
        let mut later = &all[..];
        for round in &plan.rounds {
            let own;
            (own, later) = later.split_at(later.iter().take_while(|&&rule| rule < round.end).count());
            if plan.round(round.start) == Some(Stage::LateReduce) && !self.wants_reduction(integral) {
                return;
            }
            if own.is_empty() {
                continue;
            }
            let began = budget::spent();
            let mut allowance = None;
            let steps_before = self.goal(integral).steps.len();
            for &rule in own.iter().filter(|&&rule| plan.may_match(rule, features)) {
                let has_applied = self.attempt(rule, integral, allowance);
                if has_applied && plan.rule(rule).is_decisive() && !plan.is_preferred(rule) {
                    self.solve_as_equation(integral);
                    return;
                }
                if has_applied && allowance.is_none() && self.is_settled(integral) {
                    allowance = Some(RIVAL_WORK + (budget::spent() - began));
                }
            }
            if self.goal(integral).steps.len() > steps_before {
                self.solve_as_equation(integral);
                if self.is_settled(integral) {
                    return;
                }
            }
        }
    }

    /// Whether a partial result would reach this integral, and find no step there to follow.
    fn wants_reduction(&mut self, integral: Term) -> bool {
        let plan = self.plan;
        let is_progress = |step: &Rc<Step>| step.rewrite.rule.is_some_and(|id| plan.rule(id).stage == Stage::Reduce);
        self.detours == 0 && !self.goal(integral).steps.iter().any(is_progress)
    }

    /// Whether the class has an answer that needs no better.
    fn is_settled(&self, integral: Term) -> bool {
        self.extract(integral).is_some_and(|best| settles(best.answer, integral))
    }

    /// Tries one rule, within `allowance` if there is one. Returns whether it applied.
    fn attempt(&mut self, id: RuleId, integral: Term, allowance: Option<u64>) -> bool {
        let rule = self.plan.rule(id);
        let is_detour = rule.stage >= Stage::Substitute && !rule.is_decisive();
        if self.monitor.is_banned(id) || (is_detour && self.detours >= MAX_DETOURS) {
            return false;
        }
        let (depth, detours) = (self.open.len(), self.detours);
        self.detours += usize::from(is_detour);
        // A detour that runs away must leave something for the methods after it.
        let allowance = allowance.or(is_detour.then(|| budget::remaining() / 4 * 3));
        self.monitor.running = (!rule.is_built_in).then(|| (id, budget::spent()));
        let (results, lemmas, support) = Default::default();
        let mut attempt = Attempt { engine: self, integral, rule: id, results, lemmas, support };
        let mut apply = || rule.program.apply(integral, &mut attempt);
        let cut = match allowance {
            Some(work) => budget::within(work, apply).err(),
            None => apply().and(None),
        };
        let uses = attempt.results.len();
        if let Some(reason) = cut {
            self.blame_running_rule(reason);
            for abandoned in self.open.split_off(depth) {
                self.goal(abandoned).is_visited = false;
            }
            self.cut = self.cut.or(cut);
        } else {
            self.monitor.forget_uses(id, uses);
        }
        self.detours = detours;
        uses > 0
    }

    /// Adds a step to its integral's class.
    pub(super) fn add_step(&mut self, step: Step) {
        let step = Rc::new(step);
        let children = step.integrals.iter().map(|&integral| self.goal(integral).class).collect();
        let goal = self.goal(step.rewrite.from);
        goal.steps.push(step.clone());
        let class = goal.class;
        self.graph.analysis.steps.push(step);
        let node = self.graph.add(Node::Step(self.graph.analysis.steps.len() - 1, children));
        self.graph.union(class, node);
        budget::spend(20);
    }
}

impl Attempt<'_, '_> {
    /// An integral inside an integrand is given one definite value, which then stands for it throughout.
    fn resolve_nested(&mut self, mut result: Term) -> Option<Term> {
        loop {
            let mut nested = Terms::new();
            result.walk(|part| {
                let has_integral = as_integral(part).map_or(part, |(integrand, _)| integrand).has(Function::Integral);
                if let Some((integrand, _)) = as_integral(part).filter(|_| has_integral) {
                    nested.extend(innermost_integrals(integrand));
                }
                has_integral
            });
            let Some((integrand, variable)) = nested.first().copied().and_then(as_integral) else {
                return Some(result);
            };
            let answer = self.antiderivative(integrand, variable)?;
            result = with_answers(result, &nested[..1], |_| answer);
        }
    }

    fn take_step(&mut self, result: Term) -> Option<()> {
        let result = self.resolve_nested(result)?;
        let rewrite = Rewrite { rule: Some(self.rule), from: self.integral, to: result };
        let engine = &mut *self.engine;
        let rewrite = engine.solved_for_itself(rewrite).filter(|_| engine.passes_check(rewrite))?;
        let integrals = innermost_integrals(rewrite.to);
        // An early stage's step is worth showing even if only some of its integrals are solved.
        let wants_all = engine.plan.rule(self.rule).stage.is_progress();
        for &integral in &integrals {
            if engine.search(integral).is_none() && !wants_all && integrals.len() > 3 {
                break;
            }
        }
        let lemmas = std::mem::take(&mut self.lemmas);
        let (support, is_preferred) = (std::mem::take(&mut self.support), engine.plan.is_preferred(self.rule));
        engine.add_step(Step { rewrite, integrals, lemmas, support, is_preferred });
        Some(())
    }
}

impl Host for Attempt<'_, '_> {
    fn accept(&mut self, result: Term) -> bool {
        self.engine.monitor.running = None;
        // A sound rule may give its own integral too, where a part is absent: `?c*?f` with `?c = 1`.
        let rule = self.engine.plan.rule(self.rule);
        if result == self.integral && !rule.is_built_in && rule.changes_nothing() {
            self.engine.ban_looping_rule(self.rule);
        }
        if result == self.integral || self.results.contains(&result) {
            return false;
        }
        self.results.push(result);
        if self.take_step(result).is_none() && self.engine.monitor.is_banned(self.rule) {
            self.results.clear();
            return true;
        }
        let is_final = self.engine.plan.rule(self.rule).is_decisive() || self.results.len() >= MAX_MATCHES;
        is_final || self.engine.is_settled(self.integral)
    }

    fn note_working(&mut self, result: Term, values: Vec<Option<Term>>) {
        self.engine.notes.note_working(self.rule, self.integral, result, values);
    }

    fn antiderivative(&mut self, integrand: Term, variable: Term) -> Option<Term> {
        if integrand.is_zero() {
            return Some(integrand);
        }
        let derivation = self.engine.search(integrand.integral(variable))?;
        let answer = self.engine.shaped(
            derivation.answer,
            std::slice::from_ref(&derivation),
            [integrand, variable],
            &mut self.support,
        );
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
