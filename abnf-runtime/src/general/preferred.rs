//! Reading the preferred parse off a chart.
//!
//! For each shared frame, from the outermost in, a backward pass finds the links that lead to an
//! end that its caller can use. A forward pass then takes the first such link at every choice.

use alloc::vec;
use alloc::vec::Vec;

use super::Program;
use super::chart::{Chart, ItemId, NONE, Way};
use super::thread::event_of;
use crate::base::error::Limit;
use crate::base::sink::Sink;

/// A link that leads to a usable end: its item, its way and its target.
type Useful = (ItemId, Way, ItemId);

struct Reader {
    chart: Chart,
    /// The useful links of each frame being read, sorted within the frame.
    useful: Vec<Useful>,
    /// For each item, the last backward pass that reached it.
    reached: Vec<u32>,
    passes: u32,
    /// The items that the backward pass has still to visit.
    todo: Vec<ItemId>,
}

/// Reports the preferred parse among those that end at `accept`, and gives the steps left.
pub(super) fn report(
    program: &Program,
    chart: Chart,
    accept: ItemId,
    sink: &mut (impl Sink + ?Sized),
) -> Result<u64, (usize, Limit)> {
    let reached = vec![0; chart.items.len()];
    let mut reader = Reader { chart, useful: Vec::new(), reached, passes: 0, todo: vec![accept] };
    // For each call being read: the item that made it, and where its frame's links start.
    let mut calls: Vec<(ItemId, usize)> = Vec::new();
    let mut frame = 0;
    let mut item = reader.look_back().map_err(|limit| (0, limit))?;
    loop {
        let here = reader.chart.items[item as usize];
        if let Some(event) = event_of(program, here.pc) {
            sink.event(event, here.at as usize);
        }
        let links = &reader.useful[frame..];
        let links = &links[links.partition_point(|link| link.0 < item)..];
        match links.first().filter(|link| link.0 == item) {
            Some(&(_, way, to)) if way.call_end().is_none() => item = to,
            Some(_) => {
                let ends = links.iter().take_while(|link| link.0 == item);
                reader.todo.extend(ends.filter_map(|link| link.1.call_end()));
                calls.push((item, frame));
                frame = reader.useful.len();
                item = reader.look_back().map_err(|limit| (here.at as usize, limit))?;
            }
            None => {
                let Some((call, outer)) = calls.pop() else {
                    return Ok(reader.chart.budget.steps);
                };
                reader.chart.budget.memory += size_of_val(&reader.useful[frame..]) as u64;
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

impl Reader {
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
                self.chart.budget.spend(1, size_of::<Useful>())?;
                self.useful.push((link.from, link.way, item));
                self.todo.push(link.from);
                next = link.sibling;
            }
        }
        self.useful[start..].sort_unstable();
        Ok(first)
    }
}
