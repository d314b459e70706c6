//! Compiling patterns. A pattern is normalised as a term first, so that it has the shape of the terms it meets.

use super::Compiler;
use crate::rule::program::{Count, Group, Hole, Joint, Part, Pattern, Slot, Template};
use crate::syntax::{Operator, Tree};
use crate::term::{self, Declarations, Family, Function, Order, Term, View, budget};

const NORMALISING_WORK: u64 = 100_000;

/// The tree with each hole as a function of no arguments, of which normalising assumes nothing.
/// A hole that names a pattern is a function of that, and one that holds a pattern is a function of that twice.
pub fn with_opaque_holes(tree: &Tree) -> Tree {
    match tree {
        Tree::Hole(name) => Tree::Call(["?", name].concat(), Vec::new()),
        Tree::Operation(Operator::Bind, args) if matches!(args[0], Tree::Hole(_)) => {
            Tree::Call(args[0].to_string(), vec![with_opaque_holes(&args[1])])
        }
        Tree::Operation(Operator::Apply, args) => Tree::Call(args[0].to_string(), vec![with_opaque_holes(&args[1]); 2]),
        Tree::Operation(operator, args) => Tree::Operation(*operator, args.iter().map(with_opaque_holes).collect()),
        Tree::Call(name, args) => Tree::Call(name.clone(), args.iter().map(with_opaque_holes).collect()),
        leaf => leaf.clone(),
    }
}

fn hole_name(term: &Term) -> Option<&str> {
    bound_name(term).filter(|_| term.args().is_empty())
}

/// The name of a hole, or of one that names a pattern.
fn bound_name(term: &Term) -> Option<&str> {
    if let View::Named(name, _) = term.view() { name.strip_prefix('?') } else { None }
}

/// For `?y := radical(q, n)`: the hole alone, `q` and `n`.
fn radical(term: Term) -> Option<[Term; 3]> {
    let (View::Named(name, [inner]), Some(_)) = (term.view(), bound_name(&term)) else { return None };
    let View::Named("radical", &[radicand, index]) = inner.view() else { return None };
    Some([Term::named(name, &[]), radicand, index])
}

/// The name of the slot for the subterm that `?name(...)` matches.
pub(super) fn part_name(name: &str) -> String {
    format!("{name}(...)")
}

/// For `each(p)` or `maybe(p)`, or a power of one: the marker's name and `p` to that power.
fn marked(term: Term) -> Option<(&'static str, Term)> {
    match term.base().view() {
        View::Named("each", [inner]) => Some(("each", inner.pow(term.exponent()))),
        View::Named("maybe", [inner]) => Some(("maybe", inner.pow(term.exponent()))),
        _ => None,
    }
}

