//! Typing errors that only the text shows: a missing bracket or `^`, and a letter that has another meaning elsewhere.

use super::parser::Parser;
use super::token::{Kind, Token};
use super::{Dialect, names};
use crate::syntax::{Operator, Tree};

/// Longer lines are written by programs, which make no typos.
const MAX_TOKENS: usize = 2000;

/// The letters that are as often functions as factors.
const FUNCTION_LETTERS: &str = "v w x y z p q r s J U V W X Y Z phi Phi psi Psi chi";

/// How to write the signal that books call by this letter.
pub fn signal(name: &str) -> Option<&'static str> {
    match name {
        "u" | "H" | "theta" | "Theta" => Some("the unit step is `heaviside(...)`"),
        "delta" => Some("the impulse is `dirac(...)`"),
        _ => None,
    }
}

/// A warning for each token that was probably not meant as it is read.
pub fn in_tokens(text: &str, tokens: &[Token], dialect: Dialect) -> Vec<String> {
    if tokens.len() > MAX_TOKENS {
        return Vec::new();
    }
    let line = Line { text, tokens, dialect };
    (0..tokens.len()).filter_map(|index| line.typo(index)).collect()
}

struct Line<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    dialect: Dialect,
}

impl Line<'_> {
    fn kind(&self, index: usize, distance: isize) -> Kind<'_> {
        index.checked_add_signed(distance).and_then(|at| self.tokens.get(at)).map_or(Kind::End, |token| token.kind)
    }

    fn written(&self, index: usize) -> &str {
        &self.text[self.tokens[index].start..self.tokens[index].end]
    }

    fn touches_next(&self, index: usize) -> bool {
        self.tokens.get(index + 1).is_some_and(|next| next.start == self.tokens[index].end)
    }

    fn has(&self, name: &str) -> bool {
        self.tokens.iter().any(|token| token.kind == Kind::Name(name))
    }

    /// Whether the line names this as the variable of an integral or a derivative.
    fn is_variable(&self, name: &str) -> bool {
        self.tokens.iter().enumerate().any(|(index, token)| match token.kind {
            Kind::Differential(own) | Kind::Derivative(own) => own == name,
            Kind::Name(own) if own == name => matches!(
                (self.kind(index, -1), self.kind(index, 1)),
                (Kind::Comma, Kind::Comma | Kind::Close(_)) | (Kind::Open(_), Kind::Comma)
            ),
            _ => false,
        })
    }

    fn typo(&self, index: usize) -> Option<String> {
        let next = self.kind(index, 1);
        match self.tokens[index].kind {
            Kind::Number(digits) if digits.contains(['e', 'E']) && self.touches_next(index) => {
                let (Kind::Name(name) | Kind::Factor(name)) = next else { return None };
                let (mantissa, exponent) = digits.split_once(['e', 'E'])?;
                let reading = format!("`{digits}{name}` is read as `{mantissa}*10^({exponent})*{name}`");
                Some(format!("{reading}; for an exponential write `{mantissa}*e^({exponent}*{name})`"))
            }
            Kind::Name("e") | Kind::Factor("e") if self.written(index) == "e" && !self.is_plainly_euler(index) => {
                Some("`e` is Euler's number, 2.718...; give a parameter another name".into())
            }
            Kind::Name("I")
                if matches!(self.written(index), "j" | "J") && self.kind(index, -1) != Kind::Number("1") =>
            {
                Some("`j` after a number is read as the imaginary unit `I`; for a product write `*j`".into())
            }
            Kind::Name("I") if self.written(index) == "I" && self.is_quantity_i(index) => {
                Some("`I` is the imaginary unit; give a current or a moment of inertia another name".into())
            }
            Kind::Name(name @ ("i" | "j"))
                if !self.is_variable(name) && next != Kind::Open('(') && (name == "i" || self.is_unit_j(index)) =>
            {
                Some(format!("`{name}` is read as a real parameter; for the imaginary unit write `I`"))
            }
            Kind::Factor("i") => {
                Some("`i(...)` is read as a product with a real parameter; the imaginary unit is `I`".into())
            }
            Kind::Factor(name) if self.dialect == Dialect::Typed && !self.has(name) && !self.is_variable(name) => {
                let may_be_function = FUNCTION_LETTERS.split(' ').any(|own| own == name);
                let remedy = signal(name).or(may_be_function.then_some("name a function `f`, `g` or `h`"))?;
                Some(format!("`{name}(...)` is read as the product `{name}*(...)`; {remedy}"))
            }
            Kind::Name(name) if next == Kind::Open('[') && self.touches_next(index) => {
                let is_index = self.kind(index, 3) == Kind::Close('[');
                (is_index && self.dialect == Dialect::Typed && names::function(name, self.dialect).is_none()).then(
                    || {
                        format!(
                            "`{name}[...]` is read as a product; write a call as `{name}(x)`, an index as `{name}_1`"
                        )
                    },
                )
            }
            Kind::Name(name) => self.lost_caret(name),
            _ => None,
        }
    }

    /// `e^x`, `(n/e)^n` and `log(e)`, but not `e^2`, which is as often an eccentricity.
    fn is_plainly_euler(&self, index: usize) -> bool {
        match [-2, -1, 1, 2, 3, 4].map(|distance| self.kind(index, distance)) {
            [_, _, Kind::Caret, Kind::Number("2"), after, _] => after == Kind::Caret,
            [_, _, Kind::Caret, Kind::Open(_), Kind::Number("2"), Kind::Close(_)] => false,
            [_, Kind::Divide, Kind::Close(_), Kind::Caret, ..] => true,
            [_, _, Kind::Caret, ..] | [_, Kind::Underscore | Kind::Name("ln" | "log"), ..] => true,
            [Kind::Name("ln" | "log") | Kind::Underscore, Kind::Open(_), Kind::Close(_), ..] => true,
            _ => false,
        }
    }

    /// `I^2*R` and `E*I`.
    fn is_quantity_i(&self, index: usize) -> bool {
        let follows_modulus = matches!(
            (self.kind(index, -2), self.kind(index, -1)),
            (Kind::Name("E"), Kind::Times) | (_, Kind::Name("E"))
        );
        let is_squared = matches!((self.kind(index, 1), self.kind(index, 2)), (Kind::Caret, Kind::Number("2")));
        follows_modulus || is_squared || self.kind(index, 1) == Kind::Superscript(2)
    }

    /// An engineer's `j` stands before a frequency, or in an exponent.
    fn is_unit_j(&self, index: usize) -> bool {
        let factor = self.kind(index, if self.kind(index, 1) == Kind::Times { 2 } else { 1 });
        let mut before = self.tokens[..index].iter().rev().take_while(|token| !matches!(token.kind, Kind::Close(_)));
        matches!(factor, Kind::Name("w" | "omega")) || before.any(|token| matches!(token.kind, Kind::Name("exp" | "e")))
    }

    /// `x2`, as `x²` becomes when it is copied from a page.
    fn lost_caret(&self, name: &str) -> Option<String> {
        let (stem, tail) = name.split_at_checked(1)?;
        let rest = tail.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &tail[..tail.len() - rest.len()];
        let is_power = matches!(digits.parse(), Ok(2..=12_u32)) && !digits.starts_with('0') && !rest.contains('_');
        let is_numbered = || ["0", "1"].iter().any(|first| self.has(&format!("{stem}{first}")));
        if !is_power || !("xyzte".contains(stem) || self.has(stem)) || is_numbered() || self.is_variable(name) {
            return None;
        }
        let power = match rest {
            "" => format!("{stem}^{digits}"),
            _ if stem == "e" => format!("e^({digits}*{rest})"),
            _ => format!("{stem}^{digits}*{rest}"),
        };
        Some(format!("`{name}` is read as one name; for a power write `{power}`"))
    }
}

