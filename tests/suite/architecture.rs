//! The sources keep to `docs/architecture.md`: its folders, the direction of imports, and its list of ambient state.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::support::project;

/// The files that may import one another. The page says why.
const RECURSIVE: [(&str, &[&str]); 3] = [
    ("algebra/field", &["fraction", "roots", "table"]),
    ("syntax/read", &["declared", "parser", "typos"]),
    ("term", &["declared", "elementary", "function", "measure", "store"]),
];

/// The path of a module or an item, from the crate's root.
type Name = Vec<String>;
/// For each file or folder in one folder, the others that it imports.
type Imports = BTreeMap<String, BTreeSet<String>>;

/// The section of the page under this heading.
fn section(heading: &str) -> String {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    page.split_once(&format!("\n## {heading}\n")).unwrap().1.split("\n## ").next().unwrap().to_owned()
}

/// The code of each file by its path below `src/`, without comments and tests.
fn sources() -> BTreeMap<String, String> {
    fn gather(path: &Path, found: &mut BTreeMap<String, String>) {
        if path.is_dir() && !path.ends_with("tests") {
            fs::read_dir(path).unwrap().for_each(|entry| gather(&entry.unwrap().path(), found));
        } else if path.extension().is_some_and(|own| own == "rs") && !path.ends_with("tests.rs") {
            let text = fs::read_to_string(path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
            let name = path.strip_prefix(project("src")).unwrap().to_string_lossy().replace('\\', "/");
            found.insert(name, code.join("\n"));
        }
    }
    let mut found = BTreeMap::new();
    gather(&project("src"), &mut found);
    found
}

/// The paths that a tree such as `a::{b, c::{d, e}}` stands for.
fn paths_in(tree: &str) -> Vec<String> {
    let Some((prefix, rest)) = tree.split_once('{') else { return vec![tree.trim().to_owned()] };
    let mut depth = 0;
    let branches = rest.trim_end().strip_suffix('}').unwrap().split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    let paths = branches.flat_map(paths_in).filter(|path| !path.is_empty());
    paths.map(|path| format!("{}{path}", prefix.trim())).collect()
}

/// The paths that code imports, or spells out from `crate` or `super`.
fn paths_named(code: &str) -> Vec<String> {
    let trees = code.match_indices("use ").filter_map(|(at, _)| {
        let before = code[..at].rsplit('\n').next()?.trim();
        let is_statement = ["", "pub", "pub(crate)", "pub(super)"].contains(&before);
        is_statement.then(|| code[at + "use ".len()..].split(';').next())?
    });
    let words = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
    let spelt = words.filter(|word| word.starts_with("crate::") || word.starts_with("super::"));
    trees.flat_map(paths_in).chain(spelt.filter(|word| !word.ends_with(':')).map(String::from)).collect()
}

/// Each module, with all that it names in the crate.
struct Modules(BTreeMap<Name, Vec<Name>>);

impl Modules {
    fn of(sources: &BTreeMap<String, String>) -> Modules {
        let module = |file: &str| -> Name {
            let parts = file.trim_end_matches(".rs").split('/');
            parts.filter(|part| !["mod", "lib"].contains(part)).map(String::from).collect()
        };
        let known: BTreeSet<Name> = sources.keys().map(|file| module(file)).collect();
        let absolute = |from: &Name, path: &str| {
            let mut name = from.clone();
            for (place, part) in path.split(" as ").next()?.split("::").enumerate() {
                match part {
                    "crate" => name.clear(),
                    "super" => drop(name.pop()),
                    "self" => {}
                    _ => name.push(part.to_owned()),
                }
                (place > 0 || known.contains(&name)).then_some(())?;
            }
            Some(name)
        };
        let named = |from: &Name, code| paths_named(code).iter().filter_map(|path| absolute(from, path)).collect();
        Modules(sources.iter().map(|(file, code)| (module(file), named(&module(file), code))).collect())
    }

    /// The module that defines an item, however it is exported.
    fn home<'a>(&'a self, item: &'a [String]) -> &'a [String] {
        let length = (0..=item.len()).rfind(|&length| self.0.contains_key(&item[..length])).unwrap();
        let is_source = |other: &&Name| other.last() == item.get(length) && !item.starts_with(other);
        self.0[&item[..length]].iter().find(is_source).map_or(&item[..length], |source| self.home(source))
    }

    /// The imports within each folder. A `mod.rs` is left out: it and the files that it declares see one another.
    fn imports(&self) -> BTreeMap<String, Imports> {
        let mut folders = BTreeMap::<String, Imports>::new();
        for (from, items) in &self.0 {
            for to in items.iter().map(|item| self.home(item)) {
                if let Some(fork) = from.iter().zip(to).position(|(a, b)| a != b) {
                    let folder = folders.entry(from[..fork].join("/")).or_default();
                    folder.entry(from[fork].clone()).or_default().insert(to[fork].clone());
                }
            }
        }
        folders
    }

    /// Each folder with a cycle of imports, and the files that lie on one.
    fn cycles(&self) -> Vec<(String, Vec<String>)> {
        let on_cycles = |imports: &Imports| {
            let reaches_itself = |start: &&String| {
                let (mut seen, mut pending) = (BTreeSet::new(), vec![*start]);
                while let Some(file) = pending.pop() {
                    pending.extend(imports.get(file).into_iter().flatten().filter(|next| seen.insert(*next)));
                }
                seen.contains(start)
            };
            imports.keys().filter(reaches_itself).cloned().collect::<Vec<_>>()
        };
        let found = self.imports().into_iter().map(|(folder, imports)| (folder, on_cycles(&imports)));
        found.filter(|(_, files)| !files.is_empty()).collect()
    }
}

#[test]
fn each_folder_is_listed_and_imports_only_those_above_it() {
    let (table, sources) = (section("Folders"), sources());
    let listed: Vec<&str> = table.lines().filter_map(|row| row.strip_prefix("| `src/")?.split('/').next()).collect();
    let present: BTreeSet<&str> = sources.keys().filter_map(|file| Some(file.split_once('/')?.0)).collect();
    assert_eq!(present, listed.iter().copied().collect());
    let place = |folder: &str| listed.iter().position(|own| *own == folder);
    for (folder, imported) in &Modules::of(&sources).imports()[""] {
        for other in imported {
            assert!(place(other) < place(folder), "src/{folder} imports src/{other}, which is listed below it");
        }
    }
}

#[test]
fn only_the_files_of_a_recursive_type_import_one_another() {
    let allowed = RECURSIVE.map(|(folder, files)| (folder.into(), files.iter().map(|&file| file.into()).collect()));
    assert_eq!(Modules::of(&sources()).cycles(), allowed);
}

#[test]
fn a_cycle_is_found_through_an_export() {
    let files = [
        ("lib.rs", ""),
        ("a/mod.rs", "pub use left::Left;"),
        ("a/left.rs", "fn make() -> super::right::Right {}"),
        ("a/right.rs", "use crate::{\n    a::{Left, Other},\n};"),
        ("a/bystander.rs", "use super::Left;"),
    ];
    let modules = Modules::of(&files.map(|(file, code)| (file.into(), code.into())).into());
    assert_eq!(modules.cycles(), [("a".into(), vec!["left".into(), "right".into()])]);
}

#[test]
fn the_ambient_state_is_listed() {
    let has_state = |code: &str| {
        let is_static = |line: &str| line.split_whitespace().take(2).any(|word| word == "static");
        code.contains("local::<") || code.lines().any(is_static)
    };
    let (table, sources) = (section("Ambient state"), sources());
    let cells = table.lines().filter_map(|row| row.split('|').nth(2));
    let listed: BTreeSet<&str> = cells.flat_map(|cell| cell.split('`')).filter(|word| word.ends_with(".rs")).collect();
    let present: BTreeSet<&str> = sources.iter().filter(|(_, code)| has_state(code)).map(|(file, _)| &**file).collect();
    let differing: Vec<_> = present.symmetric_difference(&listed).collect();
    assert!(differing.is_empty(), "docs/architecture.md is wrong about the ambient state in {differing:?}");
}
