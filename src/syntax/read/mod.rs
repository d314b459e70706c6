//! The readers: text to [`Tree`].

mod calculus;
mod cases;
mod context;
mod declared;
mod facts;
mod informal;
mod latex;
mod names;
mod parser;
mod problem;
mod sexp;
mod token;
mod typos;
mod warnings;

use super::Tree;
use parser::Parser;
pub use problem::Problem;
pub(super) use token::is_blank;

/// The deepest nesting of brackets, powers and signs that is read.
const MAX_NESTING: usize = 1000;

/// The longest expression that is read, in bytes.
pub(super) const MAX_LENGTH: usize = 1_000_000;

/// Why a text could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    /// The place of the fault, in bytes from the start of the text.
    pub offset: usize,
    /// The cause, and how to mend it.
    pub message: String,
}

type Read<T> = Result<T, SyntaxError>;

fn fault<T>(offset: usize, message: impl Into<String>) -> Read<T> {
    /// A message may quote the input, which may be huge.
    const MAX_MESSAGE: usize = 300;
    let mut message: String = message.into();
    if message.len() > MAX_MESSAGE {
        let middle = MAX_MESSAGE / 3..message.len() - MAX_MESSAGE / 3;
        message
            .replace_range(message.floor_char_boundary(middle.start)..message.floor_char_boundary(middle.end), "...");
    }
    Err(SyntaxError { offset, message })
}

fn too_deep<T>(offset: usize) -> Read<T> {
    fault(offset, format!("the expression is nested more than {MAX_NESTING} deep"))
}

fn stray_differential(variable: &str) -> String {
    format!("`d{variable}` ends an integral, but no `∫` starts one; remove it, or write `d*{variable}` for a product")
}

/// The conventions by which a text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dialect {
    /// Rule files: holes, lists and conditions, and nothing left implicit.
    Rule,
    /// What people type, and what Maxima and SymPy print.
    Typed,
    Mathematica,
}

/// Reads an expression as a user gives it, without its facts.
pub fn read_expression(text: &str) -> Result<Tree, SyntaxError> {
    Problem::read(text).map(|problem| problem.tree)
}

fn read_part(text: &str) -> Read<Problem> {
    if text.len() > MAX_LENGTH {
        return fault(0, "the expression is longer than 1,000,000 bytes; split it into smaller ones");
    }
    let text = without_comment(text);
    let given = facts::find_given(text);
    let expression = given.map_or(text, |(end, _)| &text[..end]);
    let mut problem = match sexp::read(expression, Dialect::Typed) {
        Some(tree) => Problem { tree: tree?, facts: Vec::new(), warnings: Vec::new() },
        None => read_infix(expression, |text| Parser::for_user(text)?.problem())?,
    };
    if let Some((_, start)) = given {
        if text[start..].chars().all(is_blank) {
            return fault(start, "a fact must follow, as in `given a > 0`");
        }
        let facts = read_facts(&text[start..]).or_else(|error| fault(start + error.offset, error.message))?;
        problem.facts.extend(facts);
    }
    Ok(problem)
}

/// A line without its comment. LaTeX's space `\;` starts none, nor does a `;` between the arguments of a call.
pub(super) fn without_comment(line: &str) -> &str {
    if !line.bytes().any(|byte| matches!(byte, b'#' | b';')) {
        return line;
    }
    let is_open = |text: &str| text.matches('(').count() > text.matches(')').count();
    let is_in_call = |at: usize| is_open(&line[..at]) && !is_open(line) && !line.trim_start().starts_with('(');
    let mut marks = line.match_indices(['#', ';']).filter(|(at, _)| !line[..*at].ends_with('\\')).enumerate();
    let start =
        marks.find(|(count, (at, mark))| *mark == "#" || *count > 100 || !is_in_call(*at)).map(|(_, mark)| mark);
    start.filter(|(at, _)| !line[*at..].trim_end().contains('\n')).map_or(line, |(at, _)| &line[..at])
}

/// Reads facts such as `0 < a < 1, integer(n)`, and gives each comparison and each `integer` on its own.
pub fn read_facts(text: &str) -> Result<Vec<Tree>, SyntaxError> {
    let facts = read_infix(text, |text| Parser::for_user(text)?.only_facts())?;
    Ok(facts.into_iter().map(|fact| names::resolve_capital_e(facts::without_real_parts(fact), text)).collect())
}

/// Reads one fact, such as `a > 0` or `integer(n)`.
pub fn read_condition(text: &str) -> Result<Tree, SyntaxError> {
    <[Tree; 1]>::try_from(read_facts(text)?).map(|[fact]| fact).or_else(|_| fault(0, "give one fact, such as `a > 0`"))
}

/// Reads a formula or a guard of a rule.
pub fn read_formula(text: &str) -> Result<Tree, SyntaxError> {
    sexp::read(text, Dialect::Rule).unwrap_or_else(|| Parser::for_rule(text)?.whole(Parser::disjunction))
}

fn read_infix<T>(text: &str, parse: fn(&str) -> Read<T>) -> Read<T> {
    if !latex::is_latex(text) {
        return parse(text);
    }
    let translation = latex::Translation::of(text)?;
    parse(&translation.text).map_err(|error| translation.locate(error))
}
