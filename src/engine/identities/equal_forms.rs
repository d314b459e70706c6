//! What saturation is used for: the cheapest form of an expression, other forms of an integrand that the rules left
//! unsolved, and unsolved integrals that are equal.

use std::collections::BTreeSet;

use crate::engine::cost::weight;
use crate::engine::parameters::piecewise_constants::divides_by_hidden_zero;
use crate::engine::rewrite::{as_integral, innermost_integrals};
use crate::engine::saturation::{Limits, Saturated, Saturation};
use crate::engine::search::graph::Step;
use crate::engine::{Engine, Rewrite, Solution};
use crate::numeric::is_zero;
use crate::rule::{Classes, PlainHost};
use crate::syntax::infix;
use crate::term::{Function, Number, Term, Terms, View, budget};

const FOR_AN_EXPRESSION: Limits = Limits { nodes: 3_000, work: 280_000 };
/// For an integrand that identities of the user's own may rewrite, and for one that only the built-in ones do.
const FOR_AN_INTEGRAND: Limits = Limits { nodes: 500, work: 50_000 };
const FOR_A_LAST_TRY: Limits = Limits { nodes: 100, work: 10_000 };
/// `--thorough` multiplies the limits by this.
const THOROUGHNESS: usize = 10;
/// The most integrands of one expression that are saturated, and the most forms of each that are searched.
const MAX_INTEGRANDS: usize = 24;
const MAX_FORMS: usize = 12;
/// A larger expression is shortened term by term first, which saturation would take long to do.
const LARGE_SIZE: u32 = 400;
const SHORTENING_WORK: u64 = 20_000_000;
const MATCHING_WORK: u64 = 20_000;

fn has_call_on_a_number(term: Term) -> bool {
    let mut found = false;
    term.walk(|part| {
        found |= matches!(part.view(), View::Named(_, args) if args.iter().any(|arg| arg.as_number().is_some()));
        !found && part.functions() & Function::NAMED_BIT != 0
    });
    found
}

/// Whether a factor of the integrand is a sum of functions that cancel, as those of three phases do.
pub fn vanishes(integrand: Term) -> bool {
    let may_cancel = |factor: &&Term| {
        let is_above = factor.exponent().as_number().is_some_and(Number::is_positive);
        is_above && factor.base().terms().iter().filter(|term| term.functions() != 0).count() > 1
    };
    let is_defined = || integrand.functions() & Function::VALUELESS_BIT == 0 && !divides_by_hidden_zero(integrand);
    integrand.factors().iter().filter(may_cancel).any(|factor| is_zero(factor.base())) && is_defined()
}

