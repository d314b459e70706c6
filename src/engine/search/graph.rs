//! The e-graph of steps, and the analysis that keeps the cheapest answer of each class.
//!
//! A class holds an integral and the steps that give one of its antiderivatives. Those agree only up to a constant,
//! so they are kept apart from the e-graph of values.
//!
//! See Willsey and others, "egg: Fast and extensible equality saturation", 2021.

use std::mem::{Discriminant, discriminant};
use std::rc::Rc;

use egg::{Analysis, DidMerge, EGraph, Id, Language};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::engine::Rewrite;
use crate::engine::cost::cost;
use crate::engine::rewrite::with_answers;
use crate::term::{Term, Terms, budget};

pub type Graph = EGraph<Node, Cheapest>;

/// Putting the answers of sub-integrals into a step is linear in their size; this bounds it all the same.
const ASSEMBLY_WORK: u64 = 5_000_000;
/// What one more step costs a reader, in leaves and operators.
const STEP_COST: u64 = 10;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    Integral(Term),
    /// The number of a [`Step`], and the classes of its sub-integrals.
    Step(usize, SmallVec<[Id; 2]>),
}

impl Language for Node {
    type Discriminant = Discriminant<Node>;

    fn discriminant(&self) -> Self::Discriminant {
        discriminant(self)
    }

    fn matches(&self, other: &Node) -> bool {
        match (self, other) {
            (Node::Step(own, _), Node::Step(theirs, _)) => own == theirs,
            _ => self == other,
        }
    }

    fn children(&self) -> &[Id] {
        if let Node::Step(_, children) = self { children } else { &[] }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        if let Node::Step(_, children) = self { children } else { &mut [] }
    }
}

/// An integral rewritten in terms of other integrals, or of none.
#[derive(Debug)]
pub struct Step {
    pub rewrite: Rewrite,
    pub integrals: Terms,
    /// The antiderivatives that the rule asked for on its way.
    pub lemmas: Vec<Rc<Derivation>>,
    /// Other rewritings that the step rests on.
    pub support: Vec<Rewrite>,
    pub is_preferred: bool,
}

/// The cheapest known member of a class, and how it was reached.
#[derive(Debug)]
pub struct Derivation {
    pub answer: Term,
    pub cost: u64,
    pub step: Option<Rc<Step>>,
    /// One for each of the step's integrals.
    pub premises: Vec<Rc<Derivation>>,
    pub is_preferred: bool,
}

/// Extraction as an e-class analysis: egg keeps it current through every union and rebuild.
#[derive(Default)]
pub struct Cheapest {
    pub steps: Vec<Rc<Step>>,
    /// While the search is among the taught rules, the cheapest derivation is the one with the least to read.
    pub is_teaching: bool,
}

/// How much there is to read in a derivation. The textbook mode extracts the least.
fn reading_cost(step: &Step, premises: &[Rc<Derivation>]) -> u64 {
    let own = STEP_COST * (1 + step.support.len() as u64) + u64::from(step.rewrite.to.size());
    step.lemmas.iter().chain(premises).fold(own, |total, part| total.saturating_add(part.cost))
}

/// Adds the rewritings of a derivation to `trail`, each once, in the order of reading.
pub fn trace(derivation: &Rc<Derivation>, trail: &mut Vec<Rewrite>) {
    let mut seen = FxHashSet::default();
    let mut pending = vec![derivation];
    while let Some(derivation) = pending.pop() {
        let Some(step) = derivation.step.as_ref().filter(|step| seen.insert(step.rewrite.from)) else { continue };
        if step.rewrite.rule.is_some() {
            trail.extend([step.rewrite].iter().chain(&step.support));
        } else {
            trail.extend(step.support.iter().chain([&step.rewrite]));
        }
        pending.extend(step.lemmas.iter().chain(&derivation.premises).rev());
    }
}

impl Analysis<Node> for Cheapest {
    type Data = Option<Rc<Derivation>>;

    fn make(graph: &mut Graph, node: &Node, _: Id) -> Self::Data {
        let Node::Step(number, children) = node else { return None };
        let premises = children.iter().map(|&child| graph[child].data.clone()).collect::<Option<Vec<_>>>()?;
        let step = graph.analysis.steps[*number].clone();
        // Nothing may unwind through egg, so this runs on an allowance of its own.
        let assembled = budget::limited(ASSEMBLY_WORK, None, || {
            let answer = with_answers(step.rewrite.to, &step.integrals, |position| premises[position].answer);
            (answer, if graph.analysis.is_teaching { reading_cost(&step, &premises) } else { cost(answer) })
        });
        let (answer, cost) = assembled.ok().filter(|(answer, _)| !answer.is_undefined())?;
        let is_preferred = step.is_preferred || premises.iter().any(|premise| premise.is_preferred);
        Some(Rc::new(Derivation { answer, cost, step: Some(step), premises, is_preferred }))
    }

    fn merge(&mut self, own: &mut Self::Data, other: Self::Data) -> DidMerge {
        // The fingerprint breaks ties, so that the winner does not depend on the order of arrival.
        let rank = |data: &Self::Data| match data {
            Some(best) => (false, !best.is_preferred, best.cost, best.answer.fingerprint()),
            None => (true, true, 0, 0),
        };
        let order = rank(&other).cmp(&rank(own));
        if order.is_lt() {
            *own = other;
        }
        DidMerge(order.is_lt(), order.is_gt())
    }
}
