//! What the text of a built-in rule shows without being parsed, so that only the rules that may apply are ever compiled.

use crate::rule::format::RuleRecord;
use crate::rule::mirror::Case;
use crate::rule::program::Family;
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
        if name.is_called && Function::from_name(name.text).is_none() && name.text != "radical" {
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
            "each" | "exp" | "radical" => 0,
            own if name.is_called && Function::from_name(own).is_some() => function_kind(own).unwrap_or(0),
            _ if name.is_called => Function::NAMED_BIT,
            _ => 0,
        };
    });
    let top = Top::Call(Function::Integral);
    Some(Signature { is_integration: arguments == 2, top, functions, literals: Vec::new() })
}

/// What the rule's `uses` guards ask, as far as they stand alone or are joined by `and`.
pub fn family(record: &RuleRecord, case: &Case) -> Family {
    let mut family = Family::ANY;
    let Some(integrand) = record.from.strip_prefix("int(") else { return family };
    let holes = || integrand.split(|c: char| !(c.is_ascii_alphanumeric() || matches!(c, '?' | '_')));
    for guard in record.when.iter().flat_map(|guard| opening_uses(guard)) {
        let Some((head, kinds)) = guard.split_once('[') else { continue };
        let Some(head) = head.strip_suffix(", ?x, ") else { continue };
        let bits = |kind| function_kind(case.function(kind)).unwrap_or(Function::NAMED_BIT);
        let functions =
            kinds.split(',').map(str::trim_ascii).filter(|kind| !kind.is_empty()).fold(0, |all, own| all | bits(own));
        let names_integrand = |part: &str| integrand.strip_prefix(part).is_some_and(is_whole);
        match head.split_once('(') {
            Some(("uses", part)) if holes().any(|hole| hole == part) => family.require_some_of(functions),
            Some(("uses_only", part)) if names_integrand(part) => family.allow_only(functions),
            // One bit stands for all declared functions, so nothing follows from the absence of one.
            _ if functions & Function::NAMED_BIT != 0 => {}
            Some(("not uses", part)) if names_integrand(part) => family.allow_only(!functions),
            Some(("not uses_only", part)) if names_integrand(part) => family.require_some_of(!functions),
            _ => {}
        }
    }
    family
}

/// The `uses` guards with which a conjunction starts, each up to the end of its list.
fn opening_uses(guard: &str) -> impl Iterator<Item = &str> {
    let is_uses = |text: &&str| text.starts_with("uses") || text.starts_with("not uses");
    let mut rest = Some(guard).filter(is_uses).filter(|guard| !guard.contains(" or "));
    std::iter::from_fn(move || {
        let (own, after) = rest?.split_once(']')?;
        rest = after.strip_prefix(") and ").filter(is_uses);
        Some(own)
    })
}

/// Whether this rest of a pattern leaves the hole before it as the whole integrand.
fn is_whole(rest: &str) -> bool {
    rest.starts_with([',', '(']) || rest.starts_with(" :=")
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
    fn no_built_in_rule_is_kept_from_an_integrand_that_its_guards_admit() {
        let bits = || (0..64).map(|place| 1_u64 << place);
        for rule in RuleSet::built_in().iter() {
            let (sketched, compiled) = (rule.opening_family(), rule.program.family);
            let mut pairs = bits().flat_map(|first| bits().map(move |second| first | second)).chain([0]);
            assert!(pairs.all(|own| sketched.admits(own) || !compiled.admits(own)), "{}", rule.name());
        }
    }

    #[test]
    fn an_optional_part_asks_for_nothing() {
        let own = signature("int(maybe(sin(?x)^?m)*sec(?log)/sqrt(?u), ?x, 0, oo)", &Case::default()).unwrap();
        assert_eq!(own.functions, Function::Integral.bit() | Function::Cos.bit() | Function::RADICAL_BIT);
        assert!(own.is_definite());
    }
}
