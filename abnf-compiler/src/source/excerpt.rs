//! Text cut out of a source, which remembers where each piece came from.

use std::ops::Range;

use super::{SourceId, Span};

/// What a reader parses: a whole file, or a document's grammar without the markup and page breaks.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    source: SourceId,
    text: String,
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
struct Piece {
    /// Its place in the excerpt, never empty.
    here: Range<usize>,
    /// Its place in the source.
    there: Range<usize>,
    /// Whether both hold the same bytes, so that offsets inside the piece carry over.
    verbatim: bool,
}

impl Piece {
    /// The source's bytes for the part of `range` that lies in this piece.
    fn origin(&self, range: &Range<usize>) -> Range<usize> {
        let carry = |at: usize| {
            self.there.start + (at.clamp(self.here.start, self.here.end) - self.here.start)
        };
        if self.verbatim { carry(range.start)..carry(range.end) } else { self.there.clone() }
    }
}

impl Excerpt {
    pub fn empty(source: SourceId) -> Self {
        Self { source, text: String::new(), pieces: Vec::new() }
    }

    pub fn whole(source: SourceId, text: &str) -> Self {
        let mut excerpt = Self::empty(source);
        excerpt.push_verbatim(text, 0);
        excerpt
    }

    pub fn source(&self) -> SourceId {
        self.source
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Appends text that the source has at `start`.
    pub fn push_verbatim(&mut self, text: &str, start: usize) {
        self.push(text, start..start + text.len(), true);
    }

    /// Appends text that the source's bytes in `there` stand for.
    pub fn push_replacement(&mut self, text: &str, there: Range<usize>) {
        self.push(text, there, false);
    }

    /// Appends a part of another excerpt of the same source.
    pub fn push_part(&mut self, other: &Excerpt, range: Range<usize>) {
        for piece in other.pieces_in(&range) {
            let shared = piece.here.start.max(range.start)..piece.here.end.min(range.end);
            self.push(&other.text[shared], piece.origin(&range), piece.verbatim);
        }
    }

    /// Where a part of the text came from.
    pub fn span(&self, range: Range<usize>) -> Span {
        let (start, end) = match (self.pieces_in(&range), self.pieces.last()) {
            ([first, .., last], _) => (first.origin(&range).start, last.origin(&range).end),
            ([only], _) => (only.origin(&range).start, only.origin(&range).end),
            ([], Some(last)) => (last.there.end, last.there.end),
            ([], None) => (0, 0),
        };
        Span { source: self.source, start: start as u32, end: end as u32 }
    }

    fn pieces_in(&self, range: &Range<usize>) -> &[Piece] {
        let end = range.end.max(range.start + 1);
        let first = self.pieces.partition_point(|piece| piece.here.end <= range.start);
        let last = self.pieces.partition_point(|piece| piece.here.start < end);
        &self.pieces[first..last]
    }

    fn push(&mut self, text: &str, there: Range<usize>, verbatim: bool) {
        if !text.is_empty() {
            let here = self.text.len()..self.text.len() + text.len();
            self.text.push_str(text);
            self.pieces.push(Piece { here, there, verbatim });
        }
    }
}
