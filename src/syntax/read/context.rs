//! What only the whole line can tell: its dialect, which `dx` ends an integral, and whether `a(x + 1)` is a product.

use rustc_hash::FxHashSet;

use super::token::{Kind, Token};
use super::{Dialect, names};
use crate::syntax::Operator;
use crate::syntax::spelling::is_customary_function;
use crate::term::Declarations;

/// Mathematica shows itself by a capitalised function with square brackets.
pub fn dialect(tokens: &[Token]) -> Dialect {
    let is_mathematica = tokens.windows(2).any(|pair| match (pair[0].kind, pair[1].kind) {
        (Kind::Name(name), Kind::Open('[')) if pair[0].end == pair[1].start => {
            let is_word = name.len() > 1 && name[1..].starts_with(char::is_lowercase) && name != "Pi";
            name.starts_with(char::is_uppercase) && (is_word || names::function(name, Dialect::Mathematica).is_some())
        }
        _ => false,
    });
    if is_mathematica { Dialect::Mathematica } else { Dialect::Typed }
}

/// Turns names into [`Kind::Derivative`], [`Kind::Differential`] and [`Kind::Factor`] where they are such.
pub fn make_explicit<'a>(text: &str, mut tokens: Vec<Token<'a>>, dialect: Dialect) -> Vec<Token<'a>> {
    if tokens.iter().any(|token| matches!(token.kind, Kind::Relation(_) | Kind::Arrow | Kind::Name("Assuming"))) {
        mark_logic(&mut tokens);
    }
    if dialect == Dialect::Mathematica && text.contains("||") {
        tokens.dedup_by(|second, first| {
            let is_pair = [first.kind, second.kind] == [Kind::Bar; 2];
            first.kind = if is_pair { Kind::Logic(Operator::Or) } else { first.kind };
            is_pair
        });
    }
    mark_imaginary_numbers(&mut tokens);
    if tokens.windows(3).any(|window| derivative(window).is_some()) {
        tokens = with_derivatives(&tokens);
    }
    if tokens.iter().any(|token| matches!(token.kind, Kind::Integral)) {
        tokens = with_differentials_last(&with_differentials(&tokens));
    } else {
        mark_stray_differentials(&mut tokens);
    }
    mark_impulses(text, &mut tokens);
    mark_factors(&mut tokens, dialect);
    tokens
}

/// In a line with a condition, these words are no parameters.
pub fn mark_logic(tokens: &mut [Token]) {
    for token in tokens {
        token.kind = match token.kind {
            Kind::Name("and") => Kind::Logic(Operator::And),
            Kind::Name("or") => Kind::Logic(Operator::Or),
            Kind::Name("not") => Kind::Logic(Operator::Not),
            Kind::Name("in") => Kind::In,
            other => other,
        };
    }
}

/// Python's `2j`, MATLAB's `1i` and Julia's `1im`, unless the line has the letter as a parameter too.
fn mark_imaginary_numbers(tokens: &mut [Token]) {
    if !tokens.windows(2).any(|pair| matches!((pair[0].kind, pair[1].kind), (Kind::Number(_), Kind::Name(_)))) {
        return;
    }
    for unit in ["j", "J", "i", "im"] {
        let is_suffix = |index: usize| match tokens[..=index] {
            [.., Token { kind: Kind::Number(digits), end, .. }, letter] => {
                end == letter.start && (digits == "1" || unit == "j")
            }
            _ => false,
        };
        if (0..tokens.len()).filter(|&index| tokens[index].kind == Kind::Name(unit)).all(is_suffix) {
            tokens
                .iter_mut()
                .filter(|token| token.kind == Kind::Name(unit))
                .for_each(|token| token.kind = Kind::Name("I"));
        }
    }
}

/// `δ(x - 1)` is Dirac's, unless the line has `δ` as a quantity too.
fn mark_impulses(text: &str, tokens: &mut [Token]) {
    let is_delta = |token: &Token| matches!(token.kind, Kind::Name("delta")) && &text[token.start..token.end] == "δ";
    if tokens.iter().any(is_delta) && !is_users("delta") && !uncalled_names(tokens).contains("delta") {
        tokens.iter_mut().filter(|token| is_delta(token)).for_each(|token| token.kind = Kind::Name("dirac"));
    }
}

