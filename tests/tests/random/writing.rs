//! The law of writing, on values that were parsed and on those with fields changed at random.

use std::fmt::Debug;

use abnf_runtime::{Error, WriteError};
use fastrand::Rng;

use crate::coding::Coded;
use crate::inputs::{assert_some, inputs};
use crate::model::{Case, SIZE};

pub type Text = Box<[u8]>;

/// A value that can have one of its parts changed.
pub trait Mutate {
    fn mutate(&mut self, rng: &mut Rng);
}

impl Mutate for u8 {
    fn mutate(&mut self, rng: &mut Rng) {
        *self = *rng.choice(b"abcpq012(),A \xC3").unwrap();
    }
}

impl Mutate for Text {
    fn mutate(&mut self, rng: &mut Rng) {
        let mut bytes = if self.is_empty() { vec![b'a'] } else { self.to_vec() };
        bytes.mutate(rng);
        *self = bytes.into();
    }
}

impl Mutate for Coded {
    fn mutate(&mut self, rng: &mut Rng) {
        self.0.mutate(rng);
    }
}

impl<T: Mutate, const N: usize> Mutate for [T; N] {
    fn mutate(&mut self, rng: &mut Rng) {
        self[rng.usize(..N)].mutate(rng);
    }
}

impl<T: Mutate> Mutate for Box<T> {
    fn mutate(&mut self, rng: &mut Rng) {
        (**self).mutate(rng);
    }
}

impl<T: Mutate + Clone> Mutate for Vec<T> {
    fn mutate(&mut self, rng: &mut Rng) {
        let Some(at) = rng.choice(0..self.len()) else { return };
        match rng.u32(..5) {
            0 => drop(self.remove(at)),
            1 => self.push(self[at].clone()),
            2 => self.swap(0, at),
            _ => self[at].mutate(rng),
        }
    }
}

/// A type's functions.
pub struct Type<T> {
    pub parse: fn(&[u8]) -> Result<T, Error>,
    pub write: fn(&T, &mut Vec<u8>) -> Result<(), WriteError>,
    /// Whether it keeps every choice of a parse.
    pub is_faithful: bool,
}

impl<T: Clone + Debug + PartialEq + Mutate> Type<T> {
    fn written(&self, value: &T) -> Result<Vec<u8>, WriteError> {
        let mut output = b"~".to_vec();
        let result = (self.write)(value, &mut output);
        match result {
            Ok(()) => assert_eq!((self.parse)(&output[1..]).as_ref(), Ok(value)),
            Err(_) => assert_eq!(output, b"~"),
        }
        result.map(|()| output.split_off(1))
    }

    pub fn obeys_the_law(&self, seed: u64) {
        let (grammar, mut rng) = (Case::new(seed).grammar, Rng::with_seed(seed));
        let has_sizes = grammar.to_string().matches(SIZE).count() > 1;
        let parsed = |input: Vec<u8>| Some(((self.parse)(&input).ok()?, input));
        let values = Vec::from_iter(inputs(&grammar, seed).into_iter().filter_map(parsed));
        assert_some(values.len());
        for (mut value, input) in values {
            // No type keeps the letter case of a literal, or a zero in front of a size.
            let is_padded = has_sizes
                && input.windows(2).any(|pair| pair[0] == b'0' && pair[1].is_ascii_digit());
            let written = self.written(&value);
            if self.is_faithful && !is_padded && !input.iter().any(u8::is_ascii_uppercase) {
                assert_eq!(
                    written.as_ref(),
                    Ok(&input),
                    "\"{}\" as {value:?}",
                    input.escape_ascii()
                );
            }
            for _ in 0..4 {
                value.mutate(&mut rng);
                let _ = self.written(&value);
            }
        }
    }
}

/// A test of one declaration.
macro_rules! writes {
    ($test:ident, $seed:literal, $text:literal, $encoding:literal, $faithful:literal, $tuning:tt, { $($types:tt)* }) => {
        #[test]
        fn $test() {
            #[abnf_runtime::abnf(write, grammar = "start = r0", patch = $text, counted("*%x21-7D" = "1*2%x30-32"), encoding = $encoding, hooks(counted = crate::counted), __tuning $tuning)]
            #[allow(unused, clippy::match_single_binding, clippy::single_match, reason = "one form serves all types")]
            mod types {
                use fastrand::Rng;

                use crate::coding::{Coded, Reversed};
                use crate::writing::{Mutate, Text};
                $($types)*
            }
            println!("{}", $text);
            let ty = writing::Type { parse: |input| types::R0::parse(input), write: |value, output| value.write_to(output), is_faithful: $faithful };
            ty.obeys_the_law($seed);
        }
    };
}
pub(crate) use writes;
