//! Several facts in one text, as in `0 < a < 1, b > 0 and c != 0`.

use super::Dialect;
use super::token::{Kind, tokenize};

/// The single comparisons of `text`. A text that cannot be split is given whole, for the reader to judge.
pub fn comparisons(text: &str) -> Vec<&str> {
    let (mut found, mut depth) = (Vec::new(), 0);
    // Where the comparison in hand starts, and where its right side does.
    let (mut start, mut right) = (0, None);
    for token in tokenize(text, Dialect::Typed).unwrap_or_default() {
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth -= 1,
            Kind::Comma | Kind::Name("and") if depth == 0 => {
                found.push(&text[start..token.start]);
                (start, right) = (token.end, None);
            }
            Kind::Relation(_) if let Some(middle) = right.replace(token.end) => {
                found.push(&text[start..token.start]);
                start = middle;
            }
            _ => {}
        }
    }
    found.push(&text[start..]);
    found
}
