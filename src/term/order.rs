//! A total order on terms that depends on their structure alone, and a plain form for debugging.

use std::cmp::Ordering;
use std::fmt;

use super::{Term, View};

fn rank(view: View<'_>) -> u8 {
    match view {
        View::Number(_) => 0,
        View::Constant(_) => 1,
        View::Symbol(_) => 2,
        View::Power(_) => 3,
        View::Product(_) => 4,
        View::Sum(_) => 5,
        View::Call(..) => 6,
        View::Named(..) => 7,
        View::Undefined => 8,
    }
}

/// Numbers by value, then constants, then symbols by name, then compound terms.
impl Ord for Term {
    fn cmp(&self, other: &Term) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        let tops = match (self.view(), other.view()) {
            (View::Number(a), View::Number(b)) => a.cmp(b),
            (View::Constant(a), View::Constant(b)) => a.cmp(&b),
            (View::Symbol(a), View::Symbol(b)) | (View::Named(a, _), View::Named(b, _)) => a.cmp(b),
            (View::Call(a, _), View::Call(b, _)) => a.cmp(&b),
            (a, b) => rank(a).cmp(&rank(b)),
        };
        tops.then_with(|| self.args().cmp(other.args()))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Term) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let head = match self.view() {
            View::Number(number) => return write!(f, "{number}"),
            View::Constant(constant) => return f.write_str(constant.name()),
            View::Symbol(name) => return f.write_str(name),
            View::Undefined => return f.write_str("undefined"),
            View::Sum(_) => "+",
            View::Product(_) => "*",
            View::Power(_) => "^",
            View::Call(function, _) => function.name(),
            View::Named(name, _) => name,
        };
        write!(f, "({head}")?;
        self.args().iter().try_for_each(|arg| write!(f, " {arg:?}"))?;
        f.write_str(")")
    }
}
