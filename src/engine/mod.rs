//! The e-graph, the schedule that saturates it, and the way from an expression to its checked result.

mod assumptions;
mod blame;
mod brackets;
mod collect;
mod conditions;
mod cost;
mod definite;
mod definitions;
mod equal_forms;
mod equations;
mod evaluation;
mod explain;
mod finish;
mod grade;
mod graph;
mod identities;
mod leibniz;
mod line;
mod outline;
mod piecewise_constants;
mod plan;
mod real;
mod saturation;
mod search;
mod shorten;
mod simplify;
mod solution;
mod solve;
mod special_values;
mod textbook;
mod thorough;
mod tidy;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use assumptions::Assumption;
pub use explain::Explanation;
pub use grade::{Grade, grade};
pub use line::Line;
pub use plan::{Plan, RuleId};
pub use saturation::{Report, Stop};
pub use solution::{Ending, Solution};
pub use solve::Settings;
pub use thorough::solve;

use crate::term::budget::Exhausted;
use crate::term::{Term, TermMap, TermSet};

/// One rewriting of a term by a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rewrite {
    /// `None` for a step of plain algebra.
    pub rule: Option<RuleId>,
    pub from: Term,
    pub to: Term,
}

/// The state of the work on one expression.
pub struct Engine<'p> {
    plan: &'p Plan,
    settings: &'p Settings,
    /// The whole expression, whose symbols fresh variables avoid.
    reserved: Term,
    facts: assumptions::Facts,
    graph: graph::Graph,
    goals: TermMap<search::Goal>,
    /// The integrals being worked on, outermost first.
    open: Vec<Term>,
    /// How many of the steps to the innermost open integral may lead away from an answer.
    detours: usize,
    simplified: FxHashMap<(Term, simplify::Effort), Rc<simplify::Simplified>>,
    /// `None` for a call whose definition is being worked out.
    defined: TermMap<Option<Rc<simplify::Simplified>>>,
    /// Whether structural definitions have been seen to go round in circles, or on without end.
    definitions_circle: bool,
    /// The integrals whose integrands have been saturated, or came from saturating one.
    opened: TermSet,
    saturations: Vec<explain::Saturated>,
    /// What the user is to be told of identities that contradict one another.
    contradiction: Option<String>,
    /// How deep identities are being applied within the results of identities.
    nesting: usize,
    watch: &'p mut blame::Watch,
    notes: outline::Notes,
    /// Why part of the search was cut short, if it was.
    cut: Option<Exhausted>,
}
