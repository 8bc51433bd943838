use abnf_runtime::abnf;

#[abnf(grammar = r#"
    record = name [ "=" value ] *( ";" flag ) "/" size "/" data [ mark ] [ note ]
    name   = 1*ALPHA
    value  = 1*ALPHA
    flag   = ALPHA
    size   = 1*HEXDIG
    data   = 1*DIGIT
    mark   = "!"
    note   = "?"
    other  = "x"
"#)]
struct Record<'input> {
    value: &'input str,
    flag: Option<char>,
    size: u32,
    data: Vec<u8>,
    name: bool,
    mark: Option<bool>,
    other: &'input str,
    ntoe: bool,
    #[abnf(rule = "note.name")]
    path: bool,
    #[abnf(rule = "note /")]
    unfinished: bool,
}

#[abnf(grammar = "span = n \"-\" n \"/\" n\nn = 1*DIGIT")]
struct Span {
    #[abnf(rule = "n")]
    low: u8,
    #[abnf(rule = "n")]
    high: u8,
}

#[abnf(grammar = "record = ALPHA")]
struct Recrod(char);

fn main() {
    let _ = Record::parse("").map(|record| record.value);
    let _ = (Span::parse_prefix(""), Recrod::stream());
}
