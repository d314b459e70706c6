//! Rewriting by identities: definitions, shortening, and the uses of saturation.

pub mod definitions;
pub mod equal_forms;
pub mod simplify;
