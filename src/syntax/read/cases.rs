//! Functions that are defined by cases, as SymPy, Mathematica and Maple write them, and their conditions.

use super::parser::Parser;
use super::token::Kind;
use super::{Dialect, Read, fault};
use crate::syntax::{Operator, Tree};
use crate::term::budget;

/// SymPy's names for comparisons.
const COMPARISONS: [(&str, Operator); 6] = [
    ("Eq", Operator::Equal),
    ("Ne", Operator::NotEqual),
    ("Lt", Operator::Less),
    ("Le", Operator::LessOrEqual),
    ("Gt", Operator::Greater),
    ("Ge", Operator::GreaterOrEqual),
];

const CONNECTIVES: [(&str, Operator); 3] = [("And", Operator::And), ("Or", Operator::Or), ("Not", Operator::Not)];

fn named(table: &[(&str, Operator)], name: &str) -> Option<Operator> {
    table.iter().find_map(|&(own, operator)| (own == name).then_some(operator))
}

/// Whether a token occurs only in conditions.
pub fn is_of_a_condition(kind: Kind) -> bool {
    match kind {
        Kind::Name(name) => named(&COMPARISONS, name).is_some() || name == "True",
        _ => matches!(kind, Kind::Relation(_)),
    }
}

fn case(value: Tree, condition: Tree) -> Tree {
    Tree::call("list", [value, condition])
}

fn otherwise(value: Tree) -> Tree {
    case(value, Tree::Name("True".into()))
}

impl Parser<'_> {
    /// `Piecewise([value, condition], ...)`, if `name` and the bracket that comes next are one of its notations.
    pub fn cases(&mut self, name: &str) -> Read<Option<Tree>> {
        let cases = match name {
            _ if !matches!(name, "Piecewise" | "piecewise" | "Boole" | "If") || !self.at_bracketed_condition() => {
                return Ok(None);
            }
            "Piecewise" if self.dialect == Dialect::Mathematica => self.bracketed(|parser| {
                let mut cases = parser.arguments(Self::value_and_condition)?;
                if parser.take(Kind::Comma) {
                    cases.push(otherwise(parser.sum()?));
                }
                Ok(cases)
            })?,
            "Piecewise" => self.arguments(Self::value_and_condition)?,
            "Boole" => vec![case(Tree::integer(1), self.bracketed(Self::condition)?)],
            _ => self.bracketed(Self::conditions_and_values)?,
        };
        Ok(Some(Tree::call(Tree::CASES, cases)))
    }

    fn value_and_condition(&mut self) -> Read<Tree> {
        let usage = "write each case as `(value, condition)`, and the last as `(value, True)`";
        if !matches!(self.peek(), Kind::Open(_)) {
            return fault(self.offset(), usage);
        }
        self.bracketed(|parser| {
            let value = parser.sum()?;
            if parser.take(Kind::Comma) { Ok(case(value, parser.condition()?)) } else { fault(parser.offset(), usage) }
        })
    }

    /// `condition, value, condition, value, otherwise`.
    fn conditions_and_values(&mut self) -> Read<Vec<Tree>> {
        let mut cases = Vec::new();
        loop {
            // Reading twice costs much if the choices are nested.
            budget::spend(1000);
            let mark = self.position;
            if let Ok(value) = self.sum()
                && matches!(self.peek(), Kind::Close(_))
            {
                cases.push(otherwise(value));
                return Ok(cases);
            }
            self.position = mark;
            let condition = self.condition()?;
            if !self.take(Kind::Comma) {
                return fault(self.offset(), "a value must follow this condition");
            }
            cases.push(case(self.sum()?, condition));
            if !self.take(Kind::Comma) {
                return Ok(cases);
            }
        }
    }

    fn condition(&mut self) -> Read<Tree> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.simple_condition()?];
            while self.take(Kind::Logic(Operator::And)) {
                parts.push(self.simple_condition()?);
            }
            alternatives.push(Tree::chain(Operator::And, parts));
            if !self.take(Kind::Logic(Operator::Or)) && !self.take(Kind::Bar) {
                return Ok(Tree::chain(Operator::Or, alternatives));
            }
        }
    }

    fn simple_condition(&mut self) -> Read<Tree> {
        let (start, is_called) = (self.offset(), matches!(self.token(1).kind, Kind::Open(_)));
        match self.peek() {
            Kind::Name(truth @ ("True" | "False")) => {
                self.advance();
                Ok(Tree::Name(truth.into()))
            }
            Kind::Logic(Operator::Not) => {
                self.advance();
                Ok(Tree::Operation(Operator::Not, vec![self.nested(Self::simple_condition)?]))
            }
            Kind::Name(name) if is_called && let Some(operator) = named(&COMPARISONS, name) => {
                self.advance();
                let sides = self.arguments(Self::sum)?;
                if sides.len() == 2 { Ok(Tree::Operation(operator, sides)) } else { fault(start, "compare two sides") }
            }
            Kind::Name(name) if is_called && let Some(operator) = named(&CONNECTIVES, name) => {
                self.advance();
                match (operator, self.nested(|parser| parser.arguments(Self::condition))?) {
                    (Operator::Not, parts) if parts.len() == 1 => Ok(Tree::Operation(operator, parts)),
                    (Operator::And | Operator::Or, parts) if !parts.is_empty() => Ok(Tree::chain(operator, parts)),
                    _ => fault(start, format!("`{name}` has the wrong number of conditions")),
                }
            }
            Kind::Open(_) if self.at_bracketed_condition() => self.nested(|parser| parser.bracketed(Self::condition)),
            _ => {
                let left = self.sum()?;
                match self.chain(left)? {
                    none if none.is_empty() => {
                        fault(start, "this is no condition; write one such as `x < 1`, or `True`")
                    }
                    comparisons => Ok(Tree::chain(Operator::And, comparisons)),
                }
            }
        }
    }
}
