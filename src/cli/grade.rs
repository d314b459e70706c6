//! `check`: whether the user's own antiderivative is right.

use serde_json::json;

use super::args::{Answer, Common, Format};
use super::{Exit, Failure, console};
use crate::Grade;
use crate::frontend::style::{BAD, GOOD, NOTABLE, paint};

pub fn answer(given: &Answer, options: &Common) -> Result<Exit, Failure> {
    let session = options.session()?;
    let grade = session.integrator.check(&given.integrand, &given.answer, given.var.as_deref());
    let (status, style, derivative, message, hints) = match &grade {
        Grade::Right { hints } => ("right", GOOD, None, None, &hints[..]),
        Grade::Wrong { derivative, evidence, hints } => ("wrong", BAD, Some(derivative), Some(evidence), &hints[..]),
        Grade::Undecided(reason) => ("undecided", NOTABLE, None, Some(reason), &[][..]),
        Grade::Cancelled => ("cancelled", NOTABLE, None, None, &[][..]),
        Grade::Error(reason) => return Err(Failure::Other(reason.clone())),
    };
    let text = if options.format == Format::Json {
        let derivative = derivative.map(ToString::to_string);
        format!("{}\n", json!({"status": status, "derivative": derivative, "message": message, "hints": hints}))
    } else {
        let mut lines = Vec::from_iter(derivative.map(|own| format!("the derivative of the answer is {own}.")));
        lines.extend((status == "right").then(|| "the derivative of the answer is the integrand.".into()));
        lines.extend(message.into_iter().chain(hints).cloned());
        format!("{}: {}\n", paint(style, status), lines.join("\n  "))
    };
    console::print(&text).map(|_| if status == "right" { Exit::Success } else { Exit::Shortfall })
}
