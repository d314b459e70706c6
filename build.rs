//! Builds every file of `rules/` into the crate, so that a new one needs no edit to Rust.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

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

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=rules");
    let mut files = Vec::new();
    rule_files(Path::new("rules"), &mut files)?;
    files.sort();
    let entries = files.iter().map(|path| {
        let name = path.to_string_lossy().replace('\\', "/");
        format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {name:?}))),\n")
    });
    let output = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("built_in_rules.rs");
    fs::write(output, format!("&[\n{}]\n", entries.collect::<String>()))
}
