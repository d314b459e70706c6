//! An SVG plot of an integrand, with its antiderivative or the area that a definite integral measures.

use std::fmt::Write;

use crate::{Formula, Outcome, Status};

use super::{MAX_TYPESET_SIZE, escape};

const SAMPLES: usize = 320;
/// The size of the plotting area, and the room for labels to its left and below it.
const WIDTH: f64 = 296.0;
const HEIGHT: f64 = 160.0;
const LEFT: f64 = 36.0;
const BELOW: f64 = 18.0;
/// How far the variable runs where nothing bounds it.
const REACH: f64 = 5.0;
/// The values of the parameters, in alphabetical order.
const PARAMETER_VALUES: [f64; 8] = [2.0, 1.0, 0.5, 1.5, 3.0, 0.75, 2.5, 1.25];

/// A value for each sample; `None` where there is no real one.
type Samples = Vec<Option<f64>>;

#[derive(Clone, Copy)]
struct Range(f64, f64);

impl Range {
    /// Midpoints, which avoid the round numbers where poles like to be.
    fn samples(self) -> Vec<f64> {
        (0..SAMPLES).map(|index| self.0 + (self.1 - self.0) * (index as f64 + 0.5) / SAMPLES as f64).collect()
    }

    fn share(self, value: f64) -> f64 {
        (value - self.0) / (self.1 - self.0)
    }

    /// A few round values inside the range.
    fn ticks(self) -> Vec<f64> {
        let rough = (self.1 - self.0) / 6.0;
        let unit = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|m| m * unit).find(|step| *step >= rough).unwrap_or(10.0 * unit);
        let first = (self.0 / step).ceil();
        (0..8).map(|index| (first + f64::from(index)) * step).take_while(|tick| *tick <= self.1).collect()
    }

    /// A range that shows the curves, but not the tops of their poles.
    fn showing(curves: &[&Samples]) -> Option<Range> {
        let mut range = Range(0.0, 0.0);
        for curve in curves {
            let mut values: Vec<f64> = curve.iter().flatten().copied().collect();
            values.sort_by(f64::total_cmp);
            let (Some(least), Some(most)) = (values.first(), values.last()) else { continue };
            let (low, high) = (values[values.len() / 6], values[values.len() - 1 - values.len() / 6]);
            let room = 2.0 * (high - low).max(high.abs()).max(low.abs());
            let (low, high) = if most - least < 200.0 * room && is_smooth(curve, most - least) {
                (*least, *most)
            } else {
                (least.max(low - room), most.min(high + room))
            };
            range = Range(range.0.min(low), range.1.max(high));
        }
        let margin = 0.06 * (range.1 - range.0);
        (margin.is_normal()).then_some(Range(range.0 - margin, range.1 + margin))
    }
}

fn is_smooth(curve: &Samples, height: f64) -> bool {
    curve.windows(2).all(|pair| pair[0].zip(pair[1]).is_none_or(|(a, b)| (a - b).abs() < height / 8.0))
}

