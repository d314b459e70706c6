//! Identities: unfolding definitions, and saturating a term's value class to find its cheapest form.

use std::rc::Rc;

use super::cost::cost;
use super::graph::Node;
use super::{Engine, Rewrite, RuleId};
use crate::algebra;
use crate::rule::{Host, Index, Stage};
use crate::term::budget::{self, Exhausted};
use crate::term::{Function, Term, Terms, View};

/// The most forms of one term that are rewritten further.
const MAX_FORMS: usize = 24;
/// The most results taken from one rule on one term.
const MAX_MATCHES: usize = 4;
/// How deep definitions may call one another.
const MAX_NESTING: usize = 3_000;
/// The work for expanding or factoring one term.
const ALGEBRA_WORK: u64 = 50_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Effort {
    /// Only rewritings that shorten: for answers.
    Shrink,
    /// Also those that lengthen on the way, and expanding and factoring: for expressions.
    Explore,
}

pub struct Simplified {
    pub term: Term,
    pub trail: Vec<Rewrite>,
}

/// Gathers the results of one rule on one term.
struct Collector<'e, 'p> {
    engine: &'e mut Engine<'p>,
    subject: Term,
    limit: usize,
    results: Terms,
    trail: Vec<Rewrite>,
}

impl Host for Collector<'_, '_> {
    fn accept(&mut self, result: Term) -> bool {
        if result != self.subject && !self.results.contains(&result) {
            self.results.push(result);
        }
        self.results.len() >= self.limit
    }

    fn antiderivative(&mut self, integrand: Term, variable: Term) -> Option<Term> {
        let answer = self.engine.search(integrand.integral(variable))?.answer;
        Some(self.engine.finish(answer, integrand, variable, &mut self.trail))
    }

    fn define(&mut self, call: Term) -> Term {
        self.engine.define(call, &mut self.trail)
    }

    fn reserved(&self) -> Term {
        self.engine.reserved
    }
}

fn extend_distinct(trail: &mut Vec<Rewrite>, more: &[Rewrite]) {
    /// A recursive definition's trail can double at each level, and nobody reads this many steps.
    const MAX_TRAIL: usize = 200;
    for rewrite in more {
        let is_new =
            |known: &Rewrite| if trail.len() < MAX_TRAIL { known != rewrite } else { known.rule != rewrite.rule };
        if trail.iter().all(is_new) {
            trail.push(*rewrite);
        }
    }
}

