//! Compiling templates: the formulas that a rule computes.

use super::pattern::part_name;
use super::{Compiler, Frame};
use crate::rule::program::{Abbreviation, Guard, Joint, Template};
use crate::rule::vocabulary::{self, Meaning};
use crate::syntax::{Operator, Tree};
use crate::term::{Constant, Function, Number};

const FAULTY: Template = Template::Number(Number::ZERO);

/// A number that is small enough to be combined with another at no cost.
fn small_number(template: &Template) -> Option<&Number> {
    let Template::Number(number) = template else { return None };
    number.to_small().is_some_and(|(top, bottom)| top.abs() < 1 << 30 && bottom < 1 << 30).then_some(number)
}

/// A sum or product, with neighbouring numbers combined now rather than at each use.
fn group(joint: Joint, operands: Vec<Template>) -> Template {
    let mut combined: Vec<Template> = Vec::new();
    for operand in operands {
        match combined.last().and_then(small_number).zip(small_number(&operand)) {
            Some((a, b)) => {
                let number = if joint == Joint::Sum { a + b } else { a * b };
                combined.pop();
                combined.push(Template::Number(number));
            }
            None => combined.push(operand),
        }
    }
    if combined.len() == 1 { combined.remove(0) } else { Template::Group(joint, combined) }
}

fn power(base: Template, exponent: Template) -> Template {
    let is_reciprocal = small_number(&exponent).and_then(Number::to_i64) == Some(-1);
    match small_number(&base).and_then(Number::recip) {
        Some(reciprocal) if is_reciprocal => Template::Number(reciprocal),
        _ => Template::Power(Box::new([base, exponent])),
    }
}

