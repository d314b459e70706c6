//! Loading rule files, with every fault found and placed.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use ron::error::{Error as RonError, SpannedError};
use ron::value::RawValue;
use rustc_hash::FxHashMap;

use super::compile::{self, Context, Definition, Field};
use super::fault::{RuleError, RuleFault, suggestion};
use super::format::{FileRecord, RuleRecord, Stage, VERSION};
use super::mirror::Case;
use super::program::Program;
use super::set::{Rule, RuleSet};
use super::signature::Signature;
use crate::syntax::{self, Tree};
use crate::term::{Function, Number, budget};

pub struct Source<'a> {
    pub file: &'a str,
    pub text: &'a str,
    pub is_built_in: bool,
}

type Mirrors = BTreeMap<String, Vec<Arc<Case>>>;

/// A rule's formulas, read but not yet mirrored.
struct Formulas {
    from: Tree,
    when: Vec<Tree>,
    to: Tree,
}

impl Formulas {
    fn compile(&self, context: &Context, case: &Case) -> Result<Program, Vec<compile::Problem>> {
        let mirrored = |tree: &Tree| {
            let mut tree = tree.clone();
            case.apply(&mut tree);
            tree
        };
        let when: Vec<Tree> = self.when.iter().map(mirrored).collect();
        compile::compile(&mirrored(&self.from), &when, &mirrored(&self.to), context, case)
    }
}

/// A test loads the built-in files as a user's, and so finds their faults.
fn compile_built_in(record: &RuleRecord, context: &Context, case: &Case) -> Program {
    let read = |text: &String| syntax::read_formula(text).ok();
    let compiled = || {
        let when = record.when.iter().map(read).collect::<Option<_>>()?;
        Formulas { from: read(&record.from)?, when, to: read(&record.to)? }.compile(context, case).ok()
    };
    // Whichever expression needs the rule first must not pay for it, or results would depend on their order.
    let program = budget::unmetered(compiled);
    program.unwrap_or_else(|| panic!("the crate was built with a fault in the rule `{}`", record.name))
}

/// One file on its way in.
struct Loader<'a> {
    source: &'a Source<'a>,
    /// Where each rule stands. It takes a second reading, so it waits for the first fault.
    spans: OnceCell<Vec<Range<usize>>>,
    faults: Vec<RuleFault>,
}

