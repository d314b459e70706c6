//! The e-graph of values: operators over classes, with the cheapest term of each class as its analysis.

use egg::{Analysis, DidMerge, EGraph, Id, Language};
use smallvec::SmallVec;

use crate::engine::cost::weight;
use crate::term::{Function, Term, TermMap, Terms, View};

pub type Children = SmallVec<[Id; 4]>;

/// The top of a term. A number in it is a place in [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Head {
    Leaf(u32),
    Named(u32),
    Sum,
    Product,
    Power,
    Call(Function),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node {
    pub head: Head,
    pub children: Children,
}

impl Language for Node {
    type Discriminant = ();

    fn discriminant(&self) {}

    fn matches(&self, other: &Node) -> bool {
        self.head == other.head && self.children.len() == other.children.len()
    }

    fn children(&self) -> &[Id] {
        &self.children
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

/// The leaves and the names of functions, numbered in the order in which they were met.
#[derive(Clone, Default)]
pub struct Names {
    terms: Vec<Term>,
    places: TermMap<u32>,
}

impl Names {
    fn place(&mut self, term: Term) -> u32 {
        *self.places.entry(term).or_insert_with(|| {
            self.terms.push(term);
            self.terms.len() as u32 - 1
        })
    }

    pub fn named(&mut self, name: &str) -> Head {
        Head::Named(self.place(Term::symbol(name)))
    }

    pub fn name(&self, place: u32) -> &str {
        if let View::Symbol(name) = self.terms[place as usize].view() { name } else { "" }
    }

    pub fn head(&mut self, term: Term) -> Head {
        match term.view() {
            View::Named(name, _) => self.named(name),
            _ => self.known_head(term).unwrap_or_else(|| Head::Leaf(self.place(term))),
        }
    }

    pub fn known_head(&self, term: Term) -> Option<Head> {
        Some(match term.view() {
            View::Sum(_) => Head::Sum,
            View::Product(_) => Head::Product,
            View::Power(_) => Head::Power,
            View::Call(function, _) => Head::Call(function),
            View::Named(name, _) => Head::Named(*self.places.get(&Term::symbol(name))?),
            _ => Head::Leaf(*self.places.get(&term)?),
        })
    }

    /// The term in normal form.
    pub fn term(&self, head: Head, args: &[Term]) -> Term {
        match head {
            Head::Leaf(place) => self.terms[place as usize],
            Head::Named(place) => Term::named(self.name(place), args),
            Head::Sum => Term::sum(args.iter().copied()),
            Head::Product => Term::product(args.iter().copied()),
            Head::Power => args[0].pow(args[1]),
            Head::Call(function) => Term::call(function, args),
        }
    }

    /// Whether normalising left `term` as `head` over `args`.
    pub fn is_verbatim(&self, term: Term, head: Head, args: &[Term]) -> bool {
        term.args() == args && (matches!(head, Head::Leaf(_) | Head::Named(_)) || self.known_head(term) == Some(head))
    }
}

/// The cheapest known term of a class.
#[derive(Clone, Copy, Debug)]
pub struct Cheapest {
    pub term: Term,
    pub weight: u64,
}

/// The order of preference: by weight, and among equals by the fewest minus signs and denominators. Of two leaves the
/// number comes first, so that a clash between numbers is seen.
pub fn rank(term: Term) -> u64 {
    let divides = |factor: &&Term| factor.exponent().coefficient().is_negative();
    let marks = match term.view() {
        View::Number(_) => 0,
        View::Product(_) | View::Power(_) => {
            1 + term.factors().iter().filter(divides).count() + usize::from(term.coefficient().is_negative())
        }
        _ => 1,
    };
    4 * weight(term) + marks.min(3) as u64
}

/// A node whose operands' cheapest terms combine into another normal form, as `x + y` does once `y` is `-x`.
pub struct Renormalised {
    pub class: Id,
    pub head: Head,
    pub args: Terms,
    pub term: Term,
}

#[derive(Default)]
pub struct Extraction {
    pub names: Names,
    /// Normal forms that are yet to join their classes.
    pub renormalised: Vec<Renormalised>,
    /// Two different numbers that have come into one class.
    pub clash: Option<[Term; 2]>,
}

pub type Values = EGraph<Node, Extraction>;

impl Analysis<Node> for Extraction {
    type Data = Cheapest;

    fn make(graph: &mut Values, node: &Node, class: Id) -> Cheapest {
        let args: Terms = node.children.iter().map(|&child| graph[child].data.term).collect();
        let (head, own) = (node.head, &mut graph.analysis);
        let term = own.names.term(head, &args);
        if term.is_undefined() {
            return Cheapest { term, weight: u64::MAX };
        }
        if !own.names.is_verbatim(term, head, &args) {
            own.renormalised.push(Renormalised { class, head, args, term });
        }
        Cheapest { term, weight: rank(term) }
    }

    fn merge(&mut self, own: &mut Cheapest, other: Cheapest) -> DidMerge {
        if own.term != other.term && own.term.as_number().is_some() && other.term.as_number().is_some() {
            self.clash.get_or_insert([own.term, other.term]);
        }
        if other.weight < own.weight {
            *own = other;
            return DidMerge(true, false);
        }
        DidMerge(false, own.term != other.term)
    }
}

/// Takes `term` apart into nodes. `known` holds the terms that `graph` has already.
pub fn add_term<A: Analysis<Node>>(
    graph: &mut EGraph<Node, A>,
    names: fn(&mut A) -> &mut Names,
    known: &mut TermMap<Id>,
    term: Term,
) -> Id {
    if let Some(&id) = known.get(&term) {
        return id;
    }
    let children = term.args().iter().map(|&arg| add_term(graph, names, known, arg)).collect();
    let head = names(&mut graph.analysis).head(term);
    let id = graph.add_uncanonical(Node { head, children });
    known.insert(term, id);
    id
}
