//! Showing two sides equal in all regions at once: exactly modulo a prime, or at one point on every sheet.

use super::{Comparison, HIDDEN_BITS, HUGE_BITS, Progress, Verdict};
use crate::numeric::agreement::Finding;
use crate::numeric::points::Point;
use crate::numeric::tape::machine::{FLOAT_BITS, Monodromy, next_precision};
use crate::numeric::tape::residues::Residues;
use crate::numeric::tape::sheets::{Branch, Sheets};
use crate::numeric::tape::{Op, Primitive, Slot};

impl Comparison {
    /// Whether the difference cancels exactly. It seldom can with roots, whose residues obey no law.
    pub(super) fn is_exact(&mut self) -> bool {
        let has_roots = || self.tape.ops.iter().any(|op| matches!(op, Op::Apply(Primitive::Sqrt, _)));
        let cancels = || !has_roots() && Residues::of(&self.tape).is_some_and(|own| own.is_zero(self.sides.gap));
        *self.is_exact.get_or_insert_with(cancels)
    }

    /// A difference that cancels exactly needs no values, except to show that the answer has one.
    pub(super) fn compare_exactly(&mut self) -> Progress {
        let residues = Residues::of(&self.tape).filter(|own| own.is_zero(self.sides.gap)).ok_or(Verdict::Undecided)?;
        self.machines.run(&self.tape, &self.points().draw_positive(), FLOAT_BITS);
        let is_defined = residues.show_defined(&self.tape, &self.machines.float, self.expected_end, self.answer_end);
        if is_defined { Ok(()) } else { Err(Verdict::Undecided) }
    }

    /// A proof for all regions at once. Where there is none, the identity may still hold on principal branches.
    pub(super) fn agrees_on_every_sheet(&mut self) -> Option<()> {
        let branches: Vec<_> =
            self.branching.iter().map(|&slot| Branch::at(&self.tape, slot)).collect::<Option<_>>()?;
        branches.first()?;
        let (mut points, mut best) = (self.points(), (f64::INFINITY, Point::new()));
        let arguments = [(); 2].map(|()| {
            let point = points.draw_positive();
            let results = self.machines.run(&self.tape, &point, FLOAT_BITS);
            let excess = match self.sides.judge(results, true) {
                Finding::Agrees => 0.0,
                Finding::Open(excess) => excess,
                Finding::Differs => f64::NAN,
            };
            if excess < best.0 || excess.is_nan() {
                best = (excess, point);
            }
            branches.iter().map(|branch| branch.winding(results.read(branch.argument).value)).collect::<Option<_>>()
        });
        let (excess, point) = best.0.is_finite().then_some(best)?;
        let [first, second] = arguments;
        let sheets = Sheets::new(&self.tape, branches, &[first?, second?])?;
        let is_exact = excess > 0.0 && self.is_exact();
        let must_be_sharp = |number| !is_exact && (number == 0 || excess > HIDDEN_BITS);
        // The last sheet has every root turned, and so is the likeliest to differ.
        (0..sheets.count)
            .rev()
            .try_for_each(|number| self.agrees_on(&sheets.get(number), &point, must_be_sharp(number)))
    }

    fn agrees_on(&mut self, sheet: &[(Slot, Monodromy)], point: &[f64], must_be_sharp: bool) -> Option<()> {
        let mut bits = FLOAT_BITS;
        loop {
            match self.sides.judge(self.machines.run_on_sheet(&self.tape, point, bits, sheet), must_be_sharp) {
                Finding::Agrees => return Some(()),
                Finding::Differs => return None,
                Finding::Open(excess) if bits > FLOAT_BITS && !excess.is_finite() => return None,
                Finding::Open(excess) => bits = next_precision(bits, excess).filter(|&next| next <= HUGE_BITS)?,
            }
        }
    }
}
