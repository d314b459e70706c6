//! Finding the rules that may match a term, in time that does not grow with the rules that cannot.

use rustc_hash::FxHashMap;

use super::signature::{Signature, Top, name_literal, number_literal};
use crate::term::{Order, Term, View};

/// Rules filed by the top of their pattern and, where they have one, by a rare name or number that it needs.
#[derive(Default)]
pub struct Index {
    /// By [`Top::number`]; none until a rule is filed.
    buckets: Vec<Bucket>,
    /// The functions that any rule needs, and whether some rule needs none.
    functions: u64,
    has_plain: bool,
    has_literals: bool,
}

#[derive(Default)]
struct Bucket {
    general: Vec<Entry>,
    /// Those of them that need no function, which are all that most terms have to be shown.
    plain: Vec<Entry>,
    /// The functions that the others need.
    functions: u64,
    by_literal: FxHashMap<u64, Vec<Entry>>,
}

#[derive(Clone, Copy)]
struct Entry {
    rule: usize,
    functions: u64,
}

impl Index {
    /// Files a rule under its number, which is also its place in the order of candidates. Numbers must rise.
    pub fn insert(&mut self, rule: usize, signature: &Signature) {
        self.functions |= signature.functions;
        self.has_plain |= signature.functions == 0;
        self.has_literals |= !signature.literals.is_empty();
        self.buckets.resize_with(Top::COUNT, Bucket::default);
        let bucket = &mut self.buckets[signature.top.number()];
        let entry = Entry { rule, functions: signature.functions };
        let literals = signature.literals.iter().copied();
        match literals.min_by_key(|literal| bucket.by_literal.get(literal).map_or(0, Vec::len)) {
            Some(rarest) => bucket.by_literal.entry(rarest).or_default().push(entry),
            None => {
                bucket.general.push(entry);
                bucket.plain.extend((entry.functions == 0).then_some(entry));
                bucket.functions |= entry.functions;
            }
        }
    }

    /// Whether any rule may match the term or a part of it, as far as its functions show.
    pub fn may_match_within(&self, term: Term) -> bool {
        self.has_plain || term.functions() & self.functions != 0
    }

    /// Whether the candidates depend on more than a term's top and its functions.
    pub fn looks_at_literals(&self) -> bool {
        self.has_literals
    }

    /// The numbers of the rules that may match, in order.
    pub fn candidates(&self, term: Term) -> Vec<usize> {
        self.candidates_within(term, term)
    }

    /// The same for the top of `top`, with parts from anywhere in `term`.
    pub fn candidates_within(&self, top: Term, term: Term) -> Vec<usize> {
        let top = match top.view() {
            View::Sum(_) => Some(Top::Sum),
            View::Product(_) => Some(Top::Product),
            View::Power(_) => Some(Top::Power),
            View::Call(function, _) => Some(Top::Call(function)),
            View::Named(..) => Some(Top::Named),
            _ => None,
        };
        let (mut found, functions) = (Vec::new(), term.functions());
        let mut add = |entries: &[Entry]| {
            for entry in entries.iter().filter(|entry| entry.functions & !functions == 0) {
                if found.capacity() == 0 {
                    found = Vec::with_capacity(64);
                }
                found.push(entry.rule);
            }
        };
        for bucket in [top, Some(Top::Any)].iter().flatten().filter_map(|top| self.buckets.get(top.number())) {
            add(if functions & bucket.functions == 0 { &bucket.plain } else { &bucket.general });
            if !bucket.by_literal.is_empty() {
                term.walk(|part| {
                    let mut look_up = |literal: u64| bucket.by_literal.get(&literal).map(|entries| add(entries));
                    match part.view() {
                        View::Named(name, _) | View::Symbol(name) => look_up(name_literal(name)),
                        View::Number(number) => number_literal(number).and_then(look_up),
                        _ => None,
                    };
                    true
                });
            }
        }
        if !found.is_sorted_by(|a, b| a < b) {
            // These are a few runs, each in order, which a stable sort merges.
            found.order();
            found.dedup();
        }
        found
    }
}
