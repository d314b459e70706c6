//! What became of an expression.

use std::fmt;

use super::{Formula, Saturation, Step};
use crate::engine::{Ending, Plan, Solution};
use crate::term::Abort;

/// How far the work on an expression got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No integral remains, and the result passed its check.
    Solved,
    /// The result passed its check, but integrals remain in it.
    Partial,
    /// The rules gave nothing.
    Unsolved,
    /// A definite integral has no finite value.
    Divergent,
    /// A limit on work, size or time was reached.
    Limit,
    /// The input is faulty; or, if the message says so, this crate is.
    Error,
    /// The caller ended the work, through [`cancellable`](crate::cancellable).
    Cancelled,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Solved => "solved",
            Status::Partial => "partial",
            Status::Unsolved => "unsolved",
            Status::Divergent => "divergent",
            Status::Limit => "limit",
            Status::Error => "error",
            Status::Cancelled => "cancelled",
        })
    }
}

/// A rule whose pattern fits an unsolved integral, but whose guard does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NearMiss {
    /// The integral that remains.
    pub integral: Formula,
    /// The name of the rule.
    pub rule: String,
    /// The guard that stopped it.
    pub guard: String,
}

/// What an expression is for values of its parameters that the conditions of its result leave out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OtherCase {
    /// Solved or divergent.
    pub status: Status,
    /// The result, if it is solved.
    pub result: Option<Formula>,
    /// Where it holds, such as `n = -1`.
    pub conditions: Vec<String>,
}

/// Everything about one expression's result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// How far the work got.
    pub status: Status,
    /// The result, if it is solved or partial.
    pub result: Option<Formula>,
    /// Whether the result was checked. For a result, it is false only where a function has no numeric definition.
    pub verified: bool,
    /// Whether any constant may be added to the result.
    pub has_constant: bool,
    /// What the result, or the claim of divergence, assumes, such as `n != -1`.
    pub conditions: Vec<String>,
    /// Cases that those conditions leave out.
    pub other_cases: Vec<OtherCase>,
    /// A numeric value, for a definite integral whose exact value was not established.
    pub estimate: Option<f64>,
    /// How far the estimate may be off.
    pub estimate_error: Option<f64>,
    /// The names of the rules in the derivation, in order of first use.
    pub rules: Vec<String>,
    /// The ids of the formulas that those rules encode.
    pub formulas: Vec<String>,
    /// The cause, for a status that has one.
    pub message: Option<String>,
    /// The byte of the input at which a syntax error lies.
    pub offset: Option<usize>,
    /// Rules that misbehaved and were left out, and names in the input that look like typos.
    pub warnings: Vec<String>,
    /// The expression as it was understood. This and the fields below need [`Options::explain`](crate::Options).
    pub input: Option<Formula>,
    /// The derivation.
    pub steps: Vec<Step>,
    /// Where rules competed for an integral, the answer of each, the cheapest first.
    pub rivals: Vec<Step>,
    /// The rules that came closest to the integrals that remain.
    pub near_misses: Vec<NearMiss>,
    /// The e-graph, in the language of Graphviz.
    pub dot: Option<String>,
    /// How the last saturation under the identities ended, if there was one.
    pub saturation: Option<Saturation>,
}

impl Outcome {
    /// An outcome with no result.
    pub(super) fn ended(ending: Ending) -> Outcome {
        let (status, message) = match ending {
            Ending::Solved => (Status::Solved, None),
            Ending::Partial => (Status::Partial, None),
            Ending::Unsolved(reason) => (Status::Unsolved, reason),
            Ending::Limit(reason) => (Status::Limit, Some(reason)),
            Ending::Divergent(reason) => (Status::Divergent, Some(reason)),
            Ending::Error(reason) => (Status::Error, Some(reason)),
        };
        let (conditions, rules, formulas, warnings, steps, rivals, near_misses) = Default::default();
        Outcome {
            status,
            result: None,
            verified: false,
            has_constant: false,
            conditions,
            other_cases: Vec::new(),
            estimate: None,
            estimate_error: None,
            rules,
            formulas,
            message,
            offset: None,
            warnings,
            input: None,
            steps,
            rivals,
            near_misses,
            dot: None,
            saturation: None,
        }
    }

    pub(super) fn aborted(abort: Abort) -> Outcome {
        match abort {
            Abort::Limit(reason) => Outcome::ended(reason.into()),
            Abort::Cancelled => Outcome { status: Status::Cancelled, ..Outcome::ended(Ending::Unsolved(None)) },
            Abort::Bug(_) => Outcome::ended(Ending::Error(abort.to_string())),
        }
    }

    pub(super) fn of(solution: Solution, plan: &Plan, explain: bool) -> Outcome {
        let has_result = solution.ending <= Ending::Partial;
        let mut outcome = Outcome { warnings: solution.warnings, ..Outcome::ended(solution.ending) };
        (outcome.estimate, outcome.estimate_error) = solution.estimate.map(|own| (own.value, own.error)).unzip();
        let trail = if has_result { &solution.trail[..] } else { &[] };
        if has_result {
            outcome.result = Some(Formula::of(solution.result));
            outcome.verified = solution.is_verified;
            outcome.has_constant = solution.has_constant;
        }
        if has_result || outcome.status == Status::Divergent {
            outcome.conditions = solution.conditions;
            outcome.other_cases.extend(solution.other_cases.into_iter().map(|case| OtherCase {
                status: if case.result.is_some() { Status::Solved } else { Status::Divergent },
                result: case.result.map(Formula::of),
                conditions: case.conditions,
            }));
        }
        for rule in trail.iter().filter_map(|rewrite| rewrite.rule).map(|id| plan.rule(id)) {
            if !outcome.rules.iter().any(|known| known == rule.name()) {
                outcome.rules.push(rule.name().to_owned());
                let new: Vec<_> = rule.formulas().iter().filter(|id| !outcome.formulas.contains(id)).cloned().collect();
                outcome.formulas.extend(new);
            }
        }
        if explain {
            let explanation = solution.explanation;
            let has_steps = has_result || outcome.status == Status::Divergent;
            outcome.steps = solution.steps.iter().filter(|_| has_steps).map(|line| Step::of(line, plan)).collect();
            outcome.rivals = explanation.rivals.iter().map(|rival| Step::plain(rival, plan)).collect();
            outcome.rivals.dedup();
            outcome.saturation = explanation.saturation.map(Saturation::of);
            outcome.dot = Some(explanation.dot);
            for (integral, id, guard) in explanation.near_misses {
                let (rule, guard) = (plan.rule(id).name().to_owned(), plan.rule(id).when().swap_remove(guard));
                outcome.near_misses.push(NearMiss { integral: Formula::of(integral), rule, guard });
            }
        }
        outcome
    }
}
