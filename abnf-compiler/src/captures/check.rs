//! Checking that a field holds all that can occur, and converts it without misreading.

use super::fit::Fitter;
use super::search::Scope;
use super::shape::{Blame, Count, Fault, Field, Holder, Item, rule_option};
use super::{Reparse, Take};
use crate::grammar::{Expr, ExprKind, Tag};
use crate::options::Counted;

/// What a field is checked against.
pub(super) struct Occurrence<'a> {
    pub count: Count,
    pub sites: &'a [Expr],
    /// The field's selector and what it is looked for in, as messages show them.
    pub subject: String,
    pub owner: &'a str,
    /// Whether the field is one that holds its type's whole match.
    pub whole: bool,
}

impl Fitter<'_> {
    /// What a field takes. Its faults are added to `faults`.
    pub fn take(
        &self,
        field: &Field,
        occurrence: &Occurrence<'_>,
        faults: &mut Vec<Fault>,
    ) -> Take {
        let Occurrence { count, sites, subject, owner, .. } = occurrence;
        let single = count.max == 1 && (count.min == 1 || field.default);
        let makes_whole =
            matches!(field.item, Item::With | Item::Coded) && field.holder.is_list() && single;
        let holder = if makes_whole { Holder::One } else { field.holder };
        let mut take = Take { count: *count, item: field.item, holder, ..Take::unit(Tag(0)) };
        if sites.is_empty() {
            let advice = match subject.starts_with(&format!("{owner}.")) {
                true => format!("a field's path begins inside its type, so leave out `{owner}.`"),
                false => {
                    format!("remove the field, or say what it takes with {}", rule_option("..."))
                }
            };
            let message = format!("`{subject}` cannot occur in `{owner}`: {advice}");
            faults.push(Fault::error(Blame::Selector, message));
            return take;
        }
        let mut warning = None;
        if take.item == Item::Presence && self.judge.are_truths(sites) {
            if holder == Holder::One && count.min == 0 && !field.default {
                let (values, presence) = if count.max > 1 {
                    ("Vec<bool>", "Vec<&str>")
                } else {
                    ("Option<bool>", "Option<&str>")
                };
                warning = Some(format!(
                    "this `bool` says whether `{subject}` is present, so it is true for `false` too: write `{values}` for the value, or `{presence}` for the text"
                ));
            } else {
                take.item = Item::Truth;
            }
        }
        if take.item == Item::Presence
            && field.name.is_none()
            && field.selector.is_none()
            && !sites.iter().all(|site| self.judge.is_fixed(site))
        {
            warning.get_or_insert(format!("this `bool` says only whether `{subject}` is present: write `Option<&str>` for its text, or add {} if this is meant", rule_option(subject)));
        }
        let checked = holds(field, &take, occurrence).and_then(|()| match take.item {
            Item::Integer => self.integer(field, occurrence),
            Item::Other if matches!(&*field.item_type, "f32" | "f64") => {
                // The letters are those of exponents, `infinity` and `NaN`.
                self.number(field, occurrence, "+-", "0123456789.+-einftya").map(|()| None)
            }
            Item::Nested(nested) => self.nested(field, nested, occurrence, &mut take),
            _ => Ok(warning),
        });
        if take.item == Item::Integer {
            take.digits = self.judge.digits(sites);
            take.accumulates = self.grammar.encoding.width() == 1
                && take.digits.is_none_or(|(least, most)| least < most);
        }
        if take.item == Item::Other && !field.reparse {
            // No other declaration can know the size that stands before such a site.
            let names = |site| match self.grammar.unsized_data(site) {
                Some(counted) => vec![format!("{} .. {}", counted.option.size, self.text(site))],
                None => self.names(site),
            };
            take.names = sites.iter().map(names).collect();
        }
        faults.extend(match checked {
            Ok(warning) => warning.map(|message| Fault::warning(Blame::Type, message)),
            Err(message) => Some(Fault::error(Blame::Type, message)),
        });
        take
    }

    /// What a site may be called in another declaration, with the same meaning.
    pub fn names(&self, site: &Expr) -> Vec<String> {
        let ExprKind::Rule(rule) = site.kind else { return vec![self.text(site).to_lowercase()] };
        let spans: Vec<_> = self.aliases(rule).map(|rule| self.grammar[rule].body.span).collect();
        let same = self.grammar.rules.iter().filter(|rule| spans.contains(&rule.body.span));
        same.map(|rule| rule.name.to_lowercase()).collect()
    }

    /// Checks that some match is made of a number's signs and digits.
    fn number(
        &self,
        field: &Field,
        occurrence: &Occurrence<'_>,
        signs: &str,
        digits: &str,
    ) -> Result<(), String> {
        let (Occurrence { sites, subject, .. }, item) = (occurrence, &field.item_type);
        let only_digits = |sites: &[Expr]| {
            self.judge.characters(sites).all.iter().all(|byte| byte.is_ascii_digit())
        };
        if only_digits(sites) || !self.judge.lacks_numbers(sites, signs, digits) {
            return Ok(());
        }
        let inside = match sites[0].kind {
            ExprKind::Rule(rule) => &self.grammar[rule].body,
            _ => &sites[0],
        };
        let part =
            self.varying(inside).into_iter().find(|&part| only_digits(std::slice::from_ref(part)));
        let advice = match part.filter(|_| !occurrence.whole) {
            Some(part) => format!(
                "take its digits with {}",
                rule_option(&format!("{subject}.{}", self.text(part)))
            ),
            None => "hold `&str`, or read it with `#[abnf(with = ...)]`".to_owned(),
        };
        Err(format!("no match of `{subject}` can be read as `{item}`: {advice}"))
    }

    /// Gives a warning if there is one.
    fn integer(
        &self,
        field: &Field,
        occurrence: &Occurrence<'_>,
    ) -> Result<Option<String>, String> {
        let (Occurrence { sites, subject, .. }, item) = (occurrence, &field.item_type);
        let characters = self.judge.characters(sites);
        let signed = item.starts_with('i')
            || item.contains("ZeroI")
            || item.contains("<i")
            || item.contains("::i");
        self.number(field, occurrence, if signed { "+-" } else { "+" }, "0123456789")?;
        if characters.all.iter().any(|byte| byte.is_ascii_alphabetic()) {
            return Err(format!(
                "`{subject}` can match a letter, which `{item}` would not read as a decimal digit: add `#[abnf(coding = abnf_runtime::coding::Hex)]` for hexadecimal, or a `with` function"
            ));
        }
        let base = match characters.all.iter().filter(u8::is_ascii_digit).last() {
            Some(b'1') if characters.repeats => "binary",
            Some(b'7') if characters.repeats => "octal",
            _ => return Ok(None),
        };
        Ok(Some(format!(
            "`{subject}` looks {base}, and `{item}` reads it as decimal: add `#[abnf(with = abnf_runtime::with::{base})]`, or `#[abnf(with = str::parse)]` if decimal is meant"
        )))
    }

    /// Checks that a second parse of `sites` alone gives what the first did.
    pub fn can_parse_again(&self, nested: usize, sites: &[Expr]) -> Result<(), String> {
        let Some(counted) = sites.iter().find_map(|site| self.grammar.unsized_data(site)) else {
            return Ok(());
        };
        let (name, Counted { data, size }) = (&self.shapes[nested].name, &counted.option);
        Err(format!(
            "`{name}` would be parsed a second time, without the `{size}` that counts its `{data}`: hold it in a field that no other looks into, or hold `&[u8]`"
        ))
    }

    fn nested(
        &self,
        field: &Field,
        nested: usize,
        occurrence: &Occurrence<'_>,
        take: &mut Take,
    ) -> Result<Option<String>, String> {
        let (Occurrence { sites, subject, whole, .. }, shape) = (occurrence, &self.shapes[nested]);
        let is_alias = |site: &Expr| matches!(site.kind, ExprKind::Rule(rule) if self.aliases(rule).any(|rule| rule == shape.rule));
        let own = sites.iter().all(|site| self.is_own(nested, site));
        (take.nested, take.reparse) = (Some(nested), (*whole || !own).then_some(Reparse::Span));
        let (name, rule) = (&shape.name, &self.grammar[shape.rule].name);
        if own || sites.iter().all(is_alias) {
            take.reparse.map_or(Ok(()), |_| self.can_parse_again(nested, sites)).map(|()| None)
        } else if self.judge.are_disjoint(sites, &Scope::of(self.grammar, shape.rule).parts) {
            Err(format!(
                "no match of `{subject}` is one of `{rule}`, so `{name}` could never be read from it: hold `&str`, or a type of `{subject}`"
            ))
        } else if field.reparse {
            Ok(None)
        } else {
            Ok(Some(format!(
                "`{name}` is a type of `{rule}`, and parses all that `{subject}` matches again by that rule: hold a type of `{subject}`, or add `#[abnf(reparse)]` if this is meant"
            )))
        }
    }
}

