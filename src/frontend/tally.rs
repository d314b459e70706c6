//! The count of a run's outcomes.

use super::style::counted;
use crate::Status;

/// How many expressions ended in each way, in order of first occurrence but with the solved first.
pub struct Tally(pub Vec<(Status, usize)>);

impl Default for Tally {
    fn default() -> Tally {
        Tally(vec![(Status::Solved, 0)])
    }
}

impl Tally {
    pub fn add(&mut self, status: Status) {
        match self.0.iter_mut().find(|(own, _)| *own == status) {
            Some((_, count)) => *count += 1,
            None => self.0.push((status, 1)),
        }
    }

    pub fn total(&self) -> usize {
        self.0.iter().map(|(_, count)| count).sum()
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let parts: Vec<String> = self.0.iter().map(|(status, count)| format!("{count} {status}")).collect();
        write!(f, "{}: {}", counted(self.total(), "expression"), parts.join(", "))
    }
}
