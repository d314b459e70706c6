//! Reading terms as fractions, with one variable for all the powers of a base.

use std::cell::RefCell;
use std::rc::Rc;

use num_integer::Integer;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::table::{self, Kernel, plain_variable};
use super::{Fraction, expand};
use crate::term::{self, Constant, Function, Number, Order, Term, TermMap, View};

const POWER_BITS: u64 = Function::RADICAL_BIT | Function::GENERAL_POWER_BIT;
/// Radicands are split into the primes up to this, and one more factor.
const LARGEST_SPLIT_PRIME: i64 = 100;

/// A base, and the symbolic part of an exponent (1 for a root).
type Family = (Term, Term);
/// For each family, the denominator of the power that generates it, where that is not 1.
type Indexes = Vec<(Family, i64)>;

/// A choice of variables for some terms. With `sqrt(a)` and `a^(1/3)` among them, the variable is `a^(1/6)`
/// and `a` is its sixth power; `x^n`, `x^(2*n)` and `x^(n + 1)` are products of `x^n` and `x`.
/// Fractions to be combined must come from one field.
pub struct Field {
    indexes: Indexes,
    known: RefCell<TermMap<Option<Fraction>>>,
}

/// `base^exponent` as a product of rational powers of families.
fn families(base: Term, exponent: Term) -> SmallVec<[(Family, Number); 2]> {
    let mut found = SmallVec::new();
    if let (None, Some(number)) = (base.as_number(), exponent.as_number()) {
        found.push(((base, Term::integer(1)), number.clone()));
        return found;
    }
    for part in expand(exponent).terms() {
        let (unit, multiple) = (part.without_coefficient(), part.coefficient());
        let unit = if part.as_number().is_some() { Term::integer(1) } else { unit };
        let primes = match base.as_i64() {
            Some(whole) if whole > 1 && unit.is_one() => prime_factors(whole),
            _ => smallvec![base],
        };
        found.extend(primes.into_iter().map(|prime| ((prime, unit), multiple.clone())));
    }
    found
}

fn prime_factors(mut whole: i64) -> term::Terms {
    let mut primes = term::Terms::new();
    for divisor in 2..LARGEST_SPLIT_PRIME.min(whole) {
        while whole % divisor == 0 {
            primes.push(Term::integer(divisor));
            whole /= divisor;
        }
    }
    primes.extend((whole > 1).then(|| Term::integer(whole)));
    primes
}

fn is_compound(term: Term) -> bool {
    matches!(
        term.view(),
        View::Number(_) | View::Sum(_) | View::Product(_) | View::Power(_) | View::Constant(Constant::I)
    )
}

fn note_indexes(term: Term, indexes: &mut Indexes) {
    term.walk(|part| {
        if let View::Power(&[base, exponent]) = part.view()
            && !exponent.is_integer()
        {
            for (family, multiple) in families(base, exponent) {
                let Some((_, index @ 2..=0xffff)) = multiple.to_small() else { continue };
                match indexes.iter_mut().find(|known| known.0 == family) {
                    Some(known) if known.1 <= 0xffff => known.1 = known.1.lcm(&index),
                    Some(_) => {}
                    None => indexes.push((family, index)),
                }
            }
        }
        part.functions() & POWER_BITS != 0 && is_compound(part)
    });
}

impl Field {
    /// The field in which all of `terms` can be read.
    pub fn of(terms: &[Term]) -> Rc<Field> {
        let mut indexes = Indexes::new();
        terms
            .iter()
            .filter(|term| term.functions() & POWER_BITS != 0)
            .for_each(|&term| note_indexes(term, &mut indexes));
        indexes.order();
        let fields = term::local::<RefCell<FxHashMap<Indexes, Rc<Field>>>>();
        let mut fields = fields.borrow_mut();
        let known = || RefCell::new(TermMap::with_capacity_and_hasher(28, Default::default()));
        let new = |indexes: &Indexes| Rc::new(Field { indexes: indexes.clone(), known: known() });
        fields.entry(indexes).or_insert_with_key(new).clone()
    }

    /// The value of `term`; `None` if it divides by zero, or has a root or an exponent that the field lacks.
    pub fn read(&self, term: Term) -> Option<Fraction> {
        if let Some(number) = term.as_number() {
            return Some(number.clone().into());
        }
        if term.is_symbol() && self.indexes.is_empty() {
            return Some(Fraction::power(plain_variable(term).into(), 1));
        }
        if let Some(known) = self.known.borrow().get(&term) {
            return known.clone();
        }
        let value = self.read_new(term);
        self.known.borrow_mut().insert(term, value.clone());
        value
    }

    fn read_new(&self, term: Term) -> Option<Fraction> {
        match term.view() {
            View::Undefined => None,
            View::Sum(terms) => {
                let mut is_read = true;
                let sum = Fraction::sum(terms.iter().map_while(|&part| {
                    let value = self.read(part);
                    is_read = value.is_some();
                    value
                }));
                is_read.then_some(())?;
                if let Some(&(atom, 1)) = sum.powers().last().filter(|power| power.0.is_sum()) {
                    let sign = &atom.entry().read_negated;
                    sign.set(sign.get().or(Some(sum.number().is_negative())));
                }
                Some(sum)
            }
            View::Product([first, others @ ..]) => {
                others.iter().try_fold(self.read(*first)?, |all, &next| Some(&all * &self.read(next)?))
            }
            View::Power(&[base, exponent]) if exponent.is_integer() => {
                self.read(base)?.powi(exponent.as_i64()?.try_into().ok()?)
            }
            View::Power(&[base, exponent]) => {
                let mut parts = families(base, exponent).into_iter();
                parts.try_fold(Fraction::ONE, |all, (family, multiple)| Some(&all * &self.power(family, &multiple)?))
            }
            View::Constant(Constant::I) => self.power((Term::integer(-1), Term::integer(1)), &Number::ratio(1, 2)),
            _ => self.power((term, Term::integer(1)), &Number::ONE),
        }
    }

    /// `base^(multiple * unit)`.
    fn power(&self, family @ (base, unit): Family, multiple: &Number) -> Option<Fraction> {
        let index = self.indexes.iter().find(|known| known.0 == family).map_or(1, |known| known.1);
        let denominator = multiple.to_small()?.1;
        let index = index.checked_mul(denominator / index.gcd(&denominator))?;
        let count = i32::try_from((multiple * &index.into()).to_i64()?).ok()?;
        let term = base.pow(unit.scale(&Number::ratio(1, index)));
        if !is_compound(base) {
            return Some(Fraction::power(plain_variable(term).into(), count));
        }
        let value = self.read(base)?;
        if unit.is_one() && index == 1 {
            return value.powi(count);
        }
        if value.is_zero() {
            return (unit.is_one() && count > 0).then_some(value);
        }
        let index = if unit.is_one() { Some(index.try_into().ok()?) } else { None };
        Some(Fraction::power(table::variable(Kernel { term, base: Some(value.factored()), index }).into(), count))
    }
}
