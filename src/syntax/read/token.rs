//! Infix text as tokens, and decimals as exact numbers.

use num_bigint::BigInt;

use super::{Dialect, Read, fault, names};
use crate::syntax::Operator;
use crate::term::Number;

/// Stays below [`Number::MAX_BITS`].
const MAX_DIGITS: usize = 78_000;

/// The brackets that stand around a translated `\frac`. Unlike others they never hold a call's arguments.
pub const FRACTION: [&str; 2] = ["⟮", "⟯"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind<'a> {
    Number(&'a str),
    Name(&'a str),
    Hole(&'a str),
    /// A name that multiplies the bracket after it, as in `x(x + 1)`.
    Factor(&'a str),
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    /// A raised whole number such as `²` or `⁻¹`.
    Superscript(i64),
    /// A lowered whole number, as in `∫₀¹`.
    Subscript(i64),
    Underscore,
    Comma,
    /// An opening bracket.
    Open(char),
    /// A closing bracket, named by the one that it closes.
    Close(char),
    /// A `|` that may open or close.
    Bar,
    /// A comparison, or `:=`.
    Relation(Operator),
    /// `and`, `or` or `not`, however it is spelt, in a user's condition.
    Logic(Operator),
    /// `∈`.
    In,
    /// `->`.
    Arrow,
    /// The `..` of a range.
    Dots,
    /// The sign of a square, cube or fourth root.
    Root(i64),
    Integral,
    /// `!`.
    Bang,
    /// The name of a declared function: the place of its notation, and of the spelling in that.
    Spelt(usize, usize),
    /// The `dx` that ends an integral, with the variable's name.
    Differential(&'a str),
    /// `d/dx`, with the variable's name.
    Derivative(&'a str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub start: usize,
    pub end: usize,
}

/// White space, with the invisible characters that come along when text is pasted.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2063}' | '\u{feff}' | '\x1a')
}

/// The tokens of `text`, without [`Kind::End`].
pub fn tokenize(text: &str, dialect: Dialect) -> Read<Vec<Token<'_>>> {
    let mut tokens = Vec::with_capacity(text.len().min(96));
    let mut start =
        if dialect == Dialect::Rule { 0 } else { after_prompt(text).map_or(0, |rest| text.len() - rest.len()) };
    while let Some(&byte) = text.as_bytes().get(start) {
        let plain = plain_sign(byte.into());
        if plain.is_some() || byte == b' ' {
            tokens.extend(plain.map(|kind| Token { kind, start, end: start + 1 }));
            start += 1;
            continue;
        }
        let Some(first) = text[start..].chars().next() else { break };
        if is_blank(first) {
            start += first.len_utf8();
            continue;
        }
        if dialect != Dialect::Rule
            && let Some(length) = noise(&text[start..])
        {
            start += length;
            continue;
        }
        let Some((mut kind, mut length)) = scan(&text[start..], dialect) else { return fault(start, stray(first)) };
        // After an operand or `∫`, an underscore lowers what follows; elsewhere it starts a name.
        if first == '_' && tokens.last().is_some_and(|last: &Token| takes_subscript(last, start)) {
            (kind, length) = (Kind::Underscore, 1);
        }
        // A double integral's sign stands for two.
        for _ in 0..1 + usize::from(first == '∬') + 2 * usize::from(first == '∭') {
            tokens.push(Token { kind, start, end: start + length });
        }
        start += length;
    }
    Ok(tokens)
}

/// The commonest signs, which are never part of a longer token.
#[inline]
fn plain_sign(c: char) -> Option<Kind<'static>> {
    Some(match c {
        '(' => Kind::Open('('),
        ')' => Kind::Close('('),
        ',' => Kind::Comma,
        '+' => Kind::Plus,
        '/' => Kind::Divide,
        '^' => Kind::Caret,
        _ => return None,
    })
}

fn takes_subscript(last: &Token, offset: usize) -> bool {
    match last.kind {
        Kind::Integral | Kind::Superscript(_) | Kind::Name("log") => true,
        Kind::Number(_) | Kind::Name(_) | Kind::Close(_) => last.end == offset,
        _ => false,
    }
}

/// What follows the prompt of Mathematica, Maxima, Python or a notebook, if `text` starts with one.
fn after_prompt(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let numbered = |(before, after)| {
        let (number, rest) = text.strip_prefix(before)?.split_once(after)?;
        number.parse::<u32>().is_ok().then_some(rest)
    };
    [("In[", "]:="), ("(%i", ")"), ("In [", "]:")].into_iter().find_map(numbered).or(text.strip_prefix(">>>"))
}

/// The length of what other systems write at the start of `text` and that means nothing here.
fn noise(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'$', ..] if text[1..].chars().all(is_blank) => Some(1),
        [b'\'', ..] if matches!(word(&text[1..]), "integrate" | "diff") => Some(1),
        [b's' | b'm' | b'n' | b'.', ..] => {
            let python = ["sympy.", "sym.", "sp.", "math.", "numpy.", "np.", ".doit()"];
            python.into_iter().find(|word| text.starts_with(word)).map(str::len)
        }
        _ => None,
    }
}

/// The token at the start of `text`, and its length.
pub fn scan(text: &str, dialect: Dialect) -> Option<(Kind<'_>, usize)> {
    let first = text.chars().next()?;
    let kind = match text.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let length = number_length(text.as_bytes());
            return Some((Kind::Number(&text[..length]), length));
        }
        [b'?', ..] if dialect == Dialect::Rule => {
            return Some(word(&text[1..])).filter(|name| !name.is_empty()).map(|n| (Kind::Hole(n), n.len() + 1));
        }
        [b'%', ..] => {
            let name = word(&text[1..]);
            return names::maxima_constant(name).map(|constant| (Kind::Name(constant), name.len() + 1));
        }
        [b'\\', ..] => return names::mathematica_letter(text).map(|(name, length)| (Kind::Name(name), length)),
        [b'S', b'.', ..] if matches!(word(&text[2..]), "Half" | "One" | "EulerGamma" | "Catalan") => {
            let length = 2 + word(&text[2..]).len();
            return Some((Kind::Name(&text[..length]), length));
        }
        [b'_', letter, ..] | [letter, ..] if letter.is_ascii_alphabetic() => {
            let name = word(text);
            return Some((Kind::Name(name), name.len()));
        }
        [b'&', b'&', ..] => return Some((Kind::Logic(Operator::And), 2)),
        [b'-', b'>', ..] => return Some((Kind::Arrow, 2)),
        [b'.', b'.', ..] => return Some((Kind::Dots, 2)),
        [b'*', b'*', ..] => return Some((Kind::Caret, 2)),
        [sign @ (b'<' | b'>' | b'=' | b'!' | b':'), b'=', ..] => {
            let operator = match sign {
                b'<' => Operator::LessOrEqual,
                b'>' => Operator::GreaterOrEqual,
                b'=' => Operator::Equal,
                b'!' => Operator::NotEqual,
                _ => Operator::Bind,
            };
            return Some((Kind::Relation(operator), 2));
        }
        _ => match sign(first) {
            Some(kind) => kind,
            None => {
                return small_number(text, '⁻', "⁰¹²³⁴⁵⁶⁷⁸⁹", Kind::Superscript)
                    .or_else(|| small_number(text, '₋', "₀₁₂₃₄₅₆₇₈₉", Kind::Subscript));
            }
        },
    };
    Some((kind, first.len_utf8()))
}

