//! Keeping rules off the terms that they cannot apply to, without touching their programs.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::{Plan, RuleId};
use crate::rule::{Demands, Family, Features, Rule};
use crate::term::Term;

/// The most lists of rivals that are kept. This keeps memory flat.
const MAX_LISTS: usize = 4096;

/// What the rules ask of a term, by their ids.
pub struct Gates {
    families: Vec<Family>,
    demands: Vec<Demands>,
    /// The integration rules to try, by the functions in an integral and those of them that act on its variable.
    rivals: RwLock<FxHashMap<[u64; 2], Arc<[RuleId]>>>,
}

impl Gates {
    pub fn new(rules: &[Arc<Rule>]) -> Gates {
        Gates {
            families: rules.iter().map(|rule| rule.signature.family).collect(),
            demands: rules.iter().map(|rule| rule.signature.demands).collect(),
            rivals: RwLock::default(),
        }
    }
}

impl Plan {
    /// Whether a rule's `uses` guards allow a term in which these functions act on the variable.
    #[inline]
    pub(in crate::engine) fn admits(&self, id: RuleId, functions: u64) -> bool {
        self.gates.families[id].admits(functions)
    }

    /// Whether a rule's pattern may match a term with these features.
    #[inline]
    pub(in crate::engine) fn may_match(&self, id: RuleId, features: Features) -> bool {
        self.gates.demands[id].admits(features)
    }

    /// The rules of every round that admit an integral in which `functions` act on the variable, in order.
    pub(in crate::engine) fn rivals(&self, integral: Term, functions: u64, is_teaching: bool) -> Arc<[RuleId]> {
        let index = if is_teaching { &self.taught } else { &self.integrations };
        let find = || index.candidates(integral).into_iter().filter(|&rule| self.admits(rule, functions)).collect();
        if is_teaching || index.looks_at_literals() {
            return find();
        }
        let key = [integral.functions(), functions];
        let known = self.gates.rivals.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        known.unwrap_or_else(|| {
            let found: Arc<[RuleId]> = find();
            let mut lists = self.gates.rivals.write().unwrap_or_else(PoisonError::into_inner);
            if lists.len() < MAX_LISTS {
                lists.insert(key, found.clone());
            }
            found
        })
    }
}
