//! No two files of the crate import each other, and only the command knows its flags.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

type Module = Vec<String>;

/// What each module uses, but for its tests.
fn modules(folder: &Path, parent: &Module, found: &mut BTreeMap<Module, Vec<Module>>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.clone();
        module.extend((!["mod", "lib"].contains(&name)).then(|| name.to_string()));
        if path.is_dir() {
            modules(&path, &module, found);
        } else if path.extension().is_some_and(|it| it == "rs") && !name.ends_with("tests") {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code = lines.filter(|line| !line.trim_start().starts_with("//"));
            // A module inside a file imports from that file.
            let code = code.filter(|line| !line.starts_with("    use super::"));
            found.insert(module, uses(&code.collect::<Vec<_>>().join("\n")));
        }
    }
}

/// The paths in a tree such as `a::{b, c::{d, e}}`.
fn paths(tree: &str) -> Vec<Module> {
    let (mut paths, mut path, mut depths) = (Vec::new(), Module::new(), vec![0]);
    for piece in tree.split_inclusive(['{', ',', '}']) {
        let names = piece.trim_end_matches(['{', ',', '}']).split("::");
        let before = path.len();
        path.extend(names.filter_map(|it| it.split_whitespace().next()).map(String::from));
        if piece.ends_with('{') {
            depths.push(path.len());
            continue;
        }
        paths.extend((path.len() > before).then(|| path.clone()));
        depths.truncate(depths.len() - usize::from(piece.ends_with('}')));
        path.truncate(depths[depths.len() - 1]);
    }
    paths
}

/// The paths in a module's `use` lines.
fn uses(text: &str) -> Vec<Module> {
    let is_start = |before: &str| {
        let line = before.rsplit('\n').next().unwrap().trim();
        line.is_empty() || line.starts_with("pub")
    };
    let statements = text.split(';').filter_map(|it| it.split_once("use "));
    statements.filter(|it| is_start(it.0)).flat_map(|it| paths(it.1)).collect()
}

/// The module that defines what a path names, behind any re-exports. `None` for another crate's.
fn source(from: &Module, path: &Module, all: &BTreeMap<Module, Vec<Module>>) -> Option<Module> {
    let mut module = from.clone();
    for (k, name) in path.iter().enumerate() {
        let child = [&module[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            "self" => {}
            _ if all.contains_key(&child) => module = child,
            _ if k == 0 => return None,
            _ => {
                let passed_on =
                    all[&module].iter().find(|it| it.last() == Some(name) && module != *from);
                return passed_on.map_or(Some(module.clone()), |it| source(&module, it, all));
            }
        }
    }
    Some(module)
}

#[test]
fn a_tree_of_imports_is_taken_apart() {
    let found: Vec<_> =
        paths("a::{self, b::{c, d as e}, f}").iter().map(|it| it.join("::")).collect();
    assert_eq!(found, ["a::self", "a::b::c", "a::b::d", "a::f"]);
}

#[test]
fn no_two_files_import_each_other() {
    let mut all = BTreeMap::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Module::new(), &mut all);
    let imports = |from| all[from].iter().filter_map(|path| source(from, path, &all)).collect();
    let graph: BTreeMap<_, BTreeSet<_>> = all.keys().map(|it| (it, imports(it))).collect();
    assert!(graph.values().map(BTreeSet::len).sum::<usize>() > all.len());
    let pairs = graph.iter().flat_map(|(&a, targets)| targets.iter().map(move |b| (a, b)));
    let mutual = pairs.filter(|&(a, b)| a < b && graph[b].contains(a));
    let names: Vec<_> = mutual.map(|(a, b)| (a.join("::"), b.join("::"))).collect();
    assert!(names.is_empty(), "these import each other: {names:?}");
}

/// The lines of the library's code that have a word such as `--begin`.
fn flags(folder: &Path, found: &mut Vec<String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if path.is_dir() && name != "cli" {
            flags(&path, found);
        } else if path.extension().is_some_and(|it| it == "rs") && !name.ends_with("tests") {
            let has_flag = |line: &&str| {
                let mut words = line.split(['"', ' ', '`']).filter_map(|it| it.strip_prefix("--"));
                !line.trim_start().starts_with("//")
                    && words.any(|word| word.starts_with(|c: char| c.is_ascii_lowercase()))
            };
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            found.extend(lines.filter(has_flag).map(|line| format!("{}: {line}", path.display())));
        }
    }
}

#[test]
fn the_library_names_no_flag() {
    let (mut library, mut command) = (Vec::new(), Vec::new());
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    flags(&source, &mut library);
    flags(&source.join("cli"), &mut command);
    assert!(library.is_empty() && !command.is_empty(), "{library:#?}");
}
