//! Bracketing a sum by a greedy search, as in a multivariate Horner scheme.
//!
//! The terms are the rows of a table of exponents, so that a bracket is priced without building a term.
//!
//! See Ceberio and Kreinovich, "Greedy algorithms for optimizing multivariate Horner schemes", 2004.

use num_integer::Integer;
use smallvec::SmallVec;

use super::Thoroughness;
use super::length::{Tally, has_reciprocal, length};
use crate::term::{Constant, Function, Number, Order, Term, Terms, View, budget};

/// Exponents are counted in twelfths.
const UNIT: i16 = 12;
const MAX_EXPONENT: i64 = 500;
const MAX_COLUMNS: usize = 16;
/// A set of rows is one word.
const MAX_ROWS: usize = 64;
/// No number of a bracket is made larger than this.
const MAX_NUMBER: i64 = 1 << 31;
/// The largest new denominator in a plain answer.
const MAX_NEW_DENOMINATOR: i64 = 10_000;
/// In the thorough search, this many choices for a bracket are each followed to their end.
const BREADTH: usize = 3;

type Exponents = [i16; MAX_COLUMNS];
type Ratio = (i64, i64);

/// A base that occurs in several terms.
struct Column {
    base: Term,
    length: i32,
    has_reciprocal: bool,
}

#[derive(Clone, Copy)]
struct Row {
    number: Ratio,
    exponents: Exponents,
    /// The place of its other factors in [`Table::contents`].
    content: usize,
    tally: Tally,
}

enum Content {
    Factors(Terms),
    Bracket(Vec<Row>),
}

/// A factor to take out of some rows.
#[derive(Clone, Copy)]
struct Bracket {
    rows: u64,
    number: Ratio,
    exponents: Exponents,
    saving: i32,
}

struct Table {
    columns: SmallVec<[Column; MAX_COLUMNS]>,
    contents: Vec<Content>,
    price: i32,
    /// Whether only the brackets that a person would write are allowed: no Horner's scheme, no continued fraction.
    is_plain: bool,
}

/// The sum of `terms`, with brackets that each save `price` or more. `None` if no bracket pays.
pub fn nested(terms: &[Term], price: i32, thoroughness: Thoroughness) -> Option<Term> {
    let is_plain = thoroughness == Thoroughness::Usual;
    let (mut table, rows) = Table::read(terms, price, is_plain)?;
    let nested = table.nest(rows, true, if is_plain { 1 } else { BREADTH });
    (nested.len() < terms.len()).then(|| table.write(&nested))
}

/// A factor as a base and its exponent in twelfths. Other powers are bases themselves.
fn as_power(factor: Term) -> (Term, i16) {
    let View::Power(&[base, exponent]) = factor.view() else { return (factor, UNIT) };
    match exponent.as_number().and_then(Number::to_small) {
        _ if matches!(base.view(), View::Number(_) | View::Constant(Constant::E)) => (factor, UNIT),
        Some((count, unit @ (1..=4 | 6 | 12))) if count.abs() <= MAX_EXPONENT => {
            (base, count as i16 * (UNIT / unit as i16))
        }
        _ => (factor, UNIT),
    }
}

