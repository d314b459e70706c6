//! What the text of a built-in pattern shows without being parsed. Parsing and compiling them all would be a third of start-up.

use crate::rule::mirror::Case;
use crate::rule::signature::{Signature, Top};
use crate::rule::vocabulary::function_kind;
use crate::term::Function;

/// A name in a pattern.
struct Name<'t> {
    text: &'t str,
    is_called: bool,
    /// Whether every match has it, as it need not within `maybe(...)`.
    is_required: bool,
}

/// Calls `visit` on each name that is not a hole's. Returns the number of arguments of the outermost call.
fn scan<'t>(pattern: &'t str, mut visit: impl FnMut(Name<'t>)) -> usize {
    let bytes = pattern.as_bytes();
    let (mut at, mut depth, mut optional_from, mut arguments) = (0, 0, usize::MAX, 1);
    while let Some(&first) = bytes.get(at) {
        let length =
            1 + bytes[at + 1..].iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
        match first {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b',' => arguments += usize::from(depth == 1),
            b'?' => at += length - 1,
            _ if first.is_ascii_alphabetic() => {
                let text = &pattern[at..at + length];
                at += length - 1;
                optional_from = if text == "maybe" { optional_from.min(depth) } else { optional_from };
                visit(Name { text, is_called: bytes.get(at + 1) == Some(&b'('), is_required: depth < optional_from });
            }
            _ => {}
        }
        if first == b')' && depth == optional_from {
            optional_from = usize::MAX;
        }
        at += 1;
    }
    arguments
}

/// Calls `visit` on the names that the pattern uses as functions of its own.
pub fn own_functions<'t>(pattern: &'t str, mut visit: impl FnMut(&'t str)) {
    scan(pattern, |name| {
        if name.is_called && Function::from_name(name.text).is_none() {
            visit(name.text);
        }
    });
}

/// The signature of a pattern for an integral. It may ask for fewer functions than the compiled pattern does.
pub fn signature(pattern: &str, case: &Case) -> Option<Signature> {
    pattern.starts_with("int(").then_some(())?;
    let mut functions = 0;
    let arguments = scan(pattern, |name| {
        functions |= match case.function(name.text) {
            _ if !name.is_required => 0,
            "I" => Function::IMAGINARY_BIT,
            "each" | "exp" => 0,
            own if name.is_called && Function::from_name(own).is_some() => function_kind(own).unwrap_or(0),
            _ if name.is_called => Function::NAMED_BIT,
            _ => 0,
        };
    });
    let top = Top::Call(Function::Integral);
    Some(Signature { is_integration: arguments == 2, top, functions, literals: Vec::new(), gate: None })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rule::RuleSet;

    #[test]
    fn no_built_in_rule_is_filed_under_more_than_its_pattern_asks() {
        for rule in RuleSet::built_in().iter() {
            let (sketched, compiled) = (&rule.signature, Signature::of(&rule.program.pattern));
            let is_alike = sketched.is_integration == compiled.is_integration && sketched.top == compiled.top;
            let fits = is_alike && sketched.functions & !compiled.functions == 0;
            assert!(fits, "write the pattern of `{}` as one call, with no function that cancels", rule.name());
        }
    }

    #[test]
    fn an_optional_part_asks_for_nothing() {
        let own = signature("int(maybe(sin(?x)^?m)*sec(?log)/sqrt(?u), ?x, 0, oo)", &Case::default()).unwrap();
        assert_eq!(own.functions, Function::Integral.bit() | Function::Cos.bit() | Function::RADICAL_BIT);
        assert!(own.is_definite());
    }
}
