//! Mirrors: one written rule stands for several, such as those for the sine and the cosine.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::format::MirrorRecord;
use crate::syntax::{self, Operator, Tree};

/// The cases of each mirror, by its name.
pub type Mirrors = BTreeMap<String, Vec<Arc<Case>>>;

/// One case of a mirror: what each placeholder stands for.
#[derive(Clone, Debug, Default)]
pub struct Case {
    pub name: String,
    meanings: Vec<(String, Tree)>,
}

impl Case {
    /// Reads a file's mirrors. A faulty case is left out, and `report` gets its text and the message.
    pub fn read_all(records: &BTreeMap<String, MirrorRecord>, mut report: impl FnMut(&str, String)) -> Mirrors {
        let mut read = |(name, text): (&String, &String)| {
            Case::read(name, text).map_err(|why| report(text, why)).ok().map(Arc::new)
        };
        records.iter().map(|(name, cases)| (name.clone(), cases.iter().filter_map(&mut read).collect())).collect()
    }

    /// The cases of a rule with this `mirror`, from the first of `known` that has it. A rule with none has one plain case.
    pub fn all_of(mirror: &str, known: [&Mirrors; 2]) -> Option<Vec<Arc<Case>>> {
        known
            .iter()
            .find_map(|own| own.get(mirror).cloned())
            .or_else(|| mirror.is_empty().then(|| vec![Arc::default()]))
    }

    /// Reads a list such as `F = sin, G = cos, s = 1`.
    fn read(name: &str, text: &str) -> Result<Case, String> {
        let meaning = |item: &str| {
            let (placeholder, value) = item.split_once('=')?;
            let value = match value.trim() {
                name if name.starts_with(char::is_alphabetic)
                    && name.chars().all(|c| c.is_alphanumeric() || c == '_') =>
                {
                    Tree::Name(name.to_owned())
                }
                formula => syntax::read_formula(formula).ok()?,
            };
            Some((placeholder.trim().to_owned(), value))
        };
        let meanings = text.split(',').map(meaning).collect::<Option<_>>();
        let remedy = || format!("the case `{name}` is not a list such as `F = sin, G = cos, s = 1`");
        Ok(Case { name: name.to_owned(), meanings: meanings.ok_or_else(remedy)? })
    }

    pub fn is_mirrored(&self) -> bool {
        !self.meanings.is_empty()
    }

    /// The names that this case puts for its placeholders.
    pub fn applied_names(&self) -> impl Iterator<Item = &str> {
        self.meanings.iter().flat_map(|(_, value)| value.nodes()).filter_map(|node| match node {
            Tree::Name(name) | Tree::Call(name, _) => Some(name.as_str()),
            _ => None,
        })
    }

    fn meaning(&self, placeholder: &str) -> Option<&Tree> {
        self.meanings.iter().find(|(name, _)| name.bytes().eq(placeholder.bytes())).map(|(_, value)| value)
    }

    /// The tree with this case's functions and values for the placeholders.
    pub fn applied(&self, tree: &Tree) -> Tree {
        let mut tree = tree.clone();
        self.apply(&mut tree);
        tree
    }

    pub fn apply(&self, tree: &mut Tree) {
        match tree {
            _ if !self.is_mirrored() => {}
            Tree::Name(name) => {
                if let Some(value) = self.meaning(name) {
                    *tree = value.clone();
                }
            }
            Tree::Call(name, args) => {
                if let Some(Tree::Name(function)) = self.meaning(name) {
                    name.clone_from(function);
                }
                args.iter_mut().for_each(|arg| self.apply(arg));
            }
            Tree::Operation(operator, args) => {
                args.iter_mut().for_each(|arg| self.apply(arg));
                // A sign placeholder that turned out to be 1 should cost nothing when the rule is applied.
                if *operator == Operator::Multiply && args.len() > 1 && is_one(&args[0]) {
                    args.remove(0);
                    if args.len() == 1 {
                        *tree = args.remove(0);
                    }
                }
            }
            Tree::Number(_) | Tree::Hole(_) => {}
        }
    }

    /// A name or description, with this case's name for `{}`.
    pub fn fill(&self, text: &str) -> String {
        if self.is_mirrored() { text.replace("{}", &self.name) } else { text.to_owned() }
    }

    /// The entry, unless a prefix such as `sin, cos:` keeps it for other cases.
    pub fn select<'a>(&self, entry: &'a str) -> Option<&'a str> {
        match entry.split_once(':').filter(|_| self.is_mirrored()) {
            Some((cases, rest)) => cases.split(',').any(|case| case.trim() == self.name).then(|| rest.trim()),
            None => Some(entry),
        }
    }
}

fn is_one(tree: &Tree) -> bool {
    matches!(tree, Tree::Number(number) if number.is_one())
}
