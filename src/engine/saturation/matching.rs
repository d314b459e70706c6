//! One round's search: the equalities that the identities and the algebra offer for what is new in the graph.

use std::rc::Rc;

use egg::Id;
use rustc_hash::FxHashMap;

use super::explanation::Equality;
use super::language::{Head, Names};
use super::layout::{HORIZON, Member};
use super::members::Members;
use super::structural::Structural;
use super::{Offer, Saturation};
use crate::algebra;
use crate::engine::host::IdentityHost;
use crate::engine::{Engine, Rewrite};
use crate::term::{Function, Term, Terms, budget};

/// The most results taken from one rule on one term.
const MAX_RESULTS: usize = 8;
/// The work for one rule or one piece of algebra on one term, and more for each of its nodes.
const STEP_WORK: u64 = 20_000;
const STEP_WORK_PER_NODE: u64 = 100;
/// A rule that matches more often than this at one node in one round is rested there.
const MAX_MATCHES: usize = 200;

fn step_work(term: Term) -> u64 {
    STEP_WORK + STEP_WORK_PER_NODE * u64::from(term.size())
}

impl Saturation {
    /// Compiles the structural identities for the names that the graph has come to hold.
    fn compile_structural(&mut self, engine: &Engine<'_>, place: u32) -> Rc<[Rc<Structural>]> {
        self.structural.resize(self.structural.len().max(place as usize + 1), None);
        let names = &mut self.graph.analysis.names;
        let compile = || {
            let rules = engine.plan.structural_identities(names.name(place)).iter();
            let allowed = rules.filter(|&&rule| !engine.monitor.is_banned(rule));
            allowed
                .filter_map(|&id| Structural::compile(id, &engine.plan.rule(id).program, names))
                .map(Rc::new)
                .collect()
        };
        self.structural[place as usize].get_or_insert_with(compile).clone()
    }

    /// Returns the matches whose results the graph holds already. They only merge classes, and so never wait.
    pub(super) fn match_structural(&mut self, engine: &Engine<'_>) -> Vec<(Id, Offer)> {
        let mut merges = Vec::new();
        for at in 0..self.layout.members.len() {
            let Head::Named(place) = self.layout.members[at].node.head else { continue };
            let identities = self.compile_structural(engine, place);
            let (layout, graph, top) = (&self.layout, &self.graph, &self.layout.members[at]);
            let depth_of_change = layout.depth_of_change(top);
            for identity in identities.iter() {
                let mut count = 0;
                identity.search(layout, top, depth_of_change, &mut |holes| {
                    match identity.to.build(&holes, &mut |node| graph.lookup(node)) {
                        Some(class) if class == top.class => {}
                        Some(_) => merges.push((top.class, Offer::Structural(identity.clone(), holes))),
                        None => self.agenda.add(layout, top.class, Offer::Structural(identity.clone(), holes)),
                    }
                    count += 1;
                    count < MAX_MATCHES
                });
                self.has_passed_over |= count == MAX_MATCHES;
                budget::spend(count as u64);
            }
        }
        merges
    }

    /// Runs the other identities and the algebra on terms, the most promising first, until the work reaches `end`.
    pub(super) fn match_terms(&mut self, engine: &mut Engine<'_>, end: u64) {
        let (layout, plan) = (&self.layout, engine.plan);
        let is_open = |member: &&Member| match member.node.head {
            Head::Leaf(_) => plan.has_own_formulas(),
            Head::Named(_) => {
                plan.has_own_formulas()
                    || layout.class(member.class).cheapest.functions() & Function::UNDEFINED_BIT == 0
            }
            _ => true,
        };
        let mut changed: Vec<_> =
            layout.members.iter().filter(is_open).filter(|own| layout.depth_of_change(own) < HORIZON).collect();
        if changed.is_empty() {
            return;
        }
        changed.sort_by_cached_key(|own| layout.class(own.class).context.saturating_add(layout.size(&own.node)));
        let members = Members::new(&self.graph, layout);
        // A match may take its parts from anywhere in the graph, so the index is asked about all of it.
        let new = layout.members.iter().filter(|own| own.is_new).map(|own| members.term(&own.node));
        self.contents = Term::list(&new.filter(|term| !term.is_undefined()).chain([self.contents]).collect::<Terms>());
        let mut candidates = FxHashMap::default();
        for member in changed.into_iter().take_while(|_| budget::spent() <= end) {
            let term = members.term(&member.node);
            let mut offer = |equality| self.agenda.add(layout, member.class, Offer::Term(Box::new(equality)));
            offer_normal_forms(member, &members, &self.graph.analysis.names, &mut offer);
            if term.is_undefined()
                || !self.graph.analysis.names.is_verbatim(term, member.node.head, &members.args(&member.node))
            {
                continue;
            }
            let is_first = self.rewritten.insert(term);
            let is_arithmetic = matches!(member.node.head, Head::Sum | Head::Product | Head::Power);
            if is_first && is_arithmetic && !term.has(Function::Integral) {
                for operation in [algebra::expand, algebra::factor] {
                    let to = budget::within(step_work(term), || operation(term)).unwrap_or(term);
                    if to != term {
                        let rewrite = Rewrite { rule: None, from: term, to };
                        offer(Equality::Rewriting { member: term, rewrite, support: Vec::new() });
                    }
                }
            }
            let rules = candidates.entry(member.node.head).or_insert_with(|| plan.formulas_for(term, self.contents));
            for &rule in rules.iter() {
                let program = &plan.rule(rule).program;
                if engine.monitor.is_banned(rule) || (!is_first && program.pattern.detail() == 0) {
                    continue;
                }
                let mut found: Vec<(Rewrite, Vec<Rewrite>)> = Vec::new();
                let mut host = IdentityHost::new(engine, |to, support| {
                    let support = std::mem::take(support);
                    if to != term && found.iter().all(|(known, _)| known.to != to) {
                        found.push((Rewrite { rule: Some(rule), from: members.as_matched(term), to }, support));
                    }
                    found.len() >= MAX_RESULTS
                });
                _ = budget::within(step_work(term), || program.apply_among(term, Some(&members), &mut host));
                for (rewrite, support) in found {
                    if members.class_of(rewrite.to) != Some(member.class) && self.offered.insert((term, rewrite.to)) {
                        offer(Equality::Rewriting { member: term, rewrite, support });
                    }
                }
            }
        }
    }
}

/// Offers what `member` comes to with another member of one operand's class, where that cancels or merges anything.
fn offer_normal_forms(member: &Member, members: &Members<'_>, names: &Names, offer: &mut dyn FnMut(Equality)) {
    let (head, cheapest) = (member.node.head, members.args(&member.node));
    if matches!(head, Head::Named(_)) {
        return;
    }
    for (position, &child) in member.node.children.iter().enumerate() {
        for other in members.of(child).into_iter().filter(|other| *other != cheapest[position]) {
            let mut args = cheapest.clone();
            args[position] = other;
            let term = names.term(head, &args);
            let is_reordered = term.args().len() == args.len() && args.iter().all(|arg| term.args().contains(arg));
            if !is_reordered && !term.is_undefined() && members.class_of(term) != Some(member.class) {
                offer(Equality::Normal(head, args, term));
            }
        }
    }
}
