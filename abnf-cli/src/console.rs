//! The two output streams and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use abnf_compiler::{Diagnostic, Sources};

use crate::finding::Finding;

/// An exit status. The gravest one met is the process's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// All went well.
    Success = 0,
    /// Input does not match, or the grammar is faulty.
    Refused = 1,
    /// The call is wrong, or a file cannot be read or written.
    Trouble = 2,
}

/// Why a command ends early.
pub enum Stop {
    /// The reason has been shown, and the status set.
    Reported,
    /// Results cannot be written.
    Output(io::Error),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// What a command, or a step of one, comes to.
pub type Outcome<T = ()> = Result<T, Stop>;

/// Where results and messages go.
pub struct Console {
    /// Results.
    pub out: BufWriter<io::StdoutLock<'static>>,
    status: Status,
}

impl Console {
    /// The process's own streams.
    pub fn new() -> Self {
        Self { out: BufWriter::new(io::stdout().lock()), status: Status::Success }
    }

    /// Whether results go to a terminal.
    pub fn is_terminal(&self) -> bool {
        self.out.get_ref().is_terminal()
    }

    /// Makes the exit status at least this grave.
    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Writes a message after the results so far. Its colours reach only a terminal that wants them.
    pub fn say(&mut self, message: impl Display) {
        // A failure to write results comes again at the next write, and one to write a message has
        // nowhere to be told.
        let _ = self.out.flush();
        let _ = anstream::stderr().write_all(format!("{message}\n").as_bytes());
    }

    /// Shows a finding, and raises the status to its own.
    pub fn report(&mut self, finding: &Finding, sources: &Sources) {
        self.raise(finding.status);
        self.say(finding.render(sources));
    }

    /// Shows an error that has no place in a grammar.
    pub fn fail(&mut self, status: Status, message: impl Into<String>) -> Stop {
        self.report(&Finding::error(status, message), &Sources::default());
        Stop::Reported
    }

    /// The value of a compiler's pass, or its error shown.
    pub fn accept<T>(
        &mut self,
        result: Result<T, impl Into<Box<Diagnostic>>>,
        sources: &Sources,
    ) -> Outcome<T> {
        result.map_err(|error| {
            self.report(&Finding::from(&*error.into()), sources);
            Stop::Reported
        })
    }

    /// Writes the last results. A reader that has gone away has all that it wanted.
    pub fn finish(mut self, outcome: Outcome) -> ExitCode {
        if let Err(Stop::Output(error)) = outcome.and_then(|()| Ok(self.out.flush()?))
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            self.fail(Status::Trouble, format!("cannot write the results: {error}"));
        }
        ExitCode::from(self.status as u8)
    }
}