/// What stands directly inside a pair of brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    OneToken,
    Product,
    Sum,
    List,
}

fn mark_factors(tokens: &mut [Token], dialect: Dialect) {
    let (mut open, mut quantities) = (Vec::new(), None);
    let (mut factors, mut called) = (Vec::new(), FxHashSet::default());
    for index in 0..tokens.len() {
        match (tokens[index].kind, open.last_mut()) {
            (Kind::Open(_), _) => open.push((index, Content::Product)),
            (Kind::Comma, Some((_, content))) => *content = Content::List,
            (Kind::Plus | Kind::Minus, Some((start, content))) if index > *start + 1 => {
                *content = Content::Sum.max(*content);
            }
            (Kind::Close(_), Some(&mut (start, content))) => {
                open.pop();
                if let [.., Token { kind: Kind::Name(name), .. }, Token { kind: Kind::Open('('), .. }] =
                    tokens[..=start]
                    && names::function(name, dialect).is_none()
                {
                    let is_quantity = quantities.get_or_insert_with(|| uncalled_names(tokens)).contains(name);
                    let content = if index == start + 2 { Content::OneToken } else { content };
                    if dialect == Dialect::Mathematica || (multiplies(name, is_quantity, content) && !is_users(name)) {
                        factors.push((start - 1, name, is_quantity));
                    } else {
                        called.insert(name);
                    }
                }
            }
            _ => {}
        }
    }
    // A name that is a function in one place, and a quantity in none, is a function throughout.
    for (index, name, is_quantity) in factors {
        if is_quantity || !called.contains(name) {
            tokens[index].kind = Kind::Factor(name);
        }
    }
}

/// Whether the user's rules have a function of this name. The built-in `gamma` and `zeta` may be parameters too.
fn is_users(name: &str) -> bool {
    let declarations = Declarations::in_force();
    declarations.defined.contains(name) || (declarations.get(name, 1).is_some() && !matches!(name, "gamma" | "zeta"))
}

/// `x`, for the name `dx`.
fn differential_of(kind: Kind<'_>) -> Option<&str> {
    let Kind::Name(name) = kind else { return None };
    name.strip_prefix('d').filter(|variable| names::is_letter(variable))
}

/// The `dx` of `x cos x dx` is no parameter, though the integral sign was left out.
fn mark_stray_differentials(tokens: &mut [Token]) {
    for index in 1..tokens.len() {
        let is_last = tokens.get(index + 1).is_none_or(|next| next.kind == Kind::Comma);
        if let Some(variable) = differential_of(tokens[index].kind).filter(|_| is_last)
            && let Kind::Number(_) | Kind::Name(_) | Kind::Close(_) | Kind::Superscript(_) = tokens[index - 1].kind
        {
            tokens[index].kind = Kind::Differential(variable);
        }
    }
}

/// The variable, if `tokens` start with `d/dx`.
fn derivative<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    let [d, slash, below, ..] = tokens else { return None };
    matches!((slash.kind, d.kind), (Kind::Divide, Kind::Name("d"))).then(|| differential_of(below.kind))?
}

fn with_derivatives<'a>(mut rest: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut marked = Vec::with_capacity(rest.len());
    while let Some(first) = rest.first() {
        let (kind, length) = derivative(rest).map_or((first.kind, 1), |variable| (Kind::Derivative(variable), 3));
        marked.push(Token { kind, start: first.start, end: rest[length - 1].end });
        rest = &rest[length..];
    }
    marked
}