/// Checks that a field's type has room for as many matches as there can be, and needs no more.
fn holds(field: &Field, take: &Take, occurrence: &Occurrence<'_>) -> Result<(), String> {
    let (Occurrence { count, subject, owner, .. }, item) = (occurrence, &field.item_type);
    let is_bytes = take.item == Item::Integer && item == "u8" && *count == Count::ONCE;
    let fitting = match (count.min, count.max) {
        (1, 1) => item.clone(),
        (0, 1) => format!("Option<{item}>"),
        _ => format!("Vec<{item}>"),
    };
    Err(match (take.item, take.holder) {
        (_, Holder::Option | Holder::Many | Holder::Bounded | Holder::Array(_))
            if field.default =>
        {
            format!(
                "`default` is for a field that holds one value: write `{item}`, or remove `default`"
            )
        }
        (Item::Presence, _) if count.min > 0 => format!(
            "`{subject}` is always present here, so a `bool` would always be true: take `&str`, or read its text with `#[abnf(with = ...)]`"
        ),
        (Item::Presence, Holder::One) if field.default => {
            format!(
                "a `bool` says whether `{subject}` is present, and needs no default: remove `default`"
            )
        }
        (Item::Presence, Holder::One) => return Ok(()),
        (Item::Presence, _) => format!(
            "a `bool` only says whether `{subject}` is present: write plain `bool`, or read its text with `#[abnf(with = ...)]`"
        ),
        (_, Holder::Many | Holder::Bounded | Holder::Array(_)) if is_bytes => format!(
            "`{subject}` occurs exactly once, so a list of `u8` would hold one number, not its bytes: write `&[u8]` or `Box<[u8]>`"
        ),
        (_, Holder::One | Holder::Option) if count.max > 1 => match &field.element_type {
            Some(element) if take.item == Item::Other => format!(
                "`{subject}` can occur more than once in `{owner}`, and `{item}` is no list that can be filled: write `Vec<{element}>` or `ArrayVec<{element}, N>`"
            ),
            _ => format!(
                "`{subject}` can occur more than once in `{owner}`: write `Vec<{item}>` or `ArrayVec<{item}, N>`"
            ),
        },
        (_, Holder::One) if count.min == 0 && !field.default => format!(
            "`{subject}` may be absent from `{owner}`: write `Option<{item}>`, or add `#[abnf(default = ...)]`"
        ),
        (Item::With | Item::Coded, Holder::Array(Some(len))) if count.max == 1 => {
            format!("`{subject}` may be absent from `{owner}`: write `Option<[{item}; {len}]>`")
        }
        (Item::Coded, Holder::Many) if count.max == 1 && item == "u8" => {
            format!(
                "`{subject}` may be absent from `{owner}`: write `Option<Vec<u8>>`, or add `#[abnf(default)]`"
            )
        }
        (_, Holder::Array(_)) if count.min != count.max || count.max == u32::MAX => {
            format!(
                "`{subject}` does not always occur equally often in `{owner}`: write `{fitting}`"
            )
        }
        (_, Holder::Array(Some(len))) if len != count.max => {
            let array = format!("[{item}; {}]", count.max);
            format!(
                "`{subject}` does not occur {len} times in `{owner}`: write `{}`",
                if count.max == 1 { item } else { &array }
            )
        }
        _ => return Ok(()),
    })
}
