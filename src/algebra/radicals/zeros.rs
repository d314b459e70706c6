//! The zeros of a radicand in radicals, and the order in which they bound the interval where its root is real.

use crate::algebra::{Field, Fraction, Polynomial, Rational, expand, root, together};
use crate::numeric;
use crate::term::{Function, Term, Terms};

/// A factor that is negative inside the interval counts this much more than a less usual order of the zeros.
const NOT_REAL: u32 = 4;

/// The sign of a constant when its parameters are positive; 0 where its form does not settle that.
fn leaning(constant: Term) -> i64 {
    let mut is_mixed = false;
    constant.walk(|part| {
        let has_sign = |is_negative: bool| part.terms().iter().any(|&term| term.looks_negative() == is_negative);
        is_mixed |= part.is_sum() && part.has_symbols() && has_sign(true) && has_sign(false);
        !is_mixed
    });
    let by_form = || if is_mixed { 0 } else { 1 - 2 * i64::from(constant.looks_negative()) };
    numeric::sign_of(constant).map_or_else(by_form, |sign| sign.as_i64())
}

impl Fraction {
    /// The sign when the parameters are positive; 0 where the form does not settle that.
    pub fn leaning(&self) -> i64 {
        leaning(self.to_term())
    }
}

/// A linear factor of a radicand, with the sign that makes it positive where the root is real.
#[derive(Clone)]
struct Line {
    term: Term,
    zero: Term,
    slope: Term,
    /// Whether it stands under a root of its own, which fixes that sign.
    is_given: bool,
}

impl Line {
    fn new(term: Term, x: Term, is_given: bool) -> Option<Line> {
        let polynomial = Polynomial::read(term, x).filter(|polynomial| polynomial.degree() == 1)?;
        let zero = -&(polynomial.coefficient(0) * &polynomial.leading().recip()?);
        Some(Line { term, zero: zero.to_term(), slope: polynomial.leading().to_term(), is_given })
    }

    fn negated(&self) -> Line {
        Line { term: expand(-self.term), slope: -self.slope, ..*self }
    }

    /// As a factor of `y` has it; otherwise positive just beyond the origin.
    fn oriented(self, y: Term, x: Term) -> Line {
        let mut given = y.factors().iter().filter_map(|factor| Line::new(factor.powi(2), x, true));
        given.find(|given| numeric::is_zero(given.zero - self.zero)).unwrap_or_else(|| {
            let start = if self.zero.is_zero() { self.slope } else { self.term.substitute(x, Term::integer(0)) };
            if leaning(start) < 0 { self.negated() } else { self }
        })
    }
}

/// The ways to sign the lines so that their product has the sign of the radicand, whose leading coefficient is `top`.
fn sign_choices(lines: Vec<Line>, top: Term) -> Vec<Vec<Line>> {
    let mut loose: Vec<usize> = (0..lines.len()).filter(|&at| !lines[at].is_given).collect();
    if loose.is_empty() || leaning(together(top / Term::product(lines.iter().map(|line| line.slope)))) >= 0 {
        return vec![lines];
    }
    if loose.iter().any(|&at| leaning(lines[at].slope) < 0) {
        loose.retain(|&at| leaning(lines[at].slope) < 0);
    }
    let flipped =
        |flip| lines.iter().enumerate().map(move |(at, own)| if at == flip { own.negated() } else { own.clone() });
    loose.into_iter().map(|flip| flipped(flip).collect()).collect()
}