/// Each integral takes the last `dx` that could be its own, so that a parameter may still be called `d`.
fn with_differentials<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut marked = Vec::with_capacity(tokens.len());
    let mut signs_ahead = tokens.iter().filter(|token| token.kind == Kind::Integral).count();
    let mut waiting = 0_usize;
    let mut rest = tokens;
    while let [before @ .., last] = rest {
        // The variable, the tokens before its differential, and the factor in `xdx`.
        let found = match (before, last.kind) {
            _ if waiting == signs_ahead => None,
            ([earlier @ .., d], Kind::Name(name)) if d.kind == Kind::Name("d") && names::is_letter(name) => {
                Some((name, earlier, None))
            }
            (_, Kind::Name(name)) if matches!(name.as_bytes(), [a, b'd', b] if a == b) => {
                Some((&name[2..], before, Some(Kind::Name(&name[..1]))))
            }
            _ => differential_of(last.kind).map(|variable| (variable, before, None)),
        };
        let wants_operand = |token: &Token| matches!(token.kind, Kind::Plus | Kind::Minus | Kind::Divide | Kind::Caret);
        match found.filter(|(_, earlier, factor)| factor.is_some() || !earlier.last().is_some_and(wants_operand)) {
            Some((variable, earlier, factor)) => {
                marked.push(Token { kind: Kind::Differential(variable), ..rest[earlier.len()] });
                marked.extend(factor.map(|kind| Token { kind, ..*last }));
                waiting += 1;
                rest = earlier;
            }
            None => {
                if last.kind == Kind::Integral {
                    (signs_ahead, waiting) = (signs_ahead - 1, waiting.saturating_sub(1));
                }
                marked.push(*last);
                rest = before;
            }
        }
    }
    marked.reverse();
    marked
}

/// Rewrites `∫ x dx/(1 + x)` as `∫ x*1/(1 + x) dx`.
fn with_differentials_last<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut moved: Vec<Token> = Vec::with_capacity(tokens.len() + 2);
    let (mut depth, mut integral_depths) = (0_isize, Vec::new());
    let mut held: Option<(Token, isize)> = None;
    for (index, &token) in tokens.iter().enumerate() {
        let previous = moved.last().map(|token| token.kind);
        let ends_term = match token.kind {
            Kind::Plus | Kind::Minus => !matches!(previous, Some(Kind::Caret | Kind::Times | Kind::Divide)),
            kind => matches!(kind, Kind::Close(_) | Kind::Comma | Kind::Differential(_)),
        };
        moved.extend(held.take_if(|(_, own_depth)| ends_term && *own_depth == depth).map(|(token, _)| token));
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth -= 1,
            Kind::Integral => integral_depths.push(depth),
            Kind::Differential(_) => {
                let own_depth = integral_depths.pop().unwrap_or(depth);
                moved.pop_if(|last| last.kind == Kind::Times);
                let ahead = |distance: usize| tokens.get(index + distance).map(|token| token.kind);
                let is_bracketed = depth > own_depth && matches!(ahead(1), Some(Kind::Close(_)));
                if held.is_none() && ahead(1 + usize::from(is_bracketed)) == Some(Kind::Divide) {
                    let times = (!matches!(previous, Some(Kind::Open(_)))).then_some(Kind::Times);
                    moved.extend(times.into_iter().chain([Kind::Number("1")]).map(|kind| Token { kind, ..token }));
                    held = Some((token, own_depth));
                    continue;
                }
            }
            _ => {}
        }
        moved.push(token);
    }
    moved.extend(held.map(|(token, _)| token));
    moved
}

fn uncalled_names<'a>(tokens: &[Token<'a>]) -> FxHashSet<&'a str> {
    let is_called = |index: usize| tokens.get(index + 1).is_some_and(|next| next.kind == Kind::Open('('));
    let name = |(index, token): (usize, &Token<'a>)| match token.kind {
        Kind::Name(name) if !is_called(index) => Some(name),
        Kind::Differential(name) | Kind::Derivative(name) => Some(name),
        _ => None,
    };
    tokens.iter().enumerate().filter_map(name).collect()
}

/// Whether `name` multiplies the bracket after it, rather than being called.
fn multiplies(name: &str, is_quantity: bool, content: Content) -> bool {
    match name {
        _ if content == Content::List => false,
        _ if is_quantity => true,
        "x" | "e" | "pi" | "I" => true,
        _ if is_customary_function(name) || !names::is_letter(name) => false,
        _ if Declarations::in_force().get(name, 1).is_some() => false,
        "u" | "v" | "y" => content == Content::Sum,
        _ if name.starts_with(char::is_lowercase) => content != Content::OneToken,
        _ => content == Content::Sum,
    }
}
