//! All the cases of an integral: one for each witness, then those on the edges between them, merged where they agree.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use super::case::{Case, pi, real_at};
use super::constants::{self};
use super::{Calculus, Integral};
use crate::algebra::{Condition, Point, Region, Signs, expand};
use crate::numeric::{is_zero, value_at};
use crate::term::{Function, Order, Term, Terms, budget};

const WITNESSES: usize = 8;
/// After this many witnesses without a result, the others are not tried.
const MAX_FAILURES: usize = 3;
const MAX_CASES: usize = 6;
/// How many equations between the parameters a case may have.
const MAX_EQUATIONS: usize = 2;
/// The whole numbers that are tried one by one on an edge such as `sin(pi*p) = 0`, if the last are out of range.
const SMALL_NUMBERS: i64 = 8;
const WORK_FOR_OTHER_CASES: u64 = 4_000_000;

/// What an integral is where some conditions hold.
#[derive(Clone)]
pub struct Branch {
    /// `None` if it diverges.
    pub value: Option<Term>,
    pub conditions: Vec<Condition>,
    /// The steps that gave it, among those that the [`Calculus`] has taken.
    pub steps: Range<usize>,
}

impl Integral {
    /// The cases that can be established within `region`. The first is for general parameters, and converges if any such does.
    pub(super) fn cases(self, region: &Region, calculus: &mut dyn Calculus) -> Vec<Branch> {
        self.cases_with_edges(region, MAX_EQUATIONS, calculus)
    }

    pub(super) fn cases_with_edges(self, region: &Region, depth: usize, calculus: &mut dyn Calculus) -> Vec<Branch> {
        let (region, parameters) = region.around(&self.parameters());
        let mut witnesses = region.samples(&parameters, 1);
        let is_ascending = |point: &Point| real_at(self.lower, point) < real_at(self.upper, point);
        let mut found = Vec::new();
        if let Some(first) = witnesses.first().filter(|first| is_ascending(first)) {
            found.extend(self.in_case(&Rc::new(Case::new(first.clone(), &region)), calculus));
            if parameters.is_empty() || found.iter().any(|branch| branch.conditions.is_empty()) {
                return found;
            }
        }
        let tried = witnesses.pop().filter(is_ascending);
        witnesses = region.samples(&parameters, WITNESSES);
        witnesses.order_by_key(|point| !is_ascending(point));
        let mut exploration =
            Exploration { integral: self, region: &region, pending: witnesses.into(), found, failures: 0 };
        if let Some(first) = tried {
            exploration.pending.retain(|point| *point != first);
            exploration.look_beyond(&first, exploration.found.is_empty());
        }
        while exploration.found.is_empty() && exploration.try_next(calculus) {}
        // Running out of work loses only cases that have not been found yet.
        let _ = budget::within(WORK_FOR_OTHER_CASES, || {
            while exploration.try_next(calculus) {}
            exploration.found.order_by_key(|branch| branch.value.is_none());
            exploration.try_edges(depth, calculus);
        });
        merged(exploration.found, &region, &parameters)
    }
}

struct Exploration<'a> {
    integral: Integral,
    region: &'a Region,
    pending: VecDeque<Point>,
    found: Vec<Branch>,
    failures: usize,
}

impl Exploration<'_> {
    /// Tries a witness that lies in no case so far, if there is one and it is worth while.
    fn try_next(&mut self, calculus: &mut dyn Calculus) -> bool {
        let covers = |branch: &Branch, point: &Point| {
            branch.conditions.iter().all(|own| matches!(own, Condition::Sign(_, Signs::NONZERO)) || own.holds_at(point))
        };
        self.pending.retain(|point| !self.found.iter().any(|branch| covers(branch, point)));
        let is_worth_while = self.failures < MAX_FAILURES && self.found.len() < MAX_CASES;
        let Some(witness) = self.pending.pop_front().filter(|_| is_worth_while) else { return false };
        let branch = self.integral.in_case(&Rc::new(Case::new(witness.clone(), self.region)), calculus);
        let has_failed = branch.is_none();
        self.found.extend(branch);
        self.look_beyond(&witness, has_failed);
        true
    }

    /// Adds a witness on the other side of each inequality of the newest case.
    fn look_beyond(&mut self, witness: &Point, has_failed: bool) {
        self.failures += usize::from(has_failed);
        let Some(newest) = self.found.last().filter(|_| !has_failed) else { return };
        for (place, &condition) in newest.conditions.iter().enumerate() {
            let Condition::Sign(term, signs @ (Signs::POSITIVE | Signs::NEGATIVE)) = condition else { continue };
            let mut beyond = newest.conditions.clone();
            beyond[place] = Condition::Sign(term, -signs);
            let enter = |conditions: &[Condition]| self.region.with(conditions).entered_from(witness.clone());
            if let Some(point) = enter(&beyond).or_else(|| enter(&beyond[place..=place])) {
                self.pending.push_back(point);
            }
        }
    }

    fn try_edges(&mut self, depth: usize, calculus: &mut dyn Calculus) {
        let mut edges = Terms::new();
        for condition in self.found.iter().flat_map(|branch| &branch.conditions).filter(|_| depth > 0) {
            let edge = condition.term();
            if !edges.contains(&edge) && !self.region.implies(Condition::nonzero(edge)) {
                edges.push(edge);
            }
        }
        for equation in edges.into_iter().flat_map(|edge| equations(edge, self.region)) {
            for mut branch in self.on_edge(equation, depth - 1, calculus).unwrap_or_default() {
                branch.conditions.insert(0, equation);
                self.found.push(branch);
            }
        }
    }

    fn on_edge(&self, equation: Condition, depth: usize, calculus: &mut dyn Calculus) -> Option<Vec<Branch>> {
        if let Condition::Whole(_) = equation {
            return Some(self.integral.cases_with_edges(&self.region.with(&[equation]), depth, calculus));
        }
        let (symbol, value) = self.region.solve(equation.term())?;
        let region = self.region.substitute(symbol, value);
        let integral = self.integral.substitute(symbol, value).filter(|_| !region.is_empty())?;
        Some(integral.cases_with_edges(&region, depth, calculus))
    }
}

