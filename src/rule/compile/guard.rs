//! Compiling guards: the conditions of a rule.

use super::Compiler;
use super::slots::Slots;
use crate::rule::fault::suggestion;
use crate::rule::program::{Comparison, Guard};
use crate::rule::vocabulary::{self, Meaning, function_kind};
use crate::syntax::{Operator, Tree};

const FAULTY: Guard = Guard::Or(Vec::new());
/// A condition that is written out this often calls itself.
const MAX_INLINED: usize = 200;

/// The guards that the compiler itself knows, as they are written.
const FORMS: &[(&str, &str)] = &[
    ("in", "`in(pattern, list)` or `in(pattern, low, high)`"),
    ("part", "`part(pattern, formula)`"),
    ("all", "`all(condition, in(...))`"),
    ("uses", "`uses(?f, ?x, [sin, cos])`"),
    ("uses_only", "`uses_only(?f, ?x, [sin, cos])`"),
    ("fresh", "`fresh(?t)` or `fresh(?t, [u, w])`"),
    ("fresh_positive", "`fresh_positive(?t)`"),
    ("antiderivative", "`antiderivative(?f, ?x, ?v)`"),
];

/// The body of a condition, with its arguments put in and its own holes renamed.
fn written_out(body: &Tree, parameters: &[String], args: &[Tree], serial: usize) -> Tree {
    let each = |trees: &[Tree]| trees.iter().map(|tree| written_out(tree, parameters, args, serial)).collect();
    match body {
        Tree::Hole(name) => match parameters.iter().position(|parameter| parameter == name) {
            Some(position) => args[position].clone(),
            None => Tree::Hole(format!("{name}#{serial}")),
        },
        Tree::Operation(operator, operands) => Tree::Operation(*operator, each(operands)),
        Tree::Call(name, operands) => Tree::Call(name.clone(), each(operands)),
        leaf => leaf.clone(),
    }
}

fn is_symbol(tree: &Tree) -> bool {
    matches!(tree, Tree::Name(name) if crate::term::Constant::from_name(name).is_none())
}

