//! Every derivation of one call of a rule, as an Earley chart. Left recursion needs it.
//!
//! The chart holds only derivations that may be preferred: no iteration past the minimum is empty,
//! and no rule derives itself over the same span. So it has no cycles, and any path that reaches
//! the end will do.

mod preferred;

use alloc::vec::Vec;
use core::ops::Range;

use abnf_format::Interner;
use abnf_format::program::{Inst, Pc, RuleId};

use crate::base::error::Limit;
use crate::base::hook::{self, Hook};
use crate::general::thread::{Frame, Mode, Move, Stacks, Thread};
use crate::general::work::Work;
use crate::general::{Program, tally};

/// An index into [`Chart::items`].
pub(super) type ItemId = u32;

/// Stands for no item or link.
const NONE: u32 = u32::MAX;

/// A thread at a position.
#[derive(Clone, Copy)]
struct Item {
    pub pc: Pc,
    pub at: u32,
    /// The newest link that leads here. The first item of a shared frame has none.
    pub link: u32,
}

/// One way from an item to another of the same shared frame.
#[derive(Clone, Copy)]
struct Link {
    pub from: ItemId,
    pub way: Way,
    /// The link before it that leads to the same item.
    pub sibling: u32,
}

/// How a link leaves its item. The order is that of preference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way(u32);

impl Way {
    const FIRST: Self = Self(0);
    const SECOND: Self = Self(1);

    /// Through a call that ends at `item`.
    fn through(item: ItemId) -> Self {
        Self(item + 2)
    }

    /// The item at which the call ends, if the link passes one.
    pub fn call_end(self) -> Option<ItemId> {
        self.0.checked_sub(2)
    }
}

/// A thread, with the rules of its frame's cycle that span all that the frame has read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Path {
    thread: Thread,
    spanning: u64,
}

/// The calls of one rule at one position.
struct Origin {
    at: u32,
    callers: Vec<(ItemId, Path)>,
    /// The items at which it has matched the empty string.
    empty: Vec<(ItemId, Path)>,
}

/// What may still be spent.
struct Budget<'a> {
    work: &'a mut Work,
    memory: u64,
}

impl Budget<'_> {
    fn spend(&mut self, steps: usize, memory: usize) -> Result<(), Limit> {
        self.work.spend(steps as u64)?;
        self.memory = self.memory.checked_sub(memory as u64).ok_or(Limit::Memory)?;
        Ok(())
    }
}

/// A call to make a chart of.
pub(super) struct Target<'a> {
    pub rule: RuleId,
    /// Hooks see all of it.
    pub input: &'a [u8],
    /// Where the call starts, and how far it may reach.
    pub span: Range<usize>,
    /// The members of the rule's cycle that already span just what the call does.
    pub barred: u64,
}

/// The items and links of one call.
#[derive(Default)]
pub(super) struct Chart {
    items: Vec<Item>,
    links: Vec<Link>,
    /// The positions at which the call can end, rising, each with its item.
    pub ends: Vec<(usize, ItemId)>,
    /// The steps that filling took, which the first report may take again.
    pub steps: u64,
}

/// A chart being filled.
struct Filler<'a> {
    program: &'a Program,
    input: &'a [u8],
    end: usize,
    barred: u64,
    chart: Chart,
    budget: Budget<'a>,
    stacks: Stacks,
    origins: Vec<Origin>,
    at: usize,
    /// The paths at this position, which are the last items of the chart, in order.
    paths: Interner<Path>,
    /// The rules entered at this position, which are the last origins, in order.
    entered: Interner<RuleId>,
    /// Threads that have read on, each with its position and the item that it came from.
    ahead: Vec<(usize, ItemId, Thread)>,
}

