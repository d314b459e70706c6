//! What the formula of an integrand shows of its shape: where it peaks or steps, and where its waves never end.

use std::f64::consts::TAU;

use super::Shape;
use crate::algebra::crossings;
use crate::numeric::Curve;
use crate::term::Function::{self, *};
use crate::term::{Fact, Order, Term, Terms, View};

const CELLS: i32 = 32;
/// A wave is endless if its arc changes by this much close to an end.
const ENDLESS: f64 = 300.0;
/// Marks that are this close, in proportion to their size, are one.
const APART: f64 = 1e-11;
const MAX_MARKS: usize = 400;

pub struct Features<'a> {
    shape: Shape<'a>,
    /// The integrand may change quickly where one of these is zero.
    guides: Terms,
    /// The arcs of its waves; a floor counts as a wave.
    pub arcs: Terms,
    /// Terms that are constant between its steps.
    pub steps: Terms,
}

fn is_wavy(term: Term) -> bool {
    [Sin, Cos, Tan, Floor].into_iter().any(|wave| term.has(wave))
}

impl<'a> Features<'a> {
    pub fn of(shape: Shape<'a>) -> Self {
        let x = shape.x;
        let (mut guides, mut arcs, mut steps) = (Terms::new(), Terms::new(), Terms::new());
        shape.integrand.walk(|part| {
            match part.view() {
                _ if part.is_free_of(x) => return false,
                View::Power(&[_, u]) if !u.is_free_of(x) && u.functions() & Function::IMAGINARY_BIT != 0 => {
                    arcs.push(u)
                }
                View::Power(&[base, u]) if base.is_free_of(x) => guides.push(u.derivative(x)),
                View::Power(&[base, count]) if base.is_sum() && count.as_i64().is_none_or(|count| count < 0) => {
                    guides.push(base.derivative(x));
                    // A step such as that of `1/(exp(u) + 1)` lies where the exponent is zero.
                    let exponents = base.terms().iter().flat_map(Term::factors).map(|factor| factor.exponent());
                    guides.extend(exponents.filter(|exponent| exponent.distributed().is_sum()));
                }
                View::Call(Cosh | Tanh | Atan, &[u]) => guides.extend([u, u.derivative(x)]),
                View::Call(Abs | Sign, &[u]) => steps.push(u.apply(Sign)),
                View::Call(Floor, &[u]) => {
                    steps.push(part);
                    arcs.push(u * TAU.round() as i64);
                }
                View::Call(Sin | Cos | Tan, &[u]) => arcs.push(u),
                View::Named(..) => {
                    guides.extend(part.listed(Fact::Transitions).into_iter().flat_map(|u| [u, u.derivative(x)]));
                    arcs.extend(part.listed(Fact::Phases));
                }
                _ => {}
            }
            true
        });
        guides.retain(|guide| !guide.is_free_of(x) && !is_wavy(*guide));
        Features { shape, guides, arcs, steps }
    }

    pub fn curve(&self, term: Term) -> Option<Curve> {
        Curve::new(term, self.shape.x, self.shape.parameters)
    }

    /// Whether some arc grows without bound as `x` nears `end` from the side `inwards`.
    pub fn has_endless_waves(&self, end: f64, inwards: f64) -> bool {
        let points = if end.is_finite() {
            [1e-5, 1e-13].map(|gap| end + inwards * gap * (1.0 + end.abs()))
        } else {
            [-inwards * 50.0, -inwards * 1e13]
        };
        self.arcs.iter().filter_map(|&arc| self.curve(arc)).any(|mut arc| match points.map(|point| arc.at(point)) {
            [Some(far), Some(near)] => (near - far).norm() > ENDLESS && near.norm() > 2.0 * far.norm(),
            [far, _] => far.is_some() && end.is_infinite(),
        })
    }

    /// The points inside the range at which quadrature is to start afresh, in order. Endless steps are left out.
    pub fn marks(&self, (from, to): (f64, f64), is_endless: bool) -> Vec<f64> {
        let steps = self.steps.iter().filter(|step| !is_endless || !is_wavy(**step));
        let sides: Terms = self.guides.iter().map(|guide| guide.apply(Sign)).chain(steps.copied()).collect();
        if sides.is_empty() {
            return Vec::new();
        }
        let grid = grid(from, to);
        let mut marks = Vec::new();
        for mut side in sides.into_iter().filter_map(|side| self.curve(side)) {
            let mut value = |x: f64| side.at(x).filter(|value| value.im == 0.0).map(|value| value.re);
            // A cell may hold several steps, so the search goes on after each that is found.
            for cell in grid.windows(2) {
                let mut start = cell[0];
                while let (Some(&step), true) =
                    (crossings(&[start, cell[1]], &mut value).first(), marks.len() < MAX_MARKS)
                {
                    marks.push(step);
                    start = step + APART * (step.abs() + cell[1] - cell[0]);
                    if start >= cell[1] {
                        break;
                    }
                }
            }
        }
        let are_apart =
            |a: f64, b: f64| a.is_infinite() || b.is_infinite() || b - a > APART * (a.abs() + b.abs()) + 1e-14;
        marks.retain(|&mark| are_apart(from, mark) && are_apart(mark, to));
        marks.order_by(f64::total_cmp);
        marks.dedup_by(|later, earlier| !are_apart(*earlier, *later));
        marks
    }
}

/// Points that are evenly spread over a finite range, and ever further apart towards infinity.
fn grid(from: f64, to: f64) -> Vec<f64> {
    let outwards = || (-5..CELLS - 8).map(|step| 3.1_f64.powi(step));
    match (from.is_finite(), to.is_finite()) {
        (true, true) => {
            let shares = (0..=CELLS).map(|step| (f64::from(step) / f64::from(CELLS) * 1.0001).clamp(1e-9, 1.0 - 1e-9));
            shares.map(|share| from + (to - from) * share).collect()
        }
        (true, false) => outwards().map(|gap| from + gap).collect(),
        (false, true) => outwards().rev().map(|gap| to - gap).collect(),
        (false, false) => outwards().rev().map(|gap| -gap).chain(outwards()).collect(),
    }
}
