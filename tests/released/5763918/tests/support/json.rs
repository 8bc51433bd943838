//! A reader of JSON, so that no test depends on the order of keys or on further ones.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::ops::Index;
use std::str::Chars;

#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

impl Json {
    pub fn parse(text: &str) -> Self {
        let mut reader = Reader(text.chars().peekable());
        let value = reader.value();
        assert_eq!(reader.peek(), None, "{text}");
        value
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(members) = self else { panic!("not an object: {self:?}") };
        members.get(key)
    }

    pub fn items(&self) -> &[Self] {
        let Self::List(items) = self else { panic!("not a list: {self:?}") };
        items
    }

    pub fn text(&self) -> &str {
        let Self::Text(text) = self else { panic!("not a string: {self:?}") };
        text
    }

    pub fn number(&self) -> usize {
        let Self::Number(number) = self else { panic!("not a number: {self:?}") };
        *number as usize
    }
}

impl Index<&str> for Json {
    type Output = Self;

    #[track_caller]
    fn index(&self, key: &str) -> &Self {
        self.get(key).unwrap_or_else(|| panic!("no `{key}` in {self:?}"))
    }
}

impl PartialEq<&str> for Json {
    fn eq(&self, other: &&str) -> bool {
        matches!(self, Self::Text(text) if text == other)
    }
}

impl PartialEq<usize> for Json {
    fn eq(&self, other: &usize) -> bool {
        *self == Self::Number(*other as f64)
    }
}

impl PartialEq<bool> for Json {
    fn eq(&self, other: &bool) -> bool {
        *self == Self::Bool(*other)
    }
}

struct Reader<'a>(Peekable<Chars<'a>>);

impl Reader<'_> {
    fn peek(&mut self) -> Option<char> {
        while self.0.next_if(char::is_ascii_whitespace).is_some() {}
        self.0.peek().copied()
    }

    fn take(&mut self, char: char) -> bool {
        self.peek() == Some(char) && self.0.next().is_some()
    }

    fn value(&mut self) -> Json {
        if self.take('{') {
            return Json::Object(self.list('}', Self::member).into_iter().collect());
        } else if self.take('[') {
            return Json::List(self.list(']', Self::value));
        } else if self.peek() == Some('"') {
            return Json::Text(self.text());
        }
        let in_word = |char: &char| char.is_ascii_alphanumeric() || "+-.".contains(*char);
        match &*std::iter::from_fn(|| self.0.next_if(in_word)).collect::<String>() {
            "null" => Json::Null,
            "true" => Json::Bool(true),
            "false" => Json::Bool(false),
            number => Json::Number(number.parse().expect("a JSON value")),
        }
    }

    fn list<T>(&mut self, close: char, item: fn(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.take(close) {
            assert!(items.is_empty() || self.take(','));
            items.push(item(self));
        }
        items
    }

    fn member(&mut self) -> (String, Json) {
        let key = self.text();
        assert!(self.take(':'));
        (key, self.value())
    }

    fn text(&mut self) -> String {
        assert!(self.take('"'));
        let mut units = Vec::new();
        loop {
            let char = match self.0.next().unwrap() {
                '"' => return String::from_utf16(&units).unwrap(),
                '\\' => match self.0.next().unwrap() {
                    'u' => {
                        let digits: String = self.0.by_ref().take(4).collect();
                        units.push(u16::from_str_radix(&digits, 16).unwrap());
                        continue;
                    }
                    'b' => '\u{8}',
                    'f' => '\u{C}',
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    char => char,
                },
                char => char,
            };
            units.extend_from_slice(char.encode_utf16(&mut [0; 2]));
        }
    }
}
