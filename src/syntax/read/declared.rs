//! Calls of declared functions in the spellings that their declarations give.
//!
//! The tokens of such a call are rewritten as a [`Kind::Spelt`], any power, and a plain list of arguments.

use std::ops::Range;

use super::parser::Parser;
use super::token::{Kind, Token};
use super::{Dialect, Read, fault, names, read_formula};
use crate::syntax::spelling::{Piece, Spelling};
use crate::syntax::{Tree, greek};
use crate::term::{Declarations, Notation};

/// What the translation of LaTeX puts before a lone letter that is set as a function's name.
pub const UPRIGHT: &str = "upright_";
/// With a subscript these are as often amplitudes, so `I_0(1 - x)` is a product.
const AMPLITUDES: [&str; 3] = ["E", "I", "K"];

/// The spellings of a function: its own name, those of other systems, and the one in print.
fn texts(notation: &Notation) -> impl Iterator<Item = &str> {
    [&notation.call].into_iter().chain(&notation.spellings).chain([&notation.typeset]).map(String::as_str)
}

fn is_declared_as(test: impl Fn(&str, &str) -> bool) -> bool {
    let declarations = Declarations::in_force();
    declarations.notations.iter().any(|notation| texts(notation).any(|text| test(text, &notation.call)))
}

/// Whether some declared function is written with this name.
pub fn is_name(name: &str) -> bool {
    is_declared_as(|text, _| is_same_word(name, Spelling::name_in(text)))
}

/// Whether some declared function is written with this name and a lowered argument.
pub fn takes_index(name: &str) -> bool {
    is_declared_as(|text, _| text.strip_prefix(name).is_some_and(|rest| rest.starts_with("_?")))
}

pub fn is_lone_letter(name: &str) -> bool {
    is_declared_as(|text, call| {
        Spelling::name_in(text) == name && Spelling::read(text, call).is_some_and(|own| own.is_lone_letter())
    })
}

/// Capitals may stand for the small letters of a word, as in `PolyLog`.
fn is_same_word(written: &str, name: &str) -> bool {
    written == name || (name.len() > 2 && !name.contains(char::is_uppercase) && written.eq_ignore_ascii_case(name))
}

/// A call that fits a spelling.
#[derive(Default)]
struct Fit<'a> {
    /// The argument that is part of the name's token, as in `J_0`.
    index: Option<Kind<'a>>,
    args: Vec<Range<usize>>,
    power: Range<usize>,
    end: usize,
}

struct Line<'t, 'a> {
    text: &'t str,
    tokens: &'t [Token<'a>],
    dialect: Dialect,
    declarations: &'t Declarations,
    /// For each opening bracket, the place after its partner; for any other token, the place after it.
    ends: Vec<usize>,
}

/// `tokens` with each call in a declared spelling marked.
pub fn mark<'a>(text: &str, tokens: Vec<Token<'a>>, dialect: Dialect) -> Vec<Token<'a>> {
    let may_be_call = |pair: &[Token]| match (pair[0].kind, pair[1].kind) {
        (Kind::Name(name) | Kind::Factor(name), next) => {
            let is_applied = matches!(next, Kind::Open(_) | Kind::Underscore | Kind::Subscript(_))
                || (name.len() > 1 && matches!(next, Kind::Caret | Kind::Superscript(_)));
            is_applied && names::function(name, dialect).is_none()
        }
        _ => false,
    };
    if !tokens.windows(2).any(may_be_call) {
        return tokens;
    }
    let (mut ends, mut open): (Vec<usize>, _) = ((1..=tokens.len()).collect(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open(_) => open.push(at),
            Kind::Close(_) => open.pop().into_iter().for_each(|start| ends[start] = at + 1),
            _ => {}
        }
    }
    let line = Line { text, tokens: &tokens, dialect, declarations: &Declarations::in_force(), ends };
    let mut marked = Vec::with_capacity(tokens.len());
    // What is still to be written, last first: tokens of the line, or one that is new.
    let mut pending: Vec<Result<Range<usize>, Token>> = vec![Ok(0..tokens.len())];
    while let Some(next) = pending.pop() {
        let mut range = next.unwrap_or_else(|token| (marked.push(token), 0..0).1);
        let Some(at) = range.next() else { continue };
        let found = tokens.get(at..at + 2).filter(|pair| may_be_call(pair)).and_then(|_| line.find(at));
        let Some((kind, fit)) = found.filter(|(_, fit)| fit.end <= range.end) else {
            marked.push(tokens[at]);
            pending.push(Ok(range));
            continue;
        };
        let new = |kind, place: usize| Err(Token { kind, ..tokens[place] });
        let mut parts = vec![new(kind, at), Ok(fit.power), new(Kind::Open('('), at)];
        let args = fit.index.map(|index| new(index, at)).into_iter().chain(fit.args.into_iter().map(Ok));
        parts.extend(args.flat_map(|arg| [arg, new(Kind::Comma, fit.end - 1)]));
        parts.extend([new(Kind::Close('('), fit.end - 1), Ok(fit.end..range.end)]);
        pending.extend(parts.into_iter().rev());
    }
    marked
}