impl Compiler<'_> {
    pub(super) fn guard(&mut self, tree: &Tree) -> Guard {
        let compiled = match tree {
            Tree::Operation(operator, args) => self.operation(*operator, args),
            Tree::Call(name, args) => Some(self.guard_call(name, args)),
            _ => None,
        };
        compiled.unwrap_or_else(|| {
            self.complain("", format!("`{tree}` is a value, not a condition; compare it, as in `{tree} > 0`"));
            FAULTY
        })
    }

    fn operation(&mut self, operator: Operator, args: &[Tree]) -> Option<Guard> {
        let mut compare = |comparison, a, b| Guard::Compare(comparison, self.template(a), self.template(b));
        Some(match (operator, args) {
            (Operator::Less, [a, b]) | (Operator::Greater, [b, a]) => compare(Comparison::Less, a, b),
            (Operator::LessOrEqual, [a, b]) | (Operator::GreaterOrEqual, [b, a]) => {
                compare(Comparison::LessOrEqual, a, b)
            }
            (Operator::Equal, [a, b]) => compare(Comparison::Equal, a, b),
            (Operator::NotEqual, [a, b]) => compare(Comparison::NotEqual, a, b),
            (Operator::Not, [inner]) => Guard::Not(Box::new(self.locally(|this| this.guard(inner)))),
            (Operator::And, _) => self.conjunction(args),
            (Operator::Or, _) => self.disjunction(args),
            (Operator::Bind, [pattern, value]) => {
                let value = self.template(value);
                Guard::Bind(self.pattern(pattern), value)
            }
            _ => return None,
        })
    }

    fn conjunction(&mut self, conditions: &[Tree]) -> Guard {
        let in_force = self.frame.free_of.len();
        self.note_free_guards(conditions);
        let guards = conditions.iter().map(|condition| self.guard(condition)).collect();
        self.frame.free_of.truncate(in_force);
        Guard::all_of(guards)
    }

    /// Afterwards, a hole is bound if every alternative binds it.
    fn disjunction(&mut self, alternatives: &[Tree]) -> Guard {
        let compile = |tree| self.locally(|this| (this.guard(tree), this.frame.bound.clone()));
        let (guards, bound): (Vec<_>, Vec<_>) = alternatives.iter().map(compile).unzip();
        if let Some(common) = bound.into_iter().reduce(Slots::intersection) {
            self.frame.bound = common;
        }
        Guard::Or(guards)
    }

    fn guard_call(&mut self, name: &str, args: &[Tree]) -> Guard {
        if let Some(index) = self.definition(name) {
            return self.inline(index, args);
        }
        match (name, args) {
            ("in", [pattern, list]) => {
                let list = self.template(list);
                Guard::Member(self.pattern(pattern), list)
            }
            ("in", [pattern, low, high]) => {
                let (low, high) = (self.template(low), self.template(high));
                Guard::Between(self.pattern(pattern), low, high)
            }
            ("part", [pattern, whole]) => {
                let (whole, pattern) = (self.template(whole), self.pattern(pattern));
                let functions = pattern.functions();
                Guard::Part(pattern, whole, functions)
            }
            ("free", [Tree::Call(list, items), variable @ Tree::Hole(_)]) if list == "list" && !items.is_empty() => {
                Guard::all_of(
                    items.iter().map(|item| self.word_guard(name, &[item.clone(), variable.clone()])).collect(),
                )
            }
            ("all", [condition, generator]) => {
                self.locally(|this| Guard::All(Box::new([this.guard(generator), this.guard(condition)])))
            }
            ("uses" | "uses_only", [term, variable, Tree::Call(list, kinds)]) if list == "list" => Guard::Uses {
                term: self.template(term),
                variable: self.template(variable),
                functions: kinds.iter().fold(0, |bits, kind| bits | self.function_kind(kind)),
                names: kinds.iter().filter_map(|kind| self.declared_name(kind)).collect(),
                only: name == "uses_only",
            },
            ("fresh" | "fresh_positive", [Tree::Hole(hole)]) => {
                let slot = self.slot(hole);
                self.frame.bound.insert(slot);
                Guard::Fresh { slot, positive: name == "fresh_positive", names: Vec::new() }
            }
            ("fresh", [Tree::Hole(hole), Tree::Call(list, names)]) if list == "list" && names.iter().all(is_symbol) => {
                let slot = self.slot(hole);
                self.frame.bound.insert(slot);
                Guard::Fresh { slot, positive: false, names: names.iter().map(Tree::to_string).collect() }
            }
            ("antiderivative", [integrand, variable, result]) => {
                Guard::Antiderivative(self.template(integrand), self.template(variable), self.pattern(result))
            }
            _ => self.word_guard(name, args),
        }
    }

    fn declared_name(&self, kind: &Tree) -> Option<String> {
        let Tree::Name(name) = kind else { return None };
        (self.context.declared.contains(name) || self.context.own_functions.contains(name)).then(|| name.clone())
    }

    fn function_kind(&mut self, kind: &Tree) -> u64 {
        let bits = if let Tree::Name(name) = kind { function_kind(name) } else { None };
        bits.or(self.declared_name(kind).map(|_| 0)).unwrap_or_else(|| {
            let kinds = "name a function, or `exp`, `sqrt`, `power`, `circular`, `hyperbolic`, `inverse` or `special`";
            self.complain(&kind.to_string(), format!("`{kind}` is no kind of function; {kinds}"));
            0
        })
    }

    fn word_guard(&mut self, name: &str, args: &[Tree]) -> Guard {
        let is_guard = |word: &&vocabulary::Word| !matches!(word.meaning, Meaning::Value(_));
        let fitting = vocabulary::named(name).filter(is_guard).find(|word| word.arity() == args.len());
        if let Some(word) = fitting {
            let (inputs, outputs) = args.split_at(word.inputs());
            let inputs = self.templates(inputs);
            return Guard::Word(word, inputs, outputs.iter().map(|output| self.pattern(output)).collect());
        }
        let form = FORMS.iter().find(|(form, _)| *form == name).map(|(_, usage)| (*usage).to_owned());
        if let Some(usage) = form.or_else(|| vocabulary::named(name).find(is_guard).map(vocabulary::Word::explained)) {
            self.complain_of_arity(name, args.len(), &usage);
        } else if vocabulary::named(name).next().is_some() {
            self.complain(name, format!("`{name}` is a value, not a condition; compare it, or name it with `:=`"));
        } else {
            let words = vocabulary::words().filter(is_guard).map(vocabulary::Word::name);
            let known = words.chain(FORMS.iter().map(|(form, _)| *form));
            let remedy = suggestion(name, known, "docs/vocabulary.md lists the guards");
            self.complain(name, format!("unknown guard `{name}`; {remedy}"));
        }
        // One mistake should give one message, so whatever it may have been meant to bind counts as bound.
        for arg in args {
            let slots = self.number_holes(arg);
            self.frame.bound.extend(slots);
        }
        FAULTY
    }

    /// A condition is written out where it is used, so that it can bind its arguments.
    fn inline(&mut self, index: usize, args: &[Tree]) -> Guard {
        let Some(body) = self.body_of(index, args.len()) else { return FAULTY };
        let first_problem = self.problems.len();
        self.inlined += 1;
        let guard = if self.inlined > MAX_INLINED {
            self.complain("", "a condition may not call itself; only a value may".into());
            FAULTY
        } else {
            self.guard(&written_out(&body, &self.context.abbreviations[index].parameters, args, self.inlined))
        };
        self.blame_abbreviation(first_problem, index);
        guard
    }
}
