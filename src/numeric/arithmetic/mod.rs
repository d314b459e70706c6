//! Complex numbers with error bounds, over real numbers of three precisions.

mod ball;
mod big;
mod bound;
mod double;
mod elementary;
mod inspect;
mod operators;
mod real;
mod roots;

pub use ball::Ball;
pub use big::Big;
pub use bound::Bound;
pub use double::Double;
pub use real::Real;
pub use roots::roots;
