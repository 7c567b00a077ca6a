//! The folders of `src` import in one direction, and no files import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each may import those before it. docs/architecture.md says what they are for.
const LAYERS: [&str; 12] = [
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
    "cli",
];

/// The words of a path in Rust.
type Words = Vec<String>;

struct File {
    /// Without comments and inline tests.
    code: String,
    /// Each name that a `use` brings in, with its path.
    imports: Vec<(String, Words)>,
}

/// The files of `src`, by their modules' paths.
struct Sources(BTreeMap<Words, File>);

impl File {
    fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {").map(str::trim);
        let code = lines.filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join("\n");
        let statements = ["\nuse ", "\npub use ", "\npub(crate) use ", "\npub(super) use "].map(|start| {
            format!("\n{code}")
                .split(start)
                .skip(1)
                .flat_map(|rest| paths_in(rest.split(';').next().unwrap()))
                .collect()
        });
        let imports = <[Vec<String>]>::concat(&statements).into_iter().map(|import| {
            let (path, name) = import.split_once(" as ").unwrap_or((&import, ""));
            let path = words(path.trim_end_matches("::self"));
            (if name.is_empty() { path[path.len() - 1].clone() } else { name.into() }, path)
        });
        Self { imports: imports.collect(), code }
    }

    /// Those of its imports, and those that its code spells out.
    fn paths(&self) -> impl Iterator<Item = Words> {
        let spelt = self.code.split(|sign: char| !(sign.is_alphanumeric() || "_:".contains(sign)));
        let spelt = spelt.filter(|path| path.contains("::") && !path.ends_with(':')).map(words);
        self.imports.iter().map(|(_, path)| path.clone()).filter(|path| !path.contains(&"*".into())).chain(spelt)
    }
}

fn words(path: &str) -> Words {
    path.split("::").map(String::from).collect()
}

/// Multiplies out the braces of a `use`.
fn paths_in(tree: &str) -> Vec<String> {
    let Some((start, inner)) = tree.trim().strip_suffix('}').and_then(|rest| rest.split_once('{')) else {
        return vec![tree.trim().into()];
    };
    let mut depth = 0;
    let branches = inner.split(|sign| {
        depth += i32::from(sign == '{') - i32::from(sign == '}');
        sign == ',' && depth == 0
    });
    branches.flat_map(paths_in).filter(|end| !end.is_empty()).map(|end| format!("{start}{end}")).collect()
}

impl Sources {
    fn read() -> Self {
        let mut sources = Self(BTreeMap::new());
        sources.add(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
        sources
    }

    fn add(&mut self, folder: &Path, module: &[String]) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let own =
                if ["lib", "main", "mod"].contains(&name) { module.into() } else { [module, &[name.into()]].concat() };
            if path.is_dir() {
                self.add(&path, &own);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.0.insert(own, File::read(&path));
            }
        }
    }

    /// The file that defines what a path names, however often that is re-exported. For another crate's it is `from`.
    fn home(&self, from: &[String], path: &[String]) -> Words {
        let Some((word, rest)) = path.split_first() else { return from.into() };
        let child = [from, &path[..1]].concat();
        let import = self.0[from].imports.iter().find(|(name, path)| name == word && path[0] != *word);
        match (word.as_str(), import) {
            // The command line is a crate of its own.
            ("crate", _) => self.home(&from[..usize::from(from.first().is_some_and(|own| own == "cli"))], rest),
            ("super", _) => self.home(&from[..from.len() - 1], rest),
            ("self", _) => self.home(from, rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            (_, Some((_, imported))) => self.home(from, &[imported, rest].concat()),
            _ => from.into(),
        }
    }

    /// The files that one imports. A `mod.rs` and the files below it are one whole, so they may use what it defines.
    fn imported_by(&self, module: &[String]) -> BTreeSet<Words> {
        let homes = self.0[module].paths().map(|path| self.home(module, &path));
        homes.filter(|home| !module.starts_with(home)).collect()
    }
}

#[test]
fn each_folder_imports_only_those_before_it() {
    let sources = Sources::read();
    let layer = |module: &Words| LAYERS.iter().position(|layer| module.first().is_some_and(|folder| folder == layer));
    for module in sources.0.keys().filter(|module| module.len() > 1 || layer(module).is_some()) {
        let own = layer(module).expect("a new folder needs its place");
        let above = sources.imported_by(module).into_iter().find(|other| layer(other) > Some(own));
        assert_eq!(above, None, "{} imports from a folder above its own", module.join("/"));
    }
}

#[test]
fn no_files_import_each_other() {
    let sources = Sources::read();
    let imports: BTreeMap<_, _> = sources.0.keys().map(|module| (module, sources.imported_by(module))).collect();
    for &first in imports.keys() {
        let mut seen = BTreeSet::new();
        let mut chains = vec![(first.join("/"), first)];
        while let Some((chain, end)) = chains.pop() {
            assert!(!imports[end].contains(first), "these import each other in a circle: {chain}");
            for next in imports[end].iter().filter(|&next| seen.insert(next)) {
                chains.push((format!("{chain}, {}", next.join("/")), next));
            }
        }
    }
}

/// That way a folder could import from above unseen.
#[test]
fn no_file_takes_a_name_from_its_former_folder() {
    let sources = Sources::read();
    let former = &sources.0[&words("former_paths")].imports;
    for (module, file) in &sources.0 {
        for path in file.paths().filter(|path| ["crate", "super"].contains(&path[0].as_str())) {
            let name = &path[path.len() - 1];
            let is_listed = former.iter().any(|(own, _)| own == name);
            let home = sources.home(module, &path);
            let is_defined = home.ends_with(&path[path.len() - 1..]) || sources.0[&home].code.contains(name.as_str());
            assert!(!is_listed || is_defined, "{} uses {}", module.join("/"), path.join("::"));
        }
    }
}
