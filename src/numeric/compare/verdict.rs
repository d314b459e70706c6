//! The outcome of a check, and the evidence that two sides differ.

use std::fmt;

use num_complex::Complex64;

use crate::term::{Order, Term, View};

/// The outcome of a numeric check.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Passed,
    Failed(Mismatch),
    /// Some function has no definition, and the check passed with a sample function in its place.
    PassedForSample,
    /// Something has no numeric definition, and no sample could stand in.
    Undefinable,
    /// No point could be used, or precision ran out.
    Undecided,
}

/// A point at which the two sides differ.
#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    point: Vec<(String, f64)>,
    expected: Complex64,
    /// `None` where it is undefined.
    found: Option<Complex64>,
}

impl Mismatch {
    pub fn new(symbols: &[Term], point: &[f64], expected: Complex64, found: Option<Complex64>) -> Mismatch {
        let named = |(symbol, &value): (&Term, &f64)| match symbol.view() {
            View::Symbol(name) => Some((name.to_owned(), value)),
            _ => None,
        };
        let mut point: Vec<_> = symbols.iter().zip(point).filter_map(named).collect();
        point.order_by(|a, b| a.0.cmp(&b.0));
        Mismatch { point, expected, found }
    }
}

/// Seven significant digits.
pub fn rounded(value: f64) -> String {
    let short: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if short == 0.0 || (1e-4..1e7).contains(&short.abs()) { format!("{}", short + 0.0) } else { format!("{short:e}") }
}

pub fn rounded_complex(value: Complex64) -> String {
    match value.im {
        0.0 => rounded(value.re),
        im => format!("{} {} {}*I", rounded(value.re), if im < 0.0 { '-' } else { '+' }, rounded(im.abs())),
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<_> = self.point.iter().map(|(name, at)| format!("{name} = {}", rounded(*at))).collect();
        if !coordinates.is_empty() {
            write!(f, "at {}: ", coordinates.join(", "))?;
        }
        let found = self.found.map_or_else(|| "no finite value".to_owned(), rounded_complex);
        write!(f, "expected {}, found {found}", rounded_complex(self.expected))
    }
}
