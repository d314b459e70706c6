//! Shortening a term by the identities, from the leaves up and with no e-graph: the cheap way, which every answer takes.

use std::cell::LazyCell;
use std::rc::Rc;

use crate::algebra;
use crate::engine::cost::cost;
use crate::engine::host::IdentityHost;
use crate::engine::{Engine, Rewrite, RuleId};
use crate::rule::{Features, Index, Place};
use crate::term::{Term, Terms, View, budget};

/// The most forms of one term that are rewritten further.
const MAX_FORMS: usize = 24;
/// The most results taken from one rule on one term.
const MAX_MATCHES: usize = 4;
/// How deep shortening goes on inside the result of a rule.
const MAX_DEPTH: usize = 8;
/// The work for expanding one term.
const ALGEBRA_WORK: u64 = 50_000;
/// The work for putting an answer in shape, or for simplifying an expression.
pub const SIMPLIFYING_WORK: u64 = 20_000_000;
/// How deep definitions may call one another.
pub const MAX_NESTING: usize = 3_000;

pub struct Simplified {
    pub term: Term,
    pub trail: Vec<Rewrite>,
}

pub fn extend_distinct(trail: &mut Vec<Rewrite>, more: &[Rewrite]) {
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
    pub fn rewritings(&mut self, rule: RuleId, subject: Term, limit: usize) -> Vec<Simplified> {
        if self.monitor.is_banned(rule) {
            return Vec::new();
        }
        let program = &self.plan.rule(rule).program;
        let mut results = Terms::new();
        let mut host = IdentityHost::new(self, |result, _| {
            if result != subject && !results.contains(&result) {
                results.push(result);
            }
            results.len() >= limit
        });
        program.apply(subject, &mut host);
        let trail = host.support;
        if results.is_empty() {
            return Vec::new();
        }
        let rewrites = results.into_iter().map(|to| Rewrite { rule: Some(rule), from: subject, to });
        let with_trail = |rewrite: Rewrite| Simplified { term: rewrite.to, trail: [&[rewrite], &trail[..]].concat() };
        rewrites.filter(|rewrite| self.passes_check(*rewrite)).map(with_trail).collect()
    }

    /// The result of the first rule of `index` that applies.
    pub fn first_rewriting(&mut self, index: &Index, subject: Term) -> Option<Simplified> {
        index.candidates(subject).into_iter().find_map(|rule| self.rewritings(rule, subject, 1).pop())
    }

    /// Applies the preferred identities once at each subterm where they fit, outermost first.
    pub fn apply_preferred(&mut self, term: Term, trail: &mut Vec<Rewrite>) -> Term {
        if !self.plan.has_preferences() {
            return term;
        }
        term.replace(|part| {
            let rewritten = self.first_rewriting(&self.plan.preferred_identities, part)?;
            extend_distinct(trail, &rewritten.trail);
            Some(rewritten.term)
        })
    }

    /// The cheapest form that the shortening identities reach.
    pub fn simplify(&mut self, term: Term, trail: &mut Vec<Rewrite>) -> Term {
        if term.args().is_empty() || !self.plan.shortenings.may_match_within(term) {
            return term;
        }
        if let Some(known) = self.simplified.get(&term) {
            extend_distinct(trail, &known.trail);
            return known.term;
        }
        let mut own = Vec::new();
        let inside = term.map_args(|arg| self.simplify(arg, &mut own));
        let best = self.shorten_top(inside, &mut own);
        extend_distinct(trail, &own);
        self.simplified.insert(term, Rc::new(Simplified { term: best, trail: own }));
        best
    }

    /// The cheapest form that shortening rules reach at the top of a term whose operands are already simple.
    pub fn shorten_top(&mut self, term: Term, trail: &mut Vec<Rewrite>) -> Term {
        let mut forms = self.shorter_forms(term);
        let mut next = 0;
        while let Some(form) = forms.get(next).map(|form| form.term).filter(|_| forms.len() < MAX_FORMS) {
            for mut further in self.shorter_forms(form) {
                if forms.iter().all(|known| known.term != further.term) {
                    further.trail.splice(..0, forms[next].trail.iter().copied());
                    forms.push(further);
                }
            }
            next += 1;
        }
        let Some(cheapest) = forms.iter().min_by_key(|form| (cost(form.term), form.term.fingerprint())) else {
            return term;
        };
        extend_distinct(trail, &cheapest.trail);
        cheapest.term
    }

    /// The cheaper forms that are one rewriting, and the shortening of its operands, away.
    fn shorter_forms(&mut self, term: Term) -> Vec<Simplified> {
        let mut forms = Vec::new();
        let (plan, features) = (self.plan, LazyCell::new(|| Features::of(term, Place::Whole)));
        for rule in plan.shortenings.candidates(term).into_iter().filter(|&rule| plan.may_match(rule, *features)) {
            let (own, is_structural) = (forms.len(), self.plan.is_structural(rule));
            forms.extend(self.rewritings(rule, term, MAX_MATCHES));
            // Structural identities, such as associativity, would lead through every arrangement.
            forms[own..].iter_mut().filter(|_| !is_structural).for_each(|form| self.shorten_inside(term, form));
        }
        forms.retain(|form| !form.term.is_undefined() && cost(form.term) < cost(term));
        forms
    }

    fn shorten_inside(&mut self, term: Term, form: &mut Simplified) {
        // A recurrence such as `fact(5)` lengthens all the way to its base.
        let recurs = matches!(term.view(), View::Named(_, args) if args.iter().any(|arg| arg.as_number().is_some()));
        if self.nesting < if recurs { MAX_NESTING } else { MAX_DEPTH } && cost(form.term) <= 4 * cost(term) + 40 {
            let nested = self.nested(None);
            form.term = form.term.map_args(|arg| nested.engine.simplify(arg, &mut form.trail));
        }
        if recurs && let Ok(expanded) = budget::within(ALGEBRA_WORK, || algebra::expand(form.term)) {
            form.term = std::cmp::min_by_key(form.term, expanded, |term| term.size());
        }
    }
}
