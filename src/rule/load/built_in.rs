//! The rules that `build.rs` compiled and stored. A program is decoded when its rule is first tried.
//!
//! Nothing here reports faults: a test loads the same files as a user's, and so finds them.

use std::sync::{Arc, LazyLock, OnceLock};

use crate::rule::compile::{Context, Definition};
use crate::rule::fault::FAULT;
use crate::rule::function::DeclaredFunction;
use crate::rule::lazy::lazy;
use crate::rule::loaded::{Origin, Rule};
use crate::rule::mirror::Case;
use crate::rule::set::RuleSet;
use crate::rule::stored::{self, StoredFile};
use crate::syntax::{self, Tree};
use crate::term::budget;

const STORED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/rules.bin"));
const STORED_TEXTBOOK: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/textbook.bin"));

fn read(formula: &str) -> Tree {
    syntax::read_formula(formula).expect(FAULT)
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

fn extended(mut set: RuleSet, stored: &'static [u8]) -> RuleSet {
    let files: Vec<StoredFile<&'static [u8]>> = postcard::from_bytes(stored).expect(FAULT);
    let own_mirrors: Vec<_> =
        files.iter().map(|file| Case::read_all(&file.record.mirrors, |_, _| panic!("{FAULT}"))).collect();
    own_mirrors.iter().for_each(|mirrors| set.share_mirrors(mirrors));
    let functions = files.iter().flat_map(|file| &file.record.functions);
    let declared = Arc::new(functions.map(|function| function.name().to_owned()).collect());
    for (StoredFile { name, record: file, own_functions, programs }, mirrors) in files.into_iter().zip(&own_mirrors) {
        let abbreviations = file.abbreviations;
        let definitions = lazy(move || abbreviations.iter().map(|text| definition(text)).collect());
        let context = Context { abbreviations: definitions, own_functions, declared: Arc::clone(&declared) };
        let (context, name) = (Arc::new(context), Arc::<str>::from(name));
        let declare = |record| Arc::new(DeclaredFunction::new(record, name.clone(), &context, true));
        set.functions.extend(file.functions.into_iter().map(declare));
        for (record, programs) in file.rules.into_iter().map(Arc::new).zip(programs) {
            let cases = Case::all_of(&record.mirror, [mirrors, &set.mirrors]).expect(FAULT);
            for (case, (signature, bytes)) in cases.into_iter().zip(programs) {
                let origin = Origin { file: name.clone(), record: record.clone(), case, context: context.clone() };
                // Whichever expression needs the rule first must not pay for it, or results would depend on their order.
                let program = lazy(|| budget::unmetered(|| postcard::from_bytes(bytes).expect(FAULT)));
                set.rules.push(Arc::new(Rule::new(origin, true, signature, program)));
            }
        }
    }
    set
}

/// An abbreviation whose body is read when it is first needed.
fn definition(text: &str) -> Definition {
    let (head, body) = text.split_once(":=").expect(FAULT);
    let body = body.to_owned();
    Definition::new(read(head), lazy(move || read(&body))).expect(FAULT)
}

/// A built-in rule under another name, since a user's rule has taken its own.
pub fn displaced(rule: &Rule) -> Rule {
    let Origin { record, case, context, .. } = rule.origin.clone();
    let program = lazy(move || budget::unmetered(|| stored::compile(&record, &context, &case).expect(FAULT)));
    let mut renamed = Rule::new(rule.origin.clone(), true, rule.signature.clone(), program);
    renamed.name.insert_str(0, "built-in/");
    renamed
}