impl<'a> Line<'_, 'a> {
    fn kind(&self, at: usize) -> Kind<'a> {
        self.tokens.get(at).map_or(Kind::End, |token| token.kind)
    }

    fn written(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| &self.text[token.start..token.end])
    }

    /// The spelling that the call at `at` is in. A name in its own capitals comes first.
    fn find(&self, at: usize) -> Option<(Kind<'a>, Fit<'a>)> {
        let (Kind::Name(name) | Kind::Factor(name)) = self.kind(at) else { return None };
        if self.declarations.defined.contains(name) && !self.declarations.by_name.contains_key(name) {
            return None;
        }
        let stem = name.strip_prefix(UPRIGHT).unwrap_or(name);
        let split = name.split_once('_').filter(|(_, index)| names::is_letter(index) || index.parse::<u32>().is_ok());
        [true, false].into_iter().find_map(|is_exact| {
            let notations = self.declarations.notations.iter().enumerate().rev();
            let all = notations.flat_map(|(place, own)| texts(own).enumerate().map(move |text| (place, own, text)));
            all.into_iter().find_map(|(place, notation, (number, text))| {
                let own = Spelling::name_in(text);
                let index = split.filter(|(stem, _)| *stem == own).map(|(_, index)| index);
                let is_own = own == stem || own == self.written(at) || index.is_some();
                (if is_exact { is_own } else { is_same_word(name, own) }).then_some(())?;
                let spelling = Spelling::read(text, &notation.call)?;
                let fit = self.fit(&spelling, at, index).filter(|fit| self.is_meant(&spelling, at, fit))?;
                Some((Kind::Spelt(place, number), fit))
            })
        })
    }

    /// Whether it is a call, and not a product with a quantity of the same name.
    fn is_meant(&self, spelling: &Spelling, at: usize, fit: &Fit) -> bool {
        let has_index = matches!(spelling.pieces[0], Piece::Below(_));
        let is_letter = names::is_letter(spelling.name) || spelling.name.chars().count() == 1;
        match self.kind(at) {
            _ if spelling.is_unmistakable() => true,
            Kind::Name(name) if spelling.is_lone_letter() => name.starts_with(UPRIGHT),
            _ if has_index && !AMPLITUDES.contains(&spelling.name) => self.dialect != Dialect::Mathematica,
            Kind::Name(name) | Kind::Factor(name) if !is_letter || name == "Gamma" => !self.is_quantity(name),
            Kind::Name(_) => fit.power.is_empty(),
            _ => false,
        }
    }

    /// Whether the letter `name` stands somewhere with neither a bracket nor a power after it.
    fn is_quantity(&self, name: &str) -> bool {
        let is_bare = |at: usize| !matches!(self.kind(at + 1), Kind::Open(_) | Kind::Caret | Kind::Superscript(_));
        names::is_letter(name) && (0..self.tokens.len()).any(|at| self.kind(at) == Kind::Name(name) && is_bare(at))
    }

    /// The end of the number, name or bracket at `at`.
    fn script_end(&self, at: usize) -> Option<usize> {
        matches!(self.kind(at), Kind::Number(_) | Kind::Name(_) | Kind::Factor(_) | Kind::Open(_))
            .then(|| self.ends[at])
    }

    fn fit(&self, spelling: &Spelling, name: usize, index: Option<&'a str>) -> Option<Fit<'a>> {
        let (mut fit, mut at, mut depth) = (Fit::default(), name + 1, 0);
        (index.is_none() || matches!(spelling.pieces[0], Piece::Below(_))).then_some(())?;
        for &piece in &spelling.pieces {
            at = match (piece, self.kind(at)) {
                (Piece::Below(_), _) if let Some(index) = index => {
                    fit.index = Some(if names::is_letter(index) { Kind::Name(index) } else { Kind::Number(index) });
                    at
                }
                (Piece::Below(_), Kind::Subscript(figure @ 0..=9)) => {
                    fit.index = Some(Kind::Number(&"0123456789"[figure as usize..=figure as usize]));
                    at + 1
                }
                (Piece::Below(_), Kind::Underscore) | (Piece::Above(_), Kind::Caret) => {
                    let is_round = [1, 2].iter().any(|ahead| self.kind(at + ahead) == Kind::Open('('));
                    let is_bracketed = is_round && matches!(self.kind(at + 1), Kind::Open(_));
                    let end = self.script_end(at + 1).filter(|_| is_bracketed || self.kind(at) == Kind::Underscore)?;
                    fit.args.push(at + 1..end);
                    end
                }
                (Piece::Hole(_), _) => {
                    let mut end = at;
                    let is_stop = |kind| matches!(kind, Kind::Comma | Kind::Close(_) | Kind::End);
                    let ends_at_bar = spelling.pieces.contains(&Piece::Mark('|'));
                    while !(is_stop(self.kind(end)) || (ends_at_bar && self.kind(end) == Kind::Bar)) {
                        end = self.ends[end];
                    }
                    fit.args.push(Some(at..end).filter(|arg| !arg.is_empty())?);
                    end
                }
                (Piece::Mark('('), kind) if depth == 0 => {
                    let open = match kind {
                        Kind::Caret => self.script_end(at + 1).filter(|_| self.kind(at + 2) != Kind::Minus)?,
                        Kind::Superscript(1..) => at + 1,
                        _ => at,
                    };
                    (fit.power, depth) = (at..open, 1);
                    let bracket = if self.dialect == Dialect::Mathematica { '[' } else { '(' };
                    let is_group = self.kind(open) == Kind::Open('{') && !names::is_letter(spelling.name);
                    (self.kind(open) == Kind::Open(bracket) || is_group).then_some(open + 1)?
                }
                // Each system has its own brackets for a list, and Python ends a list of one with a comma.
                (Piece::Mark('(' | '['), Kind::Open(bracket)) if depth > 0 || bracket == '[' => {
                    depth += 1;
                    at + 1
                }
                (Piece::Mark(')' | ']'), kind) => {
                    depth -= 1;
                    let close = at + usize::from(kind == Kind::Comma);
                    matches!(self.kind(close), Kind::Close(_)).then_some(close + 1)?
                }
                (Piece::Mark(mark), _) if self.written(at).starts_with(mark) => at + 1,
                _ => return None,
            };
        }
        Some(Fit { end: at, ..fit })
    }
}

