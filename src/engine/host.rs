//! The engine as the host of an identity, whose guards may ask for antiderivatives and definitions.

use super::{Engine, Rewrite};
use crate::rule::Host;
use crate::term::Term;

pub struct IdentityHost<'e, 'p, F> {
    engine: &'e mut Engine<'p>,
    /// The rewritings behind what the guards have asked for.
    pub support: Vec<Rewrite>,
    accept: F,
}

impl<'e, 'p, F: FnMut(Term, &mut Vec<Rewrite>) -> bool> IdentityHost<'e, 'p, F> {
    /// `accept` gets each result with the support so far, and returns true to stop.
    pub fn new(engine: &'e mut Engine<'p>, accept: F) -> Self {
        IdentityHost { engine, support: Vec::new(), accept }
    }
}

impl<F: FnMut(Term, &mut Vec<Rewrite>) -> bool> Host for IdentityHost<'_, '_, F> {
    fn accept(&mut self, result: Term) -> bool {
        (self.accept)(result, &mut self.support)
    }

    fn antiderivative(&mut self, integrand: Term, x: Term) -> Option<Term> {
        let answer = self.engine.search(integrand.integral(x))?.answer;
        Some(self.engine.finish(answer, integrand, x, &mut self.support))
    }

    fn define(&mut self, call: Term) -> Term {
        self.engine.define(call, &mut self.support)
    }

    fn reserved(&self) -> Term {
        self.engine.reserved
    }
}
