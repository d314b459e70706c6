//! Compiling a rule's formulas to a [`Program`], and finding the faults in them.

mod guard;
mod pattern;
mod slots;
mod template;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

pub use self::pattern::with_opaque_holes;
use self::slots::Slots;
use super::fault::suggestion;
use super::lazy::{Lazy, lazy};
use super::mirror::Case;
use super::program::{Abbreviation, Family, Hole, Program, Slot, Template};
use crate::syntax::{Operator, SyntaxError, Tree, read_formula};
use crate::term::Function;

/// What the rules of one file share.
pub struct Context {
    pub abbreviations: Lazy<Vec<Definition>>,
    /// The names that the file declares, or its patterns use as functions. They hide words of the vocabulary,
    /// so a word added in a later release cannot change a file's meaning.
    pub own_functions: BTreeSet<String>,
    /// The names of the functions that any loaded file declares.
    pub declared: Arc<BTreeSet<String>>,
}

impl Context {
    pub fn note_own_functions(&mut self, pattern: &Tree) {
        walk(pattern, &mut |node| {
            if let Tree::Call(name, _) = node
                && Function::from_name(name).is_none()
            {
                self.own_functions.insert(name.clone());
            }
        });
    }
}

/// An abbreviation as written: `name(parameters) := body`.
pub struct Definition {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: Lazy<Tree>,
}

impl Definition {
    pub fn read(text: &str) -> Result<Definition, SyntaxError> {
        let misshapen =
            || SyntaxError { offset: 0, message: "an abbreviation is written `name(?a, ?b) := formula`".into() };
        let (head, body) = text.split_once(":=").ok_or_else(misshapen)?;
        let in_body = |error: SyntaxError| SyntaxError { offset: head.len() + 2 + error.offset, ..error };
        let (head, body) = (read_formula(head)?, read_formula(body).map_err(in_body)?);
        Definition::new(head, lazy(move || body)).ok_or_else(misshapen)
    }

    pub fn new(head: Tree, body: Lazy<Tree>) -> Option<Definition> {
        let Tree::Call(name, parameters) = head else { return None };
        let hole_name = |parameter: Tree| if let Tree::Hole(name) = parameter { Some(name) } else { None };
        Some(Definition { name, parameters: parameters.into_iter().map(hole_name).collect::<Option<_>>()?, body })
    }
}

/// A rule's formulas, read but not yet mirrored.
pub struct Formulas {
    pub from: Tree,
    pub when: Vec<Tree>,
    pub to: Tree,
}

impl Formulas {
    pub fn compile(&self, context: &Context, case: &Case) -> Result<Program, Vec<Problem>> {
        self.compile_with(&[], context, case)
    }

    /// The same, with the formulas of a rule's working.
    pub fn compile_with(&self, working: &[Tree], context: &Context, case: &Case) -> Result<Program, Vec<Problem>> {
        if !case.is_mirrored() {
            return compile(&self.from, &self.when, &self.to, working, context, case);
        }
        let when: Vec<Tree> = self.when.iter().map(|guard| case.applied(guard)).collect();
        let working: Vec<Tree> = working.iter().map(|formula| case.applied(formula)).collect();
        compile(&case.applied(&self.from), &when, &case.applied(&self.to), &working, context, case)
    }
}

/// The field of a rule that a fault lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    From,
    When(usize),
    To,
    /// One of the formulas of the working.
    Working(usize),
}

pub struct Problem {
    pub field: Field,
    /// The text to point at.
    pub culprit: String,
    pub message: String,
}

/// The holes of one rule or abbreviation.
#[derive(Default)]
struct Frame {
    names: Vec<String>,
    bound: Slots,
    /// Pairs of a hole and the variable that a `free` guard in force keeps out of it.
    free_of: Vec<(Slot, Slot)>,
}

struct Compiler<'a> {
    context: &'a Context,
    case: &'a Case,
    frame: Frame,
    /// The slot of the integral's variable, while the pattern is compiled.
    variable: Option<Slot>,
    /// The abbreviations used so far: the place in the context, and the compiled form.
    used: Vec<(usize, Abbreviation)>,
    /// How many conditions have been written out, which also keeps their own holes apart.
    inlined: usize,
    field: Field,
    problems: Vec<Problem>,
}

