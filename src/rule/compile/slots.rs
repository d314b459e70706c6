//! A set of slots that is cheap to copy, as it is at every alternative of a guard.

use smallvec::SmallVec;

use crate::rule::program::Slot;

#[derive(Clone, Default)]
pub struct Slots(SmallVec<[u64; 2]>);

impl Slots {
    pub fn contains(&self, slot: Slot) -> bool {
        self.0.get(slot / 64).is_some_and(|word| word >> (slot % 64) & 1 == 1)
    }

    pub fn insert(&mut self, slot: Slot) {
        while self.0.len() <= slot / 64 {
            self.0.push(0);
        }
        self.0[slot / 64] |= 1 << (slot % 64);
    }

    pub fn extend(&mut self, slots: impl IntoIterator<Item = Slot>) {
        slots.into_iter().for_each(|slot| self.insert(slot));
    }

    pub fn iter(&self) -> impl Iterator<Item = Slot> {
        (0..64 * self.0.len()).filter(|&slot| self.contains(slot))
    }

    pub fn intersection(self, other: Slots) -> Slots {
        Slots(self.0.iter().zip(other.0).map(|(own, theirs)| own & theirs).collect())
    }
}
