use abnf_runtime::{Hook, abnf};

struct Opaque;

fn length(text: &str) -> usize {
    text.len()
}

fn forgetful(_: &[u8]) -> Hook {
    Hook::Mismatch
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct NoConversion {
    alpha: Opaque,
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct WrongWith {
    #[abnf(with = length)]
    alpha: u8,
}

#[abnf(grammar = "r = ALPHA", rule = "r", encoding = "utf-16")]
struct BorrowedText<'a> {
    alpha: &'a str,
}

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct WrongCoding<'a> {
    #[abnf(coding = abnf_runtime::coding::Percent)]
    alpha: &'a str,
}

#[abnf(grammar = "r = data", hooks(data = forgetful))]
struct WrongHook;

#[abnf(grammar = "r = ALPHA", encoding = "utf-16")]
struct Wide;

fn main() {
    let _ = Wide::r("text");
}
