//! An integrator with its rules and the settings for showing results, and one expression's passage through it.

use std::time::Duration;

use super::Input;
use crate::{Formula, Integrator, Options, OptionsError, Outcome, Rule, RuleSet};

pub struct Session {
    pub integrator: Integrator,
    pub rules: RuleSet,
    /// Whether records show the derivation, which needs [`Options::explain`].
    pub steps: bool,
    /// The significant digits of decimal values, if the user has chosen them.
    pub digits: Option<u16>,
    /// Whether text may hold a terminal's colours.
    pub colour: bool,
    assumptions: Vec<String>,
    pub(super) clock: fn() -> Duration,
}

/// An expression and what became of it.
pub struct Finished<'a> {
    pub input: Input<'a>,
    pub outcome: Outcome,
    pub(super) began: Duration,
    /// Whether the problem was typed with decimals.
    pub has_decimals: bool,
}

impl Finished<'_> {
    /// The problem as it was read.
    pub fn given(&self, session: &Session) -> Option<Formula> {
        session.integrator.read(&self.input.text).filter(|_| self.outcome.offset.is_none())
    }
}

impl Session {
    pub fn new(rules: RuleSet, options: &Options) -> Result<Session, OptionsError> {
        let (integrator, assumptions) = (Integrator::with(&rules, options)?, options.assume.clone());
        Ok(Session {
            integrator,
            rules,
            steps: options.explain,
            digits: None,
            colour: false,
            assumptions,
            clock: options.clock,
        })
    }

    /// Integrates or simplifies an expression, as the command `run` does.
    pub fn run<'a>(&self, input: Input<'a>) -> Finished<'a> {
        let (began, has_decimals) = ((self.clock)(), self.has_decimals([input.text.as_str()]));
        Finished { outcome: self.integrator.run(&input.text), input, began, has_decimals }
    }

    /// Integrates an expression unless it holds its integrals already, as the command `integrate` does.
    pub fn ask(&self, text: &str, variable: Option<&str>, bounds: Option<[&str; 2]>) -> Finished<'static> {
        let began = (self.clock)();
        let (problem, outcome) = self.integrator.ask(text, variable, bounds);
        let has_decimals = self.has_decimals([text].into_iter().chain(bounds.into_iter().flatten()));
        // An expression that was an integral already is repeated as it was typed.
        let is_whole = |problem: &String| bounds.is_none() && Formula::read(text) == Formula::read(problem);
        let input = Input::typed(problem.filter(|problem| !is_whole(problem)).as_deref().unwrap_or(text));
        Finished { input, outcome, began, has_decimals }
    }

    /// The whole problem that [`Session::ask`] would solve; or else the byte at which `text` is faulty, and why.
    pub fn read(
        &self,
        text: &str,
        variable: Option<&str>,
        bounds: Option<[&str; 2]>,
    ) -> Result<String, (usize, String)> {
        self.integrator.as_asked(text, variable, bounds.as_slice().as_flattened())
    }

    /// Whether a decimal such as `0.5` or `1e-3` stands in these parts of a problem, or in an assumption.
    fn has_decimals<'t>(&'t self, parts: impl IntoIterator<Item = &'t str>) -> bool {
        let is_decimal = |four: &[u8]| match four {
            [_, before, b'.', b'0'..=b'9'] => *before != b'.',
            _ => matches!(four, [b'0'..=b'9', b'e' | b'E', b'-', b'0'..=b'9']),
        };
        let texts = parts.into_iter().chain(self.assumptions.iter().map(String::as_str));
        texts
            .filter(|text| text.contains(['.', '-']))
            .any(|text| format!("  {text}").as_bytes().windows(4).any(is_decimal))
    }

    pub(super) fn rule(&self, name: Option<&str>) -> Option<&Rule> {
        let name = name?;
        self.rules.iter().find(|rule| rule.name() == name)
    }
}
