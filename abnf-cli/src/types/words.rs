//! Names as lists of English words.

/// What each sign of ASCII is called.
const SIGNS: &str = "!bang \"quote #hash $dollar %percent &ampersand 'apostrophe (paren )close-paren \
    *star +plus ,comma -minus .dot /slash :colon ;semicolon <less =equals >greater ?question @at \
    [bracket \\backslash ]close-bracket ^caret _underscore `backtick {brace |bar }close-brace ~tilde";
const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
/// The most words that are taken from one text.
const MAX_WORDS: usize = 8;

/// Words of Latin letters and digits, in lower case.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Words(Vec<String>);

impl Words {
    /// Those of a name or a keyword. A text without any is called after its signs.
    pub fn of(text: &str) -> Self {
        let (chars, mut words) = (Vec::from_iter(text.chars()), vec![String::new()]);
        let is_lower = |at: usize| chars.get(at).is_some_and(char::is_ascii_lowercase);
        for (at, char) in chars.iter().enumerate() {
            let begins = char.is_ascii_uppercase()
                && (is_lower(at.wrapping_sub(1)) || is_lower(at + 1) && is_lower(at + 2));
            let is_plain =
                char.is_ascii_alphanumeric() || char.is_alphabetic() && ('À'..='ÿ').contains(char);
            if begins || !is_plain {
                words.push(String::new());
            }
            let last = words.len() - 1;
            words[last].extend(char.to_lowercase().filter(|_| is_plain));
        }
        words.retain(|word| !word.is_empty());
        if words.is_empty() {
            let name = |char: &char| match SIGNS.split(' ').find_map(|it| it.strip_prefix(*char)) {
                Some(name) => name.split('-').map(String::from).collect(),
                None => vec![format!("u{:04x}", u32::from(*char))],
            };
            words = chars.iter().flat_map(name).collect();
        }
        words.truncate(MAX_WORDS);
        Self(words)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn and(&self, next: &Self) -> Self {
        Self([&self.0[..], &next.0].concat())
    }

    /// Takes off the first and last words that all have, where each keeps a name. Two share a word by
    /// chance, unless it is one of these.
    pub fn trim_shared(&self, mut all: Vec<&mut Self>) {
        for is_front in [true, false] {
            let end = |words: &Self| if is_front { 0 } else { words.len().saturating_sub(1) };
            let can_lose = |words: &Self, first: &Self| {
                words.len() > 1
                    && words.0[end(words)] == first.0[end(first)]
                    && words.0[usize::from(is_front)].starts_with(char::is_alphabetic)
            };
            let is_own = |first: &Self| self.0.contains(&first.0[end(first)]);
            while all.len() > 1
                && (all.len() > 2 || is_own(all[0]))
                && all.iter().all(|words| can_lose(words, all[0]))
            {
                all.iter_mut().for_each(|words| drop(words.0.remove(end(words))));
            }
        }
    }

    /// Whether the two are `plus` and `minus`.
    pub fn are_signs(&self, other: &Self) -> bool {
        matches!(&*self.and(other).snake(), "plus_minus" | "minus_plus")
    }

    /// The name for one of `count` alike: `second_key`, or among many `key_2`.
    pub fn ranked(&self, index: usize, count: usize) -> Self {
        match count <= ORDINALS.len() {
            true => Self::of(ORDINALS[index]).and(self),
            false => self.and(&Self::of(&(index + 1).to_string())),
        }
    }

    pub fn plural(mut self) -> Self {
        if let Some(last) = self.0.last_mut() {
            let is_consonant = |char: char| !"aeiou".contains(char);
            match last.strip_suffix('y').filter(|stem| stem.ends_with(is_consonant)) {
                Some(stem) => *last = format!("{stem}ies"),
                None if ["ss", "x", "ch", "sh"].iter().any(|end| last.ends_with(end)) => {
                    *last += "es"
                }
                None if last.ends_with('s') || last == "data" => {}
                None => last.push('s'),
            }
        }
        self
    }

    /// The name of one item, if this is plainly that of a list.
    pub fn singular(&self) -> Option<Self> {
        let (last, rest) = self.0.split_last()?;
        let last = match last.strip_suffix('s') {
            _ if last == "list" && !rest.is_empty() => None,
            Some(stem) if stem.len() > 2 && !stem.ends_with(['s', 'u', 'i', 'a']) => {
                Some(stem.strip_suffix("ie").map_or(stem.to_owned(), |stem| format!("{stem}y")))
            }
            _ => return None,
        };
        Some(Self(rest.iter().cloned().chain(last).collect()))
    }

    /// With an `n` before a digit, which no name may begin with.
    pub fn snake(&self) -> String {
        let name = self.0.join("_");
        if name.starts_with(char::is_alphabetic) { name } else { format!("n{name}") }
    }

    pub fn camel(&self) -> String {
        let capital = |word: &str| {
            String::from_iter(
                word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)),
            )
        };
        self.snake().split('_').map(capital).collect()
    }
}
