//! E-matching for identities that only rearrange functions of the user's own. They need no terms, and run on class ids.
//!
//! Matching is semi-naive: a match is reported only if it passes through a node that is new in this round.
//!
//! See de Moura and Bjørner, "Efficient E-matching for SMT solvers", 2007.

use egg::Id;
use smallvec::SmallVec;

use super::language::{Children, Head, Names, Node};
use super::layout::{HORIZON, Layout, Member};
use crate::engine::RuleId;
use crate::rule::program::{Pattern, Program, Template};
use crate::term::Term;

/// The classes of a rule's holes.
pub type Holes = SmallVec<[Id; 4]>;

/// One side of an identity.
pub enum Shape {
    Hole(usize),
    Node(Head, Vec<Shape>),
}

/// Tries each node with this head and arity in a register's class.
struct Instruction {
    register: usize,
    head: Head,
    arity: usize,
    /// The node's children go to the registers from this one on.
    first: usize,
    /// The pairs of registers that must then be equal.
    equal: Vec<[usize; 2]>,
    /// The earlier register that the first child must equal, so that the node can be looked up.
    key: Option<usize>,
}

pub struct Structural {
    pub rule: RuleId,
    pub from: Shape,
    pub to: Shape,
    /// The first loads the children of the top.
    instructions: Vec<Instruction>,
    /// The register of each hole.
    holes: Vec<usize>,
    /// How many levels lie below the top.
    depth: u8,
}

fn pattern_shape(pattern: &Pattern, names: &mut Names) -> Option<Shape> {
    let leaf = match pattern {
        Pattern::Hole(hole) => return Some(Shape::Hole(hole.slot)),
        Pattern::Named(name, args) => {
            let args = args.iter().map(|arg| pattern_shape(arg, names)).collect::<Option<_>>()?;
            return Some(Shape::Node(names.named(name), args));
        }
        Pattern::Number(number) => Term::number(number.clone()),
        Pattern::Constant(constant) => Term::constant(*constant),
        Pattern::Symbol(name) => Term::symbol(name),
        _ => return None,
    };
    Some(Shape::Node(names.head(leaf), Vec::new()))
}

fn template_shape(template: &Template, names: &mut Names) -> Option<Shape> {
    let leaf = match template {
        Template::Hole(slot) => return Some(Shape::Hole(*slot)),
        Template::Named(name, args) => {
            let args = args.iter().map(|arg| template_shape(arg, names)).collect::<Option<_>>()?;
            return Some(Shape::Node(names.named(name), args));
        }
        Template::Number(number) => Term::number(number.clone()),
        Template::Constant(constant) => Term::constant(*constant),
        Template::Symbol(name) => Term::symbol(name),
        _ => return None,
    };
    Some(Shape::Node(names.head(leaf), Vec::new()))
}

impl Shape {
    /// Builds it from the leaves up; `None` as soon as `add` gives none.
    pub fn build(&self, holes: &[Id], add: &mut impl FnMut(Node) -> Option<Id>) -> Option<Id> {
        match self {
            Shape::Hole(slot) => Some(holes[*slot]),
            Shape::Node(head, args) => {
                let mut children = Children::new();
                for arg in args {
                    children.push(arg.build(holes, add)?);
                }
                add(Node { head: *head, children })
            }
        }
    }

    pub fn size(&self, of_hole: &impl Fn(usize) -> u32) -> u32 {
        match self {
            Shape::Hole(slot) => of_hole(*slot),
            Shape::Node(_, args) => args.iter().fold(1, |size, arg| size.saturating_add(arg.size(of_hole))),
        }
    }

    fn height(&self) -> u8 {
        match self {
            Shape::Hole(_) => 0,
            Shape::Node(_, args) => args.iter().map(Shape::height).max().unwrap_or(0).saturating_add(1),
        }
    }
}

impl Structural {
    /// `None` unless the rule is structural.
    pub fn compile(rule: RuleId, program: &Program, names: &mut Names) -> Option<Structural> {
        let (from, to) = (pattern_shape(&program.pattern, names)?, template_shape(&program.template, names)?);
        let (mut instructions, mut holes) = (Vec::new(), vec![None; program.slots]);
        let mut registers = vec![&from];
        let mut register = 0;
        while let Some(&shape) = registers.get(register) {
            if let Shape::Node(head, args) = shape {
                let (first, mut equal) = (registers.len(), Vec::new());
                for (own, arg) in (first..).zip(args) {
                    let Shape::Hole(slot) = arg else { continue };
                    equal.extend(Some([*holes[*slot].get_or_insert(own), own]).filter(|pair| pair[0] != own));
                }
                let key = equal.first().filter(|pair| pair[1] == first).map(|pair| pair[0]);
                instructions.push(Instruction { register, head: *head, arity: args.len(), first, equal, key });
                registers.extend(args);
            }
            register += 1;
        }
        let (holes, depth) = (holes.into_iter().collect::<Option<_>>()?, from.height().checked_sub(1)?);
        Some(Structural { rule, from, to, instructions, holes, depth })
    }

    /// Hands `found` the holes of each new match with `top` at its top, until it returns false.
    pub fn search(&self, layout: &Layout, top: &Member, depth_of_change: u8, found: &mut dyn FnMut(Holes) -> bool) {
        let ([first, rest @ ..], Some(last)) = (&self.instructions[..], self.instructions.last()) else { return };
        if top.node.children.len() == first.arity && (depth_of_change <= self.depth || self.depth >= HORIZON) {
            let mut registers = SmallVec::<[Id; 16]>::from_elem(top.class, last.first + last.arity);
            if first.load(top, &mut registers) {
                self.run(rest, layout, &mut registers, top.is_new, found);
            }
        }
    }

    fn run(
        &self,
        instructions: &[Instruction],
        layout: &Layout,
        registers: &mut [Id],
        is_new: bool,
        found: &mut dyn FnMut(Holes) -> bool,
    ) -> bool {
        let [next, rest @ ..] = instructions else {
            return !is_new || found(self.holes.iter().map(|&register| registers[register]).collect());
        };
        let (class, needs_new) = (registers[next.register], !is_new && rest.is_empty());
        if needs_new && layout.class(class).depth_of_change > 0 {
            return true;
        }
        let (members, key) = (layout.members_of(class), next.key.map(|key| registers[key]));
        let start = |member: &Member| (member.node.head, key.and(member.node.children.first().copied()));
        let members = &members[members.partition_point(|member| start(member) < (next.head, key))..];
        members.iter().take_while(|member| start(member) == (next.head, key)).all(|member| {
            let fits = (member.is_new || !needs_new) && member.node.children.len() == next.arity;
            !(fits && next.load(member, registers)) || self.run(rest, layout, registers, is_new || member.is_new, found)
        })
    }
}

impl Instruction {
    /// Loads the children of `member`, and tells whether those that stand for one hole are equal.
    #[inline]
    fn load(&self, member: &Member, registers: &mut [Id]) -> bool {
        registers[self.first..].iter_mut().zip(&member.node.children).for_each(|(register, child)| *register = *child);
        self.equal.iter().all(|&[a, b]| registers[a] == registers[b])
    }
}
