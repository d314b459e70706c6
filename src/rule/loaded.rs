//! One loaded rule: what it was written as, and its program.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::compile::{self, Context};
use super::folding::folded;
use super::format::{Method, RuleRecord, Stage};
use super::lazy::Lazy;
use super::mirror::Case;
use super::program::Program;
use super::signature::Signature;
use super::working::Working;
use crate::syntax::{self, Tree};
use crate::term::{Term, guarded};

/// What a rule was written as.
#[derive(Clone)]
pub(super) struct Origin {
    pub file: Arc<str>,
    pub record: Arc<RuleRecord>,
    pub case: Arc<Case>,
    pub context: Arc<Context>,
}

/// One rewrite rule. A mirrored record gives one for each case.
pub struct Rule {
    pub(super) name: String,
    formulas: Vec<String>,
    pub(super) origin: Origin,
    pub(crate) stage: Stage,
    pub(crate) is_built_in: bool,
    pub(crate) signature: Signature,
    pub(crate) program: Lazy<Program>,
}

impl Rule {
    pub(super) fn new(origin: Origin, is_built_in: bool, signature: Signature, program: Lazy<Program>) -> Rule {
        let (record, case) = (&origin.record, &origin.case);
        let formulas = record.formulas.iter().filter_map(|id| case.select(id)).map(|id| case.fill(id)).collect();
        let (name, stage) =
            (case.fill(&record.name), record.stage.meant(signature.is_integration || signature.is_definite()));
        Rule { name, formulas, origin, stage, is_built_in, signature, program }
    }

    /// The name, which no other rule of its set has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the rule does, in words.
    pub fn doc(&self) -> String {
        self.origin.case.fill(&self.origin.record.doc)
    }

    /// The file that holds it.
    pub fn file(&self) -> &str {
        &self.origin.file
    }

    /// The ids of the published formulas that it encodes.
    pub fn formulas(&self) -> &[String] {
        &self.formulas
    }

    /// The pattern, in infix.
    pub fn from(&self) -> String {
        self.shown(&self.origin.record.from)
    }

    /// The guards, in infix.
    pub fn when(&self) -> Vec<String> {
        self.origin.record.when.iter().map(|guard| self.shown(guard)).collect()
    }

    /// The result, in infix.
    pub fn to(&self) -> String {
        self.shown(&self.origin.record.to)
    }

    /// Expressions that the rule applies to, some followed by `= expected result`.
    pub fn examples(&self) -> Vec<String> {
        let own = self.origin.record.examples.iter().filter_map(|example| self.origin.case.select(example));
        own.map(|example| if self.origin.case.is_mirrored() { self.shown(example) } else { example.to_owned() })
            .collect()
    }

    /// The abbreviations of its file that it uses, in infix.
    pub fn abbreviations(&self) -> Vec<String> {
        guarded(u64::MAX, || self.used_abbreviations()).unwrap_or_default()
    }

    fn used_abbreviations(&self) -> Vec<String> {
        let mut pending: Vec<Tree> =
            self.origin.record.when.iter().chain([&self.origin.record.to]).filter_map(|f| self.tree(f)).collect();
        let mut used = BTreeMap::new();
        while let Some(tree) = pending.pop() {
            compile::walk(&tree, &mut |node| {
                let Tree::Call(name, _) = node else { return };
                let Some(index) = self.origin.context.abbreviations.iter().position(|own| own.name == *name) else {
                    return;
                };
                used.entry(index).or_insert_with(|| {
                    let definition = &self.origin.context.abbreviations[index];
                    let body = self.origin.case.applied(&definition.body);
                    let shown =
                        format!("{name}(?{}) := {}", definition.parameters.join(", ?"), self.printed(body.clone()));
                    pending.push(body);
                    shown
                });
            });
        }
        used.into_values().collect()
    }

    pub(crate) fn method(&self) -> Method {
        self.origin.record.method
    }

    /// Whether it is a method of a calculus course, which only the textbook mode uses.
    pub(crate) fn is_taught(&self) -> bool {
        self.method() != Method::Other
    }

    /// The working, given the values of its formulas.
    pub(crate) fn working(&self, values: &[Option<Term>]) -> Working {
        Working::of(&self.origin.record, &self.origin.case, values)
    }

    /// Whether, once it applies, no other rule is tried.
    pub(crate) fn is_decisive(&self) -> bool {
        self.origin.record.decisive
    }

    /// Whether its two sides are one term, whatever the holes stand for.
    pub(crate) fn changes_nothing(&self) -> bool {
        let term = |formula: &str| compile::with_opaque_holes(&self.tree(formula)?).to_term();
        term(&self.origin.record.from).is_some_and(|from| Some(from) == term(&self.origin.record.to))
    }

    /// Whether `id` is its name or one of its formulas.
    pub(crate) fn answers_to(&self, id: &str) -> bool {
        self.name == id || self.formulas.iter().any(|formula| formula == id)
    }

    fn tree(&self, formula: &str) -> Option<Tree> {
        Some(self.origin.case.applied(&syntax::read_formula(formula).ok()?))
    }

    fn printed(&self, tree: Tree) -> String {
        if self.origin.case.is_mirrored() { folded(tree) } else { tree }.to_string()
    }

    fn shown(&self, formula: &str) -> String {
        let print = || self.tree(formula).map(|tree| self.printed(tree));
        guarded(u64::MAX, print).ok().flatten().unwrap_or_else(|| formula.to_owned())
    }
}
