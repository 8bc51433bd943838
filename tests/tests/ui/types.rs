use abnf_runtime::{Hook, abnf};

struct Opaque;

fn opaque(_: &str) -> Opaque {
    Opaque
}

fn length(text: &str) -> usize {
    text.len()
}

//~ &[u8] => &[u8], _: bool
fn forgetful(_: &[u8]) -> Hook {
    Hook::Mismatch
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct NoConversion {
    //~ alpha => `#[abnf(with = `opaque)] alpha
    alpha: Opaque,
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct WrongWith {
    #[abnf(with = length)]
    //~ u8 => usize
    alpha: u8,
}

//~ f32 => `&str`
fn halve(_: f32) -> u8 {
    0
}

#[abnf(grammar = "r = DIGIT", rule = "r")]
struct WrongArgument {
    #[abnf(with = halve)]
    digit: u8,
}

mod own {
    pub struct Vec<T>(std::vec::Vec<T>);

    impl<T> Default for Vec<T> {
        fn default() -> Self {
            Self(Default::default())
        }
    }

    impl<T> Vec<T> {
        pub fn new() -> Self {
            Self::default()
        }

        pub fn push(&mut self, _: T) -> bool {
            false
        }
    }
}

#[abnf(grammar = "r = *ALPHA", rule = "r")]
struct UnknownList {
    //~ own::Vec<char> => `heapless::Vec<`char, 8>
    alpha: own::Vec<char>,
}

//~ grammar => `into_owned`, grammar
#[abnf(grammar = "word = 1*ALPHA")]
struct Word<'a>(std::borrow::Cow<'a, str>);

#[abnf(into_owned, grammar = "line = word LF\nword = 1*ALPHA")]
struct Line<'a> {
    word: Word<'a>,
}

#[abnf(write, grammar = "r = ALPHA", rule = "r")]
struct Written(char);

#[abnf(grammar = "r = ALPHA", rule = "r", encoding = "utf-16")]
struct BorrowedText<'a> {
    //~ str => [u16]
    alpha: &'a str,
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct WrongCoding<'a> {
    #[abnf(coding = abnf_runtime::coding::Percent)]
    //~ &'a str => std::borrow::`Cow<`'a, str>
    alpha: &'a str,
}

#[abnf(grammar = "r = data", hooks(data = forgetful))]
struct WrongHook;

#[abnf(grammar = "r = ALPHA", encoding = "utf-16")]
struct Wide;

fn main() {
    //~ "text" => &[0x61u16][..]
    let _ = Wide::r("text");
    //~ [0u8; 4] => `abnf_runtime::Buffer::new(`[0u8; 4])
    let _ = Written('a').write_to(&mut [0u8; 4]);
}
