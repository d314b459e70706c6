//! S-expressions. `symbolic_expressions` reads them once the balance, depth and white space are known to be sound.

use symbolic_expressions::Sexp;
use symbolic_expressions::parser::parse_str;

use super::token::{self, Kind, is_blank};
use super::{Dialect, MAX_NESTING, Read, fault, names, too_deep};
use crate::syntax::{Operator, Tree};
use crate::term::{budget, stack};

/// `None` if the text is not meant as an s-expression.
pub fn read(text: &str, dialect: Dialect) -> Option<Read<Tree>> {
    let inside = text.trim_start_matches(is_blank).strip_prefix('(')?.trim_start_matches(is_blank);
    let (head, rest) = inside.split_at(inside.find(ends_atom)?);
    // No infix formula starts like these, so what is wrong with them is wrong with an s-expression.
    let is_certain = matches!(head, "*" | "/" | "^" | "**")
        || (matches!(head, "+" | "int" | "integrate" | "diff") && rest.starts_with(is_blank));
    let is_function = matches!(lone_token(head, dialect), Some(Kind::Name(_))) && rest.starts_with(is_blank);
    let is_difference = is_function && names::is_letter(head) && rest.trim_start().starts_with('-');
    if is_difference || (!is_function && operator(head, dialect).is_none()) {
        return None;
    }
    let reader = checked(text).map(|(list, offsets)| {
        let mut reader = Reader { dialect, offsets: offsets.into_iter(), refused_call: false };
        (reader.tree(&list), reader.refused_call)
    });
    match reader {
        Ok((tree, refused_call)) if tree.is_ok() || refused_call || is_certain => Some(tree),
        Err(error) if is_certain => Some(Err(error)),
        _ => None,
    }
}

fn ends_atom(c: char) -> bool {
    is_blank(c) || c == '(' || c == ')'
}

/// The one list that `text` holds, and the offset of each list and atom in order.
fn checked(text: &str) -> Read<(Sexp, Vec<usize>)> {
    let (mut offsets, mut open) = (Vec::new(), Vec::new());
    let mut plain = String::with_capacity(text.len());
    let mut in_atom = false;
    for (offset, c) in text.char_indices() {
        match c {
            _ if is_blank(c) => {}
            ')' if open.pop().is_none() => return fault(offset, "this `)` closes nothing; remove it"),
            ')' => {}
            _ if open.is_empty() && !offsets.is_empty() => {
                return fault(offset, "text follows the s-expression; give each expression a line of its own");
            }
            '"' => return fault(offset, "unexpected quotation mark; remove it"),
            '(' if open.len() == MAX_NESTING => return too_deep(offset),
            '(' => {
                open.push(offset);
                budget::reach(open.len());
                offsets.push(offset);
                plain.push(' ');
            }
            _ => offsets.extend((!in_atom).then_some(offset)),
        }
        in_atom = !ends_atom(c);
        plain.push(if is_blank(c) { ' ' } else { c });
    }
    if let Some(offset) = open.pop() {
        return fault(offset, "this `(` is never closed; add the closing bracket");
    }
    parse_str(&plain).map(|list| (list, offsets)).or_else(|error| fault(0, error.to_string()))
}

fn lone_token(atom: &str, dialect: Dialect) -> Option<Kind<'_>> {
    token::scan(atom, dialect).and_then(|(kind, length)| (length == atom.len()).then_some(kind))
}

fn operator(head: &str, dialect: Dialect) -> Option<Kind<'_>> {
    lone_token(head, dialect).filter(|kind| match kind {
        Kind::Plus | Kind::Minus | Kind::Times | Kind::Divide | Kind::Caret => true,
        Kind::Relation(_) | Kind::Name("and" | "or" | "not" | "index") => dialect == Dialect::Rule,
        _ => false,
    })
}

struct Reader {
    dialect: Dialect,
    offsets: std::vec::IntoIter<usize>,
    /// Whether the fault lies in the arguments of a well-formed call.
    refused_call: bool,
}

