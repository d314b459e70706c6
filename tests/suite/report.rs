//! `--report` and `--dot`.

use crate::support::Folder;

#[test]
fn the_report_is_one_page_with_results_steps_and_plots() {
    let folder = Folder::new().with("a<b>.txt", "integrate(a*x^2, x)\n<script>alert(1)</script>\nintegrate(x^x, x)");
    assert_eq!(folder.run(&["run", "a<b>.txt", "--report", "out.html"]).code, 2);
    let page = folder.read("out.html");
    assert_eq!(page.matches("<article>").count(), 3);
    assert_eq!(
        (page.matches("<path class=\"integrand\"").count(), page.matches("<path class=\"antid").count()),
        (2, 1)
    );
    for part in ["<mfrac>", "<summary>3 steps</summary>", "a = 2", "&lt;script&gt;alert(1)", "1 unsolved"] {
        assert!(page.contains(part), "{part} is missing");
    }
    for part in ["<script", "<b>", "http", "src=", "NaN"] {
        assert!(!page.contains(part), "{part} is present");
    }
}

#[test]
fn the_e_graph_is_drawn_with_its_rules() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["integrate", "x^2", "--dot", "out.dot"]).out, "x^3/3 + C\n");
    let dot = folder.read("out.dot");
    assert!(dot.starts_with("digraph") && dot.contains("power") && dot.contains("integrate(x^2, x)"), "{dot}");
}
