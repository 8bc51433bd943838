//! Making the sizes in a sentence agree with their data.

use abnf_format::{Encoding, Radix, Slot};

use super::nodes::{Kind, NodeId, Nodes};
use super::{Failure, MAX_LENGTH};
use crate::alphabet::encode;
use crate::grammar::Counting;

/// A size that was drawn is kept if it is no larger than this.
const SMALL: u64 = 300;
/// The most digits that are tried.
const MAX_DIGITS: usize = 32;

/// A sentence, in which each size and each stretch of data is a piece of its own.
#[derive(Default)]
pub(super) struct Pieces {
    done: Vec<Vec<u32>>,
    last: Vec<u32>,
    sizes: Vec<Size>,
    /// The runs that have begun and not ended.
    runs: usize,
}

struct Size {
    node: NodeId,
    piece: usize,
    radix: Radix,
    slots: Vec<Slot>,
    /// Each stretch of its data, as a repetition and a piece.
    data: Vec<(NodeId, usize)>,
}

impl Pieces {
    pub fn extend(&mut self, values: impl Iterator<Item = u32>) {
        self.last.extend(values);
    }

    pub fn is_counting(&self) -> bool {
        self.runs > 0
    }

    pub fn begin(&mut self, id: NodeId, nodes: &Nodes) {
        self.runs += usize::from(matches!(nodes[id].counting, Some(Counting::Run(_))));
        self.done.push(std::mem::take(&mut self.last));
    }

    pub fn end(&mut self, id: NodeId, nodes: &Nodes) {
        let (node, piece) = (nodes[id].parts[0], self.done.len());
        self.done.push(std::mem::take(&mut self.last));
        match (nodes[id].counting, self.sizes.last_mut()) {
            // One number may be the size of several parts.
            (Some(Counting::Size(slot, _)), Some(size)) if nodes[node].counting.is_some() => {
                size.slots.push(slot)
            }
            (Some(Counting::Size(slot, radix)), _) => {
                self.sizes.push(Size { node, piece, radix, slots: vec![slot], data: Vec::new() });
            }
            (Some(Counting::Data(slot)), _) => {
                let latest = self.sizes.iter_mut().rfind(|size| size.slots.contains(&slot));
                latest.into_iter().for_each(|size| size.data.push((node, piece)));
            }
            _ => self.runs -= 1,
        }
    }

    /// The whole sentence. `draw` gives a value of a class.
    pub fn agree(
        mut self,
        nodes: &Nodes,
        encoding: Encoding,
        draw: &mut dyn FnMut(NodeId) -> Option<u32>,
    ) -> Result<Vec<u32>, Failure> {
        let units = |values: &[u32]| (encode(values, encoding).len() / encoding.width()) as u64;
        for size in self.sizes.iter().filter(|size| !size.data.is_empty()) {
            let digits = &self.done[size.piece];
            let drawn = digits.iter().fold(0, |all, &digit| size.radix.append(all, digit as u8));
            let len = units(&self.done[size.data[0].1]);
            let kept = Some(drawn).filter(|drawn| len > 0 && (1..=SMALL).contains(drawn));
            let lens = kept
                .into_iter()
                .chain([len])
                .chain(0..=SMALL)
                .chain((drawn <= MAX_LENGTH).then_some(drawn));
            let mut fit = |&(node, piece): &(NodeId, usize), len: u64| {
                let Kind::Repeat { min, max } = nodes[node].kind else { return None };
                (u64::from(min)..=max.map_or(u64::MAX, u64::from)).contains(&len).then_some(())?;
                let more =
                    std::iter::from_fn(|| draw(nodes[node].parts[0])).take(len as usize + 32);
                let (mut values, mut left, mut all) =
                    (Vec::new(), len, self.done[piece].iter().copied().chain(more));
                while left > 0 {
                    let value = all.find(|&value| units(&[value]) <= left)?;
                    left -= units(&[value]);
                    values.push(value);
                }
                Some((piece, values))
            };
            let attempt = |len| {
                let digits = (size.piece, spell(len, size, digits.len(), nodes)?);
                size.data
                    .iter()
                    .map(|data| fit(data, len))
                    .chain([Some(digits)])
                    .collect::<Option<Vec<_>>>()
            };
            let failure = if drawn > MAX_LENGTH { Failure::TooLong } else { Failure::Impossible };
            for (piece, values) in { lens }.find_map(attempt).ok_or(failure)? {
                self.done[piece] = values;
            }
        }
        Ok(self.done.into_iter().flatten().chain(self.last).collect())
    }
}

/// A spelling of `len` that the size takes, of `width` digits if possible.
fn spell(len: u64, size: &Size, width: usize, nodes: &Nodes) -> Option<Vec<u32>> {
    let widths = [width.min(MAX_DIGITS)].into_iter().chain(0..=MAX_DIGITS);
    let mut spellings = widths.flat_map(|width| match size.radix {
        Radix::Decimal => vec![format!("{len:0width$}")],
        Radix::Hex => vec![format!("{len:0width$x}"), format!("{len:0width$X}")],
    });
    let text =
        spellings.find(|text| ends(size.node, text.as_bytes(), 1, nodes) >> text.len() != 0)?;
    Some(text.bytes().map(u32::from).collect())
}

/// A bit for each place in `text` at which a node can end, if it starts at one of `from`.
fn ends(id: NodeId, text: &[u8], from: u64, nodes: &Nodes) -> u64 {
    let parts = &nodes[id].parts;
    match &nodes[id].kind {
        _ if from == 0 => 0,
        Kind::Terminal(places) => places.iter().fold(from, |from, place| {
            let fits = |&at: &usize| {
                place.iter().any(|&(low, high)| (low..=high).contains(&text[at].into()))
            };
            ((0..text.len()).filter(fits).fold(0, |all, at| all | 1 << at) & from) << 1
        }),
        Kind::Sequence => parts.iter().fold(from, |from, &part| ends(part, text, from, nodes)),
        Kind::Choice => parts.iter().fold(0, |all, &part| all | ends(part, text, from, nodes)),
        &Kind::Repeat { min, max } => {
            // Further iterations could only be empty.
            let cap = |count: u32| (count as usize).min(text.len() + 1);
            let counts =
                std::iter::successors(Some(from), |&from| Some(ends(parts[0], text, from, nodes)));
            counts
                .take(cap(max.unwrap_or(u32::MAX)) + 1)
                .skip(cap(min))
                .fold(0, |all, ends| all | ends)
        }
    }
}
