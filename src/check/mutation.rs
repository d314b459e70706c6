//! Mutation testing of the check: the built-in rules, each with a mistake put into its result.

use std::fmt;
use std::sync::Arc;

use super::RuleCheck;
use super::examples::{self, Until};
use super::instances::Instances;
use super::trial::Trial;
use crate::engine::Plan;
use crate::numeric::{Random, sample_values, value_at};
use crate::rule::program::{Joint, Template};
use crate::rule::{Rule, RuleSet};
use crate::term::{Function, Number, Term, isolated};

#[derive(Clone, Copy, Debug)]
enum Mutation {
    Sign,
    Coefficient,
    Exponent,
}

impl Mutation {
    /// The places of `template` that this kind of mutation changes.
    fn visit(self, template: &mut Template, is_exponent: bool, change: &mut dyn FnMut(&mut Template)) {
        let mut visit_all =
            |templates: &mut [Template]| templates.iter_mut().for_each(|t| self.visit(t, false, change));
        match template {
            Template::Group(_, args)
            | Template::Named(_, args)
            | Template::Word(_, args)
            | Template::Abbreviation(_, args) => visit_all(args),
            Template::Call(_, args) => visit_all(&mut args[..1]),
            Template::Negate(inner) => self.visit(inner, false, change),
            Template::Fold(_, fold) => self.visit(&mut fold.1, false, change),
            Template::If(branches) => {
                visit_all(std::slice::from_mut(&mut branches.1));
                visit_all(branches.2.as_mut_slice());
            }
            Template::Power(pair) => {
                self.visit(&mut pair[0], false, change);
                self.visit(&mut pair[1], true, change);
            }
            _ => {}
        }
        let applies = match self {
            Mutation::Sign => !is_exponent,
            Mutation::Coefficient => {
                !is_exponent && matches!(template, Template::Number(_) | Template::Group(Joint::Product, _))
            }
            Mutation::Exponent => is_exponent,
        };
        if applies {
            change(template);
        }
    }

    /// Changes one place, chosen by `choice`. Returns whether there was any.
    fn apply(self, template: &mut Template, choice: u64) -> bool {
        let mut places = 0;
        self.visit(template, false, &mut |_| places += 1);
        let mut place = 0;
        self.visit(template, false, &mut |part| {
            if place == choice % places {
                let old = std::mem::replace(part, Template::Number(Number::ZERO));
                *part = match self {
                    Mutation::Sign => Template::Negate(Box::new(old)),
                    Mutation::Coefficient => Template::Group(Joint::Product, vec![Template::Number(2.into()), old]),
                    Mutation::Exponent => Template::Group(Joint::Sum, vec![Template::Number(Number::ONE), old]),
                };
            }
            place += 1;
        });
        places > 0
    }
}

/// Whether two results differ, by symbolic derivatives and plain values: not the way that the check compares.
fn differ(subject: Term, results: [Term; 2]) -> bool {
    let (domain, [a, b]) = match subject.as_call(Function::Integral) {
        Some(&[integrand, x]) => (integrand, results.map(|result| result.derivative(x))),
        _ => (subject, results),
    };
    sample_values(&Term::list(&[domain, a, b]).symbols(), 12).iter().any(|point| {
        let mut is_real = true;
        domain.walk(|part| {
            is_real &= value_at(part, point).is_none_or(|value| value.im == 0.0);
            is_real
        });
        is_real && value_at(a, point).zip(value_at(b, point)).is_some_and(|(a, b)| (a - b).norm() > 1e-9 * a.norm())
    })
}

/// A built-in rule with a wrong sign, coefficient or exponent. It displays as its mutation and its name.
pub struct Mutant {
    mutation: Mutation,
    /// The place of the original among the built-in rules.
    index: usize,
    rule: Arc<Rule>,
}

impl Mutant {
    /// One of each kind for each rule that has a place for it. Those of definite integrals, the slowest to check, come first.
    pub fn all() -> Vec<Mutant> {
        let mut all = Vec::new();
        for mutation in [Mutation::Sign, Mutation::Coefficient, Mutation::Exponent] {
            let mut random = Random(mutation as u64);
            for (index, mut rule) in RuleSet::load_built_in().rules.into_iter().enumerate() {
                if Arc::get_mut(&mut rule).is_some_and(|own| mutation.apply(&mut own.program.template, random.bits())) {
                    all.push(Mutant { mutation, index, rule });
                }
            }
        }
        all.sort_by_key(|mutant| !mutant.rule.program.is_definite());
        all
    }

    /// Whether it fails the check, in the place of the original.
    pub fn is_caught(&self) -> bool {
        let mut mutated = RuleSet::built_in();
        mutated.rules[self.index] = self.rule.clone();
        matches!(mutated.check_until(&self.rule, Until::FirstFault), RuleCheck::Failed(_))
    }

    /// Whether it and the original give different values on any of many instances that the check does not draw.
    pub fn changes_the_value(&self) -> bool {
        let original = RuleSet::built_in();
        let rule = &original.rules[self.index];
        let plan = Plan::new(&original, &[rule.name().to_owned()], &[]);
        let search = || {
            let mut instances = Instances::new(&rule.program, &examples::run(rule, &plan, Until::End).subjects, 7);
            let mut trials = [Trial::new(rule, &plan), Trial::new(&self.rule, &plan)];
            (0..5000).any(|_| {
                let Some(subject) = instances.draw() else { return false };
                let [own, other] = trials.each_mut().map(|trial| trial.apply(subject));
                instances.note(subject, own.progress());
                let pair = own.results.first().zip(other.results.first());
                pair.is_some_and(|(&a, &b)| !own.results.contains(&b) && differ(subject, [a, b]))
            })
        };
        // A definite rule's trials give no results to compare.
        !rule.program.is_definite() && isolated(&plan.declarations, 3 * super::WORK, search).unwrap_or(false)
    }
}

impl fmt::Display for Mutant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} in {}", self.mutation, self.rule.name())
    }
}
