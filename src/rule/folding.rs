//! Constant folding, so that a mirrored rule is shown as it would be written: `-cos(x)`, not `(-1)*1*cos(x)`.

use crate::syntax::{Operator, Tree};
use crate::term::Number;

/// The formula without the units, zeros, double signs and settled conditions that a mirror's numbers leave in it.
pub fn folded(tree: Tree) -> Tree {
    with_numerator(fold(tree))
}

fn fold(tree: Tree) -> Tree {
    let each = |parts: Vec<Tree>| parts.into_iter().map(folded).collect::<Vec<_>>();
    let tree = match tree {
        Tree::Operation(Operator::Multiply, factors) => return product(factors.into_iter().map(fold)),
        Tree::Operation(operator, operands) => Tree::Operation(operator, each(operands)),
        Tree::Call(name, args) => Tree::Call(name, each(args)),
        leaf => return leaf,
    };
    if let Some(whole) = whole_value(&tree).filter(|_| tree.as_divisor().is_none()) {
        return signed(whole < 0, Tree::Number(whole.abs().into()));
    }
    match tree {
        Tree::Operation(Operator::Negate, mut operand) => signed(true, operand.remove(0)),
        Tree::Operation(Operator::Power, mut pair) if pair.iter().any(|side| is_number(side, 1)) => pair.remove(0),
        Tree::Operation(Operator::Power, mut pair) if whole_value(&pair[1]) == Some(-1) => pair.remove(0).inverted(),
        Tree::Operation(Operator::Add, terms) => chain(Operator::Add, terms, |term| is_number(term, 0)),
        Tree::Operation(Operator::And, mut parts) => match parts.iter().position(|part| truth(part) == Some(false)) {
            Some(place) => parts.remove(place),
            None => chain(Operator::And, parts, |part| truth(part) == Some(true)),
        },
        Tree::Operation(Operator::Or, parts) => chain(Operator::Or, parts, |part| truth(part) == Some(false)),
        Tree::Call(name, mut args) if name == "if" && args.len() == 3 && truth(&args[0]).is_some() => {
            args.remove(if truth(&args[0]) == Some(true) { 1 } else { 2 })
        }
        other => other,
    }
}

fn product(factors: impl Iterator<Item = Tree>) -> Tree {
    let (mut is_negative, mut kept) = (false, Vec::new());
    let mut pending: Vec<Tree> = factors.collect();
    while let Some(factor) = pending.pop() {
        match factor {
            _ if is_number(&factor, 0) => return factor,
            _ if let Some(unit @ (1 | -1)) = whole_value(&factor) => is_negative ^= unit < 0,
            Tree::Operation(Operator::Multiply, inner) => pending.extend(inner),
            Tree::Operation(Operator::Negate, inner) => {
                is_negative ^= true;
                pending.extend(inner);
            }
            _ => kept.push(factor),
        }
    }
    kept.extend(kept.last().is_none_or(|first| first.as_divisor().is_some()).then_some(Tree::Number(Number::ONE)));
    kept.reverse();
    signed(is_negative, chain(Operator::Multiply, kept, |_| false))
}

/// `1/u` for a reciprocal that stands alone.
fn with_numerator(tree: Tree) -> Tree {
    if tree.as_divisor().is_some() { product([tree].into_iter()) } else { tree }
}

/// The operands that are not idle, or the first if all are.
fn chain(operator: Operator, mut operands: Vec<Tree>, is_idle: fn(&Tree) -> bool) -> Tree {
    if operands.iter().all(is_idle) {
        return operands.remove(0);
    }
    operands.retain(|operand| !is_idle(operand));
    if operands.len() == 1 { operands.remove(0) } else { Tree::Operation(operator, operands) }
}

fn signed(is_negative: bool, tree: Tree) -> Tree {
    match tree {
        _ if !is_negative => tree,
        Tree::Operation(Operator::Negate, mut operand) => operand.remove(0),
        _ => Tree::Operation(Operator::Negate, vec![tree]),
    }
}

fn is_number(tree: &Tree, value: i64) -> bool {
    matches!(tree, Tree::Number(number) if number.to_i64() == Some(value))
}

fn whole_value(tree: &Tree) -> Option<i64> {
    tree.nodes().all(|node| !matches!(node, Tree::Name(_) | Tree::Hole(_))).then(|| tree.to_term()?.as_i64())?
}

/// Whether an equation between two numbers holds.
fn truth(tree: &Tree) -> Option<bool> {
    let Tree::Operation(operator @ (Operator::Equal | Operator::NotEqual), sides) = tree else { return None };
    Some((whole_value(&sides[0])? == whole_value(&sides[1])?) == (*operator == Operator::Equal))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::read_formula;
    use crate::term::scope;

    #[test]
    fn what_a_mirror_leaves_is_folded_away() {
        for (written, expected) in [
            ("-(-1)*1*log(cosh(?u))/?b", "log(cosh(?u))/?b"),
            ("?a + (-1)*?c*?u^1 - 0*?v - (-1)*2", "?a - ?c*?u + 2"),
            ("1^?r*(sin(0) + ?j*cos(0)/I)/(-1)", "-?j/I"),
            ("sin(?w)^(-1)", "1/sin(?w)"),
            ("(-1)^?j*?u/2", "(-1)^?j*?u/2"),
            ("?m > ?n or ?m = ?n and 1 = 1", "?m > ?n or ?m = ?n"),
            ("?m > ?n or ?m = ?n and -1 = 1", "?m > ?n"),
            ("if(-1 != 1, ?a, ?b)*if(?c = 1, ?a, ?b)", "?a*if(?c = 1, ?a, ?b)"),
        ] {
            assert_eq!(scope(|| folded(read_formula(written).unwrap()).to_string()), expected);
        }
    }
}
