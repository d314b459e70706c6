//! Associative-commutative matching by backtracking, with the rest of a sum or product bound, and absent parts supplied.
//!
//! See Krebber, "Non-linear associative-commutative many-to-one pattern matching with sequence variables", 2017.

use super::{Classes, Next, Run};
use crate::rule::program::{Count, Group, Hole, Joint, Part, Pattern, Slot};
use crate::rule::vocabulary::over_root;
use crate::term::{Function, Number, Order, Term, Terms, View, budget};

impl Joint {
    /// The operands of a term seen as a sum or a product: none for 0 or 1.
    fn operands(self, term: &Term) -> &[Term] {
        match self {
            Joint::Sum if !term.is_zero() => term.terms(),
            Joint::Product if !term.is_one() => term.factors(),
            _ => &[],
        }
    }

    /// The term with its number multiplied in, if it is to be seen as a sum.
    fn opened(self, term: Term) -> Term {
        if self == Joint::Sum { term.distributed() } else { term }
    }

    pub fn join(self, operands: &[Term]) -> Term {
        match (self, operands) {
            (_, [only]) => *only,
            (Joint::Sum, _) => Term::sum_of(operands),
            (Joint::Product, _) => Term::product_of(operands),
        }
    }

    /// The term that gives `whole` when joined with `number`.
    fn take_number(self, whole: Term, number: &Number) -> Option<Term> {
        match self {
            Joint::Sum => Some(whole + Term::number(-number)),
            Joint::Product => Some(whole.scale(&number.recip()?).distributed()),
        }
    }

    /// The operands that remain when those of `part` are taken out.
    fn take(self, operands: &[Term], part: Term) -> Option<Terms> {
        let mut rest = Terms::from_slice(operands);
        for operand in self.operands(&self.opened(part)) {
            match (rest.iter().position(|own| own == operand), operand.as_number()) {
                (Some(position), _) => drop(rest.remove(position)),
                (None, Some(number)) => {
                    let left = self.opened(self.take_number(self.join(&rest), number)?);
                    rest = Terms::from_slice(self.operands(&left));
                }
                (None, None) => return None,
            }
        }
        Some(rest)
    }
}

/// Calls `go_on` with all the operands but one.
#[inline]
fn without(operands: &[Term], position: usize, go_on: impl FnOnce(&[Term]) -> bool) -> bool {
    let mut rest = Terms::new();
    go_on(match operands.split_at(position) {
        ([], [_, others @ ..]) | (others, [_]) => others,
        (before, after) => {
            before.iter().chain(&after[1..]).for_each(|operand| rest.push(*operand));
            &rest
        }
    })
}

/// Whether `stops` says so for a subterm that has these function bits. The outermost are asked first.
pub(super) fn any_part(whole: Term, functions: u64, mut stops: impl FnMut(Term) -> bool) -> bool {
    let mut stop = false;
    if whole.functions() & functions == functions {
        whole.walk(|part| {
            let may_match = !stop && part.functions() & functions == functions;
            stop = stop || (may_match && stops(part));
            may_match && !stop
        });
    }
    stop
}

impl<'a> Run<'a> {
    /// Calls `next` for each way in which `pattern` matches `term`.
    #[inline]
    pub fn matches(&mut self, pattern: &'a Pattern, term: Term, next: Next<'_, 'a>) -> bool {
        match self.classes {
            Some(classes) if term != self.subject => self.matches_in_class(classes, pattern, term, next),
            _ if let Pattern::Hole(hole) = pattern => self.fill(*hole, term, next),
            _ => self.matches_as_written(pattern, term, next),
        }
    }

    #[inline(never)]
    fn matches_in_class(
        &mut self,
        classes: &dyn Classes,
        pattern: &'a Pattern,
        term: Term,
        next: Next<'_, 'a>,
    ) -> bool {
        budget::spend(1);
        if let Pattern::Hole(hole) = pattern {
            return match self.bindings[hole.slot].filter(|&bound| bound != term) {
                Some(bound) => classes.are_equal(term, bound) && classes.swapping(term, bound, &mut || next(self)),
                None => self.fill(*hole, term, next),
            };
        }
        self.matches_as_written(pattern, term, next)
            || classes
                .members(term)
                .into_iter()
                .filter(|&other| other != term)
                .any(|other| classes.swapping(term, other, &mut || self.matches_as_written(pattern, other, next)))
    }

