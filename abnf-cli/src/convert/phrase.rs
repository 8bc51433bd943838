//! An expression as words that a line may break between.

use abnf_compiler::source::Span;

/// How tightly a phrase holds together, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Alternation,
    Concatenation,
    Exception,
    Repetition,
    Element,
}

/// An element, with the brackets and operators that cling to it.
#[derive(Clone)]
pub(super) struct Word {
    pub text: String,
    /// Where the element was written, which tells the comments that go with it.
    pub span: Span,
    /// Whether it starts an alternative of the whole phrase, other than the first.
    pub starts_alternative: bool,
}

/// One or more words.
#[derive(Clone)]
pub(super) struct Phrase {
    pub words: Vec<Word>,
    binding: Binding,
}

impl Phrase {
    pub fn element(text: impl Into<String>, span: Span) -> Self {
        let word = Word { text: text.into(), span, starts_alternative: false };
        Self { words: vec![word], binding: Binding::Element }
    }

    /// The phrase with text before and after it.
    pub fn between(mut self, before: &str, after: &str, binding: Binding) -> Self {
        self.words.iter_mut().for_each(|word| word.starts_alternative = false);
        self.words[0].text.insert_str(0, before);
        let last = self.words.len() - 1;
        self.words[last].text += after;
        Self { binding, ..self }
    }

    /// The phrase, in parentheses if it binds more loosely than `least`.
    pub fn binding(self, least: Binding) -> Self {
        if self.binding < least { self.between("( ", " )", Binding::Element) } else { self }
    }

    /// Parts in turn, each but the last with `comma` after it.
    pub fn concatenation(parts: Vec<Self>, comma: &str) -> Self {
        let last = parts.len() - 1;
        Self::join(parts, Binding::Concatenation, |place, part| {
            let comma = if place < last { comma } else { "" };
            part.binding(Binding::Concatenation).between("", comma, Binding::Element)
        })
    }

    /// Alternatives, each but the first with `bar` before it.
    pub fn alternation(parts: Vec<Self>, bar: &str) -> Self {
        Self::join(parts, Binding::Alternation, |place, mut part| {
            if place > 0 {
                part.words[0].text.insert_str(0, bar);
                part.words[0].starts_alternative = true;
            }
            part
        })
    }

    /// `kept - refused`.
    pub fn exception(kept: Self, refused: Self) -> Self {
        Self::join(vec![kept, refused], Binding::Exception, |place, side| {
            let minus = if place > 0 { "- " } else { "" };
            side.binding(Binding::Repetition).between(minus, "", Binding::Element)
        })
    }

    fn join(mut parts: Vec<Self>, binding: Binding, dress: impl Fn(usize, Self) -> Self) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let words =
            parts.into_iter().enumerate().flat_map(|(place, part)| dress(place, part).words);
        Self { words: words.collect(), binding }
    }
}
