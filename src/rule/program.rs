//! A compiled rule: a pattern, guards and a template over numbered holes.

use serde::{Deserialize, Serialize};

use super::vocabulary::{Meaning, Word};
use crate::term::{Constant, Function, Number};

/// The number of a hole within its rule or abbreviation.
pub type Slot = usize;

#[derive(Deserialize, Serialize)]
pub struct Program {
    pub pattern: Pattern,
    /// One for each entry of `when`.
    pub guards: Vec<Guard>,
    pub template: Template,
    /// The formulas of the working.
    pub working: Vec<Template>,
    /// The number of holes.
    pub slots: usize,
    pub abbreviations: Vec<Abbreviation>,
    pub family: Family,
}

/// A function of a rule file. Its parameters are its first slots.
#[derive(Deserialize, Serialize)]
pub struct Abbreviation {
    pub slots: usize,
    /// Whether the rule calls it in several places, so that a value may be asked for twice.
    pub is_remembered: bool,
    pub body: Template,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Hole {
    pub slot: Slot,
    /// The variable that a `free` guard keeps out of this hole.
    pub free_of: Option<Slot>,
}

#[derive(Deserialize, Serialize)]
pub enum Pattern {
    Hole(Hole),
    Number(Number),
    Constant(Constant),
    Symbol(String),
    Group(Group),
    Power(Box<[Pattern; 2]>),
    Call(Function, Vec<Pattern>),
    Named(String, Vec<Pattern>),
    /// `?u := pattern`: the hole names what the pattern matches.
    Alias(Hole, Box<Pattern>),
    /// `?f(pattern)`: the hole takes a term with a subterm that the pattern matches, and the slot takes that subterm.
    Within(Hole, Slot, Box<Pattern>),
    /// `r/(y := radical(q, n))^j`, in the variable of this slot. The patterns are for `[r, y, j, n, q]`.
    OverRoot(Slot, Box<[Pattern; 5]>),
    /// A formula whose holes are all bound: it matches its own value.
    Value(Template),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum Joint {
    Sum,
    Product,
}

/// A sum or a product, matched in any order.
#[derive(Deserialize, Serialize)]
pub struct Group {
    pub joint: Joint,
    /// The constant term or the coefficient, where one is written.
    pub number: Option<Number>,
    /// The operands with a shape of their own, the most telling first.
    pub parts: Vec<Part>,
    /// The bare holes, in written order, which share the other operands.
    pub holes: Vec<Hole>,
    /// The function bits that every matching term has.
    pub functions: u64,
}

#[derive(Deserialize, Serialize)]
pub struct Part {
    pub pattern: Pattern,
    pub count: Count,
}

/// How many operands a part takes.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum Count {
    One,
    /// `each(...)`: all that match. These of its holes are bound to lists, unless they are bound already.
    Each(Vec<Slot>),
    /// `maybe(...)`: one if there is one.
    Maybe,
}

#[derive(Deserialize, Serialize)]
pub enum Template {
    Hole(Slot),
    Number(Number),
    Constant(Constant),
    Symbol(String),
    Group(Joint, Vec<Template>),
    Negate(Box<Template>),
    Power(Box<[Template; 2]>),
    Call(Function, Vec<Template>),
    Named(String, Vec<Template>),
    Word(&'static Word, Vec<Template>),
    Abbreviation(usize, Vec<Template>),
    Index(Box<[Template; 2]>),
    /// The guard, then the value where it holds, and the value where it does not.
    If(Box<(Guard, Template, Option<Template>)>),
    /// The template's value at each solution of the guard: joined, or failing a joint, listed.
    Fold(Option<Joint>, Box<(Guard, Template)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
}

/// A condition. It may hold in several ways, each binding holes differently.
#[derive(Deserialize, Serialize)]
pub enum Guard {
    Compare(Comparison, Template, Template),
    And(Vec<Guard>),
    /// A conjunction in which nothing is bound.
    Tests(Vec<Guard>),
    Or(Vec<Guard>),
    Not(Box<Guard>),
    /// The second holds at every solution of the first.
    All(Box<[Guard; 2]>),
    /// The pattern matches the value.
    Bind(Pattern, Template),
    /// The pattern matches an item of the list.
    Member(Pattern, Template),
    /// The pattern matches a whole number between the bounds.
    Between(Pattern, Template, Template),
    /// The pattern matches a subterm, which must have these function bits.
    Part(Pattern, Template, u64),
    /// Of the functions that act on the variable (the second), some or all are among these bits.
    Uses {
        term: Template,
        variable: Template,
        functions: u64,
        /// The declared functions that are asked for by name.
        names: Vec<String>,
        only: bool,
    },
    Word(&'static Word, Vec<Template>, Vec<Pattern>),
    Fresh {
        slot: Slot,
        positive: bool,
        /// The names to take first.
        names: Vec<String>,
    },
    Antiderivative(Template, Template, Pattern),
}

impl Guard {
    pub fn all_of(guards: Vec<Guard>) -> Guard {
        if guards.iter().all(Guard::is_test) { Guard::Tests(guards) } else { Guard::And(guards) }
    }

    /// Whether it is of a kind that binds nothing.
    #[inline]
    pub fn is_test(&self) -> bool {
        matches!(
            self,
            Guard::Compare(..)
                | Guard::Not(_)
                | Guard::Tests(_)
                | Guard::Uses { .. }
                | Guard::Word(Word { meaning: Meaning::Test(_), .. }, ..)
        )
    }
}

impl Pattern {
    pub fn is_integration(&self) -> bool {
        matches!(self, Pattern::Call(Function::Integral, args) if args.len() == 2)
    }

    /// The hole for the variable, if this is an integral or a derivative.
    pub fn variable(&self) -> Option<Slot> {
        let Pattern::Call(Function::Integral | Function::Derivative, args) = self else { return None };
        if let Pattern::Hole(hole) = args.get(1)? { Some(hole.slot) } else { None }
    }

    /// The patterns inside this one that every match has to match.
    pub fn required(&self) -> impl Iterator<Item = &Pattern> {
        let (parts, args): (&[Part], &[Pattern]) = match self {
            Pattern::Group(group) => (&group.parts, &[]),
            Pattern::Power(pair) => (&[], &pair[..]),
            Pattern::Alias(_, inner) | Pattern::Within(_, _, inner) => (&[], std::slice::from_ref(&**inner)),
            Pattern::Call(_, args) | Pattern::Named(_, args) => (&[], args),
            _ => (&[], &[]),
        };
        parts.iter().filter(|part| part.count != Count::Maybe).map(|part| &part.pattern).chain(args)
    }

    /// How much the pattern asks of a term: the number of its nodes that are not holes.
    pub fn detail(&self) -> usize {
        let own = usize::from(!matches!(
            self,
            Pattern::Hole(_) | Pattern::Group(_) | Pattern::Alias(..) | Pattern::Within(..)
        ));
        own + self.required().map(Pattern::detail).sum::<usize>()
    }

    /// The function bits that every matching term has.
    pub fn functions(&self) -> u64 {
        let own = match self {
            Pattern::Call(function, _) => function.bit(),
            Pattern::Named(..) => Function::NAMED_BIT,
            Pattern::Constant(Constant::I) => Function::IMAGINARY_BIT,
            Pattern::Power(pair) if matches!(&pair[1], Pattern::Number(n) if !n.is_integer()) => Function::RADICAL_BIT,
            _ => 0,
        };
        self.required().fold(own, |bits, inner| bits | inner.functions())
    }
}

impl Program {
    /// Whether the rule rewrites an indefinite integral, so that its sides agree only up to a constant.
    pub fn is_integration(&self) -> bool {
        self.pattern.is_integration()
    }

    /// Whether it rewrites a definite integral.
    pub fn is_definite(&self) -> bool {
        matches!(&self.pattern, Pattern::Call(Function::Integral, args) if args.len() == 4)
    }
}

/// What a rule's `uses` and `uses_only` guards say of the functions that act on the variable in its integrand.
#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Family {
    /// Each of these sets, unless it is empty, has a member among them. Further ones are left to the guards.
    some_of: [u64; 3],
    only: u64,
}

impl Family {
    pub const ANY: Family = Family { some_of: [0; 3], only: u64::MAX };

    /// `pattern_holes` is the number of holes in the pattern, which have the first slots.
    pub(super) fn of(pattern: &Pattern, pattern_holes: usize, guards: &[Guard]) -> Family {
        let mut family = Family::ANY;
        let (Pattern::Call(Function::Integral, args), Some(x)) = (pattern, pattern.variable()) else { return family };
        let is_whole = |part: Slot| matches!(args[0], Pattern::Hole(whole) | Pattern::Alias(whole, _) | Pattern::Within(whole, ..) if whole.slot == part);
        let mut pending: Vec<&Guard> = guards.iter().collect();
        while let Some(guard) = pending.pop() {
            match *guard {
                Guard::And(ref inner) | Guard::Tests(ref inner) => pending.extend(inner),
                Guard::Uses {
                    term: Template::Hole(part),
                    variable: Template::Hole(own),
                    functions,
                    ref names,
                    only,
                } if own == x && part < pattern_holes => {
                    let functions = functions | if names.is_empty() { 0 } else { Function::NAMED_BIT };
                    if !only {
                        family.require_some_of(functions);
                    } else if is_whole(part) {
                        family.allow_only(functions);
                    }
                }
                Guard::Not(ref inner)
                    if let Guard::Uses {
                        term: Template::Hole(part),
                        variable: Template::Hole(own),
                        functions,
                        ref names,
                        only,
                    } = **inner
                        && own == x
                        && is_whole(part)
                        && names.is_empty() =>
                {
                    if only {
                        family.require_some_of(!functions)
                    } else {
                        family.allow_only(!functions)
                    }
                }
                _ => {}
            }
        }
        family
    }

    fn require_some_of(&mut self, functions: u64) {
        self.some_of = [functions, self.some_of[0], self.some_of[1]];
    }

    fn allow_only(&mut self, functions: u64) {
        self.only &= functions;
    }

    #[inline]
    pub fn admits(&self, functions: u64) -> bool {
        functions & !self.only == 0 && self.some_of.iter().all(|&set| set == 0 || set & functions != 0)
    }
}
