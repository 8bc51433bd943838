//! Makes a module of the shared program that races whole protocols. Its patches restate published
//! rules, so like the corpus it is read in place.

use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = env::var("CARGO_MANIFEST_DIR")?;
    let program = format!("{root}/../../shared/programs/speed-protocols.rs");
    println!("cargo::rerun-if-changed={program}");
    let text = fs::read_to_string(&program).map_err(|error| format!("{program}: {error}"))?;
    // The module's own file has the attributes, and the functions that the program includes.
    let lines =
        text.lines().filter(|line| !line.starts_with("#![") && !line.starts_with("include!"));
    let module = lines.collect::<Vec<_>>().join("\n").replace("{CORPUS}", "../../shared/corpus");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("protocols.rs"), module)?)
}
