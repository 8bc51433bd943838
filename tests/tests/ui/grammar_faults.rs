use abnf_runtime::{Grammar, abnf};

//~ nmae => `name`
//~ %x39-30 => `%x30-39`
//~ <as the sender spells it> => 1*ALPHA
//~ =/ => `=`
//~ "a" endless => "a" [ endless ]
//~ 'b' => "b" `)`
#[abnf(grammar = r#"
    greeting = word SP nmae
    word     = 1*ALPHA / %x39-30
    name     = <as the sender spells it>
    extra    =/ "more"
    endless  = "a" endless
    open     = ( "a" / 'b'
"#)]
struct Faulty;

//~ | => `/`
#[abnf(grammar = "a = \"a\" | \"b\"", strict)]
struct Strict;

//~ b - a => b
#[abnf(grammar = "a = b - a; b = \"b\" | \"(\", b, \")\";", notation = "ebnf")]
struct Exception;

//~ 1*ALPHA => 1*ALPHA\nvalue = 1*DIGIT
#[abnf(grammar = "pair = key \"=\" value\nkey = 1*ALPHA")]
struct Pair<'a> {
    key: &'a str,
}

//~ #[deny(deprecated)] => `#[allow(deprecated)]`
#[deny(deprecated)]
mod doubts {
    //~ DIGIT DIGIT" => DIGIT DIGIT", `patch` = "pair = DIGIT *WSP DIGIT"
    #[abnf_runtime::abnf(grammar = "; In the augmented BNF of RFC 822.\n\npair = DIGIT DIGIT")]
    pub struct Implied;
}

fn main() {
    let _ = Faulty::greeting("a b");
    let _ = Faulty::WORD.parse("a").map(|tree| matches!(tree.root().rule(), Faulty::NAME));
    let _ = Faulty::rule_named("word").map(|rule| rule.stream().feed("a"));
    let _ = (Strict::a("a"), Exception::A.prefix("b"));
    let _ = (Pair::parse("a=b").map(|pair| pair.key), Pair::stream().finish());
}
