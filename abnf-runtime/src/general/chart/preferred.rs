//! Reading the preferred parse off a chart.
//!
//! For each shared frame, from the outermost in, a backward pass finds the links that lead to an
//! end that its caller can use. A forward pass then takes the first such link at every choice.

use alloc::vec;
use alloc::vec::Vec;

use abnf_format::Event;

use super::{Budget, Chart, ItemId, NONE, Target, Way};
use crate::base::error::Limit;
use crate::general::Program;
use crate::general::thread::event_of;
use crate::general::work::Work;

/// A link that leads to a usable end: its item, its way and its target.
type Useful = (ItemId, Way, ItemId);

/// So many ends are followed down a left recursion together, without ranking them first.
const FEW: usize = if cfg!(fuzzing) { 1 } else { 2 };

struct Reader<'a> {
    chart: &'a Chart,
    budget: Budget<'a>,
    /// The useful links of each frame being read, sorted within the frame.
    useful: Vec<Useful>,
    /// For each item, the last backward pass that reached it.
    reached: Vec<u32>,
    passes: u32,
    /// The items that the backward pass has still to visit.
    todo: Vec<ItemId>,
    /// For each item that [`Reader::keep_deepest`] has reached, the most levels below it.
    levels: Vec<u32>,
}

impl Chart {
    /// Reports the preferred parse of all of a span, and says whether there is one.
    pub fn parse(
        program: &Program,
        target: Target<'_>,
        work: &mut Work,
        memory: u64,
        events: &mut Vec<(Event, u32)>,
    ) -> Result<bool, (usize, Limit)> {
        let end = target.span.end;
        let mut chart = Self::fill(program, target, work, memory)?;
        chart.ends.retain(|&(at, _)| at == end);
        if chart.ends.is_empty() {
            return Ok(false);
        }
        chart.report(program, work, memory - chart.memory() as u64, events).map(|_| true)
    }

    /// Reports the preferred parse among those that reach one of the ends, and takes that end away.
    pub fn report(
        &mut self,
        program: &Program,
        work: &mut Work,
        memory: u64,
        events: &mut Vec<(Event, u32)>,
    ) -> Result<usize, (usize, Limit)> {
        let last = self.ends.last().map_or(0, |end| end.0);
        work.credit += core::mem::take(&mut self.steps);
        let mut reader = Reader {
            chart: self,
            budget: Budget { work, memory },
            useful: Vec::new(),
            reached: vec![0; self.items.len()],
            passes: 0,
            levels: Vec::new(),
            todo: self.ends.iter().map(|end| end.1).collect(),
        };
        let taken = reader
            .budget
            .spend(self.items.len() / 64, size_of_val(&reader.reached[..]))
            .and_then(|()| read(program, &mut reader, events))
            .map_err(|limit| (last, limit))?;
        self.ends.retain(|end| end.1 != taken);
        Ok(self.items[taken as usize].at as usize)
    }
}

/// Reports the first path to one of the reader's items, and gives that item.
fn read(
    program: &Program,
    reader: &mut Reader<'_>,
    events: &mut Vec<(Event, u32)>,
) -> Result<ItemId, Limit> {
    // For each call being read: the item that made it, and where its frame's links start.
    let mut calls: Vec<(ItemId, usize)> = Vec::new();
    let mut frame = 0;
    let mut item = reader.look_back()?;
    loop {
        let here = reader.chart.items[item as usize];
        events.extend(event_of(program, here.pc).map(|event| (event, here.at)));
        let links = &reader.useful[frame..];
        let links = &links[links.partition_point(|link| link.0 < item)..];
        match links.first().filter(|link| link.0 == item) {
            Some(&(_, way, to)) if way.call_end().is_none() => item = to,
            Some(_) => {
                let ends = links.iter().take_while(|link| link.0 == item);
                reader.todo.extend(ends.filter_map(|link| link.1.call_end()));
                let again = calls.iter().rev().take(2).take_while(|call| call.0 == item).count();
                if again == 1 && reader.todo.len() > FEW {
                    reader.keep_deepest(item)?;
                }
                calls.push((item, frame));
                frame = reader.useful.len();
                item = reader.look_back()?;
            }
            None => {
                let Some((call, outer)) = calls.pop() else {
                    return Ok(item);
                };
                reader.budget.memory += size_of_val(&reader.useful[frame..]) as u64;
                reader.useful.truncate(frame);
                frame = outer;
                let links = &reader.useful[frame..];
                let taken =
                    links.partition_point(|link| (link.0, link.1.call_end()) < (call, Some(item)));
                item = links[taken].2;
            }
        }
    }
}

impl Reader<'_> {
    /// Where a frame's first choice is to call itself at `call`, keeps in `todo` only the ends that
    /// do so most often. Following them all down a long list would take quadratic time.
    fn keep_deepest(&mut self, call: ItemId) -> Result<(), Limit> {
        let Chart { items, links, .. } = self.chart;
        if self.levels.is_empty() {
            self.budget.spend(items.len() / 64, size_of_val(&self.reached[..]))?;
            self.levels = vec![0; items.len()];
        }
        self.passes += 1;
        let (mut stack, mut opening) = (self.todo.clone(), Vec::<Useful>::new());
        while let Some(&item) = stack.last() {
            if self.reached[item as usize] == self.passes {
                stack.pop();
                continue;
            }
            let (waiting, mut most, mut next) = (stack.len(), 0, items[item as usize].link);
            while next != NONE {
                let link = links[next as usize];
                self.budget.spend(1, 0)?;
                if items[link.from as usize].at == items[call as usize].at {
                    opening.push((link.from, link.way, item));
                }
                let below = link.way.call_end().filter(|_| link.from == call);
                for (source, level) in [(link.from, 0)].into_iter().chain(below.map(|end| (end, 1)))
                {
                    if self.reached[source as usize] == self.passes {
                        most = most.max(self.levels[source as usize] + level);
                    } else {
                        stack.push(source);
                    }
                }
                next = link.sibling;
            }
            if stack.len() == waiting {
                (self.reached[item as usize], self.levels[item as usize]) = (self.passes, most);
            }
        }
        opening.sort_unstable();
        let first_choice = |from: &ItemId| {
            let link = opening.get(opening.partition_point(|link| link.0 < *from))?;
            (link.0 == *from && link.1.call_end().is_none()).then_some(link.2)
        };
        let first = opening.first().map(|link| link.0);
        if core::iter::successors(first, first_choice).any(|item| item == call) {
            let most = self.todo.iter().map(|&end| self.levels[end as usize]).max();
            self.todo.retain(|&end| Some(self.levels[end as usize]) == most);
        }
        Ok(())
    }

    /// Adds the links that lead to the items in `todo`, and returns their frame's first item.
    fn look_back(&mut self) -> Result<ItemId, Limit> {
        self.passes += 1;
        let (start, mut first) = (self.useful.len(), NONE);
        while let Some(item) = self.todo.pop() {
            if core::mem::replace(&mut self.reached[item as usize], self.passes) == self.passes {
                continue;
            }
            first = first.min(item);
            let mut next = self.chart.items[item as usize].link;
            while next != NONE {
                let link = self.chart.links[next as usize];
                self.budget.spend(1, size_of::<Useful>())?;
                self.useful.push((link.from, link.way, item));
                self.todo.push(link.from);
                next = link.sibling;
            }
        }
        self.useful[start..].sort_unstable();
        Ok(first)
    }
}
