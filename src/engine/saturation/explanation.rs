//! The chain of rules between two equal terms, from egg's explanations.
//!
//! Explanations slow every union down, and most unions come after the last gain. So saturation only lists its
//! equalities, and those up to the last gain are made again in an e-graph that explains.
//!
//! See Nieuwenhuis and Oliveras, "Proof-producing congruence closure", 2005.

use std::rc::Rc;

use egg::{Analysis, DidMerge, EGraph, Id, Symbol, TreeTerm};
use rustc_hash::{FxHashMap, FxHashSet};

use super::language::{Head, Names, Node, add_term};
use super::structural::Structural;
use crate::engine::congruence;
use crate::engine::{Rewrite, RuleId};
use crate::term::{Term, TermMap, Terms, budget};

/// A longer chain is given as its distinct rewritings of subterms instead.
const MAX_CHAIN: usize = 200;
const MAX_SHOWN_CHAIN: usize = 4_000;

/// Why two classes were merged.
pub enum Equality {
    /// An identity on classes, with the terms of its holes.
    Structural(Rc<Structural>, Terms),
    /// The normal form of a head over these operands.
    Normal(Head, Terms, Term),
    /// A rewriting of a term that the matcher made of `member`, with the rewritings that its result rests on.
    Rewriting { member: Term, rewrite: Rewrite, support: Vec<Rewrite> },
}

impl Equality {
    /// Its right side, where that is a term.
    pub fn result(&self) -> Option<Term> {
        match self {
            Equality::Structural(..) => None,
            Equality::Normal(_, _, term) => Some(*term),
            Equality::Rewriting { rewrite, .. } => Some(rewrite.to),
        }
    }

    fn rule(&self) -> Option<RuleId> {
        match self {
            Equality::Structural(identity, _) => Some(identity.rule),
            Equality::Normal(..) => None,
            Equality::Rewriting { rewrite, .. } => rewrite.rule,
        }
    }
}

struct Spelling(Names);

impl Analysis<Node> for Spelling {
    type Data = ();

    fn make(_: &mut EGraph<Node, Spelling>, _: &Node, _: Id) {}

    fn merge(&mut self, (): &mut (), (): ()) -> DidMerge {
        DidMerge(false, false)
    }
}

type Proof = [Rc<TreeTerm<Node>>];

pub struct Explainer<'e> {
    graph: EGraph<Node, Spelling>,
    names: &'e Names,
    max_chain: usize,
    known: TermMap<Id>,
    equalities: &'e [Equality],
    /// The first and last terms of each proof that has been read.
    ends: FxHashMap<*const TreeTerm<Node>, [Term; 2]>,
}