/// Each order of three or four lines that differs in its first two, with its faults and its way.
fn rated_orders(lines: &[Line], x: Term) -> Vec<((u32, u32, u32), i64, Terms)> {
    let at_zero = |own: &Line| lines.iter().map(|line| leaning(together(line.term.substitute(x, own.zero)))).collect();
    // The sign of the second line at the zero of the first.
    let sides: Vec<Vec<i64>> = lines.iter().map(at_zero).collect();
    let against = |sign: i64| u32::from(sign < 0);
    let all = || 0..lines.len();
    let mut rated = Vec::new();
    for (u, v) in all().flat_map(|u| all().map(move |v| (u, v))).filter(|(u, v)| u != v) {
        let others: Vec<usize> = all().filter(|&at| at != u && at != v).collect();
        let order: Terms = [u, v].iter().chain(&others).map(|&at| lines[at].term).collect();
        let at_start = NOT_REAL * all().filter(|&at| at != u).map(|at| against(sides[u][at])).sum::<u32>();
        let mut rate = |faults: u32, way: i64| {
            rated.push(((at_start + faults, lines[u].term.size(), lines[v].term.size()), way, order.clone()));
        };
        let [w] = others[..] else {
            rate(0, 1);
            continue;
        };
        rate(NOT_REAL * against(sides[v][u]) + against(sides[v][w]), 1);
        let is_bounded = against(-sides[v][u]) + against(leaning(lines[u].slope * lines[w].slope));
        // Unless the first line is always positive, the nearer zero comes last: then the roots may be taken apart.
        let is_odd_order = against(if lines[u].term.sign().is_some() { sides[v][w] } else { -sides[v][w] });
        rate(1 + NOT_REAL * is_bounded + is_odd_order, -1);
    }
    rated
}

impl Polynomial {
    /// The linear factors, up to constants; `None` if one is repeated, or an irreducible one is above the second degree.
    pub fn linear_factors(&self, x: Term) -> Option<Terms> {
        let term = self.to_term(x);
        let mut lines = Terms::new();
        for factor in Rational::from_fraction(&Field::of(&[term]).read(term)?.factored(), x)?.factors {
            match factor.base.coefficients() {
                _ if factor.exponent != 1 => return None,
                [_, _] => lines.push(factor.base.to_term(x)),
                [a, b, c] if b.is_zero() => {
                    let slope = root((-&(c * &a.recip()?)).to_term(), 2);
                    lines.extend([1, -1].map(|sign| slope * x * sign + 1));
                }
                [a, b, c] => {
                    let radius = root((&(b * b) - &(a * c).scale(&4.into())).to_term(), 2);
                    lines.extend([1, -1].map(|sign| b.to_term() + radius * sign + c.to_term() * x * 2));
                }
                _ => return None,
            }
        }
        Some(lines)
    }

    /// The three or four linear factors of this, the square of `y`, each positive where `y` is real. That interval
    /// starts at the zero of the first. Of three, it runs towards that of the second (1) or away from it (-1).
    pub fn ordered_factors(&self, y: Term, x: Term) -> Option<(i64, Terms)> {
        let factors = self.linear_factors(x).filter(|factors| matches!(factors.len(), 3 | 4))?;
        let lines = factors.iter().map(|&factor| Some(Line::new(factor, x, false)?.oriented(y, x)));
        let sign_choices = sign_choices(lines.collect::<Option<_>>()?, self.leading().to_term());
        let (_, way, order) =
            sign_choices.iter().flat_map(|lines| rated_orders(lines, x)).min_by_key(|rated| rated.0)?;
        Some((way, order))
    }

    /// One zero of a cubic, by Cardano's formula; where all three are real, the last at which it turns positive
    /// or the first at which it turns negative, by trisecting an angle.
    pub fn cubic_zero(&self) -> Option<Term> {
        let [d, c, b, a] = <&[Fraction; 4]>::try_from(self.coefficients()).ok()?.each_ref().map(Fraction::to_term);
        // With h = x + b/(3*a), the cubic is a multiple of h^3 - 3*p*h - 2*s.
        let p = together((b * b - a * c * 3) / (a * a * 9));
        let s = together((a * b * c * 9 - b.powi(3) * 2 - a * a * d * 27) / (a.powi(3) * 54));
        let gap = together(s * s - p.powi(3));
        let zero = if p.is_zero() {
            root(s * 2, 3)
        } else if numeric::sign_of(gap).is_some_and(|sign| sign.as_i64() < 0) {
            let side = if leaning(a) < 0 { -1 } else { 1 };
            p.sqrt() * 2 * side * ((s * side / p.sqrt().powi(3)).apply(Function::Acos) / 3).apply(Function::Cos)
        } else {
            let part = root(s + root(gap, 2), 3);
            part + p / part
        };
        Some(zero - b / (a * 3))
    }
}
