//! Unfolding: the `Definition` rules, which give derivatives and defined functions their values.

use std::rc::Rc;

use super::simplify::{MAX_NESTING, Simplified, extend_distinct};
use crate::algebra;
use crate::engine::{Engine, Rewrite};
use crate::rule::vocabulary::{self, Meaning};
use crate::term::budget::{self, Exhausted};
use crate::term::{Function, Term, View};

/// The work for unfolding definitions that may turn out to be mere identities.
const UNFOLDING_WORK: u64 = 5_000_000;

/// One more level of rules at work within the result of a rule. Dropping it leaves the level, even while unwinding.
pub struct Nested<'e, 'p> {
    pub engine: &'e mut Engine<'p>,
    /// The call whose definition is being worked out.
    call: Option<Term>,
}

impl<'p> Engine<'p> {
    pub fn nested(&mut self, call: Option<Term>) -> Nested<'_, 'p> {
        self.nesting += 1;
        self.defined.extend(call.map(|call| (call, None)));
        Nested { engine: self, call }
    }
}

impl Drop for Nested<'_, '_> {
    fn drop(&mut self) {
        self.engine.nesting -= 1;
        if let Some(call) = self.call {
            self.engine.defined.remove(&call);
        }
    }
}

fn expanded_throughout(term: Term) -> Term {
    algebra::expand(term.map_args(expanded_throughout))
}

impl Engine<'_> {
    /// Whether the term is `expand(u)`, `factor(u)` or `apart(u, x)`, and no rule gives that name a meaning of its own.
    fn asks_for_a_form(&self, term: Term) -> bool {
        let View::Named(name, args) = term.view() else { return false };
        matches!((name, args), ("expand" | "factor", [_]) | ("apart", [_] | [_, _])) && !self.plan.has_rules_on(name)
    }

    /// The term with `u` for each `expand(u)` and the like, which has the same value.
    pub fn without_requests_for_forms(&self, term: Term) -> Term {
        term.replace(|part| match part.functions() & Function::NAMED_BIT {
            0 => Some(part),
            _ => self.asks_for_a_form(part).then(|| self.without_requests_for_forms(part.args()[0])),
        })
    }

    fn form_asked_for(&self, call: Term) -> Option<Simplified> {
        let View::Named(name, args) = call.view() else { return None };
        let apart = |args: &[Term]| match vocabulary::named("apart").next()?.meaning {
            Meaning::Value(compute) if args.len() == 2 && args[1].is_symbol() => compute(args),
            _ => None,
        };
        let to = match (name, args) {
            _ if !self.asks_for_a_form(call) || args[0].has(Function::Derivative) => return None,
            ("expand", &[u]) => expanded_throughout(u),
            ("factor", &[u]) => algebra::factor(u),
            // What is not a rational function has no partial fractions to take.
            (_, &[u]) => apart(&[&[u], &u.symbols()[..]].concat())?,
            _ => apart(args).or(args[1].is_symbol().then_some(args[0]))?,
        };
        Some(Simplified { term: to, trail: vec![Rewrite { rule: None, from: call, to }] })
    }

    /// The value of a derivative or of a function that rules define, or the call itself.
    pub fn define(&mut self, call: Term, trail: &mut Vec<Rewrite>) -> Term {
        let known = match self.defined.get(&call) {
            Some(Some(known)) => known.clone(),
            // A definition that comes back to its own call leaves the call as it is.
            Some(None) => {
                self.definitions_circle |= self.plan.has_structural_definitions();
                return call;
            }
            None => Rc::new(self.work_out(call)),
        };
        extend_distinct(trail, &known.trail);
        self.defined.insert(call, Some(known.clone()));
        known.term
    }

    fn work_out(&mut self, call: Term) -> Simplified {
        if self.nesting >= MAX_NESTING {
            budget::give_up(Exhausted::Size("definitions call one another more than 3,000 deep"));
        }
        let (plan, skips_structural) = (self.plan, self.definitions_circle);
        let mut rules = plan.definitions.candidates(call);
        rules.retain(|&rule| !skips_structural || !plan.is_structural(rule));
        let nested = self.nested(Some(call));
        let defined = rules.into_iter().find_map(|rule| nested.engine.rewritings(rule, call, 1).pop());
        drop(nested);
        defined.or_else(|| self.form_asked_for(call)).unwrap_or(Simplified { term: call, trail: Vec::new() })
    }

    /// Unfolds every defined function, and with `derivatives` every derivative too. Structural definitions that go
    /// round in circles or on without end are left to saturation, as the identities that they are.
    pub fn unfold(&mut self, term: Term, derivatives: bool, trail: &mut Vec<Rewrite>) -> Term {
        if self.plan.has_structural_definitions() && !self.definitions_circle {
            let mut own = Vec::new();
            match budget::within(UNFOLDING_WORK, || self.unfold_all(term, derivatives, &mut own)) {
                Ok(unfolded) if !self.definitions_circle => {
                    extend_distinct(trail, &own);
                    return unfolded;
                }
                _ => self.definitions_circle = true,
            }
            self.defined.retain(|_, known| known.is_none());
        }
        self.unfold_all(term, derivatives, trail)
    }

    fn unfold_all(&mut self, term: Term, derivatives: bool, trail: &mut Vec<Rewrite>) -> Term {
        let sought = Function::NAMED_BIT | if derivatives { Function::Derivative.bit() } else { 0 };
        if term.functions() & sought == 0 {
            return term;
        }
        let term = term.map_args(|arg| self.unfold_all(arg, derivatives, trail));
        match term.view() {
            View::Named(..) => self.define(term, trail),
            View::Call(Function::Derivative, _) if derivatives => self.define(term, trail),
            _ => term,
        }
    }
}
