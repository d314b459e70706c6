//! `snapshot`: compares the results of expression files with the recorded ones, and records them.

mod diff;
mod record;

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::args::{Common, Format, Snapshot};
use super::{Exit, Failure, batch, console};
use crate::frontend::style::{STRONG, counted, paint};
use crate::frontend::{Session, is_standard_input};
use diff::{Change, Kind};
use record::{Record, Unreadable};

#[derive(Default)]
struct Total {
    expressions: usize,
    changes: BTreeMap<Kind, usize>,
    missing_snapshots: usize,
}

pub fn compare(request: &Snapshot, options: &Common) -> Result<Exit, Failure> {
    let paths = snapshot_paths(request)?;
    let session = options.session()?;
    let (mut total, mut exit) = (Total::default(), Exit::Success);
    for (file, path) in request.files.iter().zip(paths) {
        let compared = compare_file(file, &path, request.accept, &session, options, &mut total);
        exit = exit.max(compared.unwrap_or_else(console::failure));
    }
    let differs = !total.changes.is_empty() || total.missing_snapshots > 0;
    let mut parts: Vec<String> = total
        .changes
        .iter()
        .map(|(kind, count)| paint(kind.style(), format_args!("{count} {}", kind.name())))
        .collect();
    parts.extend((total.missing_snapshots > 0).then(|| counted(total.missing_snapshots, "new snapshot")));
    let verdict = match (differs, request.accept) {
        (false, _) => "no differences".to_owned(),
        (true, true) => format!("{}; recorded", parts.join(", ")),
        (true, false) => format!("{}; record with --accept", parts.join(", ")),
    };
    let summary = format!("{}: {verdict}", counted(total.expressions, "expression"));
    match options.format {
        _ if exit == Exit::BadInput && total.expressions == 0 => {}
        Format::Json => console::note(summary),
        _ => console::print(&(summary + "\n")).map(drop)?,
    }
    Ok(exit.max(if differs && !request.accept { Exit::Shortfall } else { Exit::Success }))
}

/// Where each file's snapshot is kept.
fn snapshot_paths(request: &Snapshot) -> Result<Vec<PathBuf>, Failure> {
    let mut paths = Vec::new();
    for file in &request.files {
        let Some(name) = file.file_name().filter(|_| !is_standard_input(file)) else {
            return Err(Failure::Other(format!(
                "a snapshot is named after its file, and `{}` is none",
                file.display()
            )));
        };
        let path = request.dir.join(name).with_added_extension("snap");
        if let Some(other) = paths.iter().position(|known| *known == path) {
            let (first, second) = (request.files[other].display(), file.display());
            return Err(Failure::Other(format!(
                "{first} and {second} would share a snapshot; give each its own --dir"
            )));
        }
        paths.push(path);
    }
    Ok(paths)
}

fn compare_file(
    file: &PathBuf,
    path: &Path,
    accept: bool,
    session: &Session,
    options: &Common,
    total: &mut Total,
) -> Result<Exit, Failure> {
    let old = recorded(path, accept)?;
    let mut new = Vec::new();
    let exit = batch::run(session, std::slice::from_ref(file), options.jobs(), Record::of, |record| {
        new.push(record);
        ControlFlow::Continue(())
    });
    if exit == Exit::BadInput && new.is_empty() {
        // The file could not be read, which must not empty its snapshot.
        return Ok(exit);
    }
    let changes = diff::changes(old.as_deref().unwrap_or_default(), &new);
    if accept && (old.as_ref() != Some(&new)) {
        replace(path, &record::write(&file.to_string_lossy(), &new)).map_err(Failure::to("write", path))?;
    }
    total.expressions += new.len();
    total.missing_snapshots += usize::from(old.is_none());
    changes.iter().for_each(|change| *total.changes.entry(change.kind).or_default() += 1);
    let shown = if options.format == Format::Json {
        changes.iter().map(|change| as_json(file, change)).collect()
    } else if changes.is_empty() {
        String::new()
    } else {
        let against = if old.is_some() { "against" } else { "has no snapshot at" };
        let blocks: String = changes.iter().map(|change| change.shown() + "\n").collect();
        format!("{}\n\n{blocks}", paint(STRONG, format_args!("{} {against} {}", file.display(), path.display())))
    };
    console::print(&shown).map(|_| exit)
}

/// The records at `path`, if it has any. A damaged file counts as missing only when it is about to be replaced.
fn recorded(path: &Path, accept: bool) -> Result<Option<Vec<Record>>, Failure> {
    match fs::read(path).map(|bytes| record::read(&String::from_utf8_lossy(&bytes))) {
        Ok(Ok(records)) => Ok(Some(records)),
        Ok(Err(Unreadable::Damaged(_))) if accept => super::overwrite::SNAPSHOT.may_replace(path).map(|()| None),
        Ok(Err(why)) => Err(Failure::Other(format!("cannot use {}: {why}", path.display()))),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Failure::to("read", path)(error)),
    }
}

/// Writes beside `path` and then renames, so that a reader sees the old file or the new one, never a part.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

fn as_json(file: &Path, change: &Change) -> String {
    let [entered, left] = change.rules();
    let record = json!({
        "file": file.to_string_lossy(), "input": change.input, "change": change.kind.name(),
        "old": change.old, "new": change.new, "entered": entered, "left": left,
    });
    format!("{record}\n")
}