fn sign(c: char) -> Option<Kind<'static>> {
    Some(match c {
        '-' | '−' | '–' | '‐' | '‑' => Kind::Minus,
        '*' | '·' | '⋅' | '×' | '∙' | '∗' => Kind::Times,
        '÷' | '⁄' | '∕' => Kind::Divide,
        'ˆ' => Kind::Caret,
        '_' => Kind::Underscore,
        ';' => Kind::Comma,
        '!' => Kind::Bang,
        'Π' => Kind::Name("Pi"),
        '[' | '{' | '⟮' | '⌊' | '⌈' => Kind::Open(c),
        '⌋' => Kind::Close('⌊'),
        '⌉' => Kind::Close('⌈'),
        ']' => Kind::Close('['),
        '}' => Kind::Close('{'),
        '⟯' => Kind::Close('⟮'),
        '|' => Kind::Bar,
        '<' => Kind::Relation(Operator::Less),
        '>' => Kind::Relation(Operator::Greater),
        '=' => Kind::Relation(Operator::Equal),
        '≤' => Kind::Relation(Operator::LessOrEqual),
        '≥' => Kind::Relation(Operator::GreaterOrEqual),
        '≠' => Kind::Relation(Operator::NotEqual),
        '√' => Kind::Root(2),
        '∛' => Kind::Root(3),
        '∜' => Kind::Root(4),
        '∫' | '∬' | '∭' => Kind::Integral,
        '&' | '∧' => Kind::Logic(Operator::And),
        '∨' => Kind::Logic(Operator::Or),
        '~' | '¬' => Kind::Logic(Operator::Not),
        '∈' => Kind::In,
        '→' => Kind::Arrow,
        '∞' => Kind::Name("oo"),
        '½' => Kind::Number("1/2"),
        '¼' => Kind::Number("1/4"),
        '¾' => Kind::Number("3/4"),
        '⅓' => Kind::Number("1/3"),
        '⅔' => Kind::Number("2/3"),
        _ => plain_sign(c).or_else(|| names::greek_name(c).map(Kind::Name))?,
    })
}

