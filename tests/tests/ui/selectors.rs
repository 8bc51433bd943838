use abnf_runtime::abnf;

#[abnf(grammar = "r = a b c [ d ] \";\"\na = \"a\"\nb = \"b\"\nc = \"c\"\nd = \"d\"")]
mod parts {
    #[abnf(rule = "r")]
    pub struct Unreadable {
        //~ "a /" => "`a`"
        #[abnf(rule = "a /")]
        pub unfinished: String,
        //~ "( b c" => "( b c )"
        #[abnf(rule = "( b c")]
        pub open: String,
        //~ "[ d ] ;" => "[ d ] \";\""
        #[abnf(rule = "[ d ] ;")]
        pub comment: String,
    }

    #[abnf(rule = "r")]
    pub struct Absent {
        //~ "a.b" => "b"
        #[abnf(rule = "a.b")]
        pub path: String,
        //~ "c d" => "c [ d ]"
        #[abnf(rule = "c d")]
        pub run: String,
        //~ "r.a" => "a"
        #[abnf(rule = "r.a")]
        pub from_outside: String,
    }

    #[abnf(rule = "r")]
    pub struct Crossed {
        #[abnf(rule = "a b")]
        pub front: String,
        //~ "b c" => "c"
        #[abnf(rule = "b c")]
        pub back: String,
    }
}

//~ "a a .." => "a .."
#[abnf(grammar = "r = a \"b\"\na = \"a\"", rule = "a a ..")]
struct Nowhere(String);

#[abnf(grammar = "r = a \"b\"\na = \"a\"")]
mod endless {
    #[abnf(rule = "a ..")]
    pub struct Egg {
        //~ pub hen => #[abnf(skip)] pub hen
        pub hen: Option<Box<Hen>>,
    }

    #[abnf(rule = "a ..")]
    pub struct Hen {
        pub egg: Egg,
    }
}

fn main() {}
