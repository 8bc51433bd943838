//! Writes the random grammars of `tests/random`, and other tests' long or derived declarations, as
//! Rust, so that the attribute compiles them.
//!
//! `ABNF_SEEDS=1000..1200 cargo test -p abnf-tests --test random` tries other random ones.

#[path = "tests/random/model/mod.rs"]
mod model;

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use model::writable::Named;
use model::{CAPACITY, Case, Expr, Holder, Item};

const SEEDS: &str = "10..40";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=ABNF_SEEDS");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("random.rs"), random()?)?;
    fs::write(folder.join("advised.rs"), advised()?)?;
    fs::write(folder.join("conditions.rs"), conditions())?;
    Ok(fs::write(folder.join("large.rs"), large())?)
}

/// The mistakes of `tests/ui` as modules, with each `//~ old => new` applied to the next line that
/// has `old`.
fn advised() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=tests/ui");
    let mut code = String::new();
    for entry in fs::read_dir("tests/ui")? {
        let path = entry?.path();
        let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".rs"))
        else {
            continue;
        };
        let (text, mut edits) = (fs::read_to_string(&path)?, Vec::new());
        writeln!(code, "mod {name} {{")?;
        for line in text.lines() {
            if let Some(edit) = line.trim().strip_prefix("//~").and_then(|it| it.split_once("=>")) {
                edits.push((edit.0.trim(), edit.1.trim().replace('`', "")));
                continue;
            }
            let mut line = line.to_owned();
            edits.retain(|(old, new)| {
                let waits = !line.contains(old);
                line = line.replacen(old, new, 1);
                waits
            });
            writeln!(code, "{line}")?;
        }
        if let Some((old, _)) = edits.first() {
            return Err(format!("{name}.rs has no `{old}` after the edit of it").into());
        }
        writeln!(code, "}}")?;
    }
    Ok(code)
}

/// An enum with a condition of its own on each variant. Those of odd numbers hold.
fn conditions() -> String {
    let variant = |number: usize| {
        let condition = format!("all({})", "all(),".repeat(number));
        format!("#[cfg({}({condition}))] K{number},", ["not", "all"][number % 2])
    };
    let words: Vec<String> = (0..300).map(|number| format!("\"k{number}\"")).collect();
    let (grammar, variants) = (words.join(" / "), (0..300).map(variant).collect::<String>());
    format!(
        "#[abnf(grammar = {:?})] #[derive(Debug, PartialEq)] enum Many {{ {variants} #[abnf(other)] Rest }}",
        format!("many = {grammar}")
    )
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

        let named = Named::new(&case.grammar);
        let tunings = ["(direct_in_debug)", "(states = 0)", "(states = 5, direct_states = 0)"];
        let declarations = [
            ("faithful", named.faithful()),
            ("flat", named.flat(&mut fastrand::Rng::with_seed(seed))),
        ];
        for ((name, types), turn) in declarations.into_iter().zip(seed as usize..) {
            let (text, tuning, is_faithful) = (named.text(), tunings[turn % 3], name == "faithful");
            writeln!(
                code,
                "writes!({name}_{seed}, {seed}, {text:?}, {encoding:?}, {is_faithful}, {tuning}, {{ {types} }});"
            )?;
        }
    }
    Ok(code)
}

fn types(case: &Case) -> String {
    let (grammar, mut code) = (&case.grammar, String::new());
    for (rule, ty) in case.types.iter().enumerate() {
        let variant = |&rule: &usize| {
            format!("{} {},", grammar.keyword(rule).to_uppercase(), fields(case, rule, true))
        };
        let item = match grammar.rules[rule] {
            _ if !ty.variants.is_empty() => {
                let variants: String = ty.variants.iter().map(variant).collect();
                format!("enum R{rule} {{ {variants} #[abnf(other)] Other(Span) }}")
            }
            Expr::Rule(other) => format!("struct R{rule}(Box<R{other}>);"),
            _ if grammar.number == Some(rule) => format!("struct R{rule}(i16);"),
            _ if ty.fields.is_empty() => format!("struct R{rule}(Span);"),
            _ => format!("struct R{rule} {}", fields(case, rule, false)),
        };
        code += &format!("#[abnf({})] #[derive(Debug)] pub {item}", selector(case, rule));
    }
    format!("{{ {code} }}")
}

/// The option that names a rule which has no name.
fn selector(case: &Case, rule: usize) -> String {
    let named = rule < case.grammar.named;
    if named {
        String::new()
    } else {
        format!("rule = {:?},", format!("{:?} ..", case.grammar.keyword(rule)))
    }
}

fn fields(case: &Case, rule: usize, of_variant: bool) -> String {
    let ty = &case.types[rule];
    let unnamed = of_variant && ty.unnamed;
    let label = |name: &str| if unnamed { String::new() } else { format!("{name}:") };
    let field = |field: &model::Field| {
        let name = format!("r{}", field.rule);
        let selector = match selector(case, field.rule) {
            none if none.is_empty() && unnamed => format!("rule = {name:?},"),
            selector => selector,
        };
        let (item, mut options) = match field.item {
            Item::Span => ("Span".to_owned(), selector),
            Item::Nested => (format!("Box<R{}>", field.rule), String::new()),
            Item::Number => ("i16".to_owned(), selector),
            Item::Coded => ("Coded".to_owned(), selector + "coding = crate::coding::Reversed"),
        };
        options += if matches!(field.holder, Holder::Default) { "default = 99..99" } else { "" };
        let ty = match field.holder {
            Holder::One | Holder::Default => item,
            Holder::Array(count) => format!("[{item}; {count}]"),
            Holder::Option => format!("Option<{item}>"),
            Holder::Vec => format!("Vec<{}>", item.trim_start_matches("Box<").replace('>', "")),
            Holder::Bounded => format!("heapless::Vec<{item}, {CAPACITY}>"),
        };
        format!("#[abnf({options})] {} {ty},", label(&name))
    };
    let mut fields: String = ty.fields.iter().map(field).collect();
    if ty.spanned {
        fields +=
            &format!("#[abnf(span)] {} Span, #[abnf(skip)] {} u8", label("at"), label("skipped"));
    }
    if unnamed { format!("({fields})") } else { format!("{{ {fields} }}") }
}
