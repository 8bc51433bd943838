//! Makes a module of each shared program that races formats. Their patches restate published rules,
//! so like the corpus they are read in place.

use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (root, out) = (env::var("CARGO_MANIFEST_DIR")?, env::var("OUT_DIR")?);
    for name in ["protocols", "formats", "reading"] {
        let program = format!("{root}/../../shared/programs/speed-{name}.rs");
        println!("cargo::rerun-if-changed={program}");
        let text = fs::read_to_string(&program).map_err(|error| format!("{program}: {error}"))?;
        // The module round it has the attributes, and the functions that the program includes.
        let lines =
            text.lines().filter(|line| !line.starts_with("#![") && !line.starts_with("include!"));
        let module =
            lines.collect::<Vec<_>>().join("\n").replace("{CORPUS}", "../../shared/corpus");
        fs::write(Path::new(&out).join(name), module)?;
    }
    Ok(())
}
