//! Writes the random grammars of `tests/random` and the large ones of `tests/limits` as Rust, so
//! that the attribute compiles them.
//!
//! `ABNF_SEEDS=1000..1200 cargo test -p abnf-tests --test random` tries other random ones.

#[path = "tests/random/model/mod.rs"]
mod model;

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use model::{Case, Expr, Holder};

const SEEDS: &str = "14..42";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=ABNF_SEEDS");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("random.rs"), random()?)?;
    Ok(fs::write(folder.join("large.rs"), large())?)
}

fn large() -> String {
    let rules = |count: usize, body: fn(usize) -> String| -> String {
        (0..count).map(|rule| format!("r{rule} = {}\n", body(rule))).collect()
    };
    let wide = |rule| {
        let [first, second] = [1, 8].map(|step| (rule + step) % 500);
        format!(r#""{rule}" [ "(" r{first} *( "," ( r{second} / r{} ) ) ")" ]"#, (first + 1) % 500)
    };
    let keywords: Vec<String> = (0..3000).map(|word| format!("\"k{word};\"")).collect();
    let grammars = [
        ("Wide", rules(500, wide)),
        ("Chain", rules(3000, |rule| format!("r{}", rule + 1)) + "r3000 = \"a\""),
        ("Doubling", rules(64, |rule| format!("r{0} r{0}", rule + 1)) + "r64 = \"a\""),
        ("Optional", rules(64, |rule| format!("r{0} r{0}", rule + 1)) + "r64 = [ \"a\" ]"),
        ("Either", rules(64, |rule| format!("r{0} \"b\" / r{0} \"c\"", rule + 1)) + "r64 = \"a\""),
        ("Literal", format!("r = \"{}\"", "ab".repeat(10_000))),
        ("Keywords", format!("r = {}", keywords.join(" / "))),
    ];
    grammars.map(|(name, text)| format!("#[abnf(grammar = {text:?})] struct {name};\n")).concat()
}

fn random() -> Result<String, Box<dyn Error>> {
    let seeds = env::var("ABNF_SEEDS").unwrap_or(SEEDS.into());
    let (first, end) = seeds.split_once("..").ok_or("ABNF_SEEDS is a range, such as 100..200")?;
    let mut code = String::new();
    for seed in first.parse::<u64>()?..end.parse()? {
        let case = Case::new(seed);
        let (text, types, states) = (case.grammar.to_string(), types(&case), 2 + seed % 7);
        let encoding = if case.grammar.utf8 { "utf-8" } else { "bytes" };
        writeln!(code, "case!(seed_{seed}, {seed}, {text:?}, {encoding:?}, {states}, {types});")?;
    }
    Ok(code)
}

fn types(case: &Case) -> String {
    let mut code = String::new();
    for (rule, fields) in case.types.iter().enumerate() {
        code += &format!("#[abnf] #[derive(Debug)] pub struct R{rule} ");
        if fields.is_empty() {
            code += &match case.grammar.rules[rule] {
                Expr::Rule(other) => format!("(Box<R{other}>);"),
                _ => "(Span);".to_owned(),
            };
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
