//! What follows from a rule's stage.

use super::format::Stage;

impl Stage {
    /// Whether the search for an antiderivative opens this stage by itself.
    pub fn is_searched(self) -> bool {
        self <= Stage::LateReduce
    }

    /// Whether a step of this stage is progress, even if the integrals that it leaves are not solved.
    pub fn is_progress(self) -> bool {
        self <= Stage::Decompose || self == Stage::LateReduce
    }

    pub fn is_for_identities(self) -> bool {
        self >= Stage::Definition
    }

    /// The stage that a record's stage means for an integration rule, or for an identity.
    pub(super) fn meant(self, is_integration: bool) -> Stage {
        if self == Stage::Closed && !is_integration { Stage::Simplify } else { self }
    }

    /// Why a rule of this kind cannot have this stage, and what it can have.
    pub(super) fn misfit(self, is_integration: bool) -> Option<&'static str> {
        match (is_integration, self.meant(is_integration).is_for_identities()) {
            (true, true) => Some("is for identities; leave it out, or take `Reduce` or the like"),
            (false, false) if self != Stage::OnRequest => {
                Some("is for integrals; take `Simplify`, `Explore` or `Definition`")
            }
            _ => None,
        }
    }
}
