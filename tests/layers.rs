//! The folders of `src` import in one direction, so there are no circles among them.

use std::path::{Path, PathBuf};

/// Each may import those before it. docs/architecture.md says what they are for.
const LAYERS: [&str; 11] = [
    "numerics",
    "runtime",
    "mesh",
    "spline",
    "collocation",
    "transport",
    "picture",
    "formats",
    "render",
    "jobs",
    "wasm",
];

/// Names that `lib.rs` offers under another path than their folder's.
const HOMES: [(&str, &str); 6] = [
    ("Probe", "spline"),
    ("Error", "runtime"),
    ("Result", "runtime"),
    ("Observer", "runtime"),
    ("Progress", "runtime"),
    ("Unobserved", "runtime"),
];

fn source_files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { source_files(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// The folders that a file's paths lead into, comments aside.
fn imported_folders(file: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(file).unwrap();
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let paths = ["crate::", "use super::"].into_iter().flat_map(|start| code.split(start).skip(1));
    let words = paths.flat_map(|path| {
        let end = path.find(|own: char| !(own.is_alphanumeric() || "_:{}, ".contains(own))).unwrap_or(path.len());
        path[..end].split([':', '{', '}', ',', ' '])
    });
    words.map(|word| HOMES.iter().find(|home| home.0 == word).map_or(word, |home| home.1).into()).collect()
}

#[test]
fn each_folder_imports_only_those_before_it() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let folders = src.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    for folder in folders.filter(|folder| !folder.ends_with("cli")) {
        let own = LAYERS.iter().position(|layer| folder.ends_with(layer)).expect("a new folder needs its place");
        for file in source_files(&folder) {
            let above = imported_folders(&file).into_iter().find(|name| LAYERS[own + 1..].contains(&name.as_str()));
            assert_eq!(above, None, "{} imports from a folder above its own", file.display());
        }
    }
}