impl Chart {
    /// Follows a call as far as it can go, within `memory` bytes.
    pub fn fill(
        program: &Program,
        Target { rule, input, span, barred }: Target<'_>,
        work: &mut Work,
        memory: u64,
    ) -> Result<Self, (usize, Limit)> {
        let spent = work.spent;
        let mut filler = Filler {
            program,
            input,
            end: span.end,
            barred,
            chart: Self::default(),
            // The cap on memory also keeps every index within 32 bits.
            budget: Budget { work, memory: memory.min(16 << 30) },
            stacks: Stacks::default(),
            origins: Vec::new(),
            at: span.start,
            paths: Interner::default(),
            entered: Interner::default(),
            ahead: Vec::new(),
        };
        filler.fill(rule).map_err(|limit| (filler.at, limit))?;
        Ok(Self { steps: filler.budget.work.spent - spent, ..filler.chart })
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.links[..])
    }
}

impl Filler<'_> {
    fn fill(&mut self, rule: RuleId) -> Result<(), Limit> {
        let root = self.stacks.push(Frame::Root);
        self.item(Path { thread: Thread::new(self.program.rule(rule).entry, root), spanning: 0 })?;
        loop {
            let first = self.chart.items.len() - self.paths.values().len();
            let mut next = 0;
            while let Some(&path) = self.paths.values().get(next) {
                let item = (first + next) as ItemId;
                let stacks = self.stacks.memory();
                if self.run(item, path)? {
                    self.chart.ends.push((self.at, item));
                }
                self.budget.spend(0, self.stacks.memory() - stacks)?;
                next += 1;
            }
            self.budget.spend(self.ahead.len(), 0)?;
            match self.ahead.iter().map(|ahead| ahead.0).min() {
                Some(at) if at <= self.end => self.at = at,
                _ => return Ok(()),
            }
            self.budget.work.reach(self.at);
            self.paths.clear();
            self.entered.clear();
            let mut ahead = core::mem::take(&mut self.ahead);
            for &(at, from, thread) in &ahead {
                if at == self.at {
                    self.link(from, Way::FIRST, Path { thread, spanning: 0 })?;
                }
            }
            ahead.retain(|ahead| ahead.0 != self.at);
            self.ahead = ahead;
        }
    }

    fn next_byte(&self) -> Option<u8> {
        self.input[..self.end].get(self.at).copied()
    }

    /// Runs one item, and says whether it accepts.
    fn run(&mut self, item: ItemId, path: Path) -> Result<bool, Limit> {
        let with = |thread| Path { thread, ..path };
        match self.stacks.step(self.program, path.thread, Mode::Charting) {
            Move::Go(thread) => self.link(item, Way::FIRST, with(thread))?,
            Move::Fork(first, second) => {
                self.link(item, Way::FIRST, with(first))?;
                self.link(item, Way::SECOND, with(second))?;
            }
            Move::Read(thread) => self.ahead.push((self.at + 1, item, thread)),
            Move::Hook(call) => {
                let function = self.program.hooks[call.hook as usize];
                match hook::ask(function, call.nullable, &self.input[self.at..], false) {
                    Hook::Match(0) => {
                        self.link(item, Way::FIRST, with(path.thread.at(call.next)))?
                    }
                    Hook::Match(len) => {
                        let thread = Thread::new(call.next, path.thread.stack);
                        self.ahead.push((self.at.saturating_add(len), item, thread));
                    }
                    Hook::Mismatch | Hook::NeedMore => {}
                }
            }
            Move::Tally(tally, thread) => {
                let byte = self.next_byte();
                if let Some(stack) = self.stacks.tally(thread.stack, tally, self.at, byte)? {
                    self.link(item, Way::FIRST, with(Thread { stack, ..thread }))?;
                }
            }
            Move::Data(data) => {
                let Thread { pc, stack, .. } = path.thread;
                let (rest, left) =
                    (&self.input[self.at..self.end], self.stacks.left(stack, self.at));
                let next = if left > 0 { data.body } else { data.next };
                match if data.quiet { tally::skip(self.program, data.skip, rest, left) } else { 0 }
                {
                    0 => self.link(item, Way::FIRST, with(path.thread.at(next)))?,
                    len => self.ahead.push((self.at + len, item, Thread::new(pc, stack))),
                }
            }
            Move::Enter(call) => self.enter(call.rule, (item, path))?,
            Move::Leave(rule, origin) => self.leave(rule, origin as usize, (item, path))?,
            Move::Accept => return Ok(true),
            Move::Fail | Move::Exit(_) => {}
        }
        Ok(false)
    }

    fn enter(&mut self, rule: RuleId, caller: (ItemId, Path)) -> Result<(), Limit> {
        let (index, new) = self.entered.insert(rule);
        if new {
            let stack = self.stacks.push(Frame::Shared(rule, self.origins.len() as u32));
            self.origins.push(Origin {
                at: self.at as u32,
                callers: Vec::new(),
                empty: Vec::new(),
            });
            self.item(Path {
                thread: Thread::new(self.program.rule(rule).start, stack),
                spanning: 0,
            })?;
        }
        self.budget.spend(1, size_of::<Origin>() + size_of_val(&caller))?;
        let origin = self.origins.len() - self.entered.values().len() + index as usize;
        self.origins[origin].callers.push(caller);
        for index in 0..self.origins[origin].empty.len() {
            self.complete(rule, caller, self.origins[origin].empty[index])?;
        }
        Ok(())
    }

    fn leave(
        &mut self,
        rule: RuleId,
        origin: usize,
        (item, mut path): (ItemId, Path),
    ) -> Result<(), Limit> {
        // Without this, a right-recursive list would end all its levels after each item.
        let follow = self.program.set(self.program.rule(rule).follow);
        if self.next_byte().is_some_and(|byte| !follow.contains(byte)) {
            return Ok(());
        }
        if let Some((_, member)) = self.program.rule(rule).cycle {
            let own = 1u64.checked_shl(member).ok_or(Limit::Work)?;
            if path.spanning & own != 0 {
                return Ok(());
            }
            path.spanning |= own;
        }
        if self.origins[origin].at as usize == self.at {
            self.origins[origin].empty.push((item, path));
        }
        for index in 0..self.origins[origin].callers.len() {
            self.complete(rule, self.origins[origin].callers[index], (item, path))?;
        }
        Ok(())
    }

    /// Goes on after a call of `rule` that ends here.
    fn complete(
        &mut self,
        rule: RuleId,
        (from, caller): (ItemId, Path),
        (end, callee): (ItemId, Path),
    ) -> Result<(), Limit> {
        let Inst::Call(call) = self.program.inst(caller.thread.pc) else {
            unreachable!("a caller stands at a call")
        };
        let called_at = self.chart.items[from as usize].at;
        let mut path = if called_at as usize == self.at {
            Path { thread: caller.thread.at(call.next), ..caller }
        } else {
            Path { thread: Thread::new(call.next, caller.thread.stack), spanning: 0 }
        };
        let group = |rule| self.program.rule(rule).cycle.map(|(group, _)| group);
        match self.stacks.base(caller.thread.stack) {
            Frame::Shared(outer, origin)
                if self.origins[origin as usize].at == called_at && group(outer) == group(rule) =>
            {
                path.spanning |= callee.spanning;
            }
            Frame::Root if callee.spanning & self.barred != 0 => return Ok(()),
            _ => {}
        }
        self.link(from, Way::through(end), path)
    }

    fn link(&mut self, from: ItemId, way: Way, path: Path) -> Result<(), Limit> {
        if let Some(to) = self.item(path)? {
            self.budget.spend(0, size_of::<Link>())?;
            let sibling =
                core::mem::replace(&mut self.chart.items[to].link, self.chart.links.len() as u32);
            self.chart.links.push(Link { from, way, sibling });
        }
        Ok(())
    }

    /// The item for a path at this position, unless the next byte rules it out.
    fn item(&mut self, path: Path) -> Result<Option<usize>, Limit> {
        self.budget.spend(1, 0)?;
        if !self.program.admits(path.thread.pc, self.next_byte()) {
            return Ok(None);
        }
        let (index, new) = self.paths.insert(path);
        if new {
            self.budget.spend(0, size_of::<Item>())?;
            self.chart.items.push(Item { pc: path.thread.pc, at: self.at as u32, link: NONE });
        }
        Ok(Some(self.chart.items.len() - self.paths.values().len() + index as usize))
    }
}
