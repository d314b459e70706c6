//! What is assumed of the parameters, what an answer needs of them, and the cases that this leaves out.

pub mod assumptions;
pub mod conditions;
pub mod piecewise_constants;
pub mod special_values;
