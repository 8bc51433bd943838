//! Finding the preferred parse, by a search in order of preference.
//!
//! The preferred parse is the first that a depth-first search finds. This one runs neighbouring
//! paths side by side, as the states of an automaton, so a regular rule never makes it go back. It
//! leaves a choice only where paths part: at a hook or a count, where they nest differently, or at left
//! recursion, which it hands to a chart for just that rule's stretch of the input.
//!
//! It only ever says yes. Why input is refused is for a matcher to say.
//!
//! Under a fuzzer its sizes are tiny, so that short input reaches every path.

mod advance;
mod budget;
mod charted;
mod counted;
mod expand;
mod few;
mod list;
mod machine;
mod squeeze;
mod stack;
mod stride;
mod trail;

use alloc::vec::Vec;
use core::ops::Range;

use abnf_format::program::RuleId;
use abnf_format::{Event, Limits};

use super::Program;
use super::chart::Chart;
use super::work::Work;
use crate::base::engine::Extent;
use crate::base::error::Limit;
use crate::base::hook::{self, Hook};
use crate::raw;
use advance::{Advance, Cursor};
use list::List;
use machine::{Action, After, Branch, Entry, Machine, Row};
use stack::{EndId, Saved, Stack};
use trail::{Mark, ROOM, Trail};
pub(crate) use trail::{Reader, Steps};

/// The memory that an automaton may keep between searches, and that a search need not pay for.
const CACHE: usize = 8 << 20;
/// The memory that a search's own lists may keep.
const SCRATCH: usize = 4 << 20;
/// Input that is read again is looked up in the memory at each multiple of this position.
const CHECKPOINT: usize = if cfg!(fuzzing) { 2 } else { 64 };
/// The bytes that can be read again for one step.
const BYTES_PER_STEP: usize = 16;
/// The steps that may be wasted before it is worth asking whether the input matches at all, beside
/// those for reading it twice more.
const PATIENCE: u64 = 256;

/// What to search for.
#[derive(Clone)]
pub(super) struct Task<'a> {
    pub program: &'a Program,
    pub rule: RuleId,
    /// Hooks see all of it.
    pub input: &'a [u8],
    pub span: Range<usize>,
    pub extent: Extent,
    /// Whether a matcher has found that all of the span matches, within `max_depth`.
    pub verified: bool,
    pub limits: Limits,
}

/// Why a search found no parse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    /// There is none, or else the task should be verified first.
    Doubt,
    Limit(usize, Limit),
}

/// Why a run stopped.
enum Halt {
    Found,
    Failed(Failure),
    /// The automaton holds too much from earlier searches.
    Crowded,
}

/// A point to go back to.
struct Choice {
    at: u32,
    trail: u32,
    stack: Saved,
    ways: Ways,
}

/// What is still to be tried at a choice.
enum Ways {
    /// The branches of a list from `next` on. Then all but its first again, at each position
    /// down to `from`.
    Branches { list: u32, next: u32, from: u32 },
    /// The ends of an earlier call from this one on, and the state to go on in.
    Ends(EndId, Row),
    /// The other ends of the last chart.
    Chart(After),
}

/// Parses one input after another by one program.
#[derive(Default)]
pub(super) struct Search {
    machine: Machine,
    trail: Trail,
    stack: Stack,
    choices: Vec<Choice>,
    charts: Vec<Chart>,
    /// Room for the events of a parse.
    events: List,
    /// Whether the automaton has outgrown the cache.
    overgrown: bool,
}

/// One search in progress.
struct Run<'s, 'a> {
    search: &'s mut Search,
    task: &'s Task<'a>,
    work: &'s mut Work,
    row: Row,
    at: usize,
    end: usize,
    extent: Extent,
    /// Where the present path began to read.
    since: usize,
    /// The first position that no abandoned path has reached.
    furthest: usize,
    /// Whether earlier searches have added to the automaton.
    warm: bool,
    /// The automaton's memory if that is beyond the cache, and that of the charts.
    held: (usize, usize),
    /// What is left of [`charted::RANKING`].
    ranking: u64,
}

/// Whether the present path goes on.
type Alive = bool;

