//! A declared function, and what terms are told of the functions of a set of rules.

pub mod flaws;
pub mod statement;

use std::sync::Arc;

use self::statement::Statement;
use super::apply::Host;
use super::compile::Context;
use super::fault::FAULT;
use super::format::{FunctionRecord, Rank};
use super::lazy::{Lazy, lazy};
use super::loaded::Rule;
use super::program::{Pattern, Program, Template};
use crate::syntax::{self, Tree};
use crate::term::{Declaration, Declarations, Fact, Formulas, Function, Notation, Term, budget, stack};

/// The name that a formula gives as the value at a pole.
pub(super) const UNDEFINED: &str = "undefined";

/// A function that a rule file declares.
pub struct DeclaredFunction {
    pub(crate) record: Arc<FunctionRecord>,
    file: Arc<str>,
    context: Arc<Context>,
    notation: Arc<Notation>,
    pub(crate) is_built_in: bool,
    statements: Lazy<Vec<(Statement, Lazy<Program>)>>,
}

/// Does work that is done once, and so must not be given up. A user's formulas may be nested deep.
fn unwatched<R>(is_built_in: bool, job: impl FnOnce() -> R) -> R {
    budget::unmetered(|| if is_built_in { job() } else { stack::full(job) })
}

impl DeclaredFunction {
    /// A function whose formulas are known to compile, and are compiled on first use.
    pub(super) fn new(record: FunctionRecord, file: Arc<str>, context: &Arc<Context>, is_built_in: bool) -> Self {
        let record = Arc::new(record);
        let (own, shared) = (record.clone(), context.clone());
        let with_program = move |statement: Statement| {
            let (own, context) = (statement.clone(), shared.clone());
            let compile = move || own.compile(&context).ok().expect(FAULT);
            (statement, lazy(move || unwatched(is_built_in, compile)))
        };
        let read = move || own.statements(|_| {}).into_iter().map(with_program).collect();
        let statements = lazy(move || unwatched(is_built_in, read));
        let (call, spellings, typeset) = (record.call.clone(), record.spellings.clone(), record.typeset.clone());
        let notation = Arc::new(Notation { call, spellings, typeset });
        DeclaredFunction { record, context: context.clone(), notation, file, is_built_in, statements }
    }

    /// The name. Functions that differ in their number of arguments may share one.
    pub fn name(&self) -> &str {
        self.record.name()
    }

    /// The call with a hole for each argument, such as `polylog(?n, ?z)`.
    pub fn call(&self) -> &str {
        &self.record.call
    }

    /// What the function is, in words.
    pub fn doc(&self) -> &str {
        &self.record.doc
    }

    /// The file that declares it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The other fields that the declaration fills, each with its entries as they are written.
    pub fn fields(&self) -> Vec<(&'static str, Vec<String>)> {
        let record = &self.record;
        let one = |text: &String| Vec::from_iter((!text.is_empty()).then(|| text.clone()));
        let flag = |is_set: bool| Vec::from_iter(is_set.then(|| is_set.to_string()));
        let fields = [
            ("derivatives", record.derivatives.iter().map(|(hole, slope)| format!("{hole}: {slope}")).collect()),
            ("value", one(&record.value)),
            ("odd", one(&record.odd)),
            ("even", one(&record.even)),
            ("exact", record.exact.clone()),
            ("real", one(&record.real)),
            ("positive", one(&record.positive)),
            ("never_zero", flag(record.never_zero)),
            ("cuts", record.cuts.clone()),
            ("poles", record.poles.clone()),
            ("integer_poles", record.integer_poles.clone()),
            ("phases", record.phases.clone()),
            ("transitions", record.transitions.clone()),
            ("impulse", flag(record.impulse)),
            ("near", record.near.clone()),
            ("spellings", record.spellings.clone()),
            ("typeset", one(&record.typeset)),
            ("rank", vec![format!("{:?}", record.rank)]),
        ];
        fields.into_iter().filter(|(_, entries)| !entries.is_empty()).collect()
    }

    /// Whether the declaration gives a value, against which its other formulas can be checked.
    pub fn has_value(&self) -> bool {
        !self.record.value.is_empty()
    }

    /// Whether the declaration states anything that could be checked.
    pub fn has_formulas(&self) -> bool {
        !self.statements.is_empty()
    }

