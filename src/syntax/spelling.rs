//! How a declared function is written: by other systems, and in print.
//!
//! Both are a name, a script if any, and the arguments as holes: `hyper([?a, ?b], [?c], ?z)`, `li[?n](?z)`, `Li_?n(?z)`,
//! `ψ^(?n)(?z)`, `_2F_1(?a, ?b; ?c; ?z)`, `F(?phi | ?m)`. Or they are `?z!`.

use crate::term::Notation;

/// A part of a spelling, after its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece<'a> {
    Hole(&'a str),
    /// A hole that is lowered.
    Below(&'a str),
    /// A hole that is raised, in brackets.
    Above(&'a str),
    /// One of `( ) [ ] , ; | !`.
    Mark(char),
}

pub struct Spelling<'a> {
    /// A lowered figure before the name.
    pub before: &'a str,
    pub name: &'a str,
    pub pieces: Vec<Piece<'a>>,
    /// What it stands for.
    pub(super) meaning: &'a str,
}

fn word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}

impl<'a> Spelling<'a> {
    /// The name in `text`, found without reading the rest.
    pub fn name_in(text: &str) -> &str {
        let (name, rest) = word(text.trim_start());
        let name = name.strip_prefix('_').map_or(name, |name| name.trim_start_matches(|c: char| c.is_ascii_digit()));
        if rest.starts_with('?') { name.trim_end_matches('_') } else { name }
    }

    /// Reads `written` or `written = meaning`. A name alone takes the arguments of `call`.
    pub fn read(text: &'a str, call: &'a str) -> Option<Spelling<'a>> {
        let (written, meaning) = text.split_once('=').unwrap_or((text, call));
        let name = Spelling::name_in(written);
        let (before, rest) = written.trim().split_once(name)?;
        let mut rest = if rest.is_empty() { &call[call.find('(')?..] } else { rest };
        let mut pieces = Vec::new();
        while let Some(first) = rest.chars().next() {
            let hole = |prefix| rest.strip_prefix(prefix).map(word).filter(|(hole, _)| !hole.is_empty());
            let (piece, after) = match first {
                '?' => hole("?").map(|(hole, after)| (Piece::Hole(hole), after))?,
                '_' if pieces.is_empty() => hole("_?").map(|(hole, after)| (Piece::Below(hole), after))?,
                '^' => hole("^(?").and_then(|(hole, after)| Some((Piece::Above(hole), after.strip_prefix(')')?)))?,
                _ => ("()[],;|!".contains(first)).then(|| (Piece::Mark(first), &rest[1..]))?,
            };
            pieces.push(piece);
            rest = after.trim_start();
        }
        let spelling = Spelling { before: before.trim_start_matches('_'), name, pieces, meaning };
        let is_call = name.starts_with(char::is_alphabetic) && spelling.pieces.last() == Some(&Piece::Mark(')'));
        (spelling.is_postfix() || (is_call && spelling.pieces.contains(&Piece::Mark('(')))).then_some(spelling)
    }

    /// How the function is set in print, if that is declared.
    pub fn in_print(notation: &'a Notation) -> Option<Spelling<'a>> {
        Spelling::read(&notation.typeset, &notation.call).filter(|_| !notation.typeset.is_empty())
    }

    pub fn is_postfix(&self) -> bool {
        self.name.is_empty() && matches!(self.pieces[..], [Piece::Hole(_), Piece::Mark('!')])
    }

    /// Whether nothing but a call is written so, whatever its name.
    pub fn is_unmistakable(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Mark(';' | '|') | Piece::Above(_)))
    }

    /// Whether it is a lone letter before a plain bracket, as `K(?m)`. That is set upright, and is read only so.
    pub fn is_lone_letter(&self) -> bool {
        self.name.len() == 1 && !self.is_unmistakable() && self.pieces.first() == Some(&Piece::Mark('('))
    }

    /// The holes, in written order.
    pub fn holes(&self) -> impl Iterator<Item = &'a str> {
        self.pieces.iter().filter_map(|piece| match *piece {
            Piece::Hole(hole) | Piece::Below(hole) | Piece::Above(hole) => Some(hole),
            Piece::Mark(_) => None,
        })
    }
}

/// Whether `name` before a bracket is usually a function, though it is a letter.
pub fn is_customary_function(name: &str) -> bool {
    matches!(name, "f" | "g" | "h" | "F" | "G" | "H" | "P" | "Q" | "gamma" | "Gamma" | "zeta")
}
