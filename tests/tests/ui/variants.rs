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

#[abnf(grammar = r#"reply = "+OK" / "-OK" / "HELP" [ SP 1*ALPHA ] / "QUIT" / "AT" SP time"#, grammar = r#"time = "-" 1*DIGIT"#)]
enum Reply {
    //~ Ok => `#[abnf(rule = "`\"+OK\" / \"-OK\"")] Ok
    Ok,
    //~ String => `Option<String>`
    Help(String),
    //~ (String) =>
    Quit(String),
    //~ u8 => `#[abnf(rule = "time.1*DIGIT")]` u8
    At(u8),
}

#[abnf(grammar = "step = \"+\" size / \"-\" size / \"=\" size\nsize = 1*DIGIT")]
enum Step {
    #[abnf(rule = "size")]
    Up(u8),
    #[abnf(rule = "size")]
    //~ Down(u8), => Down(u8), #[abnf(rule = "size")] To(u8),
    Down(u8),
}

fn main() {
    let _ = (values::Missing::parse(""), values::Stray::parse(""), values::Pair::parse(""));
}
