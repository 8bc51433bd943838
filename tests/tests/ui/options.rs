use abnf_runtime::{Hook, abnf};

fn never(_: &[u8], _: bool) -> Hook {
    Hook::Mismatch
}

//~ #[abnf] => `#[abnf(grammar = "`r = ALPHA")]
#[abnf]
struct NoGrammar;

//~ max_dpeth => `max_depth`
#[abnf(grammar = "r = ALPHA", max_dpeth = 3)]
struct Unknown;

//~ latin-1 => bytes
#[abnf(encoding = "latin-1", grammar = "r = ALPHA")]
struct BadChoice;

//~ ABNF_NEVER_SET => CARGO_PKG_NAME
//~ stringify!(r) => `concat!`("r", " = DIGIT")
#[abnf(grammar = concat!("r = ALPHA ; ", env!("ABNF_NEVER_SET")), patch = stringify!(r))]
struct Unbuilt;

//~ , into_owned, write, spell(r = "a") =>
#[abnf(grammar = "r = ALPHA", into_owned, write, spell(r = "a"))]
struct NoFields;

//~ strict, strict => strict
#[abnf(grammar = "r = ALPHA", strict, strict)]
struct Twice;

//~ 1 << 20 => `1_048_576`
//~ 5_000_000_000 => 4_000_000_000
//~ "1" => 1
#[abnf(grammar = "r = ALPHA", max_memory = 1 << 20, max_depth = 5_000_000_000, max_work = "1")]
struct BadNumbers;

//~ "r") => ["r"])
#[abnf(grammar = "r = ALPHA", rules = "r")]
struct NoList;

//~ , rules = [] =>
#[abnf(grammar = "r = ALPHA", rules = [])]
struct EmptyList;

//~ rnage => `range`
#[abnf(grammar = "range = ALPHA", rules = ["rnage"])]
struct UnknownRule;

//~ other => r
#[abnf(grammar = "r = ALPHA", hooks(other = never))]
struct UnusedHook;

//~ rule = "r" => `rules = ["`r"]
#[abnf(grammar = "r = ALPHA", rule = "r")]
struct RuleOnGrammar;

//~ rules = ["r"] => `rule = "`r"
#[abnf(grammar = "r = ALPHA", rules = ["r"])]
struct R(char);

//~ r = ( => r = ( \"\" )
#[abnf(grammar = "r = ALPHA", patch = "r = (")]
struct BadPatch;

//~ *OCTET SP 1*DIGIT => 1*DIGIT SP *OCTET
#[abnf(grammar = "r = *OCTET SP 1*DIGIT", counted("*OCTET" = "1*DIGIT"))]
struct SizeAfterData;

//~ ["o"] => ["o .."]
#[abnf(grammar = "r = \"k\" / o \";\"\no = 1*ALPHA", only_unknown = ["o"])]
struct NoAlternative;

fn main() {
    let _ = (Unknown::r("a"), BadChoice::r("a"), Twice::r("a"), BadNumbers::r("a"), NoList::r("a"));
    let _ = (EmptyList::r("a"), UnknownRule::range("a"), UnusedHook::r("a"), RuleOnGrammar::r("a"));
    let _ = (R::parse("a"), BadPatch::r("a"));
}
