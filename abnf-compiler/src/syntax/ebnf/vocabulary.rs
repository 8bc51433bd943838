//! Tells a name of several words from a sequence of names.

use std::collections::HashSet;
use std::ops::Range;

/// A name has at most this many words, which keeps the search linear.
pub(super) const MAX_WORDS: usize = 32;

/// The names that a grammar can refer to.
#[derive(Default)]
pub(crate) struct Vocabulary {
    names: HashSet<String>,
    /// Each name cut short after each of its words but the last.
    beginnings: HashSet<String>,
}

/// A word among adjacent ones.
pub(super) struct Word<'a> {
    pub text: &'a str,
    /// Whether a hyphen, with no spaces, joins it to the word before.
    pub hyphenated: bool,
}

/// Which words form each name, in order.
pub(super) type Reading = Vec<Range<usize>>;

pub(super) enum Division {
    One(Reading),
    Ambiguous(Reading, Reading),
    /// No reading resolves. This one takes the longest known name at each step.
    Unknown(Reading),
}

/// The name that words spell.
pub(super) fn spell(words: &[Word<'_>]) -> String {
    let mut name = String::new();
    words.iter().for_each(|word| extend(&mut name, word));
    name
}

fn extend(name: &mut String, word: &Word<'_>) {
    if !name.is_empty() {
        name.push(if word.hyphenated { '-' } else { ' ' });
    }
    name.push_str(word.text);
}

impl Vocabulary {
    pub fn add(&mut self, name: &str) {
        for (at, _) in name.match_indices([' ', '-']).take(MAX_WORDS - 1) {
            self.beginnings.insert(name[..at].to_owned());
        }
        self.names.insert(name.to_owned());
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(super) fn divide(&self, words: &[Word<'_>]) -> Division {
        let ends: Vec<Vec<usize>> = (0..words.len()).map(|start| self.ends(words, start)).collect();
        let mut completes = vec![true; words.len() + 1];
        for start in (0..words.len()).rev() {
            completes[start] = ends[start].iter().any(|&end| completes[end]);
        }
        let choices = |start: usize| ends[start].iter().copied().filter(|&end| completes[end]);
        let read = |choose: &dyn Fn(usize) -> Option<usize>| {
            let name_at = |start: usize| {
                let unknown =
                    || (start + 1..).find(|&end| words.get(end).is_none_or(|w| !w.hyphenated));
                (start < words.len()).then(|| Some(start..choose(start).or_else(unknown)?))?
            };
            std::iter::successors(name_at(0), |name| name_at(name.end)).collect::<Reading>()
        };
        if !completes[0] {
            let is_apart = |&end: &usize| words.get(end).is_none_or(|word| !word.hyphenated);
            return Division::Unknown(read(&|start| ends[start].iter().copied().rfind(is_apart)));
        }
        let longest = read(&|start| choices(start).next_back());
        let shortest = read(&|start| choices(start).next());
        if longest == shortest {
            Division::One(longest)
        } else {
            Division::Ambiguous(longest, shortest)
        }
    }

    /// Where the known names that begin at `start` end, the nearest first.
    fn ends(&self, words: &[Word<'_>], start: usize) -> Vec<usize> {
        let (mut name, mut ends) = (String::new(), Vec::new());
        for (end, word) in (start + 1..).zip(&words[start..]) {
            extend(&mut name, word);
            let bare = name.rsplit(':').next().unwrap_or_default();
            if self.names.contains(bare) {
                ends.push(end);
            }
            if !self.beginnings.contains(bare) {
                break;
            }
        }
        ends
    }
}
