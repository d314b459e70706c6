//! A set of terms that costs no allocation while it is small, as it is in most walks over a term.

use super::{Term, TermSet};

const SLOTS: usize = 64;
const PROBES: usize = 4;

/// Each term has a few slots to try, by its fingerprint; one that finds them taken goes to a real set.
pub struct Seen {
    slots: [Option<Term>; SLOTS],
    others: TermSet,
}

impl Default for Seen {
    #[inline]
    fn default() -> Seen {
        Seen { slots: [None; SLOTS], others: TermSet::default() }
    }
}

impl Seen {
    /// A term and all its subterms.
    pub fn within(term: Term) -> Seen {
        let mut seen = Seen::default();
        term.visit(&mut seen, &mut |_| true);
        seen
    }

    #[inline]
    pub fn contains(&self, term: &Term) -> bool {
        let first = term.fingerprint() as usize;
        for probe in 0..PROBES {
            match self.slots[first.wrapping_add(probe) % SLOTS] {
                Some(known) if known == *term => return true,
                Some(_) => {}
                None => return false,
            }
        }
        self.others.contains(term)
    }

    /// Whether the term is new.
    #[inline]
    pub fn insert(&mut self, term: Term) -> bool {
        let first = term.fingerprint() as usize;
        for probe in 0..PROBES {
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
