//! The documentation of generated items.

use abnf_format::Encoding;

use crate::compile::{Compiled, Plan};
use crate::diagnostic::enumerate;
use crate::grammar::RuleId;

impl Compiled<'_> {
    /// Markdown that shows a rule as written, and says how it is matched.
    pub fn rule_docs(&self, rule: RuleId) -> String {
        let mut docs = fenced(&self.grammar[rule].text);
        if self.listed[rule.index()] {
            docs += &format!("\n\n{} {}", engine(self.plan(rule)), self.encoding_docs());
        }
        docs
    }

    /// The same for the type at `index`. The fields named `again` are parsed a second time.
    pub fn type_docs(&self, index: usize, again: &[String]) -> String {
        let (rule, plan) = (self.grammar.roots[index], self.type_plan(index));
        let mut docs = format!("{}\n\n{}", fenced(&self.grammar[rule].text), engine(plan));
        if plan.reasons.is_empty() && !self.plan(rule).reasons.is_empty() {
            docs += " Input that it refuses may go to the general engine.";
        }
        if !again.is_empty() {
            let fields = enumerate(again.iter().map(|name| format!("`{name}`")), "and");
            docs += &format!(
                " What {fields} takes is parsed a second time, as the docs of its type say."
            );
        }
        docs + " " + self.encoding_docs()
    }

    /// A sentence on what a terminal value is.
    fn encoding_docs(&self) -> &'static str {
        match self.grammar.encoding {
            Encoding::Bytes => "The encoding is `bytes`: a terminal value is an octet.",
            Encoding::Utf8 => {
                "The encoding is `utf-8`: a terminal value is a Unicode scalar value."
            }
            Encoding::Utf16 => {
                "The encoding is `utf-16`: a terminal value is a Unicode scalar value."
            }
        }
    }
}

fn engine(plan: &Plan) -> String {
    let reasons: Vec<String> = plan.reasons.iter().map(ToString::to_string).collect();
    match (reasons.join("; "), plan.states()) {
        (reasons, _) if reasons.is_empty() => "It is wholly on the tuned path.".to_owned(),
        (reasons, 0) => format!("It runs on the general engine, because of {reasons}."),
        (reasons, _) => format!("It hands some input to the general engine, because of {reasons}."),
    }
}

/// A code block that `text` cannot end, and that is not run as a test.
pub fn fenced(text: &str) -> String {
    let longest = text.split(|char| char != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    let visible = |char: char| match char {
        '\n' => char,
        '\t' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if char.is_control() => char::REPLACEMENT_CHARACTER,
        _ => char,
    };
    format!("{fence}text\n{}\n{fence}", text.trim_end().chars().map(visible).collect::<String>())
}
