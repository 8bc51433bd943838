//! The search's own stack, and its memory of what has been tried.
//!
//! Frames form a tree, as a choice may come back to one that has ended. Two kinds of memory keep the
//! search polynomial. A state is run once at a position under stacks of one content. And what lies
//! above a frame is run once at a position under any stack: its ends are noted, and used again.
//!
//! The search asks only where it reads input for the second time, so the rest pays nothing.

use alloc::vec::Vec;

use abnf_format::Interner;

use super::machine::Row;
use super::trail::Trail;
use crate::general::thread::{self, Stacks};

/// The sizes that a path has read, as a stack in [`Stack::slots`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Sizes(pub thread::Stack);

impl Sizes {
    pub const NONE: Self = Self(thread::Stack(0));
}

/// About what a frame of [`Stack::slots`] takes, whatever room earlier searches have left.
const SLOT_MEMORY: usize = 48;

/// An index into [`Stack::frames`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FrameId(u32);

/// An index into [`Stack::ends`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EndId(u32);

#[derive(Clone, Copy)]
struct Frame {
    resume: Row,
    below: FrameId,
    depth: u32,
    /// The first frame that is known to head a stack of the same content.
    name: FrameId,
    /// An index into [`Stack::calls`], if its ends are noted.
    call: Option<u32>,
}

/// What has been found above one frame.
struct Call {
    /// The length of the trail at its start.
    trail: u32,
    /// The first and the last of its ends.
    ends: Option<(EndId, EndId)>,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Open,
    Complete,
    /// Some paths were left out, because they had failed under another frame.
    Partial,
}

/// A way for a call to end.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub at: u32,
    pub sizes: Sizes,
    /// The stretch of the trail that leads there.
    pub trail: (u32, u32),
    /// The next in order of preference.
    pub next: Option<EndId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// A stack's content. The value is its name.
    Name(Row, FrameId),
    /// A state, a position and a stack's name. The value is the frame that it was run under.
    Visit(Row, u32, Sizes, FrameId),
    /// The state and position at which a call starts. The value is the call.
    Call(Row, u32, Sizes),
    /// A call, and a position at which it ends.
    End(u32, u32, Sizes),
}

/// What a stack looked like at a choice.
#[derive(Clone, Copy)]
pub(super) struct Saved {
    top: FrameId,
    len: u32,
    sizes: Sizes,
}

#[derive(Default)]
pub(super) struct Stack {
    frames: Vec<Frame>,
    top: u32,
    /// Those of the present path. Two paths are alike only if these are too.
    pub sizes: Sizes,
    pub slots: Stacks,
    /// The frames that the memory refers to, which must stay.
    pinned: usize,
    keys: Interner<Key>,
    values: Vec<u32>,
    calls: Vec<Call>,
    ends: Vec<End>,
    /// The calls that may have more ends, each with the number of choices that were open before it.
    open: Vec<(u32, usize)>,
}

impl Stack {
    #[inline]
    pub fn clear(&mut self) {
        if !self.values.is_empty() {
            *self = Self::default();
        } else if self.slots.len() > 0 {
            self.slots.clear();
        }
        let bottom = FrameId(0);
        self.frames.clear();
        self.frames.push(Frame {
            resume: Row(0),
            below: bottom,
            depth: 0,
            name: bottom,
            call: None,
        });
        (self.top, self.sizes) = (0, Sizes::NONE);
    }

    pub fn memory(&self) -> usize {
        let memo = self.values.len() * (size_of::<Key>() + size_of::<[u32; 5]>());
        let calls = size_of_val(&self.calls[..]) + size_of_val(&self.ends[..]);
        size_of_val(&self.frames[..]) + memo + calls + self.slots.len() * SLOT_MEMORY
    }

    /// The memory that it holds on to.
    pub fn capacity(&self) -> usize {
        self.memory() + self.frames.capacity() * size_of::<Frame>()
    }

    fn frame(&self, id: FrameId) -> &Frame {
        &self.frames[id.0 as usize]
    }

    pub fn depth(&self) -> u32 {
        self.frame(FrameId(self.top)).depth
    }

    pub fn save(&self) -> Saved {
        Saved { top: FrameId(self.top), len: self.frames.len() as u32, sizes: self.sizes }
    }

