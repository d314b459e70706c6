//! The classes of one round as terms, for the matcher of sums and products and for guards.

use std::cell::RefCell;

use egg::Id;

use super::language::{Node, Values};
use super::layout::Layout;
use crate::rule::Classes;
use crate::term::{Term, TermMap, Terms};

/// A pattern looks at this many members of a class, the smallest.
const MAX_MEMBERS: usize = 8;

pub struct Members<'g> {
    graph: &'g Values,
    layout: &'g Layout,
    classes: RefCell<TermMap<Option<Id>>>,
    terms: RefCell<TermMap<Terms>>,
    /// The subterms for which the match under way has taken an equal term.
    swaps: RefCell<Vec<[Term; 2]>>,
}

impl<'g> Members<'g> {
    pub fn new(graph: &'g Values, layout: &'g Layout) -> Members<'g> {
        let (classes, terms, swaps) = Default::default();
        Members { graph, layout, classes, terms, swaps }
    }

    pub fn args(&self, node: &Node) -> Terms {
        node.children.iter().map(|&child| self.layout.class(child).cheapest).collect()
    }

    /// The node over the cheapest terms of its children.
    pub fn term(&self, node: &Node) -> Term {
        self.graph.analysis.names.term(node.head, &self.args(node))
    }

    /// The smallest members of a class, in rising order.
    pub fn of(&self, class: Id) -> Terms {
        let cheapest = self.layout.class(class).cheapest;
        let list = || {
            let mut nodes: Vec<_> = self.layout.members_of(class).iter().map(|member| &member.node).collect();
            nodes.sort_by_cached_key(|node| self.layout.size(node));
            let mut terms = Terms::new();
            for term in nodes.into_iter().take(2 * MAX_MEMBERS).map(|node| self.term(node)) {
                terms.extend(
                    (terms.len() < MAX_MEMBERS && !term.is_undefined() && !terms.contains(&term)).then_some(term),
                );
            }
            terms
        };
        self.terms.borrow_mut().entry(cheapest).or_insert_with(list).clone()
    }

    pub fn class_of(&self, term: Term) -> Option<Id> {
        if let Some(&known) = self.classes.borrow().get(&term) {
            return known;
        }
        let look_up = || {
            let children = term.args().iter().map(|&arg| self.class_of(arg)).collect::<Option<_>>()?;
            self.graph.lookup(Node { head: self.graph.analysis.names.known_head(term)?, children })
        };
        let class = look_up();
        self.classes.borrow_mut().insert(term, class);
        class
    }

    /// `subject` as the match under way sees it.
    pub fn as_matched(&self, subject: Term) -> Term {
        let swap = |term: Term, &[old, new]: &[Term; 2]| term.replace(|part| (part == old).then_some(new));
        self.swaps.borrow().iter().fold(subject, swap)
    }
}

impl Classes for Members<'_> {
    fn members(&self, term: Term) -> Terms {
        self.class_of(term).map_or_else(Terms::new, |class| self.of(class))
    }

    fn are_equal(&self, a: Term, b: Term) -> bool {
        self.class_of(a).is_some_and(|class| self.class_of(b) == Some(class))
    }

    fn swapping(&self, old: Term, new: Term, go_on: &mut dyn FnMut() -> bool) -> bool {
        // A guard, so that a match that runs out of work leaves nothing behind.
        struct Undo<'s>(&'s RefCell<Vec<[Term; 2]>>);
        impl Drop for Undo<'_> {
            fn drop(&mut self) {
                self.0.borrow_mut().pop();
            }
        }
        self.swaps.borrow_mut().push([old, new]);
        let _undo = Undo(&self.swaps);
        go_on()
    }
}
