//! Facts about parameters, as they follow `given`, `--assume` and `Assumptions ->`.

use super::parser::Parser;
use super::token::{Kind, is_blank};
use super::{Read, cases, fault};
use crate::syntax::{Operator, Tree};

const EXPECTED: &str = "this is not a comparison; write a fact such as `a > 0`, `n = -1` or `integer(n)`";

/// The middle of a chain of comparisons is copied, so it may hold no more nodes than this.
const MAX_MIDDLE: usize = 200;

/// Where an expression ends and its facts start: at `given`, or before a comparison, at a looser word or a comma.
pub fn find_given(text: &str) -> Option<(usize, usize)> {
    // Each way of stating facts has a relation, or a word with one of these letters.
    if text.bytes().all(|byte| byte.is_ascii() && !matches!(byte, b'<' | b'>' | b'\\' | b'u' | b'v')) {
        return None;
    }
    let loose = || {
        let relation = text.rfind(['<', '>', '≤', '≥', '≠', '∈']).or(text.rfind(r"\ge")).or(text.rfind(r"\ne"))?;
        let mut depth = 0;
        text[..relation].char_indices().find_map(|(at, c)| {
            let found = (depth == 0 && at > 0).then(|| loose_word(&text[..at], &text[at..])).flatten();
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            found.map(|length| (text[..at].trim_end_matches([' ', ',']).len(), at + length))
        })
    };
    if text.contains("cases}") { find_word(text) } else { loose().or_else(|| find_word(text)) }
}

/// The length of the comma or the word that `rest` starts with, if it may lead in facts.
fn loose_word(before: &str, rest: &str) -> Option<usize> {
    const WORDS: [&str; 5] = ["given", "assuming", "for", "where", "if"];
    if let Some((word, after)) = rest.strip_prefix(r"\text{").and_then(|inside| inside.split_once('}')) {
        return WORDS.contains(&word.trim()).then_some(rest.len() - after.len());
    }
    if let Some(after) = rest.strip_prefix(',').filter(|_| !before.ends_with('\\')) {
        let next = after.trim_start().trim_start_matches(r"\quad").trim_start();
        let word = (!next.starts_with(',')).then(|| loose_word(" ", next)).flatten();
        return Some(rest.len() - next.len() + word.unwrap_or(0));
    }
    let starts = |word: &&str| rest.strip_prefix(*word).is_some_and(|after| after.starts_with(' '));
    WORDS.into_iter().find(starts).filter(|_| before.ends_with(' ')).map(str::len)
}

fn find_word(text: &str) -> Option<(usize, usize)> {
    let is_part_of_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    ["given", "assuming"].into_iter().flat_map(|word| text.match_indices(word)).find_map(|(at, word)| {
        let (before, after) = (&text[..at], &text[at + word.len()..]);
        let (last, next) = (before.trim_end_matches(is_blank), after.trim_start_matches(is_blank));
        // A parameter may have the same name, but then an operator stands beside it.
        let is_word = !before.ends_with(is_part_of_name) && !after.starts_with(is_part_of_name);
        let follows_operand = !last.is_empty() && !last.ends_with(['+', '-', '*', '/', '^', '(', '[', '{']);
        let is_operand = next.starts_with(['+', '*', '/', '^', ')', ']', '}', ',']);
        (is_word && follows_operand && !is_operand).then(|| (last.trim_end_matches(',').len(), at + word.len()))
    })
}

/// `a < oo` and `-oo < a`, which hold for every parameter.
fn says_finite(fact: &Tree) -> bool {
    let (low, high) = match (fact, fact.children()) {
        (Tree::Operation(Operator::Less | Operator::LessOrEqual, _), [low, high]) => (low, high),
        (Tree::Operation(Operator::Greater | Operator::GreaterOrEqual, _), [high, low]) => (low, high),
        _ => return false,
    };
    let infinity = Tree::Name("oo".into());
    *high == infinity || low.as_negated() == Some(&infinity)
}

