//! The operands of a short sum or product, put in order as they come. Most hold no two that are alike, and need no more.

use super::Term;

const MOST: usize = 15;

pub(super) struct Operands {
    /// The first place is kept for a number.
    terms: [Term; MOST + 1],
    end: usize,
}

impl Operands {
    #[inline]
    pub fn new(filler: Term) -> Operands {
        Operands { terms: [filler; MOST + 1], end: 1 }
    }

    /// `None` if there is no room, or another has the same key.
    #[inline(always)]
    pub fn insert(&mut self, term: Term, key: impl Fn(Term) -> u64) -> Option<()> {
        let (own, mut place) = (key(term), self.end);
        if place > MOST {
            return None;
        }
        while place > 1 {
            let before = self.terms[place - 1];
            match key(before) {
                other if other < own => break,
                other if other == own => return None,
                _ => self.terms[place] = before,
            }
            place -= 1;
        }
        self.terms[place] = term;
        self.end += 1;
        Some(())
    }

    /// All of them, after `number` if there is one.
    #[inline]
    pub fn after(&mut self, number: Option<Term>) -> &[Term] {
        self.terms[0] = number.unwrap_or(self.terms[0]);
        &self.terms[usize::from(number.is_none())..self.end]
    }
}
