//! A step of a derivation, and its working in each notation.

use std::fmt;

use super::Formula;
use crate::engine::{Line, Plan, Rewrite};
use crate::rule::{Clause, Mark};
use crate::syntax;
use crate::term::{Function, Term};

/// One equation of a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The name of the rule; `None` for a step of plain algebra.
    pub rule: Option<String>,
    /// The left side.
    pub from: Formula,
    /// The right side.
    pub to: Formula,
    /// 0 for a step on the whole; a deeper step serves the last one before it that is less deep.
    pub depth: usize,
    /// Under [`Options::textbook`](crate::Options): `table`, `parts` and so on, or `other`.
    pub method: Option<&'static str>,
    /// What is done, in words.
    pub reason: String,
    /// The working, sentence by sentence.
    pub working: Vec<Vec<Phrase>>,
    /// Each new variable or root on the right side, with what it stands for.
    pub meanings: Vec<(Formula, Formula)>,
    /// Whether the sides are two forms of an answer, which may differ by a constant.
    pub up_to_constant: bool,
    /// Whether the step finds that the left side diverges. The right side is then `undefined`.
    pub diverges: bool,
}

/// A part of a sentence of working. It displays as plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Phrase {
    /// Prose.
    Words(String),
    /// Mathematics, such as `du = 2*x dx`.
    Math {
        /// As plain text.
        text: String,
        /// For a mathematics environment with `amsmath`.
        latex: String,
        /// As the content of a MathML `<math>` element.
        mathml: String,
    },
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Phrase::Words(text) | Phrase::Math { text, .. }) = self;
        f.pad(text)
    }
}

impl Step {
    pub(super) fn plain(rewrite: &Rewrite, plan: &Plan) -> Step {
        let rule = rewrite.rule.map(|id| plan.rule(id));
        let doc = rule.map_or_else(|| "By algebra.".into(), |rule| rule.doc());
        Step {
            rule: rule.map(|rule| rule.name().to_owned()),
            from: Formula::of(rewrite.from),
            to: Formula::of(rewrite.to),
            depth: 0,
            method: None,
            reason: doc.split_whitespace().collect::<Vec<_>>().join(" "),
            working: Vec::new(),
            meanings: Vec::new(),
            up_to_constant: false,
            diverges: rewrite.to.is_undefined(),
        }
    }

    pub(super) fn of(line: &Line, plan: &Plan) -> Step {
        let plain = Step::plain(&line.rewrite, plan);
        Step {
            depth: line.depth,
            method: plan.is_textbook.then(|| line.method.name()),
            reason: line.reason.map_or(plain.reason, String::from),
            working: line.working.iter().map(|sentence| sentence.iter().filter_map(phrase).collect()).collect(),
            meanings: line.meanings.iter().map(|&(name, value)| (Formula::of(name), Formula::of(value))).collect(),
            up_to_constant: line.is_up_to_constant,
            ..plain
        }
    }
}

/// As plain text, LaTeX and MathML.
type Spellings = [String; 3];

fn phrase(clause: &Clause) -> Option<Phrase> {
    match clause {
        Clause::Words(words) => (!words.is_empty()).then(|| Phrase::Words(words.clone())),
        Clause::Math(marks) => {
            let before = [None].into_iter().chain(marks.iter().map(Some));
            let follows_term = before.map(|mark| matches!(mark, Some(Mark::Term(_) | Mark::Operand(_))));
            let spelt: Vec<Spellings> = marks.iter().zip(follows_term).map(spelt_mark).collect();
            let [text, latex, mathml] = [0, 1, 2].map(|at| spelt.iter().map(|own| own[at].as_str()).collect());
            Some(Phrase::Math { text, latex, mathml })
        }
    }
}

fn spelt(term: Term) -> Spellings {
    let text = syntax::infix(term);
    match syntax::read_formula(&text) {
        Ok(tree) => [text, tree.to_latex(), tree.to_mathml()],
        Err(_) => [text.clone(), format!(r"\verb|{text}|"), format!("<mtext>{text}</mtext>")],
    }
}

fn spelt_mark((mark, follows_term): (&Mark, bool)) -> Spellings {
    match *mark {
        Mark::Operand(term) if term.is_sum() || term.coefficient().is_negative() => {
            let [text, latex, mathml] = spelt(term);
            [
                format!("({text})"),
                format!(r"\left({latex}\right)"),
                format!("<mrow><mo>(</mo>{mathml}<mo>)</mo></mrow>"),
            ]
        }
        Mark::Term(term) | Mark::Operand(term) => spelt(term),
        Mark::Sign(sign) => {
            let (latex, mathml) = match sign {
                "<=" => (r"\le", "≤"),
                ">=" => (r"\ge", "≥"),
                "<" => ("<", "&lt;"),
                ">" => (">", "&gt;"),
                "-" => ("-", "−"),
                "," => (r",\ ", ","),
                _ => (sign, sign),
            };
            let text = match sign {
                "," => ", ".into(),
                "-" if !follows_term => sign.into(),
                _ => format!(" {sign} "),
            };
            [text, format!(" {latex} "), format!("<mo>{mathml}</mo>")]
        }
        Mark::Differential(variable) => {
            let [text, latex, mathml] = spelt(variable);
            let gaps = if follows_term { [" ", r"\,", r#"<mspace width="0.17em"/>"#] } else { [""; 3] };

            let upright = r#"<mi mathvariant="normal">d</mi>"#;
            [
                format!("{}d{text}", gaps[0]),
                format!(r"{}\mathrm{{d}}{latex}", gaps[1]),
                [gaps[2], upright, &mathml].concat(),
            ]
        }
        Mark::Limit(variable, point, side) => {
            let (name, at) = (spelt(variable), spelt(point));
            let [text, latex, mathml] = match side {
                _ if point.functions() & Function::INFINITY_BIT != 0 => at,
                1 => [
                    format!("{}+", at[0]),
                    format!("{{{}}}^+", at[1]),
                    format!("<msup><mrow>{}</mrow><mo>+</mo></msup>", at[2]),
                ],
                _ => [
                    format!("{}-", at[0]),
                    format!("{{{}}}^-", at[1]),
                    format!("<msup><mrow>{}</mrow><mo>−</mo></msup>", at[2]),
                ],
            };
            [
                format!("lim({} -> {text}) ", name[0]),
                format!(r"\lim_{{{} \to {latex}}} ", name[1]),
                format!("<munder><mo>lim</mo><mrow>{}<mo>→</mo>{mathml}</mrow></munder>", name[2]),
            ]
        }
    }
}
