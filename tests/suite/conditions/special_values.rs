//! A property: with parameters set to 0, 1, -1 or to each other, every case whose conditions hold is right.

use std::collections::BTreeMap;
use std::fs;

use integrule::Formula;
use serde_json::Value;

use crate::support::{project, run_lines};

const SEED: u64 = 1878;
/// How many settings of two parameters at once are drawn for each integrand, beside all those of one.
const PAIRS: usize = 12;
const PLACES: [f64; 4] = [0.3719, 1.3127, -0.6143, 2.6531];
const STEP: f64 = 1e-5;

const INTEGRANDS: &str =
    "1/(a + cos(x) + sin(x)); 1/(a*x^2 + b*x + c); 1/(a + b*sinh(x)); 1/(a + b*cosh(x)); 1/(a + b*sin(x));
    1/sqrt(x^2 + a); 1/sqrt(a*x^2 + b*x + c); sqrt(a + b*x^2); 1/(x*sqrt(a + b*x)); x/(a + b*x^4); 1/(a + b*tan(x));
    1/(a*cos(x) + b*sin(x)); abs(a*x + b); x^n*log(x); exp(a*x)*sin(b*x); sin(a*x)*cos(b*x); 1/((x + a)*sqrt(x + b));
    1/(a + b*exp(c*x)); atan(a*x + b); log(a + b*x^2); 1/(x*sqrt(a*x^2 + b*x + c)); sqrt((a + x)/(b + x));
    1/((a + b*x^2)*sqrt(c + x^2)); cos(x)/(a + b*sin(x)^2); (a + b*x)^n*x; 1/(a + b*x^3); sqrt(a + b*exp(x));
    x*(a + b*(c*x^n)^(1/n))^p; (a + b*x)^(2/3)/x^3; (a + b*x^2)^(1/3)/(c*x)^(5/3); (a + b*sech(x)^2)^(3/2)*tanh(x)^2;
    csch(x)*sqrt(a + b*sinh(x)^2); sqrt(x)*sqrt(atanh(tanh(a + b*x))); 1/(x^2*atanh(tanh(a + b*x))^(5/2))";

const DEFINITE: &str = "x^(-a), x, 1, oo; a*exp(-a*x), x, 0, oo; cos(x)*cos(a*x), x, -pi, pi; a/x^2, x, -1, 1;
    (1 - a*cos(x))/(1 - 2*a*cos(x) + a^2), x, 0, 2*pi; 1/sqrt(x^2 + 4) - a/(x + 2), x, 0, oo; 1/(x + I*a)^2, x, -1, 1;
    1/(a + b*cos(x)), x, 0, pi; exp(-a*x)*cos(b*x), x, 0, oo; 1/((x + a)*(x + b)), x, 0, oo; abs(x - a), x, 0, b;
    (a*x + b)/(x^2 + 1), x, 0, oo; 1/(a*x + b)^2, x, 0, oo; x^a*log(x), x, 0, 1; sin(a*x) - sin(b*x), x, 0, oo;
    1/(a*x^2 + b), x, -oo, oo; sign(a*x + b), x, -1, 1; (x^a - x^b)/x, x, 0, 1; 1/x, x, a, b; a*tan(x), x, 0, b";

type Point = BTreeMap<String, f64>;

struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    /// Each parameter in turn at each special value, and then some pairs of such settings. The others are eighths.
    fn points(&mut self, names: &[String]) -> Vec<Point> {
        let choices = 3 + names.len();
        let single = (0..names.len() * choices).map(|choice| vec![choice]);
        let pair = |_| vec![self.below(names.len() * choices), self.below(names.len() * choices)];
        let settings: Vec<Vec<usize>> = single.chain((0..if names.len() > 1 { PAIRS } else { 0 }).map(pair)).collect();
        let point = |setting: Vec<usize>| {
            let mut values: Vec<f64> =
                names.iter().map(|_| [0.375, 1.625, 2.875, -0.625, -2.125][self.below(5)]).collect();
            for choice in setting {
                values[choice / choices] =
                    [0.0, 1.0, -1.0].iter().chain(&values).copied().nth(choice % choices).unwrap();
            }
            names.iter().cloned().zip(values).collect()
        };
        settings.into_iter().map(point).collect()
    }
}

fn pairs(point: &Point) -> Vec<(&str, f64)> {
    point.iter().map(|(name, value)| (name.as_str(), *value)).collect()
}

fn formula(text: &str) -> Formula {
    Formula::read(text).unwrap_or_else(|| panic!("{text} cannot be read"))
}

/// Whether a condition, as the JSON records write it, holds.
fn holds(condition: &str, point: &Point) -> bool {
    if let Some((first, second)) = condition.split_once(" or ") {
        return holds(first, point) || holds(second, point);
    }
    if let Some(opposite) = condition.strip_prefix("not ") {
        return !holds(opposite, point);
    }
    let value = |text: &str| formula(text).value_at(&pairs(point));
    if let Some(whole) = condition.strip_prefix("integer") {
        return value(whole).is_some_and(|(real, _)| real.fract() == 0.0);
    }
    let words: Vec<_> = condition.split(' ').collect();
    let is_relation = |word: &&str| ["<", "<=", "=", "!=", ">=", ">"].contains(word);
    let sides: Vec<_> = words.split(is_relation).map(|side| side.join(" ")).collect();
    words.iter().copied().filter(is_relation).zip(sides.windows(2)).all(|(relation, sides)| {
        value(&format!("{} - ({})", sides[0], sides[1])).is_some_and(|gap| match relation {
            "!=" => gap != (0.0, 0.0),
            _ => {
                gap.1 == 0.0
                    && relation.contains(if gap.0 == 0.0 {
                        '='
                    } else if gap.0 < 0.0 {
                        '<'
                    } else {
                        '>'
                    })
            }
        })
    })
}

