//! A result explained: its steps as they are read, its rivals, and the rules that came close.

pub mod definite;
pub mod explain;
pub mod outline;
