//! Definite integrals in an expression, with the engine as the source of antiderivatives and rules.

pub mod leibniz;

use super::blame::RuleMonitor;
use super::parameters::assumptions::Facts;
use super::parameters::conditions;
use super::solution::OtherCase;
use super::{Ending, Engine, Plan, Rewrite, RuleId, Settings, Solution};
use crate::algebra::Region;
use crate::definite::{self, Branch, Calculus, Candidate, Priority, Trial};
use crate::numeric::is_zero;
use crate::rule::{Host, Rule, Stage};
use crate::term::{Function, Term, TermMap, Terms, budget};

/// The most results taken from one rule on one integral.
const MAX_MATCHES: usize = 3;
const WORK_FOR_A_GUARD: u64 = 100_000;
const UNDER_TEST: RuleId = RuleId::MAX;

impl Engine<'_> {
    /// The exact value of a definite integral, in its main case; failing that, the integral itself.
    pub(super) fn definite(&mut self, typed: Term, solution: &mut Solution) -> Term {
        let first = solution.trail.len();
        let integral = self.with_rewritten_parts(typed, solution);
        if integral.is_undefined() {
            return integral;
        }
        let (input, region) = (solution.result, self.facts.region.clone());
        let mut rules = Rules::new(self);
        let outcome = definite::integrate(integral, &region, &mut rules);
        let trail = rules.trail;
        let Some((main, others)) = outcome.cases.split_first() else {
            solution.estimate = outcome.estimate.filter(|_| input == typed);
            solution.meet(Ending::Unsolved(Some("no exact value could be established".into())));
            return integral;
        };
        // A rule may know a function that the integrand has lost to its definition.
        let stated = (integral != typed).then(|| self.first_rewriting(&self.plan.definitions, typed)).flatten();
        match stated.filter(|stated| main.value.is_some_and(|value| is_zero(stated.term - value))) {
            Some(stated) => drop(solution.trail.splice(first.., stated.trail)),
            None => solution.trail.extend(&trail[main.steps.clone()]),
        }
        solution.conditions.extend(conditions::written(&main.conditions));
        self.facts.region.conditions.extend(&main.conditions);
        self.outline_definite([typed, integral], main.value, first, solution);
        // The other cases of an expression are listed if this is its only integral.
        let around = |value: Term| input.replace(|part| (part == typed).then_some(value));
        let rest = around(self.reserved.fresh_symbol());
        if !rest.has(Function::Integral) && !rest.has(Function::Derivative) {
            let listed = |case: &Branch| OtherCase {
                result: case.value.map(around),
                conditions: conditions::written(&case.conditions),
            };
            solution.other_cases =
                others.iter().map(listed).filter(|case| !case.result.is_some_and(Term::is_undefined)).collect();
        }
        main.value.unwrap_or_else(|| {
            solution.meet(Ending::Divergent("the integral diverges".into()));
            integral
        })
    }

    /// A definite integral, and those within it, with the definitions and derivatives in their parts carried out.
    fn with_rewritten_parts(&mut self, term: Term, solution: &mut Solution) -> Term {
        match term.has(Function::Integral) {
            true => term.map_args(|part| self.with_rewritten_parts(part, solution)),
            false => self.rewritten_integrand(term, solution),
        }
    }
}

impl Plan {
    /// Tests a rule on one definite integral, with these rules for whatever it leaves to others.
    pub fn try_definite_rule(&self, rule: &Rule, integral: Term) -> Trial {
        let (settings, mut monitor) = (Settings::default(), RuleMonitor::default());
        let mut engine = Engine::new(self, &settings, integral, Facts::default(), &mut monitor);
        let mut rules = Rules { under_test: Some(rule), ..Rules::new(&mut engine) };
        definite::try_rule(UNDER_TEST, integral, &Region::default(), &mut rules)
    }
}

struct Rules<'e, 'p> {
    engine: &'e mut Engine<'p>,
    trail: Vec<Rewrite>,
    /// The antiderivatives so far, with their steps; or the work within which none was found.
    known: TermMap<Result<(Term, Vec<Rewrite>), u64>>,
    results: Terms,
    /// A rule under test, which is not one of the plan's.
    under_test: Option<&'e Rule>,
}

