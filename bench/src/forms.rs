//! Types that name parts as the grammar writes them, against types for which it is rewritten so that
//! each part is a rule.

#![allow(dead_code, reason = "values are only kept alive")]

use abnf_runtime::abnf;

use crate::measure::headline;
use crate::race::{Dice, keep, made, race};

#[abnf(grammar = r#"
    order  = "PUT" SP key SP 1*DIGIT / "GET" SP key / "MOVE" SP key SP key / "QUIT" / "X-" key
    server = octet 3( "." octet ) [ ":" 1*5DIGIT ] *( ";" key )
    sheet  = 1*( key ":" LF *( "-" 1*DIGIT LF ) )
    key    = 1*ALPHA
    octet  = 1*3DIGIT
"#)]
mod published {
    #[abnf]
    pub enum Order<'a> {
        Put(&'a str, u32),
        Get {
            key: &'a str,
        },
        Move(&'a str, &'a str),
        Quit,
        #[abnf(other)]
        Other(&'a str),
    }

    #[abnf]
    pub struct Server<'a> {
        pub octet: [u8; 4],
        #[abnf(rule = "1*5DIGIT", default = 53)]
        pub port: u16,
        pub key: heapless::Vec<&'a str, 4>,
    }

    #[abnf]
    pub struct Sheet<'a> {
        pub groups: Vec<Group<'a>>,
    }

    #[abnf(rule = r#"key ":" .."#)]
    pub struct Group<'a> {
        pub key: &'a str,
        #[abnf(rule = "1*DIGIT")]
        pub amounts: Vec<u32>,
    }
}

#[abnf(grammar = r#"
    order  = put / get / move / quit / other
    put    = "PUT" SP key SP amount
    get    = "GET" SP key
    move   = "MOVE" SP from SP to
    quit   = "QUIT"
    other  = "X-" key
    from   = key
    to     = key
    server = a "." b "." c "." d [ ":" port ] *( ";" key )
    a      = octet
    b      = octet
    c      = octet
    d      = octet
    port   = 1*5DIGIT
    sheet  = 1*group
    group  = key ":" LF *( "-" amount LF )
    amount = 1*DIGIT
    key    = 1*ALPHA
    octet  = 1*3DIGIT
"#)]
mod rewritten {
    #[abnf]
    pub enum Order<'a> {
        Put(Put<'a>),
        Get(Get<'a>),
        Move(Move<'a>),
        Quit,
        Other(&'a str),
    }

    #[abnf]
    pub struct Put<'a> {
        pub key: &'a str,
        pub amount: u32,
    }

    #[abnf]
    pub struct Get<'a> {
        pub key: &'a str,
    }

    #[abnf]
    pub struct Move<'a> {
        pub from: &'a str,
        pub to: &'a str,
    }

    #[abnf]
    pub struct Server<'a> {
        pub a: u8,
        pub b: u8,
        pub c: u8,
        pub d: u8,
        pub port: Option<u16>,
        pub key: arrayvec::ArrayVec<&'a str, 4>,
    }

    #[abnf]
    pub struct Sheet<'a> {
        pub group: Vec<Group<'a>>,
    }

    #[abnf]
    pub struct Group<'a> {
        pub key: &'a str,
        pub amount: Vec<u32>,
    }
}

fn order(dice: &mut Dice) -> String {
    let key = dice.word(2, 20);
    match dice.below(5) {
        0 => format!("PUT {key} {}", dice.below(100_000)),
        1 => format!("GET {key}"),
        2 => format!("MOVE {key} {}", dice.word(2, 20)),
        3 => "QUIT".to_owned(),
        _ => format!("X-{key}"),
    }
}

fn server(dice: &mut Dice) -> String {
    let address = dice.list(4, 4, ".", |dice| dice.below(256).to_string());
    let keys = dice.list(0, 3, "", |dice| format!(";{}", dice.word(2, 8)));
    format!("{address}{}{keys}", dice.pick(&["", ":80", ":8080"]))
}

fn group(dice: &mut Dice) -> String {
    let amounts = dice.list(0, 5, "", |dice| format!("-{}\n", dice.below(5000)));
    format!("{}:\n{amounts}", dice.word(3, 12))
}

pub fn run() {
    let ratios = [
        race(
            "keyword variants with several fields, and `other`",
            &made(4000, order),
            |text| {
                keep(published::Order::parse(text), |order| {
                    matches!(order, Ok(published::Order::Put(..))).into()
                })
            },
            |text| {
                keep(rewritten::Order::parse(text), |order| {
                    matches!(order, Ok(rewritten::Order::Put(..))).into()
                })
            },
        ),
        race(
            "an array, a default and a heapless list",
            &made(4000, server),
            |text| keep(published::Server::parse(text).unwrap(), |server| server.octet[3].into()),
            |text| keep(rewritten::Server::parse(text).unwrap(), |server| server.d.into()),
        ),
        race(
            "a type for a group without a name",
            &made(2000, |dice| dice.list(1, 4, "", group)),
            |text| keep(published::Sheet::parse(text).unwrap(), |sheet| sheet.groups.len()),
            |text| keep(rewritten::Sheet::parse(text).unwrap(), |sheet| sheet.group.len()),
        ),
    ];
    headline("the published grammar, to the rewritten one", &ratios);
}
