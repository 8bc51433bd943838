//! SIP heads, and IMAP commands and responses, into types.

#![allow(dead_code, deprecated, clippy::all, reason = "the program is read in place")]

use crate::measure::headline;
use crate::race::{Dice, keep, made, race};

include!(concat!(env!("OUT_DIR"), "/protocols.rs"));

fn verdict(ratios: &[f64], _mean_bar: f64, _worst_bar: f64) {
    headline("SIP and IMAP, to their crates", ratios);
}

pub fn run() {
    main();
}