/// A raised or lowered whole number, which is spelt with this minus sign and these figures.
fn small_number<'a>(text: &str, minus: char, figures: &str, kind: fn(i64) -> Kind<'a>) -> Option<(Kind<'a>, usize)> {
    let digit = |c: char| figures.chars().zip(0_i64..).find_map(|(figure, n)| (figure == c).then_some(n));
    let unsigned = text.strip_prefix(minus).unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c| digit(c).is_some());
    let mut digits = unsigned.chars().map_while(digit);
    let first = digits.next()?;
    let value = digits.try_fold(first, |value, digit| value.checked_mul(10)?.checked_add(digit))?;
    Some((kind(if unsigned.len() < text.len() { -value } else { value }), text.len() - rest.len()))
}

pub fn stray(c: char) -> String {
    match c {
        '\'' | '′' => "a prime is not supported; write a derivative as `diff(f, x)`".into(),
        '°' => "angles are in radians; write `30*pi/180` for 30 degrees".into(),
        '?' => "`?` starts a rule's variable, such as `?u`, and belongs only in rule files".into(),
        ';' => "unexpected `;`; give each expression a line of its own".into(),
        '.' => "unexpected `.`; write a product with `*`".into(),
        '"' | '“' | '”' | '`' | '‘' | '’' => "unexpected quotation mark; remove it".into(),
        '\u{fffd}' => "this character was damaged when the text was saved; retype it, and save as UTF-8".into(),
        _ if c.is_control() => format!("unexpected control character U+{:04X}; remove it", u32::from(c)),
        _ => format!("unexpected character `{c}`; remove it, or spell it in ASCII"),
    }
}

/// The letters, digits and inner underscores at the start of `text`.
fn word(text: &str) -> &str {
    let length = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    &text[..text.as_bytes()[..length].iter().rposition(|byte| *byte != b'_').map_or(0, |last| last + 1)]
}

fn number_length(bytes: &[u8]) -> usize {
    let after_digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut length = after_digits(0);
    if bytes.get(length) == Some(&b'.') && bytes.get(length + 1) != Some(&b'.') {
        length = after_digits(length + 1);
    }
    match bytes[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => after_digits(length + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => after_digits(length + 2),
        _ => length,
    }
}

/// The exact value of a [`Kind::Number`], or of two of them around a `/`.
pub fn number(text: &str, offset: usize) -> Read<Number> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(small.into());
    }
    if let Some((numerator, denominator)) = text.split_once('/') {
        let Some(inverse) = number(denominator, offset)?.recip() else { return fault(offset, "division by zero") };
        return Ok(&number(numerator, offset)? * &inverse);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fits = |exponent: &i32| mantissa.len() + exponent.unsigned_abs() as usize <= MAX_DIGITS;
    let parts = exponent.parse().ok().filter(fits).and_then(|exponent| {
        Some(([whole, fraction].concat().parse::<BigInt>().ok()?, i64::from(exponent) - fraction.len() as i64))
    });
    let Some((digits, shift)) = parts else { return fault(offset, "a number has more than 78,000 digits") };
    let scale = BigInt::from(10).pow(shift.unsigned_abs() as u32);
    Ok(if shift < 0 { Number::big_ratio(digits, scale) } else { (digits * scale).into() })
}
