//! A set of rules and declared functions. `load` fills one.

use std::sync::{Arc, LazyLock};

use super::function::DeclaredFunction;
use super::loaded::Rule;
use super::mirror::Mirrors;

/// A collection of rules. Cloning one is cheap.
///
/// ```
/// let mut rules = integrule::RuleSet::empty();
/// rules.add_text("mine.ron", r#"(rules: [(name: "cosine", from: "int(cos(?x), ?x)", to: "sin(?x)")])"#)?;
/// assert_eq!(rules.iter().map(|rule| rule.name()).collect::<Vec<_>>(), ["cosine"]);
/// # Ok::<(), integrule::RuleError>(())
/// ```
#[derive(Clone, Default)]
pub struct RuleSet {
    pub(crate) rules: Vec<Arc<Rule>>,
    pub(crate) functions: Vec<Arc<DeclaredFunction>>,
    pub(super) mirrors: Mirrors,
    /// The built-in rules of the textbook mode, if they belong to it beside `rules`.
    pub(super) textbook: Option<&'static LazyLock<Vec<Arc<Rule>>>>,
}

impl RuleSet {
    /// No rules: nothing integrates.
    pub fn empty() -> RuleSet {
        RuleSet::default()
    }

    /// Lets other files use these mirrors, unless their names are taken.
    pub(super) fn share_mirrors(&mut self, mirrors: &Mirrors) {
        for (name, cases) in mirrors {
            self.mirrors.entry(name.clone()).or_insert_with(|| cases.clone());
        }
    }

    /// The rules, in the order in which they were added, and then the built-in ones of the textbook mode.
    pub fn iter(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().chain(self.textbook()).map(Arc::as_ref)
    }

    /// The built-in rules of the textbook mode, but for those whose name a user's rule has. Nothing is read until
    /// the first is taken.
    pub(crate) fn textbook(&self) -> impl Iterator<Item = &Arc<Rule>> {
        let is_replaced = |name: &str| self.rules.iter().any(|own| !own.is_built_in && own.name == name);
        self.textbook.into_iter().flat_map(|rules| rules.iter()).filter(move |rule| !is_replaced(&rule.name))
    }

    /// The declared functions, in the order in which they were added.
    pub fn functions(&self) -> impl Iterator<Item = &DeclaredFunction> {
        self.functions.iter().map(Arc::as_ref)
    }
}