/// Compiles a rule whose formulas are already mirrored.
fn compile(
    from: &Tree,
    when: &[Tree],
    to: &Tree,
    working: &[Tree],
    context: &Context,
    case: &Case,
) -> Result<Program, Vec<Problem>> {
    let frame = Frame::default();
    let mut compiler = Compiler {
        context,
        case,
        frame,
        variable: None,
        used: Vec::new(),
        inlined: 0,
        field: Field::From,
        problems: Vec::new(),
    };
    compiler.number_holes(from);
    let pattern_holes = compiler.frame.names.len();
    compiler.note_free_guards(when);
    if let Tree::Call(name, args) = from
        && let ("int", [_, Tree::Hole(x), ..]) = (name.as_str(), &args[..])
    {
        compiler.variable = Some(compiler.slot(x));
    }
    let mut pattern = compiler.pattern(from);
    compiler.variable = None;
    let mut guards = Vec::new();
    for (index, guard) in when.iter().enumerate() {
        compiler.field = Field::When(index);
        guards.push(compiler.guard(guard));
    }
    compiler.field = Field::To;
    let mut template = compiler.template(to);
    let shown = |(index, formula)| {
        compiler.field = Field::Working(index);
        compiler.template(formula)
    };
    let working = working.iter().enumerate().map(shown).collect();
    compiler.keep_other_operands(&mut pattern, &mut template);
    if !compiler.problems.is_empty() {
        return Err(compiler.problems);
    }
    let abbreviations = compiler.used.into_iter().map(|(_, abbreviation)| abbreviation).collect();
    let family = Family::of(&pattern, pattern_holes, &guards);
    Ok(Program { pattern, guards, template, working, slots: compiler.frame.names.len(), abbreviations, family })
}

/// Calls `visit` on every node of a tree, parents first.
pub fn walk<'t>(tree: &'t Tree, visit: &mut impl FnMut(&'t Tree)) {
    visit(tree);
    if let Tree::Operation(_, args) | Tree::Call(_, args) = tree {
        args.iter().for_each(|arg| walk(arg, visit));
    }
}

impl<'a> Compiler<'a> {
    fn complain(&mut self, culprit: &str, message: String) {
        if !self.problems.iter().any(|problem| problem.message == message) {
            self.problems.push(Problem { field: self.field, culprit: culprit.to_owned(), message });
        }
    }

    fn complain_of_arity(&mut self, name: &str, found: usize, usage: &str) {
        let plural = if found == 1 { "" } else { "s" };
        self.complain(name, format!("`{name}` does not take {found} argument{plural}; write {usage}"));
    }

    fn slot(&mut self, name: &str) -> Slot {
        self.frame.names.iter().position(|known| known.bytes().eq(name.bytes())).unwrap_or_else(|| {
            self.frame.names.push(name.to_owned());
            self.frame.names.len() - 1
        })
    }

    fn hole(&mut self, name: &str) -> Hole {
        let slot = self.slot(name);
        Hole { slot, free_of: self.frame.free_of.iter().find(|(own, _)| *own == slot).map(|(_, variable)| *variable) }
    }

    /// The slots of the tree's holes, in written order.
    fn number_holes(&mut self, tree: &Tree) -> Vec<Slot> {
        let mut slots = Vec::new();
        walk(tree, &mut |node| {
            if let Tree::Hole(name) = node {
                slots.push(self.slot(name));
            }
        });
        slots
    }

    fn bound_hole(&mut self, name: &str) -> Template {
        let slot = self.slot(name);
        if !self.frame.bound.contains(slot) {
            let bound: Vec<String> = self.frame.bound.iter().map(|s| format!("?{}", self.frame.names[s])).collect();
            let written = format!("?{}", name.split('#').next().unwrap_or(name));
            let bind_it = format!("bind it in `from`, or in `when` with `{written} := ...`");
            let remedy = match name.len() {
                1 => format!("{bind_it} (bound here: {})", bound.join(", ")),
                _ => suggestion(&written, bound.iter().map(String::as_str), &bind_it),
            };
            self.complain(&written, format!("`{written}` is not bound; {remedy}"));
        }
        Template::Hole(slot)
    }

    /// Lets the matcher know of the `free` guards among these conditions.
    fn note_free_guards(&mut self, conditions: &[Tree]) {
        for condition in conditions {
            match condition {
                Tree::Operation(Operator::And, inner) => self.note_free_guards(inner),
                Tree::Call(name, args) if name == "free" => {
                    let [subject, Tree::Hole(variable)] = &args[..] else { continue };
                    let subjects = match subject {
                        Tree::Call(name, items) if name == "list" => &items[..],
                        single => std::slice::from_ref(single),
                    };
                    for subject in subjects {
                        if let Tree::Hole(hole) = subject {
                            let pair = (self.slot(hole), self.slot(variable));
                            self.frame.free_of.push(pair);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Runs `job`, then forgets the holes that it bound.
    fn locally<R>(&mut self, job: impl FnOnce(&mut Self) -> R) -> R {
        let bound = self.frame.bound.clone();
        let result = job(self);
        self.frame.bound = bound;
        result
    }

    fn definition(&self, name: &str) -> Option<usize> {
        self.context.abbreviations.iter().position(|definition| definition.name == name)
    }

    /// The mirrored body of an abbreviation, if the call has the right number of arguments.
    fn body_of(&mut self, index: usize, arguments: usize) -> Option<Cow<'a, Tree>> {
        let definition = &self.context.abbreviations[index];
        if definition.parameters.len() != arguments {
            let usage = format!("`{}(?{})`", definition.name, definition.parameters.join(", ?"));
            self.complain_of_arity(&definition.name, arguments, &usage);
            return None;
        }
        Some(if self.case.is_mirrored() {
            Cow::Owned(self.case.applied(&definition.body))
        } else {
            Cow::Borrowed(&definition.body)
        })
    }
}
