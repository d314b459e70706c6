//! Compiles every file of `rules/` into the crate, so that a new one needs no edit to Rust, and no run pays for compiling.
//! It uses the crate's own compiler, and so includes the modules that this rests on.

#![allow(dead_code, unused_imports, reason = "only a part of each included module is needed here")]

#[path = "src/term/mod.rs"]
mod term;

#[path = "src/syntax"]
mod syntax {
    mod greek;
    mod meaning;
    mod print;
    mod read;
    mod spelling;
    mod tree;

    pub use self::print::infix;
    pub use self::read::{SyntaxError, read_formula};
    pub use self::spelling::Spelling;
    pub use self::tree::{Operator, Tree};
}

#[path = "src/rule"]
mod rule {
    mod compile;
    mod fault;
    mod features;
    pub mod format;
    mod lazy;
    mod mirror;
    mod program;
    mod signature;
    pub mod stored;
    mod working;

    pub mod vocabulary {
        mod kinds;
        mod word;

        pub use self::kinds::function_kind;
        pub use self::word::{Meaning, Word, named};
        pub use crate::words;
    }
}

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs, io};

use rule::vocabulary::Word;

const VOCABULARY: &str = "src/rule/vocabulary";

/// The files below a folder that have this extension, in order.
fn files_below(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(files_below(&path, extension)?);
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

/// The word that a table's entry declares, given its text after `Word::`. It has its usage and kind, but does nothing.
fn declared_word(entry: &'static str) -> Option<Word> {
    let (kind, arguments) = entry.split_once('(')?;
    let (usage, rest) = arguments.trim_start().strip_prefix('"')?.split_once("\",")?;
    match kind {
        "value" => Some(Word::value(usage, "", |_| None)),
        "test" => Some(Word::test(usage, "", |_| false)),
        "binding" => Some(Word::binding(usage, rest.split_once(',')?.0.trim().parse().ok()?, "", |_| None)),
        _ => None,
    }
}

/// The compiler asks only how each word is written. That is read from the source, since to include the tables would
/// build all the algebra twice. A test holds the programs to those that the true tables give.
pub fn words() -> impl Iterator<Item = &'static Word> {
    static SOURCE: LazyLock<String> = LazyLock::new(|| {
        let files = files_below(Path::new(VOCABULARY), "rs");
        files.and_then(|files| files.iter().map(fs::read_to_string).collect()).expect("the vocabulary can be read")
    });
    static WORDS: LazyLock<Vec<Word>> = LazyLock::new(|| SOURCE.split("Word::").filter_map(declared_word).collect());
    WORDS.iter()
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=rules");
    println!("cargo::rerun-if-changed={VOCABULARY}");
    let mut files = Vec::new();
    for path in files_below(Path::new("rules"), "ron")? {
        let name = path.to_string_lossy().replace('\\', "/");
        let text = fs::read_to_string(&path).map_err(|error| format!("{name}: {error}"))?;
        let record = ron::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| format!("{name}:{error}"))?;
        files.push((name, record));
    }
    let files = term::guarded(u64::MAX, || rule::stored::compile_all(&files)).map_err(|abort| abort.to_string())??;
    // The textbook's rules are stored apart, so that other modes do not read them.
    let (taught, usual): (Vec<_>, Vec<_>) = files.iter().partition(|file| file.name.starts_with("rules/textbook/"));
    for (name, files) in [("rules.bin", usual), ("textbook.bin", taught)] {
        let bytes = postcard::to_allocvec(&files).map_err(|error| error.to_string())?;
        fs::write(Path::new(&env::var("OUT_DIR")?).join(name), bytes)?;
    }
    Ok(())
}