impl Compiler<'_> {
    pub(super) fn template(&mut self, tree: &Tree) -> Template {
        match tree {
            Tree::Number(number) => Template::Number(number.clone()),
            Tree::Name(name) => {
                Constant::from_name(name).map_or_else(|| Template::Symbol(name.clone()), Template::Constant)
            }
            Tree::Hole(name) => self.bound_hole(name),
            Tree::Call(name, args) => self.call(name, args),
            Tree::Operation(operator, args) => match (operator, &args[..]) {
                (Operator::Add, _) => group(Joint::Sum, self.templates(args)),
                (Operator::Multiply, _) => group(Joint::Product, self.templates(args)),
                (Operator::Negate, [operand]) => match self.template(operand) {
                    Template::Number(number) => Template::Number(-&number),
                    other => Template::Negate(Box::new(other)),
                },
                (Operator::Power, [base, exponent]) => power(self.template(base), self.template(exponent)),
                (Operator::Apply, [Tree::Hole(name), value]) => self.with_part_replaced(name, value),
                (Operator::Index, [a, b]) => Template::Index(Box::new([self.template(a), self.template(b)])),
                _ => {
                    self.complain(
                        "",
                        format!("`{tree}` is a condition, not a value; put it in `when`, or in `if(...)`"),
                    );
                    FAULTY
                }
            },
        }
    }

    /// `?f(value)`, where a pattern `?f(...)` has matched.
    fn with_part_replaced(&mut self, name: &str, value: &Tree) -> Template {
        let part = self.slot(&part_name(name));
        if !self.frame.bound.contains(part) {
            let written = format!("?{}", name.split('#').next().unwrap_or(name));
            let message = format!("no pattern is written `{written}(...)`; for a product write `{written}*(...)`");
            self.complain(&written, message);
        }
        let args = vec![self.bound_hole(name), Template::Hole(part), self.template(value)];
        vocabulary::named("replace").find(|word| word.arity() == 3).map_or(FAULTY, |word| Template::Word(word, args))
    }

    pub(super) fn templates(&mut self, trees: &[Tree]) -> Vec<Template> {
        trees.iter().map(|tree| self.template(tree)).collect()
    }

    fn call(&mut self, name: &str, args: &[Tree]) -> Template {
        if let Some(index) = self.definition(name) {
            return self.abbreviation(index, args);
        }
        if let Some(function) = Function::from_name(name) {
            if !function.arities().is_empty() && !function.arities().contains(&args.len()) {
                self.complain_of_arity(name, args.len(), &format!("it with {}", function.arities()[0]));
            }
            return Template::Call(function, self.templates(args));
        }
        match (name, args) {
            _ if self.context.own_functions.contains(name) => Template::Named(name.to_owned(), self.templates(args)),
            ("sum", _) => self.fold(name, Some(Joint::Sum), args),
            ("prod", _) => self.fold(name, Some(Joint::Product), args),
            ("collect", _) => self.fold(name, None, args),
            ("if", [condition, then, otherwise @ ..]) if otherwise.len() <= 1 => {
                let (condition, then) = self.locally(|this| (this.guard(condition), this.template(then)));
                Template::If(Box::new((condition, then, otherwise.first().map(|tree| self.template(tree)))))
            }
            ("if", _) => {
                self.complain_of_arity(name, args.len(), "`if(condition, value, otherwise)`");
                FAULTY
            }
            _ => self.word_or_own_function(name, args),
        }
    }

    fn word_or_own_function(&mut self, name: &str, args: &[Tree]) -> Template {
        let values = || vocabulary::named(name).filter(|word| matches!(word.meaning, Meaning::Value(_)));
        let compiled = self.templates(args);
        match (values().find(|word| word.inputs() == args.len()), values().next(), vocabulary::named(name).next()) {
            (Some(word), ..) => return Template::Word(word, compiled),
            (_, Some(word), _) => self.complain_of_arity(name, args.len(), &word.explained()),
            (_, _, Some(_)) => self.complain(name, format!("`{name}` is a condition, not a value; put it in `when`")),
            _ => {}
        }
        Template::Named(name.to_owned(), compiled)
    }

    fn fold(&mut self, name: &str, joint: Option<Joint>, args: &[Tree]) -> Template {
        let compiled = self.locally(|this| match args {
            [body, condition] => Some((this.guard(condition), this.template(body))),
            [body, counter, low, high] => {
                let (low, high) = (this.template(low), this.template(high));
                Some((Guard::Between(this.pattern(counter), low, high), this.template(body)))
            }
            _ => None,
        });
        compiled.map(|pair| Template::Fold(joint, Box::new(pair))).unwrap_or_else(|| {
            self.complain_of_arity(
                name,
                args.len(),
                &format!("`{name}(value, ?k, low, high)` or `{name}(value, condition)`"),
            );
            FAULTY
        })
    }

    fn abbreviation(&mut self, index: usize, args: &[Tree]) -> Template {
        let arguments = self.templates(args);
        let Some(body) = self.body_of(index, args.len()) else { return FAULTY };
        if let Some(position) = self.used.iter().position(|(used, _)| *used == index) {
            self.used[position].1.is_remembered = true;
            return Template::Abbreviation(position, arguments);
        }
        // It is listed before its body is compiled, since the body may call it.
        let position = self.used.len();
        self.used.push((index, Abbreviation { slots: 0, is_remembered: false, body: FAULTY }));
        let names = self.context.abbreviations[index].parameters.clone();
        let mut own = Frame { names, ..Frame::default() };
        own.bound.extend(0..own.names.len());
        let outer = std::mem::replace(&mut self.frame, own);
        let first_problem = self.problems.len();
        let body = self.template(&body);
        self.blame_abbreviation(first_problem, index);
        let slots = std::mem::replace(&mut self.frame, outer).names.len();
        let compiled = &mut self.used[position].1;
        (compiled.slots, compiled.body) = (slots, body);
        Template::Abbreviation(position, arguments)
    }

    /// Points the problems found since `first` at the call of the abbreviation that holds them.
    pub(super) fn blame_abbreviation(&mut self, first: usize, index: usize) {
        let name = &self.context.abbreviations[index].name;
        for problem in &mut self.problems[first..] {
            if !problem.message.starts_with("in the abbreviation") {
                problem.message = format!("in the abbreviation `{name}`: {}", problem.message);
            }
            problem.culprit.clone_from(name);
        }
    }
}
