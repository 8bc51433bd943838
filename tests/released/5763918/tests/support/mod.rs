//! What the tests share.

mod json;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use abnf_runtime::{Error, ErrorKind, Grammar};

pub use json::Json;

/// The kind and offset of a refusal.
#[track_caller]
pub fn fault<T>(result: Result<T, Error>) -> (ErrorKind, usize) {
    let error = result.err().expect("the input is refused");
    (error.kind(), error.offset())
}

#[track_caller]
pub fn assert_limit<T>(result: Result<T, Error>) {
    assert_eq!(fault(result).0, ErrorKind::Limit);
}

pub fn utf16(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

/// `depth` pairs of brackets, one inside the other.
pub fn nest(depth: usize) -> String {
    "(".repeat(depth) + &")".repeat(depth)
}

/// A finished call of the command.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Starts the command in this crate's folder.
pub fn start(arguments: &[&str]) -> Child {
    Command::new(std::env::var_os("ABNF").expect("ABNF is the command's path"))
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env_remove("CLICOLOR_FORCE")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// Calls the command.
pub fn run(arguments: &[&str]) -> Run {
    run_with(arguments, "")
}

/// The same, with standard input.
pub fn run_with(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = start(arguments);
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // The command need not read its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code().expect("the command exits"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8_lossy(&output.stderr).into(),
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{self:#?}");
        self
    }

    /// The object on each line of the output.
    pub fn objects(&self) -> Vec<Json> {
        self.out.lines().map(Json::parse).collect()
    }

    #[track_caller]
    pub fn object(&self) -> Json {
        let [object] = self.objects().try_into().expect("one line of output");
        object
    }

    /// The diagnostics with this code, in the JSON of `check`.
    pub fn diagnostics(&self, code: &str) -> Vec<Json> {
        let all = self.object()["diagnostics"].items().to_vec();
        all.into_iter().filter(|diagnostic| diagnostic["code"] == code).collect()
    }
}

/// Inputs of a rule. One with a `^` is a near miss, and the `^` marks the offset of its error.
pub type Cases<'a> = (&'a str, &'a [&'a str]);

/// An input without its mark, and the fault that the mark stands for.
fn unmark(case: &str) -> (String, Option<(ErrorKind, usize)>) {
    let kind = if case.ends_with('^') { ErrorKind::Incomplete } else { ErrorKind::Mismatch };
    (case.replace('^', ""), case.find('^').map(|offset| (kind, offset)))
}

/// The attribute's grammar `G` and the command with the arguments `grammar` both give these answers.
#[track_caller]
pub fn assert_both<G: Grammar>(grammar: &[&str], table: &[Cases]) {
    assert_rules::<G>(table);
    assert_command(grammar, table);
}

#[track_caller]
pub fn assert_rules<G: Grammar>(table: &[Cases]) {
    for &(name, cases) in table {
        let rule = G::rule_named(name).unwrap_or_else(|| panic!("no rule `{name}`"));
        for case in cases {
            let (input, expected) = unmark(case);
            let found = rule.check(&input).err().map(|error| (error.kind(), error.offset()));
            assert_eq!(found, expected, "{name} on {case:?}");
            assert_eq!(rule.parse(&input).is_ok(), expected.is_none(), "{name} on {case:?}");
        }
    }
}

#[track_caller]
pub fn assert_command(grammar: &[&str], table: &[Cases]) {
    for &(name, cases) in table {
        let cases: Vec<_> = cases.iter().map(|case| unmark(case)).collect();
        let mut arguments =
            [&["match", grammar[0], name, "--format", "json"], &grammar[1..]].concat();
        arguments.extend(cases.iter().flat_map(|case| ["--text", &case.0]));
        let refused = cases.iter().any(|case| case.1.is_some());
        let answers = run(&arguments).exits(refused.into()).objects();
        assert_eq!(answers.len(), cases.len());
        for ((input, expected), answer) in cases.iter().zip(answers) {
            assert_eq!(answer["match"], expected.is_none(), "{name} on {input:?}");
            if let Some((kind, offset)) = *expected {
                let kind = if kind == ErrorKind::Mismatch { "mismatch" } else { "incomplete" };
                assert_eq!(answer["kind"], kind, "{name} on {input:?}");
                assert_eq!(answer["offset"], offset, "{name} on {input:?}");
            }
        }
    }
}

/// The names of a grammar's rules.
pub fn names<G: Grammar>() -> Vec<&'static str> {
    G::all_rules().iter().map(|rule| rule.name()).collect()
}
