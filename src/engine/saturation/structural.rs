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

enum Instruction {
    /// Tries each node with this head and arity in the register's class, with its children in the next registers.
    Enter {
        register: usize,
        head: Head,
        arity: usize,
    },
    Compare(usize, usize),
}

pub struct Structural {
    pub rule: RuleId,
    pub from: Shape,
    pub to: Shape,
    /// They start with the children of the top in the first registers.
    instructions: Vec<Instruction>,
    /// The register of each hole.
    holes: Vec<usize>,
    arity: usize,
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
        let Shape::Node(_, args) = &from else { return None };
        let (mut instructions, mut holes) = (Vec::new(), vec![None; program.holes.len()]);
        let mut registers: Vec<&Shape> = args.iter().collect();
        let (mut compared, mut entered) = (0, 0);
        while entered < registers.len() {
            // Holes are compared as soon as they are loaded, before anything more is tried.
            for (register, shape) in registers.iter().enumerate().skip(compared) {
                if let Shape::Hole(slot) = shape {
                    let first = *holes[*slot].get_or_insert(register);
                    instructions.extend((first != register).then_some(Instruction::Compare(first, register)));
                }
            }
            compared = registers.len();
            if let Shape::Node(head, args) = registers[entered] {
                instructions.push(Instruction::Enter { register: entered, head: *head, arity: args.len() });
                registers.extend(args);
            }
            entered += 1;
        }
        let (holes, arity, depth) = (holes.into_iter().collect::<Option<_>>()?, args.len(), from.height() - 1);
        Some(Structural { rule, from, to, instructions, holes, arity, depth })
    }

    /// Hands `found` the holes of each new match with `top` at its top, until it returns false.
    pub fn search(&self, layout: &Layout, top: &Member, depth_of_change: u8, found: &mut dyn FnMut(Holes) -> bool) {
        if top.node.children.len() == self.arity && (depth_of_change <= self.depth || self.depth >= HORIZON) {
            let mut registers = SmallVec::<[Id; 16]>::from_slice(&top.node.children);
            self.run(&self.instructions, layout, &mut registers, top.is_new, found);
        }
    }

    fn run(
        &self,
        instructions: &[Instruction],
        layout: &Layout,
        registers: &mut SmallVec<[Id; 16]>,
        is_new: bool,
        found: &mut dyn FnMut(Holes) -> bool,
    ) -> bool {
        match *instructions {
            [] => !is_new || found(self.holes.iter().map(|&register| registers[register]).collect()),
            [Instruction::Compare(a, b), ref rest @ ..] => {
                registers[a] != registers[b] || self.run(rest, layout, registers, is_new, found)
            }
            [Instruction::Enter { register, head, arity }, ref rest @ ..] => {
                let loaded = registers.len();
                let members = layout.members_from(registers[register], head).iter();
                members.take_while(|member| member.node.head == head).all(|member| {
                    if member.node.children.len() != arity || !(is_new || member.is_new || !rest.is_empty()) {
                        return true;
                    }
                    registers.truncate(loaded);
                    member.node.children.iter().for_each(|&child| registers.push(child));
                    self.run(rest, layout, registers, is_new || member.is_new, found)
                })
            }
        }
    }
}
