use abnf_runtime::{Hook, abnf};

fn never(_: &[u8], _: bool) -> Hook {
    Hook::Mismatch
}

#[abnf]
struct NoGrammar;

#[abnf(grammar = "r = ALPHA", max_dpeth = 3)]
struct Unknown;

#[abnf(encoding = "latin-1", grammar = "r = ALPHA")]
struct BadChoice;

#[abnf(file = concat!(env!("ABNF_NEVER_SET"), "/r.abnf"), patch = stringify!(r))]
struct Unbuilt;

#[abnf(grammar = "r = ALPHA", into_owned)]
struct NothingToOwn;

#[abnf(grammar = "r = ALPHA", strict, strict)]
struct Twice;

#[abnf(grammar = "r = ALPHA", max_memory = 1 << 20, max_depth = 5_000_000_000, max_work = "1")]
struct BadNumbers;

#[abnf(grammar = "r = ALPHA", rules = "r")]
struct NoList;

#[abnf(grammar = "r = ALPHA", rules = [])]
struct EmptyList;

#[abnf(grammar = "range = ALPHA", rules = ["rnage"])]
struct UnknownRule;

#[abnf(grammar = "r = ALPHA", hooks(other = never))]
struct UnusedHook;

#[abnf(grammar = "r = ALPHA", rule = "r")]
struct RuleOnGrammar;

#[abnf(grammar = "r = ALPHA", rules = ["r"])]
struct R(char);

#[abnf(grammar = "r = ALPHA", patch = "r = (")]
struct BadPatch;

#[abnf(grammar = "r = *OCTET SP 1*DIGIT", counted("*OCTET" = "1*DIGIT"))]
struct SizeAfterData;

#[abnf(grammar = "r = \"k\" o\no = 1*ALPHA", only_unknown = ["o"])]
struct NoAlternative;

fn main() {
    let _ = (Unknown::r("a"), BadChoice::r("a"), Twice::r("a"), BadNumbers::r("a"), NoList::r("a"));
    let _ = (EmptyList::r("a"), UnknownRule::range("a"), UnusedHook::r("a"), RuleOnGrammar::r("a"));
    let _ = (R::parse("a"), BadPatch::r("a"));
}