/// Adds the rules of all the sources, or none of them.
pub fn add(set: &mut RuleSet, sources: &[Source<'_>]) -> Result<(), RuleError> {
    let mut loaders: Vec<_> =
        sources.iter().map(|source| Loader { source, spans: OnceCell::new(), faults: Vec::new() }).collect();
    let records: Vec<_> = loaders.iter_mut().map(Loader::read).collect();
    let own_mirrors: Vec<Mirrors> = loaders.iter_mut().zip(&records).map(|(loader, r)| loader.mirrors(r)).collect();
    let mut extended = set.clone();
    for (name, cases) in own_mirrors.iter().flatten() {
        extended.mirrors.entry(name.clone()).or_insert_with(|| cases.clone());
    }
    let mut names: FxHashMap<String, usize> = set.iter().enumerate().map(|(at, r)| (r.name.clone(), at)).collect();
    for ((loader, record), own) in loaders.iter_mut().zip(records).zip(&own_mirrors) {
        for (position, rule) in loader.rules(record, [own, &extended.mirrors]) {
            match names.get(&rule.name).copied() {
                // A later release may add a built-in rule of the same name, and that must not break a user's file.
                Some(known) if extended.rules[known].is_built_in && !rule.is_built_in => {
                    extended.rules[known] = Arc::new(rule);
                }
                Some(known) => {
                    let message = format!("duplicate name, first used in {}; rename one", extended.rules[known].file);
                    loader.fault_in_rule(position, &rule.record, &rule.record.name, 0, message);
                }
                None => {
                    names.insert(rule.name.clone(), extended.rules.len());
                    extended.rules.push(Arc::new(rule));
                }
            }
        }
        loader.faults.sort_by_key(|fault| (fault.line, fault.column));
        loader.faults.dedup_by(|a, b| (a.line, a.column, &a.message) == (b.line, b.column, &b.message));
    }
    let faults: Vec<_> = loaders.into_iter().flat_map(|loader| loader.faults).collect();
    if !faults.is_empty() {
        return Err(RuleError { faults });
    }
    *set = extended;
    Ok(())
}

fn ron_message(error: &RonError) -> String {
    let one_of = |known: &[&str]| format!("the choices are {}", known.join(", "));
    match error {
        RonError::NoSuchStructField { expected, found, .. } => {
            format!("unknown field `{found}`; {}", suggestion(found, expected.iter().copied(), &one_of(expected)))
        }
        RonError::NoSuchEnumVariant { expected, found, .. } => {
            format!("unknown stage `{found}`; {}", suggestion(found, expected.iter().copied(), &one_of(expected)))
        }
        RonError::ExpectedNamedStructLike("Rules") => {
            "a rule file has the form `(rules: [...])`; `integrule rules new FILE` writes one to start from".into()
        }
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
            let FileRecord { version, mirrors, abbreviations, rules } = file;
            FileRecord { version, mirrors, abbreviations, rules: rules.into_iter().map(change).collect() }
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
        let mut read_case = |(name, text): (&String, &String)| {
            Case::read(name, text).map_err(|message| self.fault_in_file(text, 0, message)).ok().map(Arc::new)
        };
        file.mirrors
            .iter()
            .map(|(name, cases)| (name.clone(), cases.iter().filter_map(&mut read_case).collect()))
            .collect()
    }

    fn abbreviation(&mut self, text: &str) -> Option<Definition> {
        let mut read = |part: &str, start: usize| {
            syntax::read_formula(part)
                .map_err(|error| self.fault_in_file(text, start + error.offset, error.message))
                .ok()
        };
        let definition = match text.split_once(":=") {
            Some((head, body)) => Definition::new(read(head, 0)?, read(body, head.len() + 2)?),
            None => None,
        };
        if definition.is_none() {
            self.fault_in_file(text, 0, "an abbreviation is written `name(?a, ?b) := formula`".into());
        }
        definition
    }

    /// Of a built-in rule, only the pattern is read now.
    fn formulas(&mut self, position: usize, record: &RuleRecord) -> Option<Formulas> {
        if self.source.is_built_in {
            let from = syntax::read_formula(&record.from).ok()?;
            return Some(Formulas { from, when: Vec::new(), to: Tree::Number(Number::ZERO) });
        }
        let mut read = |text: &String| {
            let report =
                |error: syntax::SyntaxError| self.fault_in_rule(position, record, text, error.offset, error.message);
            syntax::read_formula(text).map_err(report).ok()
        };
        let (from, when, to) =
            (read(&record.from), record.when.iter().map(&mut read).collect::<Vec<_>>(), read(&record.to));
        Some(Formulas { from: from?, when: when.into_iter().collect::<Option<_>>()?, to: to? })
    }

    /// The compiled rules, each with the position of its record.
    fn rules(&mut self, file: FileRecord<Option<RuleRecord>>, mirrors: [&Mirrors; 2]) -> Vec<(usize, Rule)> {
        let abbreviations = file.abbreviations.iter().filter_map(|text| self.abbreviation(text)).collect();
        let mut context = Context { abbreviations, ..Context::default() };
        let mut read = Vec::new();
        for (position, record) in file.rules.into_iter().enumerate() {
            let Some((formulas, record)) = record.and_then(|r| Some((self.formulas(position, &r)?, r))) else {
                continue;
            };
            compile::walk(&formulas.from, &mut |node| {
                if let Tree::Call(name, _) = node
                    && Function::from_name(name).is_none()
                {
                    context.own_functions.insert(name.clone());
                }
            });
            read.push((position, Arc::new(record), formulas));
        }
        let (context, file) = (Arc::new(context), Arc::<str>::from(self.source.file));
        let plain = vec![Arc::new(Case::default())];
        let mut rules = Vec::new();
        for (position, record, formulas) in read {
            let declared = mirrors.iter().find_map(|known| known.get(&record.mirror));
            let Some(cases) = declared.or(record.mirror.is_empty().then_some(&plain)) else {
                let remedy =
                    suggestion(&record.mirror, mirrors[1].keys().map(String::as_str), "declare it in `mirrors`");
                self.fault_in_rule(position, &record, &record.mirror, 0, format!("unknown mirror; {remedy}"));
                continue;
            };
            for case in cases {
                let Some((program, stage)) = self.compile(position, &record, &formulas, &context, case) else { break };
                let signature = Signature::of(&program.pattern);
                let program: Box<dyn FnOnce() -> Program + Send> = if self.source.is_built_in {
                    let (record, context, case) = (record.clone(), context.clone(), case.clone());
                    Box::new(move || compile_built_in(&record, &context, &case))
                } else {
                    Box::new(move || program)
                };
                let rule = Rule {
                    name: case.fill(&record.name),
                    formulas: record.formulas.iter().filter_map(|id| case.select(id)).map(|id| case.fill(id)).collect(),
                    file: file.clone(),
                    record: record.clone(),
                    case: case.clone(),
                    context: context.clone(),
                    stage,
                    is_built_in: self.source.is_built_in,
                    signature,
                    program: LazyLock::new(program),
                };
                rules.push((position, rule));
            }
        }
        rules
    }

    fn compile(
        &mut self,
        position: usize,
        record: &RuleRecord,
        formulas: &Formulas,
        context: &Context,
        case: &Case,
    ) -> Option<(Program, Stage)> {
        let compiled = formulas.compile(context, case);
        let report = |problems: Vec<compile::Problem>| {
            for problem in problems {
                let text = match problem.field {
                    Field::From => &record.from,
                    Field::When(index) => &record.when[index],
                    Field::To => &record.to,
                };
                self.fault_in_rule(position, record, text, text.find(&problem.culprit).unwrap_or(0), problem.message);
            }
        };
        let program = compiled.map_err(report).ok()?;
        let remedy = match (program.is_integration(), record.stage) {
            (false, Stage::Closed) => return Some((program, Stage::Simplify)),
            (false, Stage::OnRequest) => return Some((program, Stage::OnRequest)),
            (true, stage) if stage.is_for_identities() => {
                "is for identities; leave it out, or take `Reduce` or the like"
            }
            (false, stage) if !stage.is_for_identities() => {
                "is for integrals; take `Simplify`, `Explore` or `Definition`"
            }
            (_, stage) => return Some((program, stage)),
        };
        self.fault_in_rule(position, record, &record.from, 0, format!("the stage `{:?}` {remedy}", record.stage));
        None
    }
}
