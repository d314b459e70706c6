//! A set of terms that costs no allocation while it is small, as it is in most walks over a term.

use super::{Term, TermSet};

const SLOTS: usize = 64;

/// Each term has a few slots to try, by its fingerprint; one that finds them taken goes to a real set.
pub(super) struct Seen {
    slots: [Option<Term>; SLOTS],
    others: TermSet,
}

impl Seen {
    pub fn new() -> Seen {
        Seen { slots: [None; SLOTS], others: TermSet::default() }
    }

    /// Whether the term is new.
    #[inline]
    pub fn insert(&mut self, term: Term) -> bool {
        let first = term.fingerprint() as usize;
        for probe in 0..4 {
            match &mut self.slots[first.wrapping_add(probe) % SLOTS] {
                Some(known) if *known == term => return false,
                Some(_) => {}
                empty => {
                    *empty = Some(term);
                    return true;
                }
            }
        }
        self.others.insert(term)
    }
}