/// `None` unless `given` is an integral whose integrand has real values to show.
pub fn figure(given: &Formula, outcome: &Outcome) -> Option<String> {
    let parts = given.integral_parts().filter(|_| given.size() <= MAX_TYPESET_SIZE)?;
    let [integrand, variable, bounds @ ..] = &parts[..] else { return None };
    let (variable, symbols) = (variable.to_string(), given.symbols());
    let names = symbols.iter().map(String::as_str).filter(|symbol| *symbol != variable);
    let parameters: Vec<(&str, f64)> = names.zip(PARAMETER_VALUES.into_iter().cycle()).collect();
    let real_values = |range: Range| -> Samples {
        let values = integrand.values_along(&variable, &range.samples(), &parameters).into_iter();
        values
            .map(|value| value.filter(|(re, im)| re.is_finite() && im.abs() <= 1e-9 * re.abs()).map(|v| v.0))
            .collect()
    };
    let across = match bounds {
        [lower, upper] => between(lower, upper, &parameters)?,
        _ => {
            let views = [REACH, REACH / 2.5].map(|reach| (reach, real_values(Range(-reach, reach))));
            let is_steep = [0, SAMPLES - 1].into_iter().any(|end| views[0].1[end].is_some_and(|y| y.abs() > 1e3));
            let (reach, samples) = &views[usize::from(is_steep)];
            where_real(*reach, samples)?
        }
    };
    let curve = real_values(across);
    // Where the integrand is real, an antiderivative's imaginary part is constant, so its real part is one too.
    let result = outcome
        .result
        .as_ref()
        .filter(|result| bounds.is_empty() && outcome.status == Status::Solved && result.size() <= MAX_TYPESET_SIZE);
    let values = result.map(|result| result.values_along(&variable, &across.samples(), &parameters));
    let antiderivative: Samples = (values.into_iter().flatten().zip(&curve))
        .map(|(value, slope)| slope.and(value).map(|(re, _)| re).filter(|re| re.is_finite()))
        .collect();

    let frame = Frame { across, up: Range::showing(&[&curve, &antiderivative])? };
    let mut drawing = if bounds.is_empty() { String::new() } else { frame.area(&curve) };
    let mut legend = Vec::new();
    for (name, samples) in [("integrand", &curve), ("antiderivative", &antiderivative)] {
        if samples.iter().any(Option::is_some) {
            let _ = write!(drawing, r#"<path class="{name}" d="{}"/>"#, frame.line(samples));
            legend.push(format!(r#"<span class="{name}">━ {name}</span>"#));
        }
    }
    let settings: Vec<String> = parameters.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    Some(format!(
        "<figure><svg role=\"img\" aria-label=\"A plot of the integrand\" viewBox=\"{} -6 {} {}\">{}\
         <svg width=\"{WIDTH}\" height=\"{HEIGHT}\">{drawing}</svg></svg>\
         <figcaption>{}<br>{}</figcaption></figure>",
        -LEFT,
        LEFT + WIDTH + 8.0,
        HEIGHT + BELOW + 6.0,
        frame.grid(),
        legend.join(" &nbsp; "),
        escape(&settings.join(", ")),
    ))
}

/// The range between two bounds, cut off where they are infinite.
fn between(lower: &Formula, upper: &Formula, parameters: &[(&str, f64)]) -> Option<Range> {
    let [a, b] = [lower, upper].map(|bound| match bound.to_string().as_str() {
        "oo" => Some(f64::INFINITY),
        "-oo" => Some(f64::NEG_INFINITY),
        _ => bound.value_at(parameters).map(|(re, _)| re),
    });
    match (a?.min(b?), a?.max(b?)) {
        (low, high) if low == high => None,
        (f64::NEG_INFINITY, f64::INFINITY) => Some(Range(-REACH, REACH)),
        (f64::NEG_INFINITY, high) => Some(Range(high - 2.0 * REACH, high)),
        (low, f64::INFINITY) => Some(Range(low, low + 2.0 * REACH)),
        (low, high) => Some(Range(low, high)),
    }
}

/// The part of the range from `-reach` to `reach` in which `samples` are real.
fn where_real(reach: f64, samples: &Samples) -> Option<Range> {
    let edge = |index: usize| reach * (2.0 * index as f64 / SAMPLES as f64 - 1.0);
    Some(Range(edge(samples.iter().position(Option::is_some)?), edge(samples.iter().rposition(Option::is_some)? + 1)))
}

struct Frame {
    across: Range,
    up: Range,
}

impl Frame {
    fn y(&self, value: f64) -> f64 {
        HEIGHT * (1.0 - self.up.share(value).clamp(-3.0, 4.0))
    }

    fn points<'a>(&'a self, samples: &'a Samples) -> impl Iterator<Item = (f64, Option<f64>)> + 'a {
        let x = |index: usize| WIDTH * (index as f64 + 0.5) / SAMPLES as f64;
        samples.iter().enumerate().map(move |(index, value)| (x(index), value.map(|value| self.y(value))))
    }

    /// A path that is broken at gaps and across poles.
    fn line(&self, samples: &Samples) -> String {
        let (mut path, mut last, zero) = (String::new(), None::<f64>, self.y(0.0));
        for (x, y) in self.points(samples) {
            if let Some(y) = y {
                let is_joined = last.is_some_and(|last| (last - y).abs() < HEIGHT / 2.0 || (last < zero) == (y < zero));
                let _ = write!(path, "{}{x:.1} {y:.1}", if is_joined { 'L' } else { 'M' });
            }
            last = y;
        }
        path
    }

    fn area(&self, samples: &Samples) -> String {
        let zero = self.y(0.0);
        let outline: String = self.points(samples).map(|(x, y)| format!("L{x:.1} {:.1}", y.unwrap_or(zero))).collect();
        format!(r#"<path class="area" d="M0 {zero:.1}{outline}L{WIDTH} {zero:.1}Z"/>"#)
    }

    fn grid(&self) -> String {
        let mut out = String::new();
        let mut rule = |tick: f64, path: String, label_at: String| {
            let class = if tick == 0.0 { "axis" } else { "grid" };
            let rounded: f64 = format!("{:.6e}", tick + 0.0).parse().unwrap_or(tick);
            let is_plain = tick == 0.0 || (1e-3..1e5).contains(&tick.abs());
            let label = if is_plain { rounded.to_string() } else { format!("{rounded:e}") }.replace('-', "−");
            let _ = write!(out, r#"<path class="{class}" d="{path}"/><text {label_at}>{label}</text>"#);
        };
        for tick in self.across.ticks() {
            let x = WIDTH * self.across.share(tick);
            rule(
                tick,
                format!("M{x:.1} 0V{HEIGHT}"),
                format!(r#"x="{x:.1}" y="{}" text-anchor="middle""#, HEIGHT + 13.0),
            );
        }
        for tick in self.up.ticks() {
            let y = self.y(tick);
            rule(tick, format!("M0 {y:.1}H{WIDTH}"), format!(r#"x="-4" y="{:.1}" text-anchor="end""#, y + 3.5));
        }
        out
    }
}
