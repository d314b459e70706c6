//! The working that a rule shows beside its step: sentences with formulas between `$` signs.

use super::format::{Method, RuleRecord};
use super::mirror::Case;
use crate::term::{Function, Term};

/// What may stand between two formulas. The longer come first.
const RELATIONS: [&str; 5] = ["<=", ">=", "=", "<", ">"];

/// A part of a line of mathematics. Terms are in normal form, so what must stay as it is written is several marks.
#[derive(Clone, Debug)]
pub enum Mark {
    Term(Term),
    /// A term that is subtracted or multiplied, and so may need brackets.
    Operand(Term),
    Sign(&'static str),
    Differential(Term),
    /// The variable, what it tends to, and from which side: 1 from above, -1 from below.
    Limit(Term, Term, i64),
}

#[derive(Clone, Debug)]
pub enum Clause {
    Words(String),
    Math(Vec<Mark>),
}

pub type Sentence = Vec<Clause>;

/// A rule's working on one integral.
#[derive(Clone, Debug, Default)]
pub struct Working {
    pub before: Vec<Sentence>,
    /// What the integral becomes on the way to the result, and the way back from there.
    pub via: Option<Term>,
    pub back: Vec<Sentence>,
}

/// `text` with the next of `formulas` for each `$`.
pub fn sentence(text: &str, formulas: impl IntoIterator<Item = Vec<Mark>>) -> Sentence {
    let mut formulas = formulas.into_iter().map(Clause::Math);
    text.split('$').flat_map(|words| [Some(Clause::Words(words.into())), formulas.next()]).flatten().collect()
}

/// The terms with `=` between them. One that repeats its neighbour is left out.
pub fn equation(sides: &[Term]) -> Vec<Mark> {
    let mut sides = sides.to_vec();
    sides.dedup();
    sides.into_iter().flat_map(|side| [Mark::Sign("="), Mark::Term(side)]).skip(1).collect()
}

impl Method {
    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Method::Other => "other",
            Method::Table => "table",
            Method::Linearity => "linearity",
            Method::Rewrite => "rewrite",
            Method::Substitution => "substitution",
            Method::Parts => "parts",
            Method::TrigIdentity => "trig-identity",
            Method::TrigSubstitution => "trig-substitution",
            Method::HalfAngle => "half-angle",
            Method::CompleteSquare => "complete-square",
            Method::LongDivision => "long-division",
            Method::PartialFractions => "partial-fractions",
            Method::Reduction => "reduction",
            Method::Evaluate => "evaluate",
            Method::Limit => "limit",
        }
    }
}

impl Working {
    /// A rule's working in one case of its mirror, given the values of its [`formulas`].
    pub(super) fn of(record: &RuleRecord, case: &Case, values: &[Option<Term>]) -> Working {
        let mut values = values.iter().copied();
        let mut working = filled(record, &mut |_, _| values.next().flatten());
        for clause in working.before.iter_mut().chain(&mut working.back).flatten() {
            if let Clause::Words(words) = clause {
                *words = case.fill(words);
            }
        }
        working
    }
}

/// The formulas of a rule's working in order, each with the quoted text that holds it.
pub(super) fn formulas(record: &RuleRecord) -> Vec<(&str, String)> {
    let mut found = Vec::new();
    filled(record, &mut |line, formula| {
        found.push((line, formula));
        None
    });
    found
}

/// A line in which some `$` has no partner.
pub(super) fn unclosed(record: &RuleRecord) -> Option<&String> {
    record.working.iter().chain(&record.back).find(|line| line.matches('$').count() % 2 == 1)
}

/// Gives the value of a formula that stands in a line.
type Valuer<'v, 'r> = &'v mut dyn FnMut(&'r str, String) -> Option<Term>;

/// Asks for the value of every formula, whether or not those before it have one.
fn filled<'r>(record: &'r RuleRecord, value: Valuer<'_, 'r>) -> Working {
    let via = if record.via.is_empty() { None } else { value(&record.via, record.via.clone()) };
    let [before, back] = [&record.working, &record.back]
        .map(|lines| lines.iter().filter_map(|line| filled_line(line, value)).collect::<Vec<_>>());
    Working { before, via, back }
}