fn members(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

/// The largest number of which all are whole multiples.
fn content(mut numbers: impl Iterator<Item = Ratio>) -> Option<Ratio> {
    numbers.try_fold((0, 1), |(above, below): Ratio, (numerator, denominator)| {
        let below = if denominator == 1 { below } else { below.checked_mul(denominator / below.gcd(&denominator))? };
        (below < MAX_NUMBER && numerator.abs() < MAX_NUMBER)
            .then(|| (if above == 1 { 1 } else { above.gcd(&numerator) }, below))
    })
}

/// The quotient of a number by a [`content`] that it took part in.
fn divided(number: Ratio, content: Ratio) -> Ratio {
    if content == (1, 1) { number } else { (number.0 / content.0 * (content.1 / number.1), 1) }
}

fn total(rows: &[Row]) -> i32 {
    i32::from(rows.len() > 1) + rows.iter().map(|row| row.tally.total()).sum::<i32>()
}

impl Column {
    #[inline]
    fn tally(&self, exponent: i16) -> Tally {
        let is_below = exponent < 0 && !(self.has_reciprocal && exponent % UNIT == 0);
        Tally::of_power(self.length, exponent.into(), UNIT.into(), is_below)
    }
}

impl Table {
    fn read(terms: &[Term], price: i32, is_plain: bool) -> Option<(Table, Vec<Row>)> {
        (2..=MAX_ROWS).contains(&terms.len()).then_some(())?;
        let mut bases = SmallVec::<[Term; 32]>::new();
        let mut table =
            Table { columns: SmallVec::new(), contents: Vec::with_capacity(2 * terms.len()), price, is_plain };
        for (base, _) in terms.iter().flat_map(Term::symbolic_factors).map(|&factor| as_power(factor)) {
            if !bases.contains(&base) {
                bases.push(base);
            } else if table.columns.len() < MAX_COLUMNS && table.columns.iter().all(|column| column.base != base) {
                table.columns.push(Column { base, length: length(base), has_reciprocal: has_reciprocal(base) });
            }
        }
        // With no base in common, only a number can come out.
        let has_number = |term: &Term| !term.coefficient().abs().is_one();
        (!table.columns.is_empty() || terms.iter().filter(|term| has_number(term)).count() > 1).then_some(())?;
        let mut rows = Vec::with_capacity(terms.len());
        for term in terms {
            let number = term.coefficient().to_small().filter(|number| number.1 < MAX_NUMBER)?;
            let (mut exponents, mut tally, mut own) = ([0; MAX_COLUMNS], Tally::of_number(number), Terms::new());
            for &factor in term.symbolic_factors() {
                let (base, exponent) = as_power(factor);
                if let Some(at) = table.columns.iter().position(|column| column.base == base) {
                    exponents[at] = exponent;
                    tally = tally + table.columns[at].tally(exponent);
                } else {
                    own.push(factor);
                    tally = tally + Tally::of_factor(factor, false);
                }
            }
            rows.push(Row { number, exponents, content: table.contents.len(), tally });
            table.contents.push(Content::Factors(own));
        }
        Some((table, rows))
    }

    fn write(&self, rows: &[Row]) -> Term {
        let term = |row: &Row| {
            let mut factors = match &self.contents[row.content] {
                Content::Factors(own) => own.clone(),
                Content::Bracket(inner) => Terms::from_slice(&[self.write(inner)]),
            };
            factors.push(Term::ratio(row.number.0, row.number.1));
            for (column, &exponent) in self.columns.iter().zip(&row.exponents).filter(|(_, exponent)| **exponent != 0) {
                factors.push(column.base.pow(Term::ratio(exponent.into(), UNIT.into())));
            }
            Term::product(factors)
        };
        if let [only] = rows { term(only) } else { Term::sum(rows.iter().map(term).collect::<Terms>()) }
    }

    /// `is_outermost` tells that no factor has been taken out of all these rows yet.
    fn nest(&mut self, mut rows: Vec<Row>, is_outermost: bool, breadth: usize) -> Vec<Row> {
        while rows.len() > if is_outermost { 1 } else { 2 } {
            let mut brackets = self.brackets(&rows, is_outermost);
            brackets.order_by_key(|bracket| -bracket.saving);
            brackets.truncate(breadth);
            let chosen = match brackets[..] {
                [] => break,
                [only] => only,
                [first, ..] => {
                    let outcome = |bracket: &&Bracket| {
                        let rows = self.with_bracket(&rows, bracket, 1);
                        total(&self.nest(rows, is_outermost, 1))
                    };
                    brackets.iter().min_by_key(outcome).copied().unwrap_or(first)
                }
            };
            rows = self.with_bracket(&rows, &chosen, breadth);
        }
        rows
    }

    /// The brackets that pay: around the rows that have a base above the line, or below it, or to one power.
    fn brackets(&self, rows: &[Row], is_outermost: bool) -> Vec<Bracket> {
        let all = u64::MAX >> (MAX_ROWS - rows.len());
        let mut sets = SmallVec::<[u64; 32]>::new();
        sets.extend(is_outermost.then_some(all));
        let mut add = |set: u64| {
            if set != all && set.count_ones() > 1 && !sets.contains(&set) {
                sets.push(set);
            }
        };
        let mut signs = [[0; 2]; MAX_COLUMNS];
        for (at, sides) in signs.iter_mut().enumerate().take(self.columns.len()) {
            for (place, row) in rows.iter().enumerate().filter(|(_, row)| row.exponents[at] != 0) {
                sides[usize::from(row.exponents[at] < 0)] |= 1 << place;
            }
            let mut left = sides[0] | sides[1];
            if !self.is_plain {
                sides.iter().for_each(|&side| add(side));
            } else if members(left).all(|place| rows[place].exponents[at] % UNIT != 0) {
                add(left);
            }
            while let Some(first) = members(left).next() {
                let alike = members(left).filter(|&place| rows[place].exponents[at] == rows[first].exponents[at]);
                let alike = alike.fold(0, |set, place| set | 1 << place);
                add(alike);
                left &= !alike;
            }
        }
        budget::spend((sets.len() * rows.len()) as u64 / 2);
        let brackets = sets.iter().map(|&set| self.bracket(rows, set, set == all, &signs));
        brackets.filter(|bracket| bracket.saving >= self.price).collect()
    }

    /// The best factor for a set of rows, found one base at a time. It divides by nothing that they do not.
    fn bracket(&self, rows: &[Row], set: u64, is_all: bool, signs: &[[u64; 2]]) -> Bracket {
        let chosen: SmallVec<[&Row; 16]> = members(set).map(|place| &rows[place]).collect();
        let mut inner: SmallVec<[Tally; 16]> = chosen.iter().map(|row| row.tally).collect();
        let before = inner.iter().map(|tally| tally.total()).sum::<i32>();
        // The bracket's own sum is one factor outside, and replaces the old sum if it holds every row.
        let mut outer = Tally::above(i32::from(!is_all));
        let mut best = before + outer.total();
        let mut bracket = Bracket { rows: set, number: (1, 1), exponents: [0; MAX_COLUMNS], saving: 0 };
        for (at, column) in self.columns.iter().enumerate() {
            let [above, below] = signs[at].map(|side| side & set);
            if above != set && below.count_ones() < 2 {
                continue;
            }
            let exponents = || chosen.iter().map(|row| row.exponents[at]);
            let (least, most) = exponents().fold((i16::MAX, i16::MIN), |(a, b), own| (a.min(own), b.max(own)));
            // A tangent has poles where a cotangent has none.
            let is_tangent = column.base.function() == Some(Function::Tan);
            let choices = [
                (above == set || !is_tangent, least),
                (below == set && most != least && (is_tangent || !self.is_plain), most),
            ];
            let mut taken = None;
            for (_, common) in choices.into_iter().filter(|choice| choice.0) {
                let changed = |(tally, own): (&Tally, i16)| *tally - column.tally(own) + column.tally(own - common);
                let within = inner.iter().zip(exponents()).map(|pair| changed(pair).total()).sum::<i32>();
                let after = within + (outer + column.tally(common)).total();
                // What all rows have is expected outside, and the first divisor there makes room for more.
                let opens = common < 0 && bracket.exponents.iter().all(|&exponent| exponent >= 0);
                if after < best + i32::from(taken.is_none() && (above == set || below == set)) + i32::from(opens) {
                    (best, taken) = (after, Some(common));
                }
            }
            if let Some(common) = taken {
                for (tally, own) in inner.iter_mut().zip(exponents()) {
                    *tally = *tally - column.tally(own) + column.tally(own - common);
                }
                (outer, bracket.exponents[at]) = (outer + column.tally(common), common);
            }
        }
        // Inside another sum, a bracket with only a number before it is multiplied out again.
        if !is_all && bracket.exponents == [0; MAX_COLUMNS] {
            return bracket;
        }
        if let Some(common) = content(chosen.iter().map(|row| row.number)).filter(|&common| common != (1, 1)) {
            let changed = |(tally, row): (&Tally, &&Row)| {
                (*tally - Tally::of_number(row.number) + Tally::of_number(divided(row.number, common))).total()
            };
            let after =
                inner.iter().zip(&chosen).map(changed).sum::<i32>() + (outer + Tally::of_number(common)).total();
            // A plain bracket has no fractions in it, unless clearing them takes long numbers.
            let is_small = common.1 <= MAX_NEW_DENOMINATOR || chosen.iter().any(|row| row.number.1 == common.1);
            if if self.is_plain { is_small && (after <= best || common.1 != 1) } else { after <= best } {
                (best, bracket.number) = (after, common);
            }
        }
        Bracket { saving: before - best, ..bracket }
    }

    fn with_bracket(&mut self, rows: &[Row], bracket: &Bracket, breadth: usize) -> Vec<Row> {
        let sign = if members(bracket.rows).all(|place| rows[place].number.0 < 0) { -1 } else { 1 };
        let inside = |place: usize| {
            let mut row = rows[place];
            let number = divided(row.number, bracket.number);
            row.tally = row.tally - Tally::of_number(row.number) + Tally::of_number(number);
            row.number = (sign * number.0, number.1);
            for ((column, own), common) in self.columns.iter().zip(&mut row.exponents).zip(bracket.exponents) {
                if common != 0 {
                    row.tally = row.tally - column.tally(*own) + column.tally(*own - common);
                    *own -= common;
                }
            }
            row
        };
        let inner = members(bracket.rows).map(inside).collect();
        let inner = self.nest(inner, false, breadth);
        let powers = self.columns.iter().zip(bracket.exponents).map(|(column, common)| column.tally(common));
        let tally = powers.fold(Tally::above(total(&inner)) + Tally::of_number(bracket.number), |all, one| all + one);
        let number = (sign * bracket.number.0, bracket.number.1);
        let joined = Row { number, exponents: bracket.exponents, content: self.contents.len(), tally };
        self.contents.push(Content::Bracket(inner));
        let others = rows.iter().enumerate().filter(|(place, _)| bracket.rows >> place & 1 == 0);
        others.map(|(_, row)| *row).chain([joined]).collect()
    }
}
