//! Nesting blocks of code so that jumps between them need no `goto`.
//!
//! A `match` on the state would cost an indirect jump for each transition. Instead, blocks lie in
//! topological order, so a jump forward is a `break` out of a labelled block, and each cycle with
//! one entry is a `loop`, so a jump back is a `continue`. Only other jumps, and resuming at any
//! state, have to *seek* their block, through a `match` at the head of each loop on the way.

use std::fmt::Write;

use crate::graph::Components;

/// Blocks in the order of the code, by their indexes.
enum Item {
    Block(usize),
    /// Starts with the block that jumps back lead to.
    Loop(Vec<Item>),
}

/// The nesting of some blocks. Block 0 is the usual entry.
pub(super) struct Flow {
    items: Vec<Item>,
    /// For each block, the first block of each loop round it, from the outermost.
    loops: Vec<Vec<usize>>,
    /// For each block, its place in the code.
    places: Vec<usize>,
    /// For each block, its state.
    states: Vec<usize>,
}

impl Flow {
    /// Arranges the blocks of `states`, given the jumps from each and roughly how often they are made.
    pub fn new(states: Vec<usize>, jumps: &[Vec<(usize, f32)>]) -> Self {
        let mut flow = Self {
            items: Vec::new(),
            loops: vec![Vec::new(); states.len()],
            places: vec![0; states.len()],
            states,
        };
        flow.items = flow.arrange(&(0..jumps.len()).collect::<Vec<_>>(), jumps);
        let mut place = 0;
        for item in &flow.items {
            item.each(&mut |block| (flow.places[block], place) = (place, place + 1));
        }
        flow
    }

    fn arrange(&mut self, blocks: &[usize], jumps: &[Vec<(usize, f32)>]) -> Vec<Item> {
        let mut local = vec![None; jumps.len()];
        blocks.iter().enumerate().for_each(|(index, &block)| local[block] = Some(index));
        let inner: Vec<Vec<usize>> = blocks
            .iter()
            .map(|&block| jumps[block].iter().filter_map(|jump| local[jump.0]).collect())
            .collect();
        let components = Components::new(&inner);
        let mut items = Vec::new();
        for group in components.order.chunk_by(|&a, &b| components.together(a, b)).rev() {
            let mut members: Vec<usize> = group.iter().map(|&index| blocks[index]).collect();
            if !components.cyclic[group[0]] {
                items.push(Item::Block(members[0]));
                continue;
            }
            // The block that is most often entered from outside leads the loop.
            let mut entries = vec![0.0f32; jumps.len()];
            entries[0] = 1e30;
            for from in (0..jumps.len()).filter(|from| !members.contains(from)) {
                jumps[from].iter().for_each(|&(to, weight)| entries[to] += weight);
            }
            members.sort_by(|&a, &b| entries[b].total_cmp(&entries[a]));
            // A loop that is often entered in its middle would make those jumps seek, and as such
            // loops nest, several times over. Without one, only its jumps back seek, and once.
            let sideways: f32 = members[1..].iter().map(|&block| entries[block]).sum();
            let is_loop = sideways * 8.0 <= entries[members[0]];
            if is_loop {
                members.iter().for_each(|&block| self.loops[block].push(members[0]));
            }
            let mut body = vec![Item::Block(members[0])];
            body.extend(self.arrange(&members[1..], jumps));
            items.extend(if is_loop { vec![Item::Loop(body)] } else { body });
        }
        items
    }

    /// Statements that go from one block to another.
    pub fn jump(&self, from: usize, to: usize) -> String {
        let shared =
            self.loops[from].iter().zip(&self.loops[to]).take_while(|(a, b)| a == b).count();
        let state = self.states[to];
        let seek = format!("__state = {state}; __seek = true;");
        match (self.loops[to][..shared].last(), self.loops[to].get(shared)) {
            (Some(&head), _) if head == to => format!("continue 'loop{state};"),
            (round, _) if self.places[to] <= self.places[from] => match round {
                Some(&head) => format!("{seek} continue 'loop{};", self.states[head]),
                None => format!("{seek} continue 'all;"),
            },
            (_, Some(&head)) if head != to => format!("{seek} break 'to{};", self.states[head]),
            _ => format!("break 'to{state};"),
        }
    }

    /// Statements that go to the block of `__state`, or return if it has none.
    pub const SEEK: &'static str = "__seek = true; continue 'all;";

    /// The body of a function that starts at `__state`, given each block's statements.
    pub fn write(&self, blocks: &[String], code: &mut String) {
        code.push_str("let mut __seek = __state != 0; 'all: loop {");
        // Blocks that only a pop leads to may lie before the entry.
        let enter = if self.items[0].first() == 0 { "" } else { "else { break 'to0; }" };
        self.sequence(&self.items, blocks, enter, code);
        code.push('}');
    }

    fn sequence(&self, items: &[Item], blocks: &[String], enter: &str, code: &mut String) {
        // The first item is what the code falls into, so it needs no label.
        for item in items[1..].iter().rev() {
            let _ = write!(code, "'to{}: {{", self.states[item.first()]);
        }
        code.push_str("if __seek { __abnf::rarely(); match __state {");
        for (index, item) in items.iter().enumerate() {
            let mut states = Vec::new();
            item.each(&mut |block| states.push(self.states[block].to_string()));
            let found = if matches!(item, Item::Block(_)) { "__seek = false;" } else { "" };
            let go = if index > 0 { format!("break 'to{};", states[0]) } else { String::new() };
            let _ = write!(code, "{} => {{ {found} {go} }}", states.join("|"));
        }
        code.push_str("_ => return (__at, __state), } }");
        code.push_str(enter);
        for (index, item) in items.iter().enumerate() {
            code.extend((index > 0).then_some('}'));
            match item {
                Item::Block(block) => code.push_str(&blocks[*block]),
                Item::Loop(body) => {
                    let _ = write!(code, "'loop{}: loop {{", self.states[item.first()]);
                    self.sequence(body, blocks, "", code);
                    code.push('}');
                }
            }
        }
    }
}

impl Item {
    fn first(&self) -> usize {
        match self {
            Self::Block(block) => *block,
            Self::Loop(body) => body[0].first(),
        }
    }

    fn each(&self, visit: &mut impl FnMut(usize)) {
        match self {
            Self::Block(block) => visit(*block),
            Self::Loop(body) => body.iter().for_each(|item| item.each(visit)),
        }
    }
}
