//! Sums in normal form: flat, ordered, with like terms collected.

use smallvec::SmallVec;

use super::operands::Operands;
use super::{Number, Order, Term, Terms, View};

const ONE: &Number = &Number::ONE;

impl Term {
    /// The sum of `terms`. A number times a sum is distributed, so that `a - (a + b)` is `-b`.
    #[inline]
    pub fn sum(terms: impl IntoIterator<Item = Term>) -> Term {
        let mut all = Terms::new();
        for term in terms {
            all.push(term);
        }
        Term::sum_of(&all)
    }

    pub fn sum_of(terms: &[Term]) -> Term {
        match terms {
            [] => Term::integer(0),
            [only] => only.distributed(),
            [first, second] if let (Some(a), Some(b)) = (first.as_number(), second.as_number()) => Term::number(a + b),
            _ => Term::sum_of_unlike(terms).unwrap_or_else(|| Term::general_sum(terms)),
        }
    }

    /// `None` unless there are few terms, and only numbers among them are alike.
    #[inline]
    fn sum_of_unlike(terms: &[Term]) -> Option<Term> {
        let (mut parts, mut constant) = (Operands::new(terms[0]), None::<Term>);
        for term in terms {
            for &part in term.distributed().terms() {
                match (part.view(), constant) {
                    (View::Number(_), None) => constant = Some(part),
                    (View::Number(number), Some(own)) => constant = Some(Term::number(own.coefficient() + number)),
                    (View::Undefined, _) => return Some(part),
                    _ => parts.insert(part, Term::like_hash, |_, _| None)?,
                }
            }
        }
        Some(match parts.after(constant.filter(|constant| *constant != Term::integer(0))) {
            [] => Term::integer(0),
            [only] => *only,
            all => Term::intern(View::Sum(all)),
        })
    }

    #[inline(never)]
    fn general_sum(terms: &[Term]) -> Term {
        let mut constant = Number::ZERO;
        let mut parts: SmallVec<[Term; 16]> = SmallVec::new();
        for &term in terms {
            if term.is_undefined() {
                return term;
            }
            for &part in term.distributed().terms() {
                match part.as_number() {
                    Some(number) => constant = &constant + number,
                    None => parts.push(part),
                }
            }
        }
        parts.order_by(|a, b| {
            a.like_hash().cmp(&b.like_hash()).then_with(|| a.symbolic_factors().cmp(b.symbolic_factors()))
        });
        let mut collected = Terms::new();
        if !constant.is_zero() {
            collected.push(Term::number(constant));
        }
        for like in
            parts.chunk_by(|a, b| a.like_hash() == b.like_hash() && a.symbolic_factors() == b.symbolic_factors())
        {
            if let [only] = like {
                collected.push(*only);
                continue;
            }
            let coefficient = like.iter().fold(Number::ZERO, |total, term| &total + term.coefficient());
            if !coefficient.is_zero() {
                collected.push(Term::ordered_product(coefficient, like[0].symbolic_factors()));
            }
        }
        match collected[..] {
            [] => Term::integer(0),
            [only] => only,
            _ => Term::intern(View::Sum(&collected)),
        }
    }

    /// The terms of a sum, or the term itself.
    #[inline]
    pub fn terms(&self) -> &[Term] {
        match self.view() {
            View::Sum(terms) => terms,
            _ => std::slice::from_ref(self),
        }
    }

    /// `2*a + 2*b` for `2*(a + b)`; any other term is unchanged.
    #[inline]
    pub fn distributed(self) -> Term {
        match self.view() {
            View::Product([number, sum]) if let (true, Some(number)) = (sum.is_sum(), number.as_number()) => {
                sum.with_terms_scaled(number)
            }
            _ => self,
        }
    }

    #[inline(never)]
    fn with_terms_scaled(self, number: &Number) -> Term {
        let mut scaled = Terms::from_slice(self.terms());
        scaled.iter_mut().for_each(|term| *term = term.scale(number));
        Term::intern(View::Sum(&scaled))
    }

    /// The numeric factor: 3 for `3*x*y`, 1 for `x + 2`.
    #[inline]
    pub fn coefficient(&self) -> &Number {
        self.factors()[0].as_number().unwrap_or(ONE)
    }

    /// The factors other than the numeric one.
    #[inline]
    pub fn symbolic_factors(&self) -> &[Term] {
        let factors = self.factors();
        &factors[usize::from(factors[0].as_number().is_some())..]
    }

    /// The term without its numeric factor.
    pub fn without_coefficient(self) -> Term {
        if self.coefficient().is_one() { self } else { Term::ordered_product(Number::ONE, self.symbolic_factors()) }
    }

    /// The term times a number.
    pub fn scale(self, factor: &Number) -> Term {
        if factor.is_one() || self.is_undefined() {
            return self;
        }
        Term::ordered_product(self.coefficient() * factor, self.symbolic_factors())
    }
}
