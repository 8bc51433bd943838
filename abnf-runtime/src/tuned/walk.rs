//! Running an automaton.

use abnf_format::{ByteSet, Entry, Flags, Machine, Op, Slot, State, Tally, Within};

use super::direct::{CONCLUDED, Direct};
use super::memory::Memory;
use crate::base::engine::{Chunk, Engine, Halt, Stop};
use crate::base::error::Limit;
use crate::base::hook::{self, Hook};
use crate::base::settings::Settings;
use crate::base::sink::Sink;
use crate::raw;

/// The bytes that the table takes once direct code has returned. Entering that again costs as much
/// as several of them, and input that has left it once tends to do so again.
const DETOUR: usize = 16;

/// Where a run stands. Positions count from the start of the whole input.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub at: usize,
    pub state: State,
    pub longest: Option<usize>,
}

/// A run of an automaton.
pub(crate) struct Walk<'a, S> {
    pub machine: &'static Machine,
    pub direct: Option<Direct<S>>,
    pub settings: &'static Settings,
    pub place: Place,
    pub memory: Memory<'a>,
}

impl<S: Sink> Walk<'_, S> {
    pub fn read(&mut self, chunk: Chunk<'_>, sink: &mut S) -> Halt {
        let machine = self.machine;
        let (input, end) = (chunk.matched(), chunk.len);
        let (mut at, mut state) = (self.place.at - chunk.start, self.place.state);
        let mut direct_from = at;
        self.memory.shift(machine, (chunk.start as u64).wrapping_neg());
        let stop = loop {
            if at > end {
                break Stop::Drained;
            }
            (at, state) = self.stride(input, at, state, direct_from);
            if let Some(direct) = self.direct
                && at >= direct_from
                && machine.flags(state).has(Flags::DIRECT)
            {
                (at, state) = direct(input, at, state, &mut self.memory, sink);
                direct_from = at + DETOUR;
            }
            if state == CONCLUDED {
                self.memory.accepted = Some(at);
                break Stop::Stuck;
            }
            let flags = machine.flags(state);
            if flags.has(Flags::ACCEPTS) {
                self.memory.accepted = Some(at);
            }
            let entry = match input.get(at) {
                _ if flags.has(Flags::HANDS_OVER) => break Stop::HandOver,
                _ if flags.has(Flags::LAST) => break Stop::Stuck,
                Some(&byte) => machine.entry(state, byte),
                None if flags.has(Flags::ACCEPTS) => break Stop::Drained,
                // What is left is a question, or a hook that may match the empty string.
                None => machine.at_end(state),
            };
            match entry {
                Entry::State(next) => (at, state) = (at + 1, next),
                Entry::Ops(ops) => match self.apply(ops, at, chunk, sink) {
                    Ok((len, next)) => (at, state) = (at.saturating_add(len), next),
                    Err(stop) => break stop,
                },
                Entry::None if at == end => break Stop::Drained,
                Entry::None => break Stop::Stuck,
            }
        };
        self.memory.shift(machine, chunk.start as u64);
        let accepted = self.memory.accepted.take().map(|at| chunk.start + at);
        let longest = accepted.or(self.place.longest);
        self.place = Place { at: chunk.start.saturating_add(at), state, longest };
        Halt { stop, at: self.place.at, longest }
    }

    /// Reads a chunk that starts the input. If it halts at a match that no more could lengthen, it
    /// reports that match's last events, and gives its end.
    #[inline]
    pub fn report(&mut self, chunk: Chunk<'_>, sink: &mut S) -> Result<usize, Halt> {
        let halt = match self.place {
            Place { at, state: CONCLUDED, .. } => Halt { stop: Stop::Stuck, at, longest: Some(at) },
            _ => self.read(chunk, sink),
        };
        let is_open = chunk.more
            && halt.at >= chunk.len
            && !self.machine.flags(self.state()).has(Flags::LAST);
        if !matches!(halt.stop, Stop::Drained | Stop::Stuck)
            || halt.longest != Some(halt.at)
            || is_open
        {
            return Err(halt);
        }
        self.conclude(sink);
        Ok(halt.at)
    }

    /// The state that it has halted in.
    pub fn state(&self) -> State {
        if self.place.state == CONCLUDED { self.memory.concluded } else { self.place.state }
    }

    /// Takes plain steps by the table, up to anything else, or from `direct_from` on up to a state
    /// that has direct code.
    #[inline]
    fn stride(
        &mut self,
        input: &[u8],
        mut at: usize,
        mut state: State,
        direct_from: usize,
    ) -> (usize, State) {
        let direct = if self.direct.is_some() { Flags::DIRECT } else { 0 };
        while let Some(&byte) = input.get(at) {
            let flags = self.machine.flags(state);
            let (Entry::State(next), false) =
                (self.machine.entry(state, byte), flags.has(direct) && at >= direct_from)
            else {
                break;
            };
            if flags.has(Flags::ACCEPTS) {
                self.memory.accepted = Some(at);
            }
            (at, state) = (at + 1, next);
        }
        (at, state)
    }

    /// Reports the events that remain when a match ends in the present state.
    fn conclude(&mut self, sink: &mut S) {
        if self.place.state != CONCLUDED
            && let Entry::Ops(ops) = self.machine.at_end(self.place.state)
        {
            let concluded = self.apply(ops, self.place.at, Chunk::last(&[], 0), sink);
            debug_assert!(concluded.is_ok(), "the ops of an accepting state only report");
        }
    }

    /// Runs a list of ops, and returns the bytes taken and the next state.
    fn apply(
        &mut self,
        ops: u16,
        at: usize,
        chunk: Chunk<'_>,
        sink: &mut S,
    ) -> Result<(usize, State), Stop> {
        let (mut index, mut len) = (ops, 1);
        loop {
            match self.machine.op(index) {
                Op::Hook(id, nullable) => {
                    let (_, function) = self.settings.hooks[usize::from(id)];
                    len = match hook::ask(function, nullable, &chunk.bytes[at..], chunk.more) {
                        Hook::Match(len) => len,
                        Hook::Mismatch => return Err(Stop::Stuck),
                        Hook::NeedMore => return Err(Stop::Waiting),
                    };
                }
                Op::Report(event) => sink.event(event, at),
                Op::ReportSaved(event, register) => {
                    if let Some(&saved) = sink.registers().get(usize::from(register)) {
                        sink.event(event, saved);
                    }
                }
                Op::Save(register) => {
                    if let Some(saved) = sink.registers().get_mut(usize::from(register)) {
                        *saved = at;
                    }
                }
                Op::Push(frame) => {
                    let max_depth = self.settings.limits.depth;
                    if self.memory.nesting(self.machine, frame) >= max_depth as usize {
                        return Err(Stop::Limit(Limit::Depth));
                    } else if !self.memory.push(self.machine, frame, max_depth) {
                        return Err(Stop::HandOver);
                    }
                }
                Op::Pop(exit) => return Ok((len, self.memory.pop(self.machine, exit))),
                Op::Goto(state) => return Ok((len, state)),
                Op::Reset(size) => self.memory.reset(self.machine, size),
                Op::Digit(size, radix) => {
                    self.memory.digit(self.machine, size, radix, chunk.bytes[at]);
                }
                Op::Start(size, width) => self.memory.start(self.machine, size, width, at),
                Op::Ask(question, skip) => {
                    let yes;
                    (len, yes) = self.ask(question, skip, chunk.matched(), at)?;
                    index += u16::from(!yes);
                }
            }
            index += 1;
        }
    }

    /// The bytes of data that were skipped, and the answer after them.
    fn ask(
        &self,
        question: u16,
        skip: Option<u16>,
        input: &[u8],
        at: usize,
    ) -> Result<(usize, bool), Stop> {
        let counting = self.machine.counting;
        let Within { slot, min, max } = counting.questions[usize::from(question)];
        let amount = self.memory.amount(self.machine, slot, at);
        let len = match (skip, amount > Tally::MAX_SIZE) {
            (_, true) if slot != Slot::END => return Err(Stop::Limit(Limit::Size)),
            (Some(skip), false) => {
                raw::skip_data(counting.skips[usize::from(skip)], input, at, amount) - at
            }
            _ => 0,
        };
        Ok((len, (min..=max).contains(&(amount - len as u64))))
    }
}