impl Engine<'_> {
    /// Up to `limit` results of a rule, each with the rewritings behind it.
    pub(super) fn rewritings(&mut self, rule: RuleId, subject: Term, limit: usize) -> Vec<Simplified> {
        if self.watch.is_banned(rule) {
            return Vec::new();
        }
        let program = &self.plan.rule(rule).program;
        let mut collector = Collector { engine: self, subject, limit, results: Terms::new(), trail: Vec::new() };
        program.apply(subject, &mut collector);
        let Collector { results, trail, .. } = collector;
        let rewrites = results.into_iter().map(|to| Rewrite { rule: Some(rule), from: subject, to });
        let with_trail = |rewrite: Rewrite| Simplified { term: rewrite.to, trail: [&[rewrite], &trail[..]].concat() };
        rewrites.filter(|rewrite| self.vouch_for(*rewrite)).map(with_trail).collect()
    }

    /// The result of the first rule of `index` that applies.
    pub(super) fn first_rewriting(&mut self, index: &Index, subject: Term) -> Option<Simplified> {
        index.candidates(subject).into_iter().find_map(|rule| self.rewritings(rule, subject, 1).pop())
    }

    /// The value of a derivative or of a function that rules define, or the call itself.
    pub(super) fn define(&mut self, call: Term, trail: &mut Vec<Rewrite>) -> Term {
        let known = self.defined.get(&call).cloned().unwrap_or_else(|| {
            if self.nesting >= MAX_NESTING {
                budget::give_up(Exhausted::Size("definitions call one another more than 3,000 deep"));
            }
            // A definition that comes back to its own call leaves the call as it is.
            let unchanged = Rc::new(Simplified { term: call, trail: Vec::new() });
            self.defined.insert(call, unchanged.clone());
            self.nesting += 1;
            let defined = self.first_rewriting(&self.plan.definitions, call).map_or(unchanged, Rc::new);
            self.nesting -= 1;
            self.defined.insert(call, defined.clone());
            defined
        });
        extend_distinct(trail, &known.trail);
        known.term
    }

    /// Unfolds every defined function, and with `derivatives` every derivative too.
    pub(super) fn unfold(&mut self, term: Term, derivatives: bool, trail: &mut Vec<Rewrite>) -> Term {
        let sought = Function::NAMED_BIT | if derivatives { Function::Derivative.bit() } else { 0 };
        if term.functions() & sought == 0 {
            return term;
        }
        let term = term.map_args(|arg| self.unfold(arg, derivatives, trail));
        match term.view() {
            View::Named(..) => self.define(term, trail),
            View::Call(Function::Derivative, _) if derivatives => self.define(term, trail),
            _ => term,
        }
    }

    /// Applies the preferred identities once at each subterm where they fit, outermost first.
    pub(super) fn apply_preferred(&mut self, term: Term, trail: &mut Vec<Rewrite>) -> Term {
        if !self.plan.has_preferences() {
            return term;
        }
        term.replace(|part| {
            let rewritten = self.first_rewriting(&self.plan.preferred_identities, part)?;
            extend_distinct(trail, &rewritten.trail);
            Some(rewritten.term)
        })
    }

    /// The cheapest form that the identities reach, working from the leaves up.
    pub(super) fn simplify(&mut self, term: Term, effort: Effort, trail: &mut Vec<Rewrite>) -> Term {
        if term.args().is_empty() {
            return term;
        }
        if let Some(known) = self.simplified.get(&(term, effort)) {
            extend_distinct(trail, &known.trail);
            return known.term;
        }
        let mut own = Vec::new();
        let inside = term.map_args(|arg| self.simplify(arg, effort, &mut own));
        let best = self.saturate(inside, effort, &mut own);
        extend_distinct(trail, &own);
        self.simplified.insert((term, effort), Rc::new(Simplified { term: best, trail: own }));
        best
    }

    /// Grows the value class of a term whose operands are already simple, and extracts from it.
    pub(super) fn saturate(&mut self, term: Term, effort: Effort, trail: &mut Vec<Rewrite>) -> Term {
        let mut forms = self.neighbours(term, effort);
        if forms.is_empty() {
            return term;
        }
        let class = self.graph.add(Node::Value(term));
        let mut next = 0;
        while let Some(form) = forms.get(next).map(|form| form.term) {
            let node = self.graph.add(Node::Value(form));
            self.graph.union(class, node);
            if forms.len() < MAX_FORMS {
                for mut further in self.neighbours(form, effort) {
                    if further.term != term && forms.iter().all(|known| known.term != further.term) {
                        further.trail.splice(..0, forms[next].trail.iter().copied());
                        forms.push(further);
                    }
                }
            }
            next += 1;
        }
        self.name_growing_identity(&forms);
        let cheapest = self.graph[class].data.as_ref().map_or(term, |best| best.answer);
        match forms.iter().find(|form| form.term == cheapest) {
            // A form that is no shorter is not worth a change.
            _ if cost(cheapest) >= cost(term) => return term,
            Some(form) => extend_distinct(trail, &form.trail),
            None => extend_distinct(trail, &[Rewrite { rule: None, from: term, to: cheapest }]),
        }
        cheapest
    }

    /// The forms that are one rewriting away.
    fn neighbours(&mut self, term: Term, effort: Effort) -> Vec<Simplified> {
        let mut forms = Vec::new();
        for rule in self.plan.identities.candidates(term) {
            if effort == Effort::Explore || self.plan.rule(rule).stage == Stage::Simplify {
                forms.extend(self.rewritings(rule, term, MAX_MATCHES));
            }
        }
        if effort == Effort::Explore && !term.has(Function::Integral) {
            for operation in [algebra::expand, algebra::factor] {
                let result = budget::within(ALGEBRA_WORK, || operation(term)).ok().filter(|result| *result != term);
                forms.extend(
                    result.map(|to| Simplified { term: to, trail: vec![Rewrite { rule: None, from: term, to }] }),
                );
            }
        }
        if forms.is_empty() {
            return forms;
        }
        let own = cost(term);
        let ceiling = if effort == Effort::Explore { 4 * own + 40 } else { own - 1 };
        // Only shrinking goes on inside a result, and only so deep, so that this ends. But a recurrence such as
        // `fact(5)` lengthens all the way to its base.
        let recurs = matches!(term.view(), View::Named(_, args) if args.iter().any(|arg| arg.as_number().is_some()));
        let (inside, depth) = if recurs { (Effort::Explore, MAX_NESTING) } else { (Effort::Shrink, 8) };
        forms.retain_mut(|form| {
            if self.nesting < depth && cost(form.term) <= 4 * own + 40 {
                self.nesting += 1;
                form.term = form.term.map_args(|arg| self.simplify(arg, inside, &mut form.trail));
                self.nesting -= 1;
            }
            !form.term.is_undefined() && form.term != term && cost(form.term) <= ceiling
        });
        forms
    }

    /// Warns of a user's identity that alone kept a class growing to its limit.
    fn name_growing_identity(&mut self, forms: &[Simplified]) {
        let Some(last) = forms.last().filter(|_| forms.len() >= MAX_FORMS) else { return };
        for rule in last.trail.iter().filter_map(|rewrite| rewrite.rule) {
            let uses = last.trail.iter().filter(|rewrite| rewrite.rule == Some(rule)).count();
            if uses >= 3 && !self.plan.rule(rule).is_built_in {
                self.name_looping_rule(rule);
            }
        }
    }
}
