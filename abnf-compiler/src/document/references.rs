//! How a text cites other documents, and which those are.

use std::collections::HashMap;

/// A place at which a document is cited.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cite {
    /// Where in its text.
    pub at: usize,
    /// As written: `URI` for `[URI]`.
    pub label: String,
    /// What its file would be called: `rfc3986`, the name of a draft, or else the label.
    pub name: String,
}

/// A list of references.
#[derive(Default)]
pub(crate) struct References {
    /// For each label in lower case, the name of its document.
    names: HashMap<String, String>,
    /// The further documents of a label that has several, as a BCP's may.
    further: Vec<(String, String)>,
    /// The label of the paragraph before, if that was an entry.
    open: Option<String>,
    /// The documents that are listed as normative, and those that the front page says are updated.
    pub normative: Vec<Cite>,
    pub updated: Vec<Cite>,
    /// Whether the entries that come now are normative.
    in_normative: bool,
}

impl Cite {
    /// The document, for a message.
    pub fn title(&self) -> String {
        rfc(&self.name)
            .map_or_else(|| format!("[{}]", self.name), |name| format!("RFC {}", &name[3..]))
    }
}

/// The name of the RFC that a text begins with, as in `RFC 822`, `RFC-822` or `rfc0822`.
fn rfc(text: &str) -> Option<String> {
    let rest =
        text.get(..3).filter(|start| start.eq_ignore_ascii_case("rfc")).map(|_| &text[3..])?;
    let rest = rest.strip_prefix([' ', '-', '.', '\u{A0}']).unwrap_or(rest);
    let digits = rest.split(|char: char| !char.is_ascii_digit()).next()?;
    Some(format!("rfc{}", digits.parse::<u32>().ok()?))
}

/// Each RFC and draft that a text names outright, with its place.
fn named(text: &str) -> Vec<(usize, String)> {
    let starts_word = |&(at, _): &(usize, &str)| !text[..at].ends_with(char::is_alphanumeric);
    let rfcs = text
        .match_indices("RFC")
        .filter(starts_word)
        .filter_map(|(at, _)| Some((at, rfc(&text[at..])?)));
    let drafts = text.match_indices("draft-").filter(starts_word).map(|(at, _)| {
        let name =
            text[at..].split(|char: char| !char.is_ascii_alphanumeric() && char != '-').next();
        (at, name.unwrap_or_default().to_owned())
    });
    rfcs.chain(drafts).collect()
}

impl References {
    /// Notes a paragraph if it is an entry of the list, and says whether it is.
    pub(super) fn note(&mut self, paragraph: &str) -> bool {
        if paragraph.len() < 60 && paragraph.to_lowercase().contains("references") {
            self.in_normative = paragraph.contains("Normative") && !paragraph.contains("Non");
        }
        // A title may name other documents.
        let names = |entry: &str| named(&entry.split('"').step_by(2).collect::<Vec<_>>().join(" "));
        let open = self
            .open
            .take()
            .filter(|_| paragraph.matches('"').count() == 2 && !paragraph.starts_with('['));
        if let Some((label, (_, name))) = open.zip(names(paragraph).into_iter().next()) {
            self.further.push((label.clone(), name));
            self.open = Some(label);
            return true;
        }
        let Some((label, entry)) =
            paragraph.strip_prefix('[').and_then(|rest| rest.split_once(']'))
        else {
            return false;
        };
        let is_entry = entry.contains('"')
            && !entry
                .trim_start()
                .starts_with(|char: char| char.is_lowercase() || ",.".contains(char));
        if is_entry {
            let name = names(entry).into_iter().next().map(|found| found.1);
            self.open = Some(label.to_lowercase());
            self.names.extend(name.map(|name| (label.to_lowercase(), name)));
            self.normative.extend(self.in_normative.then(|| self.cite(label, 0)));
        }
        is_entry
    }

    /// Notes `Updates: 1234` on a front page, or `LABEL: RFC1234` in a Markdown draft's header.
    pub(super) fn note_field(&mut self, line: &str) {
        if let Some(list) = line.strip_prefix("Updates:").or(line.strip_prefix("updates:")) {
            let list = list.trim_start().split("  ").next().unwrap_or_default().split([',', ' ']);
            let numbers =
                list.filter_map(|number| number.trim_start_matches("RFC").parse::<u32>().ok());
            self.updated = numbers.map(|number| self.cite(&format!("RFC{number}"), 0)).collect();
        }
        if let Some((label, name)) =
            line.split_once(": ").and_then(|(label, value)| Some((label, rfc(value.trim())?)))
        {
            self.names.entry(label.to_lowercase()).or_insert(name);
        }
    }

    pub fn cite(&self, label: &str, at: usize) -> Cite {
        let label = label.trim().trim_start_matches(['!', '?']);
        let listed = self.names.get(&label.to_lowercase()).cloned();
        let draft = || label.strip_prefix("I-D.").map(|name| format!("draft-{name}"));
        let name = listed.or_else(|| rfc(label)).or_else(draft).unwrap_or_else(|| label.to_owned());
        Cite { at, label: label.to_owned(), name }
    }

    /// Each document that a label stands for.
    pub fn each(&self, label: &str, at: usize) -> Vec<Cite> {
        let first = self.cite(label, at);
        let further =
            self.further.iter().filter(|further| further.0.eq_ignore_ascii_case(&first.label));
        let further = Vec::from_iter(
            further.map(|further| Cite { name: further.1.clone(), ..first.clone() }),
        );
        [vec![first], further].concat()
    }

    /// The citations in a text, in order.
    pub fn cites(&self, text: &str) -> Vec<Cite> {
        let mut cites = Vec::new();
        for (open, close) in [("[", "]"), ("{{", "}}")] {
            for (at, _) in text.match_indices(open) {
                let inside = text[at + open.len()..].split_once(close).map_or("", |found| found.0);
                let labels = inside.split(',').map(str::trim).filter(|label| {
                    (1..80).contains(&label.len())
                        && (!label.contains([' ', '"'])
                            || rfc(label).is_some()
                            || self.names.contains_key(&label.to_lowercase()))
                });
                cites.extend(labels.flat_map(|label| self.each(label, at)));
            }
        }
        for (at, name) in named(text) {
            if !text[..at].ends_with(['[', '{', '!', '?']) {
                cites.push(Cite { at, label: name.clone(), name });
            }
        }
        cites.sort_by_key(|cite| cite.at);
        cites
    }

    pub fn append(&mut self, other: Self) {
        self.names.extend(other.names);
        self.further.extend(other.further);
        self.normative.extend(other.normative);
        self.updated.extend(other.updated);
    }

    /// Every document in the list.
    pub fn all(&self) -> impl Iterator<Item = Cite> {
        self.names.iter().map(|(label, name)| Cite {
            at: 0,
            label: label.clone(),
            name: name.clone(),
        })
    }
}
