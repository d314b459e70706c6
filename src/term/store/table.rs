//! The set of a scope's terms, by open addressing: one search finds a term, or the place for it.

use super::Term;

/// Few expressions need more.
const FIRST_SLOTS: usize = 2048;

#[derive(Default)]
pub struct Table {
    /// A power of two of them, at most half in use.
    slots: Vec<Option<Term>>,
    /// The places in use.
    used: Vec<usize>,
}

impl Table {
    pub fn count(&self) -> usize {
        self.used.len()
    }

    /// The term with this hash that `is_same` accepts, or else the place to give to [`Table::insert`].
    #[inline(always)]
    pub fn find(&self, hash: u64, is_same: impl Fn(Term) -> bool) -> Result<Term, usize> {
        let mask = self.slots.len().wrapping_sub(1);
        let mut place = hash as usize & mask;
        while let Some(&Some(term)) = self.slots.get(place) {
            if term.fingerprint() == hash && is_same(term) {
                return Ok(term);
            }
            place = (place + 1) & mask;
        }
        Err(place)
    }

    #[inline]
    pub fn insert(&mut self, place: usize, term: Term) {
        if 2 * self.count() < self.slots.len() { self.fill(place, term) } else { self.grow(term) }
    }

    #[inline]
    fn fill(&mut self, place: usize, term: Term) {
        self.slots[place] = Some(term);
        self.used.push(place);
    }

    #[cold]
    fn grow(&mut self, new: Term) {
        let larger = vec![None; FIRST_SLOTS.max(4 * self.slots.len())];
        self.used.clear();
        for term in std::mem::replace(&mut self.slots, larger).into_iter().flatten().chain([new]) {
            if let Err(place) = self.find(term.fingerprint(), |_| false) {
                self.fill(place, term);
            }
        }
    }

    pub fn clear(&mut self) {
        self.used.drain(..).for_each(|place| self.slots[place] = None);
        self.slots.truncate(FIRST_SLOTS);
    }
}