impl Search {
    /// Finds the preferred parse, and gives its end.
    #[inline]
    pub fn find(&mut self, task: &Task<'_>, work: &mut Work) -> Result<usize, Failure> {
        let before = *work;
        loop {
            self.trail.clear();
            self.stack.clear();
            self.choices.clear();
            if core::mem::take(&mut self.overgrown) {
                self.machine = Machine::default();
            }
            let warm = !self.machine.is_empty();
            let mut run = Run {
                row: self.machine.start(task.program, task.rule),
                search: self,
                task,
                work,
                at: task.span.start,
                end: task.span.end,
                extent: task.extent,
                since: task.span.start,
                furthest: task.span.start,
                warm,
                held: (0, 0),
                ranking: charted::RANKING * task.span.len() as u64,
            };
            let (Err(halt), end) = (run.run(), run.at);
            self.charts.clear();
            match halt {
                Halt::Found => return Ok(end),
                Halt::Failed(failure) => return Err(failure),
                // Starting afresh makes the answer the one that a first search would get.
                Halt::Crowded => (self.machine, *work) = (Machine::default(), before),
            }
        }
    }

    /// Gives the events of the parse that was just found.
    #[inline]
    pub fn read(&self, reader: &mut impl Reader) {
        self.trail.read(&self.machine, reader);
    }

    /// The same as one list, the last first.
    pub fn events(&mut self) -> &[(Event, u32)] {
        self.events.clear();
        self.trail.read(&self.machine, &mut self.events);
        self.events.events()
    }

    /// Gives up what is too large to keep.
    #[inline]
    pub fn shrink(&mut self) {
        if core::mem::take(&mut self.overgrown) {
            self.machine = Machine::default();
        }
        let choices = self.choices.capacity() * size_of::<Choice>();
        if self.trail.capacity() + self.stack.capacity() + choices + self.events.capacity()
            > SCRATCH
        {
            (self.trail, self.stack, self.choices, self.events) = Default::default();
        }
    }
}

fn cache(limits: &Limits) -> usize {
    usize::try_from(limits.memory).map_or(CACHE, |memory| memory.min(CACHE))
}

impl Run<'_, '_> {
    fn run(&mut self) -> Result<core::convert::Infallible, Halt> {
        u32::try_from(self.end).map_err(|_| limit(u32::MAX as usize, Limit::Length))?;
        self.check_depth()?;
        loop {
            let mut alive = self.go()?;
            while !alive {
                alive = self.go_back()?;
            }
        }
    }

    /// Reads on, and takes the first branch where there are any.
    #[inline]
    fn go(&mut self) -> Result<Alive, Halt> {
        let (program, input) = (self.task.program, self.task.input);
        let checkpoint = (self.at / CHECKPOINT + 1) * CHECKPOINT;
        let stop = if checkpoint < self.furthest { checkpoint.min(self.end) } else { self.end };
        if self.search.trail.is_swollen() && self.search.choices.is_empty() {
            let Search { machine, trail, .. } = &mut *self.search;
            let lineages =
                machine.strands(program, self.row).iter().map(|strand| strand.lineage + 1);
            trail.squeeze(machine.origins.values(), lineages.max().unwrap_or(1));
        }
        let most = self.room_for_marks()? / size_of::<Mark>() + self.free_marks();
        let Search { machine, trail, .. } = &mut *self.search;
        let most = most.saturating_sub(trail.dropped);
        trail.reserve();
        let room = trail.marks.len().min(most + ROOM);
        let marks = &mut trail.marks[..room];
        let mut cursor = Cursor { row: self.row, at: self.at, marks, len: trail.len };
        let tables = (&*machine, &program.classes.of);
        raw::run_vectored::<Advance, _, _>(&input[..stop], tables, &mut cursor);
        (self.row, self.at, trail.len) = (cursor.row, cursor.at, cursor.len);
        if trail.len > most {
            // Where the loop has stopped depends on its strides, and the place of a mark does not.
            return Err(limit(trail.position(most).unwrap_or(self.at), Limit::Memory));
        }

        if self.at == stop && stop < self.end {
            return self.is_new();
        }
        let byte = input[..self.end].get(self.at).copied();
        if byte.is_none() && self.extent == Extent::Settled {
            self.settle()?;
        }
        let entry = self.entry(byte)?;
        if entry.kind != Entry::BRANCHES {
            return self.step(entry);
        }
        let (list, from) = (entry.next, self.at as u32);
        let branch = match *self.search.machine.branches.get(list) {
            [] => return Ok(self.end_prefix()),
            [only] => only,
            [first, ..] => {
                // Along a run that could end anywhere, one choice stands for each position.
                if first == (Branch { link: Default::default(), action: Action::Read(self.row) }) {
                    while self.at + 1 < stop && self.entry(Some(input[self.at + 1]))? == entry {
                        self.at += 1;
                    }
                }
                self.choose(Ways::Branches { list, next: 1, from });
                first
            }
        };
        self.take(branch)
    }

