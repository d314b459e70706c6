//! Proving guards, with backtracking. A guard that cannot be decided does not hold.

use smallvec::SmallVec;

use super::matcher::any_part;
use super::{Next, Run};
use crate::definite::{positive_variable, words};
use crate::numeric;
use crate::rule::program::{Comparison, Guard, Pattern, Template};
use crate::rule::vocabulary::{Meaning, Word, uses};
use crate::term::{Function, Sign, Term, Terms, budget};

fn holds(comparison: Comparison, left: Term, right: Term) -> bool {
    if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
        return match comparison {
            Comparison::Less => left < right,
            Comparison::LessOrEqual => left <= right,
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
        };
    }
    let is_equal = || are_equal(left, right);
    let is_less = || numeric::sign_of(right - left) == Some(Sign::Positive);
    match comparison {
        Comparison::Less => is_less(),
        Comparison::LessOrEqual => is_less() || is_equal(),
        Comparison::Equal => is_equal(),
        Comparison::NotEqual => !is_equal(),
    }
}

/// In a rule for definite integrals, an inequality that is left open becomes a condition of the value.
fn holds_in_case(comparison: Comparison, left: Term, right: Term) -> bool {
    let decided = match comparison {
        _ if left.as_number().is_some() && right.as_number().is_some() => None,
        Comparison::Less => words::is_less(left, right, false),
        Comparison::LessOrEqual => words::is_less(left, right, true),
        Comparison::NotEqual => words::differ(left, right),
        Comparison::Equal if (left.functions() | right.functions()) & Function::INFINITY_BIT != 0 => {
            Some(left == right)
        }
        Comparison::Equal => None,
    };
    decided.unwrap_or_else(|| holds(comparison, left, right))
}

