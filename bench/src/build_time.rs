//! Build times and binary sizes of a small crate, with Cargo's default profiles.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::ROOT;

const REBUILDS: usize = 3;

fn seconds(command: &mut Command) -> f64 {
    let start = Instant::now();
    assert!(command.status().is_ok_and(|status| status.success()), "{command:?} failed");
    start.elapsed().as_secs_f64()
}

fn cargo(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(folder)
        .args(arguments)
        .arg("--quiet")
        .env("CARGO_TARGET_DIR", folder.join("target"));
    command
}

fn scratch() -> PathBuf {
    let folder = Path::new(ROOT).join("target/build-time");
    fs::create_dir_all(folder.join("src")).unwrap();
    folder
}

/// A program that matches its argument by one rule of a grammar.
fn program(options: &str, function: &str) -> String {
    format!(
        "#[abnf_runtime::abnf({options})] pub struct G;
         pub fn literal(_: &[u8], _: bool) -> abnf_runtime::Hook {{ abnf_runtime::Hook::Mismatch }}
         fn main() {{ assert!(G::{function}(&std::env::args().collect::<String>()).is_err()) }}"
    )
}

/// 500 rules in layers, with keywords, lists, options and nesting.
fn large_grammar() -> String {
    let rule = |n: usize| {
        let [a, b, c] = [2 * n + 1, 2 * n + 2, 3 * n + 5]
            .map(|n| if n < 500 { format!("r{n}") } else { "1*DIGIT".to_owned() });
        match n % 4 {
            0 => format!("r{n} = \"key{n}\" SP {a} [ \";\" {b} ]\n"),
            1 => format!("r{n} = {a} / {b} / DQUOTE *ALPHA DQUOTE\n"),
            2 => format!("r{n} = {a} *( \",\" *WSP {b} )\n"),
            _ => format!("r{n} = \"(\" r{n} \")\" / {a} \"=\" {b} / \"#\" {c}\n"),
        }
    };
    (0..500).map(rule).collect()
}

fn programs() -> Vec<(&'static str, String)> {
    let file = |name: &str| format!("\"{ROOT}/../shared/corpus/grammars/{name}.abnf\"");
    let rfcs = format!("{ROOT}/../shared/corpus/rfcs");
    let pest = format!(
        "#[derive(pest_derive::Parser)] #[grammar = \"{ROOT}/bench/pest/uri.pest\"] struct G;
         fn main() {{ assert!(<G as pest::Parser<_>>::parse(Rule::whole, &std::env::args().collect::<String>()).is_err()) }}"
    );
    let imports = ["URI = rfc3986", "RFC4647 = rfc4647", "RFC5322 = rfc5322", "RFC5646 = rfc5646"]
        .map(|import| {
            import
                .split_once(" = ")
                .map(|(label, name)| format!("{label} = {}", file(name)))
                .unwrap()
        });
    let imap_patch = "TEXT-CHAR = %x01-09 / %x0B-0C / %x0E-7F
        ATOM-CHAR = %x21 / %x23-24 / %x26-27 / %x2B-5B / %x5E-7A / %x7C-7E
        tag = 1*( %x21 / %x23-24 / %x26-27 / %x2C-5B / %x5D-7A / %x7C-7E )
        QUOTED-CHAR = %x01-09 / %x0B-0C / %x0E-21 / %x23-5B / %x5D-7F / %x5C quoted-specials / UTF8-2 / UTF8-3 / UTF8-4
        resp-text-code = atom [ SP 1*( %x01-09 / %x0B-0C / %x0E-5C / %x5E-7F ) ]";
    let imap = format!(
        "file = {}, import(RFC3629 = {}), hooks(literal = literal), patch = {imap_patch:?}",
        file("rfc9051"),
        file("rfc3629")
    );
    vec![
        ("pest, 36 rules", pest),
        (
            "no parser",
            "fn main() { assert!(!std::env::args().collect::<String>().is_empty()) }".to_owned(),
        ),
        ("RFC 3986", program(&format!("file = {}", file("rfc3986")), "uri")),
        ("RFC 5322", program(&format!("file = {}", file("rfc5322")), "message")),
        (
            "RFC 5322, by a constant",
            program(&format!("file = {}", file("rfc5322")), "MESSAGE.check"),
        ),
        ("JSONPath", program(&format!("file = {}", file("rfc9535")), "jsonpath_query")),
        ("Dhall", program(&format!("file = {}", file("dhall")), "hash")),
        ("IMAP", program(&imap, "response")),
        (
            "RFC 9110 with imports",
            program(&format!("file = {}, import({})", file("rfc9110"), imports.join(", ")), "date"),
        ),
        (
            "RFC 7230, with a library",
            program(
                &format!("file = \"{rfcs}/rfc7230.txt\", library = \"{rfcs}\""),
                "request_line",
            ),
        ),
        ("500 rules", program(&format!("grammar = {:?}", large_grammar()), "r0")),
    ]
}

pub fn run() {
    let folder = scratch();
    let manifest = format!(
        "[package]\nname = \"sample\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n\
         abnf-runtime = {{ path = \"{ROOT}/abnf-runtime\" }}\npest = \"2\"\npest_derive = \"2\"\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(format!("{ROOT}/bench/Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    println!(
        "\nA crate that uses one rule: debug rebuild, its ratio to pest's, first debug build, release build, stripped binary"
    );
    let mut pest = None;
    for (name, source) in programs() {
        let build = |arguments: &[&str]| {
            fs::write(folder.join("src/main.rs"), &source).unwrap();
            seconds(&mut cargo(&folder, arguments))
        };
        if pest.is_none() {
            // The dependencies are built here, outside any measurement.
            build(&["build"]);
            build(&["build", "--release"]);
        }
        fs::remove_dir_all(folder.join("target/debug/incremental")).unwrap();
        let first = build(&["build"]);
        let debug = (0..REBUILDS).map(|_| build(&["build"])).fold(f64::INFINITY, f64::min);
        let release = build(&["build", "--release"]);
        let binary = folder.join("target/release/sample");
        seconds(Command::new("strip").arg(&binary));
        let (ratio, size) =
            (debug / *pest.get_or_insert(debug), fs::metadata(binary).unwrap().len() / 1024);
        println!("  {name:<24}{debug:6.2} s{ratio:6.1}{first:8.2} s{release:8.2} s{size:7} KiB");
    }
}

/// `abnf check` on each grammar of the corpus.
pub fn check_command() {
    let folder = scratch();
    seconds(&mut cargo(
        &folder,
        &["build", "--release", "--manifest-path", &format!("{ROOT}/abnf-cli/Cargo.toml")],
    ));
    let time = |path: PathBuf| {
        let mut command = Command::new(folder.join("target/release/abnf"));
        let start = Instant::now();
        let status = command
            .arg("check")
            .arg(&path)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .unwrap();
        assert!(matches!(status.code(), Some(0 | 1)), "{}", path.display());
        (start.elapsed(), path)
    };
    let grammars = fs::read_dir(format!("{ROOT}/../shared/corpus/grammars")).unwrap();
    let (slowest, path) = grammars.map(|entry| time(entry.unwrap().path())).max().unwrap();
    println!(
        "\n=> abnf check, on its slowest grammar, {}: {slowest:.0?}",
        path.file_name().unwrap().display()
    );
}
