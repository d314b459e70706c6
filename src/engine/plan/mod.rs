//! The rules of a run, in the order in which they are tried, and indexed by their use.

mod gates;
pub mod identities;

use std::ops::Range;
use std::sync::Arc;

use self::gates::Gates;
use self::identities::Identities;
use crate::rule::{Index, Rule, RuleSet, Stage, declarations};
use crate::term::{Declarations, Function};

/// A rule's place in its [`Plan`].
pub type RuleId = usize;

pub struct Plan {
    rules: Vec<Arc<Rule>>,
    gates: Gates,
    /// The rules of each round of the search.
    pub(super) rounds: Vec<Range<RuleId>>,
    /// The preferred rules come first, and there are this many.
    preferred: usize,
    has_built_in: bool,
    /// What must be in force while the rules are used.
    pub declarations: Arc<Declarations>,
    /// Whether the taught rules go first.
    pub is_textbook: bool,
    pub(super) taught: Index,
    pub(super) taught_finishes: Index,
    pub(super) integrations: Index,
    pub(super) definites: Index,
    pub(super) prefers_definite_rules: bool,
    pub(super) finishes: Index,
    pub(super) joins: Index,
    /// The integration and finishing rules that only the thorough search tries.
    pub(super) on_request: Index,
    pub(super) definitions: Index,
    pub(super) identities: Index,
    /// Those of them that are applied to answers.
    pub(super) shortenings: Index,
    pub(super) for_saturation: Identities,
    pub(super) preferred_identities: Index,
}

/// Whether an integration rule is written as a finishing rule is, for the integral of a derivative.
pub(super) fn is_finishing(rule: &Rule) -> bool {
    rule.signature.is_integration && rule.signature.functions & Function::Derivative.bit() != 0
}

impl Plan {
    /// `prefer` and `without` hold names of rules and ids of formulas.
    pub fn new(set: &RuleSet, prefer: &[String], without: &[String]) -> Plan {
        Plan::in_mode(set, prefer, without, false)
    }

    /// The same, for the textbook mode if that is asked for or a taught rule is preferred.
    pub fn in_mode(set: &RuleSet, prefer: &[String], without: &[String], textbook: bool) -> Plan {
        let is_taught = |id: &String| set.iter().find(|rule| rule.answers_to(id)).is_some_and(Rule::is_taught);
        let is_textbook = textbook || prefer.iter().any(is_taught);
        let preference = |rule: &Rule| prefer.iter().position(|id| rule.answers_to(id));
        let is_wanted = |rule: &&Arc<Rule>| !without.iter().any(|id| rule.answers_to(id));
        let mut rules: Vec<Arc<Rule>> = set.rules.iter().filter(is_wanted).cloned().collect();
        if is_textbook {
            rules.extend(set.textbook().filter(is_wanted).cloned());
        }
        let [mut taught, mut taught_finishes] = std::array::from_fn(|_| Index::default());
        // A user's rule goes first in its stage, so that no decisive built-in rule hides it.
        rules.sort_by_cached_key(|rule| {
            (preference(rule).unwrap_or(usize::MAX), rule.stage, rule.is_built_in, !rule.is_decisive())
        });
        let [mut on_request, mut shortenings] = std::array::from_fn(|_| Index::default());
        let preferred = rules.partition_point(|rule| preference(rule).is_some());
        let [mut integrations, mut finishes, mut joins, mut definitions, mut identities, mut preferred_identities] =
            std::array::from_fn(|_| Index::default());
        let (mut definites, prefers_definite_rules) =
            (Index::default(), rules[..preferred].iter().any(|rule| rule.signature.is_definite()));
        for (id, rule) in rules.iter().enumerate() {
            let (signature, is_preferred) = (&rule.signature, id < preferred);
            if signature.is_definite() && (is_preferred || rule.stage != Stage::OnRequest) {
                definites.insert(id, signature);
            }
            if signature.is_definite() && rule.stage != Stage::Definition {
                continue;
            }
            match rule.stage {
                Stage::Finish if rule.is_taught() => taught_finishes.insert(id, signature),
                stage if signature.is_integration && (is_preferred || (rule.is_taught() && stage.is_searched())) => {
                    taught.insert(id, signature);
                }
                _ => {}
            }
            match rule.stage {
                _ if rule.is_taught() && (signature.is_integration || !is_textbook) => {}
                Stage::Finish => finishes.insert(id, signature),
                Stage::Join => joins.insert(id, signature),
                Stage::Definition => definitions.insert(id, signature),
                Stage::Simplify => {
                    [&mut identities, &mut shortenings].into_iter().for_each(|own| own.insert(id, signature))
                }
                Stage::Explore => identities.insert(id, signature),
                Stage::OnRequest if is_preferred && is_finishing(rule) => finishes.insert(id, signature),
                Stage::OnRequest if signature.is_integration && !is_preferred => on_request.insert(id, signature),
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
        let end = |stage| preferred + rules[preferred..].partition_point(|rule| rule.stage <= stage);
        let stages = rules[preferred..].chunk_by(|a, b| a.stage == b.stage).map(|alike| &alike[0]);
        let searched = stages.filter(|rule| rule.stage.is_searched());
        let mut ends: Vec<RuleId> = [0, preferred].into_iter().chain(searched.map(|rule| end(rule.stage))).collect();
        ends.dedup();
        Plan {
            gates: Gates::new(&rules),
            rounds: ends.windows(2).map(|pair| pair[0]..pair[1]).collect(),
            for_saturation: Identities::of(&rules),
            declarations: declarations(&set.functions, &rules),
            rules,
            preferred,
            has_built_in,
            is_textbook,
            taught,
            taught_finishes,
            integrations,
            definites,
            prefers_definite_rules,
            finishes,
            joins,
            on_request,
            definitions,
            identities,
            shortenings,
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