/// Conditions under which `edge` is zero.
fn equations(edge: Term, region: &Region) -> Vec<Condition> {
    let Some(&[arc]) = edge.as_call(Function::Sin) else { return vec![Condition::sign(edge, Signs::ZERO)] };
    let count = expand(arc / pi());
    let values = (-SMALL_NUMBERS..=SMALL_NUMBERS).map(|k| Condition::sign(count - k, Signs::ZERO));
    let possible: Vec<_> = values.filter(|equation| !region.implies(Condition::nonzero(equation.term()))).collect();
    if possible.len() < SMALL_NUMBERS as usize {
        possible
    } else {
        Vec::from_iter(count.is_symbol().then_some(Condition::Whole(count)))
    }
}

/// The cases, with two taken as one wherever they have one result and meet along an edge.
fn merged(mut branches: Vec<Branch>, region: &Region, parameters: &[Term]) -> Vec<Branch> {
    loop {
        let mut pairs = (0..branches.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let joined = pairs.find_map(|(first, second)| {
            let conditions = union(&branches[first].conditions, &branches[second].conditions, region)?;
            agrees_on(&branches[first], &branches[second], region, parameters).then_some((first, second, conditions))
        });
        let Some((first, second, conditions)) = joined else { return branches };
        branches[first].conditions = conditions;
        branches.remove(second);
    }
}

/// Conditions that hold just where either of the two lists does.
fn union(first: &[Condition], second: &[Condition], region: &Region) -> Option<Vec<Condition>> {
    let (in_first, in_second) = (region.with(first), region.with(second));
    if first.iter().all(|&condition| in_second.implies(condition)) {
        return Some(first.to_vec());
    }
    first.iter().find_map(|&pivot| {
        let Condition::Sign(edge, own) = pivot else { return None };
        let Condition::Sign(_, other) = *second.iter().find(|other| other.term() == edge)? else { return None };
        let off_edge =
            |conditions: &[Condition]| conditions.iter().copied().filter(|own| own.term() != edge).collect::<Vec<_>>();
        let (of_first, of_second) = (off_edge(first), off_edge(second));
        let loses_nothing = of_first.iter().all(|&condition| in_second.implies(condition))
            && of_second.iter().all(|&condition| in_first.implies(condition));
        let signs = match own | other {
            both if both == Signs::NEGATIVE | Signs::POSITIVE && edge.is_real() => Signs::NONZERO,
            both => both,
        };
        // What holds on an edge alone says nothing of the rest.
        let of_second = if other == Signs::ZERO { Vec::new() } else { of_second };
        loses_nothing.then(|| region.essential(&[of_first, of_second, vec![Condition::Sign(edge, signs)]].concat()))
    })
}

/// Whether the result of `first` is also that of `second`, in the case of `second`.
fn agrees_on(first: &Branch, second: &Branch, region: &Region, parameters: &[Term]) -> bool {
    let (Some(mut general), Some(mut special)) = (first.value, second.value) else {
        return first.value == second.value;
    };
    let mut region = region.with(&second.conditions);
    while let Some(place) = region.conditions.iter().position(|own| own.is_equation() && own.term().has_symbols()) {
        let equation = region.conditions.remove(place);
        let Some((symbol, value)) = region.solve(equation.term()) else { return false };
        region = region.substitute(symbol, value);
        [general, special] = [general, special].map(|term| term.substitute(symbol, value));
    }
    let Some(point) = region.samples(parameters, 1).pop() else { return false };
    let case = Case::new(point, &region);
    // Only where the general value is defined throughout can it stand for the special one.
    let is_defined =
        value_at(general, &case.witness).is_some() && case.defined(general).is_some() && case.conditions().is_empty();
    is_defined && (is_zero(general - special) || is_zero(constants::plain(general, &case) - special))
}