impl Parser<'_> {
    /// Facts between commas. Those of `a, b > 0` and `m, n in Z` are about each name.
    pub fn facts(&mut self) -> Read<()> {
        loop {
            let mut names = Vec::new();
            while let (Kind::Name(name), Kind::Comma) = (self.peek(), self.token(1).kind) {
                names.push(Tree::Name(name.into()));
                self.advance();
                self.advance();
            }
            let (start, first) = (self.offset(), self.stated.len());
            self.fact_list()?;
            let shared =
                self.stated[first..].iter().take_while(|fact| fact.children()[0] == self.stated[first].children()[0]);
            let shared: Vec<Tree> = shared.cloned().collect();
            if !names.is_empty() && shared.iter().any(|fact| !matches!(fact.children()[0], Tree::Name(_))) {
                return fault(start, "give each name its own fact, as in `0 < a < 1, 0 < b < 1`");
            }
            for (name, fact) in names.iter().flat_map(|name| shared.iter().map(move |fact| (name, fact))) {
                let mut fact = fact.clone();
                fact.children_mut()[0] = name.clone();
                self.stated.push(fact);
            }
            if !self.take(Kind::Comma) {
                return Ok(());
            }
            self.take(Kind::Logic(Operator::And));
        }
    }

    /// Facts that `and` joins.
    pub fn fact_list(&mut self) -> Read<()> {
        self.fact()?;
        while self.take(Kind::Logic(Operator::And)) {
            self.fact()?;
        }
        match self.peek() {
            Kind::Logic(_) | Kind::Bar => fault(self.offset(), "facts must all hold; ask once for each alternative"),
            _ => Ok(()),
        }
    }

    fn fact(&mut self) -> Read<()> {
        let start = self.offset();
        match (self.peek(), self.token(1).kind) {
            (Kind::Name("integer"), Kind::Open(_)) => {
                self.advance();
                let members = self.arguments(Self::sum)?;
                if members.is_empty() {
                    return fault(start, EXPECTED);
                }
                self.stated.extend(members.into_iter().map(|member| Tree::call("integer", [member])));
                Ok(())
            }
            (Kind::Name("Element"), Kind::Open(_)) => {
                self.advance();
                self.bracketed(|parser| {
                    let members = parser.members()?;
                    if parser.take(Kind::Comma) { parser.membership(members) } else { parser.unexpected() }
                })
            }
            (Kind::Open(_), _) if self.at_bracketed_condition() => self.nested(|parser| parser.bracketed(Self::facts)),
            _ => {
                let mut members = self.members()?;
                if self.take(Kind::In) {
                    return self.membership(members);
                }
                let comparisons = match members.pop() {
                    Some(left) if members.is_empty() => self.chain(left)?,
                    _ => Vec::new(),
                };
                if comparisons.is_empty() {
                    return fault(start, EXPECTED);
                }
                self.stated.extend(comparisons.into_iter().filter(|fact| !says_finite(fact)));
                Ok(())
            }
        }
    }

    /// Whether the bracket that comes next holds a condition, and not the start of one.
    pub fn at_bracketed_condition(&self) -> bool {
        let mut depth = 0;
        for distance in 0.. {
            match self.token(distance).kind {
                Kind::In | Kind::Name("integer" | "Element") => return true,
                kind if cases::is_of_a_condition(kind) => return true,
                Kind::Open(_) => depth += 1,
                Kind::Close(_) if depth > 1 => depth -= 1,
                Kind::Close(_) | Kind::End => break,
                _ => {}
            }
        }
        false
    }

    /// The comparisons of a chain such as `0 < a < 1`, which starts with `left`.
    pub fn chain(&mut self, mut left: Tree) -> Read<Vec<Tree>> {
        let mut comparisons = Vec::new();
        while let Kind::Relation(operator) = self.peek()
            && operator.is_comparison()
        {
            self.advance();
            let right = self.sum()?;
            if right.nodes().nth(MAX_MIDDLE).is_some() && matches!(self.peek(), Kind::Relation(_)) {
                return fault(self.offset(), "this chain is too long; join single comparisons with `and`");
            }
            comparisons.push(Tree::Operation(operator, vec![std::mem::replace(&mut left, right.clone()), right]));
        }
        Ok(comparisons)
    }

    /// One expression, or names as `{m, n}` or `m | n`.
    fn members(&mut self) -> Read<Vec<Tree>> {
        if self.peek() == Kind::Open('{') && self.token(2).kind == Kind::Comma {
            return self.arguments(Self::sum);
        }
        let mut members = Vec::new();
        while let (Kind::Name(name), Kind::Bar, Kind::Name(_)) = (self.peek(), self.token(1).kind, self.token(2).kind) {
            members.push(Tree::Name(name.into()));
            self.advance();
            self.advance();
        }
        members.push(self.sum()?);
        Ok(members)
    }

    /// Reads a set's name, and states what it says of its members. Every parameter is real already.
    fn membership(&mut self, members: Vec<Tree>) -> Read<()> {
        let (is_whole, above_zero) = match self.peek() {
            Kind::Name("Integers" | "Z") => (true, None),
            Kind::Name("PositiveIntegers") => (true, Some(Operator::Greater)),
            Kind::Name("NonNegativeIntegers") => (true, Some(Operator::GreaterOrEqual)),
            Kind::Name("Reals" | "R") => (false, None),
            Kind::Name("PositiveReals") => (false, Some(Operator::Greater)),
            Kind::Name("NonNegativeReals") => (false, Some(Operator::GreaterOrEqual)),
            _ => return fault(self.offset(), "this set is not known; write facts such as `integer(n), n > 0`"),
        };
        self.advance();
        for member in members {
            self.stated.extend(is_whole.then(|| Tree::call("integer", [member.clone()])));
            self.stated.extend(above_zero.map(|operator| Tree::Operation(operator, vec![member, Tree::integer(0)])));
        }
        Ok(())
    }

    /// Mathematica's `Assuming[facts, expression]`, from its bracket on.
    pub fn assuming(&mut self) -> Read<Tree> {
        self.bracketed(|parser| {
            parser.fact_list()?;
            if parser.take(Kind::Comma) { parser.sum() } else { parser.unexpected() }
        })
    }
}

/// Parameters are real, so a fact about `Re(a)` is one about `a`.
pub fn without_real_parts(mut fact: Tree) -> Tree {
    for side in fact.children_mut() {
        if let (Tree::Call(name, _), [parameter @ Tree::Name(own)]) = (&*side, side.children())
            && matches!(name.as_str(), "Re" | "re")
            && own != "I"
        {
            *side = parameter.clone();
        }
    }
    fact
}