impl Parser<'_> {
    /// Warns of `x^1/2` and `e^-a*x`, where what comes next looks like the rest of the exponent.
    pub fn warn_of_end_of_exponent(&mut self, base: &Tree, exponent: &Tree, caret: Token, is_bracketed: bool) {
        let (sign, next) = (self.token(0), self.token(1));
        let is_spaced = self.token(-1).end < sign.start;
        if self.dialect != Dialect::Typed || !matches!(sign.kind, Kind::Divide | Kind::Times) {
            return;
        }
        let operand = match next.kind {
            Kind::Number(digits) if let Ok(whole) = digits.parse() => Tree::integer(whole),
            Kind::Name(name) if names::function(name, self.dialect).is_none() => Tree::Name(name.into()),
            _ => return,
        };
        let whole = |tree: &Tree| if let Tree::Number(number) = tree { number.to_i64() } else { None };
        let is_exponential = *base == Tree::Name("e".into());
        let is_negative = exponent.as_negated().is_some();
        let is_suspicious = match (sign.kind, whole(exponent), whole(&operand)) {
            (Kind::Divide, Some(1), _) => true,
            _ if is_bracketed || is_spaced || (whole(&operand).is_none() && exponent.holds(&operand)) => false,
            (Kind::Times, ..) => is_exponential && is_negative,
            (_, Some(3 | 5), Some(2)) | (_, Some(2 | 4 | 5), Some(3)) => caret.end - caret.start == 1,
            (_, _, Some(_)) => is_negative || is_exponential,
            _ => is_negative && is_exponential,
        };
        if is_suspicious && self.warnings.len() < 10 && base.nodes().chain(exponent.nodes()).nth(40).is_none() {
            let factor = if sign.kind == Kind::Divide { operand.inverted() } else { operand };
            let with_factor = |tree: Tree| Tree::Operation(Operator::Multiply, vec![tree, factor.clone()]);
            let longer = match exponent.as_negated() {
                Some(size) => with_factor(size.clone()).negated(),
                None => with_factor(exponent.clone()),
            };
            let (power, meant) = (base.clone().raised(exponent.clone()), base.clone().raised(longer));
            let rest = &with_factor(Tree::integer(1)).to_string()[1..];
            self.warnings.push(format!("this is read as `({power}){rest}`; for one power write `{meant}`"));
        }
    }
}