    fn matches_as_written(&mut self, pattern: &'a Pattern, term: Term, next: Next<'_, 'a>) -> bool {
        match (pattern, term.view()) {
            (Pattern::Hole(hole), _) => self.fill(*hole, term, next),
            (Pattern::Number(own), View::Number(number)) => own == number && next(self),
            (Pattern::Constant(own), View::Constant(constant)) => *own == constant && next(self),
            (Pattern::Symbol(own), View::Symbol(name)) => own == name && next(self),
            (Pattern::Value(template), _) => self.value(template) == Some(term) && next(self),
            (Pattern::Alias(hole, inner), _) => {
                self.fill(*hole, term, &mut |run| run.matches_as_written(inner, term, next))
            }
            (Pattern::Within(hole, slot, inner), _) => self.fill(*hole, term, &mut |run| {
                any_part(term, inner.functions(), |part| {
                    run.with(*slot, part, &mut |run| run.matches(inner, part, next))
                })
            }),
            (Pattern::OverRoot(x, patterns), _) => {
                let found = self.bindings[*x].filter(|x| x.is_symbol()).and_then(|x| over_root(term, x));
                found.is_some_and(|found| self.matches_all(&patterns[..], &found, next))
            }
            (Pattern::Group(group), _) => self.matches_group(group, term, next),
            (Pattern::Power(pair), _) => self.matches_power(&pair[0], &pair[1], term, next),
            (Pattern::Call(own, patterns), View::Call(function, args)) if *own == function => match function {
                // The variable comes first, since the other holes are told apart by it.
                Function::Integral | Function::Derivative if patterns.len() == args.len() => {
                    self.matches(&patterns[1], args[1], &mut |run| run.matches_all(patterns, args, next))
                }
                _ => self.matches_all(patterns, args, next),
            },
            (Pattern::Named(own, patterns), View::Named(name, args)) if own == name => {
                self.matches_all(patterns, args, next)
            }
            _ => false,
        }
    }

    pub fn matches_all(&mut self, patterns: &'a [Pattern], terms: &[Term], next: Next<'_, 'a>) -> bool {
        match (patterns, terms) {
            ([], []) => next(self),
            ([pattern], [term]) => self.matches(pattern, *term, next),
            ([pattern, patterns @ ..], [term, terms @ ..]) if patterns.len() == terms.len() => {
                self.matches(pattern, *term, &mut |run| run.matches_all(patterns, terms, next))
            }
            _ => false,
        }
    }

    fn variable_kept_from(&self, hole: Hole) -> Option<Term> {
        self.bindings[hole.free_of?].filter(|variable| variable.is_symbol())
    }

    fn fill(&mut self, hole: Hole, term: Term, next: Next<'_, 'a>) -> bool {
        match self.bindings[hole.slot] {
            Some(bound) => bound == term && next(self),
            None => {
                self.variable_kept_from(hole).is_none_or(|x| term.is_free_of(x)) && self.with(hole.slot, term, next)
            }
        }
    }

    fn matches_power(&mut self, base: &'a Pattern, exponent: &'a Pattern, term: Term, next: Next<'_, 'a>) -> bool {
        if let Pattern::Number(own) = exponent {
            return matches!(term.view(), View::Power([_, power]) if power.as_number() == Some(own))
                && self.matches(base, term.base(), next);
        }
        // `cot(?u)^?m` is a power of a reciprocal, and a whole one is stored as a power of the tangent.
        if let Pattern::Power(inner) = base
            && matches!(&inner[1], Pattern::Number(n) if n.to_i64() == Some(-1))
            && term.exponent().is_integer()
        {
            return self.matches(&inner[0], term.base(), &mut |run| run.matches(exponent, -term.exponent(), next));
        }
        self.matches(base, term.base(), &mut |run| run.matches(exponent, term.exponent(), next))
    }

    fn matches_group(&mut self, group: &'a Group, term: Term, next: Next<'_, 'a>) -> bool {
        if group.functions & !term.functions() != 0 && self.classes.is_none() {
            return false;
        }
        let Some(term) = group.number.as_ref().map_or(Some(term), |number| group.joint.take_number(term, number))
        else {
            return false;
        };
        match (&group.parts[..], &group.holes[..]) {
            ([Part { pattern, count: Count::One }], []) => self.matches(pattern, term, next),
            ([], [hole]) => self.fill(*hole, term, next),
            (parts, holes) => {
                let term = group.joint.opened(term);
                let operands = group.joint.operands(&term);
                let leaves_none = holes.is_empty() && parts.iter().all(|part| !matches!(part.count, Count::Each(_)));
                !(leaves_none && operands.len() > parts.len()) && self.matches_parts(group, parts, operands, next)
            }
        }
    }

