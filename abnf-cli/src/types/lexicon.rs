//! What a reader takes a part of a grammar for: white space, fixed text, a number or a token.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::slice::from_ref;

use abnf_compiler::grammar::selector::Element;
use abnf_compiler::grammar::spelling::Speller;
use abnf_compiler::grammar::{Case, Expr, ExprKind, Grammar, RuleId};
use abnf_compiler::source::Span;

use super::numbers::Digits;

/// How many alternatives without a name or a keyword are too many to tell apart as variants.
const MAX_NAMELESS: usize = 4;
/// The same for single characters.
const MAX_CHARACTERS: usize = 7;

/// How much the matches of a part differ.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// White space, which may have comments in it.
    Space,
    /// Commas and semicolons, with white space.
    Separator,
    /// One text, but for letter case and white space.
    Fixed,
    Comment,
    Varying,
}

/// What is known of a part.
#[derive(Clone)]
pub struct Facts {
    pub class: Class,
    /// Its values, if it is digits of bounded width.
    pub digits: Option<Digits>,
    /// Whether it is one fixed character, or a choice of those.
    is_characters: bool,
    /// Whether it is one character of a class, or an escape for one.
    is_letter: bool,
    /// Whether it is one piece of text, with no parts that matter.
    pub is_token: bool,
    pub reaches: Reaches,
}

/// What a part has in it, at any depth.
#[derive(Clone, Copy, Default)]
pub struct Reaches {
    recursion: bool,
    pub space: bool,
    keyword: bool,
    /// A repetition without a bound, other than of white space or in an escape.
    run: bool,
    /// The size or the data of an entry of `counted`.
    pub count: bool,
}

/// A piece of a row that has no named parts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Atom {
    Letters,
    Number,
    /// What may stand inside a word, as `.` and `-` do.
    Joiner,
    Punctuation,
}

/// The facts of one grammar.
pub struct Lexicon<'g> {
    pub grammar: &'g Grammar,
    speller: Speller<'g>,
    sizes: HashSet<Span>,
    data: HashSet<Span>,
    rules: RefCell<HashMap<RuleId, Facts>>,
    compounds: RefCell<HashMap<(Span, Element), Facts>>,
}

impl Facts {
    fn varying(is_token: bool, reaches: Reaches) -> Self {
        Self {
            class: Class::Varying,
            digits: None,
            is_characters: false,
            is_letter: false,
            is_token,
            reaches,
        }
    }

    /// Whether it says nothing, and so needs no field.
    pub fn is_filler(&self) -> bool {
        self.class <= Class::Fixed
    }
}

impl Reaches {
    fn and(self, other: Self) -> Self {
        Self {
            recursion: self.recursion | other.recursion,
            space: self.space | other.space,
            keyword: self.keyword | other.keyword,
            run: self.run | other.run,
            count: self.count | other.count,
        }
    }
}

/// Whether a text reads as a word of the protocol.
pub fn is_keyword(text: &str) -> bool {
    text.chars().filter(char::is_ascii_alphabetic).count() > 1
}

