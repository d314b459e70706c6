//! Rule files and folders of them on the disk.

use std::path::{Path, PathBuf};

use super::{Source, add};
use crate::rule::fault::{RuleError, RuleFault};
use crate::rule::set::RuleSet;
use crate::syntax;
use crate::term::Order;

impl RuleSet {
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
        faults.extend(add(&mut extended, &sources).err().into_iter().flat_map(|error| error.faults));
        if !faults.is_empty() {
            return Err(RuleError { faults });
        }
        *self = extended;
        Ok(())
    }
}

fn read_files(path: &Path, depth: usize, files: &mut Vec<(String, String)>, faults: &mut Vec<RuleFault>) {
    /// Ends a circle of links.
    const MAX_FOLDER_DEPTH: usize = 16;
    let name = path.display().to_string();
    let read = if path.is_dir() {
        std::fs::read_dir(path).map(|entries| {
            let mut inner: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
            inner.order();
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
