//! A grammar running on the general engine.

use abnf_compiler::grammar::RuleId;
use abnf_compiler::sentence::{Engine, Refusal};
use abnf_compiler::{Diagnostic, Executable, Grammar, Limits};
use abnf_runtime::__private::{self as runtime, Extent, General, Record};
use abnf_runtime::{Error, ErrorKind, Hook};

/// Matches input against any rule of a grammar.
///
/// Input is what the engines read: under UTF-16, each unit as two bytes with the low one first.
/// A hooked rule matches nothing here, so only a match is conclusive for a rule that
/// [reaches one](Grammar::reached_hook).
pub struct Interpreter(General);

impl Interpreter {
    /// Builds the grammar's program. The engine wants it for the life of the process, so it is
    /// never freed.
    ///
    /// # Errors
    ///
    /// If an exception is too large.
    pub fn new(grammar: &Grammar, limits: Limits) -> Result<Self, Box<Diagnostic>> {
        let Executable { program, vocabulary } = Executable::new(grammar)?;
        let vocabulary = vocabulary.into_iter().map(|(name, set)| (&*name.leak(), set));
        let refuse: fn(&[u8], bool) -> Hook = |_, _| Hook::Mismatch;
        let last_hook = grammar.rules.iter().filter_map(|rule| rule.hook).max();
        let hooks = last_hook.map_or(0, |hook| hook.0 as usize + 1);
        let settings = runtime::Settings {
            encoding: grammar.encoding,
            limits,
            vocabulary: vocabulary.collect::<Vec<_>>().leak(),
            hooks: vec![("a hook", refuse); hooks].leak(),
        };
        Ok(Self(General::new(Box::leak(Box::new(settings)), program.leak())))
    }

    /// Matches the whole input.
    ///
    /// # Errors
    ///
    /// If the rule does not derive the input, or the input passes a limit.
    pub fn check(&self, rule: RuleId, input: &[u8]) -> Result<(), Error> {
        self.0.recognize(rule.0, input, Extent::Whole).map(drop)
    }

    /// The nodes of the whole input's preferred parse, in the order in which they start.
    ///
    /// # Errors
    ///
    /// As for [`Interpreter::check`].
    pub fn parse(&self, rule: RuleId, input: &[u8]) -> Result<Vec<Record>, Error> {
        let verdict = &mut || self.0.recognize(rule.0, input, Extent::Whole);
        self.0.tree(rule.0, input, verdict)
    }
}

impl Engine for Interpreter {
    fn accept(&self, rule: RuleId, input: &[u8]) -> Result<(), Refusal> {
        self.check(rule, input).map_err(|error| match error.kind() {
            ErrorKind::Limit => Refusal::Limit(error.to_string()),
            _ => Refusal::Mismatch(error.to_string()),
        })
    }
}
