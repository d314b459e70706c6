//! The readers: text to [`Tree`].

mod comparisons;
mod context;
mod doubts;
mod habits;
mod latex;
mod names;
mod parser;
mod sexp;
mod token;

use super::Tree;
pub use comparisons::comparisons;
pub use doubts::{doubtful_names, unknown_functions};
pub(super) use names::is_customary_function;
use parser::Parser;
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

/// Reads an expression as a user gives it.
pub fn read_expression(text: &str) -> Result<Tree, SyntaxError> {
    read_part(text).and_then(|tree| completed(tree, text))
}

/// Reads an integral that is given in parts: the integrand, and then the variable and any bounds.
pub fn read_integral(integrand: &str, others: &[&str]) -> Result<Tree, SyntaxError> {
    let mut parts = vec![read_part(integrand)?];
    for text in others {
        parts.push(read_part(text).or_else(|error| fault(0, format!("in `{text}`: {error}")))?);
    }
    completed(names::call("integrate", parts, Dialect::Typed, 0)?, integrand)
}

/// The last steps, which need the whole expression.
fn completed(tree: Tree, text: &str) -> Read<Tree> {
    if names::has_stray_infinity(&tree) {
        let offset = ["oo", "∞", "inf", "Inf"].into_iter().find_map(|spelling| text.find(spelling));
        return fault(
            offset.unwrap_or(0),
            "infinity is not a number; `oo` and `-oo` may only be bounds of an integral",
        );
    }
    Ok(names::resolve_capital_e(tree, text))
}

fn read_part(text: &str) -> Read<Tree> {
    if text.len() > MAX_LENGTH {
        return fault(0, "the expression is longer than 1,000,000 bytes; split it into smaller ones");
    }
    let text = without_comment(text);
    sexp::read(text, Dialect::Typed)
        .unwrap_or_else(|| read_infix(text, |text| Parser::for_user(text)?.whole(Parser::sum)))
}

/// A line without its comment. LaTeX's space `\;` starts none.
pub(super) fn without_comment(line: &str) -> &str {
    let start = line.match_indices(['#', ';']).find(|(at, _)| !line[..*at].ends_with('\\'));
    start.filter(|(at, _)| !line[*at..].trim_end().contains('\n')).map_or(line, |(at, _)| &line[..at])
}

/// Reads one comparison of two expressions, such as `a > 0`.
pub fn read_condition(text: &str) -> Result<Tree, SyntaxError> {
    let tree =
        names::resolve_capital_e(read_infix(text, |text| Parser::for_user(text)?.whole(Parser::comparison))?, text);
    match tree {
        Tree::Operation(operator, _) if operator.is_comparison() => Ok(tree),
        _ => fault(0, "this is not a comparison; write one such as `a > 0` or `n = -1`"),
    }
}

/// Reads a formula or a guard of a rule.
pub fn read_formula(text: &str) -> Result<Tree, SyntaxError> {
    sexp::read(text, Dialect::Rule).unwrap_or_else(|| Parser::for_rule(text)?.whole(Parser::disjunction))
}

fn read_infix(text: &str, parse: fn(&str) -> Read<Tree>) -> Read<Tree> {
    if !latex::is_latex(text) {
        return parse(text);
    }
    let translation = latex::Translation::of(text)?;
    parse(&translation.text).map_err(|error| translation.locate(error))
}
