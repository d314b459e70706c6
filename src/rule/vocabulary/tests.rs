//! Keeps `docs/vocabulary.md` the same as the tables. `UPDATE_DOCS=1 cargo test` writes it anew.

use std::collections::BTreeSet;

use super::{Meaning, TABLES, words};

const INTRODUCTION: &str = "# The vocabulary

The words that a rule's guards and results may use; [rule-language.md](rule-language.md) has the rest of the language.
A guard goes in `when`, and a value wherever a formula may stand. Where a word does not apply, neither does its rule.
This page is generated from the tables in `src/rule/vocabulary/`.
";

fn page() -> String {
    let mut page = String::from(INTRODUCTION);
    for (heading, words) in TABLES {
        page += &format!("\n## {heading}\n\n| word | kind | meaning |\n|---|---|---|\n");
        for word in *words {
            let kind = match word.meaning {
                Meaning::Value(_) => "value".to_owned(),
                Meaning::Test(_) => "guard".to_owned(),
                Meaning::Binding(1, _) => "guard; binds the last".to_owned(),
                Meaning::Binding(results, _) => format!("guard; binds the last {results}"),
            };
            page += &format!("| `{}` | {kind} | {} |\n", word.usage, word.doc.replace('|', "\\|"));
        }
    }
    page
}

#[test]
fn the_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/vocabulary.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, page()).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(written == page(), "docs/vocabulary.md is out of date; run `UPDATE_DOCS=1 cargo test`");
}

#[test]
fn no_word_hides_another() {
    let mut seen = BTreeSet::new();
    for word in words() {
        let is_value = matches!(word.meaning, Meaning::Value(_));
        assert!(seen.insert((word.name(), word.arity(), is_value)), "{}", word.usage);
    }
}
