//! The area from 0 to infinity under a function that keeps oscillating.
//!
//! The function is multiplied by a smooth window of length `L`. That leaves an error which vanishes faster than any
//! power of `L` for the waves, and is a series in powers of `L` for their mean; Wynn's epsilon algorithm removes that
//! series. A window would also give a value to `sin(x)`, so the area of a wave must be seen to shrink.
//!
//! See Wynn, "On a device for computing the e_m(S_n) transformation", 1956.

use std::f64::consts::PI;
use std::sync::LazyLock;

use num_complex::Complex64;

use super::features::Features;
use super::{Shape, exactly};
use crate::algebra::crossings;
use crate::numeric::{Area, Curve, quadrature};
use crate::term::Term;

/// The first window is over this many radians of the slowest wave, and each over this many times as many as the last.
const FIRST_PHASE: f64 = 50.0;
const GROWTH: f64 = 1.45;
const MAX_WINDOWS: usize = 14;
/// A window has died out at this many times its length.
const WINDOW_END: f64 = 1.55;
/// How many of the last sums are extrapolated.
const EXTRAPOLATED: usize = 9;
const TOLERANCE: f64 = 2e-10;
/// The rule of half the order must be this accurate on a panel; the full rule then has about twice the digits.
const PANEL_TOLERANCE: f64 = 1e-6;
const NEGLIGIBLE: f64 = 1e-15;
const ORDER: usize = 32;

/// The nodes of Fejér's second rule on the unit interval, with their weights and those of the rule of half the order.
static RULE: LazyLock<Vec<[f64; 3]>> = LazyLock::new(|| {
    let weight = |angle: f64, order: usize| {
        let odd = (1..order).step_by(2).map(|k| k as f64);
        2.0 * angle.sin() / order as f64 * odd.map(|k| (k * angle).sin() / k).sum::<f64>()
    };
    let node = |index: usize| {
        let angle = PI * index as f64 / ORDER as f64;
        [
            (1.0 - angle.cos()) / 2.0,
            weight(angle, ORDER),
            if index.is_multiple_of(2) { weight(angle, ORDER / 2) } else { 0.0 },
        ]
    };
    (1..ORDER).map(node).collect()
});

/// The weighted values of the function so far, from left to right.
struct Panels {
    function: Curve,
    steps: Vec<Curve>,
    nodes: Vec<(f64, Complex64)>,
    reached: f64,
    width: f64,
    mass: f64,
    /// The mass when the distance was last doubled, and that distance.
    milestone: (f64, f64),
    has_died_out: bool,
}

impl Panels {
    fn extend_to(&mut self, end: f64) -> Option<()> {
        while self.reached < end && !self.has_died_out {
            self.add_panel()?;
            if self.reached > 2.0 * self.milestone.1 {
                self.has_died_out = self.mass - self.milestone.0 < NEGLIGIBLE * self.mass;
                self.milestone = (self.mass, self.reached);
            }
        }
        Some(())
    }

    fn add_panel(&mut self) -> Option<()> {
        let from = self.reached;
        loop {
            let free = self.width.min(from / 3.0);
            let grid = [1e-9, 0.25, 0.5, 0.75, 1.0].map(|share| from + free * share + from * 1e-14);
            let steps = self
                .steps
                .iter_mut()
                .filter_map(|step| crossings(&grid, |x| step.at(x).map(|value| value.re)).first().copied());
            let width = steps.fold(from + free, f64::min) - from;
            let (first, mut gap, mut mass) = (self.nodes.len(), Complex64::ZERO, 0.0);
            for &[share, weight, coarse] in RULE.iter() {
                let x = from + width * share;
                let value = self.function.within(x, 1e-11 * self.mass / from)? * width;
                self.nodes.push((x, value * weight));
                (gap, mass) = (gap + value * (weight - coarse), mass + value.norm() * weight);
            }
            if gap.norm() <= PANEL_TOLERANCE * mass + 100.0 * NEGLIGIBLE * self.mass {
                let is_easy = gap.norm() <= 1e-2 * PANEL_TOLERANCE * mass + NEGLIGIBLE * self.mass;
                (self.reached, self.mass, self.width) =
                    (from + width, self.mass + mass, if is_easy { free * 1.3 } else { free });
                return Some(());
            }
            self.nodes.truncate(first);
            self.width = Some(width * 0.6).filter(|width| *width > 1e-10 * from)?;
        }
    }

    /// The area and the mass, under a window of this `length`.
    fn windowed(&self, length: f64) -> (Complex64, f64) {
        self.nodes.iter().fold((Complex64::ZERO, 0.0), |(sum, mass), &(x, value)| {
            let value = value * (-(x / length).powi(8)).exp();
            (sum + value, mass + value.l1_norm())
        })
    }
}

