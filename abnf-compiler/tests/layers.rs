//! No module imports a later stage or a higher layer.
//!
//! A crate's `lib.rs` gives the order: it declares its modules in paragraphs, and a module may name
//! only itself and those of the paragraphs below.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|char: char| !char.is_alphanumeric() && char != '_').filter(|word| !word.is_empty())
}

/// For each module, and each item that the root exports from one, that module and its paragraph.
fn homes(root: &str) -> HashMap<&str, (&str, usize)> {
    let mut homes = HashMap::new();
    for (paragraph, text) in root.split("\n\n").enumerate() {
        for line in text.lines().filter(|line| line.ends_with(';')) {
            if let [.., "mod", module] = words(line).collect::<Vec<_>>()[..] {
                homes.insert(module, (module, paragraph));
            }
        }
    }
    for export in root.split("\npub use ").skip(1) {
        let mut path = words(export.split(';').next().unwrap());
        if let Some(&home) = homes.get(path.next().unwrap()) {
            path.for_each(|item| _ = homes.entry(item).or_insert(home));
        }
    }
    homes
}

/// The first name of a path, or of each path in its braces.
fn heads(path: &str) -> Vec<&str> {
    let mut heads = Vec::from_iter(words(path).next());
    let mut depth = 0;
    for (at, char) in path.char_indices() {
        match char {
            '{' => depth += 1,
            '}' => depth -= 1,
            ',' if depth == 1 && !path[at + 1..].trim_start().starts_with('}') => {
                heads.extend(words(&path[at..]).next());
            }
            _ => {}
        }
        if depth == 0 {
            break;
        }
    }
    heads
}

/// The names that a file or folder takes from the crate's root, which is `depth` modules above it.
fn imports(path: &Path, depth: usize) -> Vec<String> {
    if path.is_dir() {
        let inside = path.read_dir().unwrap().map(|entry| entry.unwrap().path());
        let depth = |path: &Path| depth + usize::from(!path.ends_with("mod.rs"));
        return inside.flat_map(|path| imports(&path, depth(&path))).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = code.collect::<Vec<_>>().join("\n");
    // An indented `super` may be that of an inline module, or of code to emit.
    let code = code.replace(&format!("\nuse {}", "super::".repeat(depth)), "\nuse crate::");
    code.split("crate::").skip(1).flat_map(heads).map(str::to_owned).collect()
}

#[test]
fn each_module_imports_only_those_below_it() {
    for name in ["abnf-compiler", "abnf-runtime"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src");
        let root = fs::read_to_string(folder.join("lib.rs")).unwrap();
        let homes = homes(&root);
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            if stem == "lib" || path.extension().is_some_and(|it| it == "md") {
                continue;
            }
            let &(module, own) = homes.get(stem).expect(stem);
            for import in imports(&path, 1) {
                let Some(&(other, place)) = homes.get(import.as_str()) else { continue };
                assert!(other == module || place > own, "in {name}, {module} imports {other}");
            }
        }
    }
}