/// The main case and the others, as far as their conditions hold.
fn cases_at<'a>(record: &'a Value, point: &'a Point) -> impl Iterator<Item = &'a Value> {
    let others = record["other_cases"].as_array().into_iter().flatten();
    let conditions = |case: &'a Value| case["conditions"].as_array().unwrap().iter().map(|own| own.as_str().unwrap());
    [record].into_iter().chain(others).filter(move |case| conditions(case).all(|condition| holds(condition, point)))
}

/// The places at which the integrand is real and smooth, but is not the slope of the answer.
fn misfits(integrand: &Formula, answer: &Formula, x: &str, point: &Point) -> Vec<f64> {
    let places: Vec<f64> = PLACES.iter().flat_map(|place| [place - STEP, place + STEP]).collect();
    let [slopes, values] = [integrand, answer].map(|formula| formula.values_along(x, &places, &pairs(point)));
    let is_misfit = |index: &usize| {
        let (Some((before, 0.0)), Some((after, 0.0))) = (slopes[2 * index], slopes[2 * index + 1]) else {
            return false;
        };
        let Some((start, end)) = values[2 * index].zip(values[2 * index + 1]) else { return true };
        let allowed = 1e-4 * (1.0 + before.abs()) + 1e-6 * start.0.hypot(start.1) + (after - before).abs();
        ((end.0 - start.0) / (2.0 * STEP) - before).hypot((end.1 - start.1) / (2.0 * STEP)) > allowed
    };
    (0..PLACES.len()).filter(is_misfit).map(|index| PLACES[index]).collect()
}

/// `INTEGRULE_PROBLEMS` may name another file of integrals to try.
#[test]
fn an_antiderivative_is_right_wherever_its_conditions_hold() {
    let examples = fs::read_dir(project("examples")).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        examples.filter(|path| path.is_file()).chain(std::env::var_os("INTEGRULE_PROBLEMS").map(Into::into)).collect();
    files.sort();
    let mut text: String = files.iter().map(|path| fs::read_to_string(path).unwrap() + "\n").collect();
    text.extend(INTEGRANDS.split(';').map(|integrand| format!("integrate({}, x)\n", integrand.trim())));
    let (mut random, mut tried, mut faults) = (Random(SEED), 0, Vec::new());
    for record in run_lines(&text, &[]).records().iter().filter(|record| record["verified"] == true) {
        let input = record["input"].as_str().unwrap();
        let parts = Formula::read(input).and_then(|integral| integral.integral_parts());
        let Some([integrand, x]) = parts.as_deref().filter(|_| record["status"] == "solved") else { continue };
        let mut names = integrand.symbols();
        names.retain(|name| *name != x.to_string());
        for point in random.points(&names) {
            for case in cases_at(record, &point) {
                tried += 1;
                let places = misfits(integrand, &formula(case["result"].as_str().unwrap()), &x.to_string(), &point);
                faults.extend(places.first().map(|place| {
                    format!("{input} at {point:?}, {place}: {} if {}", case["result"], case["conditions"])
                }));
            }
        }
    }
    assert!(tried > 500 && faults.is_empty(), "{tried} tried:\n{}", faults.join("\n"));
}

#[test]
fn a_definite_integral_is_right_wherever_its_conditions_hold() {
    let general: Vec<_> = DEFINITE.split(';').map(|integral| format!("integrate({})", integral.trim())).collect();
    let records = run_lines(&general.join("\n"), &[]).records();
    let (mut random, mut special, mut claims) = (Random(SEED), String::new(), Vec::new());
    for (line, record) in general.iter().zip(&records) {
        assert_ne!(record["status"], "unsolved", "{line}");
        for point in random.points(&formula(line).symbols()) {
            let value = |word: &str| point.get(word).map_or_else(|| word.to_owned(), |value| format!("({value})"));
            let words = line.split_inclusive(|own: char| !own.is_alphabetic());
            special.extend(words.flat_map(|word| [value(&word[..word.len() - 1]), word[word.len() - 1..].to_owned()]));
            special.push('\n');
            claims.push((record, point));
        }
    }
    let (mut tried, mut faults) = (0, Vec::new());
    for ((record, point), truth) in claims.iter().zip(run_lines(&special, &[]).records()) {
        for case in cases_at(record, point).filter(|_| truth["status"] == "solved" || truth["status"] == "divergent") {
            tried += 1;
            let [found, right] = [case, &truth].map(|own| formula(own["result"].as_str()?).value_at(&pairs(point)));
            let agree = found.zip(right).is_some_and(|(a, b)| (a.0 - b.0).hypot(a.1 - b.1) <= 1e-9 * (1.0 + b.0.abs()));
            if case["status"] != truth["status"] || (truth["status"] == "solved" && !agree) {
                faults.push(format!(
                    "{}: {} if {}, not {}",
                    truth["input"], case["result"], case["conditions"], truth["result"]
                ));
            }
        }
    }
    assert!(tried > 200 && faults.is_empty(), "{tried} tried:\n{}", faults.join("\n"));
}
