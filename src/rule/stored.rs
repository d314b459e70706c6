//! The built-in rule files as `build.rs` stores them: each rule with its compiled program.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::compile::{Context, Definition, Formulas};
use super::format::{FileRecord, RuleRecord};
use super::lazy::lazy;
use super::mirror::{Case, Mirrors};
use super::program::Program;
use super::signature::Signature;
use super::working;
use crate::syntax;

/// `B` holds the bytes of a program, which are decoded only if the rule is ever tried.
#[derive(Deserialize, Serialize)]
pub struct StoredFile<B> {
    pub name: String,
    pub record: FileRecord<RuleRecord>,
    pub own_functions: BTreeSet<String>,
    /// For each rule of the record, one for each case of its mirror.
    pub programs: Vec<Vec<(Signature, B)>>,
}

/// The program of a rule for one case of its mirror, or else its first fault.
pub fn compile(record: &RuleRecord, context: &Context, case: &Case) -> Result<Program, String> {
    let read = |text: &String| syntax::read_formula(text).map_err(|error| error.message);
    let when = record.when.iter().map(read).collect::<Result<_, _>>()?;
    let working = working::formulas(record).iter().map(|(_, text)| read(text)).collect::<Result<Vec<_>, _>>()?;
    let formulas = Formulas { from: read(&record.from)?, when, to: read(&record.to)? };
    formulas.compile_with(&working, context, case).map_err(|mut problems| problems.swap_remove(0).message)
}

/// The files with their rules compiled, or else the first fault. Loading a file as a user's tells of all, and their places.
#[allow(dead_code, reason = "only `build.rs` and a test store rules")]
pub fn compile_all(files: &[(String, FileRecord<RuleRecord>)]) -> Result<Vec<StoredFile<Vec<u8>>>, String> {
    let mut shared = Mirrors::new();
    for (name, file) in files {
        let mut fault = None;
        for (mirror, cases) in Case::read_all(&file.mirrors, |_, message| fault = Some(format!("{name}: {message}"))) {
            shared.entry(mirror).or_insert(cases);
        }
        fault.map_or(Ok(()), Err)?;
    }
    let functions = files.iter().flat_map(|(_, file)| &file.functions);
    let declared = Arc::new(functions.map(|function| function.name().to_owned()).collect());
    let store = |(name, file): &(String, FileRecord<RuleRecord>)| {
        let context = context_of(file, &declared).map_err(|message| format!("{name}: {message}"))?;
        let own_mirrors = Case::read_all(&file.mirrors, |_, _| {});
        let programs = file.rules.iter().map(|rule| {
            let cases = Case::all_of(&rule.mirror, [&own_mirrors, &shared]).ok_or_else(|| "unknown mirror".to_owned());
            let programs = cases.and_then(|cases| cases.iter().map(|case| encoded(rule, &context, case)).collect());
            programs.map_err(|message| format!("{name}: rule `{}`: {message}", rule.name))
        });
        let programs = programs.collect::<Result<_, _>>()?;
        Ok(StoredFile { name: name.clone(), record: file.clone(), own_functions: context.own_functions, programs })
    };
    files.iter().map(store).collect()
}

fn context_of(file: &FileRecord<RuleRecord>, declared: &Arc<BTreeSet<String>>) -> Result<Context, String> {
    let read = |text: &String| Definition::read(text).map_err(|error| format!("`{text}`: {error}"));
    let abbreviations = file.abbreviations.iter().map(read).collect::<Result<_, _>>()?;
    let own_functions = file.functions.iter().map(|function| function.name().to_owned()).collect();
    let mut context = Context { abbreviations: lazy(|| abbreviations), own_functions, declared: declared.clone() };
    let patterns = file.rules.iter().filter_map(|rule| syntax::read_formula(&rule.from).ok());
    patterns.for_each(|pattern| context.note_own_functions(&pattern));
    Ok(context)
}

fn encoded(record: &RuleRecord, context: &Context, case: &Case) -> Result<(Signature, Vec<u8>), String> {
    let program = compile(record, context, case)?;
    // Looking for literals costs a walk over each term, which pays only where there are very many rules.
    let signature = Signature { literals: Vec::new(), ..Signature::of(&program) };
    Ok((signature, postcard::to_allocvec(&program).map_err(|error| error.to_string())?))
}