impl<'e> Explainer<'e> {
    /// With `is_shortened`, egg spends more time to find a short chain.
    pub fn new(names: &'e Names, equalities: &'e [Equality], is_shortened: bool) -> Explainer<'e> {
        let graph = EGraph::new(Spelling(names.clone())).with_explanations_enabled();
        let graph = if is_shortened { graph } else { graph.without_explanation_length_optimization() };
        let max_chain = if is_shortened { MAX_SHOWN_CHAIN } else { MAX_CHAIN };
        let mut own =
            Explainer { graph, names, max_chain, known: TermMap::default(), equalities, ends: FxHashMap::default() };
        for (place, equality) in equalities.iter().enumerate() {
            if let Some([from, to]) = own.sides(equality) {
                // egg never frees a symbol, so these are numbers, which every run uses again.
                own.graph.union_trusted(from, to, place.to_string());
            }
        }
        own
    }

    fn add(&mut self, term: Term) -> Id {
        add_term(&mut self.graph, |spelling| &mut spelling.0, &mut self.known, term)
    }

    fn sides(&mut self, equality: &Equality) -> Option<[Id; 2]> {
        Some(match equality {
            Equality::Structural(identity, holes) => {
                let holes: Vec<Id> = holes.iter().map(|&hole| self.add(hole)).collect();
                let mut add = |node| Some(self.graph.add_uncanonical(node));
                [identity.from.build(&holes, &mut add)?, identity.to.build(&holes, &mut add)?]
            }
            Equality::Normal(head, args, term) => {
                let children = args.iter().map(|&arg| self.add(arg)).collect();
                [self.graph.add_uncanonical(Node { head: *head, children }), self.add(*term)]
            }
            Equality::Rewriting { rewrite, .. } => [self.add(rewrite.from), self.add(rewrite.to)],
        })
    }

    fn are_equal(&mut self, a: Id, b: Id) -> bool {
        congruence::restore(&mut self.graph);
        self.graph.find(a) == self.graph.find(b)
    }

    /// The rewritings that lead from one term to the other.
    pub fn chain(&mut self, from: Term, to: Term) -> Vec<Rewrite> {
        let [start, end] = [from, to].map(|term| self.add(term));
        if !self.are_equal(start, end) {
            // Normalising hides some of the terms between a member and what the matcher made of it.
            for equality in self.equalities {
                if let Equality::Rewriting { member, rewrite, .. } = equality {
                    let [member, matched] = [*member, rewrite.from].map(|term| self.add(term));
                    self.graph.union_trusted(member, matched, "");
                }
            }
        }
        if !self.are_equal(start, end) {
            return vec![Rewrite { rule: None, from, to }];
        }
        let proof = self.graph.explain_id_equivalence(start, end).explanation_trees;
        self.ends.clear();
        let mut steps = Vec::new();
        if self.follow(&proof, &|term| term, &mut steps).is_some() {
            steps = without_circles(steps, from);
        } else {
            steps.clear();
            self.gather(&proof, &mut FxHashSet::default(), &mut steps);
        }
        let with_support = |(rewrite, equality): Step<'e>| match equality {
            Some(Equality::Rewriting { support, .. }) => [&[rewrite], &support[..]].concat(),
            _ => vec![rewrite],
        };
        steps.into_iter().flat_map(with_support).collect()
    }

    fn ends(&mut self, tree: &Rc<TreeTerm<Node>>) -> [Term; 2] {
        if let Some(&known) = self.ends.get(&Rc::as_ptr(tree)) {
            return known;
        }
        let first: Terms = tree.child_proofs.iter().map(|proof| self.ends(&proof[0])[0]).collect();
        let last: Terms = tree.child_proofs.iter().map(|proof| self.ends(&proof[proof.len() - 1])[1]).collect();
        let ends = [first, last].map(|args| self.graph.analysis.0.term(tree.node.head, &args));
        self.ends.insert(Rc::as_ptr(tree), ends);
        ends
    }

    /// The step by which `proof[at]` follows from the tree before it, if that is a rule's or changes the term.
    fn step(&mut self, proof: &Proof, at: usize, around: &dyn Fn(Term) -> Term) -> Option<Step<'e>> {
        let reason: Symbol = proof[at].forward_rule.or(proof[at].backward_rule)?;
        let equality = reason.as_str().parse().ok().and_then(|place: usize| self.equalities.get(place));
        let [from, to] = [self.ends(&proof[at.checked_sub(1)?])[1], self.ends(&proof[at])[0]].map(around);
        (from != to).then(|| (Rewrite { rule: equality.and_then(Equality::rule), from, to }, equality))
    }

    /// Lists the steps of `proof` as rewritings of the whole term, which `around` builds. `None` if they are too many.
    fn follow(&mut self, proof: &Proof, around: &dyn Fn(Term) -> Term, steps: &mut Vec<Step<'e>>) -> Option<()> {
        for (at, tree) in proof.iter().enumerate() {
            budget::spend(1);
            steps.extend(self.step(proof, at, around));
            let [first, last] = self.ends(tree);
            if first == last || steps.len() > self.max_chain {
                continue;
            }
            let mut args: Terms = tree.child_proofs.iter().map(|proof| self.ends(&proof[0])[0]).collect();
            let names = self.names;
            for (position, inner) in tree.child_proofs.iter().enumerate() {
                let with = |arg: Term| {
                    let mut args = args.clone();
                    args[position] = arg;
                    around(names.term(tree.node.head, &args))
                };
                self.follow(inner, &with, steps)?;
                args[position] = self.ends(&inner[inner.len() - 1])[1];
            }
        }
        (steps.len() <= self.max_chain).then_some(())
    }

    fn gather(&mut self, proof: &Proof, seen: &mut FxHashSet<*const TreeTerm<Node>>, steps: &mut Vec<Step<'e>>) {
        for (at, tree) in proof.iter().enumerate() {
            if seen.insert(Rc::as_ptr(tree)) {
                steps.extend(self.step(proof, at, &|term| term));
                tree.child_proofs.iter().for_each(|inner| self.gather(inner, seen, steps));
            }
        }
    }
}

type Step<'e> = (Rewrite, Option<&'e Equality>);

/// Cuts out each part of a chain that comes back to a term, and joins neighbouring steps of plain algebra.
fn without_circles(steps: Vec<Step<'_>>, start: Term) -> Vec<Step<'_>> {
    let mut kept: Vec<Step<'_>> = Vec::new();
    for step in steps {
        match (kept.iter().position(|(own, _)| own.to == step.0.to), kept.last_mut()) {
            _ if step.0.to == start => kept.clear(),
            (Some(earlier), _) => kept.truncate(earlier + 1),
            (_, Some((last, _))) if last.rule.is_none() && step.0.rule.is_none() => last.to = step.0.to,
            _ => kept.push(step),
        }
    }
    kept
}
