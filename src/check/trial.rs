//! Applying one rule to an instance, and comparing the two sides.

use crate::definite;
use crate::engine::{self, Ending, Plan, Settings};
use crate::numeric::{Verdict, check_antiderivative, check_equal, check_where_real};
use crate::rule::{Host, Rule};
use crate::syntax::infix;
use crate::term::{Function, Term, TermMap, Terms, View, budget};

/// How many of a rule's matches on one instance are compared.
const MATCHES: usize = 4;
/// The work for applying a rule once, and for one comparison.
const WORK_FOR_A_STEP: u64 = 400_000;
/// How many definite integrals a rule is tried on, and the work for each.
const QUADRATURES: usize = 24;
const WORK_FOR_A_QUADRATURE: u64 = 1_500_000;
/// Larger sides are not shown in a fault.
const MAX_SHOWN_SIZE: u32 = 400;

pub struct Trial<'a> {
    pub rule: &'a Rule,
    /// The other rules, which give antiderivatives and the values of defined functions.
    others: &'a Plan,
    solved: TermMap<Option<Term>>,
    /// Whether some instance could be judged only by knowing more of a function. Others then prove nothing,
    /// but for this many derivatives and integrals in which other rules gave every function its value.
    pub has_open_question: bool,
    pub passed_with_values: usize,
    subject: Term,
    results: Terms,
    /// What the last definite integral showed, and how many there have been.
    by_quadrature: Option<Finding>,
    quadratures: usize,
}

#[derive(Default)]
pub struct Application {
    /// `None` if the pattern did not match.
    guards_passed: Option<usize>,
    pub results: Terms,
}

impl Application {
    /// How near the rule came to firing, from 0 for no match.
    pub fn progress(&self) -> usize {
        self.guards_passed.map_or(0, |guards| 1 + guards + usize::from(!self.results.is_empty()))
    }
}

pub enum Finding {
    Agree,
    Differ(String),
    Nothing,
}

impl<'a> Trial<'a> {
    pub fn new(rule: &'a Rule, others: &'a Plan) -> Self {
        Trial {
            rule,
            others,
            solved: TermMap::default(),
            has_open_question: false,
            passed_with_values: 0,
            subject: Term::undefined(),
            results: Terms::new(),
            by_quadrature: None,
            quadratures: 0,
        }
    }

    pub fn apply(&mut self, subject: Term) -> Application {
        let program = &self.rule.program;
        self.subject = subject;
        if program.is_definite() {
            return self.apply_to_definite(subject);
        }
        let guards_passed = budget::within(WORK_FOR_A_STEP, || program.apply(subject, self)).ok().flatten();
        Application { guards_passed, results: std::mem::take(&mut self.results) }
    }

    /// A rule for definite integrals is applied and compared at once, in one case of the parameters.
    fn apply_to_definite(&mut self, subject: Term) -> Application {
        let (rule, others) = (self.rule, self.others);
        let has_fixed_bounds =
            matches!(subject.args(), &[_, x, lower, upper] if lower.is_free_of(x) && upper.is_free_of(x));
        let is_worth_while = has_fixed_bounds && self.quadratures < QUADRATURES;
        let run = || budget::within(WORK_FOR_A_QUADRATURE, || others.try_definite_rule(rule, subject)).ok();
        let trial = is_worth_while.then(run).flatten().unwrap_or(definite::Trial::DoesNotApply);
        let applies = !matches!(trial, definite::Trial::DoesNotApply);
        self.quadratures += usize::from(applies);
        self.by_quadrature = Some(match trial {
            definite::Trial::Agrees => Finding::Agree,
            definite::Trial::Differs(result, mismatch) => {
                Finding::Differ(format!("{} = {}\nbut the values differ {mismatch}", shown(subject), shown(result)))
            }
            _ => Finding::Nothing,
        });
        Application { guards_passed: applies.then_some(0), results: Terms::new() }
    }

    /// An instance that is nowhere real proves nothing, unless it is from the author's own example.
    pub fn compare(&mut self, subject: Term, results: &[Term], is_example: bool) -> Finding {
        let mut finding = self.by_quadrature.take().unwrap_or(Finding::Nothing);
        for &result in results {
            match budget::within(WORK_FOR_A_STEP * if is_example { 20 } else { 1 }, || {
                self.verdict(subject, result, is_example)
            }) {
                Ok(Verdict::Passed) => finding = Finding::Agree,
                Ok(Verdict::Failed(mismatch)) => {
                    let sides = if self.rule.program.is_integration() { "derivatives" } else { "values" };
                    return Finding::Differ(format!(
                        "{} = {}\nbut the {sides} differ {mismatch}",
                        shown(subject),
                        shown(result)
                    ));
                }
                _ => {}
            }
        }
        finding
    }

    fn verdict(&mut self, subject: Term, result: Term, is_example: bool) -> Verdict {
        let [subject, result] = [subject, result].map(|side| self.with_definitions(side));
        let (expected, variable) = match subject.as_call(Function::Integral) {
            Some(&[integrand, x]) => (integrand, Some(x)),
            _ => (subject, None),
        };
        let verdict = match variable {
            _ if !is_example => check_where_real(expected, result, variable),
            Some(x) => check_antiderivative(expected, result, x),
            None => check_equal(expected, result),
        };
        // What holds for a sample function holds for any; what does not may still hold for the one that is meant.
        let is_calculus = variable.is_some() || subject.function() == Some(Function::Derivative);
        let lack = if is_calculus { Function::UNDEFINED_BIT } else { Function::VALUELESS_BIT };
        let has_values = (subject.functions() | result.functions()) & Function::VALUELESS_BIT == 0;
        self.passed_with_values += usize::from(is_calculus && has_values && verdict == Verdict::Passed);
        match verdict {
            Verdict::PassedForSample => Verdict::Passed,
            Verdict::Failed(_) if (subject.functions() | result.functions()) & lack != 0 => {
                self.has_open_question = true;
                Verdict::Undecided
            }
            verdict => verdict,
        }
    }

    fn with_definitions(&mut self, term: Term) -> Term {
        term.replace(|part| match part.view() {
            _ if part.functions() & Function::VALUELESS_BIT == 0 => Some(part),
            View::Named(..) => self.solve(part),
            _ => None,
        })
    }

    fn solve(&mut self, term: Term) -> Option<Term> {
        *self.solved.entry(term).or_insert_with(|| {
            let solution = engine::solve(term, self.others, &Settings::default());
            (solution.ending == Ending::Solved).then_some(solution.result)
        })
    }
}

impl Host for Trial<'_> {
    fn accept(&mut self, result: Term) -> bool {
        if result != self.subject && !self.results.contains(&result) {
            self.results.push(result);
        }
        self.results.len() >= MATCHES
    }

    fn antiderivative(&mut self, integrand: Term, variable: Term) -> Option<Term> {
        self.solve(integrand.integral(variable))
    }

    fn reserved(&self) -> Term {
        self.subject
    }
}

pub fn shown(term: Term) -> String {
    if term.size() > MAX_SHOWN_SIZE { format!("(a formula of size {})", term.size()) } else { infix(term) }
}
