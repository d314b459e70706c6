//! Builds every file of `rules/` into the crate, so that a new one needs no edit to Rust.
//! The RON is read here and stored in a binary form, which loads many times faster.

#[path = "src/rule/format.rs"]
mod format;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use format::{FileRecord, RuleRecord};

fn rule_files(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            rule_files(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "ron") {
            found.push(path);
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=rules");
    let mut paths = Vec::new();
    rule_files(Path::new("rules"), &mut paths)?;
    paths.sort();
    let mut files: Vec<(String, FileRecord<RuleRecord>)> = Vec::new();
    for path in paths {
        let name = path.to_string_lossy().replace('\\', "/");
        let text = fs::read_to_string(&path).map_err(|error| format!("{name}: {error}"))?;
        let record = ron::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| format!("{name}:{error}"))?;
        files.push((name, record));
    }
    // The textbook's rules are stored apart, so that other modes do not read them.
    let (taught, usual): (Vec<_>, Vec<_>) = files.iter().partition(|(name, _)| name.starts_with("rules/textbook/"));
    for (name, files) in [("rules.bin", usual), ("textbook.bin", taught)] {
        let bytes = postcard::to_allocvec(&files).map_err(|error| error.to_string())?;
        fs::write(Path::new(&env::var("OUT_DIR")?).join(name), bytes)?;
    }
    Ok(())
}
