//! A stable sort for the crate's many short lists.
//!
//! The standard one is compiled anew for each use, which would be a tenth of the build. Here a short list is sorted by
//! insertion, and all long ones share one sort of their places.

use std::cmp::Ordering;

const LONGEST_INSERTED: usize = 12;

pub trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > LONGEST_INSERTED {
            let swaps = sorting_swaps(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            return swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
        }
        for next in 1..self.len() {
            let mut place = next;
            while place > 0 && compare(&self[place], &self[place - 1]).is_lt() {
                self.swap(place, place - 1);
                place -= 1;
            }
        }
    }
}

/// For each place in turn, the place to swap it with.
fn sorting_swaps(length: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for place in 0..length {
        // An item that began in an earlier place has been swapped out of it.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_sort_at_every_length() {
        for length in 0..60_u64 {
            let mut items: Vec<(u64, u64)> = (0..length).map(|place| ((place + length).pow(3) % 11, place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.order_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
