//! The matches that wait to be applied, and the choice among them.
//!
//! Each round applies a share of them, those that give the smallest terms first. So a rule that floods the graph is
//! rested rather than banned: its matches wait, and the longer they wait the larger they may be.

use std::rc::Rc;

use egg::Id;

use super::explanation::Equality;
use super::language::{Values, rank};
use super::layout::Layout;
use super::structural::{Holes, Structural};
use crate::term::budget;

/// A round applies this many matches, and one more for so many members of the graph.
const LEAST_SHARE: usize = 32;
const MEMBERS_PER_MATCH: usize = 2;

pub enum Offer {
    Structural(Rc<Structural>, Holes),
    Term(Box<Equality>),
}

struct Waiting {
    class: Id,
    offer: Offer,
    round: u32,
    /// The size of its result when it was found, and whether that was a gain for the class.
    size: u32,
    is_gain: bool,
}

#[derive(Default)]
pub struct Agenda {
    waiting: Vec<Waiting>,
    round: u32,
}

impl Agenda {
    pub fn add(&mut self, layout: &Layout, class: Id, offer: Offer) {
        let own = layout.class(class);
        let (size, is_gain) = match &offer {
            Offer::Structural(identity, holes) => {
                let size = identity.to.size(&|slot| layout.class(holes[slot]).size);
                (size, size < own.size)
            }
            Offer::Term(equality) => {
                let term = equality.result().unwrap_or(own.cheapest);
                (term.size(), rank(term) < rank(own.cheapest))
            }
        };
        self.waiting.push(Waiting { class, offer, round: self.round, size, is_gain });
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Takes out the matches of this round, the most promising first. `graph` is as `layout` shows it.
    pub fn take(&mut self, graph: &Values, layout: &Layout) -> Vec<(Id, Offer)> {
        budget::spend(self.waiting.len() as u64 / 2);
        self.round += 1;
        let priority = |waiting: &Waiting| {
            let own = layout.class(graph.find(waiting.class));
            let whole = u64::from(own.context) + u64::from(own.size);
            let growth = u64::from(waiting.size.saturating_sub(own.size));
            // Two rounds of waiting make up for one more node.
            u64::from(!waiting.is_gain) << 63 | (2 * (whole + growth) + u64::from(waiting.round))
        };
        let mut ranks: Vec<(_, usize)> = self.waiting.iter().map(priority).zip(0..).collect();
        let share = (LEAST_SHARE + layout.members.len() / MEMBERS_PER_MATCH).min(ranks.len());
        if share < ranks.len() {
            ranks.select_nth_unstable(share);
        }
        ranks.truncate(share);
        ranks.sort_unstable();
        // From the back, so that no removal moves a match that is yet to be taken.
        let mut places: Vec<(u64, usize)> = ranks.iter().zip(0..).map(|(rank, turn)| (rank.1 as u64, turn)).collect();
        places.sort_unstable();
        let mut taken: Vec<_> = places.iter().map(|_| None).collect();
        for &(place, turn) in places.iter().rev() {
            taken[turn] = Some(self.waiting.swap_remove(place as usize));
        }
        taken.into_iter().flatten().map(|waiting| (waiting.class, waiting.offer)).collect()
    }
}
