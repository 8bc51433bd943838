use abnf_runtime::abnf;

#[abnf(grammar = r#"
    value  = "null" / number / word / "[" "]"
    pair   = number ":" word / "-"
    order  = "MOVE" SP word SP number / "HALT" / "GO" SP goal
    goal   = "HOME" / word
    number = 1*DIGIT
    word   = 1*ALPHA
"#)]
mod values {
    #[abnf(rule = "value")]
    //~ { => { `#[abnf(rule = "word")]` Name(String), `#[abnf(other)]` Else,
    pub enum Missing {
        Null,
        Number(u8),
    }

    #[abnf(rule = "value")]
    pub enum Stray {
        //~ Nil => `#[abnf(rule = "`\"null\"")] Nil
        Nil,
        //~ bool => String
        Number(bool),
        //~ u8 => String
        Word(u8),
        //~ "[\"]\"]" => "\"[\" \"]\""
        #[abnf(rule = "[\"]\"]")]
        Empty,
    }

    #[abnf]
    pub enum Pair {
        #[abnf(rule = "number ..")]
        Number(u8, String),
        //~ "\":\" word" => "\"-\""
        #[abnf(rule = "\":\" word")]
        Word,
    }

    #[abnf]
    pub enum Order {
        //~ String => `#[abnf(rule = "number")]` String
        Move(String),
        Halt,
        Go,
        //~ Home, =>
        Home,
    }

    #[abnf(rule = "goal")]
    pub enum Goal {
        Home,
        #[abnf(other)]
        //~ Box<Self> => String
        Else(Box<Self>),
    }
}

fn main() {
    let _ = (values::Missing::parse(""), values::Stray::parse(""), values::Pair::parse(""));
}
