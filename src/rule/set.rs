//! A loaded rule, and a set of them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};

use super::compile::{self, Context};
use super::fault::{RuleError, RuleFault};
use super::format::{RuleRecord, Stage};
use super::function::DeclaredFunction;
use super::load::{self, Source};
use super::mirror::{Case, Mirrors};
use super::program::Program;
use super::signature::Signature;
use crate::syntax::{self, Tree};

/// A value that is made on first use.
pub type Lazy<T> = LazyLock<T, Box<dyn FnOnce() -> T + Send>>;

pub(super) fn lazy<T>(make: impl FnOnce() -> T + Send + 'static) -> Lazy<T> {
    LazyLock::new(Box::new(make))
}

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
                    let shown = format!("{name}(?{}) := {body}", definition.parameters.join(", ?"));
                    pending.push(body);
                    shown
                });
            });
        }
        used.into_values().collect()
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

    fn shown(&self, formula: &str) -> String {
        self.tree(formula).map_or_else(|| formula.to_owned(), |tree| tree.to_string())
    }
}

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
    /// Whether the built-in rules of the textbook mode belong to it, beside `rules`.
    pub(super) has_textbook: bool,
}

impl RuleSet {
    /// No rules: nothing integrates.
    pub fn empty() -> RuleSet {
        RuleSet::default()
    }

    /// The rules of the crate's `rules` folder.
    pub fn built_in() -> RuleSet {
        static LOADED: OnceLock<RuleSet> = OnceLock::new();
        LOADED.get_or_init(RuleSet::load_built_in).clone()
    }

    /// The built-in rules, shared with no other set.
    pub(crate) fn load_built_in() -> RuleSet {
        super::built_in::load()
    }

    /// Lets other files use these mirrors, unless their names are taken.
    pub(super) fn share_mirrors(&mut self, mirrors: &Mirrors) {
        for (name, cases) in mirrors {
            self.mirrors.entry(name.clone()).or_insert_with(|| cases.clone());
        }
    }

    /// Adds the rules in RON text; `file` names it in messages. After an error the set is unchanged.
    pub fn add_text(&mut self, file: &str, text: &str) -> Result<(), RuleError> {
        load::add(self, &[Source { file, text }])
    }

    /// Adds a RON file, or every `.ron` file below a folder. After an error the set is unchanged.
    pub fn add_path(&mut self, path: impl AsRef<Path>) -> Result<(), RuleError> {
        let mut files = Vec::new();
        let mut faults = Vec::new();
        read_files(path.as_ref(), 0, &mut files, &mut faults);
        if files.is_empty() && faults.is_empty() {
            let folder = path.as_ref().display().to_string();
            faults.push(RuleFault::unreadable(&folder, "this folder holds no `.ron` file".into()));
        }
        let sources: Vec<_> = files.iter().map(|(file, text)| Source { file, text }).collect();
        let mut extended = self.clone();
        faults.extend(load::add(&mut extended, &sources).err().into_iter().flat_map(|error| error.faults));
        if !faults.is_empty() {
            return Err(RuleError { faults });
        }
        *self = extended;
        Ok(())
    }

    /// The rules, in the order in which they were added, and then the built-in ones of the textbook mode.
    pub fn iter(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().chain(self.textbook()).map(Arc::as_ref)
    }

    /// The built-in rules of the textbook mode, but for those whose name a user's rule has. Nothing is read until
    /// the first is taken.
    pub(crate) fn textbook(&self) -> impl Iterator<Item = &Arc<Rule>> {
        let is_replaced = |name: &str| self.rules.iter().any(|own| !own.is_built_in && own.name == name);
        let stored = self.has_textbook.then_some(&super::built_in::TEXTBOOK).into_iter();
        stored.flat_map(|rules| rules.iter()).filter(move |rule| !is_replaced(&rule.name))
    }

    /// The declared functions, in the order in which they were added.
    pub fn functions(&self) -> impl Iterator<Item = &DeclaredFunction> {
        self.functions.iter().map(Arc::as_ref)
    }
}

fn read_files(path: &Path, depth: usize, files: &mut Vec<(String, String)>, faults: &mut Vec<RuleFault>) {
    /// Ends a circle of links.
    const MAX_FOLDER_DEPTH: usize = 16;
    let name = path.display().to_string();
    let read = if path.is_dir() {
        std::fs::read_dir(path).map(|entries| {
            let mut inner: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
            inner.sort();
            for path in inner.iter().filter(|path| path.file_name().is_none_or(|n| n.as_encoded_bytes()[0] != b'.')) {
                let is_ron = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"));
                if is_ron || (path.is_dir() && depth < MAX_FOLDER_DEPTH) {
                    read_files(path, depth + 1, files, faults);
                }
            }
        })
    } else {
        std::fs::read(path).map(|bytes| files.push((name.clone(), syntax::decode(&bytes))))
    };
    faults.extend(read.err().map(|error| RuleFault::unreadable(&name, format!("cannot be read: {error}"))));
}