/// `None` where its condition fails, or a formula has no value.
fn filled_line<'r>(line: &'r str, value: Valuer<'_, 'r>) -> Option<Sentence> {
    let (holds, text) = match line.strip_prefix("if ").and_then(|rest| rest.split_once(": ")) {
        Some((guard, text)) => (value(line, format!("if({guard}, 1)")).is_some(), text),
        None => (true, line),
    };
    let clause = |(index, part): (usize, &str)| match index % 2 {
        0 => Some(Clause::Words(single_spaced(part))),
        _ => math(part, &mut |formula| value(line, formula.into())).map(Clause::Math),
    };
    let clauses: Vec<_> = text.split('$').enumerate().map(clause).collect();
    clauses.into_iter().collect::<Option<_>>().filter(|_| holds)
}

fn single_spaced(text: &str) -> String {
    let mut spaced: Vec<char> = text.chars().map(|c| if c.is_whitespace() { ' ' } else { c }).collect();
    spaced.dedup_by(|a, b| (*a, *b) == (' ', ' '));
    spaced.into_iter().collect()
}

/// The formulas between the relations that stand outside all brackets, each after its relation.
fn sides(text: &str) -> Vec<(&'static str, &str)> {
    let (mut found, mut relation, mut start, mut depth) = (Vec::new(), "", 0, 0);
    for (at, character) in text.char_indices() {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        if let Some(next) = RELATIONS.into_iter().find(|sign| depth == 0 && at >= start && text[at..].starts_with(sign))
        {
            found.push((relation, text[start..at].trim()));
            (relation, start) = (next, at + next.len());
        }
    }
    found.push((relation, text[start..].trim()));
    found
}

fn math(text: &str, value: &mut dyn FnMut(&str) -> Option<Term>) -> Option<Vec<Mark>> {
    let evaluated = |(relation, side): (&'static str, &str)| {
        if let Some(list) = side.strip_suffix("...") {
            return Some((relation, value(list)?, Ending::Summed));
        }
        let start = side.rfind(char::is_whitespace).unwrap_or(0);
        let Some(variable) = side[start..].trim().strip_prefix('d').filter(|hole| hole.starts_with('?')) else {
            return Some((relation, value(side)?, Ending::Plain));
        };
        let (factor, variable) = (value(if start == 0 { "1" } else { &side[..start] }), value(variable));
        Some((relation, factor?, Ending::Differential(variable?)))
    };
    let sides: Vec<_> = sides(text).into_iter().map(evaluated).collect();
    let mut sides: Vec<_> = sides.into_iter().collect::<Option<_>>()?;
    sides.dedup_by(|later, earlier| later.0 == "=" && (later.1, later.2) == (earlier.1, earlier.2));
    // Lists are shown item by item: `[A, B] = [1, 2]` is `A = 1, B = 2`.
    let lists = sides.iter().filter(|side| side.2 != Ending::Summed).filter_map(|side| side.1.as_call(Function::List));
    let mut marks = Vec::new();
    for index in 0..lists.map(<[Term]>::len).min().unwrap_or(1) {
        marks.extend((index > 0).then_some(Mark::Sign(",")));
        for &(relation, whole, ending) in &sides {
            marks.extend((!relation.is_empty()).then_some(Mark::Sign(relation)));
            let items = whole.as_call(Function::List);
            let term = items.and_then(|items| items.get(index).copied()).unwrap_or(whole);
            match ending {
                Ending::Plain => marks.push(Mark::Term(term)),
                Ending::Summed => marks.extend(summed(items.unwrap_or(&[whole]))),
                Ending::Differential(variable) => {
                    marks.extend(factor(term));
                    marks.push(Mark::Differential(variable));
                }
            }
        }
    }
    Some(marks)
}

/// What follows a formula in a sentence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Plain,
    /// `...`: the items of a list are added in their order.
    Summed,
    Differential(Term),
}

/// What stands before a differential.
fn factor(term: Term) -> Option<Mark> {
    match term.as_i64() {
        Some(1) => None,
        Some(-1) => Some(Mark::Sign("-")),
        _ => Some(if term.is_sum() { Mark::Operand(term) } else { Mark::Term(term) }),
    }
}

fn summed(items: &[Term]) -> Vec<Mark> {
    let mut marks = Vec::new();
    for &item in items.iter().filter(|item| !item.is_zero()) {
        match item.coefficient().is_negative() {
            _ if marks.is_empty() => marks.push(Mark::Term(item)),
            true => marks.extend([Mark::Sign("-"), Mark::Operand(-item)]),
            false => marks.extend([Mark::Sign("+"), Mark::Operand(item)]),
        }
    }
    if marks.is_empty() { vec![Mark::Term(Term::integer(0))] } else { marks }
}