    /// Takes a single step that the inner loop has left, and fits its stride for next time.
    #[cold]
    fn step(&mut self, entry: Entry) -> Result<Alive, Halt> {
        let machine = &mut self.search.machine;
        let Some((next, link)) = machine.single(entry) else { return Ok(true) };
        if entry.kind >= Entry::FRESH {
            machine.fit_stride(
                self.task.program,
                self.row,
                entry,
                &self.task.input[self.at..self.end],
            );
        }
        self.take(Branch { link, action: Action::Read(next) })
    }

    /// The present state's entry for a byte, or for the end.
    #[inline]
    fn entry(&mut self, byte: Option<u8>) -> Result<Entry, Halt> {
        self.entry_of(self.row, byte)
    }

    #[inline]
    fn entry_of(&mut self, row: Row, byte: Option<u8>) -> Result<Entry, Halt> {
        match self.search.machine.entry(self.task.program, row, byte) {
            Entry::UNKNOWN => self.learn(row, byte),
            entry => Ok(entry),
        }
    }

    /// Learning is free within the cache, so that no limit depends on what the cache holds.
    #[cold]
    fn learn(&mut self, row: Row, byte: Option<u8>) -> Result<Entry, Halt> {
        let (machine, program) = (&mut self.search.machine, self.task.program);
        let steps = machine.learn(program, row, byte);
        let (entry, memory) = (machine.entry(program, row, byte), machine.memory());
        if memory > cache(&self.task.limits) {
            if self.warm {
                return Err(Halt::Crowded);
            }
            self.search.overgrown = true;
            self.held.0 = memory - cache(&self.task.limits);
            self.spend(steps)?;
            self.room()?;
        }
        Ok(entry)
    }

    /// If the only path dies where it could also end, that is the longest prefix.
    fn end_prefix(&mut self) -> Alive {
        let alone = self.search.choices.is_empty() && self.at >= self.furthest;
        if self.extent == Extent::Whole || !alone || self.at == self.end {
            return false;
        }
        (self.end, self.extent) = (self.at, Extent::Whole);
        true
    }

    /// At the end of input that may go on, gives up unless the only path could take no further byte.
    fn settle(&mut self) -> Result<(), Halt> {
        if !self.search.choices.is_empty() || self.at < self.furthest {
            return Err(DOUBT);
        }
        if !self.search.machine.last_rows.contains(&self.row) {
            for byte in 0..=u8::MAX {
                let entry = self.entry(Some(byte))?;
                if entry.kind != Entry::BRANCHES
                    || !self.search.machine.branches.get(entry.next).is_empty()
                {
                    return Err(DOUBT);
                }
            }
            self.search.machine.last_rows.push(self.row);
        }
        self.extent = Extent::Whole;
        Ok(())
    }

    fn choose(&mut self, ways: Ways) {
        let Search { trail, stack, choices, .. } = &mut *self.search;
        let (at, trail) = (self.at as u32, trail.len as u32);
        choices.push(Choice { at, trail, stack: stack.save(), ways });
    }

