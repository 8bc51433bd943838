//! Parse trees.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::api::rule::{self, Compiled, Rule};
use crate::base::error::{Error, Escaped};
use crate::base::input::{Input, Unit};
use crate::general::Record;

/// The preferred parse of an input, which it borrows.
///
/// Every rule that the grammar's own or imported files define gives a node. The built-in core
/// rules give none. The nodes lie in one allocation, and nothing done with a tree recurses.
pub struct Tree<'a, G: Compiled> {
    input: &'a [G::Unit],
    records: Vec<Record>,
}

/// One match of a rule in a [`Tree`].
pub struct Node<'t, 'a, G: Compiled> {
    input: &'a [G::Unit],
    /// This node and all below it.
    records: &'t [Record],
}

impl<G: Compiled> Rule<G> {
    /// The preferred parse of the whole input.
    ///
    /// # Errors
    ///
    /// As for [`Rule::check`].
    pub fn parse<I: Input<G::Unit> + ?Sized>(self, input: &I) -> Result<Tree<'_, G>, Error> {
        let (units, bytes) = (input.units(), Unit::bytes(input.units()));
        let verdict = &mut || self.check(input).map(|()| bytes.len());
        Ok(Tree { input: units, records: G::GENERAL.tree(self.index, bytes, verdict)? })
    }
}

impl<'a, G: Compiled> Tree<'a, G> {
    /// The node of the rule that was parsed.
    pub fn root(&self) -> Node<'_, 'a, G> {
        Node { input: self.input, records: &self.records }
    }
}

impl<'t, 'a, G: Compiled> Node<'t, 'a, G> {
    /// The rule that matched.
    pub fn rule(self) -> Rule<G> {
        rule::rule(self.records[0].rule)
    }

    /// Where it matched, in units of the input.
    pub fn span(self) -> Range<usize> {
        let Record { start, end, .. } = self.records[0];
        start as usize / size_of::<G::Unit>()..end as usize / size_of::<G::Unit>()
    }

    /// The nodes directly below this one, in order.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let mut next = 1;
        core::iter::from_fn(move || {
            let child = (next < self.records.len()).then(|| self.at(next))?;
            next += child.records.len();
            Some(child)
        })
    }

    /// All nodes below this one, each before those below it.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        (1..self.records.len()).map(move |index| self.at(index))
    }

    /// The first match of `rule` below this node, at any depth.
    pub fn find(self, rule: Rule<G>) -> Option<Self> {
        self.find_all(rule).next()
    }

    /// Every match of `rule` below this node, at any depth, also inside another.
    pub fn find_all(self, rule: Rule<G>) -> impl Iterator<Item = Self> + Clone {
        self.descendants().filter(move |node| node.rule() == rule)
    }

    /// The first match below this node of the rule called `name`. See [`Node::find_all_named`].
    pub fn find_named(self, name: &str) -> Option<Self> {
        self.find_all_named(name).next()
    }

    /// Every match below this node of the rule called `name`, in any letter case.
    ///
    /// This reaches imported rules, which have no constant. Write `LABEL:name`, or the bare name if
    /// the grammar has no such rule of its own and only one import has. Any other name finds nothing.
    pub fn find_all_named(self, name: &str) -> impl Iterator<Item = Self> + Clone + use<'t, 'a, G> {
        let names = || (0..).zip(G::NAMES);
        let exact = names().find(|(_, own)| own.eq_ignore_ascii_case(name));
        let mut imported = names().filter(|(_, qualified)| {
            qualified.split_once(':').is_some_and(|(_, bare)| bare.eq_ignore_ascii_case(name))
        });
        let found = exact.or_else(|| imported.next().filter(|_| imported.next().is_none()));
        found.into_iter().flat_map(move |(index, _)| self.find_all(rule::rule(index)))
    }

    fn at(self, index: usize) -> Self {
        Self { records: &self.records[index..][..self.records[index].len as usize], ..self }
    }
}

impl<'a, G: Compiled<Unit = u8>> Node<'_, 'a, G> {
    /// The bytes that matched.
    pub fn as_bytes(self) -> &'a [u8] {
        &self.input[self.span()]
    }

    /// The text that matched, or `None` if those bytes are not UTF-8.
    pub fn as_str(self) -> Option<&'a str> {
        crate::raw::text_of(self.input, self.span().start, self.span().end)
    }
}

impl<'a, G: Compiled<Unit = u16>> Node<'_, 'a, G> {
    /// The UTF-16 units that matched.
    pub fn as_units(self) -> &'a [u16] {
        &self.input[self.span()]
    }
}

impl<G: Compiled> Clone for Node<'_, '_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Compiled> Copy for Node<'_, '_, G> {}

impl<G: Compiled> Clone for Tree<'_, G> {
    fn clone(&self) -> Self {
        Self { input: self.input, records: self.records.clone() }
    }
}

impl<G: Compiled> fmt::Debug for Tree<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

/// A line for each node, indented by its depth, with the text of those that have no children.
impl<G: Compiled> fmt::Debug for Node<'_, '_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Further indentation would make the text of a long recursive list quadratic.
        const MAX_INDENT: usize = 40;
        let mut ends = Vec::new();
        for index in 0..self.records.len() {
            let node = self.at(index);
            while ends.pop_if(|end| *end <= index).is_some() {}
            let (newline, indent) =
                (if index > 0 { "\n" } else { "" }, ends.len().min(MAX_INDENT) * 2);
            write!(f, "{newline}{:indent$}{} {:?}", "", node.rule(), node.span())?;
            if node.records.len() == 1 {
                f.write_str(" \"")?;
                Unit::chars(&self.input[node.span()]).try_for_each(|(char, _)| match char {
                    Ok(char @ ('"' | '\\')) => write!(f, "\\{char}"),
                    _ => write!(f, "{}", Escaped(char)),
                })?;
                f.write_str("\"")?;
            }
            ends.push(index + node.records.len());
        }
        Ok(())
    }
}
