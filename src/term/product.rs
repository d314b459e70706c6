//! Products in normal form: flat, ordered, with like bases collected.

use smallvec::SmallVec;

use super::operands::{Joined, Operands};
use super::{Number, Order, Term, Terms, View, radical};

impl Term {
    /// The product of `factors`. Nothing is expanded.
    #[inline]
    pub fn product(factors: impl IntoIterator<Item = Term>) -> Term {
        let mut all = Terms::new();
        for factor in factors {
            all.push(factor);
        }
        Term::product_of(&all)
    }

    pub fn product_of(factors: &[Term]) -> Term {
        match *factors {
            [] => Term::integer(1),
            [only] => only,
            [first, other] | [other, first] if let Some(number) = first.as_number() => other.scale(number),
            _ => Term::short_product(factors).unwrap_or_else(|| Term::general_product(factors)),
        }
    }

    /// `None` unless there are few factors, at most one surd, and no powers that join into something of another base.
    #[inline]
    fn short_product(factors: &[Term]) -> Option<Term> {
        let (mut parts, mut has_surd) = (Operands::new(factors[0]), false);
        let (mut first, mut others) = (None::<Term>, Number::ONE);
        for factor in factors {
            for &part in factor.factors() {
                match (part.view(), first) {
                    (View::Number(_), None) => first = Some(part),
                    (View::Number(number), _) => others = &others * number,
                    (View::Undefined, _) => return Some(part),
                    (View::Power(_), _) if radical::is_surd(part) && std::mem::replace(&mut has_surd, true) => {
                        return None;
                    }
                    _ => parts.insert(part, Term::base_hash, Term::joined_powers)?,
                }
            }
        }
        let number = first.map(|own| if others.is_one() { own } else { Term::number(own.coefficient() * &others) });
        Some(match parts.after(number.filter(|number| *number != Term::integer(1))) {
            _ if number == Some(Term::integer(0)) => Term::integer(0),
            [] => Term::integer(1),
            [only] => *only,
            all => Term::intern(View::Product(all)),
        })
    }

    #[inline(never)]
    fn joined_powers(self, other: Term) -> Option<Joined> {
        let base = Some(self.base()).filter(|&base| base == other.base() && base.as_number().is_none())?;
        match base.pow(self.exponent() + other.exponent()) {
            one if one.is_one() => Some(None),
            power => (power.base() == base && !matches!(power.view(), View::Product(_))).then_some(Some(power)),
        }
    }

    #[inline(never)]
    fn general_product(factors: &[Term]) -> Term {
        let mut coefficient = Number::ONE;
        let mut symbolic = Terms::new();
        for &factor in factors {
            match factor.view() {
                View::Undefined => return factor,
                View::Number(number) => coefficient = &coefficient * number,
                _ => symbolic.push(factor),
            }
        }
        match symbolic[..] {
            [] => Term::number(coefficient),
            [only] => only.scale(&coefficient),
            _ => Term::collected_product(coefficient, &symbolic),
        }
    }

    fn collected_product(mut coefficient: Number, factors: &[Term]) -> Term {
        let mut parts: SmallVec<[Term; 16]> = SmallVec::new();
        let mut surds = Terms::new();
        for factor in factors {
            for &part in factor.factors() {
                match part.view() {
                    View::Number(number) => coefficient = &coefficient * number,
                    View::Power([base, _]) if base.as_number().is_some() && radical::is_surd(part) => surds.push(part),
                    _ => parts.push(part),
                }
            }
        }
        if surds.len() > 1 {
            coefficient = &coefficient * &radical::merge_surds(&mut surds);
        }
        surds.iter().for_each(|surd| parts.push(*surd));
        if parts.len() < 2 {
            return Term::ordered_product(coefficient, &parts);
        }
        parts.order_by(|a, b| a.base_hash().cmp(&b.base_hash()).then_with(|| a.base().cmp(&b.base())));
        let mut collected = Terms::new();
        let mut settled = true;
        for like in parts.chunk_by(|a, b| a.base() == b.base()) {
            if let [only] = like {
                collected.push(*only);
                continue;
            }
            let base = like[0].base();
            let merged = base.pow(match like {
                [first, second] => first.exponent() + second.exponent(),
                _ => Term::sum(like.iter().map(|factor| factor.exponent())),
            });
            if !merged.is_one() {
                // `sqrt(a*b)^2` and `I^2` give factors that may combine with the others.
                settled &= merged.base() == base && !matches!(merged.view(), View::Number(_) | View::Product(_));
                collected.push(merged);
            }
        }
        if settled {
            Term::ordered_product(coefficient, &collected)
        } else {
            collected.push(Term::number(coefficient));
            Term::product_of(&collected)
        }
    }

    /// A product of factors that are already collected and in order, such as some of another product's.
    pub fn ordered_product(coefficient: Number, factors: &[Term]) -> Term {
        match *factors {
            _ if factors.is_empty() || coefficient.is_zero() => Term::number(coefficient),
            [only] if coefficient.is_one() => only,
            _ if coefficient.is_one() => Term::intern(View::Product(factors)),
            [a] => Term::intern(View::Product(&[Term::number(coefficient), a])),
            [a, b] => Term::intern(View::Product(&[Term::number(coefficient), a, b])),
            [a, b, c] => Term::intern(View::Product(&[Term::number(coefficient), a, b, c])),
            _ => {
                let mut all = Terms::from_slice(&[Term::number(coefficient)]);
                all.extend_from_slice(factors);
                Term::intern(View::Product(&all))
            }
        }
    }

    /// The factors of a product, or the term itself.
    #[inline]
    pub fn factors(&self) -> &[Term] {
        match self.view() {
            View::Product(factors) => factors,
            _ => std::slice::from_ref(self),
        }
    }

    /// The product of the factors that are free of `variable`, and the product of the others.
    pub fn split_free(self, variable: Term) -> (Term, Term) {
        if self.factors().iter().all(|factor| !factor.is_free_of(variable)) {
            return (Term::integer(1), self);
        }
        if self.is_free_of(variable) {
            return (self, Term::integer(1));
        }
        let (mut free, mut bound) = (Terms::new(), Terms::new());
        for &factor in self.symbolic_factors() {
            if factor.is_free_of(variable) { free.push(factor) } else { bound.push(factor) }
        }
        (Term::ordered_product(self.coefficient().clone(), &free), Term::ordered_product(Number::ONE, &bound))
    }
}