    /// Goes back to the choice with this index, which completes every call made since.
    pub fn restore(&mut self, saved: Saved, choice: usize) {
        (self.top, self.sizes) = (saved.top.0, saved.sizes);
        self.frames.truncate(self.pinned.max(saved.len as usize));
        while let Some((call, _)) = self.open.pop_if(|open| open.1 > choice) {
            let progress = &mut self.calls[call as usize].progress;
            if *progress == Progress::Open {
                *progress = Progress::Complete;
            }
        }
    }

    /// The place of a key's value, which is `value` if the key is new, and whether it is.
    fn remember(&mut self, key: Key, value: u32) -> (&mut u32, bool) {
        let (index, new) = self.keys.insert(key);
        if new {
            self.values.push(value);
            self.pinned = self.frames.len();
        }
        (&mut self.values[index as usize], new)
    }

    pub fn push(&mut self, resume: Row) {
        let (below, name) = (FrameId(self.top), FrameId(self.frames.len() as u32));
        self.frames.push(Frame { resume, below, depth: self.depth() + 1, name, call: None });
        self.top = name.0;
    }

    /// The first end, if any, of what starts in `entry` at `at`, once all are known. Until then,
    /// this pushes a frame whose ends are noted.
    pub fn recall(
        &mut self,
        (entry, resume): (Row, Row),
        at: usize,
        trail: &mut Trail,
        choices: usize,
    ) -> Option<Option<EndId>> {
        let (key, fresh) = (Key::Call(entry, at as u32, self.sizes), self.calls.len() as u32);
        let known = *self.remember(key, fresh).0;
        match self.calls.get(known as usize) {
            Some(call) if call.progress == Progress::Complete => {
                return Some(call.ends.map(|ends| ends.0));
            }
            _ => *self.remember(key, fresh).0 = fresh,
        }
        self.calls.push(Call { trail: trail.pin(), ends: None, progress: Progress::Open });
        self.open.push((fresh, choices));
        let content = Key::Name(resume, self.frame(FrameId(self.top)).name);
        self.push(resume);
        let name = FrameId(*self.remember(content, self.top).0);
        let frame = &mut self.frames[self.top as usize];
        (frame.name, frame.call) = (name, Some(fresh));
        None
    }

    pub fn end(&self, end: EndId) -> End {
        self.ends[end.0 as usize]
    }

    /// Pops a frame, and gives its state unless its call has ended at `at` before. The frames of
    /// the `latest` choice stay.
    pub fn exit(&mut self, at: usize, trail: &mut Trail, latest: Option<Saved>) -> Option<Row> {
        let (top, frame) = (self.top as usize, *self.frame(FrameId(self.top)));
        self.top = frame.below.0;
        let Some(call) = frame.call else {
            let kept = self.pinned.max(latest.map_or(0, |saved| saved.len as usize));
            self.frames.truncate(kept.max(top));
            return Some(frame.resume);
        };
        self.remember(Key::End(call, at as u32, self.sizes), 0).1.then(|| {
            let (call, new) = (&mut self.calls[call as usize], EndId(self.ends.len() as u32));
            let (sizes, trail) = (self.sizes, (call.trail, trail.pin()));
            self.ends.push(End { at: at as u32, sizes, trail, next: None });
            let (_, last) = call.ends.get_or_insert((new, new));
            if *last != new {
                self.ends[last.0 as usize].next = Some(new);
                *last = new;
            }
            frame.resume
        })
    }

    /// Whether this is the first time that `row` is run at `at` under a stack like the present one.
    /// Adds to `steps` what finding out took.
    pub fn visit(&mut self, row: Row, at: usize, steps: &mut u64) -> bool {
        let mut ours = FrameId(self.top);
        let (theirs, new) =
            self.remember(Key::Visit(row, at as u32, self.sizes, self.frame(ours).name), ours.0);
        let mut theirs = FrameId(*theirs);
        // The ends that this path leads to were noted for their calls, and will be missing in ours.
        while ours != theirs {
            if let Some(call) = self.frame(ours).call {
                self.calls[call as usize].progress = Progress::Partial;
            }
            (ours, theirs) = (self.frame(ours).below, self.frame(theirs).below);
            *steps += 1;
        }
        new
    }
}
