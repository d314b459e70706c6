//! The identities of a plan, sorted by the way in which saturation matches them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{Plan, RuleId};
use crate::rule::program::{Pattern, Program, Template};
use crate::rule::{Index, Rule, Stage};
use crate::term::{Term, View};

#[derive(Default)]
pub struct Identities {
    /// The user's structural identities and definitions, by the name at their top. They match on classes alone.
    structural: FxHashMap<String, Vec<RuleId>>,
    /// All other identities, and those of them that are the user's. They match on terms.
    formulas: Index,
    own_formulas: Index,
    /// The names at the top of the user's identities and definitions.
    own_names: FxHashSet<String>,
    has_own_formulas: bool,
    has_structural_definitions: bool,
}

fn top_name(program: &Program) -> Option<&str> {
    if let Pattern::Named(name, _) = &program.pattern { Some(name) } else { None }
}

/// Whether a rule only rearranges functions that are not built in, with no guard and no arithmetic.
fn is_structural(program: &Program) -> bool {
    fn of_pattern(pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Named(_, args) => args.iter().all(of_pattern),
            _ => matches!(pattern, Pattern::Hole(_) | Pattern::Number(_) | Pattern::Constant(_) | Pattern::Symbol(_)),
        }
    }
    fn of_template(own: &Template) -> bool {
        match own {
            Template::Named(_, args) => args.iter().all(of_template),
            _ => matches!(own, Template::Hole(_) | Template::Number(_) | Template::Constant(_) | Template::Symbol(_)),
        }
    }
    top_name(program).is_some()
        && program.guards.is_empty()
        && of_pattern(&program.pattern)
        && of_template(&program.template)
}

impl Identities {
    pub fn of(rules: &[Arc<Rule>]) -> Identities {
        let mut own = Identities::default();
        for (id, rule) in rules.iter().enumerate() {
            if !matches!(rule.stage, Stage::Simplify | Stage::Explore | Stage::Definition) {
                continue;
            }
            let name = (!rule.is_built_in).then(|| top_name(&rule.program)).flatten();
            own.own_names.extend(name.map(str::to_owned));
            if let Some(name) = name.filter(|_| is_structural(&rule.program)) {
                own.structural.entry(name.to_owned()).or_default().push(id);
                own.has_structural_definitions |= rule.stage == Stage::Definition;
            } else if rule.stage != Stage::Definition || name.is_some() {
                own.formulas.insert(id, &rule.signature);
                if !rule.is_built_in {
                    own.own_formulas.insert(id, &rule.signature);
                    own.has_own_formulas = true;
                }
            }
        }
        own
    }
}

impl Plan {
    pub fn is_structural(&self, id: RuleId) -> bool {
        !self.rule(id).is_built_in && is_structural(&self.rule(id).program)
    }

    pub fn structural_identities(&self, name: &str) -> &[RuleId] {
        self.for_saturation.structural.get(name).map_or(&[], Vec::as_slice)
    }

    /// The identities that are not structural and may match at the top of `member`, with parts from `contents`.
    pub fn formulas_for(&self, member: Term, contents: Term) -> Vec<RuleId> {
        let mut found = self.for_saturation.formulas.candidates_within(member, contents);
        // A built-in pattern with no shape is for a sum or product, and would only waste time here.
        if member.args().is_empty() || matches!(member.view(), View::Named(..)) {
            found.retain(|&id| !self.rule(id).is_built_in || top_name(&self.rule(id).program).is_some());
        }
        found
    }

    pub fn has_own_formulas(&self) -> bool {
        self.for_saturation.has_own_formulas
    }

    pub fn has_own_identities(&self) -> bool {
        self.has_own_formulas() || !self.for_saturation.structural.is_empty()
    }

    pub fn has_structural_definitions(&self) -> bool {
        self.for_saturation.has_structural_definitions
    }

    pub fn has_rules_on(&self, name: &str) -> bool {
        self.for_saturation.own_names.contains(name)
    }

    /// Whether an identity of the user's may match somewhere in `term`.
    pub fn may_rewrite(&self, term: Term) -> bool {
        let mut may = false;
        term.walk(|part| {
            may |= matches!(part.view(), View::Named(name, _) if self.has_rules_on(name))
                || !self.for_saturation.own_formulas.candidates(part).is_empty();
            !may && self.has_own_identities()
        });
        may
    }
}