impl<'e, 'p> Rules<'e, 'p> {
    fn new(engine: &'e mut Engine<'p>) -> Self {
        Rules { engine, trail: Vec::new(), known: TermMap::default(), results: Terms::new(), under_test: None }
    }
}

impl Calculus for Rules<'_, '_> {
    fn priority(&self) -> Priority {
        match self.engine.plan {
            plan if plan.prefers_definite_rules => Priority::Rules,
            plan if plan.is_textbook => Priority::Antiderivatives,
            _ => Priority::Speed,
        }
    }

    fn antiderivative(&mut self, integrand: Term, x: Term, work: u64) -> Option<Term> {
        let integral = integrand.integral(x);
        if self.known.get(&integral).is_none_or(|known| known.as_ref().is_err_and(|&allowed| allowed < work)) {
            let mut own = Solution::open(integrand);
            let answer = budget::within(work, || self.engine.antiderivative(integrand, x, &mut own));
            if answer.is_err() {
                self.engine.open.clear();
                self.engine.detours = 0;
            }
            let found = answer.map_err(|_| work).and_then(|answer| {
                if own.ending == Ending::Solved && own.is_verified { Ok((answer, own.trail)) } else { Err(u64::MAX) }
            });
            self.known.insert(integral, found);
        }
        let (answer, steps) = self.known.get(&integral)?.as_ref().ok()?;
        self.trail.extend(steps);
        Some(*answer)
    }

    fn candidates(&self, integral: Term) -> Vec<Candidate> {
        let plan = self.engine.plan;
        let candidate = |rule: RuleId| {
            let own = plan.rule(rule);
            let is_detour = own.stage >= Stage::Substitute && own.stage.is_searched() && !own.is_decisive();
            Candidate {
                rule,
                goes_first: !(own.is_built_in || plan.trusts_all()) || plan.is_preferred(rule),
                is_decisive: own.is_decisive(),
                is_detour,
            }
        };
        let rules = plan.definites.candidates(integral).into_iter();
        rules.filter(|&rule| !self.engine.monitor.is_banned(rule)).map(candidate).collect()
    }

    fn apply(&mut self, rule: RuleId, integral: Term) -> Terms {
        let plan = self.engine.plan;
        self.under_test.filter(|_| rule == UNDER_TEST).unwrap_or_else(|| plan.rule(rule)).program.apply(integral, self);
        let mut results = std::mem::take(&mut self.results);
        results.retain(|result| *result != integral);
        results
    }

    fn simplified(&mut self, value: Term) -> Term {
        let mut own = Solution::open(value);
        let simpler = self.engine.simplified_constant(value, &mut own);
        self.trail.append(&mut own.trail);
        simpler
    }

    fn record(&mut self, rule: Option<RuleId>, from: Term, to: Term) {
        self.trail.push(Rewrite { rule, from, to });
    }

    fn steps_taken(&self) -> usize {
        self.trail.len()
    }

    fn take_back(&mut self, first_step: usize) {
        self.trail.truncate(first_step);
    }

    fn refuted(&mut self, first_step: usize) {
        for step in self.trail.split_off(first_step).into_iter().filter(|step| step.from.bound_symbol().is_some()) {
            let Some(rule) = step.rule else { continue };
            let region = self.engine.facts.region.clone();
            if let Trial::Differs(_, mismatch) =
                definite::try_rule(rule, step.from, &region, &mut Rules::new(self.engine))
            {
                return self.engine.ban_wrong_rule(rule, &mismatch);
            }
        }
    }

    fn reserved(&self) -> Term {
        self.engine.reserved
    }
}

impl Host for Rules<'_, '_> {
    fn accept(&mut self, result: Term) -> bool {
        if !self.results.contains(&result) {
            self.results.push(result);
        }
        self.results.len() >= MAX_MATCHES
    }

    fn antiderivative(&mut self, integrand: Term, variable: Term) -> Option<Term> {
        Calculus::antiderivative(self, integrand, variable, WORK_FOR_A_GUARD)
    }

    fn define(&mut self, call: Term) -> Term {
        // A derivative waits for the integrals in it.
        if call.has(Function::Integral) { call } else { self.engine.define(call, &mut self.trail) }
    }

    fn reserved(&self) -> Term {
        self.engine.reserved
    }
}