    #[inline]
    fn take(&mut self, Branch { link, action }: Branch) -> Result<Alive, Halt> {
        let Search { trail, stack, choices, .. } = &mut *self.search;
        trail.pass(link, self.at);
        match action {
            Action::Read(row) => {
                (self.row, self.at) = (row, self.at + 1);
                return if self.at.is_multiple_of(CHECKPOINT) { self.is_new() } else { Ok(true) };
            }
            Action::Go(row) => {
                self.row = row;
                self.spend(1)?;
            }
            Action::Push { entry, resume } => {
                if self.at >= self.furthest {
                    stack.push(resume);
                } else if let Some(first) =
                    stack.recall((entry, resume), self.at, trail, choices.len())
                {
                    return first.map_or(Ok(false), |end| self.end_again(end, resume));
                }
                self.row = entry;
                return self.check_depth().map(|()| true);
            }
            Action::Exit => {
                match stack.exit(self.at, trail, choices.last().map(|choice| choice.stack)) {
                    Some(row) => self.row = row,
                    None => return Ok(false),
                }
            }
            Action::Hook { hook, nullable, after } => {
                let (function, rest) =
                    (self.task.program.hooks[hook as usize], &self.task.input[self.at..]);
                let more = self.extent == Extent::Settled;
                match hook::ask(function, nullable, rest, more) {
                    // The match might have ended before an empty hook.
                    Hook::Match(0) if self.extent != Extent::Whole => return Err(DOUBT),
                    Hook::Match(len) if len <= self.end - self.at => {
                        self.leap(self.at + len, after.row(len))?;
                    }
                    Hook::Match(_) | Hook::NeedMore if more => return Err(DOUBT),
                    _ => return Ok(false),
                }
            }
            Action::Tally(tally, next) => return self.tally(tally, next),
            Action::Data { skip, inside, after } => return self.data(skip, inside, after),
            Action::Chart { rule, after } => return self.chart(rule, after),
            Action::Accept => return Err(Halt::Found),
        }
        self.is_new()
    }

    /// Abandons the present path, and takes the next way of the latest choice.
    fn go_back(&mut self) -> Result<Alive, Halt> {
        self.leap(self.at, self.row)?;
        self.furthest = self.furthest.max(self.at + 1);
        self.spend(1)?;
        let reread = (2 * (self.furthest - self.task.span.start) / BYTES_PER_STEP) as u64;
        if !self.task.verified && self.work.spent > PATIENCE + reread {
            return Err(DOUBT);
        }
        let Search { machine, trail, stack, choices, .. } = &mut *self.search;
        let choice = choices.pop().ok_or(DOUBT)?;
        trail.rewind(choice.trail);
        stack.restore(choice.stack, choices.len());
        (self.at, self.since) = (choice.at as usize, choice.at as usize);
        match choice.ways {
            Ways::Branches { list, next, from } => {
                let branches = machine.branches.get(list);
                let branch = branches[next as usize];
                if next as usize + 1 < branches.len() {
                    self.choose(Ways::Branches { list, next: next + 1, from });
                } else if from < choice.at {
                    self.at -= 1;
                    self.choose(Ways::Branches { list, next: 1, from });
                    self.at += 1;
                }
                self.take(branch)
            }
            Ways::Ends(end, resume) => self.end_again(end, resume),
            Ways::Chart(after) => self.end_chart(after),
        }
    }

    /// Goes on from an end that an earlier call has found.
    fn end_again(&mut self, end: EndId, resume: Row) -> Result<Alive, Halt> {
        let end = self.search.stack.end(end);
        if let Some(next) = end.next {
            self.choose(Ways::Ends(next, resume));
        }
        self.search.stack.sizes = end.sizes;
        self.search.trail.pass_again(end.trail.0, end.trail.1);
        self.leap(end.at as usize, resume)?;
        self.is_new()
    }

    /// Pays for what the present path has read again, and moves on without reading.
    fn leap(&mut self, to: usize, row: Row) -> Result<(), Halt> {
        if self.since < self.furthest {
            // However long the input, its bytes have earned enough to be read a few times.
            let steps = (self.at.min(self.furthest) - self.since) / BYTES_PER_STEP;
            self.work.ceiling = self.work.ceiling.max(self.furthest as u64 / 4);
            self.spend(steps as u64)?;
        }
        (self.at, self.since, self.row) = (to, to, row);
        Ok(())
    }

    /// Whether the present path is not known to fail.
    #[inline]
    fn is_new(&mut self) -> Result<Alive, Halt> {
        if self.at >= self.furthest {
            return Ok(true);
        }
        let mut steps = 1;
        let new = self.search.stack.visit(self.row, self.at, &mut steps);
        self.spend(steps).map(|()| new)
    }
}

const DOUBT: Halt = Halt::Failed(Failure::Doubt);

fn limit(at: usize, cause: Limit) -> Halt {
    Halt::Failed(Failure::Limit(at, cause))
}
