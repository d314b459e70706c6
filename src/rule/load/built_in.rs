//! The rules that `build.rs` stored. Start-up only looks over their patterns; the rest is compiled on first use.
//!
//! Nothing here reports faults: a test loads the same files as a user's, and so finds them.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock, OnceLock};

use super::sketch;
use crate::rule::compile::{self, Context, Definition};
use crate::rule::fault::FAULT;
use crate::rule::features::Demands;
use crate::rule::format::{FileRecord, RuleRecord};
use crate::rule::function::DeclaredFunction;
use crate::rule::lazy::lazy;
use crate::rule::loaded::{Origin, Rule};
use crate::rule::mirror::Case;
use crate::rule::program::{Family, Pattern};
use crate::rule::set::RuleSet;
use crate::rule::signature::Signature;
use crate::rule::working;
use crate::syntax::{self, Tree};
use crate::term::{Number, budget};

const STORED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/rules.bin"));
const STORED_TEXTBOOK: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/textbook.bin"));

fn read(formula: &str) -> Tree {
    syntax::read_formula(formula).expect(FAULT)
}

fn mirrored(formula: &str, case: &Case) -> Tree {
    let mut tree = read(formula);
    case.apply(&mut tree);
    tree
}

/// The rules of `rules/textbook/`, which are read only when they are first asked for.
static TEXTBOOK: LazyLock<Vec<Arc<Rule>>> = LazyLock::new(|| {
    let mirrors = RuleSet::built_in().mirrors;
    budget::unmetered(|| extended(RuleSet { mirrors, ..RuleSet::empty() }, STORED_TEXTBOOK).rules)
});

impl RuleSet {
    /// The rules of the crate's `rules` folder.
    pub fn built_in() -> RuleSet {
        static LOADED: OnceLock<RuleSet> = OnceLock::new();
        LOADED.get_or_init(RuleSet::load_built_in).clone()
    }

    /// The built-in rules, shared with no other set.
    pub(crate) fn load_built_in() -> RuleSet {
        extended(RuleSet { textbook: Some(&TEXTBOOK), ..RuleSet::empty() }, STORED)
    }
}

fn extended(mut set: RuleSet, stored: &[u8]) -> RuleSet {
    let files: Vec<(String, FileRecord<RuleRecord>)> = postcard::from_bytes(stored).expect(FAULT);
    let own_mirrors: Vec<_> =
        files.iter().map(|(_, file)| Case::read_all(&file.mirrors, |_, _| panic!("{FAULT}"))).collect();
    own_mirrors.iter().for_each(|mirrors| set.share_mirrors(mirrors));
    let plain = vec![Arc::new(Case::default())];
    let functions = files.iter().flat_map(|(_, file)| &file.functions);
    let declared = Arc::new(functions.map(|function| function.name().to_owned()).collect());
    for ((name, file), mirrors) in files.into_iter().zip(&own_mirrors) {
        let abbreviations = file.abbreviations;
        let definitions = lazy(move || abbreviations.iter().map(|text| definition(text)).collect());
        let mut own_functions: BTreeSet<&str> = file.functions.iter().map(|function| function.name()).collect();
        file.rules.iter().for_each(|record| sketch::own_functions(&record.from, |name| _ = own_functions.insert(name)));
        let own_functions = own_functions.into_iter().map(str::to_owned).collect();
        let context = Context { abbreviations: definitions, own_functions, declared: Arc::clone(&declared) };
        let (context, name) = (Arc::new(context), Arc::<str>::from(name));
        let declare = |record| Arc::new(DeclaredFunction::new(record, name.clone(), &context, true));
        set.functions.extend(file.functions.into_iter().map(declare));
        for record in file.rules.into_iter().map(Arc::new) {
            for case in mirrors.get(&record.mirror).or(set.mirrors.get(&record.mirror)).unwrap_or(&plain) {
                let compiled = || signature_of(&pattern(&record, case, &context));
                let signature = sketch::signature(&record.from, case).unwrap_or_else(compiled);
                let origin =
                    Origin { file: name.clone(), record: record.clone(), case: case.clone(), context: context.clone() };
                set.rules.push(Arc::new(rule(origin, signature)));
            }
        }
    }
    set
}

/// An abbreviation whose body is read when a rule first needs it.
fn definition(text: &str) -> Definition {
    let (head, body) = text.split_once(":=").expect(FAULT);
    let body = body.to_owned();
    Definition::new(read(head), lazy(move || read(&body))).expect(FAULT)
}

/// A rule's pattern alone, which is much less work than its program.
fn pattern(record: &RuleRecord, case: &Case, context: &Context) -> Pattern {
    let (from, nothing) = (mirrored(&record.from, case), Tree::Number(Number::ZERO));
    compile::compile(&from, &[], &nothing, &[], context, &Case::default()).ok().expect(FAULT).pattern
}

fn signature_of(pattern: &Pattern) -> Signature {
    // Looking for literals costs a walk over each term, which pays only where there are very many rules.
    Signature { literals: Vec::new(), ..Signature::of(pattern) }
}

/// A built-in rule that is not yet compiled.
pub fn rule(origin: Origin, signature: Signature) -> Rule {
    let Origin { record, case, context, .. } = origin.clone();
    let compile = move || {
        let read = |formula: &str| mirrored(formula, &case);
        let when: Vec<_> = record.when.iter().map(|guard| read(guard)).collect();
        let working: Vec<_> = working::formulas(&record).iter().map(|(_, formula)| read(formula)).collect();
        compile::compile(&read(&record.from), &when, &read(&record.to), &working, &context, &case).ok().expect(FAULT)
    };
    // Whichever expression needs the rule first must not pay for it, or results would depend on their order.
    Rule::new(origin, true, signature, lazy(|| budget::unmetered(compile)))
}

impl Rule {
    /// What its `uses` guards ask, as far as that can be had without compiling it.
    pub(crate) fn opening_family(&self) -> Family {
        if self.is_built_in { sketch::family(&self.origin.record, &self.origin.case) } else { self.program.family }
    }

    /// What its pattern asks, for which the rest of a built-in rule is not compiled.
    pub(crate) fn demands(&self) -> Demands {
        let Origin { record, case, context, .. } = &self.origin;
        match self.is_built_in {
            true if record.from == "int(?f, ?x)" => Demands::NONE,
            true => Demands::of(&budget::unmetered(|| pattern(record, case, context))),
            false => Demands::of(&self.program.pattern),
        }
    }
}
