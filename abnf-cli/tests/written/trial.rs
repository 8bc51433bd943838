//! Building what `abnf types` writes, and sending sentences through parse, write and parse.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Run, command, run};

const MAIN: &str = r#"#![deny(warnings)]

macro_rules! try_all {
    ($module:ident :: $root:ident, $input:expr, $sentences:expr) => {
        for sentence in $sentences {
            let about = format!("{}, {:?}", stringify!($module), sentence.escape_ascii().to_string());
            let input = $input(sentence.to_vec());
            let (value, mut text) = ($module::$root::parse(&input).expect(&about), Vec::new());
            value.write_to(&mut text).expect(&about);
            assert_eq!($module::$root::parse(&text).as_ref(), Ok(&value), "{about}");
        }
    };
}
"#;

/// A program with a module for each grammar.
pub struct Trial {
    name: &'static str,
    folder: PathBuf,
    modules: String,
    calls: String,
    count: usize,
}

impl Trial {
    pub fn new(name: &'static str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        Self { name, folder, modules: String::new(), calls: String::new(), count: 0 }
    }

    /// Saves a grammar, and gives its path from the program's folder.
    pub fn save(&self, extension: &str, grammar: &str) -> String {
        let name = format!("g{}.{extension}", self.count);
        fs::write(self.folder.join(&name), grammar).unwrap();
        name
    }

    pub fn abnf(&self, arguments: &[&[&str]]) -> Run {
        run(command(&self.folder, &arguments.concat()), b"")
    }

    /// Adds the types of a grammar and a rule with their flags. `shape` has the flags of `types` alone.
    pub fn add(&mut self, grammar: &[&str], shape: &[&str]) {
        let name = format!("g{}", self.count);
        println!("{name}: {grammar:?} {shape:?}");
        let module = self.abnf(&[&["types", "--name", &name], grammar, shape]).exits(0).out;
        let mut words = module.split(|char: char| !char.is_alphanumeric());
        let root = words.find(|word| !["", "Parses", "and", "writes"].contains(word)).unwrap();

        // The command has tried the first seeds itself.
        let cover =
            |seed| self.abnf(&[&["generate", "--cover", "--format=json", seed], grammar]).json();
        let mut sentences = String::new();
        for sentence in ["--seed=0", "--seed=1000"].into_iter().flat_map(cover) {
            let escaped = match (sentence["input"].as_str(), sentence["input_hex"].as_str()) {
                (Some(text), _) => text.as_bytes().escape_ascii().to_string(),
                (_, hex) => (0..)
                    .step_by(2)
                    .map_while(|at| Some(format!("\\x{}", hex?.get(at..at + 2)?)))
                    .collect(),
            };
            write!(sentences, "&b\"{escaped}\"[..], ").unwrap();
        }
        assert_ne!(sentences, "", "{grammar:?} has no sentence");
        let input = match grammar.contains(&"--encoding=utf-16") {
            true => "|it| String::from_utf8(it).unwrap().encode_utf16().collect::<Vec<u16>>()",
            false => "|it| it",
        };
        writeln!(self.calls, "try_all!({name}::{root}, {input}, [{sentences}]);").unwrap();
        self.modules += &format!("\n{module}");
        self.count += 1;
    }

    /// Checks the modules' layout, and builds and runs the program. Gives the number of modules.
    pub fn finish(self) -> usize {
        let Self { name, folder, modules, calls, count } = self;
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\nabnf-runtime.path = {:?}\n",
            root.join("abnf-runtime")
        );
        let files = [
            ("Cargo.toml", manifest),
            ("Cargo.lock", fs::read_to_string(root.join("Cargo.lock")).unwrap()),
            ("rustfmt.toml", String::new()),
            ("src/types.rs", modules.trim_start().to_owned()),
            ("src/main.rs", format!("{MAIN}include!(\"types.rs\");\nfn main() {{\n{calls}}}\n")),
        ];
        files.iter().for_each(|(path, text)| fs::write(folder.join(path), text).unwrap());
        let succeeds = |program: &str, arguments: &[&str]| {
            let mut command = Command::new(program);
            command
                .args(arguments)
                .current_dir(&folder)
                .env("CARGO_TARGET_DIR", folder.join("../.."));
            run(command, b"").exits(0);
        };
        succeeds("rustfmt", &["--edition=2024", "--check", "src/types.rs"]);
        succeeds(env!("CARGO"), &["run", "--quiet"]);
        count
    }
}
