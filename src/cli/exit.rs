//! How a command ends.

use std::path::Path;

use crate::{OptionsError, RuleError};

/// The exit status, from best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    #[default]
    Success,
    /// Something was not solved, differs from its snapshot, or failed its check.
    Shortfall,
    BadInput,
}

/// Why a command could not go on.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Rules(#[from] RuleError),
    #[error(transparent)]
    Options(#[from] OptionsError),
    #[error("{0}")]
    Other(String),
}

impl Failure {
    /// Makes the failure to `verb` a file.
    pub fn to(verb: &str, path: &Path) -> impl FnOnce(std::io::Error) -> Failure {
        move |error| Failure::Other(format!("cannot {verb} {}: {error}", path.display()))
    }
}
