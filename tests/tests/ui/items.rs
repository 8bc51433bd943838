use abnf_runtime::abnf;

#[abnf(grammar = "r = ALPHA")]
fn function() {}

#[abnf(grammar = "r = ALPHA")]
struct Sized<const N: usize>;

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct Generic<T> {
    alpha: T,
}

#[abnf(grammar = "r = ALPHA DIGIT", rule = "r")]
struct Tuple(char, u8);

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct Newtype(#[abnf(rule = "ALPHA")] char);

#[abnf(grammar = "r = ALPHA / DIGIT", rule = "r")]
enum Variants {
    #[abnf(default)]
    Alpha(char, char),
    #[abnf(with = str::len)]
    Digit,
    #[abnf(other, rule = "ALPHA")]
    Rest(char, char),
    #[abnf(other)]
    More,
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct Rivals {
    #[abnf(skip, rule = "ALPHA")]
    skipped: char,
    #[abnf(with = str::len, coding = abnf_runtime::coding::Hex)]
    alpha: usize,
    #[abnf(other)]
    rest: char,
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct FieldOption {
    #[abnf(encoding = "bytes")]
    alpha: char,
}

#[abnf(grammar = "r = ALPHA")]
mod unmarked {
    pub struct R(pub char);
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
mod marked {
    #[abnf(with = str::len)]
    pub struct R(pub usize);
}

fn main() {
    function();
    let _ = (Sized::<1>::r("a"), Generic::<char>::parse("a"));
    let _ = (Tuple::parse("a1"), Newtype::parse("a"), Variants::parse("a"));
    let _ = (FieldOption::parse("a"), marked::R::parse("a"));
}
