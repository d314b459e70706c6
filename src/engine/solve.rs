//! From an expression to its checked result. A derivation that fails its check is blamed on a rule,
//! and the work starts again without that rule.

use std::rc::Rc;

use super::blame::RuleMonitor;
use super::finish::brackets::with_primitive_brackets;
use super::finish::real::Domain;
use super::finish::shorten::{Thoroughness, shortened};
use super::identities::equal_forms::vanishes;
use super::identities::simplify::SIMPLIFYING_WORK;
use super::parameters::assumptions::{Facts, impose};
use super::parameters::piecewise_constants::divides_by_hidden_zero;
use super::parameters::special_values::other_cases;
use super::rewrite::{as_integral, innermost_integrals};
use super::search::graph::{Derivation, trace};
use super::steps::outline::AnswerForms;
use super::{Assumption, Ending, Engine, Plan, Rewrite, Settings, Solution};
use crate::engine::congruence;
use crate::rule::Stage;
use crate::term::budget::{self, Exhausted};
use crate::term::{Function, Term, Terms};

/// The work for finding one antiderivative: about a second.
const SEARCH_WORK: u64 = 12_000_000;
/// How often the work may start again.
const MAX_ROUNDS: usize = 6;

const NOT_REAL: &str =
    "no form was found that is real wherever the integrand is; if there are parameters, assume their signs";
const UNDEFINED: &str = "the expression is undefined: it divides by zero, or takes a function at a pole";

/// What a term is rewritten for, which decides the identities that are tried on it.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// It is shortened only if it holds a function that is not elementary.
    Integrand,
    /// The value of a definite integral, which is shortened.
    Constant,
    /// A result, which is saturated.
    Expression,
}

/// Saturates `input`. It unwinds only if the caller's deadline passes.
pub fn solve(input: Term, plan: &Plan, settings: &Settings) -> Solution {
    let (input, facts) = match impose(&settings.assumptions, input) {
        Ok(imposed) => imposed,
        Err(reason) => return Solution { ending: Ending::Error(reason), ..Solution::open(input) },
    };
    let assumed = settings.assumptions.iter().filter_map(Assumption::difference);
    let reserved = Term::list(&assumed.chain([input]).collect::<Terms>());
    let mut monitor = RuleMonitor::default();
    let mut rounds = 1;
    loop {
        let mut engine = Engine::new(plan, settings, reserved, facts.clone(), &mut monitor);
        let mut solution = Solution::open(input);
        if let Err(reason) = budget::within(4 * (SEARCH_WORK + SIMPLIFYING_WORK), || engine.run(input, &mut solution)) {
            solution = Solution { ending: reason.into(), ..Solution::open(input) };
            engine.cut = Some(reason);
        }
        engine.blame_for_running_out();
        if settings.explain {
            solution.steps = engine.outline(&solution.trail);
            solution.explanation = engine.explain(&solution.trail, &innermost_integrals(solution.result));
        }
        let contradiction = engine.contradiction.take();
        if !monitor.take_restart() || rounds == MAX_ROUNDS {
            solution.warnings.extend(monitor.into_warnings().into_iter().chain(contradiction));
            return solution;
        }
        rounds += 1;
    }
}

/// Whether an answer holds a symbol that `input` lacks, or a form that has meaning only within a derivation.
fn leaks(answer: Term, input: Term) -> bool {
    // An integral that is left may be in another variable, which a substitution binds.
    let is_whole = !answer.has(Function::Integral);
    let is_internal = [Function::Branch, Function::Substitute, Function::List]
        .into_iter()
        .any(|form| answer.has(form) && !input.args()[0].has(form));
    (is_whole && is_internal) || answer.has_symbols_absent_from(input)
}

