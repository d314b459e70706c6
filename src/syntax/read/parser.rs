//! The grammar of infix formulas, by recursive descent. What people leave implicit is in `informal`.

use std::mem::discriminant;

use super::token::{self, Kind, Token};
use super::{
    Dialect, MAX_NESTING, Problem, Read, context, declared, fault, names, stray_differential, too_deep, typos,
};
use crate::syntax::{Operator, Tree};
use crate::term::{budget, stack};

pub struct Parser<'a> {
    text: &'a str,
    /// Ends with [`Kind::End`].
    tokens: Vec<Token<'a>>,
    pub position: usize,
    pub depth: usize,
    pub dialect: Dialect,
    /// Whether the next `|` after an operand closes an absolute value.
    pub inside_bars: bool,
    /// The facts that the text has stated so far.
    pub stated: Vec<Tree>,
    pub warnings: Vec<String>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, mut tokens: Vec<Token<'a>>, dialect: Dialect) -> Parser<'a> {
        let end = tokens.last().map_or(0, |last| last.end);
        tokens.push(Token { kind: Kind::End, start: end, end });
        Parser {
            text,
            tokens,
            position: 0,
            depth: 0,
            dialect,
            inside_bars: false,
            stated: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn for_rule(text: &'a str) -> Read<Parser<'a>> {
        Parser::checked(text, token::tokenize(text, Dialect::Rule)?, Dialect::Rule)
    }

    pub fn for_user(text: &'a str) -> Read<Parser<'a>> {
        let tokens = token::tokenize(text, Dialect::Typed)?;
        let dialect = context::dialect(&tokens);
        let tokens = declared::mark(text, context::make_explicit(text, tokens, dialect), dialect);
        Parser::checked(text, tokens, dialect)
    }

    /// Only a declared spelling has a use for a semicolon.
    fn checked(text: &'a str, tokens: Vec<Token<'a>>, dialect: Dialect) -> Read<Parser<'a>> {
        match tokens.iter().find(|token| matches!(token.kind, Kind::Comma) && &text[token.start..token.end] == ";") {
            Some(stray) => fault(stray.start, token::stray(';')),
            None => Ok(Parser::new(text, tokens, dialect)),
        }
    }

    /// Reads the whole text by the grammar rule `top`.
    pub fn whole(mut self, top: fn(&mut Self) -> Read<Tree>) -> Read<Tree> {
        let tree = top(&mut self)?;
        if self.peek() == Kind::End { Ok(tree) } else { self.unexpected() }
    }

    /// Reads the whole text as an expression.
    pub fn problem(mut self) -> Read<Problem> {
        let tree = self.sum()?;
        if self.peek() != Kind::End {
            return self.unexpected();
        }
        self.warnings.extend(typos::in_tokens(self.text, &self.tokens, self.dialect));
        Ok(Problem { tree, facts: self.stated, warnings: self.warnings })
    }

    /// Reads the whole text as facts.
    pub fn only_facts(mut self) -> Read<Vec<Tree>> {
        context::mark_logic(&mut self.tokens);
        self.facts()?;
        if self.peek() == Kind::End { Ok(self.stated) } else { self.unexpected() }
    }

    /// The token `distance` places on from the next one.
    pub fn token(&self, distance: isize) -> Token<'a> {
        self.tokens[self.position.saturating_add_signed(distance).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> Kind<'a> {
        self.tokens[self.position].kind
    }

    pub fn offset(&self) -> usize {
        self.tokens[self.position].start
    }

    pub fn advance(&mut self) {
        self.position = (self.position + 1).min(self.tokens.len() - 1);
    }

    #[inline(always)]
    pub fn take(&mut self, kind: Kind) -> bool {
        let found = discriminant(&self.peek()) == discriminant(&kind) && self.peek() == kind;
        if found {
            self.advance();
        }
        found
    }

    /// Reads a part that may hold others, within the limit on nesting.
    pub fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth > MAX_NESTING {
            return too_deep(self.offset());
        }
        self.depth += 1;
        budget::reach(self.depth);
        let result = if self.depth.is_multiple_of(4) { stack::deeper(|| part(self)) } else { part(self) };
        self.depth -= 1;
        result
    }

    /// The error for a token that cannot follow a complete operand.
    pub fn unexpected<T>(&self) -> Read<T> {
        let Token { kind, start, end } = self.token(0);
        let shown: String = self.text[start..end].chars().take(20).collect();
        let message = match kind {
            Kind::End => "the expression ends too soon".into(),
            Kind::Close(_) => format!("this `{shown}` closes nothing; remove it, or add the bracket that opens it"),
            Kind::Comma => "unexpected `,` outside a function's brackets; write decimals with a point, as `0.5`".into(),
            Kind::Relation(_) if self.dialect == Dialect::Rule => {
                format!("unexpected `{shown}`; join two comparisons with `and`")
            }
            Kind::Relation(_) | Kind::Logic(_) | Kind::In => {
                format!("unexpected `{shown}`; give an expression, not an equation or inequality; facts follow `given`")
            }
            Kind::Arrow | Kind::Dots => format!("unexpected `{shown}`; write bounds as `integrate(f, x, 0, 1)`"),
            Kind::Differential(variable) if self.tokens.iter().all(|token| token.kind != Kind::Integral) => {
                stray_differential(variable)
            }
            Kind::Underscore | Kind::Caret | Kind::Superscript(_) | Kind::Differential(_) => {
                format!("unexpected `{shown}`; add brackets")
            }
            Kind::Subscript(_) => format!("unexpected `{shown}`; write a subscript as in `x_1`"),
            _ => format!("an operator is missing before `{shown}`; write `*` for a product"),
        };
        fault(start, message)
    }

    pub fn missing_operand<T>(&self) -> Read<T> {
        let shown = |token: Token| &self.text[token.start..token.end];
        let message = match self.peek() {
            Kind::End if self.position == 0 => "the expression is empty".into(),
            Kind::End => format!("the expression ends after `{}`; something must follow it", shown(self.token(-1))),
            _ => format!("a number, a name or a bracket is missing before `{}`", shown(self.token(0))),
        };
        fault(self.offset(), message)
    }

    /// Alternatives, the loosest level of a rule's formula.
    pub fn disjunction(&mut self) -> Read<Tree> {
        // Most are one argument that is one hole.
        if let (Kind::Hole(name), Kind::Comma | Kind::Close(_)) = (self.peek(), self.token(1).kind) {
            self.advance();
            return Ok(Tree::Hole(name.into()));
        }
        self.joined(Operator::Or, |parser| parser.joined(Operator::And, Self::negation))
    }

    fn joined(&mut self, operator: Operator, operand: impl Fn(&mut Self) -> Read<Tree>) -> Read<Tree> {
        let first = operand(self)?;
        if !matches!(self.peek(), Kind::Name(name) if name == operator.symbol()) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.take(Kind::Name(operator.symbol())) {
            operands.push(operand(self)?);
        }
        Ok(Tree::Operation(operator, operands))
    }

    fn negation(&mut self) -> Read<Tree> {
        // With no operand after it, it is a parameter's name.
        let is_name = matches!(
            self.token(1).kind,
            Kind::Comma | Kind::Close(_) | Kind::End | Kind::Plus | Kind::Times | Kind::Divide | Kind::Caret
        );
        if !is_name && self.take(Kind::Name("not")) {
            return Ok(Tree::Operation(Operator::Not, vec![self.nested(Self::negation)?]));
        }
        self.comparison()
    }

    fn comparison(&mut self) -> Read<Tree> {
        let left = self.sum()?;
        match self.peek() {
            Kind::Relation(operator) => {
                self.advance();
                Ok(Tree::Operation(operator, vec![left, self.sum()?]))
            }
            _ => Ok(left),
        }
    }

    pub fn sum(&mut self) -> Read<Tree> {
        self.take(Kind::Plus);
        let first = if self.take(Kind::Minus) { self.product()?.negated() } else { self.product()? };
        if !matches!(self.peek(), Kind::Plus | Kind::Minus) {
            return Ok(first);
        }
        let mut terms = Vec::with_capacity(4);
        terms.push(first);
        while let sign @ (Kind::Plus | Kind::Minus) = self.peek() {
            self.advance();
            let term = self.product()?;
            terms.push(if sign == Kind::Minus { term.negated() } else { term });
        }
        Ok(Tree::Operation(Operator::Add, terms))
    }

    pub fn product(&mut self) -> Read<Tree> {
        let first = self.factor()?;
        if !matches!(self.peek(), Kind::Times | Kind::Divide) && !self.at_juxtaposed_factor() {
            return Ok(first);
        }
        let mut factors = Vec::with_capacity(4);
        factors.push(first);
        loop {
            if self.take(Kind::Divide) {
                factors.push(self.factor()?.inverted());
                self.refuse_factor_after_divisor()?;
            } else if self.take(Kind::Times) || self.at_juxtaposed_factor() {
                factors.push(self.factor()?);
            } else {
                return Ok(Tree::Operation(Operator::Multiply, factors));
            }
        }
    }

    /// A signed power. `-x^2` is `-(x^2)`, and `a^b^c` is `a^(b^c)`.
    pub fn factor(&mut self) -> Read<Tree> {
        self.nested(|parser| {
            if parser.take(Kind::Minus) {
                return Ok(parser.factor()?.negated());
            }
            let base = if parser.dialect == Dialect::Rule { parser.rule_operand()? } else { parser.user_operand()? };
            let base = if parser.dialect == Dialect::Rule { base } else { parser.with_postfix(base)? };
            if let Kind::Superscript(exponent) = parser.peek() {
                parser.advance();
                return Ok(base.raised(Tree::integer(exponent)));
            }
            let caret = parser.token(0);
            if !parser.take(Kind::Caret) {
                return Ok(base);
            }
            let is_bracketed = matches!(parser.peek(), Kind::Open(_));
            let exponent = parser.factor()?;
            parser.refuse_factor_after_exponent(&base)?;
            parser.warn_of_end_of_exponent(&base, &exponent, caret, is_bracketed);
            Ok(base.raised(exponent))
        })
    }

    fn rule_operand(&mut self) -> Read<Tree> {
        let Token { kind, start, .. } = self.token(0);
        let operand = match kind {
            Kind::Open('(') => self.bracketed(Self::disjunction)?,
            Kind::Open('[') => Tree::call("list", self.arguments(Self::disjunction)?),
            Kind::Number(digits) => self.number(digits)?,
            Kind::Hole(name) => {
                self.advance();
                let hole = Tree::Hole(name.into());
                if matches!(self.peek(), Kind::Open('(')) {
                    Tree::Operation(Operator::Apply, vec![hole, self.bracketed(Self::disjunction)?])
                } else {
                    hole
                }
            }
            Kind::Name(name) => {
                self.advance();
                if matches!(self.peek(), Kind::Open('(')) {
                    names::call(name, self.arguments(Self::disjunction)?, Dialect::Rule, start)?
                } else {
                    Tree::Name(name.into())
                }
            }
            _ => return self.missing_operand(),
        };
        self.indexed(operand)
    }

    fn indexed(&mut self, list: Tree) -> Read<Tree> {
        if !matches!(self.peek(), Kind::Open('[')) {
            return Ok(list);
        }
        let item = Tree::Operation(Operator::Index, vec![list, self.bracketed(Self::disjunction)?]);
        self.nested(|parser| parser.indexed(item))
    }

    pub fn number(&mut self, digits: &str) -> Read<Tree> {
        let number = token::number(digits, self.offset())?;
        self.advance();
        Ok(Tree::Number(number))
    }

    /// Reads `content` between the bracket that comes next and its partner.
    pub fn bracketed<T>(&mut self, content: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let Token { kind: Kind::Open(bracket), start, end } = self.token(0) else { return self.missing_operand() };
        self.advance();
        let outer = std::mem::replace(&mut self.inside_bars, false);
        let inside = content(self)?;
        self.inside_bars = outer;
        let shown = &self.text[start..end];
        match self.peek() {
            _ if self.take(Kind::Close(bracket)) => Ok(inside),
            Kind::End => fault(start, format!("this `{shown}` is never closed; add the closing bracket")),
            Kind::Close(_) => fault(self.offset(), format!("this bracket does not match the `{shown}` that is open")),
            _ => self.unexpected(),
        }
    }

    /// A bracketed list of `item`s between commas.
    pub fn arguments(&mut self, item: fn(&mut Self) -> Read<Tree>) -> Read<Vec<Tree>> {
        self.bracketed(|parser| {
            let mut items = Vec::with_capacity(4);
            while !matches!(parser.peek(), Kind::Close(_)) {
                items.push(item(parser)?);
                if !parser.take(Kind::Comma) {
                    break;
                }
            }
            Ok(items)
        })
    }
}
