//! The operands of a short sum or product, put in order as they come.

use super::Term;

const MOST: usize = 15;

/// Two like operands as one, or as none where they cancel.
pub(super) type Joined = Option<Term>;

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

    /// Where another has the same key, `join` gives what stands for both, if anything. `None` if it cannot, or there is no room.
    #[inline(always)]
    pub fn insert(
        &mut self,
        term: Term,
        key: impl Fn(Term) -> u64,
        join: fn(Term, Term) -> Option<Joined>,
    ) -> Option<()> {
        let (own, mut place) = (key(term), self.end);
        if place > MOST {
            return None;
        }
        while place > 1 {
            let before = self.terms[place - 1];
            match key(before) {
                other if other < own => break,
                other if other == own => return join(before, term).map(|joined| self.close_gap(place, joined)),
                _ => self.terms[place] = before,
            }
            place -= 1;
        }
        self.terms[place] = term;
        self.end += 1;
        Some(())
    }

    /// Puts `joined` for the term before the gap at `place`.
    fn close_gap(&mut self, place: usize, joined: Joined) {
        self.terms[place - 1] = joined.unwrap_or(self.terms[0]);
        let start = place - usize::from(joined.is_none());
        self.terms.copy_within(place + 1..=self.end, start);
        self.end -= place - start;
    }

    /// All of them, after `number` if there is one.
    #[inline]
    pub fn after(&mut self, number: Option<Term>) -> &[Term] {
        self.terms[0] = number.unwrap_or(self.terms[0]);
        &self.terms[usize::from(number.is_none())..self.end]
    }
}
