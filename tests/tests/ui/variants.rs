use abnf_runtime::abnf;

#[abnf(grammar = r#"
    value  = "null" / number / word / "[" "]"
    pair   = number word
    number = 1*DIGIT
    word   = 1*ALPHA
"#)]
mod values {
    #[abnf(rule = "value")]
    pub enum Missing {
        Null,
        Number(u8),
    }

    #[abnf(rule = "value")]
    pub enum Stray {
        Nil,
        Number(bool),
        Word(u8),
    }

    #[abnf]
    pub enum Pair {
        Number(u8),
        Word(String),
    }
}

fn main() {
    let _ = (values::Missing::parse(""), values::Stray::parse(""), values::Pair::parse(""));
}
