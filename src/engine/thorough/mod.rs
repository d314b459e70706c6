//! The thorough search: best first through the derivations that differ from a known one in one step.
//!
//! Rivals are compared when they are finished. The winner has to pass the check, to be real and continuous wherever
//! the usual answer is, and to need no further condition.

mod continuity;
mod rivals;

use std::rc::Rc;

use self::continuity::behaves_as_well;
use self::rivals::integrals_in;
use super::cost::cost;
use super::finish::real::Domain;
use super::finish::shorten::{Thoroughness, length, shortened};
use super::search::graph::Derivation;
use super::{Engine, Plan, Rewrite, Settings, Solution};
use crate::numeric::{Verdict, check_antiderivative};
use crate::term::{Function, Order, Term, TermMap, TermSet, budget};

/// The search gets this many times the work that the usual answer took, and [`BASE_WORK`].
const WORK_FACTOR: u64 = 12;
const BASE_WORK: u64 = 10_000;
/// No more than this, which is about a second.
const MAX_WORK: u64 = 12_000_000;
/// One rule on one integral gets this share of it.
const SHARES: u64 = 6;
/// A derivation is varied further only if its answer costs at most this percentage of the cheapest.
const PROMISING: u64 = 110;
/// How many of the best rivals are shortened thoroughly.
const FINALISTS: usize = 3;
/// How many rivals may be checked.
const MAX_CHECKED: usize = 8;
/// What makes an answer not real in form.
const UNREAL: u64 = Function::IMAGINARY_BIT | Function::RootSum.bit();

/// Saturates `input`. It unwinds only if the caller's deadline passes.
pub fn solve(input: Term, plan: &Plan, settings: &Settings) -> Solution {
    if !settings.thorough {
        return super::solve::solve(input, plan, settings);
    }
    // Rivals change the graph for the integrals after them, and may outlast the time, so the usual result is kept.
    let usual = super::solve::solve(input, plan, &Settings { thorough: false, ..settings.clone() });
    let is_better = |new: &Solution| {
        let is_as_sure = new.is_verified >= usual.is_verified
            && new.conditions.iter().all(|condition| usual.conditions.contains(condition));
        new.ending < usual.ending
            || (new.ending == usual.ending && is_as_sure && price(new.result) <= price(usual.result))
    };
    budget::in_spare_time(|| super::solve::solve(input, plan, settings)).ok().filter(is_better).unwrap_or(usual)
}

/// The cost of a term, corrected from its size to its length in print.
fn price(term: Term) -> u64 {
    cost(term) - u64::from(term.size()) + length(term) as u64
}

/// A finished answer, and how it was reached.
#[derive(Clone)]
pub struct Candidate {
    pub derivation: Rc<Derivation>,
    /// The answer before its jumps were closed.
    pub shaped: Term,
    pub answer: Term,
    pub finishing: Vec<Rewrite>,
    price: u64,
    is_explored: bool,
    /// Whether it is the usual answer, respelt at most, and so has the same values.
    is_usual: bool,
}

struct BestFirst<'d> {
    integrand: Term,
    x: Term,
    domain: Option<&'d Domain>,
    /// The work for one rule on one integral.
    share: u64,
    candidates: Vec<Candidate>,
    /// The answers of their derivations, before finishing and after.
    seen: TermSet,
    rivals: TermMap<Vec<Rc<Derivation>>>,
}

