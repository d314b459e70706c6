//! The formulas of a declaration, each as the parts of a rule whose pattern is the call.

use crate::rule::compile::{self, Context};
use crate::rule::format::FunctionRecord;
use crate::rule::mirror::Case;
use crate::rule::program::Program;
use crate::syntax;
use crate::term::Fact;

/// One formula of a declaration, as the parts of a rule.
#[derive(Clone)]
pub struct Statement {
    pub fact: Fact,
    /// The text in the file that it comes from.
    pub source: String,
    pub from: String,
    pub when: Option<String>,
    pub to: String,
}

/// A fault in the quoted text `source` of a declaration, at the first `culprit` in it.
pub struct Flaw {
    pub source: String,
    pub culprit: String,
    pub message: String,
}

impl Flaw {
    pub fn new(source: &str, culprit: &str, message: impl Into<String>) -> Flaw {
        Flaw { source: source.to_owned(), culprit: culprit.to_owned(), message: message.into() }
    }
}

/// The parts of `claim when condition`.
fn with_condition(text: &str) -> (&str, Option<&str>) {
    text.split_once(" when ").map_or((text, None), |(claim, condition)| (claim, Some(condition)))
}

impl FunctionRecord {
    /// The holes of the call, each with its `?`.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = &str> {
        self.call.split(['(', ',', ')']).skip(1).map(str::trim).filter(|hole| !hole.is_empty())
    }

    /// The formulas, those of one fact in the order in which they are tried. `report` gets what is misshapen.
    pub fn statements(&self, mut report: impl FnMut(Flaw)) -> Vec<Statement> {
        let mut statements = Vec::new();
        let mut state = |fact, source: &str, from: &str, when: Option<&str>, to: &str| {
            let (source, from, when, to) = (source.into(), from.into(), when.map(String::from), to.into());
            statements.push(Statement { fact, source, from, when, to });
        };
        let mut place_of = |hole: &str| {
            let place = self.parameters().position(|own| own == hole);
            if place.is_none() {
                let known = self.parameters().collect::<Vec<_>>().join(", ");
                report(Flaw::new(hole, "", format!("`{hole}` is no argument of the call; those are {known}")));
            }
            place
        };
        for (hole, slope) in &self.derivatives {
            place_of(hole).into_iter().for_each(|place| state(Fact::Slope(place), slope, &self.call, None, slope));
        }
        for (hole, sign) in [(&self.odd, "-"), (&self.even, "")].into_iter().filter(|(hole, _)| !hole.is_empty()) {
            let Some(place) = place_of(hole) else { continue };
            let mut args: Vec<String> = self.parameters().map(String::from).collect();
            args[place].insert(0, '-');
            let mirrored = format!("{sign}{}({})", self.name(), args.join(", "));
            state(Fact::Exact, hole, &self.call, Some(&format!("numeric_factor({hole}) < 0")), &mirrored);
        }
        let mut misshapen = Vec::new();
        for expansion in &self.near {
            let (claim, when) = with_condition(expansion);
            match claim.split_once("->").and_then(|(hole, rest)| Some((hole.trim(), rest.split_once(':')?))) {
                Some((hole, (point, to))) => place_of(hole).into_iter().for_each(|place| {
                    state(Fact::Near, expansion, &format!("[{}, {place}, {point}, ?terms]", self.call), when, to);
                }),
                None => misshapen.push(Flaw::new(
                    expansion,
                    "",
                    "write `?z -> point: formula`, as in `?z -> oo: 1 + O(1/?z)`",
                )),
            }
        }
        misshapen.into_iter().for_each(&mut report);
        let lists = [
            (Fact::Cuts, &self.cuts),
            (Fact::Poles, &self.poles),
            (Fact::IntegerPoles, &self.integer_poles),
            (Fact::Phases, &self.phases),
            (Fact::Transitions, &self.transitions),
        ];
        for (fact, formulas) in lists {
            let list = format!("[{}]", formulas.join(", "));
            formulas.first().into_iter().for_each(|first| state(fact, first, &self.call, None, &list));
        }
        for equation in &self.exact {
            let (sides, when) = with_condition(equation);
            match sides.split_once('=') {
                Some((from, to)) => state(Fact::Exact, equation, from.trim(), when, to.trim()),
                None => report(Flaw::new(equation, "", "write `call = value`, or `call = value when condition`")),
            }
        }
        if !self.value.is_empty() {
            state(Fact::Value, &self.value, &self.call, None, &self.value);
        }
        for (fact, condition) in [(Fact::Real, &self.real), (Fact::Positive, &self.positive)] {
            if !condition.is_empty() {
                state(fact, condition, &self.call, Some(condition), "1");
            }
        }
        if self.never_zero {
            state(Fact::NeverZero, "never_zero", &self.call, None, "1");
        }
        statements
    }
}

impl Statement {
    /// The pattern, the guard if there is one, and the result.
    pub fn read(&self) -> Result<compile::Formulas, Flaw> {
        let read = |text: &String| {
            let flaw = |error: syntax::SyntaxError| {
                Flaw::new(&self.source, text.get(error.offset..).unwrap_or_default(), error.message)
            };
            syntax::read_formula(text).map_err(flaw)
        };
        let when = self.when.iter().map(read).collect::<Result<_, _>>()?;
        Ok(compile::Formulas { from: read(&self.from)?, when, to: read(&self.to)? })
    }

    pub fn compile(&self, context: &Context) -> Result<Program, Vec<Flaw>> {
        let flaw = |problem: compile::Problem| Flaw::new(&self.source, &problem.culprit, problem.message);
        let formulas = self.read().map_err(|flaw| vec![flaw])?;
        formulas.compile(context, &Case::default()).map_err(|problems| problems.into_iter().map(flaw).collect())
    }
}
