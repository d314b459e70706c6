//! S-expressions, written by `symbolic_expressions`.

use symbolic_expressions::Sexp;

use super::split_quotient;
use crate::syntax::{Operator, Tree};

impl Tree {
    pub fn to_sexp(&self) -> String {
        convert(self).to_string()
    }
}

fn list(head: &str, items: impl IntoIterator<Item = Sexp>) -> Sexp {
    Sexp::List([Sexp::String(head.into())].into_iter().chain(items).collect())
}

fn joined(head: &str, items: &[&Tree]) -> Sexp {
    match items {
        [only] => convert(only),
        _ => list(head, items.iter().copied().map(convert)),
    }
}

fn convert(tree: &Tree) -> Sexp {
    match (tree, tree.children()) {
        (Tree::Operation(Operator::Negate, _), [Tree::Number(number)]) => Sexp::String((-number).to_string()),
        (Tree::Operation(Operator::Add, _), terms) => {
            let added: Vec<&Tree> = terms.iter().filter(|term| term.as_negated().is_none()).collect();
            if added.is_empty() || added.len() == terms.len() {
                return list("+", terms.iter().map(convert));
            }
            list("-", [joined("+", &added)].into_iter().chain(terms.iter().filter_map(Tree::as_negated).map(convert)))
        }
        (Tree::Operation(Operator::Multiply, _), factors) => match split_quotient(factors) {
            (above, below) if below.is_empty() => joined("*", &above),
            (above, below) => list("/", [joined("*", &above), joined("*", &below)]),
        },
        (Tree::Operation(Operator::Apply, _), operands) => Sexp::List(operands.iter().map(convert).collect()),
        (Tree::Operation(operator, _), operands) => list(operator.symbol(), operands.iter().map(convert)),
        (Tree::Call(name, _), args) => list(name, args.iter().map(convert)),
        _ => Sexp::String(tree.to_string()),
    }
}