impl Spelling<'_> {
    /// What it stands for, with these for its holes; `None` if that needs another hole.
    pub fn filled(&self, args: &[Tree]) -> Option<Tree> {
        fn fill(tree: &mut Tree, value: &dyn Fn(&str) -> Option<Tree>) -> Option<()> {
            match tree {
                Tree::Hole(hole) => *tree = value(hole)?,
                Tree::Operation(_, parts) | Tree::Call(_, parts) => {
                    parts.iter_mut().try_for_each(|p| fill(p, value))?
                }
                Tree::Number(_) | Tree::Name(_) => {}
            }
            Some(())
        }
        let mut tree = read_formula(self.meaning).ok()?;
        fill(&mut tree, &|hole| args.get(self.holes().position(|own| own == hole)?).cloned())?;
        Some(tree)
    }
}

impl Parser<'_> {
    /// The call that follows a [`Kind::Spelt`].
    pub fn spelt(&mut self, place: usize, number: usize) -> Read<Tree> {
        let start = self.offset();
        self.advance();
        let power = match self.peek() {
            Kind::Superscript(power) => (self.advance(), Some(Tree::integer(power))).1,
            _ if self.take(Kind::Caret) => Some(self.script()?),
            _ => None,
        };
        let (args, declarations) = (self.arguments(Self::sum)?, Declarations::in_force());
        let notation = &declarations.notations[place];
        let call = texts(notation).nth(number).and_then(|text| Spelling::read(text, &notation.call)?.filled(&args));
        let Some(call) = call else { return fault(start, format!("write this as `{}`", notation.call)) };
        Ok(power.into_iter().fold(call, Tree::raised))
    }

    /// `operand`, or its factorial if a `!` follows.
    pub fn with_postfix(&mut self, operand: Tree) -> Read<Tree> {
        let start = self.offset();
        if !self.take(Kind::Bang) {
            return Ok(operand);
        }
        let declarations = Declarations::in_force();
        let postfix =
            declarations.notations.iter().filter_map(|own| Spelling::in_print(own)).rfind(Spelling::is_postfix);
        match postfix.and_then(|spelling| spelling.filled(&[operand])) {
            _ if self.peek() == Kind::Bang => {
                fault(start, "double factorials are not supported; write `(n!)!` if that is meant")
            }
            Some(call) => Ok(call),
            None => fault(start, "`!` has no meaning, since no loaded rule file declares factorials"),
        }
    }
}

/// The Greek letter that stands for `name` in a declared spelling, where that differs from a function of that name.
pub fn greek_spelling(name: &str) -> Option<char> {
    let letter = if name == "Pi" { Some('Π') } else { greek::letter(name) };
    letter.filter(|letter| is_name(letter.encode_utf8(&mut [0; 4])))
}
