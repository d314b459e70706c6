//! Loading rule files, with every fault found and placed.

mod built_in;
mod files;
mod shadow;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use ron::error::{Error as RonError, SpannedError};
use ron::value::RawValue;
use rustc_hash::FxHashMap;

use super::compile::{self, Context, Definition, Field, Formulas};
use super::fault::{RuleError, RuleFault, suggestion};
use super::format::{FileRecord, FunctionRecord, RuleRecord};
use super::function::DeclaredFunction;
use super::function::flaws::flaws;
use super::function::statement::Flaw;
use super::lazy::lazy;
use super::loaded::{Origin, Rule};
use super::mirror::{Case, Mirrors};
use super::program::Program;
use super::set::RuleSet;
use super::signature::Signature;
use super::working;
use crate::syntax;
use crate::term::{Order, guarded};

/// The version of the format that this release writes, and the newest that it reads.
const VERSION: u32 = 2;

struct Source<'a> {
    file: &'a str,
    text: &'a str,
}

/// One file on its way in.
struct Loader<'a> {
    source: &'a Source<'a>,
    /// Where each rule stands. It takes a second reading, so it waits for the first fault.
    spans: OnceCell<Vec<Range<usize>>>,
    faults: Vec<RuleFault>,
}

impl RuleSet {
    /// Adds the rules in RON text; `file` names it in messages. After an error the set is unchanged.
    pub fn add_text(&mut self, file: &str, text: &str) -> Result<(), RuleError> {
        add(self, &[Source { file, text }])
    }
}