impl Engine for Walk<'_, ()> {
    fn advance(&mut self, chunk: Chunk<'_>) -> Halt {
        self.read(chunk, &mut ())
    }

    fn next_bytes(&mut self, byte: Option<u8>) -> (ByteSet, Option<u16>) {
        let machine = self.machine;
        let state = match byte.map(|byte| machine.entry(self.place.state, byte)) {
            None => self.place.state,
            Some(Entry::State(state)) => state,
            Some(Entry::Ops(ops)) => {
                let counts = |op: &Op| matches!(op, Op::Reset(_) | Op::Digit(..) | Op::Start(..));
                match (ops..).map(|index| machine.op(index)).find(|op| !counts(op)) {
                    Some(Op::Goto(state)) => state,
                    _ => return (ByteSet::ALL, None),
                }
            }
            Some(Entry::None) => return (ByteSet::ALL, None),
        };
        machine.expected(state)
    }

    fn due(&mut self) -> Option<u64> {
        let (machine, Place { at, state, .. }) = (self.machine, self.place);
        machine.flags(state).has(Flags::IN_DATA).then_some(())?;
        // The end is worked out only with the first byte.
        if let Entry::Ops(ops) = machine.entry(state, machine.expected(state).0.first()?) {
            let mut ops = (ops..).map(|index| machine.op(index));
            if let Some(Op::Start(size, width)) =
                ops.find(|op| matches!(op, Op::Start(..) | Op::Goto(_) | Op::Ask(..)))
            {
                return Some(Tally::end(at, self.memory.amount(machine, size, at), width));
            }
        }
        Some(self.memory.amount(machine, Slot::END, 0))
    }
}
