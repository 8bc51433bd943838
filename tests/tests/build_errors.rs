//! What a mistake looks like at build time, and that edits to a grammar are noticed.
//!
//! `TRYBUILD=overwrite cargo test -p abnf-tests --test build_errors` renews the snapshots.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Each case also uses its faulty items, so a follow-on error would show in its snapshot.
#[test]
fn each_mistake_gives_one_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// The same cases, with each message's advice followed. That they build is the test.
#[expect(dead_code, reason = "they are only built")]
#[deny(deprecated)]
mod advised {
    include!(concat!(env!("OUT_DIR"), "/advised.rs"));
}

/// In `//~ old => new`, what stands in backquotes is taken from a message.
#[test]
fn what_is_followed_is_the_advice_that_is_given() {
    let mut pieces = 0;
    for entry in fs::read_dir("tests/ui").unwrap() {
        let path = entry.unwrap().path().with_extension("rs");
        let snapshot = fs::read_to_string(path.with_extension("stderr")).unwrap();
        let messages: String = snapshot.lines().filter(|line| !line.contains(" | ")).collect();
        let source = fs::read_to_string(&path).unwrap();
        let edits = source.lines().filter(|line| line.trim().starts_with("//~"));
        for advice in edits.flat_map(|edit| edit.split('`').skip(1).step_by(2)) {
            assert!(messages.contains(&format!("`{advice}")), "{path:?}: {advice}");
            pieces += 1;
        }
    }
    assert!(pieces > 0);
}

#[test]
fn editing_or_removing_a_grammars_file_rebuilds() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("rebuild");
    let write = |name: &str, text: &str| fs::write(folder.join(name), text).unwrap();
    let run = || {
        // The workspace's target folder has the dependencies built.
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--offline", "--target-dir", "../.."]).current_dir(&folder);
        let output = cargo.output().unwrap();
        String::from_utf8(if output.status.success() { output.stdout } else { output.stderr })
            .unwrap()
    };

    fs::create_dir_all(folder.join("src")).unwrap();
    fs::copy(workspace.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "package = {{ name = 'rebuild', edition = '2024' }}\n\
         dependencies.abnf-runtime.path = {:?}\n\
         [workspace]",
        workspace.join("abnf-runtime")
    );
    write("Cargo.toml", &manifest);
    write(
        "src/main.rs",
        r#"#[abnf_runtime::abnf(file = "own.abnf", import(OTHER = "other.abnf"))]
        struct Edited;
        fn main() { print!("{:?}", Edited::R.prefix("123456789")) }"#,
    );
    write("own.abnf", "r = digits");
    write("other.abnf", "digits = 2DIGIT");
    assert_eq!(run(), "Ok(2)");
    write("own.abnf", "r = 2digits");
    assert_eq!(run(), "Ok(4)");
    write("other.abnf", "digits = 3DIGIT");
    assert_eq!(run(), "Ok(6)");

    fs::remove_file(folder.join("own.abnf")).unwrap();
    let (errors, tried) = (run(), Path::new("rebuild").join("own.abnf"));
    assert!(errors.contains(&format!("{}`", tried.display())), "{errors}");
}