/// Adds the rules of all the sources, or none of them.
fn add(set: &mut RuleSet, sources: &[Source<'_>]) -> Result<(), RuleError> {
    *set = guarded(u64::MAX, || with_sources(set, sources)).unwrap_or_else(|abort| {
        let files: Vec<&str> = sources.iter().map(|source| source.file).collect();
        Err(RuleError { faults: vec![RuleFault::unreadable(&files.join(", "), abort.to_string())] })
    })?;
    Ok(())
}

fn with_sources(set: &RuleSet, sources: &[Source<'_>]) -> Result<RuleSet, RuleError> {
    let mut loaders: Vec<_> =
        sources.iter().map(|source| Loader { source, spans: OnceCell::new(), faults: Vec::new() }).collect();
    let records: Vec<_> = loaders.iter_mut().map(Loader::read).collect();
    let own_mirrors: Vec<Mirrors> = loaders.iter_mut().zip(&records).map(|(loader, r)| loader.mirrors(r)).collect();
    let mut extended = set.clone();
    own_mirrors.iter().for_each(|mirrors| extended.share_mirrors(mirrors));
    let mut names: FxHashMap<String, usize> =
        set.rules.iter().enumerate().map(|(at, r)| (r.name.clone(), at)).collect();
    let new = records.iter().flat_map(|file| &file.functions).map(FunctionRecord::name);
    let declared = Arc::new(set.functions().map(DeclaredFunction::name).chain(new).map(String::from).collect());
    let mut own_functions = Vec::new();
    for ((loader, record), own) in loaders.iter_mut().zip(records).zip(&own_mirrors) {
        let knows_functions = record.version > 1 || !record.functions.is_empty();
        let (functions, rules) = loader.contents(record, [own, &extended.mirrors], &declared);
        for function in functions {
            let key = (function.name(), function.arity());
            match extended.functions().find(|known| !known.is_built_in && (known.name(), known.arity()) == key) {
                Some(known) => {
                    let message = format!("this function is declared in {} too; remove one", known.file());
                    loader.fault_in_function(&function.record, &Flaw::new(function.call(), "", message));
                }
                None => own_functions.push((key.0.to_owned(), key.1)),
            }
            extended.functions.push(Arc::new(function));
        }
        for (position, rule) in rules {
            let defined = rule.defined_function().filter(|_| !knows_functions);
            own_functions.extend(defined.map(|(name, arity)| (name.to_owned(), arity)));
            match names.get(&rule.name).copied() {
                // A later release may add a built-in rule of the same name. That must not break the user's file,
                // and the user's rule must not take the built-in one away.
                Some(known) if extended.rules[known].is_built_in => {
                    let displaced = std::mem::replace(&mut extended.rules[known], Arc::new(rule));
                    extended.rules.push(Arc::new(built_in::displaced(&displaced)));
                }
                Some(known) => {
                    let message = duplicate_name(extended.rules[known].file());
                    loader.fault_in_rule(position, &rule.origin.record, &rule.origin.record.name, 0, message);
                }
                None => {
                    names.insert(rule.name.clone(), extended.rules.len());
                    extended.rules.push(Arc::new(rule));
                }
            }
        }
        loader.faults.order_by_key(|fault| (fault.line, fault.column));
        loader.faults.dedup_by(|a, b| (a.line, a.column, &a.message) == (b.line, b.column, &b.message));
    }
    let faults: Vec<_> = loaders.into_iter().flat_map(|loader| loader.faults).collect();
    if !faults.is_empty() {
        return Err(RuleError { faults });
    }
    own_functions.iter().for_each(|(name, arity)| extended.shadow(name, *arity));
    Ok(extended)
}

fn duplicate_name(first_file: &str) -> String {
    format!("duplicate name, first used in {first_file}; rename one")
}

fn ron_message(error: &RonError) -> String {
    let one_of = |known: &[&str]| format!("the choices are {}", known.join(", "));
    match error {
        RonError::NoSuchStructField { expected, found, .. } if found == "name" && expected.contains(&"rules") => {
            "a rule stands in the list of its file; write `(rules: [(name: ...)])`".into()
        }
        RonError::NoSuchStructField { expected, found, .. } => {
            format!("unknown field `{found}`; {}", suggestion(found, expected.iter().copied(), &one_of(expected)))
        }
        RonError::NoSuchEnumVariant { expected, found, .. } => {
            let field = [("Special", "rank"), ("Table", "method")].into_iter().find(|own| expected.contains(&own.0));
            let field = field.map_or("stage", |own| own.1);
            format!("unknown {field} `{found}`; {}", suggestion(found, expected.iter().copied(), &one_of(expected)))
        }
        RonError::ExpectedNamedStructLike("Rules") => {
            "a rule file has the form `(rules: [...])`; `integrule rules new FILE` writes one to start from".into()
        }
        RonError::ExpectedString => {
            "bad RON: text is expected here; put it in plain double quotes, \"like this\"".into()
        }
        RonError::ExpectedArray => "bad RON: a list is expected here; put even one item in `[...]`".into(),
        RonError::MissingStructField { field, .. } => format!("the field `{field}` is missing; add it"),
        other => format!("bad RON: {other}; check the commas, quotes and brackets here and just before"),
    }
}

fn offset_of(error: &SpannedError, text: &str) -> usize {
    let start = error.span.start;
    let line: usize = text.split_inclusive('\n').take(start.line.saturating_sub(1)).map(str::len).sum();
    let column = line + text[line..].chars().take(start.col.saturating_sub(1)).map(char::len_utf8).sum::<usize>();
    text.len() - text[column..].trim_start().len()
}

/// The name of a rule that cannot be read as a whole.
fn name_in(rule: &str) -> Option<&str> {
    rule.split_once("name")?.1.trim_start().strip_prefix(':')?.split('"').nth(1)
}

impl Loader<'_> {
    fn fault(&mut self, offset: usize, rule: Option<&str>, message: String) {
        self.faults.push(RuleFault::at(self.source.file, self.source.text, offset, rule, message));
    }

    /// A fault `shift` bytes into the quoted text `quoted`, which stands outside the rules.
    fn fault_in_file(&mut self, quoted: &str, shift: usize, message: String) {
        self.fault(self.source.text.find(quoted).map_or(0, |at| at + shift), None, message);
    }

    fn fault_in_rule(&mut self, position: usize, record: &RuleRecord, quoted: &str, shift: usize, message: String) {
        let span = self.spans().get(position).cloned().unwrap_or_default();
        let within = self.source.text[span.clone()].find(&format!("\"{quoted}\"")).map_or(0, |at| at + 1 + shift);
        self.fault(span.start + within, Some(&record.name), message);
    }

    fn fault_in_function(&mut self, record: &FunctionRecord, flaw: &Flaw) {
        let text = self.source.text;
        let start = text.find(&format!("\"{}\"", record.call)).unwrap_or(0);
        let quoted = format!("\"{}\"", flaw.source);
        let found = text[start..].find(&quoted).map(|at| start + at).or_else(|| text.find(&quoted));
        let offset = found.map_or(start, |at| at + 1 + flaw.source.find(&flaw.culprit).unwrap_or(0));
        self.fault(offset, None, format!("function `{}`: {}", record.name(), flaw.message));
    }

    fn spans(&self) -> &[Range<usize>] {
        let text = self.source.text;
        let span_of = |raw: &&RawValue| {
            let own = raw.trim().get_ron();
            let start = own.as_ptr().addr() - text.as_ptr().addr();
            start..start + own.len()
        };
        let read = || ron::from_str::<FileRecord<&RawValue>>(text).map(|file| file.rules.iter().map(span_of).collect());
        self.spans.get_or_init(|| read().unwrap_or_default())
    }

    /// The file's records. A rule that cannot be read is `None`, so that the others are still checked.
    fn read(&mut self) -> FileRecord<Option<RuleRecord>> {
        fn with_rules<A, B>(file: FileRecord<A>, change: impl FnMut(A) -> B) -> FileRecord<B> {
            let FileRecord { version, mirrors, abbreviations, functions, rules } = file;
            FileRecord { version, mirrors, abbreviations, functions, rules: rules.into_iter().map(change).collect() }
        }
        let text = self.source.text;
        let file = match ron::from_str::<FileRecord<RuleRecord>>(text) {
            Ok(file) => with_rules(file, Some),
            Err(first) => match ron::from_str::<FileRecord<&RawValue>>(text) {
                Ok(file) => with_rules(file, |raw| self.read_rule(raw.trim().get_ron())),
                Err(_) => {
                    let offset = offset_of(&first, text);
                    let rule = text[..offset].rfind("name").and_then(|at| name_in(&text[at..]));
                    self.fault(offset, rule, ron_message(&first.code));
                    FileRecord {
                        version: VERSION,
                        mirrors: BTreeMap::new(),
                        abbreviations: Vec::new(),
                        functions: Vec::new(),
                        rules: Vec::new(),
                    }
                }
            },
        };
        if file.version > VERSION {
            let message =
                format!("format version {} is newer than this release reads; upgrade integrule", file.version);
            self.fault_in_file("version", 0, message);
        }
        file
    }

    fn read_rule(&mut self, raw: &str) -> Option<RuleRecord> {
        let start = raw.as_ptr().addr() - self.source.text.as_ptr().addr();
        let report = |error| self.fault(start + offset_of(&error, raw), name_in(raw), ron_message(&error.code));
        ron::from_str(raw).map_err(report).ok()
    }

    fn mirrors<R>(&mut self, file: &FileRecord<R>) -> Mirrors {
        Case::read_all(&file.mirrors, |text, message| self.fault_in_file(text, 0, message))
    }

    fn abbreviation(&mut self, text: &str) -> Option<Definition> {
        Definition::read(text).map_err(|error| self.fault_in_file(text, error.offset, error.message)).ok()
    }

    fn formulas(&mut self, position: usize, record: &RuleRecord) -> Option<Formulas> {
        let mut read = |text: &String| {
            let report =
                |error: syntax::SyntaxError| self.fault_in_rule(position, record, text, error.offset, error.message);
            syntax::read_formula(text).map_err(report).ok()
        };
        let (from, when, to) =
            (read(&record.from), record.when.iter().map(&mut read).collect::<Vec<_>>(), read(&record.to));
        Some(Formulas { from: from?, when: when.into_iter().collect::<Option<_>>()?, to: to? })
    }

    fn working(&mut self, position: usize, record: &RuleRecord) -> Option<Vec<syntax::Tree>> {
        if let Some(line) = working::unclosed(record) {
            let message = "this formula has no closing `$`; add one".into();
            self.fault_in_rule(position, record, line, line.rfind('$').unwrap_or(0), message);
            return None;
        }
        let read = |(line, formula): (&str, String)| {
            let start = line.find(&formula);
            let report = |error: syntax::SyntaxError| {
                self.fault_in_rule(position, record, line, start.map_or(0, |at| at + error.offset), error.message);
            };
            syntax::read_formula(&formula).map_err(report).ok()
        };
        working::formulas(record).into_iter().map(read).collect::<Vec<_>>().into_iter().collect()
    }

    /// Names are checked apart from formulas, so that a fault in one does not hide a fault in the other.
    fn check_names(&mut self, records: &[Option<RuleRecord>]) {
        let mut seen = BTreeSet::new();
        for (position, record) in records.iter().enumerate().filter_map(|(at, record)| Some((at, record.as_ref()?))) {
            if record.name.trim().is_empty() {
                self.fault_in_rule(position, record, &record.name, 0, "the name is empty; give the rule one".into());
            } else if !seen.insert((&record.name, &record.mirror)) {
                self.fault_in_rule(position, record, &record.name, 0, duplicate_name(self.source.file));
            }
        }
    }

    /// The functions, and the compiled rules, each with the position of its record.
    fn contents(
        &mut self,
        file: FileRecord<Option<RuleRecord>>,
        mirrors: [&Mirrors; 2],
        declared: &Arc<BTreeSet<String>>,
    ) -> (Vec<DeclaredFunction>, Vec<(usize, Rule)>) {
        let abbreviations = file.abbreviations.iter().filter_map(|text| self.abbreviation(text)).collect();
        let own_functions = file.functions.iter().map(|function| function.name().to_owned()).collect();
        let mut context = Context { abbreviations: lazy(|| abbreviations), own_functions, declared: declared.clone() };
        let mut read = Vec::new();
        self.check_names(&file.rules);
        for (position, record) in file.rules.into_iter().enumerate() {
            let Some((formulas, record)) = record.and_then(|r| Some((self.formulas(position, &r)?, r))) else {
                continue;
            };
            context.note_own_functions(&formulas.from);
            read.push((position, Arc::new(record), formulas));
        }
        let (context, records, file) = (Arc::new(context), file.functions, Arc::<str>::from(self.source.file));
        let mut functions = Vec::new();
        for record in records {
            flaws(&record, &context).iter().for_each(|flaw| self.fault_in_function(&record, flaw));
            functions.push(DeclaredFunction::new(record, file.clone(), &context, false));
        }
        let mut rules = Vec::new();
        for (position, record, formulas) in read {
            let Some(cases) = Case::all_of(&record.mirror, mirrors) else {
                let remedy =
                    suggestion(&record.mirror, mirrors[1].keys().map(String::as_str), "declare it in `mirrors`");
                self.fault_in_rule(position, &record, &record.mirror, 0, format!("unknown mirror; {remedy}"));
                continue;
            };
            for case in cases {
                let Some(program) = self.compile(position, &record, &formulas, &context, &case) else { break };
                let origin = Origin { file: file.clone(), record: record.clone(), case, context: context.clone() };
                rules.push((position, Rule::new(origin, false, Signature::of(&program), lazy(|| program))));
            }
        }
        (functions, rules)
    }

    fn compile(
        &mut self,
        position: usize,
        record: &RuleRecord,
        formulas: &Formulas,
        context: &Context,
        case: &Case,
    ) -> Option<Program> {
        let compiled = formulas.compile_with(&self.working(position, record)?, context, case);
        let report = |problems: Vec<compile::Problem>| {
            for problem in problems {
                let text = match problem.field {
                    Field::From => record.from.as_str(),
                    Field::When(index) => &record.when[index],
                    Field::To => &record.to,
                    Field::Working(index) => working::formulas(record)[index].0,
                };
                self.fault_in_rule(position, record, text, text.find(&problem.culprit).unwrap_or(0), problem.message);
            }
        };
        let program = compiled.map_err(report).ok()?;
        // A rule for a definite integral is an identity too, so it may have the stages of either.
        let is_integration = program.is_integration() || (program.is_definite() && record.stage.is_searched());
        let Some(remedy) = record.stage.misfit(is_integration) else { return Some(program) };
        self.fault_in_rule(position, record, &record.from, 0, format!("the stage `{:?}` {remedy}", record.stage));
        None
    }
}
