//! What the compiler cannot see of the arena's safety: a term in a thread-local value would dangle.

use std::fs;
use std::path::Path;

use crate::support::project;

/// The files whose thread-local values are known to hold no term past its scope.
const REVIEWED: [&str; 5] =
    ["allocator.rs", "term/budget.rs", "term/cancel.rs", "term/declared.rs", "term/store/mod.rs"];

fn assert_reviewed(path: &Path) {
    if path.is_dir() {
        fs::read_dir(path).unwrap().for_each(|entry| assert_reviewed(&entry.unwrap().path()));
    } else if fs::read_to_string(path).unwrap().contains("thread_local!") {
        let is_reviewed = REVIEWED.iter().any(|file| path.ends_with(file));
        assert!(is_reviewed, "{}: keep terms in `term::local`; if these are none, list the file", path.display());
    }
}

#[test]
fn thread_local_values_are_reviewed() {
    assert_reviewed(&project("src"));
}
