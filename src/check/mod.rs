//! Testing a rule's mathematics with no work from its author.
//!
//! A rule's examples are run first. Then instances are drawn from its pattern and grown from its examples; the
//! rule is applied to each, and the two sides are compared numerically.

mod examples;
mod function;
mod instances;
mod mutation;
mod samples;
mod trial;
mod variation;

use self::examples::Until;
use self::instances::Instances;
pub use self::mutation::Mutant;
use self::trial::{Finding, Trial};
use crate::engine::Plan;
use crate::rule::{Rule, RuleSet};
use crate::term::{Abort, Term, budget, guarded, isolated};

/// A rule is tried until this many instances have passed, this many are drawn, or this much work is done.
const INSTANCES: usize = 150;
const DRAWS: usize = 3000;
const WORK: u64 = 5_000_000;
const SEED: u64 = 1861;

/// What [`RuleSet::check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleCheck {
    /// The examples work, and the two sides agreed on this many instances.
    Passed(usize),
    /// Each fault in words: an instance on which the sides differ, or an example that does not work.
    Failed(Vec<String>),
    /// No instance was found on which the sides could be compared.
    Unchecked,
}

impl RuleCheck {
    fn aborted(abort: Abort) -> RuleCheck {
        if matches!(abort, Abort::Bug(_)) { RuleCheck::Failed(vec![abort.to_string()]) } else { RuleCheck::Unchecked }
    }
}

impl RuleSet {
    /// Tests the mathematics of `rule`, which is one of the set, and runs its examples.
    ///
    /// ```
    /// use integrule::{RuleCheck, RuleSet};
    ///
    /// let mut rules = RuleSet::empty();
    /// rules.add_text("mine.ron", r#"(rules: [(name: "root", from: "sqrt(?u^2)", to: "?u")])"#)?;
    /// assert!(rules.iter().all(|rule| matches!(rules.check(rule), RuleCheck::Failed(_))));
    /// # Ok::<(), integrule::RuleError>(())
    /// ```
    pub fn check(&self, rule: &Rule) -> RuleCheck {
        guarded(u64::MAX, || self.check_until(rule, Until::End)).unwrap_or_else(RuleCheck::aborted)
    }

    fn check_until(&self, rule: &Rule, until: Until) -> RuleCheck {
        let name = [rule.name().to_owned()];
        let (preferring, without) = (Plan::new(self, &name, &[]), Plan::in_mode(self, &[], &name, rule.is_taught()));
        let check = || {
            let mut report = examples::run(rule, &preferring, until);
            if until == Until::FirstFault && !report.faults.is_empty() {
                return RuleCheck::Failed(report.faults);
            }
            let mut trial = Trial::new(rule, &without);
            match test_instances(&mut trial, &report.subjects) {
                Ok(passed) => {
                    report.confirmed += if trial.has_open_question { trial.passed_with_values } else { passed }
                }
                Err(fault) => report.faults.insert(0, fault),
            }
            match report.confirmed {
                _ if !report.faults.is_empty() => RuleCheck::Failed(report.faults),
                0 => RuleCheck::Unchecked,
                count => RuleCheck::Passed(count),
            }
        };
        // A function whose derivative the rule gives must not be tested against that very derivative.
        isolated(&without.declarations, u64::MAX, check).unwrap_or_else(RuleCheck::aborted)
    }
}

/// The number of instances that passed, or the first fault.
fn test_instances(trial: &mut Trial, seeds: &[Term]) -> Result<usize, String> {
    let mut instances = Instances::new(&trial.rule.program, seeds, SEED);
    let (start, mut passed) = (budget::spent(), 0);
    for _ in 0..DRAWS {
        let Some(subject) = instances.draw() else { continue };
        let application = trial.apply(subject);
        instances.note(subject, application.progress());
        match trial.compare(subject, &application.results, seeds.contains(&subject)) {
            Finding::Agree => passed += 1,
            Finding::Differ(fault) => return Err(fault),
            Finding::Nothing => {}
        }
        if passed >= INSTANCES || budget::spent() - start > WORK {
            break;
        }
    }
    Ok(passed)
}
