//! Applying a rule to a term: match, prove the guards, build the result.

pub mod evaluate;
pub mod matcher;
pub mod prove;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::program::{Hole, Pattern, Program, Slot};
use crate::term::{Function, Term, Terms, View, budget};

/// What a rule needs from whoever applies it.
pub trait Host {
    /// Takes one result of the rule. Returning true ends the search for further matches.
    fn accept(&mut self, result: Term) -> bool;

    /// Takes the values of the rule's working, just before the result that they belong to.
    fn note_working(&mut self, _result: Term, _values: Vec<Option<Term>>) {}

    /// One antiderivative, found by the rules.
    fn antiderivative(&mut self, _integrand: Term, _variable: Term) -> Option<Term> {
        None
    }

    /// The value of a call of a function that rules define, or the call itself.
    fn define(&mut self, call: Term) -> Term {
        call
    }

    /// A term whose symbols a fresh variable must avoid.
    fn reserved(&self) -> Term;
}

/// A host that calls on no other rule.
pub struct PlainHost<F> {
    pub reserved: Term,
    pub accept: F,
}

impl<F: FnMut(Term) -> bool> Host for PlainHost<F> {
    fn accept(&mut self, result: Term) -> bool {
        (self.accept)(result)
    }

    fn reserved(&self) -> Term {
        self.reserved
    }
}

/// Classes of equal terms, across which a pattern matches.
pub trait Classes {
    /// The terms that are equal to `term`, each with a different top or different classes below it.
    fn members(&self, term: Term) -> Terms;
    fn are_equal(&self, a: Term, b: Term) -> bool;
    /// Runs `go_on`, during which the match takes `new` for the subterm `old`.
    fn swapping(&self, old: Term, new: Term, go_on: &mut dyn FnMut() -> bool) -> bool;
}

/// The values of the holes.
pub(super) type Bindings = SmallVec<[Option<Term>; 24]>;

#[inline]
pub(super) fn unbound(holes: usize) -> Bindings {
    if holes <= 24 { Bindings::from_buf_and_len([None; 24], holes) } else { Bindings::from_elem(None, holes) }
}

/// What to do at each solution. It returns true to stop the search.
pub(super) type Next<'n, 'a> = &'n mut dyn FnMut(&mut Run<'a>) -> bool;

/// The state of one application of a rule.
pub(super) struct Run<'a> {
    pub program: &'a Program,
    pub host: &'a mut dyn Host,
    /// They are seen by the rule's pattern, and not by those of its guards.
    pub classes: Option<&'a dyn Classes>,
    pub subject: Term,
    pub bindings: Bindings,
    /// The values of the abbreviations called so far, by their number and list of arguments.
    pub remembered: FxHashMap<(usize, Term), Option<Term>>,
    pub depth: usize,
    guards_passed: Option<usize>,
}

impl Program {
    /// Hands `host` each rewriting of `subject`, until it accepts one. Returns the most guards that held
    /// together, or `None` if the pattern did not match.
    pub fn apply(&self, subject: Term, host: &mut dyn Host) -> Option<usize> {
        self.apply_among(subject, None, host)
    }

    /// The same, with each level of the pattern below its top taken from any member of a class.
    pub fn apply_among(&self, subject: Term, classes: Option<&dyn Classes>, host: &mut dyn Host) -> Option<usize> {
        budget::spend(1);
        let bindings = unbound(self.holes.len());
        let remembered = FxHashMap::default();
        let mut run =
            Run { program: self, host, classes, subject, bindings, remembered, depth: 0, guards_passed: None };
        match (&self.pattern, subject.view()) {
            // Most rules are for an integral. Its variable is bound first, since the other holes are told apart by it.
            (Pattern::Call(Function::Integral, patterns), View::Call(Function::Integral, &[integrand, x]))
                if let ([pattern, Pattern::Hole(Hole { slot, free_of: None })], None) = (&patterns[..], classes) =>
            {
                run.bindings[*slot] = Some(x);
                run.matches(pattern, integrand, &mut |run| run.guards_from(0))
            }
            _ => run.matches(&self.pattern, subject, &mut |run| {
                let classes = run.classes.take();
                let stop = run.guards_from(0);
                run.classes = classes;
                stop
            }),
        };
        run.guards_passed
    }
}

impl<'a> Run<'a> {
    fn guards_from(&mut self, index: usize) -> bool {
        self.guards_passed = self.guards_passed.max(Some(index));
        let program = self.program;
        match program.guards.get(index) {
            Some(guard) => self.prove(guard, &mut |run| run.guards_from(index + 1)),
            None => self.value(&program.template).is_some_and(|result| {
                if !program.working.is_empty() {
                    let values = program.working.iter().map(|formula| self.value(formula)).collect();
                    self.host.note_working(result, values);
                }
                self.host.accept(result)
            }),
        }
    }

    /// Runs `next` with the hole bound.
    #[inline]
    pub fn with(&mut self, slot: Slot, value: Term, next: Next<'_, 'a>) -> bool {
        let before = self.bindings[slot].replace(value);
        let stop = next(self);
        self.bindings[slot] = before;
        stop
    }
}
