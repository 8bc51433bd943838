use abnf_runtime::abnf;

#[abnf(grammar = "r = ALPHA")]
//~ fn function() {} => struct Function; fn function() {}
fn function() {}

#[abnf(grammar = "r = ALPHA")]
//~ <const N: usize> =>
struct Sized<const N: usize>;

#[abnf(grammar = "r = ALPHA", rule = "r")]
//~ <T> =>
struct Generic<T> {
    //~ T => char
    alpha: T,
}

#[abnf(grammar = "r = ALPHA DIGIT", rule = "r")]
//~ (char, u8); => { alpha: char, digit: u8 }
struct Tuple(char, u8);

//~ rule = "r" => `rule` = "ALPHA"
#[abnf(grammar = "r = ALPHA", rule = "r")]
//~ #[abnf(rule = "ALPHA")] =>
struct Newtype(#[abnf(rule = "ALPHA")] char);

#[abnf(grammar = "r = \"A\" ALPHA [ DIGIT ] / DIGIT / SP", rule = "r")]
enum Variants {
    //~ #[abnf(default)] =>
    #[abnf(default)]
    //~ u8 => #[abnf(`default`)] u8
    A(char, u8),
    //~ #[abnf(with = str::len)] =>
    #[abnf(with = str::len)]
    Digit,
    //~ , rule = "ALPHA" =>
    #[abnf(other, rule = "ALPHA")]
    //~ char, char => char
    Rest(char, char),
    //~ #[abnf(other)] =>
    #[abnf(other)]
    //~ More, =>
    More,
}

#[abnf(grammar = "r = ALPHA DIGIT SP", rule = "r")]
struct Rivals {
    //~ , rule = "ALPHA" =>
    #[abnf(skip, rule = "ALPHA")]
    skipped: char,
    //~ , coding = abnf_runtime::coding::Hex =>
    #[abnf(with = str::len, coding = abnf_runtime::coding::Hex)]
    alpha: usize,
    //~ other => `rule` = "DIGIT"
    #[abnf(other)]
    rest: char,
    //~ , rule = "DIGIT" =>
    #[abnf(rule = "SP", rule = "DIGIT")]
    gap: char,
}

//~ rule = "r" => rule = "r", encoding = "bytes"
#[abnf(grammar = "r = ALPHA", rule = "r")]
struct FieldOption {
    //~ #[abnf(encoding = "bytes")] =>
    #[abnf(encoding = "bytes")]
    alpha: char,
}

#[abnf(grammar = "r = ALPHA")]
mod unmarked {
    //~ pub struct => `#[abnf]` pub struct
    pub struct R(pub char);
}

//~ , rule = "r" =>
#[abnf(grammar = "r = ALPHA", rule = "r")]
mod marked {
    //~ with = str::len => `rule` = "r"
    #[abnf(with = str::len)]
    //~ pub usize => #[abnf(`with` = str::len)] pub usize
    pub struct R(pub usize);
}

fn main() {
    function();
    //~ ::<1> =>
    //~ ::<char> =>
    let _ = (Sized::<1>::r("a"), Generic::<char>::parse("a"));
    let _ = (Tuple::parse("a1"), Newtype::parse("a"), Variants::parse("a"));
    let _ = (FieldOption::parse("a"), marked::R::parse("a"));
}
