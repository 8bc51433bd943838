#![deny(deprecated)]

use abnf_runtime::abnf;

#[abnf(grammar = "r = [ flag ] \",\" bits \",\" mode\nflag = \"true\" / \"false\"\nbits = 1*BIT\nmode = 3%x30-37")]
struct R {
    //~ bool => `Option<bool>`
    flag: bool,
    //~ bits => `#[abnf(with = abnf_runtime::with::binary)]` bits
    bits: u8,
    //~ mode => `#[abnf(with = str::parse)]` mode
    mode: u16,
}

#[abnf(grammar = "key = \"ALL\" / \"FROM\" SP 1*ALPHA")]
enum Key {
    All,
    //~ #[abnf(rule = "\"FROM\"")] => `#[abnf(rule = "\"FROM\" ..")]`
    #[abnf(rule = "\"FROM\"")]
    From(String),
}

#[abnf(grammar = r#"switch = "SET" [ SP ( "ON" / "OFF" ) ] / "GET""#)]
enum Switch {
    //~ bool => `#[abnf(rule = "( \"ON\" / \"OFF\" )")]` bool
    Set(bool),
    Get,
}

#[abnf(grammar = "to = \"To:\" name\nname = 1*ALPHA\nword = 1*ALPHA")]
mod unrelated {
    #[abnf]
    pub struct To {
        //~ pub name => `#[abnf(reparse)]` pub name
        pub name: Word,
    }

    #[abnf]
    pub struct Word(pub String);
}

#[abnf(grammar = "tag = \"<\" name \">\"\nname = 1*ALPHA")]
mod enclosing {
    #[abnf]
    pub struct Tag {
        //~ Box<Tag> => String
        pub name: Box<Tag>,
    }
}

#[abnf(grammar = "spec = 1*( ALPHA / \":\" )")]
struct Spec(String);

#[abnf(grammar = "header = to / from\nto = \"To:\" spec\nfrom = \"From:\" spec\nspec = 1*ALPHA")]
enum Header {
    //~ To( => `#[abnf(rule = "`to.spec")] To(
    To(Spec),
    //~ From( => `#[abnf(reparse)]` From(
    From(Spec),
}

#[abnf(
    grammar = "item = size body\nbody = \":\" data [ SP ]\nsize = DIGIT\ndata = *OCTET",
    counted(data = "size")
)]
mod counted {
    #[abnf]
    pub struct Item<'a> {
        //~ Body<'a> => &'a [u8]
        pub body: Body<'a>,
        #[abnf(rule = "body.data")]
        pub data: &'a [u8],
    }

    #[abnf]
    pub struct Body<'a> {
        pub data: &'a [u8],
    }
}

fn main() {}
