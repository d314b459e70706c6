//! Equality saturation of one term under the identities, in egg.
//!
//! A round lays the graph out, matches what is new, applies the most promising matches, and restores congruence and the
//! normal form of sums and products. It ends when nothing is left to apply, or at a limit, with the cheapest term so far.
//!
//! See Tate, Stepp, Tatlock and Lerner, "Equality saturation: a new approach to optimization", 2009; Willsey and
//! others, "egg: Fast and extensible equality saturation", 2021.

mod agenda;
mod dot;
mod explanation;
mod language;
mod layout;
mod matching;
mod members;
mod structural;

use std::rc::Rc;

use egg::Id;
use rustc_hash::FxHashSet;

use self::agenda::{Agenda, Offer};
pub use self::dot::escaped;
use self::explanation::{Equality, Explainer};
use self::language::{Values, add_term, rank};
use self::layout::Layout;
pub use self::members::Members;
use self::structural::Structural;
use super::{Engine, Rewrite};
use crate::engine::congruence;
use crate::term::{Term, TermMap, TermSet, budget};

/// egg's search for a short explanation is worth its time up to this many equalities.
const MAX_SHORTENED: usize = 10_000;

/// At first this many members of a class with one head are matched.
const BREADTH: usize = 16;
/// However often it gains, saturation goes no further than this many times its limits.
const RENEWALS: usize = 4;

/// How far saturation may go after its last gain.
#[derive(Clone, Copy)]
pub struct Limits {
    pub nodes: usize,
    pub work: u64,
}

impl Limits {
    pub fn times(self, factor: usize) -> Limits {
        Limits { nodes: self.nodes * factor, work: self.work * factor as u64 }
    }
}

/// Why saturation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// No identity adds anything.
    Saturated,
    /// The term has become a number or a name, and nothing is cheaper.
    Minimal,
    NodeLimit,
    WorkLimit,
    /// The identities made two different numbers equal.
    Contradiction,
}

/// What saturation came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    pub stop: Stop,
    pub nodes: usize,
    pub classes: usize,
    pub rounds: usize,
}

/// What is kept of one saturation.
pub struct Saturated {
    pub report: Report,
    /// Its classes, for Graphviz.
    pub clusters: String,
}

pub struct Saturation {
    graph: Values,
    /// The terms that have been taken apart into nodes.
    known: TermMap<Id>,
    input: Term,
    root: Id,
    layout: Layout,
    agenda: Agenda,
    /// The structural identities of each name, by its place.
    structural: Vec<Option<Rc<[Rc<Structural>]>>>,
    /// A term that holds every member that the graph has had.
    contents: Term,
    /// The terms that the identities have seen, and the rewritings that they have offered.
    rewritten: TermSet,
    offered: FxHashSet<(Term, Term)>,
    /// Whether some matches were too many to be listed.
    has_passed_over: bool,
    equalities: Vec<Equality>,
    /// The cheapest term, and how many of the equalities it took.
    best: (Term, usize),
    rounds: usize,
    stop: Stop,
}

impl Saturation {
    pub fn run(engine: &mut Engine<'_>, input: Term, limits: Limits) -> Saturation {
        let (mut graph, mut known) = (Values::default(), TermMap::default());
        let root = add_term(&mut graph, |own| &mut own.names, &mut known, input);
        let (layout, agenda, structural, rewritten, offered, equalities) = Default::default();
        let mut own = Saturation {
            graph,
            known,
            input,
            root,
            layout,
            agenda,
            structural,
            contents: input,
            rewritten,
            offered,
            has_passed_over: false,
            equalities,
            best: (input, 0),
            rounds: 0,
            stop: Stop::WorkLimit,
        };
        // The rounds end by themselves. The allowance is for one that runs away, and then the graph is not used again.
        let stop = budget::within(limits.times(2 * RENEWALS).work, || own.run_rounds(engine, limits));
        own.stop = stop.unwrap_or_else(|_| {
            own.layout = Layout::default();
            Stop::WorkLimit
        });
        own
    }

    /// The number of nodes and the work at which `limits` are used up, counted from now.
    fn ahead(&self, limits: Limits) -> (usize, u64) {
        (self.graph.nodes().len() + limits.nodes, budget::spent().saturating_add(limits.work))
    }

