//! Finding the rules that may match a term, in time that does not grow with the rules that cannot.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::program::{Count, Group, Pattern, Program, Slot};
use crate::term::{Function, Number, Term, View};

/// Rules filed by the top of their pattern and, where they have one, by a rare name or number that it needs.
#[derive(Default)]
pub struct Index {
    buckets: FxHashMap<Top, Bucket>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Top {
    Any,
    Sum,
    Product,
    Power,
    Call(Function),
    Named,
}

#[derive(Default)]
struct Bucket {
    general: Vec<Entry>,
    by_landmark: FxHashMap<u64, Vec<Entry>>,
}

#[derive(Clone, Copy)]
struct Entry {
    rule: usize,
    functions: u64,
}

fn name_landmark(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}

/// Small numbers are everywhere, and tell nothing.
fn number_landmark(number: &Number) -> Option<u64> {
    let is_common = number.to_small().is_some_and(|(numerator, denominator)| numerator.abs() <= 4 && denominator <= 4);
    (!is_common).then(|| FxBuildHasher.hash_one(number))
}

/// Whether the pattern could match a bare number.
fn absorbs_numbers(pattern: &Pattern, variable: Option<Slot>) -> bool {
    match pattern {
        Pattern::Hole(hole) => Some(hole.slot) != variable,
        Pattern::Group(group) => {
            group.holes.iter().all(|hole| Some(hole.slot) != variable)
                && pattern.required().iter().all(|part| absorbs_numbers(part, variable))
        }
        Pattern::Power(pair) => absorbs_numbers(&pair[0], variable),
        Pattern::Number(_) | Pattern::Value(_) => true,
        _ => false,
    }
}

fn has_exact_number(group: &Group, variable: Option<Slot>) -> bool {
    group.holes.iter().all(|hole| Some(hole.slot) == variable)
        && !group.parts.iter().any(|part| absorbs_numbers(&part.pattern, variable))
}

/// Adds the names and numbers that occur, as they are, in every term that the pattern matches.
fn landmarks(pattern: &Pattern, variable: Option<Slot>, found: &mut Vec<u64>) {
    match pattern {
        Pattern::Named(name, _) | Pattern::Symbol(name) => found.push(name_landmark(name)),
        Pattern::Number(number) => found.extend(number_landmark(number)),
        Pattern::Group(group) if has_exact_number(group, variable) => {
            found.extend(group.number.as_ref().and_then(number_landmark));
        }
        _ => {}
    }
    // Taking a group's number out changes the numbers of its parts.
    let is_rescaled = matches!(pattern, Pattern::Group(group) if group.number.is_some());
    for inner in pattern.required() {
        if !(is_rescaled && matches!(inner, Pattern::Group(_))) {
            landmarks(inner, variable, found);
        }
    }
}

fn top_of(pattern: &Pattern) -> Top {
    match pattern {
        Pattern::Call(function, _) => Top::Call(*function),
        Pattern::Named(..) => Top::Named,
        Pattern::Power(pair) if matches!(pair[1], Pattern::Number(_)) => Top::Power,
        Pattern::Group(group) if group.joint == super::program::Joint::Sum => Top::Sum,
        Pattern::Group(group) if group.parts.iter().filter(|part| part.count == Count::One).count() > 1 => Top::Product,
        _ => Top::Any,
    }
}

impl Index {
    /// Files a rule under its number, which is also its place in the order of candidates.
    pub fn insert(&mut self, rule: usize, program: &Program) {
        let pattern = &program.pattern;
        let variable = match pattern {
            Pattern::Call(Function::Integral | Function::Derivative, args) => match args[1] {
                Pattern::Hole(hole) => Some(hole.slot),
                _ => None,
            },
            _ => None,
        };
        let mut found = Vec::new();
        landmarks(pattern, variable, &mut found);
        let bucket = self.buckets.entry(top_of(pattern)).or_default();
        let entry = Entry { rule, functions: pattern.functions() };
        match found.into_iter().min_by_key(|landmark| bucket.by_landmark.get(landmark).map_or(0, Vec::len)) {
            Some(rarest) => bucket.by_landmark.entry(rarest).or_default().push(entry),
            None => bucket.general.push(entry),
        }
    }

    /// The numbers of the rules that may match, in order.
    pub fn candidates(&self, term: Term) -> Vec<usize> {
        let top = match term.view() {
            View::Sum(_) => Some(Top::Sum),
            View::Product(_) => Some(Top::Product),
            View::Power(_) => Some(Top::Power),
            View::Call(function, _) => Some(Top::Call(function)),
            View::Named(..) => Some(Top::Named),
            _ => None,
        };
        let mut found = Vec::new();
        let mut add = |entries: &[Entry]| {
            let fitting = entries.iter().filter(|entry| entry.functions & !term.functions() == 0);
            found.extend(fitting.map(|entry| entry.rule));
        };
        for bucket in [top, Some(Top::Any)].iter().flatten().filter_map(|top| self.buckets.get(top)) {
            add(&bucket.general);
            if !bucket.by_landmark.is_empty() {
                term.walk(|part| {
                    let mut look_up = |landmark: u64| bucket.by_landmark.get(&landmark).map(|entries| add(entries));
                    match part.view() {
                        View::Named(name, _) | View::Symbol(name) => look_up(name_landmark(name)),
                        View::Number(number) => number_landmark(number).and_then(look_up),
                        _ => None,
                    };
                    true
                });
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