impl<'g> Lexicon<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let counted = grammar.counting_sizes();
        Self {
            grammar,
            speller: Speller::new(grammar, &[]),
            sizes: counted.iter().flat_map(|entry| entry.sizes.clone()).collect(),
            data: counted.iter().flat_map(|entry| entry.data.clone()).collect(),
            rules: RefCell::default(),
            compounds: RefCell::default(),
        }
    }

    /// What is written for a part that has no field, without the white space round it.
    pub fn spelling(&self, expr: &Expr) -> Option<String> {
        let values = self.speller.row(from_ref(expr)).ok()?.values;
        Some(String::from_iter(values.into_iter().filter_map(char::from_u32)).trim().to_owned())
    }

    pub fn is_data(&self, expr: &Expr) -> bool {
        self.data.contains(&expr.span)
    }

    pub fn facts(&self, expr: &Expr) -> Facts {
        let facts = match &expr.kind {
            ExprKind::Text(text, _) => literal(text),
            ExprKind::Values(values) => {
                literal(&String::from_iter(values.iter().filter_map(|&it| char::from_u32(it))))
            }
            &ExprKind::Range(low, high) => range(low, high),
            &ExprKind::Rule(rule) => self.rule(rule),
            _ => {
                let key = (expr.span, Element::of(expr));
                let known = self.compounds.borrow().get(&key).cloned();
                let facts = known.unwrap_or_else(|| self.compound(expr));
                self.compounds.borrow_mut().entry(key).or_insert(facts).clone()
            }
        };
        let counted = Reaches { count: true, ..facts.reaches };
        match self.sizes.contains(&expr.span) {
            true => Facts { class: Class::Fixed, ..Facts::varying(false, counted) },
            false if self.is_data(expr) => Facts::varying(true, counted),
            false => facts,
        }
    }

    fn rule(&self, id: RuleId) -> Facts {
        if let Some(known) = self.rules.borrow().get(&id) {
            return known.clone();
        }
        let rule = &self.grammar[id];
        let is_comment =
            rule.name.to_lowercase().contains("comment") && self.opens_with_sign(&rule.body);
        let mut facts = Facts::varying(true, Reaches::default());
        if rule.hook.is_none() {
            // This is what it is to the rules inside it that lead back to it.
            let provisional = match is_comment {
                true => Facts { class: Class::Comment, ..facts },
                false => Facts::varying(false, Reaches { recursion: true, ..facts.reaches }),
            };
            self.rules.borrow_mut().insert(id, provisional);
            facts = self.facts(&rule.body);
            if is_comment && !facts.is_filler() && !facts.reaches.keyword {
                facts.class = Class::Comment;
            }
            facts.is_token |= facts.class == Class::Comment;
        }
        self.rules.borrow_mut().insert(id, facts.clone());
        facts
    }

    /// Whether each match begins with punctuation, after any white space, as a comment does.
    fn opens_with_sign(&self, expr: &Expr) -> bool {
        if let ExprKind::Alternation(parts) = &expr.kind {
            return parts.iter().all(|part| self.opens_with_sign(part));
        }
        let mut texts = expr.elements().iter().map_while(|part| self.spelling(part));
        texts.find_map(|text| text.chars().next()).is_some_and(|char| !char.is_alphanumeric())
    }

    fn compound(&self, expr: &Expr) -> Facts {
        let parts = expr.parts();
        if parts.is_empty() {
            return Facts::varying(true, Reaches::default());
        }
        let inner = Vec::from_iter(parts.iter().map(|part| self.facts(part)));
        let mut reaches = inner.iter().fold(Reaches::default(), |all, part| all.and(part.reaches));
        let class = self.class(expr, &inner);
        reaches.run = match expr.kind {
            _ if class == Class::Space => false,
            ExprKind::Repetition { max: None, .. } => true,
            _ => reaches.run && self.spelling(parts[0]).is_none_or(|text| !text.starts_with('\\')),
        };
        let digits = Digits::of(expr, inner.iter().map(|part| part.digits.as_ref()));
        let is_characters = matches!(expr.kind, ExprKind::Alternation(_))
            && inner.iter().all(|it| it.is_characters);
        // A long list of characters is a class, and so are the two cases of a letter.
        let is_class = is_characters && (parts.len() > MAX_CHARACTERS || self.are_one_word(&parts));
        let is_letter =
            class == Class::Varying && !reaches.count && (is_class || self.is_letter(expr, &inner));
        let is_token = match &expr.kind {
            _ if class == Class::Comment && !matches!(expr.kind, ExprKind::Concatenation(_)) => {
                !matches!(expr.kind, ExprKind::Repetition { max: Some(1), .. })
            }
            _ if class != Class::Varying || reaches.count => false,
            ExprKind::Repetition { max: Some(1), .. } => false,
            ExprKind::Repetition { .. } if inner[0].is_letter || inner[0].is_filler() => true,
            ExprKind::Alternation(_) if is_nameless(&parts, reaches) => true,
            ExprKind::Exception(..) => true,
            _ => is_letter || self.is_word(expr),
        };
        Facts { class, digits, is_characters, is_letter, is_token, reaches }
    }

    fn class(&self, expr: &Expr, inner: &[Facts]) -> Class {
        let has = |class| inner.iter().any(|part| part.class == class);
        let most = inner.iter().map(|part| part.class).max().unwrap_or(Class::Varying);
        let is_comment = most == Class::Comment && !has(Class::Fixed) && !has(Class::Separator);
        match &expr.kind {
            ExprKind::Exception(..) => Class::Varying,
            // A comma and a semicolon may mean different things.
            ExprKind::Alternation(parts) if most == Class::Separator => {
                let signs =
                    parts.iter().filter_map(|part| self.spelling(part)).filter(|it| !it.is_empty());
                if signs.collect::<HashSet<_>>().len() > 1 { Class::Varying } else { most }
            }
            _ if most <= Class::Separator => most,
            ExprKind::Alternation(_) if is_comment && has(Class::Space) => Class::Space,
            _ if is_comment => Class::Comment,
            _ if most != Class::Fixed => Class::Varying,
            // `"T" / "t"` is one text, but `%s"m" / %s"M"` are two.
            ExprKind::Alternation(parts) => match parts[0].kind {
                ExprKind::Text(_, Case::Insensitive) if self.are_one_word(&expr.parts()) => {
                    Class::Fixed
                }
                _ => Class::Varying,
            },
            &ExprKind::Repetition { min, max, .. } if Some(min) != max => Class::Varying,
            _ => Class::Fixed,
        }
    }

    /// Whether fixed texts differ in letter case at most.
    fn are_one_word(&self, parts: &[&Expr]) -> bool {
        let lower = |part| self.spelling(part).map(|text| text.to_lowercase());
        let first = lower(parts[0]);
        first.is_some() && parts.iter().all(|part| lower(part) == first)
    }

    /// `unreserved / "%" 2HEXDIG` is one. `ALPHA / list` and `DIGIT / "nil"` are not.
    fn is_letter(&self, expr: &Expr, inner: &[Facts]) -> bool {
        match &expr.kind {
            ExprKind::Alternation(_) => {
                let is_escape = |Facts { reaches, class, .. }: &Facts| {
                    *class == Class::Comment
                        || !(reaches.keyword || reaches.recursion || reaches.run)
                };
                inner.iter().any(|part| part.is_letter) && inner.iter().all(is_escape)
            }
            // A character in UTF-8, or one that white space may come before.
            ExprKind::Concatenation(parts) => {
                let mut rest = inner.iter().filter(|part| part.class != Class::Space);
                matches!(parts[0].kind, ExprKind::Range(0x80.., _))
                    || matches!(&parts[0].kind, ExprKind::Values(values) if values[0] >= 0x80)
                    || rest.next().is_some_and(|only| only.is_letter && only.digits.is_none())
                        && rest.next().is_none()
            }
            ExprKind::Exception(..) => inner[0].is_letter,
            _ => false,
        }
    }

    /// Whether a part is made of characters alone, and no punctuation or number divides it.
    /// `1*DIGIT [ "." 1*DIGIT ]` is. `1*ALPHA "=" 1*DIGIT` and `2DIGIT "-" 2DIGIT` are not.
    fn is_word(&self, expr: &Expr) -> bool {
        let mut atoms = Vec::new();
        if self.atoms(expr, &mut atoms).is_none() {
            return false;
        }
        let varies = |atom: &Atom| matches!(atom, Atom::Letters | Atom::Number);
        let (Some(first), Some(last)) =
            (atoms.iter().position(varies), atoms.iter().rposition(varies))
        else {
            return false;
        };
        atoms.contains(&Atom::Letters) && !atoms[first..last].contains(&Atom::Punctuation)
    }

    /// Adds the pieces of `expr`, unless it has white space, a keyword or a named part.
    fn atoms(&self, expr: &Expr, atoms: &mut Vec<Atom>) -> Option<()> {
        match (&expr.kind, expr.parts().is_empty().then(|| self.facts(expr))) {
            (_, Some(facts)) if facts.class == Class::Space || facts.reaches.count => return None,
            (_, Some(facts)) if facts.is_filler() => {
                let text = self.spelling(expr).filter(|text| !is_keyword(text))?;
                let joins = |char: char| char.is_ascii_alphanumeric() || ".-_+".contains(char);
                atoms.push(if text.chars().all(joins) { Atom::Joiner } else { Atom::Punctuation });
            }
            (_, Some(Facts { is_letter: true, digits, .. })) => match digits {
                Some(digits) => atoms.push(digits.is_single().then_some(Atom::Number)?),
                None => atoms.push(Atom::Letters),
            },
            (_, Some(facts)) => atoms.push(facts.is_characters.then_some(Atom::Joiner)?),
            (ExprKind::Repetition { max, body, .. }, _) if *max != Some(1) => {
                let facts = self.facts(body);
                if facts.is_letter || facts.is_characters {
                    let is_number = facts.digits.is_some() && max.is_some();
                    atoms.push(if is_number { Atom::Number } else { Atom::Letters });
                } else {
                    // Twice, to show what stands between two iterations.
                    let start = atoms.len();
                    self.atoms(body, atoms)?;
                    atoms.extend_from_within(start..);
                    atoms.dedup();
                }
            }
            (ExprKind::Alternation(parts), _) => {
                let start = atoms.len();
                for part in parts {
                    let mut own = Vec::new();
                    self.atoms(part, &mut own)?;
                    let is_sign = parts.iter().all(|part| self.facts(part).is_characters);
                    (is_sign || own != [Atom::Punctuation]).then_some(())?;
                    atoms.extend(own);
                }
                let varies = |atom: &Atom| matches!(atom, Atom::Letters | Atom::Number);
                if atoms[start..].iter().any(varies) {
                    atoms.splice(start.., [Atom::Letters]);
                }
            }
            _ => expr.parts().into_iter().try_for_each(|part| self.atoms(part, atoms))?,
        }
        Some(())
    }

    /// Whether elements in a row are a string in quotes, whose white space is part of its text.
    pub fn is_quoted(&self, row: &[Expr]) -> bool {
        let quote = |expr| self.spelling(expr).filter(|text| text == "\"" || text == "'");
        let [first, inside @ .., last] = row else { return false };
        let is_text = |part: &Expr| {
            let facts = self.facts(part);
            let is_named = matches!(part.kind, ExprKind::Rule(_)) && !facts.is_letter;
            facts.class == Class::Space || facts.is_token && !is_named && !facts.reaches.count
        };
        quote(first).is_some()
            && quote(first) == quote(last)
            && inside.iter().all(is_text)
            && inside.iter().any(|part| !self.facts(part).is_filler())
    }
}

