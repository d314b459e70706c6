//! The expressions of the files that the command line names.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use super::Failure;
use crate::ExpressionFile;
use crate::frontend::{Input, is_standard_input};

/// The expressions of `files`, in order. A file that cannot be read gives one failure, and the others go on.
pub fn expressions(files: &[PathBuf]) -> impl Iterator<Item = Result<Input<'_>, Failure>> + Send {
    files.iter().flat_map(|path| {
        let mut file = Some(match is_standard_input(path) {
            true => ExpressionFile::new(io::stdin()),
            false => File::open(path).and_then(ExpressionFile::new),
        });
        std::iter::from_fn(move || {
            let read = file.take()?.and_then(|mut open| Ok((open.next().transpose()?, open)));
            let (entry, open) = match read {
                Ok((entry, open)) => (entry?, open),
                Err(error) => return Some(Err(Failure::to("read", path)(error))),
            };
            file = Some(Ok(open));
            Some(Ok(Input { file: Some(path), line: entry.line, text: entry.text }))
        })
    })
}

/// Whether all are files on a disk, so that no one waits for a result before giving the next line.
pub fn are_stored(files: &[PathBuf]) -> bool {
    files.iter().all(|path| path.is_file() && !is_standard_input(path))
}

/// The number of expressions, if the files can be read twice.
pub fn count(files: &[PathBuf]) -> Option<u64> {
    are_stored(files).then(|| expressions(files).count() as u64)
}