impl Engine<'_> {
    /// An answer that is cheaper than `usual` and no worse. `usual` took `work`.
    pub(super) fn cheaper_answer(
        &mut self,
        derivation: &Rc<Derivation>,
        usual: Term,
        [integrand, x]: [Term; 2],
        domain: Option<&Domain>,
        work: u64,
    ) -> Option<Candidate> {
        let work = (BASE_WORK + WORK_FACTOR * work).min(MAX_WORK);
        let (candidates, seen, rivals) = Default::default();
        let mut search = BestFirst { integrand, x, domain, share: work / SHARES, candidates, seen, rivals };
        self.speculatively(work, |engine| {
            engine.enter(derivation.clone(), &mut search);
            // A method that was asked for stays.
            while !derivation.is_preferred && engine.explore_best(&mut search).is_some() {}
        });
        let mut candidates = search.candidates;
        let conditions = |answer: Term| self.facts.needs(integrand.integral(x), answer, &[x]).written();
        let allowed = conditions(usual);
        let is_allowed = |answer: Term| {
            answer.functions() & !usual.functions() & UNREAL == 0
                && domain.is_none_or(|domain| domain.keeps_real(answer) || !domain.keeps_real(usual))
                && conditions(answer).iter().all(|condition| allowed.contains(condition))
        };
        candidates.order_by_key(|candidate| candidate.price);
        let (mut finalists, mut answers) = (0, TermSet::default());
        candidates.retain(|candidate| answers.insert(candidate.answer));
        candidates.retain_mut(|candidate| {
            candidate.is_usual = candidate.answer == usual;
            if candidate.is_usual || (finalists < FINALISTS && is_allowed(candidate.answer)) {
                finalists += usize::from(!candidate.is_usual);
                let shortest = shortened(candidate.answer, integrand, x, Thoroughness::Thorough);
                if is_allowed(shortest) {
                    (candidate.answer, candidate.price) = (shortest, price(shortest));
                }
            }
            candidate.price < price(usual)
        });
        candidates.order_by_key(|candidate| candidate.price);
        let mut checked = 0;
        candidates.into_iter().find(|candidate| {
            let mut is_sound = || {
                is_allowed(candidate.answer)
                    && (candidate.is_usual || {
                        checked += 1;
                        checked <= MAX_CHECKED && behaves_as_well(candidate.answer, usual, integrand, x)
                    })
                    && check_antiderivative(integrand, candidate.answer, x) == Verdict::Passed
            };
            budget::within(MAX_WORK / MAX_CHECKED as u64, &mut is_sound) == Ok(true)
        })
    }

    /// Enters each derivation that differs in one step from the cheapest that has not had its turn.
    fn explore_best(&mut self, search: &mut BestFirst) -> Option<()> {
        let least = search.candidates.iter().map(|candidate| candidate.price).min()?;
        let best =
            search.candidates.iter_mut().filter(|candidate| !candidate.is_explored).min_by_key(|own| own.price)?;
        (best.price * 100 <= least * PROMISING).then_some(())?;
        best.is_explored = true;
        let (derivation, share) = (best.derivation.clone(), search.share);
        for integral in integrals_in(&derivation) {
            let rivals = search.rivals.entry(integral).or_insert_with(|| self.rivals_for(integral, share)).clone();
            for rival in rivals {
                if let Some(changed) = self.with_rival(&derivation, &rival, share, &mut TermMap::default()) {
                    self.enter(changed, search);
                }
            }
        }
        Some(())
    }

    fn enter(&mut self, derivation: Rc<Derivation>, search: &mut BestFirst) {
        let BestFirst { integrand, x, domain, .. } = *search;
        // Finishing takes long, and does not make a far larger answer the smallest.
        let is_too_large = search.candidates.first().map(|first| &first.derivation).is_some_and(|first| {
            derivation.cost > 3 * first.cost + 30
                || derivation.answer.functions() & !first.answer.functions() & UNREAL != 0
        });
        if is_too_large || !search.seen.insert(derivation.answer) {
            return;
        }
        let mut finishing = Vec::new();
        let derivations = std::slice::from_ref(&derivation);
        let [shaped, completed] =
            self.completed(derivation.answer, derivations, [integrand, x], domain, &mut finishing);
        if completed != derivation.answer && !search.seen.insert(completed) {
            return;
        }
        let answer = shortened(completed, integrand, x, Thoroughness::Usual);
        let candidate = Candidate {
            derivation,
            shaped,
            answer,
            price: price(answer),
            finishing,
            is_explored: false,
            is_usual: false,
        };
        search.candidates.push(candidate.clone());
        let mut finishing = candidate.finishing;
        if let Some(varied) = self.finished_on_request(completed, x, &mut finishing).filter(|_| domain.is_none()) {
            let answer = shortened(varied, integrand, x, Thoroughness::Usual);
            search.candidates.push(Candidate {
                answer,
                price: price(answer),
                finishing,
                shaped: varied,
                is_explored: true,
                ..candidate
            });
        }
    }
}