impl Reader {
    fn tree(&mut self, sexp: &Sexp) -> Read<Tree> {
        let offset = self.offsets.next().unwrap_or(0);
        let (head, operands) = match sexp {
            Sexp::String(atom) => return self.atom(atom, offset),
            Sexp::List(items) if let [Sexp::String(head), operands @ ..] = &items[..] => (head, operands),
            _ => return fault(offset, "a list must start with an operator or a function, as in `(* 2 x)`"),
        };
        let offset = self.offsets.next().unwrap_or(0);
        if operands.is_empty() {
            return fault(offset, format!("`{head}` has no operands; give it some, or remove the brackets"));
        }
        let operands =
            stack::deeper(|| operands.iter().map(|operand| self.tree(operand)).collect::<Read<Vec<Tree>>>())?;
        let call = match (operator(head, self.dialect), lone_token(head, self.dialect)) {
            (Some(kind), _) => operation(kind, operands)
                .map_or_else(|| fault(offset, format!("`{head}` has the wrong number of operands")), Ok),
            (_, Some(Kind::Hole(name))) if operands.len() == 1 => {
                Ok(Tree::Operation(Operator::Apply, [vec![Tree::Hole(name.into())], operands].concat()))
            }
            (_, Some(Kind::Name(name))) => names::call(name, operands, self.dialect, offset),
            _ => return fault(offset, format!("`{head}` is not an operator or a function, so it cannot start a list")),
        };
        self.refused_call = call.is_err();
        call
    }

    fn atom(&self, atom: &str, offset: usize) -> Read<Tree> {
        let unsigned = atom.strip_prefix('-').unwrap_or(atom);
        let is_number = |part: &str| matches!(lone_token(part, self.dialect), Some(Kind::Number(_)));
        if unsigned.splitn(2, '/').all(is_number) && unsigned.is_ascii() {
            let mut parts = unsigned.split('/').map(|part| token::number(part, offset).map(Tree::Number));
            let numerator = parts.next().unwrap_or(Ok(Tree::integer(1)))?;
            let value = parts.try_fold(numerator, |value, divisor| divisor.map(|divisor| value.over(divisor)))?;
            return Ok(if unsigned == atom { value } else { value.negated() });
        }
        match lone_token(atom, self.dialect) {
            Some(Kind::Hole(name)) => Ok(Tree::Hole(name.into())),
            Some(Kind::Name(name)) if names::function(name, self.dialect).is_none() => {
                Ok(names::symbol(name, self.dialect))
            }
            _ if atom == "-oo" => Ok(Tree::Name("oo".into()).negated()),
            _ => fault(offset, format!("`{atom}` is not a number or a name; in an s-expression write `(op a b)`")),
        }
    }
}

fn operation(head: Kind, mut operands: Vec<Tree>) -> Option<Tree> {
    let after_first = |operands: Vec<Tree>, change: fn(Tree) -> Tree| {
        operands.into_iter().enumerate().map(|(index, tree)| if index == 0 { tree } else { change(tree) }).collect()
    };
    Some(match (head, operands.len()) {
        (Kind::Plus, _) => Tree::chain(Operator::Add, operands),
        (Kind::Times, _) => Tree::chain(Operator::Multiply, operands),
        (Kind::Minus, 1) => operands.pop()?.negated(),
        (Kind::Minus, _) => Tree::Operation(Operator::Add, after_first(operands, Tree::negated)),
        (Kind::Divide, 2..) => Tree::Operation(Operator::Multiply, after_first(operands, Tree::inverted)),
        (Kind::Caret, 2) => Tree::Operation(Operator::Power, operands),
        (Kind::Relation(operator), 2) => Tree::Operation(operator, operands),
        (Kind::Name("and"), _) => Tree::chain(Operator::And, operands),
        (Kind::Name("or"), _) => Tree::chain(Operator::Or, operands),
        (Kind::Name("not"), 1) => Tree::Operation(Operator::Not, operands),
        (Kind::Name("index"), 2) => Tree::Operation(Operator::Index, operands),
        _ => return None,
    })
}
