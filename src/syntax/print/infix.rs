//! Plain infix text.

use std::fmt::{self, Write};

use super::Level;
use crate::syntax::{Operator, Tree};

pub fn spell(tree: &Tree) -> String {
    let mut out = String::with_capacity(128);
    write(&mut out, tree, Level::Or);
    out
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&spell(self))
    }
}

#[inline]
fn write(out: &mut String, tree: &Tree, place: Level) {
    match tree {
        Tree::Name(name) if name.len() == 1 => name.chars().for_each(|letter| out.push(letter)),
        Tree::Number(number) if let Some(digit @ 0..10) = number.to_i64() => out.push(char::from(b'0' + digit as u8)),
        _ => write_longer(out, tree, place),
    }
}

fn write_longer(out: &mut String, tree: &Tree, place: Level) {
    let level = Level::of(tree);
    if level < place {
        out.push('(');
        write_longer(out, tree, Level::Or);
        return out.push(')');
    }
    match tree {
        // Writing to a string cannot fail.
        Tree::Number(number) => _ = write!(out, "{number}"),
        Tree::Name(name) => out.push_str(name),
        Tree::Hole(name) => out.extend(["?", name]),
        Tree::Call(name, items) if name == "list" => write_list(out, ['[', ']'], items),
        Tree::Call(name, args) => {
            out.push_str(if name == "int" { "integrate" } else { name });
            write_list(out, ['(', ')'], args);
        }
        Tree::Operation(operator, operands) => {
            for (index, operand) in operands.iter().enumerate() {
                let (sign, operand, place) = match (operator, index) {
                    (Operator::Add, 0) => ("", operand, Level::Signed),
                    (Operator::Add, _) => match operand.as_negated() {
                        Some(subtracted) => (" - ", subtracted, Level::Product),
                        None => (" + ", operand, Level::Product),
                    },
                    (Operator::Multiply, _) => match operand.as_divisor() {
                        Some(divisor) => (if index == 0 { "1/" } else { "/" }, divisor, Level::Power),
                        None => (if index == 0 { "" } else { "*" }, operand, Level::Power),
                    },
                    (Operator::Negate, _) => ("-", operand, Level::Product),
                    (Operator::Not, _) => ("not ", operand, Level::Not),
                    (Operator::Power | Operator::Index | Operator::Apply, 0) => ("", operand, Level::Atom),
                    (Operator::Power, _) => ("^", operand, Level::Atom),
                    (Operator::Apply, _) => return write_list(out, ['(', ')'], &operands[1..]),
                    (Operator::Index, _) => return write_list(out, ['[', ']'], &operands[1..]),
                    _ => {
                        out.extend((index > 0).then(|| [" ", operator.symbol(), " "]).into_iter().flatten());
                        ("", operand, level.of_operands())
                    }
                };
                sign.bytes().for_each(|ascii| out.push(char::from(ascii & 0x7f)));
                write(out, operand, place);
            }
        }
    }
}

fn write_list(out: &mut String, [open, close]: [char; 2], items: &[Tree]) {
    out.push(open);
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            out.push_str(", ");
        }
        write(out, item, Level::Or);
    }
    out.push(close);
}
