//! Writes the random grammars of `tests/random` as Rust, so that the attribute compiles them.
//!
//! `ABNF_SEEDS=1000..1200 cargo test -p abnf-tests --test random` tries others.

#[path = "tests/random/model/mod.rs"]
mod model;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use model::{Case, Holder};

const SEEDS: &str = "0..24";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=ABNF_SEEDS");
    let seeds = env::var("ABNF_SEEDS").unwrap_or(SEEDS.into());
    let (first, end) = seeds.split_once("..").ok_or("ABNF_SEEDS is a range, such as 100..200")?;
    let mut code = String::new();
    for seed in first.parse::<u64>()?..end.parse()? {
        let case = Case::new(seed);
        let (text, types, states) = (case.grammar.to_string(), types(&case), 2 + seed % 7);
        let encoding = if case.grammar.utf8 { "utf-8" } else { "bytes" };
        writeln!(code, "case!(seed_{seed}, {seed}, {text:?}, {encoding:?}, {states}, {types});")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("random.rs"), code)?)
}

fn types(case: &Case) -> String {
    let mut code = String::new();
    for (rule, fields) in case.types.iter().enumerate() {
        code += &format!("#[abnf] #[derive(Debug)] pub struct R{rule} ");
        if fields.is_empty() {
            code += "(Span);";
            continue;
        }
        let fields = fields.iter().map(|field| {
            let item = if field.nested { format!("R{}", field.rule) } else { "Span".into() };
            match field.holder {
                Holder::Option => format!("r{}: Option<Box<{item}>>,", field.rule),
                Holder::Vec => format!("r{}: Vec<{item}>,", field.rule),
            }
        });
        code += &format!("{{ {} }}", fields.collect::<String>());
    }
    format!("{{ {code} }}")
}
