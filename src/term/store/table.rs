//! The set of a scope's terms, by open addressing: one search finds a term, or the place for it.

use super::{Term, View};

/// Few expressions need more.
const FIRST_SLOTS: usize = 2048;

#[derive(Default)]
pub struct Table {
    /// A power of two of them, at most half in use.
    slots: Vec<Option<Term>>,
    /// The places in use.
    used: Vec<usize>,
}

#[inline(always)]
fn has_top(term: Term, view: View<'_>) -> bool {
    match view {
        View::Sum(terms) => matches!(term.view(), View::Sum(own) if own == terms),
        View::Product(factors) => matches!(term.view(), View::Product(own) if own == factors),
        View::Power(pair) => matches!(term.view(), View::Power(own) if own == pair),
        View::Call(function, args) => term.as_call(function) == Some(args),
        View::Number(number) => term.as_number() == Some(number),
        _ => term.view() == view,
    }
}

impl Table {
    pub fn count(&self) -> usize {
        self.used.len()
    }

    /// The term with this hash and top, or else the place to give to [`Table::insert`].
    #[inline(always)]
    pub fn find(&self, hash: u64, view: View<'_>) -> Result<Term, usize> {
        let mask = self.slots.len().wrapping_sub(1);
        let mut place = hash as usize & mask;
        while let Some(&Some(term)) = self.slots.get(place) {
            if term.fingerprint() == hash && has_top(term, view) {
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
            if let Err(place) = self.find(term.fingerprint(), term.view()) {
                self.fill(place, term);
            }
        }
    }

    pub fn clear(&mut self) {
        self.used.drain(..).for_each(|place| self.slots[place] = None);
        self.slots.truncate(FIRST_SLOTS);
    }
}
