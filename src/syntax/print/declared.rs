//! Calls of declared functions, set as their declarations say.

use super::Level;
use super::typeset::Typesetter;
use crate::syntax::spelling::{Piece, Spelling};
use crate::syntax::{Tree, greek};
use crate::term::Declarations;

impl Typesetter {
    /// The call, and whether a power of it needs brackets; `None` if no notation is declared for it.
    pub(super) fn declared(self, name: &str, args: &[Tree]) -> Option<(String, bool)> {
        let declarations = Some(Declarations::in_force()).filter(|own| own.get(name, args.len()).is_some())?;
        let calls = declarations.notations.iter().filter(|own| Spelling::name_in(&own.call) == name);
        let (notation, call) = calls.rev().find_map(|own| {
            Some((own, Spelling::read(&own.call, &own.call).filter(|call| call.holes().count() == args.len())?))
        })?;
        let spelling = Spelling::in_print(notation).unwrap_or(Spelling::read(&notation.call, &notation.call)?);
        let part = |hole: &str, place| Some(self.part(args.get(call.holes().position(|own| own == hole)?)?, place));
        if spelling.is_postfix() {
            return Some((part(spelling.holes().next()?, Level::Atom)? + &self.sign("!", "!"), true));
        }
        let (mut head, mut inside) = (self.head(&spelling, notation.typeset.is_empty()), String::new());
        for &piece in &spelling.pieces {
            match piece {
                Piece::Below(hole) => head = self.script("_", &head, &part(hole, Level::Sum)?),
                Piece::Above(hole) => head = self.script("^", &head, &self.bracketed(&part(hole, Level::Sum)?)),
                Piece::Hole(hole) => inside += &part(hole, Level::Sum)?,
                Piece::Mark(',') => inside += &self.sign(", ", ","),
                Piece::Mark(';') => inside += &self.sign("; ", ";"),
                Piece::Mark('|') => inside += &self.sign(r" \mid ", "∣"),
                Piece::Mark(_) => {}
            }
        }
        Some((head + &self.bracketed(&inside), false))
    }

    fn head(self, spelling: &Spelling, is_own_name: bool) -> String {
        let letter = greek::LETTERS.iter().chain(&[("Pi", 'Π')]).find(|(_, own)| spelling.name.chars().eq([*own]));
        let name = match letter {
            _ if is_own_name => self.function_name(spelling.name),
            Some((name, letter)) => self.either(format!(r"\{name}"), format!("<mi>{letter}</mi>")),
            None if spelling.is_lone_letter() => {
                let name = spelling.name;
                self.either(format!(r"\operatorname{{{name}}}"), format!(r#"<mi mathvariant="normal">{name}</mi>"#))
            }
            None if spelling.name.split('_').next().is_some_and(|stem| stem.len() == 1) => self.symbol(spelling.name),
            None => self.function_name(spelling.name),
        };
        match spelling.before {
            "" => name,
            figure => self.script("_", self.either("{}", ""), &self.number(figure)) + &name,
        }
    }
}
