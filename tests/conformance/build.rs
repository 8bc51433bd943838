//! Writes a grammar's struct and a test for each line of the small cases.

use std::fmt::Write;
use std::path::Path;

const CASES: &str = "../../../shared/cases/small.jsonl";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={CASES}");
    let lines =
        std::fs::read_to_string(CASES).map_err(|error| format!("cannot read {CASES}: {error}"))?;
    let mut code = String::new();
    for (index, line) in lines.lines().enumerate() {
        let entry: serde_json::Value = serde_json::from_str(line)?;
        let grammar = entry["grammar"].as_str().ok_or("a line has no grammar")?;
        writeln!(
            code,
            "#[test] fn line_{}() {{
                #[abnf(grammar = {grammar:?}, __tuning(direct_in_debug))] struct Small;
                small::<Small>({line:?});
            }}",
            index + 1
        )?;
    }
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("small.rs"), code)?)
}
