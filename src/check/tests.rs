//! The built-in rules pass their check, and the check catches wrong rules.

use std::sync::Arc;
use std::thread;

use super::instances::Instances;
use super::trial::Trial;
use super::{RuleCheck, examples};
use crate::engine::Plan;
use crate::numeric::{Random, sample_values, value_at};
use crate::rule::RuleSet;
use crate::rule::program::{Joint, Template};
use crate::term::{Function, Number, Term, isolated};

fn check_of(fields: &str) -> RuleCheck {
    let mut rules = RuleSet::built_in();
    rules.add_text("test.ron", &format!("(rules: [(name: \"under-test\", {fields})])")).unwrap();
    rules.check(rules.iter().find(|rule| rule.name() == "under-test").unwrap())
}

#[test]
fn every_built_in_rule_passes() {
    let rules = RuleSet::built_in();
    let checks = rules.iter().map(|rule| (rule.name(), rules.check(rule)));
    let others: Vec<_> = checks.filter(|(_, check)| !matches!(check, RuleCheck::Passed(_))).collect();
    assert!(others.is_empty(), "{others:#?}");
}

#[test]
fn wrong_rules_fail_without_examples() {
    for fields in [
        r#"from: "int(sin(?x), ?x)", to: "cos(?x)""#,
        r#"from: "sqrt(?u^2)", to: "?u""#,
        r#"from: "log(?u*?v)", to: "log(?u) + log(?v)""#,
        r#"from: "int(cos(?u), ?x)", when: ["linear(?u, ?x, ?a, ?b)"], to: "sin(?u)""#,
        r#"from: "int(?x^?n, ?x)", to: "?x^(?n + 1)/(?n + 1)""#,
        r#"from: "int(1/sqrt(?a - ?x^2), ?x)", when: ["free(?a, ?x)", "?c^2 := ?a"], to: "asin(?x/?c)""#,
        r#"from: "int(sin(?x)^?m*cos(?x)^?n, ?x)", when: ["integer(?m)", "?m + ?n = -2"], to: "tan(?x)^(?m + 1)""#,
    ] {
        assert!(matches!(check_of(fields), RuleCheck::Failed(_)), "{fields}");
    }
}

#[test]
fn a_rule_with_no_instance_is_unchecked() {
    assert_eq!(check_of(r#"from: "sin(?n)", when: ["integer(?n)", "?n^2 = 2"], to: "0""#), RuleCheck::Unchecked);
    assert_eq!(check_of(r#"from: "twice(?u)", to: "2*?u""#), RuleCheck::Unchecked);
}

#[test]
fn examples_must_use_the_rule_and_give_what_they_state() {
    let check = |example: &str| check_of(&format!(r#"from: "twice(?u)", to: "2*?u", examples: ["{example}"]"#));
    assert_eq!(check("twice(y) = 2*y"), RuleCheck::Passed(1));
    for example in ["twice(y) = 3*y", "y + y", "twice(y"] {
        assert!(matches!(check(example), RuleCheck::Failed(_)), "{example}");
    }
}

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

/// Whether the rules at `index` give different values on any of many instances that the check does not draw.
fn changes_the_value(original: &RuleSet, mutated: &RuleSet, index: usize) -> bool {
    let (rule, mutant) = (&original.rules[index], &mutated.rules[index]);
    let plan = Plan::new(original, &[rule.name().to_owned()], &[]);
    let search = || {
        let mut instances = Instances::new(&rule.program, &examples::run(rule, &plan).subjects, 7);
        let mut trials = [Trial::new(rule, &plan), Trial::new(mutant, &plan)];
        (0..5000).any(|_| {
            let Some(subject) = instances.draw() else { return false };
            let [own, other] = trials.each_mut().map(|trial| trial.apply(subject));
            instances.note(subject, own.progress());
            let pair = own.results.first().zip(other.results.first());
            pair.is_some_and(|(&a, &b)| !own.results.contains(&b) && differ(subject, [a, b]))
        })
    };
    isolated(&plan.declarations, 3 * super::WORK, search).unwrap_or(false)
}

/// How many mutants of this kind the check catches, and those that change the value but get past it.
fn hunt(mutation: Mutation) -> (usize, Vec<String>) {
    let (original, mut random) = (RuleSet::built_in(), Random(mutation as u64));
    let (mut caught, mut missed) = (0, Vec::new());
    for (index, mut mutant) in RuleSet::load_built_in().rules.into_iter().enumerate() {
        if !mutation.apply(&mut Arc::get_mut(&mut mutant).unwrap().program.template, random.bits()) {
            continue;
        }
        let mut mutated = original.clone();
        mutated.rules[index] = mutant.clone();
        if matches!(mutated.check(&mutant), RuleCheck::Failed(_)) {
            caught += 1;
        } else if changes_the_value(&original, &mutated, index) {
            missed.push(format!("{mutation:?} in {}", mutant.name()));
        }
    }
    (caught, missed)
}

#[test]
fn the_check_catches_nearly_every_mutant_that_changes_the_value() {
    let hunts =
        [Mutation::Sign, Mutation::Coefficient, Mutation::Exponent].map(|kind| thread::spawn(move || hunt(kind)));
    let (caught, missed): (Vec<_>, Vec<_>) = hunts.into_iter().map(|hunt| hunt.join().unwrap()).unzip();
    let (caught, missed) = (caught.iter().sum::<usize>(), missed.concat());
    println!("caught {caught} mutants, missed {missed:?}");
    assert!(caught > 0 && missed.len() * 50 <= caught + missed.len(), "caught {caught}, missed {missed:#?}");
}
