//! What a rule needs of a term before it is worth trying: read off its pattern and its `uses` guards.

use serde::{Deserialize, Serialize};

use super::features::Demands;
use super::program::{Count, Family, Group, Joint, Pattern, Program, Slot};
use crate::term::{Function, Number, portable_hash};

/// What the index files a rule by, and what the gates ask.
#[derive(Clone, Deserialize, Serialize)]
pub struct Signature {
    pub is_integration: bool,
    pub(super) top: Top,
    /// The function bits of every term that matches.
    pub functions: u64,
    /// Hashes of the names and rare numbers in every term that matches.
    pub(super) literals: Vec<u64>,
    pub family: Family,
    pub demands: Demands,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
pub(super) enum Top {
    Any,
    Sum,
    Product,
    Power,
    Call(Function),
    Named,
}

impl Top {
    pub(super) const COUNT: usize = 5 + Function::ALL.len();

    #[inline]
    pub(super) fn number(self) -> usize {
        match self {
            Top::Any => 0,
            Top::Sum => 1,
            Top::Product => 2,
            Top::Power => 3,
            Top::Named => 4,
            Top::Call(function) => 5 + function as usize,
        }
    }
}

impl Signature {
    /// Whether the rule rewrites a definite integral.
    pub fn is_definite(&self) -> bool {
        !self.is_integration && self.top == Top::Call(Function::Integral)
    }

    pub(super) fn of(program: &Program) -> Signature {
        let (pattern, family, mut found) = (&program.pattern, program.family, Vec::new());
        literals(pattern, pattern.variable(), &mut found);
        let (top, functions, demands) = (top_of(pattern), pattern.functions(), Demands::of(pattern));
        Signature { is_integration: pattern.is_integration(), top, functions, literals: found, family, demands }
    }
}

pub(super) fn name_literal(name: &str) -> u64 {
    portable_hash(name)
}

/// Small numbers are everywhere, and tell nothing.
pub(super) fn number_literal(number: &Number) -> Option<u64> {
    let is_common = number.to_small().is_some_and(|(numerator, denominator)| numerator.abs() <= 4 && denominator <= 4);
    (!is_common).then(|| portable_hash(number))
}

/// Whether the pattern could match a bare number.
fn absorbs_numbers(pattern: &Pattern, variable: Option<Slot>) -> bool {
    match pattern {
        Pattern::Hole(hole) => Some(hole.slot) != variable,
        Pattern::Group(group) => {
            group.holes.iter().all(|hole| Some(hole.slot) != variable)
                && pattern.required().all(|part| absorbs_numbers(part, variable))
        }
        Pattern::Power(pair) => absorbs_numbers(&pair[0], variable),
        Pattern::Alias(_, inner) => absorbs_numbers(inner, variable),
        Pattern::Number(_) | Pattern::Value(_) | Pattern::Within(..) => true,
        _ => false,
    }
}

fn has_exact_number(group: &Group, variable: Option<Slot>) -> bool {
    group.holes.iter().all(|hole| Some(hole.slot) == variable)
        && !group.parts.iter().any(|part| absorbs_numbers(&part.pattern, variable))
}

/// Adds the names and numbers that occur, as they are, in every term that the pattern matches.
fn literals(pattern: &Pattern, variable: Option<Slot>, found: &mut Vec<u64>) {
    match pattern {
        Pattern::Named(name, _) | Pattern::Symbol(name) => found.push(name_literal(name)),
        Pattern::Number(number) => found.extend(number_literal(number)),
        Pattern::Group(group) if has_exact_number(group, variable) => {
            found.extend(group.number.as_ref().and_then(number_literal));
        }
        _ => {}
    }
    // Taking a group's number out changes the numbers of its parts.
    let is_rescaled = matches!(pattern, Pattern::Group(group) if group.number.is_some());
    for inner in pattern.required() {
        if !(is_rescaled && matches!(inner, Pattern::Group(_) | Pattern::Alias(..) | Pattern::Within(..))) {
            literals(inner, variable, found);
        }
    }
}

fn top_of(pattern: &Pattern) -> Top {
    match pattern {
        Pattern::Call(function, _) => Top::Call(*function),
        Pattern::Named(..) => Top::Named,
        Pattern::Power(pair) if matches!(pair[1], Pattern::Number(_)) => Top::Power,
        Pattern::Group(group) if group.joint == Joint::Sum => Top::Sum,
        Pattern::Group(group) if group.parts.iter().filter(|part| part.count == Count::One).count() > 1 => Top::Product,
        _ => Top::Any,
    }
}
