//! A formula as it was written: what the readers produce, and what terms and rules are built from.

use crate::term::Number;

/// An operator of the syntax. Those from `Less` on occur only in rules and assumptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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
    /// `?f(u)`: a hole, and what stands within it.
    Apply,
}

/// A formula before normalising. Unlike a term it can be kept, and shared between threads.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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

impl Operator {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Multiply => "*",
            Operator::Negate => "-",
            Operator::Power => "^",
            Operator::Less => "<",
            Operator::LessOrEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterOrEqual => ">=",
            Operator::Equal => "=",
            Operator::NotEqual => "!=",
            Operator::And => "and",
            Operator::Or => "or",
            Operator::Not => "not",
            Operator::Bind => ":=",
            Operator::Index => "index",
            Operator::Apply => "apply",
        }
    }

    pub fn is_comparison(self) -> bool {
        (Operator::Less..=Operator::NotEqual).contains(&self)
    }
}

impl Tree {
    /// The function whose arguments are `[value, condition]`. It is 0 where no condition holds.
    pub const CASES: &str = "Piecewise";

    /// The operands or arguments, whatever the top is.
    pub fn children(&self) -> &[Tree] {
        match self {
            Tree::Operation(_, children) | Tree::Call(_, children) => children,
            _ => &[],
        }
    }

    pub(super) fn children_mut(&mut self) -> &mut [Tree] {
        match self {
            Tree::Operation(_, children) | Tree::Call(_, children) => children,
            _ => &mut [],
        }
    }

    /// Whether `part` is the tree or lies below it.
    pub fn holds(&self, part: &Tree) -> bool {
        self == part || self.children().iter().any(|child| child.holds(part))
    }

    /// The tree and all that is below it, parents first.
    pub fn nodes(&self) -> impl Iterator<Item = &Tree> {
        let mut pending = smallvec::SmallVec::<[&Tree; 24]>::from_slice(&[self]);
        std::iter::from_fn(move || {
            pending.pop().inspect(|tree| tree.children().iter().rev().for_each(|child| pending.push(child)))
        })
    }

    pub(super) fn integer(value: i64) -> Tree {
        Tree::Number(value.into())
    }

    pub(super) fn call(name: &str, args: impl Into<Vec<Tree>>) -> Tree {
        Tree::Call(name.to_owned(), args.into())
    }

    /// `operands` joined by `operator`, or the operand itself if there is only one.
    pub(super) fn chain(operator: Operator, operands: Vec<Tree>) -> Tree {
        match <[Tree; 1]>::try_from(operands) {
            Ok([only]) => only,
            Err(operands) => Tree::Operation(operator, operands),
        }
    }

    pub(super) fn negated(self) -> Tree {
        Tree::Operation(Operator::Negate, vec![self])
    }

    pub(super) fn raised(self, exponent: Tree) -> Tree {
        Tree::Operation(Operator::Power, vec![self, exponent])
    }

    pub fn inverted(self) -> Tree {
        self.raised(Tree::integer(-1))
    }

    pub(super) fn over(self, denominator: Tree) -> Tree {
        Tree::Operation(Operator::Multiply, vec![self, denominator.inverted()])
    }

    /// `b`, if this is `-b`.
    pub(super) fn as_negated(&self) -> Option<&Tree> {
        matches!(self, Tree::Operation(Operator::Negate, _)).then(|| self.children().first())?
    }

    /// `b`, if this is the `/b` of a product.
    pub fn as_divisor(&self) -> Option<&Tree> {
        match (self, self.children()) {
            (Tree::Operation(Operator::Power, _), [base, Tree::Number(n)]) if n.to_i64() == Some(-1) => Some(base),
            _ => None,
        }
    }
}
