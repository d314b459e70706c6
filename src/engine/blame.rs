//! Checking results, and finding the rule at fault when one is wrong or the work runs out.

use rustc_hash::FxHashMap;

use super::rewrite::as_integral;
use super::{Ending, Engine, Rewrite, RuleId, Solution};
use crate::numeric::{self, Verdict};
use crate::term::budget::{self, Exhausted};
use crate::term::{Function, View};

/// A user's rule that fired this often when the work ran out is taken to be the cause.
const SUSPICIOUS_USES: usize = 10;
/// So is one that did this much work with no result.
const SUSPICIOUS_WORK: u64 = 2_000_000;

/// What is known of misbehaving rules. It outlasts a round.
#[derive(Default)]
pub struct RuleMonitor {
    banned: Vec<RuleId>,
    warnings: Vec<String>,
    /// How often each of the user's rules has applied.
    uses: FxHashMap<RuleId, usize>,
    /// The user's rule that is being tried and has no result yet, with the work spent when it began.
    pub running: Option<(RuleId, u64)>,
    /// Whether the round must be repeated, since it used a rule that has been banned.
    must_restart: bool,
}

impl RuleMonitor {
    /// Whether the round must be repeated. Asking starts the next one.
    pub fn take_restart(&mut self) -> bool {
        std::mem::take(&mut self.must_restart)
    }

    pub fn into_warnings(self) -> Vec<String> {
        self.warnings
    }

    /// Forgets uses of a rule that came to their end, and so are not why the work ran out.
    pub fn forget_uses(&mut self, rule: RuleId, ended: usize) {
        self.running = None;
        if let Some(uses) = self.uses.get_mut(&rule) {
            *uses = uses.saturating_sub(ended);
        }
    }

    pub fn is_banned(&self, rule: RuleId) -> bool {
        self.banned.contains(&rule)
    }
}

/// Compares the sides of a rewriting: their derivatives, if it is of an integral.
fn check(rewrite: Rewrite) -> Verdict {
    match as_integral(rewrite.from) {
        Some((integrand, x)) => numeric::check_antiderivative(integrand, rewrite.to, x),
        None => numeric::check_equal(rewrite.from, rewrite.to),
    }
}

fn lacks_values(rewrite: Rewrite) -> bool {
    (rewrite.from.functions() | rewrite.to.functions()) & Function::VALUELESS_BIT != 0
}

/// Whether too little is known of some function to refute the rewriting. For an integral, a derivative is enough.
fn has_undefined_function(rewrite: Rewrite) -> bool {
    match as_integral(rewrite.from) {
        Some(_) => (rewrite.from.functions() | rewrite.to.functions()) & Function::UNDEFINED_BIT != 0,
        None => lacks_values(rewrite),
    }
}

