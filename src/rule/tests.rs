//! The matcher, guards and templates, one rule at a time.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::vocabulary::functions_acting_on;
use super::{Features, Host, Index, Place, RuleSet};
use crate::syntax::read_formula;
use crate::term::{Function, Term, TermSet};

struct Results(Vec<Term>);

impl Host for Results {
    fn accept(&mut self, result: Term) -> bool {
        self.0.push(result);
        false
    }

    fn antiderivative(&mut self, _: Term, _: Term) -> Option<Term> {
        None
    }

    fn define(&mut self, call: Term) -> Term {
        call
    }

    fn reserved(&self) -> Term {
        Term::integer(0)
    }
}

fn term(text: &str) -> Term {
    read_formula(text).unwrap().to_term().unwrap()
}

fn rule(from: &str, when: &[&str], to: &str) -> RuleSet {
    let abbreviations = r#"["fib(?n) := if(?n < 2, ?n, fib(?n - 1) + fib(?n - 2))", "square(?u, ?r) := ?r^2 := ?u"]"#;
    let text =
        format!("(abbreviations: {abbreviations}, rules: [(name: \"r\", from: {from:?}, when: {when:?}, to: {to:?})])");
    let mut set = RuleSet::empty();
    set.add_text("test.ron", &text).unwrap();
    set
}

/// Every result, in structural order. The index must offer a rule wherever it has one.
fn results(set: &RuleSet, subject: &str) -> Vec<Term> {
    let (mut results, mut index) = (Results(Vec::new()), Index::default());
    let program = &set.rules[0].program;
    program.apply(term(subject), &mut results);
    index.insert(0, &set.rules[0].signature);
    assert!(results.0.is_empty() || index.candidates(term(subject)) == [0], "the index misses {subject}");
    assert!(
        results.0.is_empty() || set.rules[0].signature.demands.admits(features(term(subject))),
        "{subject} is kept out"
    );
    results.0.sort();
    results.0
}

/// The features that the engine shows to a rule for this subject.
fn features(subject: Term) -> Features {
    match subject.as_call(Function::Integral) {
        Some(&[inner, _]) if let Some(&[function, _]) = inner.as_call(Function::Derivative) => {
            Features::of(function, Place::Antiderivative)
        }
        Some(&[integrand, _]) => Features::of(integrand, Place::Integrand),
        _ => Features::of(subject, Place::Whole),
    }
}

#[track_caller]
fn assert_gives(set: &RuleSet, subject: &str, expected: &[&str]) {
    let mut expected: Vec<_> = expected.iter().map(|text| term(text)).collect();
    expected.sort();
    assert_eq!(results(set, subject), expected, "{subject}");
}

#[test]
fn the_built_in_files_have_no_faults_and_are_stored_as_they_compile() {
    let mut set = RuleSet::empty();
    set.add_path(concat!(env!("CARGO_MANIFEST_DIR"), "/rules")).unwrap_or_else(|faults| panic!("{faults}"));
    let programs = |set: &RuleSet| -> BTreeMap<_, _> {
        set.iter().map(|rule| (rule.name.clone(), postcard::to_allocvec(&*rule.program).unwrap())).collect()
    };
    let (loaded, stored) = (programs(&set), programs(&RuleSet::built_in()));
    assert!(loaded.keys().eq(stored.keys()));
    for (name, program) in loaded {
        assert!(program == stored[&name], "build.rs gave `{name}` another program");
    }
}