impl Engine<'_> {
    fn saturated(&mut self, term: Term, limits: Limits) -> Saturation {
        let limits = if self.settings.thorough { limits.times(THOROUGHNESS) } else { limits };
        let saturation = Saturation::run(self, term, limits);
        if let Some((numbers, chain)) = saturation.contradiction() {
            self.warn_of_contradiction(numbers, &chain);
        }
        if self.settings.explain {
            let clusters = saturation.clusters(&format!("v{}_", self.saturations.len()));
            self.saturations.push(Saturated { report: saturation.report(), clusters });
        }
        saturation
    }

    /// Names the user's rules that made two different numbers equal.
    fn warn_of_contradiction(&mut self, numbers: [Term; 2], chain: &[Rewrite]) {
        let rules = chain.iter().filter_map(|rewrite| rewrite.rule).map(|id| self.plan.rule(id));
        let names: BTreeSet<_> =
            rules.filter(|rule| !rule.is_built_in).map(|rule| format!("`{}`", rule.name())).collect();
        let ([a, b], names) = (numbers.map(infix), Vec::from_iter(names).join(", "));
        if !names.is_empty() {
            self.contradiction = Some(format!("{a} = {b} follows from {names}, so saturation stopped early"));
        }
    }

    /// The cheapest form that saturation reaches.
    pub fn cheapest_form(&mut self, mut term: Term, trail: &mut Vec<Rewrite>) -> Term {
        // A recurrence such as `fact(20)` runs straight down, and a graph would only slow it.
        if term.size() > LARGE_SIZE || (self.plan.has_own_formulas() && has_call_on_a_number(term)) {
            let mut own = Vec::new();
            if let Ok(shorter) = budget::within(SHORTENING_WORK, || self.simplify(term, &mut own)) {
                trail.append(&mut own);
                term = shorter;
            }
        }
        if term.is_undefined() || (term.args().is_empty() && !self.plan.has_own_formulas()) {
            return term;
        }
        let saturation = self.saturated(term, FOR_AN_EXPRESSION);
        let best = saturation.best();
        trail.extend(saturation.chain(term, best, self.settings.explain));
        best
    }

    /// The term without its functions that have no value, if the user's identities can do away with them all.
    pub fn with_values_only(&mut self, term: Term, trail: &mut Vec<Rewrite>) -> Term {
        let lacks_values = |term: Term| term.functions() & Function::VALUELESS_BIT != 0;
        if !lacks_values(term) || !self.plan.may_rewrite(term) {
            return term;
        }
        let saturation = self.saturated(term, FOR_AN_INTEGRAND);
        let best = Some(saturation.best()).filter(|&best| !lacks_values(best)).unwrap_or(term);
        trail.extend(saturation.chain(term, best, self.settings.explain));
        best
    }

    /// Offers the rules other forms of an integrand that they have left unsolved, if the user's identities give any.
    pub fn search_by_own_identities(&mut self, integral: Term) {
        let Some((integrand, x)) = as_integral(integral) else { return };
        let is_allowed = self.detours == 0 && self.opened.len() < MAX_INTEGRANDS * MAX_FORMS;
        if !is_allowed || !self.plan.may_rewrite(integrand) || !self.opened.insert(integral) {
            return;
        }
        let saturation = self.saturated(integrand, FOR_AN_INTEGRAND);
        let mut forms = Terms::from_slice(&[saturation.best()]);
        if let Some(members) = saturation.members() {
            for id in self.plan.integrations.candidates(saturation.contents().integral(x)) {
                let program = &self.plan.rule(id).program;
                let accept = |_| {
                    forms.extend(as_integral(members.as_matched(integral)).map(|(integrand, _)| integrand));
                    true
                };
                let mut host = PlainHost { reserved: self.reserved, accept };
                // A pattern with no shape matches the integrand as it is, where it has been tried.
                if program.pattern.detail() > 1 {
                    _ = budget::within(MATCHING_WORK, || program.apply_among(integral, Some(&members), &mut host));
                }
            }
            forms.extend(members.members(integrand));
        }
        let mut tried = 0;
        for form in forms {
            if tried < MAX_FORMS && !form.is_undefined() && self.opened.insert(form.integral(x)) {
                tried += 1;
                if self.search_form(integral, form, &saturation) {
                    return;
                }
            }
        }
    }

    /// Offers the rules the cheapest form of an integrand that they have left unsolved.
    pub fn search_cheapest_form(&mut self, integral: Term) {
        let Some((integrand, _)) = as_integral(integral) else { return };
        let saturation = self.saturated(integrand, FOR_A_LAST_TRY);
        if weight(saturation.best()) < weight(integrand) && !saturation.best().is_undefined() {
            self.search_form(integral, saturation.best(), &saturation);
        }
    }

    /// Whether the integral of `form` is solved, and with it `integral`.
    fn search_form(&mut self, integral: Term, form: Term, saturation: &Saturation) -> bool {
        let (integrand, x) = (integral.args()[0], integral.args()[1]);
        let to = if form.is_zero() { form } else { form.integral(x) };
        if !to.is_zero() && self.search(to).is_none() {
            return false;
        }
        self.add_step(Step {
            rewrite: Rewrite { rule: None, from: integral, to },
            integrals: innermost_integrals(to),
            lemmas: Vec::new(),
            support: saturation.chain(integrand, form, self.settings.explain),
            is_preferred: false,
        });
        true
    }

    /// The term with one integral for all the unsolved ones that congruence merges with it.
    pub fn with_equal_integrals_merged(&mut self, mut term: Term, solution: &mut Solution) -> Term {
        let integrals = innermost_integrals(term);
        if integrals.len() < 2 || integrals.len() > MAX_INTEGRANDS {
            return term;
        }
        let limits = if self.plan.may_rewrite(term) { FOR_AN_INTEGRAND } else { FOR_A_LAST_TRY };
        let saturation = self.saturated(Term::list(&integrals), limits);
        let Some(members) = saturation.members() else { return term };
        for &from in &integrals {
            let equal = integrals.iter().copied().filter(|&other| members.are_equal(from, other));
            let Some(to) = equal.min_by_key(|other| (other.size(), *other)).filter(|&to| to != from) else { continue };
            let first = solution.trail.len();
            solution.trail.extend(saturation.chain(from.args()[0], to.args()[0], self.settings.explain));
            if self.confirm(Rewrite { rule: None, from: from.args()[0], to: to.args()[0] }, first, solution) {
                solution.trail.push(Rewrite { rule: None, from, to });
                term = term.replace(|part| (part == from).then_some(to));
            }
        }
        term
    }
}
