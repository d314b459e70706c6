//! What equality saturation came to.

use std::fmt;

use crate::engine::{Report, Stop};

/// The end of the saturation of an expression. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Saturation {
    /// Why it stopped: `saturated`, `minimal`, `node-limit`, `work-limit` or `contradiction`.
    pub stop: &'static str,
    /// The nodes of the e-graph.
    pub nodes: usize,
    /// Its classes of equal terms.
    pub classes: usize,
    /// The rounds of matching and applying identities.
    pub rounds: usize,
    in_words: &'static str,
}

impl Saturation {
    pub(super) fn of(Report { stop, nodes, classes, rounds }: Report) -> Saturation {
        let (stop, in_words) = match stop {
            Stop::Saturated => ("saturated", "Saturated"),
            Stop::Minimal => ("minimal", "Saturation reached a form that nothing can be shorter than"),
            Stop::NodeLimit => ("node-limit", "Saturation met its limit on nodes"),
            Stop::WorkLimit => ("work-limit", "Saturation met its limit on work"),
            Stop::Contradiction => ("contradiction", "Saturation made two different numbers equal"),
        };
        Saturation { stop, nodes, classes, rounds, in_words }
    }
}

impl fmt::Display for Saturation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |count: usize, one: &str, many: &str| format!("{count} {}", if count == 1 { one } else { many });
        let (rounds, nodes) = (counted(self.rounds, "round", "rounds"), counted(self.nodes, "node", "nodes"));
        write!(f, "{} after {rounds}, with {nodes} in {}.", self.in_words, counted(self.classes, "class", "classes"))
    }
}