impl Shape<'_> {
    pub(super) fn tail(self) -> Option<Area> {
        let features = Features::of(self);
        let mut arcs: Vec<Curve> = features.arcs.iter().filter_map(|&arc| features.curve(arc)).collect();
        // How far out an arc has changed by `phase`, to within a small factor.
        let reach = |arc: &mut Curve, phase: f64| {
            let start = arc.at(1.0 / 1024.0).filter(|start| start.norm() < 1e9).unwrap_or_default();
            let mut is_beyond = |x: f64| arc.at(x).is_none_or(|value| (value - start).norm() > phase);
            let octave = (-10..60).map(|octave| 2_f64.powi(octave)).find(|&x| is_beyond(x))?;
            (-8..=0).map(|step| octave * 2_f64.powf(f64::from(step) / 8.0)).find(|&x| is_beyond(x))
        };
        arcs.retain_mut(|arc| reach(arc, 1e3).is_some());
        let start = arcs.iter_mut().filter_map(|arc| reach(arc, 1.0)).fold(1.0, f64::min);
        let mut slowest = |phase: f64| arcs.iter_mut().filter_map(|arc| reach(arc, phase)).reduce(f64::max);
        let first_length = slowest(FIRST_PHASE)?;
        // Up to here, nothing is faded.
        let start = start.min(first_length / 24.0);
        let ratio = (slowest(FIRST_PHASE * GROWTH.powi(8))? / slowest(FIRST_PHASE)?).powf(1.0 / 8.0);

        let mut head = Area::default();
        let cuts = features.marks((0.0, start), false);
        for pair in [&[0.0], &cuts[..], &[start]].concat().windows(2) {
            head = head + quadrature(self.integrand, self.x, exactly(pair[0])?, exactly(pair[1])?, self.parameters)?;
        }
        let steps = features.steps.iter().map(|&step: &Term| features.curve(step)).collect::<Option<_>>()?;
        let (function, mass) = (features.curve(self.integrand)?, head.mass);
        let mut panels = Panels {
            function,
            steps,
            nodes: Vec::new(),
            reached: start,
            width: start,
            mass,
            milestone: (0.0, start),
            has_died_out: false,
        };
        Some(head + panels.limit(first_length, ratio)?)
    }
}

impl Panels {
    fn limit(&mut self, first_length: f64, ratio: f64) -> Option<Area> {
        let head_mass = self.mass;
        let (mut sums, mut masses, mut limits) = (Vec::new(), Vec::new(), Vec::new());
        let mut best: Option<Area> = None;
        for count in 0..MAX_WINDOWS {
            let length = first_length * ratio.powi(count as i32);
            self.extend_to(WINDOW_END * length)?;
            if self.has_died_out {
                let (value, mass) = self.windowed(f64::INFINITY);
                return Some(Area { value, error: TOLERANCE * mass, mass });
            }
            let (sum, mass) = self.windowed(length);
            sums.push(sum);
            masses.push(mass);
            limits.push(epsilon_limit(&sums[sums.len().saturating_sub(EXTRAPOLATED)..]));
            let ([.., s0, s1, s2], [.., m0, m1, m2], [.., l0, l1, l2]) = (&sums[..], &masses[..], &limits[..]) else {
                continue;
            };
            let scale = head_mass + masses[0];
            let (last_change, is_settled) =
                ((s2 - s1).norm(), (s2 - s1).norm() + (s1 - s0).norm() * 1e-2 <= TOLERANCE * scale);
            let waves_shrink = m2 - m1 < 0.995 * GROWTH * (m1 - m0);
            let (value, error) =
                if is_settled { (*s2, last_change) } else { (*l2, (l2 - l1).norm() + (l1 - l0).norm() * 0.1) };
            if waves_shrink && (is_settled || last_change < 0.999 * (s1 - s0).norm()) {
                best = [best, Some(Area { value, error, mass: masses[0] })]
                    .into_iter()
                    .flatten()
                    .min_by(|a, b| a.error.total_cmp(&b.error));
                if error <= 10.0 * TOLERANCE * scale {
                    break;
                }
            }
        }
        best
    }
}

/// The limit of a sequence whose error is a sum of geometric ones.
fn epsilon_limit(sums: &[Complex64]) -> Complex64 {
    let (mut before, mut column) = (vec![Complex64::ZERO; sums.len()], sums.to_vec());
    let mut limit = sums[sums.len() - 1];
    for order in 1..sums.len() {
        let next: Vec<_> =
            column.windows(2).zip(&before[1..]).map(|(pair, earlier)| earlier + (pair[1] - pair[0]).inv()).collect();
        match next.last().filter(|last| last.is_finite()) {
            Some(&last) if order % 2 == 0 => limit = last,
            Some(_) => {}
            None => break,
        }
        before = std::mem::replace(&mut column, next);
    }
    limit
}