#[test]
fn a_faulty_built_in_rule_is_named_and_not_stored() {
    let file = ron::from_str(r#"(rules: [(name: "r", from: "int(?f, ?x)", to: "?g")])"#).unwrap();
    let fault = super::stored::compile_all(&[("a.ron".into(), file)]).err().unwrap();
    assert!(fault.starts_with("a.ron: rule `r`: `?g` is not bound"), "{fault}");
}

#[test]
fn absent_terms_factors_and_exponents_are_supplied() {
    let set = rule("int((?a + ?b*?x)^?m, ?x)", &["free([?a, ?b], ?x)"], "[?a, ?b, ?m]");
    assert_gives(&set, "int(x, x)", &["[0, 1, 1]"]);
    assert_gives(&set, "int(1/(p + 2 - 3*q*x), x)", &["[p + 2, -3*q, -1]"]);
    assert_gives(&set, "int(x + x^2, x)", &[]);
}

#[test]
fn arithmetic_on_an_exponent_is_undone() {
    assert_gives(&rule("int(1/sin(?x)^(2*?k + 1), ?x)", &[], "?k"), "int(csc(x)^7, x)", &["3"]);
    assert_gives(&rule("int(cot(?x)^?m, ?x)", &[], "?m"), "int(1/tan(x)^3, x)", &["3"]);
}

#[test]
fn each_binds_lists_and_maybe_binds_zero() {
    let set = rule("int(?f/each(sin(?u)^?m), ?x)", &[], "[?f, ?u, ?m]");
    assert_gives(&set, "int(x/(sin(a)*sin(b)^2), x)", &["[x, [a, b], [1, 2]]"]);
    let set = rule("int(sin(?x)^?m*maybe(cos(?x)^?n), ?x)", &[], "[?m, ?n]");
    assert_gives(&set, "int(sin(x)^2, x)", &["[2, 0]"]);
    assert_gives(&set, "int(sin(x)*sec(x), x)", &["[1, -1]"]);
}

#[test]
fn a_hole_names_the_whole_or_a_part_of_a_pattern() {
    let set = rule("int(?f := ?g/(?p := ?a + ?b*?x^?n), ?x)", &["free([?a, ?b], ?x)"], "[?f, ?g, ?p, ?a, ?n]");
    assert_gives(&set, "int(log(x)/(2 + 3*x^5), x)", &["[log(x)/(2 + 3*x^5), log(x), 2 + 3*x^5, 2, 5]"]);
    assert_gives(&set, "int(log(x)/(2 + sin(x)), x)", &[]);
    assert_gives(&rule("f(each(?w := sin(?u)))", &[], "[?w, ?u]"), "f(sin(a)*sin(b))", &["[[sin(a), sin(b)], [a, b]]"]);
    assert_gives(&rule("f(?v)", &["part(?w := log(?u), ?v)"], "?w"), "f(1 + log(y))", &["log(y)"]);
    assert_gives(&rule("f(2*(?w := 7*?u))", &[], "[?w, ?u]"), "f(14*y)", &["[7*y, y]"]);
    let twice = rule("f(?w := ?u^2, ?w)", &[], "?u");
    assert_gives(&twice, "f(y^2, y^2)", &["y"]);
    assert_gives(&twice, "f(y^2, z^2)", &[]);
}

#[test]
fn a_guard_on_the_named_integrand_keeps_the_rule_off_other_families() {
    let set = rule("int(?f := ?g*?c^?u, ?x)", &["uses(?f, ?x, [exp]) and uses_only(?f, ?x, [exp])"], "?g");
    let admits = |integrand| set.rules[0].program.family.admits(functions_acting_on(term(integrand), term("x")));
    assert_eq!(["x*2^x", "x^2", "2^x*sin(x)"].map(admits), [true, false, false]);
    let set = rule("int(?f, ?x)", &["not uses_only(?f, ?x, []) and not uses(?f, ?x, [sin])"], "?f");
    let admits = |integrand| set.rules[0].program.family.admits(functions_acting_on(term(integrand), term("x")));
    assert_eq!(["x*2^x", "x^2", "2^x*sin(x)"].map(admits), [true, false, false]);
}

#[test]
fn words_sort_the_factors_of_a_product() {
    let set = rule("f(?u)", &[], "[polynomial_factor(?u, x), rational_factor(?u, x), algebraic_factor(?u, x)]");
    assert_gives(
        &set,
        "f(a*x^n*log(x)*(1 + x)^2/(2 + x))",
        &["[a*(1 + x)^2, a*(1 + x)^2/(2 + x), a*x^n*(1 + x)^2/(2 + x)]"],
    );
    assert_gives(&set, "f(x + exp(x))", &["[1, 1, 1]"]);
}

#[test]
fn a_binomial_is_found_however_it_is_written() {
    let set = rule("f(?u)", &["binomial_in(?u, x, ?a, ?b, ?n)"], "[?a, ?b, ?n]");
    assert_gives(&set, "f(c*(1 + x))", &["[c, c, 1]"]);
    assert_gives(&set, "f(p*x^n + q*x^n + 2)", &["[2, p + q, n]"]);
    assert_gives(&set, "f((3 + x)/x)", &["[1, 3, -1]"]);
    for other in ["f(x + x^2)", "f(a)", "f(x^x)", "f(1 + sin(x))"] {
        assert_gives(&set, other, &[]);
    }
}

#[test]
fn waves_and_exponentials_are_written_in_one_exponential() {
    let set = rule("f(?u)", &["in_exponential(?u, x, z, ?e, ?g)"], "[?e, together(?g)]");
    assert_gives(&set, "f(1/(exp(2*x) - 1))", &["[exp(2*x), 1/(z*(z - 1))]"]);
    assert_gives(&set, "f(tanh(x))", &["[exp(2*x), (z - 1)/(z*(z + 1))]"]);
    assert_gives(&set, "f(1/cos(3*x))", &["[exp(3*I*x), 2/(z^2 + 1)]"]);
    for other in ["f(x*exp(x))", "f(sin(x) + cosh(x))", "f(sin(x)/cos(a*x))", "f(sqrt(1 + exp(x)))"] {
        assert_gives(&set, other, &[]);
    }
}

#[test]
fn singular_points_include_poles_and_infinity() {
    let set = rule("f(?u)", &["singular_points(?u, x, t, ?g, ?n, ?list)"], "[?n, ?list]");
    assert_gives(&set, "f(x^m/(1 + x))", &["[1, [[t, m], [t + 1, -1], [1, -m - 1]]]"]);
    assert_gives(&set, "f(1/sqrt(1 + x^5))", &["[5, [[t, -4/5], [t + 1, -1/2], [1, -7/10]]]"]);
    assert_gives(&set, "f(x^m*(1 + x))", &[]);
    assert_gives(&set, "f(x^m/((1 + x)*(2 + x)*(3 + x)*(4 + x)))", &[]);
}

#[test]
fn a_chart_keeps_the_origin_unless_the_integrand_is_in_its_reciprocal() {
    let set = rule("f(?g)", &[], "charts(?g, x, t, [[t, m], [t + 2, h], [1, k]])");
    assert_gives(&set, "f(2 + x)", &["[[m, t, [[h, -t/2, 1/2, t + 2]]]]"]);
    assert_gives(&set, "f(1 + 2/x)", &["[[k, -t, [[h, -2/t, 1, (t + 2)/t]]]]"]);
}

#[test]
fn lists_are_paired_and_pairs_are_replaced_at_once() {
    let set = rule("f(?u, ?old, ?new)", &[], "replace(?u, zip(?old, ?new))");
    assert_gives(&set, "f(a/b, [a, b], [b, a])", &["b/a"]);
    assert_gives(&set, "f(a/b, [a, b], [b])", &[]);
    assert_gives(&rule("f(?u, ?pairs)", &[], "replace(?u, ?pairs)"), "f(a, [[a, b, c]])", &[]);
}

#[test]
fn an_identity_applies_inside_a_longer_sum() {
    let set = rule("?c*sin(?u)^2 + ?c*cos(?u)^2", &[], "?c");
    assert_gives(&set, "z + 3*a*cos(y)^2 + 3*a*sin(y)^2", &["z + 3*a"]);
    assert_gives(&set, "2*cos(y)^2 + 3*sin(y)^2", &[]);
}

#[test]
fn guards_backtrack_and_abbreviations_recur_and_bind() {
    let set = rule("f(?n)", &["in(?k, 1, ?n)", "odd(?k)"], "fib(10*?k)");
    assert_gives(&set, "f(4)", &["55", "832040"]);
    assert_gives(&rule("f(?u)", &["square(?u, ?root)"], "?root"), "f(y^2)", &["y"]);
    assert_gives(&rule("f(?n)", &[], "sum(?k^2, in(?k, 1, ?n) and ?k != 2)"), "f(4)", &["26"]);
}

#[test]
fn a_radical_is_brought_below_the_line() {
    let set = rule("f(?u)", &["over_root(?u, x, ?r, ?y, ?j, ?n, ?q)"], "[?r, ?y, ?j, ?n, ?q]");
    assert_gives(&set, "f(sqrt(1 + x^2)/x)", &["[(1 + x^2)/x, sqrt(1 + x^2), 1, 2, 1 + x^2]"]);
    assert_gives(&set, "f(x/(2 + x^2)^(3/4))", &["[x, (2 + x^2)^(1/4), 3, 4, 2 + x^2]"]);
    assert_gives(&set, "f(1/x)", &[]);
    assert_gives(&set, "f(sqrt(x) + 1)", &[]);
}

#[test]
fn a_pattern_sees_any_spelling_of_a_root() {
    let set = rule("int(?k/(?l*(?y := radical(?q, 2))), ?x)", &["free(?k, ?x)"], "[?k, ?l, ?y, ?q]");
    assert_gives(&set, "int(3/(t*sqrt(1 + t^2)), t)", &["[3, t, sqrt(1 + t^2), 1 + t^2]"]);
    assert_gives(&set, "int(sqrt(1 + t^2)/(t + t^3), t)", &["[1, t, sqrt(1 + t^2), 1 + t^2]"]);
    assert_gives(&set, "int(1/(x*sqrt(1 - x)*sqrt(1 + x)), x)", &["[1, x, sqrt(1 - x)*sqrt(1 + x), 1 - x^2]"]);
    assert_gives(&set, "int(1/(x*(1 + x^2)^(1/3)), x)", &[]);
    assert_gives(&set, "int(1/(x*sqrt(sin(x))), x)", &[]);
    let set = rule("int(?r/(?y := radical(?q, ?n))^?j, ?x)", &[], "[?r, ?y, ?q, ?n, ?j]");
    assert_gives(&set, "int(x/(2 + x^2)^(3/4), x)", &["[x, (2 + x^2)^(1/4), 2 + x^2, 4, 3]"]);
    // Without a name, it is a function like any other.
    assert_gives(&rule("int(radical(?q, 2), ?x)", &[], "?q"), "int(radical(y, 2), x)", &["y"]);
}

#[test]
fn a_hole_with_brackets_finds_a_subterm_and_takes_another_in_its_place() {
    let set = rule("int(?f(log(?u)), ?x)", &["not free(?u, ?x)"], "[?f, ?u, ?f(t)]");
    let (f, g) = ("log(a)*log(x)/(1 + log(x))", "log(x + log(x))");
    assert_gives(&set, &format!("int({f}, x)"), &[&format!("[{f}, x, log(a)*t/(1 + t)]")]);
    assert_gives(&set, &format!("int({g}, x)"), &[&format!("[{g}, x + log(x), t]"), &format!("[{g}, x, log(x + t)]")]);
    assert_gives(&set, "int(sin(x), x)", &[]);
    assert_eq!(set.rules[0].from(), "integrate(?f(log(?u)), ?x)");
    let pattern = read_formula(&set.rules[0].from()).unwrap();
    assert_eq!(pattern.to_sexp(), "(int (?f (log ?u)) ?x)");
    assert_eq!(read_formula(&pattern.to_sexp()), Ok(pattern));
    assert_gives(&rule("f(?v)", &["?g(sin(?u)) := ?v"], "?g(?u)"), "f(1 + sin(y)^2)", &["1 + y^2"]);
}

#[test]
fn a_misplaced_bracket_or_radical_is_a_fault() {
    for (from, to, cause) in [
        ("f(?a, ?b)", "?a(?b + 1)", "for a product write `?a*(...)`"),
        ("f(?y := radical(?q, 2))", "?q", "write it in an integrand"),
    ] {
        let text = format!("(rules: [(name: \"r\", from: {from:?}, to: {to:?})])");
        let faults = RuleSet::empty().add_text("test.ron", &text).unwrap_err().to_string();
        assert!(faults.contains(cause), "{faults}");
    }
}

#[test]
fn no_built_in_pattern_matches_a_term_whose_features_it_refuses() {
    let (set, x) = (RuleSet::built_in(), term("x"));
    let mut parts = TermSet::default();
    for example in set.iter().filter_map(|rule| rule.examples().pop()) {
        let example = read_formula(example.split(" = ").next().unwrap()).ok().and_then(|tree| tree.to_term());
        example.into_iter().for_each(|whole| whole.walk(|part| parts.insert(part)));
    }
    let slope = |part: Term| Term::call(Function::Derivative, &[part, x]);
    let subjects = parts.iter().flat_map(|&part| [part, part.integral(x), slope(part).integral(x)]);
    let subjects: Vec<_> = subjects.map(|subject| (subject, features(subject))).collect();
    let mut refusals = 0;
    for rule in set.iter() {
        let demands = rule.signature.demands;
        for (subject, _) in subjects.iter().filter(|(_, features)| !demands.admits(*features)) {
            assert_eq!(rule.program.apply(*subject, &mut Results(Vec::new())), None, "{} {subject:?}", rule.name());
            refusals += 1;
        }
    }
    assert!(refusals > subjects.len());
}

#[test]
fn periodic_jumps_are_counted_by_their_shortest_period() {
    let set = rule("f(?u)", &[], "periodic_jumps(?u, x, k)");
    assert_gives(&set, "f(cos(x)*sign(sin(x)))", &["[[x/pi, 2]]"]);
    assert_gives(&set, "f(x*cos(2*x)*sign(sin(2*x)))", &["[[2*x/pi, pi*k]]"]);
    assert_gives(&set, "f(sign(sin(x)))", &["[[x/(2*pi) + 1/2, -2], [x/(2*pi), 2]]"]);
    assert_gives(&set, "f(sin(x)*sign(sin(x)))", &["[]"]);
}

#[test]
fn a_sum_over_a_list_that_does_not_exist_has_no_value() {
    let set = rule("f(?u)", &[], "sum(?c, in(?c, coefficients(?u, x)) and ?c > 1)");
    assert_gives(&set, "f(2 + 3*x)", &["5"]);
    assert_gives(&set, "f(x)", &["0"]);
    assert_gives(&set, "f(sin(x))", &[]);
    assert_gives(&rule("f(?n)", &["all(?k > 0, in(?k, 1, ?n))"], "1"), "f(n)", &[]);
}

#[test]
fn a_rule_that_would_divide_by_a_hidden_zero_does_not_fire() {
    let set = rule("f(?u)", &[], "1/?u");
    assert_gives(&set, "f((a + 1)^2 - a^2 - 2*a - 1)", &[]);
    assert_gives(&set, "f(a + 1)", &["1/(a + 1)"]);
}

#[test]
fn the_index_passes_over_rules_whose_numbers_are_absent() {
    let set = rule("int(sin(17*?x)^9, ?x)", &[], "1");
    assert_gives(&set, "int(sin(17*x)^9, x)", &["1"]);
    let mut index = Index::default();
    index.insert(0, &set.rules[0].signature);
    assert!(index.candidates(term("int(sin(2*x)^3, x)")).is_empty());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1861), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_matcher_does_not_depend_on_operand_order(
        subject in Just(vec!["3", "a", "sin(x)^2", "sin(b + x)", "cos(x)", "x^n"]).prop_shuffle(),
        pattern in Just(vec!["?c", "sin(?u)^?m", "cos(?v)", "?f"]).prop_shuffle(),
    ) {
        let set = rule(&format!("int({}, ?x)", pattern.join("*")), &["free(?c, ?x)"], "[?c, ?u, ?m, ?v, ?f]");
        let expected = ["[3*a, x, 2, x, x^n*sin(b + x)]", "[3*a, b + x, 1, x, x^n*sin(x)^2]"];
        assert_gives(&set, &format!("int({}, x)", subject.join("*")), &expected);
    }
}
