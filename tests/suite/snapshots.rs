//! Every file in `examples/` against its snapshot, and the `snapshot` command itself.

use std::fs;

use crate::support::{BINARY, Folder, Ran, assert_snapshot, project};

#[test]
fn each_example_gives_its_recorded_results() {
    insta::glob!(project("examples"), "*.txt", |example| {
        let folder = Folder::new();
        let ran = folder.run(&["snapshot", "--accept", "--timeout", "600", example.to_str().unwrap()]);
        assert_eq!((ran.code, ran.err.as_str()), (0, ""));
        let name = example.file_name().unwrap().to_str().unwrap();
        let recorded = folder.read(&format!("snapshots/{name}.snap"));
        // Accepting a snapshot must not be a way to approve a result that was never checked.
        assert!(!recorded.contains("not verified") && !recorded.contains("failed its check"), "{recorded}");
        let mut settings = insta::Settings::clone_current();
        settings.remove_snapshot_suffix();
        settings.bind(|| assert_snapshot("snapshots", name, recorded.split_once("\n---\n").unwrap().1));
    });
}

fn rules(rules: &[(&str, &str, &str)]) -> String {
    let rule =
        |(name, from, to): &(&str, &str, &str)| format!(r#"(name: "{name}", from: "int({from}, ?x)", to: "{to}"),"#);
    format!("(rules: [{}])", rules.iter().map(rule).collect::<String>())
}

fn snapshot(folder: &Folder, options: &[&str]) -> Ran {
    folder.run(&[&["snapshot", "in.txt", "--no-default-rules", "--rules", "r.ron"], options].concat())
}

/// A folder with a snapshot, after which the rules and the expressions have changed in every way.
fn changed_folder() -> Folder {
    let lines = "int(cos(x), x)\nint(sin(x), x)\nint(exp(x), x)\nint(sinh(x), x)\nint(cosh(x), x)\nint(1/x, x)\n";
    let before = rules(&[
        ("sine", "sin(?x)", "-cos(?x)"),
        ("long-exp", "exp(?x)", "sinh(?x) + cosh(?x)"),
        ("sinh", "sinh(?x)", "cosh(?x)"),
        ("cosh", "cosh(?x)", "sinh(?x)"),
        ("log", "1/?x", "log(?x)"),
    ]);
    let folder = Folder::new().with("in.txt", format!("{lines}x + x")).with("r.ron", before);
    assert_eq!([&[][..], &["--accept"], &[]].map(|options| snapshot(&folder, options).code), [1, 0, 0]);
    let after = rules(&[
        ("cosine", "cos(?x)", "sin(?x)"),
        ("exp", "exp(?x)", "exp(?x)"),
        ("sinh", "sinh(?x)", "exp(?x) - sinh(?x)"),
        ("renamed", "cosh(?x)", "sinh(?x)"),
        ("log", "1/?x", "log(?x)"),
    ]);
    folder.with("in.txt", format!("# moved down\ny*y\n{lines}")).with("r.ron", after)
}

#[test]
fn a_diff_tells_each_kind_of_change_until_it_is_accepted() {
    let folder = changed_folder();
    let ran = snapshot(&folder, &[]);
    assert_eq!(ran.code, 1);
    assert_snapshot("snapshots/messages", "snapshot-diff", &ran.out.replace('\\', "/"));
    assert_eq!(snapshot(&folder, &["--format", "json"]).column("change")[1], "newly solved");
    assert_eq!(snapshot(&folder, &["--accept"]).code, 0);
    assert_eq!(snapshot(&folder, &[]).out, "7 expressions: no differences\n");
    assert_eq!(fs::read_dir(folder.path("snapshots")).unwrap().count(), 1);
}

#[test]
fn colour_follows_the_option_and_no_color() {
    let folder = Folder::new().with("in.txt", "x");
    let is_coloured = |options: &[&str], variables: &[&str]| {
        let mut command = folder.command(BINARY, &[&["snapshot", "in.txt"], options].concat());
        Ran::of(command.envs(variables.iter().map(|name| (name, "1")))).out.contains('\x1b')
    };
    assert!(is_coloured(&["--color", "always"], &[]) && is_coloured(&[], &["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&[], &[]) && !is_coloured(&[], &["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_snapshot_survives_a_missing_file_and_an_older_release() {
    let folder = changed_folder();
    let newer = folder.read("snapshots/in.txt.snap").replace("format 1", "format 2");
    let folder = folder.with("snapshots/in.txt.snap", &newer);
    assert!(snapshot(&folder, &["--accept"]).err.contains("use a newer integrule"));
    assert_eq!(folder.read("snapshots/in.txt.snap"), newer);

    let windows = newer.replace("format 2", "format 1").replace('\n', "\r\n");
    let folder = folder.with("snapshots/in.txt.snap", &windows);
    assert!(snapshot(&folder, &[]).out.contains("1 newly solved, 1 lost"));
    fs::remove_file(folder.path("in.txt")).unwrap();
    assert_eq!(snapshot(&folder, &["--accept"]).code, 2);
    assert_eq!(folder.read("snapshots/in.txt.snap"), windows);
}

#[test]
fn a_damaged_snapshot_is_an_error_until_it_is_recorded_again() {
    let folder = changed_folder().with("snapshots/in.txt.snap", "# integrule snapshot, format 1\nx\n  statu");
    assert_eq!([&[][..], &["--accept"], &[]].map(|options| snapshot(&folder, options).code), [2, 0, 0]);
}
