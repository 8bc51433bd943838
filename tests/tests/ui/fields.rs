use std::collections::VecDeque;

use abnf_runtime::abnf;

#[abnf(grammar = r#"
    record = name [ "=" value ] *( ";" flag ) "/" size "/" data [ mark ] [ note ] "@" when
    name   = 1*ALPHA
    value  = 1*ALPHA
    flag   = ALPHA
    size   = 1*HEXDIG
    data   = 1*DIGIT
    mark   = "!"
    note   = "?"
    when   = "T" 1*DIGIT
    other  = "x"
"#)]
struct Record<'input> {
    //~ &'input str => `Option<&'input str>`
    value: &'input str,
    //~ Option<char> => `Vec<char>`
    flag: Option<char>,
    //~ size => `#[abnf(coding = abnf_runtime::coding::Hex)]` size
    size: u32,
    //~ Vec<u8> => `Box<[u8]>`
    data: Vec<u8>,
    //~ bool => &'input str
    name: bool,
    //~ Option<bool> => `bool`
    mark: Option<bool>,
    //~ when => `#[abnf(rule = "when.1*DIGIT")]` when
    when: u32,
    //~ other => `#[abnf(rule = "`\"@\"")] other
    other: &'input str,
    //~ ntoe => `note`
    ntoe: bool,
}

#[abnf(grammar = r#"
    lists = 4a "," 1*b "," *c "," d "," [ e ] [ f ] [ "!" ] [ g ] *h
    a = DIGIT
    b = DIGIT
    c = DIGIT
    d = DIGIT
    e = DIGIT
    f = DIGIT
    g = 2HEXDIG
    h = DIGIT
"#)]
struct Lists {
    //~ [u8; 3] => `[u8; 4]`
    a: [u8; 3],
    //~ [u8; 4] => `Vec<u8>`
    b: [u8; 4],
    //~ VecDeque<u8> => `Vec<u8>`, #[abnf(skip)] _used: VecDeque<u8>
    c: VecDeque<u8>,
    //~ [char; 2] => `char`
    d: [char; 2],
    //~ e: => `#[abnf(default = `1)] e:
    e: u8,
    #[abnf(default = 1)]
    //~ Option<u8> => `u8`
    f: Option<u8>,
    //~ , default =>
    #[abnf(rule = "\"!\"", default)]
    urgent: bool,
    #[abnf(coding = abnf_runtime::coding::Hex)]
    //~ [u8; 1] => `Option<[u8; 1]>`
    g: [u8; 1],
    //~ Box<[char]> => `Vec<char>`
    h: Box<[char]>,
}

#[abnf(grammar = "keyed = [ key ] weight\nkey = 1*HEXDIG\nweight = \"@\" 1*DIGIT")]
struct Keyed {
    #[abnf(coding = abnf_runtime::coding::Hex)]
    //~ Vec<u8> => `Option<Vec<u8>>`
    key: Vec<u8>,
    //~ weight => `#[abnf(rule = "weight.1*DIGIT")]` weight
    weight: f64,
}

#[abnf(grammar = "span = n \"-\" n \"/\" n\nn = 1*DIGIT")]
struct Span {
    #[abnf(rule = "n")]
    low: u8,
    //~ #[ => #[abnf(rule = "n")] middle: u8, #[
    #[abnf(rule = "n")]
    high: u8,
}

#[abnf(grammar = "letter = ALPHA")]
//~ Lettre => Letter
struct Lettre(char);

#[abnf(into_owned, grammar = "word = 1*ALPHA")]
//~ &'a str => std::borrow::`Cow<'a, str>`
struct Word<'a>(&'a str);

fn main() {
    let _ = Record::parse("").map(|record| record.value);
    let _ = (Span::parse_prefix(""), Lists::stream());
}