/// Whether alternatives are forms of one thing, as those of an address are.
fn is_nameless(alternatives: &[&Expr], reaches: Reaches) -> bool {
    let is_row = |part: &&&Expr| matches!(part.kind, ExprKind::Concatenation(_));
    !(reaches.recursion || reaches.space || reaches.keyword)
        && alternatives.iter().filter(is_row).count() > MAX_NAMELESS
}

fn literal(text: &str) -> Facts {
    let class = match text.trim_ascii() {
        "" => Class::Space,
        "," | ";" => Class::Separator,
        _ => Class::Fixed,
    };
    let reaches = Reaches {
        space: class == Class::Space && !text.is_empty(),
        keyword: is_keyword(text),
        ..Reaches::default()
    };
    let is_characters = text.chars().count() == 1;
    Facts { class, digits: Digits::literal(text), is_characters, ..Facts::varying(false, reaches) }
}

fn range(low: u32, high: u32) -> Facts {
    let text = |value| String::from_iter(char::from_u32(value));
    if low == high || (9..=high).contains(&low) && high <= 13 {
        return literal(&text(low));
    }
    let digits =
        Digits::literal(&text(low)).zip(Digits::literal(&text(high))).map(|ends| ends.0.or(ends.1));
    Facts { digits, is_letter: true, ..Facts::varying(true, Reaches::default()) }
}
