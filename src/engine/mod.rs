//! The e-graph, the schedule that saturates it, and the way from an expression to its checked result.

mod blame;
mod congruence;
mod cost;
mod definite;
mod finish;
mod grade;
mod host;
mod identities;
mod parameters;
mod plan;
mod rewrite;
mod saturation;
mod search;
mod settings;
mod solution;
mod solve;
mod steps;
mod textbook;
mod thorough;

use std::rc::Rc;

pub use grade::{Grade, grade};
pub use parameters::assumptions::Assumption;
pub use plan::{Plan, RuleId};
pub use rewrite::Rewrite;
pub use saturation::{Report, Stop};
pub use settings::Settings;
pub use solution::line::Line;
pub use solution::{Ending, Explanation, Solution};
pub use thorough::solve;

use self::identities::simplify::Simplified;
use self::parameters::assumptions::Facts;
use self::search::graph::Graph;
use self::steps::outline::Notes;
use crate::term::budget::Exhausted;
use crate::term::{Term, TermMap, TermSet};

/// The state of the work on one expression.
pub struct Engine<'p> {
    plan: &'p Plan,
    settings: &'p Settings,
    /// The whole expression, whose symbols fresh variables avoid.
    reserved: Term,
    facts: Facts,
    graph: Graph,
    goals: TermMap<search::Goal>,
    /// The integrals being worked on, outermost first.
    open: Vec<Term>,
    /// How many of the steps to the innermost open integral may lead away from an answer.
    detours: usize,
    simplified: TermMap<Rc<Simplified>>,
    /// `None` for a call whose definition is being worked out.
    defined: TermMap<Option<Rc<Simplified>>>,
    /// Whether structural definitions have been seen to go round in circles, or on without end.
    definitions_circle: bool,
    /// The integrals whose integrands have been saturated, or came from saturating one.
    opened: TermSet,
    saturations: Vec<saturation::Saturated>,
    /// What the user is to be told of identities that contradict one another.
    contradiction: Option<String>,
    /// How deep identities are being applied within the results of identities.
    nesting: usize,
    monitor: &'p mut blame::RuleMonitor,
    notes: Notes,
    /// Why part of the search was cut short, if it was.
    cut: Option<Exhausted>,
}
