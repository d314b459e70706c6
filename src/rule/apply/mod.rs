//! Applying a rule to a term: match, prove the guards, build the result.

pub mod evaluate;
pub mod matcher;
pub mod prove;

use rustc_hash::FxHashMap;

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

/// Runs `job` with a place for the value of each of so many holes.
#[inline(always)]
pub(super) fn with_unbound<R>(holes: usize, job: impl FnOnce(&mut [Option<Term>]) -> R) -> R {
    let (mut few, mut many) = ([None; 24], Vec::new());
    job(few.get_mut(..holes).unwrap_or_else(|| {
        many = vec![None; holes];
        &mut many
    }))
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
    /// The values of the holes.
    pub bindings: &'a mut [Option<Term>],
    /// The values of the abbreviations called so far, by their number and list of arguments.
    pub remembered: &'a mut FxHashMap<(usize, Term), Option<Term>>,
    pub depth: usize,
    pub guards_passed: Option<usize>,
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
        with_unbound(self.slots, |bindings| {
            let remembered = &mut FxHashMap::default();
            Run { program: self, host, classes, subject, bindings, remembered, depth: 0, guards_passed: None }.start()
        })
    }
}

impl<'a> Run<'a> {
    #[inline(always)]
    fn start(&mut self) -> Option<usize> {
        let (pattern, subject) = (&self.program.pattern, self.subject);
        match (pattern, subject.view()) {
            // Most rules are for an integral. Its variable is bound first, since the other holes are told apart by it.
            (Pattern::Call(Function::Integral, patterns), View::Call(Function::Integral, &[integrand, x]))
                if let ([pattern, Pattern::Hole(Hole { slot, free_of: None })], None) =
                    (&patterns[..], self.classes) =>
            {
                self.bindings[*slot] = Some(x);
                self.matches(pattern, integrand, &mut |run| run.guards_from(0))
            }
            _ => self.matches(pattern, subject, &mut |run| {
                let classes = run.classes.take();
                let stop = run.guards_from(0);
                run.classes = classes;
                stop
            }),
        };
        self.guards_passed
    }

    fn guards_from(&mut self, mut index: usize) -> bool {
        let program = self.program;
        let is_refused = loop {
            match program.guards.get(index).and_then(|guard| self.test(guard)) {
                Some(true) => index += 1,
                verdict => break verdict.is_some(),
            }
        };
        self.guards_passed = self.guards_passed.max(Some(index));
        match program.guards.get(index) {
            _ if is_refused => false,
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
