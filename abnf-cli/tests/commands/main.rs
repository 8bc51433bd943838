//! Each command, end to end.

mod calls;
mod check;
mod convert;
mod diagram;
mod generate;
mod inspect;
mod matching;
mod stated;
#[path = "../support/mod.rs"]
mod support;
mod types;

use support::{Run, command, run};

const LIST: &str = r#"; Lists of words and numbers.
list   = "(" [ item *( SP item ) ] ")"
item   = word / number / list
word   = 1*ALPHA
number = [ "-" ] 1*DIGIT
"#;

/// A temporary folder to run the command in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    /// With one grammar, in `g.abnf`.
    fn abnf(grammar: &str) -> Self {
        Self::new(&[("g.abnf", grammar)])
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    /// Runs a call whose arguments have spaces between them and none in them.
    fn run(&self, call: &str) -> Run {
        self.feed(call, "")
    }

    fn feed(&self, call: &str, input: impl AsRef<[u8]>) -> Run {
        run(self.command(call), input.as_ref())
    }

    /// Runs a call with one more argument, which may be anything.
    fn run_with(&self, call: &str, last: &str) -> Run {
        let mut command = self.command(call);
        command.arg(last);
        run(command, b"")
    }

    fn command(&self, call: &str) -> std::process::Command {
        command(self.0.path(), &call.split_whitespace().collect::<Vec<_>>())
    }
}

impl Run {
    #[track_caller]
    fn prints(self, part: &str) -> Self {
        assert!(self.out.contains(part), "no {part:?} in\n{}", self.out);
        self
    }

    #[track_caller]
    fn says(self, part: &str) -> Self {
        assert!(self.err.contains(part), "no {part:?} in\n{}", self.err);
        self
    }
}
