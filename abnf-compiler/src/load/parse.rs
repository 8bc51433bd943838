//! Parses every text into definitions.

use super::texts::{Content, Text, Texts};
use crate::diagnostic::{Code, Culprit, Diagnostic};
use crate::grammar::{CORE_RULES, Definitions};
use crate::options::{Notation, Options};
use crate::source::{Comment, Excerpt};
use crate::syntax::ebnf::{self, Vocabulary};
use crate::syntax::{Author, Definition, Parsed, abnf};

/// The diagnostics and comments that belong to no rule.
#[derive(Default)]
pub(super) struct Loose {
    /// Errors after which any rule may be missing.
    pub gaps: Vec<Diagnostic>,
    /// About text outside the rules of the inputs.
    pub own_strays: Vec<Diagnostic>,
    /// About text outside the rules of the imports.
    pub imported_strays: Vec<Diagnostic>,
    /// What counts whichever rules are used.
    pub others: Vec<Diagnostic>,
    pub comments: Vec<Comment>,
}

pub(super) fn definitions(all: &mut Texts, options: &Options) -> (Definitions, Loose) {
    let core = all.add_source("<core rules>".to_owned(), CORE_RULES.to_owned());
    let mut definitions = Definitions {
        own: Vec::new(),
        imports: vec![Vec::new(); options.imports.len()],
        cited: Vec::new(),
        bindings: Default::default(),
        patches: vec![Vec::new(); options.patches.len()],
        core: abnf::parse(&core, Author::Publisher).definitions,
    };
    let mut loose = Loose { gaps: all.errors.clone(), ..Loose::default() };
    let is_document = |text: &Text| {
        matches!((&text.content, text.culprit), (Content::Document(..), Culprit::Input(_)))
    };
    if options.section.is_some() && loose.gaps.is_empty() && !all.texts.iter().any(is_document) {
        let error = Diagnostic::new(Code::InvalidOption, "`section` needs a whole document");
        let help = "no `file` is RFC text, XML or Markdown; remove `section`";
        loose.others.push(error.help(help).blame(Culprit::Section));
    }

    // The imports come first, since their names tell how the words of an EBNF grammar divide.
    let (imports, own): (Vec<_>, Vec<_>) =
        all.texts.iter().partition(|text| matches!(text.culprit, Culprit::Import(_)));
    for text in imports {
        let vocabulary = vocabulary(&[text], definitions.core.iter());
        add(text, &vocabulary, all, &mut definitions, &mut loose);
    }
    let mut vocabulary =
        vocabulary(&own, definitions.imports.iter().flatten().chain(&definitions.core));
    options.hooks.iter().for_each(|hook| vocabulary.add(hook));
    for text in own {
        add(text, &vocabulary, all, &mut definitions, &mut loose);
    }

    let picks_from_imports = options.inputs.is_empty() && options.rules.is_some();
    let explained = !loose.gaps.is_empty() || loose.own_strays.iter().any(Diagnostic::is_error);
    if definitions.own.is_empty() && !picks_from_imports && !explained {
        let first = all.texts.first().filter(|text| matches!(text.culprit, Culprit::Input(_)));
        loose.gaps.push(first.map_or_else(no_input, |text| no_rules(text, all)));
    }
    (definitions, loose)
}

fn vocabulary<'a>(texts: &[&Text], known: impl Iterator<Item = &'a Definition>) -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    let excerpts: Vec<&Excerpt> = texts.iter().flat_map(|text| text.ebnf()).collect();
    if !excerpts.is_empty() {
        known.for_each(|definition| vocabulary.add(&definition.name.text));
        excerpts.into_iter().flat_map(ebnf::defined_names).for_each(|name| vocabulary.add(&name));
    }
    vocabulary
}

/// The rules of a document of the library. Its faults matter only in those that are needed.
pub(super) fn cited(text: &Text, core: &[Definition]) -> Vec<Definition> {
    parse(text, &vocabulary(&[text], core.iter())).map_or(Vec::new(), |parsed| parsed.definitions)
}

/// Parses a text, and puts what it holds where that belongs.
fn add(text: &Text, vocabulary: &Vocabulary, all: &Texts, to: &mut Definitions, loose: &mut Loose) {
    let parsed = match parse(text, vocabulary) {
        Ok(parsed) => parsed,
        Err(mut error) => {
            error.message = format!("`{}` {}", all.sources[text.source].name(), error.message);
            let own = matches!(text.culprit, Culprit::Input(_));
            return loose.gaps.push(error.blame(if own { Culprit::Section } else { text.culprit }));
        }
    };
    let (definitions, strays) = match text.culprit {
        Culprit::Import(index) => (&mut to.imports[index], &mut loose.imported_strays),
        Culprit::Patch(index) => (&mut to.patches[index], &mut loose.others),
        _ => (&mut to.own, &mut loose.own_strays),
    };
    // One input of several may be just a comment, but nothing else has a reason to be empty.
    let may_be_empty =
        matches!(text.culprit, Culprit::Input(_)) && !matches!(text.content, Content::Document(..));
    if parsed.definitions.is_empty() && !parsed.has_errors() && !may_be_empty {
        loose.gaps.push(no_rules(text, all));
    }
    definitions.extend(parsed.definitions);
    strays.extend(parsed.strays);
    loose.comments.extend(parsed.comments);
    loose.gaps.extend(parsed.fatal);
}

fn parse(text: &Text, vocabulary: &Vocabulary) -> Result<Parsed, Box<Diagnostic>> {
    let author =
        if let Culprit::Patch(_) = text.culprit { Author::User } else { Author::Publisher };
    let read = |excerpt: &Excerpt, notation| match notation {
        Notation::Abnf => abnf::parse(excerpt, author),
        Notation::Ebnf => ebnf::parse(excerpt, vocabulary, author, text.guessed),
    };
    Ok(match &text.content {
        Content::Grammar(excerpt, notation) => read(excerpt, *notation),
        Content::EbnfOrAbnf(excerpt) => {
            let (ebnf, abnf) = (
                ebnf::standard(excerpt, vocabulary, author, text.guessed),
                read(excerpt, Notation::Abnf),
            );
            // As EBNF, `x =/ y` would be `x` with an empty first alternative.
            let extends = abnf.definitions.iter().any(|definition| definition.extends);
            if (ebnf.has_errors() || extends) && !abnf.has_errors() {
                abnf
            } else {
                read(excerpt, Notation::Ebnf)
            }
        }
        Content::Document(document, part) => {
            document.grammar(part, |excerpt| read(excerpt, document.notation))?
        }
    })
}

fn no_input() -> Diagnostic {
    Diagnostic::new(Code::NoRules, "there is no grammar").help("give one with `file` or `grammar`")
}

fn no_rules(text: &Text, all: &Texts) -> Diagnostic {
    let help = match text.content {
        Content::Document(..) => {
            "rules are read from code blocks whose type begins with `abnf`, else from lines that \
             start `name =`"
        }
        _ => "a rule is written `name = elements`",
    };
    let message = format!("`{}` has no rules", all.sources[text.source].name());
    Diagnostic::new(Code::NoRules, message).help(help).blame(text.culprit)
}
