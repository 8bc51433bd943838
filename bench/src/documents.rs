//! TOML and mail addresses. Each peer does more than we do, or something else.

use abnf_runtime::abnf;

use crate::measure::{Size, compare, each, headline};

#[abnf(file = "../../shared/corpus/suites/toml-1.0.0/grammar.abnf", rules = ["toml"])]
struct Toml;

#[abnf(file = "../../shared/corpus/grammars/rfc5322.abnf", rules = ["address-list", "unstructured"])]
pub struct Rfc5322;

pub fn toml() {
    let text = crate::corpus("bench/cargo-web-sys.toml");
    let input = [&*text];
    let ours = each("toml()", &input, |text| Toml::toml(text).unwrap());
    let theirs = each("toml, DeTable", &input, |text| toml::de::DeTable::parse(text).unwrap());
    headline(
        "TOML validation, to the toml crate",
        &[compare("A Cargo manifest", Size::Bytes(text.len()), vec![ours, theirs])],
    );
}

pub fn mail() {
    let list = |n: usize| match n % 4 {
        0 => format!("user{n}@example.com"),
        1 => format!("Team {n} <team.{n}@mail.example.org>"),
        2 => format!("\"Sales, Region {n}\" <sales+{n}@example.net>, info@example.com"),
        _ => format!("Support (tier {n}) <help@example.com>, ops{n}@example.org, <a@example.com>"),
    };
    // Squares, so that the kinds do not simply take turns.
    let lists: Vec<String> = (0..1000).map(|n| list(n * n / 7)).collect();
    let lists: Vec<&str> = lists.iter().map(String::as_str).collect();
    let ours = each("address_list()", &lists, |list| Rfc5322::address_list(list).unwrap());
    let theirs = each("mailparse", &lists, |list| mailparse::addrparse(list).unwrap());
    headline(
        "address lists, to mailparse",
        &[compare("Address lists", Size::Items(lists.len()), vec![ours, theirs])],
    );
}
