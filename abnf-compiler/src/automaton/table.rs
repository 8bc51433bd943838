//! An automaton in the runtime's format.

use abnf_format::{ByteSet, Classes, Entry, Flags, Interner, ListInterner, Machine, Op, Within};

use super::dfa::{Dfa, Edge, Role, State, Target};

/// The parts of the runtime's `Machine`, which documents them.
#[allow(missing_docs)]
pub struct Table {
    pub classes: Classes,
    rows: Vec<u8>,
    pub expected: Vec<u8>,
    pub ops: Vec<u8>,
    pub frames: Vec<u8>,
    pub counters: usize,
    pub slots: usize,
    pub questions: Interner<Within>,
    pub skips: Interner<ByteSet>,
}

impl Table {
    /// The table, unless the format has too few bits for it.
    pub(crate) fn new(dfa: &Dfa) -> Option<Self> {
        let mut sets = Interner::<ByteSet>::default();
        let set_of: Vec<u32> = dfa.edges().map(|edge| sets.insert(edge.bytes).0).collect();
        let classes = Classes::new(sets.values().iter().copied());
        let mut samples = vec![0; classes.count];
        (0..=u8::MAX).for_each(|byte| samples[usize::from(classes.of[usize::from(byte)])] = byte);
        let columns = |set: &ByteSet| {
            (0..classes.count).filter(|&class| set.contains(samples[class])).collect()
        };
        let columns: Vec<Vec<usize>> = sets.values().iter().map(columns).collect();

        let row_len = Machine::ROW_HEAD + classes.count;
        let mut rows = Entry::None.encode().to_le_bytes().repeat(dfa.states.len() * row_len);
        let mut put =
            |index: usize, word: u16| [rows[index * 2], rows[index * 2 + 1]] = word.to_le_bytes();
        let (mut ops, mut set_of) = (Ops::default(), set_of.into_iter());
        let (mut expected, mut questions, mut skips) =
            <(Interner<_>, Interner<_>, Interner<_>)>::default();
        let in_data = dfa.in_data();
        for (index, state) in dfa.states.iter().enumerate() {
            let row = index * row_len;
            let (flags, at_end) = match &state.role {
                Role::Plain => (0, Entry::None),
                Role::Accepts(last) => (Flags::ACCEPTS, ops.entry(last, Target::Goto(index))),
                Role::Hooks => (0, ops.edge(&state.edges[0])),
                &Role::Asks(question) => {
                    let skip = dfa.skipped_data(index).map(|bytes| skips.insert(bytes).0 as u16);
                    let yes = dfa.successors(&state.edges[0]).map(|yes| Op::Goto(yes as u16));
                    let list = Vec::from_iter(
                        [Op::Ask(questions.insert(question).0 as u16, skip)].into_iter().chain(yes),
                    );
                    let entry = ops.entry(&list, state.edges[1].target);
                    (Machine::ROW_HEAD..row_len)
                        .for_each(|column| put(row + column, entry.encode()));
                    (0, entry)
                }
                Role::HandsOver(_) => (Flags::HANDS_OVER, Entry::None),
            };
            let last = if state.edges.is_empty() { Flags::LAST } else { 0 };
            put(row, flags | last | if in_data[index] { Flags::IN_DATA } else { 0 });
            put(row + 1, expected.insert(expectation(state)).0 as u16);
            put(row + 2, at_end.encode());
            for (edge, set) in state.edges.iter().zip(&mut set_of) {
                let entry = ops.edge(edge).encode();
                for column in &columns[set as usize] {
                    put(row + Machine::ROW_HEAD + column, entry);
                }
            }
        }

        let (mut counters, mut frames, mut count) = (ListInterner::default(), Vec::new(), 0);
        for frame in &dfa.frames {
            let (counter, new) = counters.insert(&frame.counter());
            count += usize::from(new);
            let mut words = [counter as u16; Machine::FRAME_LEN];
            words[1..]
                .iter_mut()
                .zip(&frame.returns)
                .for_each(|(word, &state)| *word = state as u16);
            frames.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        }
        let bytes = |&(ByteSet(words), hook): &(ByteSet, u16)| {
            [words.map(u64::to_le_bytes).as_flattened(), &hook.to_le_bytes()].concat()
        };
        let expected = expected.values().iter().flat_map(bytes).collect();
        let fits = dfa.states.len().max(ops.len).max(dfa.frames.len()) < Entry::LIMIT;
        let (ops, counters, slots) = (ops.bytes, count, dfa.slots());
        fits.then_some(Self {
            classes,
            rows,
            expected,
            ops,
            frames,
            counters,
            slots,
            questions,
            skips,
        })
    }

    /// The words in a row.
    pub fn row_len(&self) -> usize {
        Machine::ROW_HEAD + self.classes.count
    }

    /// The rows, with these states marked as having direct code.
    pub fn rows(&self, direct: impl Iterator<Item = usize>) -> Vec<u8> {
        let mut rows = self.rows.clone();
        let row_bytes = self.row_len() * 2;
        direct.for_each(|state| rows[state * row_bytes] |= Flags::DIRECT.to_le_bytes()[0]);
        rows
    }
}

/// See [`Machine::expected`].
fn expectation(state: &State) -> (ByteSet, u16) {
    state.edges.iter().fold((ByteSet::EMPTY, 0), |(bytes, hook), edge| match edge.ops.first() {
        Some(Op::Hook(called, _)) => (bytes, called + 1),
        _ => (bytes | edge.bytes, hook),
    })
}

/// Lists of ops, each stored once.
#[derive(Default)]
struct Ops {
    lists: ListInterner<Op>,
    starts: Vec<usize>,
    len: usize,
    bytes: Vec<u8>,
}

impl Ops {
    fn edge(&mut self, edge: &Edge) -> Entry {
        self.entry(&edge.ops, edge.target)
    }

    fn entry(&mut self, ops: &[Op], target: Target) -> Entry {
        let last: &[Op] = match target {
            Target::Goto(to) if ops.is_empty() => return Entry::State(to as u16),
            Target::Goto(to) => &[Op::Goto(to as u16)],
            Target::Push { frame, to } => &[Op::Push(frame as u16), Op::Goto(to as u16)],
            Target::Pop(exit) => &[Op::Pop(exit)],
        };
        let list = [ops, last].concat();
        let (id, new) = self.lists.insert(&list);
        if new {
            self.starts.push(self.len);
            self.len += list.len();
            self.bytes.extend(list.iter().flat_map(|op| op.encode()).flat_map(u16::to_le_bytes));
        }
        Entry::Ops(self.starts[id as usize] as u16)
    }
}
