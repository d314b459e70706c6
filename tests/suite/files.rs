//! Input as people type it and as their editors save it.

use crate::support::{Folder, run_lines};

/// The two columns of a table in which `=>` parts them.
pub fn columns(table: &str) -> (Vec<&str>, Vec<&str>) {
    table.lines().filter(|row| !row.starts_with('#')).filter_map(|row| row.split_once(" => ")).unzip()
}

#[test]
fn each_form_gives_the_same_result_as_its_plain_one() {
    let (forms, plain) = columns(include_str!("../data/input-forms.txt"));
    let [ours, theirs] = [&forms, &plain].map(|lines| run_lines(&lines.join("\n"), &[]).records());
    assert_eq!((ours.len(), theirs.len()), (forms.len(), forms.len()));
    for (form, plain) in ours.iter().zip(&theirs) {
        assert!(form["status"] != "error" && form["result"] == plain["result"], "{form}\n{plain}");
    }
}

#[test]
fn each_refusal_names_its_place_and_remedy() {
    let (forms, remedies) = columns(include_str!("../data/input-faults.txt"));
    let records = run_lines(&forms.join("\n"), &[]).records();
    assert_eq!(records.len(), forms.len());
    for (record, remedy) in records.iter().zip(remedies) {
        let names_it = record["message"].as_str().is_some_and(|message| message.contains(remedy));
        assert!(record["status"] == "error" && record["column"].is_u64() && names_it, "{record}");
    }
}

#[test]
fn an_expression_goes_on_over_indented_lines_while_a_bracket_is_open() {
    let text = "integrate( # a comment\n  x,\n\n  x\n);\n(x + 1\nx + x ; a comment\n  y\nsin(x +\n  * 2)";
    let ran = run_lines(text, &[]);
    assert_eq!(ran.column("line"), ["1", "6", "7", "8", "9"]);
    assert_eq!(ran.column("result"), ["x^2/2", "null", "2*x", "y", "null"]);
    assert!(ran.err.contains("<stdin>:6:1: ") && ran.err.contains("<stdin>:10:3: "), "{}", ran.err);
}

/// `text` as each kind of editor saves it.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    vec![
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(&windows, u16::to_le_bytes),
        windows.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{a0}").into(),
        text.trim_end().into(),
        marked.into(),
    ]
}

#[test]
fn files_of_both_kinds_are_read_however_they_were_saved() {
    let expressions = saved_forms("# café\n\nintegrate(x² , x)\nintegrate(3·x², x)\n");
    let rules = saved_forms("// café\n(rules: [\n (name: \"square\", from: \"int(?x ^ 2, ?x)\", to: \"?x^3 / 3\")])\n");
    for (index, (expressions, rules)) in expressions.iter().zip(&rules).enumerate() {
        let folder = Folder::new().with("in.txt", expressions).with("r.ron", rules);
        let ran = folder.run(&["run", "in.txt", "--rules", "r.ron", "--prefer", "square", "--format", "json"]);
        assert_eq!(ran.column("result"), ["x^3/3", "x^3"], "form {index}: {}", ran.err);
        assert_eq!(ran.column("line"), ["3", "4"]);
    }
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let ran = Folder::new().with("in.txt", "x + x").run(&["run", "missing.txt", "in.txt"]);
    assert_eq!((ran.code, ran.out.as_str()), (2, "x + x = 2*x\n"));
    assert!(ran.err.contains("cannot read missing.txt"));
}

#[test]
fn rare_encodings_and_line_ends_lose_nothing_silently() {
    let records = run_lines("# a note\u{2028}x + x\n1 # one\u{2028}2", &[]).records();
    assert_eq!([&records[0]["result"], &records[1]["status"]], ["2*x", "error"]);
    let wide: Vec<u8> = "\u{feff}x + x".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let ran = Folder::new().with("wide.txt", wide).run(&["run", "wide.txt"]);
    assert!(ran.code == 2 && ran.err.contains("UTF-32"), "{}", ran.err);
}
