//! The rules of a run, in the order in which they are tried, and indexed by their use.

use std::sync::Arc;

use crate::rule::{Index, Rule, RuleSet, Stage, declarations};
use crate::term::Declarations;

/// A rule's place in its [`Plan`].
pub type RuleId = usize;

pub struct Plan {
    rules: Vec<Arc<Rule>>,
    /// The preferred rules come first, and there are this many.
    preferred: usize,
    has_built_in: bool,
    /// What must be in force while the rules are used.
    pub declarations: Arc<Declarations>,
    pub(super) integrations: Index,
    pub(super) finishes: Index,
    pub(super) joins: Index,
    pub(super) definitions: Index,
    pub(super) identities: Index,
    pub(super) preferred_identities: Index,
}

impl Plan {
    /// `prefer` and `without` hold names of rules and ids of formulas.
    pub fn new(set: &RuleSet, prefer: &[String], without: &[String]) -> Plan {
        let preference = |rule: &Rule| prefer.iter().position(|id| rule.answers_to(id));
        let is_wanted = |rule: &&Arc<Rule>| !without.iter().any(|id| rule.answers_to(id));
        let mut rules: Vec<Arc<Rule>> = set.rules.iter().filter(is_wanted).cloned().collect();
        // A user's rule goes first in its stage, so that no decisive built-in rule hides it.
        rules.sort_by_cached_key(|rule| {
            (preference(rule).unwrap_or(usize::MAX), rule.stage, rule.is_built_in, !rule.is_decisive())
        });
        let preferred = rules.partition_point(|rule| preference(rule).is_some());
        let [mut integrations, mut finishes, mut joins, mut definitions, mut identities, mut preferred_identities] =
            std::array::from_fn(|_| Index::default());
        for (id, rule) in rules.iter().enumerate() {
            let (signature, is_preferred) = (&rule.signature, id < preferred);
            match rule.stage {
                Stage::Finish => finishes.insert(id, signature),
                Stage::Join => joins.insert(id, signature),
                Stage::Definition => definitions.insert(id, signature),
                Stage::Simplify | Stage::Explore => identities.insert(id, signature),
                stage if signature.is_integration && (is_preferred || stage.is_searched()) => {
                    integrations.insert(id, signature)
                }
                _ => {}
            }
            if is_preferred && !signature.is_integration {
                preferred_identities.insert(id, signature);
            }
        }
        let has_built_in = rules.iter().any(|rule| rule.is_built_in);
        Plan {
            declarations: declarations(&set.functions, &rules),
            rules,
            preferred,
            has_built_in,
            integrations,
            finishes,
            joins,
            definitions,
            identities,
            preferred_identities,
        }
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id]
    }

    pub(super) fn is_preferred(&self, id: RuleId) -> bool {
        id < self.preferred
    }

    /// A whole library that replaces the built-in rules, such as a checkout's, runs as they do: only answers are checked.
    pub(super) fn trusts_all(&self) -> bool {
        const LIBRARY_SIZE: usize = 200;
        !self.has_built_in && self.rules.len() >= LIBRARY_SIZE
    }

    pub(super) fn has_preferences(&self) -> bool {
        self.preferred > 0
    }

    /// The round of the search in which a rule is tried: `None`, the first, for a preferred one.
    pub(super) fn round(&self, id: RuleId) -> Option<Stage> {
        (!self.is_preferred(id)).then(|| self.rule(id).stage)
    }
}