impl Engine<'_> {
    /// An arbitrary number for a function obeys none of its identities, so before a failure counts, they are applied.
    fn check_with_identities(&mut self, rewrite: Rewrite) -> Verdict {
        let verdict = check(rewrite);
        let may_be_right =
            matches!(verdict, Verdict::Failed(_)) && lacks_values(rewrite) && !has_undefined_function(rewrite);
        let Some((integrand, x)) = as_integral(rewrite.from).filter(|_| may_be_right) else { return verdict };
        let gap = self.unfold(rewrite.to.derivative(x) - integrand, true, &mut Vec::new());
        let mut forms = vec![gap];
        gap.walk(|part| {
            for rule in
                self.plan.identities.candidates(part).into_iter().filter(|_| matches!(part.view(), View::Named(..)))
            {
                let rewritten = self.rewritings(rule, part, 1).pop();
                forms.extend(rewritten.map(|new| gap.replace(|own| (own == part).then_some(new.term))));
            }
            part.functions() & Function::VALUELESS_BIT != 0
        });
        let vanishes = |form| {
            let simplest = self.cheapest_form(form, &mut Vec::new());
            numeric::check_equal(integrand, integrand + simplest) == Verdict::Passed
        };
        if forms.into_iter().any(vanishes) { Verdict::Passed } else { verdict }
    }

    /// Checks the outcome of the trail from `first` on. If it is wrong, the rule at fault is banned.
    pub(super) fn confirm(&mut self, whole: Rewrite, first: usize, solution: &mut Solution) -> bool {
        let verdict = self.check_with_identities(whole);
        // A sample function stands in for an undefined one, so a mismatch counts unless a rule says more of it.
        let is_conclusive =
            matches!(verdict, Verdict::Failed(_)) && !solution.trail.iter().any(|step| self.gives_meaning(*step));
        let complaint = match verdict {
            Verdict::Passed => return true,
            _ if has_undefined_function(whole) && !is_conclusive => {
                solution.is_verified = false;
                return true;
            }
            Verdict::Failed(mismatch) => {
                Ending::Unsolved(Some(format!("an answer was found, but it failed its check {mismatch}")))
            }
            Verdict::PassedForSample | Verdict::Undefinable | Verdict::Undecided => {
                Ending::Limit("an answer was found, but it could not be checked: its values are out of range".into())
            }
        };
        let used = solution.trail.split_off(first);
        let culprit = used.iter().find_map(|&rewrite| match (rewrite.rule?, self.check_with_identities(rewrite)) {
            (rule, Verdict::Failed(mismatch)) if !has_undefined_function(rewrite) => Some((rule, mismatch)),
            _ => None,
        });
        if let Some((rule, mismatch)) = culprit {
            self.ban_wrong_rule(rule, &mismatch.to_string());
            self.monitor.must_restart = true;
        }
        solution.meet(complaint);
        false
    }

    /// Whether a rewriting may rest on what a function with no definition is, rather than hold for every function.
    fn gives_meaning(&self, rewrite: Rewrite) -> bool {
        let Some(rule) = rewrite.rule.map(|id| self.plan.rule(id)) else { return false };
        let is_named = |functions: u64| functions & Function::NAMED_BIT != 0;
        has_undefined_function(rewrite)
            && (!rule.is_built_in || is_named(rule.signature.functions) || !is_named(rewrite.from.functions()))
    }

    /// Whether a rewriting may be used. One by a user's rule is checked at once, so that it cannot hide a right one.
    pub(super) fn passes_check(&mut self, rewrite: Rewrite) -> bool {
        let Some(rule) = rewrite.rule.filter(|&rule| !self.plan.rule(rule).is_built_in) else { return true };
        *self.monitor.uses.entry(rule).or_default() += 1;
        if self.plan.trusts_all() || lacks_values(rewrite) {
            return true;
        }
        let Verdict::Failed(mismatch) = check(rewrite) else { return true };
        self.ban_wrong_rule(rule, &mismatch.to_string());
        false
    }

    pub(super) fn ban_wrong_rule(&mut self, rule: RuleId, mismatch: &str) {
        self.ban(rule, &format!("is wrong {mismatch}"));
    }

    pub(super) fn ban_looping_rule(&mut self, rule: RuleId) {
        self.ban(rule, "loops or grows without end");
    }

    fn ban(&mut self, id: RuleId, why: &str) {
        if !self.monitor.is_banned(id) {
            let rule = self.plan.rule(id);
            self.monitor.banned.push(id);
            self.monitor.warnings.push(format!("rule `{}` ({}) {why}; it was left out", rule.name(), rule.file()));
        }
    }

    /// A rule that meets a limit while it builds one result is taken out, and the round repeated.
    pub(super) fn blame_running_rule(&mut self, reason: Exhausted) {
        let Some((rule, began)) = self.monitor.running.take().filter(|_| !self.plan.trusts_all()) else { return };
        if matches!(reason, Exhausted::Size(_)) || budget::spent() - began > SUSPICIOUS_WORK {
            self.ban_looping_rule(rule);
            self.monitor.must_restart = true;
        }
    }

    /// If the work ran out, the busiest of the user's rules is taken out, and the round repeated.
    pub(super) fn blame_for_running_out(&mut self) {
        let uses = std::mem::take(&mut self.monitor.uses);
        let busiest = uses
            .into_iter()
            .filter(|(rule, _)| !self.monitor.is_banned(*rule))
            .max_by_key(|&(rule, uses)| (uses, rule));
        if let Some((rule, SUSPICIOUS_USES..)) = busiest.filter(|_| self.cut.is_some() && !self.plan.trusts_all()) {
            self.ban_looping_rule(rule);
            self.monitor.must_restart = true;
        }
    }
}