impl Compiler<'_> {
    /// Compiles a pattern, and marks its holes as bound.
    pub(super) fn pattern(&mut self, tree: &Tree) -> Pattern {
        let slots = self.number_holes(tree);
        let is_bound = !slots.is_empty() && slots.iter().all(|slot| self.frame.bound.contains(*slot));
        let mut has_marker = false;
        super::walk(tree, &mut |node| has_marker |= matches!(node, Tree::Call(name, _) if name == "maybe"));
        let pattern = match tree {
            Tree::Hole(name) => Some(Pattern::Hole(self.hole(name))),
            _ if is_bound && !has_marker => Some(Pattern::Value(self.template(tree))),
            _ => self.normalised(tree, &slots),
        };
        match &pattern {
            Some(pattern) => self.mark_bound(pattern),
            None => {
                self.complain("", "this is no pattern; it may hold no condition, and may not divide by zero".into());
                self.frame.bound.extend(slots);
            }
        }
        pattern.unwrap_or(Pattern::Symbol(String::new()))
    }

    fn normalised(&mut self, tree: &Tree, written: &[Slot]) -> Option<Pattern> {
        let opaque = with_opaque_holes(tree);
        // A pattern means the same whichever functions are declared when it is first needed.
        let shape = || Declarations::enforce(None, || self.shape(opaque.to_term()?, written));
        term::scope(|| budget::limited(NORMALISING_WORK, None, shape).ok()?)
    }

    fn shape(&mut self, term: Term, written: &[Slot]) -> Option<Pattern> {
        if let Some((&root, [y, q, n])) = term.factors().iter().find_map(|own| Some((own, radical(own.base())?))) {
            let Some(x) = self.variable else {
                self.complain("radical", "`radical` needs an integral's variable; write it in an integrand".into());
                return None;
            };
            let parts = [term / root, y, -root.exponent(), n, q].map(|part| self.shape(part, written));
            return Some(Pattern::OverRoot(x, parts.into_iter().collect::<Option<Vec<_>>>()?.try_into().ok()?));
        }
        if let Some(name) = bound_name(&term) {
            let hole = self.hole(name);
            return Some(match *term.args() {
                [] => Pattern::Hole(hole),
                [inner] => Pattern::Alias(hole, Box::new(self.shape(inner, written)?)),
                [inner, ..] => {
                    Pattern::Within(hole, self.slot(&part_name(name)), Box::new(self.shape(inner, written)?))
                }
            });
        }
        let mut shapes = |args: &[Term]| args.iter().map(|&arg| self.shape(arg, written)).collect::<Option<Vec<_>>>();
        Some(match term.view() {
            _ if marked(term).is_some() => Pattern::Group(self.group(Joint::Product, &[term], written)?),
            View::Number(number) => Pattern::Number(number.clone()),
            View::Constant(constant) => Pattern::Constant(constant),
            View::Symbol(name) => Pattern::Symbol(name.to_owned()),
            View::Sum(terms) => Pattern::Group(self.group(Joint::Sum, terms, written)?),
            View::Product(factors) => Pattern::Group(self.group(Joint::Product, factors, written)?),
            View::Power(pair) => Pattern::Power(shapes(pair)?.try_into().ok()?),
            View::Call(function, args) => Pattern::Call(function, shapes(args)?),
            View::Named(name, args) => Pattern::Named(name.to_owned(), shapes(args)?),
            View::Undefined => return None,
        })
    }

    fn group(&mut self, joint: Joint, operands: &[Term], written: &[Slot]) -> Option<Group> {
        let mut group = Group { joint, number: None, parts: Vec::new(), holes: Vec::new(), functions: 0 };
        let mut operands = operands.to_vec();
        // A function call rules out more than `?u^?m` does, and binds holes that the others can use.
        let calls = Function::bits_of(|function| function.family() != Family::Spelling);
        let has_call = |term: &Term| term.functions() & calls != 0;
        operands.order_by_key(|term| (marked(*term).map(|(marker, _)| marker), !has_call(term), !term.size()));
        for operand in operands {
            if let Some(number) = operand.as_number() {
                group.number = Some(number.clone());
            } else if let Some(name) = hole_name(&operand) {
                group.holes.push(self.hole(name));
            } else {
                let (count, inner) = match marked(operand) {
                    Some(("each", inner)) => (Count::Each(self.slots_in(inner)), inner),
                    Some((_, inner)) => (Count::Maybe, inner),
                    None => (Count::One, operand),
                };
                let pattern = self.shape(inner, written)?;
                group.functions |= if count == Count::Maybe { 0 } else { pattern.functions() };
                group.parts.push(Part { pattern, count });
            }
        }
        group.holes.order_by_key(|hole| written.iter().position(|slot| *slot == hole.slot));
        Some(group)
    }

    fn slots_in(&mut self, term: Term) -> Vec<Slot> {
        let mut slots = Vec::new();
        term.walk(|part| {
            slots.extend(bound_name(&part).map(|name| self.slot(name)));
            true
        });
        slots
    }

    fn mark_bound(&mut self, pattern: &Pattern) {
        pattern.required().for_each(|inner| self.mark_bound(inner));
        match pattern {
            Pattern::Hole(hole) | Pattern::Alias(hole, _) => {
                self.frame.bound.insert(hole.slot);
            }
            Pattern::Within(hole, slot, _) => self.frame.bound.extend([hole.slot, *slot]),
            Pattern::OverRoot(_, parts) => parts.iter().for_each(|part| self.mark_bound(part)),
            Pattern::Group(group) => {
                self.frame.bound.extend(group.holes.iter().map(|hole| hole.slot));
                for part in group.parts.iter().filter(|part| part.count == Count::Maybe) {
                    match (group.joint, &part.pattern) {
                        (Joint::Product, Pattern::Power(pair)) => self.mark_bound(&pair[1]),
                        (Joint::Sum, Pattern::Group(term)) if !term.holes.is_empty() => {
                            self.frame.bound.insert(term.holes[0].slot);
                        }
                        _ => self.complain("maybe", "write `maybe(u^?n)` in a product, `maybe(?c*u)` in a sum".into()),
                    }
                }
            }
            _ => {}
        }
    }

    /// Lets an identity on a sum or product apply inside a longer one.
    pub(super) fn keep_other_operands(&mut self, pattern: &mut Pattern, template: &mut Template) {
        if let Pattern::Group(group) = pattern
            && group.holes.is_empty()
        {
            let slot = self.slot("#others");
            group.holes.push(Hole { slot, free_of: None });
            let own = std::mem::replace(template, Template::Hole(slot));
            *template = Template::Group(group.joint, vec![own, Template::Hole(slot)]);
        }
    }
}
