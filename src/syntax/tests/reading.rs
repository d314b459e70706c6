//! The dialect of rule files, and the decoding of files. What users type is tested through the binary.

use crate::syntax::{Operator, Tree, decode, read_condition, read_formula};

#[test]
fn formulas_of_rules_print_as_they_are_written() {
    for formula in [
        "cos(?u)^(?m - 1)*sin(?u)/(?m*?b) + (?m - 1)/?m*integrate(cos(?u)^(?m - 2), ?x)",
        "[?q, ?r_1] := divide(?P, F(x)*E)",
        "not ?a = 0 and (?m > 1 or free(?u, ?x)) or if(?n <= 0, [], ?u[?i + 1][2]^2) != 1",
        "-?a*(-?b) - (?c - ?d)",
    ] {
        assert_eq!(read_formula(formula).unwrap().to_string(), formula);
    }
}

#[test]
fn a_rule_may_be_an_s_expression() {
    for (list, plain) in [
        ("(int (^ (cos\t?u)\n?m) ?x)", "integrate(cos(?u)^?m, ?x)"),
        ("(and (> ?m 1) (not (integer ?m)))", "?m > 1 and not integer(?m)"),
        ("(- (/ ?a 2) (ln ?b) -1)", "?a/2 - log(?b) - -1"),
        ("(- ?a + 1)", "-?a + 1"),
    ] {
        assert_eq!(read_formula(list), read_formula(plain), "{list}");
    }
}

#[test]
fn a_fault_in_a_formula_has_its_place() {
    for (formula, offset, cause) in [
        ("2 ?x", 2, "an operator is missing"),
        ("1 + sin(?a, ?b)", 4, "takes 1 argument"),
        ("(* 2 (sin ?a ?b))", 6, "takes 1 argument"),
        ("cos(?u", 3, "never closed"),
        ("(* ?a ?b))", 9, "closes nothing"),
        ("1 < ?a < 2", 7, "`and`"),
    ] {
        let error = read_formula(formula).unwrap_err();
        assert!(error.offset == offset && error.message.contains(cause), "{formula}: {error:?}");
    }
}

#[test]
fn a_condition_is_one_comparison() {
    assert!(matches!(read_condition("2a ≥ b"), Ok(Tree::Operation(Operator::GreaterOrEqual, _))));
    assert!(read_condition("a").is_err());
}

#[test]
fn files_are_decoded_with_or_without_a_mark() {
    let text = "x²·y\r\nz\r";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let marked = [&b"\xff\xfe"[..], &little].concat();
    for bytes in [&little[..], &big, &marked, format!("\u{feff}{text}").as_bytes(), b"x\xb2\xb7y\r\nz\r"] {
        assert_eq!(decode(bytes), "x²·y\nz\n");
    }
}