impl<'p> Engine<'p> {
    pub(super) fn new(
        plan: &'p Plan,
        settings: &'p Settings,
        reserved: Term,
        facts: Facts,
        monitor: &'p mut RuleMonitor,
    ) -> Engine<'p> {
        let (graph, goals, open, simplified, defined) = Default::default();
        Engine {
            plan,
            settings,
            reserved,
            facts,
            graph,
            goals,
            open,
            detours: 0,
            simplified,
            defined,
            definitions_circle: false,
            opened: Default::default(),
            saturations: Vec::new(),
            contradiction: None,
            nesting: 0,
            monitor,
            notes: Default::default(),
            cut: None,
        }
    }

    fn run(&mut self, input: Term, solution: &mut Solution) {
        if input.is_undefined() {
            return solution.meet(Ending::Error(UNDEFINED.into()));
        }
        let mut variables = Terms::new();
        let evaluated = self.evaluate(input, false, &mut variables, solution);
        let evaluated = self.with_equal_integrals_merged(evaluated, solution);
        if !evaluated.has(Function::Integral) && matches!(solution.ending, Ending::Partial | Ending::Unsolved(None)) {
            solution.ending = Ending::Solved;
        }
        solution.result = evaluated;
        if input.function() != Some(Function::Integral) && solution.ending == Ending::Solved {
            solution.result = self.rewritten(evaluated, Purpose::Expression, solution);
        }
        if solution.result.is_undefined() || (solution.ending > Ending::Partial && divides_by_hidden_zero(input)) {
            solution.meet(Ending::Error(UNDEFINED.into()));
        }
        // Of several integrals, those that were solved are not lost with the one that was not.
        if solution.ending == Ending::Unsolved(None)
            && solution.trail.iter().any(|step| as_integral(step.from).is_some())
        {
            solution.ending = Ending::Partial;
        }
        solution.has_constant =
            variables.iter().any(|&x| !solution.result.is_free_of(x)) || as_integral(input).is_some();
        if solution.ending <= Ending::Partial && input.has(Function::Integral) {
            let needs = self.facts.needs(input, solution.result, &variables);
            solution.conditions.extend(needs.written());
            let solve_case =
                |case| solve(case, self.plan, &Settings { explain: false, thorough: false, ..self.settings.clone() });
            solution.other_cases.extend(other_cases(input, &needs.nonzero, &self.facts, solve_case));
        }
    }

    /// Carries out the integrals of a term, the innermost first, and notes the variables of the indefinite ones.
    /// A definite integral that `is_enclosed` in another is left for that one.
    pub(super) fn evaluate(
        &mut self,
        term: Term,
        is_enclosed: bool,
        variables: &mut Terms,
        solution: &mut Solution,
    ) -> Term {
        if !term.has(Function::Integral) {
            return term;
        }
        if let Some(slope) = self.derivative_of_integrals(term, variables, solution) {
            return slope;
        }
        // The derivative of an integral needs no antiderivative.
        let term = match term.as_call(Function::Derivative) {
            Some([inner, x, ..]) if as_integral(*inner).is_some_and(|(_, own)| own == *x) => {
                self.define(term, &mut solution.trail)
            }
            _ => term,
        };
        let term = match term.as_call(Function::Integral) {
            Some(&[integrand, x, lower, upper]) => {
                let [lower, upper] = [lower, upper].map(|bound| self.evaluate(bound, false, variables, solution));
                term.with_args(&[self.evaluate(integrand, true, variables, solution), x, lower, upper])
            }
            _ => {
                let is_enclosed =
                    is_enclosed && !matches!(term.function(), Some(Function::Integral | Function::Derivative));
                term.map_args(|arg| self.evaluate(arg, is_enclosed, variables, solution))
            }
        };
        match term.as_call(Function::Integral) {
            Some([_, x, ..]) if !x.is_symbol() => {
                solution.meet(Ending::Error("the variable of an integral must be a name, such as x".into()));
                term
            }
            Some([integrand, _]) if integrand.has(Function::Integral) => {
                solution.meet(Ending::Partial);
                term
            }
            Some(&[integrand, x]) => {
                variables.push(x);
                self.solve_indefinite(integrand, x, !self.plan.is_textbook, solution)
            }
            Some(_) if !is_enclosed => self.definite(term, solution),
            _ => term,
        }
    }

    /// The term after preferred identities, definitions, derivatives and the identities that suit its purpose; checked.
    fn rewritten(&mut self, term: Term, purpose: Purpose, solution: &mut Solution) -> Term {
        let first = solution.trail.len();
        let trail = &mut solution.trail;
        let preferred = self.apply_preferred(term, trail);
        // A lengthening that was asked for is not to be undone.
        let lengthens = |id| matches!(self.plan.rule(id).stage, Stage::OnRequest | Stage::Explore);
        let applies = purpose != Purpose::Integrand
            && !trail[first..].iter().filter_map(|rewrite| rewrite.rule).any(lengthens)
            && self.without_requests_for_forms(preferred) == preferred;
        let mut result = self.unfold(preferred, true, trail);
        if applies || result.functions() & Function::NAMED_BIT != 0 {
            let (mut own, saturates) = (Vec::new(), applies && purpose == Purpose::Expression);
            let simplify = if saturates { Self::cheapest_form } else { Self::simplify };
            if let Ok(simplest) = budget::within(SIMPLIFYING_WORK, || simplify(self, result, &mut own)) {
                trail.extend(own);
                result =
                    if saturates { with_primitive_brackets(simplest) } else { self.with_values_only(simplest, trail) };
                // An identity may have made a derivative possible, by replacing a function of the user's own.
                result = self.unfold(result, true, trail);
            } else {
                self.cut = Some(Exhausted::Work);
            }
        }
        if result == term {
            return term;
        }
        // A definition is what gives its function a value, so only what follows it can be checked.
        let defined = self.unfold(self.without_requests_for_forms(term), false, &mut Vec::new());
        if self.confirm(Rewrite { rule: None, from: defined, to: result }, first, solution) { result } else { term }
    }

    /// An integrand after preferred identities, definitions and derivatives; checked.
    pub(super) fn rewritten_integrand(&mut self, integrand: Term, solution: &mut Solution) -> Term {
        self.rewritten(integrand, Purpose::Integrand, solution)
    }

    /// A constant after the identities that shorten it; checked.
    pub(super) fn simplified_constant(&mut self, value: Term, solution: &mut Solution) -> Term {
        self.rewritten(value, Purpose::Constant, solution)
    }

    /// A checked antiderivative; failing that, the integral as far as it reduces.
    pub(crate) fn antiderivative(&mut self, integrand: Term, x: Term, solution: &mut Solution) -> Term {
        self.solve_indefinite(integrand, x, false, solution)
    }

    /// The same, and with `shortens` in its shortest spelling, which is of use only to a reader.
    fn solve_indefinite(&mut self, integrand: Term, x: Term, shortens: bool, solution: &mut Solution) -> Term {
        let began = budget::spent();
        let mut integrand = self.rewritten_integrand(integrand, solution);
        if vanishes(integrand) {
            solution.trail.push(Rewrite { rule: None, from: integrand, to: Term::integer(0) });
            integrand = Term::integer(0);
        }
        let integral = integrand.integral(x);
        if integrand.is_undefined() {
            return integrand;
        }
        if let Some(answer) = self.with_piecewise_constants(integrand, x, solution) {
            return answer;
        }
        let first = solution.trail.len();
        let (mut derivations, mut trail) = (Vec::new(), Vec::new());
        let is_solved = self.search_within_budget(integral, &mut trail).map(|found| derivations.push(found)).is_some();
        let answer = match derivations.first() {
            Some(derivation) => derivation.answer,
            None => budget::within(SEARCH_WORK / 8, || self.reduced(integral, &mut derivations, &mut trail))
                .unwrap_or(integral),
        };
        if answer == integral {
            solution.meet(self.cut.map_or(Ending::Unsolved(None), Ending::from));
            return integral;
        }
        solution.trail.append(&mut trail);
        let derived = solution.trail.len();
        derivations.iter().for_each(|derivation| trace(derivation, &mut solution.trail));
        let mut found = answer;
        let domain = (self.settings.real || self.plan.is_textbook).then(|| Domain::of(integrand, x));
        let [mut shaped, joined] =
            self.completed(found, &derivations, [integrand, x], domain.as_ref(), &mut solution.trail);
        let mut answer = if shortens { shortened(joined, integrand, x, Thoroughness::Usual) } else { joined };
        if leaks(answer, Term::list(&[integrand, x])) {
            solution.trail.truncate(first);
            solution
                .meet(Ending::Unsolved(Some("an answer was found, but it holds a name that the input lacks".into())));
            return integral;
        }
        if !self.confirm(Rewrite { rule: None, from: integral, to: answer }, first, solution) {
            return integral;
        }
        if self.settings.thorough && shortens && is_solved {
            let work = budget::spent() - began;
            if let Some(winner) = self.cheaper_answer(&derivations[0], answer, [integrand, x], domain.as_ref(), work) {
                solution.trail.truncate(derived);
                trace(&winner.derivation, &mut solution.trail);
                solution.trail.extend(winner.finishing);
                (found, shaped, answer) = (winner.derivation.answer, winner.shaped, winner.answer);
                derivations = vec![winner.derivation];
            }
        }
        if let Some(domain) = domain.filter(|domain| !domain.keeps_real(answer)) {
            match shortens.then(|| domain.made_real_for_either_sign(answer)).flatten() {
                Some(real) => answer = real,
                None => solution.warnings.push(NOT_REAL.into()),
            }
        }
        if self.wants_steps() {
            let end = AnswerForms { derivations: &derivations, found, shaped, answer };
            self.outline_antiderivative(integral, &end, first, solution);
        }
        solution.meet(if is_solved { Ending::Solved } else { Ending::Partial });
        answer
    }

    /// Searches for the integral as it is written, and then as the identities simplify it.
    fn search_within_budget(&mut self, integral: Term, trail: &mut Vec<Rewrite>) -> Option<Rc<Derivation>> {
        if let Some(taught) = self.plan.is_textbook.then(|| self.teach(integral)).flatten() {
            return Some(taught);
        }
        let mut own = Vec::new();
        let searched = budget::within(SEARCH_WORK, || {
            self.search(integral).or_else(|| {
                congruence::restore(&mut self.graph);
                self.extract(integral).or_else(|| {
                    let simpler = integral.map_args(|arg| self.simplify(arg, &mut own));
                    as_integral(simpler).and_then(|_| self.search(simpler)).or_else(|| {
                        own.clear();
                        self.search_cheapest_form(integral);
                        self.extract(integral)
                    })
                })
            })
        });
        match searched {
            Ok(found) => found.inspect(|_| trail.extend(own)),
            Err(reason) => {
                (self.cut, self.detours) = (Some(reason), 0);
                self.open.clear();
                self.blame_running_rule(reason);
                self.extract(integral)
            }
        }
    }
}
