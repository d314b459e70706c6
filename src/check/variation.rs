//! Small random changes to an instance, which often keep it within a rule's guards.

use super::samples::{Kind, Samples};
use crate::term::Function::{self, *};
use crate::term::{Term, Terms, View};

const SIBLINGS: [&[Function]; 3] = [
    &[Sin, Cos, Tan, Sinh, Cosh, Tanh],
    &[Asin, Acos, Atan, Acot, Asec, Acsc],
    &[Asinh, Acosh, Atanh, Acoth, Asech, Acsch],
];

/// `instance` with one change. The variable of an integral or derivative stays what it is.
pub fn vary(instance: Term, samples: &mut Samples) -> Term {
    Variation { samples, x: Term::symbol("x") }.of(instance)
}

struct Variation<'a> {
    samples: &'a mut Samples,
    x: Term,
}

impl Variation<'_> {
    fn of(&mut self, term: Term) -> Term {
        if matches!(term.function(), Some(Integral | Derivative)) {
            self.x = term.args()[1];
            return self.with_operand(term, 0, Self::of);
        }
        let mut parts = Terms::new();
        term.walk(|part| {
            parts.push(part);
            true
        });
        match self.samples.below(9) {
            0 | 1 => term.substitute(self.x, self.sample(Kind::Linear)),
            // Changing every occurrence alike keeps relations such as `a^2 = b^2`.
            2..=5 => {
                let old = self.samples.pick(&parts);
                let new = self.changed(old);
                term.replace(|part| (part == old).then_some(new))
            }
            _ => self.somewhere_in(term),
        }
    }

    fn sample(&mut self, kind: Kind) -> Term {
        self.samples.of(kind).substitute(Term::symbol("x"), self.x)
    }

    fn with_operand(&mut self, term: Term, place: usize, change: fn(&mut Self, Term) -> Term) -> Term {
        let mut args = Terms::from_slice(term.args());
        args[place] = change(self, args[place]);
        term.with_args(&args)
    }

    fn somewhere_in(&mut self, term: Term) -> Term {
        if term.args().is_empty() || self.samples.one_in(4) {
            return self.changed(term);
        }
        let place = self.samples.below(term.args().len());
        self.with_operand(term, place, Self::somewhere_in)
    }

    fn changed(&mut self, term: Term) -> Term {
        let step = self.samples.pick(&[1, -1, 2, -2]);
        match (term.view(), self.samples.below(8)) {
            (_, 0) => -term,
            (View::Number(_), 1..=4) => term + step,
            (View::Number(_), 5 | 6) => self.sample(Kind::Exponent),
            _ if term.is_free_of(self.x) && !matches!(term.view(), View::Constant(_)) => self.sample(Kind::Constant),
            (View::Call(function, &[u]), 1) => {
                let family = SIBLINGS.into_iter().find(|family| family.contains(&function));
                family.map_or(term, |family| u.apply(self.samples.pick(family)))
            }
            (_, 1 | 2) => term * self.sample(Kind::Constant),
            (_, 3) => term + self.sample(Kind::Constant),
            (_, 4) => term * self.x.powi(step),
            (_, 5) => term.base().pow(self.sample(Kind::Exponent)),
            _ => term.base().pow(term.exponent() + step),
        }
    }
}