    fn run_rounds(&mut self, engine: &mut Engine<'_>, limits: Limits) -> Stop {
        let (last, mut breadth) = (self.ahead(limits.times(RENEWALS)), BREADTH);
        let (mut max_nodes, mut end) = self.ahead(limits);
        loop {
            self.rebuild();
            if self.graph.analysis.clash.is_some() {
                self.layout = Layout::default();
                return Stop::Contradiction;
            }
            let cheapest = self.graph[self.root].data.term;
            if rank(cheapest) < rank(self.best.0) && !cheapest.is_undefined() {
                self.best = (cheapest, self.equalities.len());
                (max_nodes, end) = (self.ahead(limits).0.min(last.0), self.ahead(limits).1.min(last.1));
            }
            self.layout = Layout::of(&self.graph, self.root, &self.layout, breadth);
            if self.best.0.size() == 1 && self.best.0.functions() == 0 && self.rounds > 0 {
                return Stop::Minimal;
            } else if self.graph.nodes().len() >= max_nodes {
                return Stop::NodeLimit;
            } else if budget::spent() > end {
                return Stop::WorkLimit;
            } else if self.agenda.is_empty() && self.layout.members.iter().all(|member| !member.is_new) {
                if !self.layout.is_partial {
                    return if self.has_passed_over { Stop::WorkLimit } else { Stop::Saturated };
                }
                breadth *= 2;
                continue;
            }
            self.rounds += 1;
            self.match_terms(engine, end);
            let merges = self.match_structural(engine);
            let chosen = self.agenda.take(&self.graph, &self.layout);
            for (class, offer) in merges.into_iter().chain(chosen) {
                if self.graph.nodes().len() < max_nodes {
                    self.apply(engine, class, offer);
                }
            }
        }
    }

    /// Restores congruence, and brings in the normal forms that the unions have led to.
    fn rebuild(&mut self) {
        loop {
            congruence::restore(&mut self.graph);
            budget::spend(self.graph.nodes().len() as u64 / 4);
            let renormalised = std::mem::take(&mut self.graph.analysis.renormalised);
            let count = self.equalities.len();
            for own in renormalised {
                // It may have become the class's cheapest term already, so it is listed whether or not it merges.
                let id = self.add(own.term);
                self.graph.union(own.class, id);
                self.equalities.push(Equality::Normal(own.head, own.args, own.term));
            }
            if self.equalities.len() == count || self.graph.analysis.clash.is_some() {
                return;
            }
        }
    }

    fn add(&mut self, term: Term) -> Id {
        add_term(&mut self.graph, |own| &mut own.names, &mut self.known, term)
    }

    fn apply(&mut self, engine: &mut Engine<'_>, class: Id, offer: Offer) {
        match offer {
            Offer::Structural(identity, holes) => {
                // Read before the union, which may give a hole the very term that it is there to explain.
                let terms = holes.iter().map(|&hole| self.graph[hole].data.term).collect();
                let result = identity.to.build(&holes, &mut |node| Some(self.graph.add(node)));
                if result.is_some_and(|result| self.graph.union(class, result)) {
                    self.equalities.push(Equality::Structural(identity, terms));
                }
            }
            Offer::Term(equality) => {
                if let Equality::Rewriting { rewrite, .. } = *equality
                    && (rewrite.rule.is_some_and(|rule| engine.monitor.is_banned(rule))
                        || !engine.passes_check(rewrite))
                {
                    return;
                }
                let result = equality.result().map(|term| self.add(term));
                if result.is_some_and(|result| self.graph.union(class, result)) {
                    self.equalities.push(*equality);
                }
            }
        }
    }

    /// The cheapest term found. It is undefined if a part of the input turned out to divide by zero.
    pub fn best(&self) -> Term {
        let mut is_undefined = false;
        if self.stop != Stop::Contradiction && !self.layout.members.is_empty() {
            self.input.walk(|part| {
                let cheapest = |arg: Term| self.known.get(&arg).map_or(arg, |&id| self.graph[id].data.term);
                is_undefined |= !part.is_sum() && part.map_args(cheapest).is_undefined();
                !is_undefined
            });
        }
        if is_undefined { Term::undefined() } else { self.best.0 }
    }

    /// The classes as terms; `None` if the last round did not end.
    pub fn members(&self) -> Option<Members<'_>> {
        (!self.layout.members.is_empty()).then(|| Members::new(&self.graph, &self.layout))
    }

    /// A term that holds every member of every class.
    pub fn contents(&self) -> Term {
        let Some(members) = self.members() else { return self.input };
        let terms = self.layout.members.iter().map(|member| members.term(&member.node));
        Term::list(&terms.filter(|term| !term.is_undefined()).collect::<Vec<_>>())
    }

    /// The rewritings from one term of a class to another.
    pub fn chain(&self, from: Term, to: Term, is_shown: bool) -> Vec<Rewrite> {
        if from == to || to.is_undefined() {
            return Vec::new();
        }
        let count = if (from, to) == (self.input, self.best.0) { self.best.1 } else { self.equalities.len() };
        let equalities = &self.equalities[..count];
        let is_shortened = is_shown && equalities.len() <= MAX_SHORTENED;
        Explainer::new(&self.graph.analysis.names, equalities, is_shortened).chain(from, to)
    }

    /// Two different numbers that were made equal, and the rewritings between them.
    pub fn contradiction(&self) -> Option<([Term; 2], Vec<Rewrite>)> {
        let [a, b] = self.graph.analysis.clash?;
        Some(([a, b], Explainer::new(&self.graph.analysis.names, &self.equalities, false).chain(a, b)))
    }

    pub fn report(&self) -> Report {
        let (nodes, classes) = (self.graph.total_number_of_nodes(), self.graph.number_of_classes());
        Report { stop: self.stop, nodes, classes, rounds: self.rounds }
    }
}
