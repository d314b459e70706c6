//! One word of the vocabulary, and finding it by its name.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::words;
use crate::term::{Term, Terms};

pub struct Word {
    /// How it is written, such as `linear(u, x, a, b)`.
    pub usage: &'static str,
    pub doc: &'static str,
    pub meaning: Meaning,
}

/// What a word does with its inputs. Their number is checked when a rule is loaded; their kind is not.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// Gives a value, or `None` where it does not apply, and then neither does the rule.
    Value(fn(&[Term]) -> Option<Term>),
    /// A guard.
    Test(fn(&[Term]) -> bool),
    /// A guard that finds this many results, which its last arguments match as patterns.
    Binding(usize, fn(&[Term]) -> Option<Terms>),
}

impl Word {
    pub const fn value(usage: &'static str, doc: &'static str, compute: fn(&[Term]) -> Option<Term>) -> Word {
        Word { usage, doc, meaning: Meaning::Value(compute) }
    }

    pub const fn test(usage: &'static str, doc: &'static str, test: fn(&[Term]) -> bool) -> Word {
        Word { usage, doc, meaning: Meaning::Test(test) }
    }

    pub const fn binding(
        usage: &'static str,
        results: usize,
        doc: &'static str,
        find: fn(&[Term]) -> Option<Terms>,
    ) -> Word {
        Word { usage, doc, meaning: Meaning::Binding(results, find) }
    }

    pub fn name(&self) -> &'static str {
        name_in(self.usage)
    }

    /// How it is written, and what that means.
    pub fn explained(&self) -> String {
        format!("`{}`: {}", self.usage, self.doc)
    }

    pub fn arity(&self) -> usize {
        self.usage.matches(',').count() + 1
    }

    pub fn inputs(&self) -> usize {
        self.arity() - if let Meaning::Binding(results, _) = self.meaning { results } else { 0 }
    }
}

/// The words of this name, which differ in their number of arguments or in their meaning.
pub fn named(name: &str) -> impl Iterator<Item = &'static Word> + use<> {
    static BY_NAME: OnceLock<FxHashMap<&str, Vec<&Word>>> = OnceLock::new();
    let by_name = BY_NAME.get_or_init(|| {
        let mut by_name = FxHashMap::<&str, Vec<&Word>>::default();
        words().for_each(|word| by_name.entry(word.name()).or_default().push(word));
        by_name
    });
    by_name.get(name).into_iter().flatten().copied()
}

/// A word is stored as its usage, which no other has.
impl Serialize for Word {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.usage.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for &'static Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<&'static Word, D::Error> {
        let usage = <&str>::deserialize(deserializer)?;
        named(name_in(usage)).find(|word| word.usage == usage).ok_or_else(|| Error::custom("an unknown word"))
    }
}

fn name_in(usage: &str) -> &str {
    &usage[..usage.bytes().position(|byte| byte == b'(').unwrap_or(usage.len())]
}
