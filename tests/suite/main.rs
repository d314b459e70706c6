//! The tests that use the crate from outside, linked as one program.

mod blind_spots;
mod commands;
mod conditions;
mod continuity;
mod definite;
mod engine;
mod files;
mod format_1;
mod formulas;
mod functions;
mod fuzz;
mod limits;
mod manual;
mod misreads;
mod piecewise;
mod rational;
mod report;
mod rule_files;
mod rules_check;
mod saturation;
mod snapshots;
mod sources;
mod special;
mod special_values;
mod support;
mod thorough;
