//! Running a rule's examples.

use super::trial::shown;
use crate::engine::{self, Ending, Plan, Settings};
use crate::numeric::{Verdict, check_antiderivative, check_equal};
use crate::rule::Rule;
use crate::syntax::read_expression;
use crate::term::{Function, Term};

#[derive(Default)]
pub struct Report {
    pub faults: Vec<String>,
    /// How many examples gave the result that they state.
    pub confirmed: usize,
    /// The examples and the terms that the rule rewrote in them.
    pub subjects: Vec<Term>,
}

/// How far a check goes: to the end for a list of the faults, or to the first for the verdict alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    End,
    FirstFault,
}

/// Runs each example under `plan`, which prefers the rule.
pub fn run(rule: &Rule, plan: &Plan, until: Until) -> Report {
    let mut report = Report::default();
    for example in rule.examples() {
        if let Err(fault) = report.run(&example, rule, plan) {
            report.faults.push(format!("the example `{example}` {fault}"));
            if until == Until::FirstFault {
                break;
            }
        }
    }
    report
}

fn read(text: &str) -> Result<Term, String> {
    let tree = read_expression(text).map_err(|error| format!("cannot be read: {}", error.message))?;
    tree.to_term().ok_or_else(|| "is no expression".to_owned())
}

impl Report {
    fn run(&mut self, example: &str, rule: &Rule, plan: &Plan) -> Result<(), String> {
        let (input, expected) = example.split_once('=').map_or((example, None), |(left, right)| (left, Some(right)));
        let input = read(input)?;
        let solution = engine::solve(input, plan, &Settings::default());
        let is_own = |id| plan.rule(id).name() == rule.name();
        let own: Vec<_> = solution.trail.iter().filter(|step| step.rule.is_some_and(is_own)).collect();
        self.subjects.push(input);
        self.subjects.extend(own.iter().map(|step| step.from).take(3));
        if let Some(warning) = solution.warnings.iter().find(|warning| warning.contains(&format!("`{}`", rule.name())))
        {
            return Err(format!("gives a warning: {warning}"));
        }
        match &solution.ending {
            Ending::Solved | Ending::Partial => {}
            Ending::Unsolved(None) => return Err("is not solved".into()),
            Ending::Unsolved(Some(why)) | Ending::Limit(why) | Ending::Divergent(why) | Ending::Error(why) => {
                return Err(format!("is not solved: {why}"));
            }
        }
        if own.is_empty() {
            return Err(format!("gives {} without this rule, even when it is preferred", shown(solution.result)));
        }
        let Some(expected) = expected.map(read).transpose()? else { return Ok(()) };
        let verdict = match input.as_call(Function::Integral) {
            _ if solution.result == expected => Verdict::Passed,
            Some(&[integrand, x]) if solution.is_verified => check_antiderivative(integrand, expected, x),
            _ => check_equal(expected, solution.result),
        };
        if !matches!(verdict, Verdict::Passed | Verdict::PassedForSample | Verdict::Undefinable) {
            return Err(format!("gives {}, which is not what it states", shown(solution.result)));
        }
        // An example that only restates the rule, with a function that has no value, tests nothing.
        let is_restatement = expected.functions() & Function::VALUELESS_BIT != 0
            || rule.program.pattern.differentiated().is_some() && input.functions() & Function::VALUELESS_BIT != 0;
        self.confirmed += usize::from(!is_restatement);
        Ok(())
    }
}
