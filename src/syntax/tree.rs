//! A formula as it was written: what the readers produce, and what terms and rules are built from.

use crate::term::Number;

/// An operator of the syntax. Those from `Less` on occur only in rules and assumptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// Any number of operands; `a - b` is `Add[a, Negate[b]]`.
    Add,
    /// Any number of operands; `a/b` is `Multiply[a, Power[b, -1]]`.
    Multiply,
    Negate,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// `=` or `==`.
    Equal,
    NotEqual,
    And,
    Or,
    Not,
    /// `pattern := value`.
    Bind,
    /// `list[position]`.
    Index,
}

/// A formula before normalising. Unlike a term it can be kept, and shared between threads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Number(Number),
    /// A symbol or a constant.
    Name(String),
    /// A rule's variable: `?u` has the name `u`.
    Hole(String),
    Operation(Operator, Vec<Tree>),
    /// A function by its usual name (`ln` is read as `log`, `integrate` as `int`). `[a, b]` is `list(a, b)`.
    Call(String, Vec<Tree>),
}
