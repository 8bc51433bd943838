//! Users' programs, which race types and matchers against hand-written crates on varied inputs.

#![allow(dead_code, deprecated, unused_imports, clippy::all, reason = "they are read in place")]

macro_rules! programs {
    ($($name:ident: $title:literal,)*) => {$(
        pub mod $name {
            use std::hint::black_box;

            use crate::corpus;
            use crate::race::{Dice, keep, made, race};

            include!(concat!(env!("OUT_DIR"), "/", stringify!($name)));

            fn verdict(ratios: &[f64], _mean_bar: f64, _worst_bar: f64) {
                crate::measure::headline($title, ratios);
            }

            pub fn run() {
                main();
            }
        }
    )*};
}

programs! {
    protocols: "SIP and IMAP, to their crates",
    formats: "small formats and JSON, to their crates",
    reading: "HTTP heads by Reader, to httparse",
}