fn are_equal(left: Term, right: Term) -> bool {
    match (left.as_call(Function::List), right.as_call(Function::List)) {
        _ if left == right => true,
        (None, None) => numeric::is_zero(if right.is_zero() { left } else { left - right }),
        (Some(a), Some(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_equal(*a, *b)),
        _ => false,
    }
}

impl<'a> Run<'a> {
    /// Calls `next` for each way in which `guard` holds.
    pub fn prove(&mut self, guard: &'a Guard, next: Next<'_, 'a>) -> bool {
        match self.test(guard) {
            Some(holds) => holds && next(self),
            None => {
                budget::spend(1);
                self.try_to_prove(guard, next).unwrap_or(false)
            }
        }
    }

    /// Whether a guard holds, if it is of a kind that binds nothing. Those need no backtracking.
    #[inline]
    pub fn test(&mut self, guard: &'a Guard) -> Option<bool> {
        guard.is_test().then(|| self.passes(guard) == Some(true))
    }

    fn passes(&mut self, guard: &'a Guard) -> Option<bool> {
        budget::spend(1);
        Some(match guard {
            Guard::Compare(comparison, a, b) if self.program.is_definite() => {
                holds_in_case(*comparison, self.value(a)?, self.value(b)?)
            }
            Guard::Compare(comparison, a, b) => holds(*comparison, self.value(a)?, self.value(b)?),
            Guard::Tests(tests) => tests.iter().all(|test| self.passes(test) == Some(true)),
            Guard::Not(inner) => !self.prove(inner, &mut |_| true),
            Guard::Uses { term, variable, functions, names, only } => {
                uses(self.value(term)?, self.value(variable)?, *functions, names, *only)
            }
            Guard::Word(Word { meaning: Meaning::Test(test), .. }, inputs, _) => match &inputs[..] {
                [only] => test(&[self.value(only)?]),
                [first, second] => test(&[self.value(first)?, self.value(second)?]),
                _ => test(self.values(inputs, &mut Terms::new())?),
            },
            _ => return None,
        })
    }

    /// `None` where a value in the guard does not exist.
    fn try_to_prove(&mut self, guard: &'a Guard, next: Next<'_, 'a>) -> Option<bool> {
        Some(match guard {
            Guard::Compare(..) | Guard::Not(_) | Guard::Tests(_) | Guard::Uses { .. } => {
                self.passes(guard)? && next(self)
            }
            Guard::And(guards) => self.prove_all(guards, next),
            Guard::Or(guards) => self.prove_any(guards, next),
            Guard::All(pair) => {
                let mut is_empty = true;
                let has_exception = self.prove(&pair[0], &mut |run| {
                    is_empty = false;
                    !run.prove(&pair[1], &mut |_| true)
                });
                !has_exception && (!is_empty || self.has_domain(&pair[0])) && next(self)
            }
            Guard::Bind(pattern, value) => {
                let value = self.value(value)?;
                self.matches(pattern, value, next)
            }
            Guard::Member(pattern, list) => self.prove_member(pattern, list, next)?,
            Guard::Between(pattern, low, high) => {
                let low = self.value(low)?.as_i64()?;
                let high = self.value(high)?.as_number()?.floor().to_i64()?;
                (low..=high).any(|counter| {
                    budget::spend(1);
                    self.matches(pattern, Term::integer(counter), next)
                })
            }
            Guard::Part(pattern, whole, functions) => self.prove_part(pattern, whole, *functions, next)?,
            Guard::Word(word, inputs, outputs) => self.prove_word(word, inputs, outputs, next)?,
            Guard::Fresh { slot, positive, names } => {
                let symbol = self.fresh(*positive, names);
                self.with(*slot, symbol, next)
            }
            Guard::Antiderivative(integrand, variable, result) => {
                let (integrand, variable) = (self.value(integrand)?, self.value(variable).filter(|x| x.is_symbol())?);
                let found = self.host.antiderivative(integrand, variable)?;
                self.matches(result, found, next)
            }
        })
    }

    #[inline(never)]
    fn fresh(&self, is_positive: bool, names: &[String]) -> Term {
        let mut taken = Terms::from_slice(&[self.subject, self.host.reserved()]);
        self.bindings.iter().flatten().for_each(|value| taken.push(*value));
        if !is_positive && names.is_empty() {
            return Term::symbol_not_in(&taken);
        }
        let taken = Term::list(&taken);
        let is_unused = |symbol: &Term| !taken.contains(*symbol) && symbol.sign().is_none();
        let named = names.iter().map(|name| Term::symbol(name)).find(is_unused);
        named.unwrap_or_else(|| if is_positive { positive_variable(taken) } else { taken.fresh_symbol() })
    }

    /// A list that is written out, or is the factors of a term, is not built only to be taken apart.
    #[inline(never)]
    fn prove_member(&mut self, pattern: &'a Pattern, list: &'a Template, next: Next<'_, 'a>) -> Option<bool> {
        let (mut written, whole) = (Terms::new(), &mut None);
        let items = match list {
            Template::Call(Function::List, items) => self.values(items, &mut written)?,
            Template::Word(word, args) if word.usage == "written_factors(u)" => {
                whole.insert(self.value(&args[0])?).factors()
            }
            _ => whole.insert(self.value(list)?).as_call(Function::List)?,
        };
        Some(items.iter().any(|&item| self.matches(pattern, item, next)))
    }

    /// Whether the list or range that a generator starts from exists. If it does not, having no solution says nothing.
    pub fn has_domain(&mut self, generator: &'a Guard) -> bool {
        match generator {
            Guard::And(guards) => guards.first().is_none_or(|first| self.has_domain(first)),
            Guard::Member(_, list) => self.value(list).is_some_and(|list| list.as_call(Function::List).is_some()),
            Guard::Between(_, low, high) => {
                self.value(low).and_then(Term::as_i64).is_some()
                    && self
                        .value(high)
                        .is_some_and(|high| high.coefficient().floor().to_i64().is_some() && high.as_number().is_some())
            }
            _ => true,
        }
    }

    fn prove_all(&mut self, mut guards: &'a [Guard], next: Next<'_, 'a>) -> bool {
        while let [first, rest @ ..] = guards {
            match self.test(first) {
                Some(true) => guards = rest,
                Some(false) => return false,
                None => return self.prove(first, &mut |run| run.prove_all(rest, next)),
            }
        }
        next(self)
    }

    /// Alternatives that bind nothing are one solution, however many of them hold.
    #[inline(never)]
    fn prove_any(&mut self, guards: &'a [Guard], next: Next<'_, 'a>) -> bool {
        let before = SmallVec::<[_; 24]>::from_slice(self.bindings);
        let mut is_settled = false;
        for guard in guards {
            let stop = self.prove(guard, &mut |run| {
                is_settled |= *run.bindings == *before;
                next(run)
            });
            if stop || is_settled {
                return stop;
            }
        }
        false
    }

    #[inline(never)]
    fn prove_part(
        &mut self,
        pattern: &'a Pattern,
        whole: &'a Template,
        functions: u64,
        next: Next<'_, 'a>,
    ) -> Option<bool> {
        let whole = self.value(whole)?;
        Some(any_part(whole, functions, |part| self.matches(pattern, part, next)))
    }

    fn prove_word(
        &mut self,
        word: &Word,
        inputs: &'a [Template],
        outputs: &'a [Pattern],
        next: Next<'_, 'a>,
    ) -> Option<bool> {
        let mut values = Terms::new();
        let inputs = self.values(inputs, &mut values)?;
        Some(match word.meaning {
            Meaning::Test(test) => test(inputs) && next(self),
            Meaning::Binding(_, find) => {
                let found = find(inputs).filter(|found| !found.iter().any(|term| term.is_undefined()))?;
                self.matches_all(outputs, &found, next)
            }
            Meaning::Value(_) => false,
        })
    }
}