    pub(crate) fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.statements.iter().map(|(statement, _)| statement)
    }

    /// What the statement with this index makes of `subject`, unless an earlier one takes it.
    pub(crate) fn result_of(&self, index: usize, subject: Term) -> Option<Term> {
        let (earlier, (own, program)) = (&self.statements[..index], &self.statements[index]);
        let is_taken =
            || earlier.iter().any(|(other, rival)| other.fact == own.fact && result_of(rival, subject).is_some());
        result_of(program, subject).filter(|_| !is_taken())
    }

    pub(crate) fn arity(&self) -> usize {
        self.record.parameters().count()
    }

    /// The formulas that call the function `name`, directly or through abbreviations.
    pub(super) fn callers_of(&self, name: &str) -> Vec<&Statement> {
        let mut names = vec![name];
        let calls = |tree: &Tree, names: &[&str]| {
            tree.nodes().any(|node| matches!(node, Tree::Call(own, _) if names.contains(&own.as_str())))
        };
        let abbreviations = &*self.context.abbreviations;
        while let Some(next) = abbreviations.iter().find(|own| !names.contains(&&*own.name) && calls(&own.body, &names))
        {
            names.push(&next.name);
        }
        let is_caller = |statement: &&Statement| {
            let mut texts = statement.when.iter().chain([&statement.to]);
            let may_call = |text: &String| names.iter().any(|name| text.contains(name));
            texts.any(|text| may_call(text) && syntax::read_formula(text).is_ok_and(|tree| calls(&tree, &names)))
        };
        self.statements().filter(is_caller).collect()
    }

    /// The function without these formulas; `None` if its value or a derivative is among them.
    pub(super) fn without(&self, dropped: &[&Statement]) -> Option<DeclaredFunction> {
        let mut record = FunctionRecord::clone(&self.record);
        for statement in dropped {
            match statement.fact {
                Fact::Exact => record.exact.retain(|text| *text != statement.source),
                Fact::Near => record.near.retain(|text| *text != statement.source),
                Fact::Poles => record.poles.clear(),
                Fact::IntegerPoles => record.integer_poles.clear(),
                Fact::Phases => record.phases.clear(),
                Fact::Transitions => record.transitions.clear(),
                Fact::Slope(_) | Fact::Value | Fact::Real | Fact::Positive | Fact::NeverZero | Fact::Cuts => {
                    return None;
                }
            }
        }
        Some(DeclaredFunction::new(record, self.file.clone(), &self.context, self.is_built_in))
    }

    fn bits(&self) -> u64 {
        let rank = match self.record.rank {
            Rank::Elementary => 0,
            Rank::Special => Function::SPECIAL_BIT,
            Rank::Hypergeometric => Function::HYPERGEOMETRIC_BIT,
            Rank::Appell => Function::APPELL_BIT,
        };
        match (self.record.value.is_empty(), self.record.derivatives.is_empty()) {
            (false, _) => rank,
            (true, false) => rank | Function::VALUELESS_BIT,
            // The check knows what an impulse is, so it may refute an answer that holds one.
            (true, true) if self.record.impulse => rank | Function::VALUELESS_BIT,
            (true, true) => rank | Function::VALUELESS_BIT | Function::UNDEFINED_BIT,
        }
    }
}

impl Formulas for DeclaredFunction {
    fn work_out(&self, fact: Fact, call: Term) -> Option<Term> {
        let mut programs = self.statements.iter().filter(|(statement, _)| statement.fact == fact);
        programs.find_map(|(_, program)| result_of(program, call))
    }
}

/// The first result of a formula. No other rule is called on.
fn result_of(program: &Program, subject: Term) -> Option<Term> {
    struct First(Term, Option<Term>);
    impl Host for First {
        fn accept(&mut self, result: Term) -> bool {
            self.1 = Some(result);
            true
        }

        fn define(&mut self, call: Term) -> Term {
            if let Some(&[body, x]) = call.as_call(Function::Derivative) { body.derivative(x) } else { call }
        }

        fn reserved(&self) -> Term {
            self.0
        }
    }
    let mut first = First(subject, None);
    program.apply(subject, &mut first);
    let is_pole = matches!(&program.template, Template::Symbol(name) if name == UNDEFINED);
    first.1.map(|result| if is_pole { Term::undefined() } else { result })
}

/// A function whose derivatives are given by identities for `diff`.
struct Differentiated {
    rules: Vec<Arc<Rule>>,
    declared: Option<Arc<dyn Formulas>>,
}

impl Formulas for Differentiated {
    fn work_out(&self, fact: Fact, call: Term) -> Option<Term> {
        let Fact::Slope(place) = fact else { return self.declared.as_ref()?.work_out(fact, call) };
        let (general, symbol) = call.with_fresh_argument(place)?;
        let derivative = Term::call(Function::Derivative, &[general, symbol]);
        let slope = self.rules.iter().find_map(|rule| result_of(&rule.program, derivative))?;
        Some(slope.substitute(symbol, call.args()[place]))
    }
}

impl Pattern {
    /// The name and number of arguments, if this is a call of a function that is not elementary.
    pub(crate) fn as_named(&self) -> Option<(&str, usize)> {
        if let Pattern::Named(name, args) = self { Some((name, args.len())) } else { None }
    }

    /// The call, if this is the first derivative of one.
    pub(crate) fn differentiated(&self) -> Option<&Pattern> {
        let Pattern::Call(Function::Derivative, args) = self else { return None };
        args.first().filter(|call| args.len() == 2 && call.as_named().is_some())
    }
}

/// What terms are to know of these functions, and of those that the rules define.
pub fn declarations(functions: &[Arc<DeclaredFunction>], rules: &[Arc<Rule>]) -> Arc<Declarations> {
    let mut all = Declarations::default();
    for function in functions {
        let (arity, bits, is_impulse) = (function.arity(), function.bits(), function.record.impulse);
        let declaration = Declaration { arity, bits, is_impulse, formulas: function.clone() };
        all.by_name.entry(function.name().to_owned()).or_default().push(declaration);
        all.notations.push(function.notation.clone());
    }
    let own = || rules.iter().filter(|rule| !rule.is_built_in);
    let differentiates = |rule: &'_ Arc<Rule>| {
        rule.program.pattern.differentiated()?.as_named().map(|(name, arity)| (name.to_owned(), arity))
    };
    for rule in own() {
        all.defined.extend(rule.origin.context.own_functions.iter().cloned());
        let Some((name, arity)) = differentiates(rule) else { continue };
        let known = all.get(&name, arity).cloned();
        if known.as_ref().is_none_or(|known| known.bits & Function::UNDEFINED_BIT != 0) {
            let rules = own().filter(|other| differentiates(other) == differentiates(rule)).cloned().collect();
            let rank = known.as_ref().map_or(Function::SPECIAL_BIT, |known| known.bits & !Function::UNDEFINED_BIT);
            let formulas = Arc::new(Differentiated { rules, declared: known.map(|known| known.formulas) });
            let declaration = Declaration { arity, bits: rank | Function::VALUELESS_BIT, is_impulse: false, formulas };
            all.by_name.entry(name).or_default().insert(0, declaration);
        }
    }
    Arc::new(all)
}