    fn matches_parts(&mut self, group: &'a Group, parts: &'a [Part], operands: &[Term], next: Next<'_, 'a>) -> bool {
        let [part, parts @ ..] = parts else { return self.share(group.joint, &group.holes, operands, next) };
        budget::spend(1 + operands.len() as u64 / 2);
        if let Count::Each(slots) = &part.count {
            return self
                .gather(&part.pattern, slots, operands, &mut |run, rest| run.matches_parts(group, parts, rest, next));
        }
        let mut is_present = false;
        for (position, &operand) in operands.iter().enumerate() {
            if self.matches(&part.pattern, operand, &mut |run| {
                is_present = true;
                without(operands, position, |rest| run.matches_parts(group, parts, rest, next))
            }) {
                return true;
            }
        }
        let go_on: Next<'_, 'a> = &mut |run| run.matches_parts(group, parts, operands, next);
        match &part.pattern {
            _ if is_present || part.count != Count::Maybe => false,
            Pattern::Power(pair) => self.matches(&pair[1], Term::integer(0), go_on),
            Pattern::Group(term) => self.fill(term.holes[0], Term::integer(0), go_on),
            _ => false,
        }
    }

    /// Takes every operand that matches, and binds each open hole to the list of its values.
    #[inline(never)]
    fn gather(
        &mut self,
        pattern: &'a Pattern,
        slots: &[Slot],
        operands: &[Term],
        next: &mut dyn FnMut(&mut Run<'a>, &[Term]) -> bool,
    ) -> bool {
        let open = slots.iter().filter(|&&slot| self.bindings[slot].is_none());
        let mut lists: Vec<(Slot, Terms)> = open.map(|&slot| (slot, Terms::new())).collect();
        // The written order, not the stored one, so that `?u[1]` is what a reader would take it for.
        let mut rest = Terms::from_slice(operands);
        rest.order_by_key(|operand| operand.base());
        rest.retain(|operand| {
            !self.matches(pattern, *operand, &mut |run| {
                lists.iter_mut().for_each(|(slot, list)| list.extend(run.bindings[*slot]));
                true
            })
        });
        if rest.len() == operands.len() {
            return false;
        }
        lists.iter().for_each(|(slot, list)| self.bindings[*slot] = Some(Term::list(list)));
        let stop = next(self, &rest);
        lists.iter().for_each(|(slot, _)| self.bindings[*slot] = None);
        stop
    }

    /// Shares the operands among bare holes. A bound hole takes its own, and one that must be free of the
    /// variable takes all that are. Of the others, the last takes the rest and the earlier take one each.
    fn share(&mut self, joint: Joint, holes: &[Hole], operands: &[Term], next: Next<'_, 'a>) -> bool {
        if let [only] = *holes
            && self.bindings[only.slot].is_none()
        {
            let fits = self.variable_kept_from(only).is_none_or(|x| operands.iter().all(|term| term.is_free_of(x)));
            return fits && self.with(only.slot, joint.join(operands), next);
        }
        let chosen = (holes.iter().position(|hole| self.bindings[hole.slot].is_some()))
            .or_else(|| holes.iter().position(|hole| self.variable_kept_from(*hole).is_some()))
            .unwrap_or(0);
        let Some(&hole) = holes.get(chosen) else { return operands.is_empty() && next(self) };
        let mut others = smallvec::SmallVec::<[Hole; 4]>::from_slice(holes);
        others.remove(chosen);
        if let Some(bound) = self.bindings[hole.slot] {
            return joint.take(operands, bound).is_some_and(|rest| self.share(joint, &others, &rest, next));
        }
        if let Some(variable) = self.variable_kept_from(hole) {
            let (mut free, mut rest) = (Terms::new(), Terms::new());
            operands.iter().for_each(|&term| if term.is_free_of(variable) { &mut free } else { &mut rest }.push(term));
            return (rest.is_empty() || !others.is_empty())
                && self.with(hole.slot, joint.join(&free), &mut |run| run.share(joint, &others, &rest, next));
        }
        (0..operands.len()).any(|position| {
            budget::spend(1);
            self.with(hole.slot, operands[position], &mut |run| {
                without(operands, position, |rest| run.share(joint, &others, rest, next))
            })
        })
    }
}
