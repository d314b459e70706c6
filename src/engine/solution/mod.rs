//! What the engine reports of one expression.

pub mod line;

use super::{Line, Report, Rewrite, RuleId};
use crate::definite::Estimate;
use crate::term::Term;
use crate::term::budget::Exhausted;

/// How the work on an expression ended, from best to worst.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    Solved,
    Partial,
    /// With the reason, where there is more to say than that no rule applied.
    Unsolved(Option<String>),
    Limit(String),
    Divergent(String),
    Error(String),
}

pub struct Solution {
    pub ending: Ending,
    /// With its remaining integrals, unless it is solved.
    pub result: Term,
    pub is_verified: bool,
    /// Whether the result is determined only up to a constant.
    pub has_constant: bool,
    pub conditions: Vec<String>,
    /// A numeric value for a definite integral that has no exact one.
    pub estimate: Option<Estimate>,
    /// What the result is where its conditions do not hold.
    pub other_cases: Vec<OtherCase>,
    pub trail: Vec<Rewrite>,
    /// The trail as it is shown, if that is asked for.
    pub steps: Vec<Line>,
    pub warnings: Vec<String>,
    pub explanation: Explanation,
}

/// What a run adds to its result on request.
#[derive(Default)]
pub struct Explanation {
    /// The answers of rival rules, the cheapest first for each integral: the rule, the integral, the answer.
    pub rivals: Vec<Rewrite>,
    /// For each integral that remains, rules whose pattern fits, with the position of the guard that stopped them.
    pub near_misses: Vec<(Term, RuleId, usize)>,
    /// The e-graphs, for Graphviz.
    pub dot: String,
    /// What the last saturation came to.
    pub saturation: Option<Report>,
}

pub struct OtherCase {
    /// `None` for an integral that diverges.
    pub result: Option<Term>,
    pub conditions: Vec<String>,
}

impl From<Exhausted> for Ending {
    fn from(reason: Exhausted) -> Ending {
        Ending::Limit(reason.cause().into())
    }
}

impl Solution {
    /// The solution before any work.
    pub fn open(input: Term) -> Solution {
        Solution {
            ending: Ending::Solved,
            result: input,
            is_verified: true,
            has_constant: false,
            conditions: Vec::new(),
            estimate: None,
            other_cases: Vec::new(),
            trail: Vec::new(),
            steps: Vec::new(),
            warnings: Vec::new(),
            explanation: Explanation::default(),
        }
    }

    /// Records how one part of the expression ended. The worst ending stands.
    pub fn meet(&mut self, ending: Ending) {
        if ending > self.ending {
            self.ending = ending;
        }
    }
}
