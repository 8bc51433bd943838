#![allow(dead_code)]

use abnf_runtime::abnf;

//~ write, => write, spell(version = "1"),
#[abnf(write, grammar = "line = version SP word\nversion = 1*DIGIT\nword = 1*ALPHA")]
struct Line {
    word: String,
}

#[abnf(write, grammar = "host = name / ip\nname = 1*ALPHA\nip = 1*DIGIT")]
struct Host {
    //~ name: => ip: Option<String>, name:
    name: Option<String>,
}

#[abnf(write, grammar = "verb = \"GO\" / 1*DIGIT")]
enum Verb {
    Go,
    #[abnf(other)]
    //~ Other => Other(String)
    Other,
}

#[abnf(write, grammar = "pair = word SP size\nword = 1*ALPHA\nsize = 1*DIGIT")]
struct Pair {
    //~ std::ops::Range<usize> => String
    word: std::ops::Range<usize>,
    //~ parse => parse, write_with = u8::to_string
    #[abnf(with = str::parse)]
    size: u8,
}

#[abnf(write, grammar = "reply = code SP text\ncode = DIGIT\ntext = 1*( VCHAR / SP )")]
struct Reply {
    //~ code: => text: String, code:
    code: u8,
}

#[abnf(write, grammar = "flag = [ SP ] DIGIT")]
struct Flag {
    //~ write_with = bool::to_string => rule = "SP"
    #[abnf(write_with = bool::to_string)]
    sp: bool,
    digit: u8,
}

//~ "x" => "1"
#[abnf(write, spell(version = "x"), rule = "a", grammar = "a = version SP\nversion = DIGIT")]
struct Unfit {}

//~ SP = => "[ SP ]" =
#[abnf(write, spell(SP = " "), rule = "a", grammar = "a = \"a\" [ SP ]")]
struct Unused {}

//~ "b.SP" => "b.gap"
#[abnf(write, spell("b.SP" = " "), rule = "a", grammar = "a = b gap\nb = gap\ngap = SP")]
struct Shared {}

//~ "1*SP" => "*SP"
#[abnf(write, spell("1*SP" = " "), rule = "a", grammar = "a = *SP")]
struct Nowhere {}

//~ "a" => ", "
#[abnf(write, spell("#ALPHA" = "a"), rule = "r", grammar = "r = #ALPHA")]
struct NoSeparator {
    alpha: Vec<char>,
}

//~ spell => write, spell
#[abnf(spell(SP = " "), rule = "a", grammar = "a = SP")]
struct Unwritten {}

//~ grammar => write, grammar
#[abnf(grammar = "word = 1*ALPHA")]
struct Word(String);

#[abnf(write, grammar = "outer = word SP\nword = 1*ALPHA")]
struct Outer {
    word: Word,
}

fn main() {}
