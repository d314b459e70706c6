//! The e-graph as it stands at the start of a round, in flat arrays: what is new in it, and how far each class lies
//! from being part of a cheap result.
//!
//! A class such as that of 0 gathers countless large members, and matching is quadratic in them. So only the smallest
//! few of each head are laid out, and more once those have nothing left to give.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use egg::Id;

use super::language::{Node, Values};
use crate::term::{Term, budget};

/// Changes further below a class than this are not told apart from none.
pub const HORIZON: u8 = 3;

pub struct Member {
    pub node: Node,
    pub class: Id,
    /// Whether it was not in this class, with these children, in the last round.
    pub is_new: bool,
}

#[derive(Clone)]
pub struct Class {
    pub members: Range<usize>,
    pub cheapest: Term,
    pub size: u32,
    /// The size of the least term around it that is equal to the root.
    pub context: u32,
    /// How many levels down the nearest new member lies.
    pub depth_of_change: u8,
}

#[derive(Default)]
pub struct Layout {
    /// Those of a class are together, and in order.
    pub members: Vec<Member>,
    classes: Vec<Class>,
    /// The place in `classes` for each id that is a class.
    places: Vec<u32>,
    /// Whether some members were left out.
    pub is_partial: bool,
}

impl Layout {
    /// Of the members of a class that have one head, those as small as the `breadth` smallest are taken.
    pub fn of(graph: &Values, root: Id, last: &Layout, breadth: usize) -> Layout {
        budget::spend(graph.nodes().len() as u64 / 2);
        let mut layout = Layout {
            members: Vec::with_capacity(graph.nodes().len()),
            classes: Vec::with_capacity(graph.number_of_classes()),
            places: vec![u32::MAX; graph.nodes().len()],
            is_partial: false,
        };
        for class in graph.classes() {
            layout.places[usize::from(class.id)] = layout.classes.len() as u32;
            let (cheapest, size) = (class.data.term, class.data.term.size());
            layout.classes.push(Class { members: 0..0, cheapest, size, context: u32::MAX, depth_of_change: HORIZON });
        }
        for class in graph.classes() {
            let before = last.get(class.id).map_or(&[][..], |own| &last.members[own.members.clone()]);
            layout.add_members(class.id, &class.nodes, before, breadth);
        }
        layout.spread_changes();
        layout.measure_contexts(graph.find(root));
        layout
    }

    fn add_members(&mut self, class: Id, nodes: &[Node], before: &[Member], breadth: usize) {
        let (start, mut before) = (self.members.len(), before.iter().map(|member| &member.node).peekable());
        for alike in nodes.chunk_by(|a, b| a.head == b.head) {
            let largest = (alike.len() > breadth).then(|| {
                let mut sizes: Vec<u32> = alike.iter().map(|node| self.size(node)).collect();
                *sizes.select_nth_unstable(breadth - 1).1
            });
            for node in alike {
                if largest.is_some_and(|largest| self.size(node) > largest) {
                    self.is_partial = true;
                    continue;
                }
                while before.next_if(|old| *old < node).is_some() {}
                self.members.push(Member { node: node.clone(), class, is_new: before.peek() != Some(&node) });
            }
        }
        let (members, has_new) = (start..self.members.len(), self.members[start..].iter().any(|own| own.is_new));
        let own = self.class_mut(class);
        (own.members, own.depth_of_change) = (members, if has_new { 0 } else { HORIZON });
    }

    fn get(&self, id: Id) -> Option<&Class> {
        self.classes.get(*self.places.get(usize::from(id))? as usize)
    }

    pub fn class(&self, id: Id) -> &Class {
        &self.classes[self.places[usize::from(id)] as usize]
    }

    fn class_mut(&mut self, id: Id) -> &mut Class {
        &mut self.classes[self.places[usize::from(id)] as usize]
    }

    pub fn members_of(&self, id: Id) -> &[Member] {
        &self.members[self.class(id).members.clone()]
    }

    /// How many levels below `member` the nearest new one lies.
    pub fn depth_of_change(&self, member: &Member) -> u8 {
        let below = member.node.children.iter().map(|&child| self.class(child).depth_of_change + 1);
        if member.is_new { 0 } else { below.fold(HORIZON, u8::min) }
    }

    /// The size of the member over the cheapest terms of its children.
    pub fn size(&self, node: &Node) -> u32 {
        node.children.iter().fold(1, |size, &child| size.saturating_add(self.class(child).size))
    }

    fn spread_changes(&mut self) {
        for _ in 1..HORIZON {
            for at in 0..self.members.len() {
                let depth = self.depth_of_change(&self.members[at]);
                let class = self.class_mut(self.members[at].class);
                class.depth_of_change = class.depth_of_change.min(depth);
            }
        }
    }

    /// Dijkstra's shortest paths, from the root down.
    fn measure_contexts(&mut self, root: Id) {
        self.class_mut(root).context = 0;
        let mut pending = BinaryHeap::from([Reverse((0_u32, root))]);
        while let Some(Reverse((context, id))) = pending.pop() {
            if context > self.class(id).context {
                continue;
            }
            for at in self.class(id).members.clone() {
                let whole = context.saturating_add(self.size(&self.members[at].node));
                for position in 0..self.members[at].node.children.len() {
                    let child = self.members[at].node.children[position];
                    let class = self.class_mut(child);
                    let around = whole.saturating_sub(class.size).max(context);
                    if around < class.context {
                        class.context = around;
                        pending.push(Reverse((around, child)));
                    }
                }
            }
        }
    }
}
