//! An automaton's busiest states as Rust.
//!
//! The code returns wherever it has no way on, and the
//! runtime's table walk takes the next step, so it needs no paths for errors, hooks or limits.

use abnf_format::DIGIT_RUNS;
use std::fmt::Write;

use abnf_format::{ByteSet, Class, Interner, Op, Slot, Tally, Within};

use super::bounded::Bounded;
use super::flow::Flow;
use super::layout::{Block, Layout, Run, WIDE};
use crate::automaton::dfa::{Dfa, Edge, Role, State, Target};

/// Writes the code of one automaton. It holds no text of the user's, so it is written as a string,
/// which the Rust compiler splits into tokens much faster than an unoptimised macro builds them.
pub(super) struct Writer<'a> {
    pub dfa: &'a Dfa,
    pub layout: &'a Layout<'a>,
    /// The name of its `Machine`.
    pub machine: &'a str,
    pub max_depth: u32,
    /// Whether it reports events. If not, it tracks the last accepting position instead.
    pub reports: bool,
    /// The events that end a number.
    pub numbers: &'a [u32],
    /// Whether the code has set `__digits` to the digits that end at `__at`.
    pub has_digits: bool,
    pub classes: &'a mut Interner<ByteSet>,
    pub tables: &'a mut Interner<[u8; DIGIT_RUNS]>,
    /// The event of each report in the code.
    pub reported: Vec<u32>,
    pub code: String,
}

macro_rules! put {
    ($writer:expr, $($format:tt)*) => {{
        let _ = write!($writer.code, $($format)*);
    }};
}

/// An expression for a reference to a class.
pub(super) fn class(set: ByteSet) -> String {
    let Class { members, nibbles, test } = Class::new(set);
    let (members, nibbles) = (members.escape_ascii(), nibbles.escape_ascii());
    format!(
        "&__abnf::Class {{ members: b\"{members}\", nibbles: *b\"{nibbles}\", test: __abnf::Test::{test:?} }}"
    )
}

impl Writer<'_> {
    /// The implementation of `Code` for the type `name`.
    pub fn write(&mut self, name: &str) -> String {
        let mut blocks = Vec::new();
        for (state, block) in &self.layout.blocks {
            match block {
                Block::Chain(edges) => self.chain(*state, edges),
                Block::Branch(run) => self.branch(*state, run.as_ref(), block.skipped()),
                Block::Bounded(bounded) => self.bounded(*state, bounded),
                Block::Question(question, skip) => self.question(*state, *question, *skip),
            }
            self.has_digits = false;
            blocks.push(std::mem::take(&mut self.code));
        }
        let mut code = format!(
            "impl<S: __abnf::Sink> __abnf::Code<S> for {name} {{ #[inline(always)] \
             fn run<V: __abnf::Scan>(__scan: V, __input: &[u8], mut __at: usize, mut __state: u16, \
             __memory: &mut __abnf::Memory<'_>, __sink: &mut S) -> (usize, u16) {{"
        );
        if !self.layout.labels.is_empty() {
            code += "let mut __label = __at;";
        }
        self.layout.flow.write(&blocks, &mut code);
        code + "} }"
    }

    fn jump(&mut self, from: usize, to: usize) {
        match (self.layout.block_of[from], self.layout.block_of[to]) {
            (Some(from), Some(to)) => put!(self, "{}", self.layout.flow.jump(from, to)),
            _ => put!(self, "return (__at, {to});"),
        }
    }

    fn chain(&mut self, state: usize, edges: &[&Edge]) {
        let (mut tests, offset) = (Vec::new(), edges.len());
        let mut start = 0;
        for group in
            edges.chunk_by(|a, b| interval(a.bytes).is_some() && interval(b.bytes).is_some())
        {
            if group.len() < 4 {
                let each = group
                    .iter()
                    .zip(start..)
                    .map(|(edge, at)| self.test(edge.bytes, &format!("__next[{at}]")));
                tests.extend(each);
            } else {
                // The last word may overlap the one before.
                let width = if group.len() < 8 { 4 } else { 8 };
                let starts = (0..group.len()).step_by(width).map(|at| at.min(group.len() - width));
                tests.extend(starts.map(|at| word_test(&group[at..at + width], start + at)));
            }
            start += group.len();
        }
        put!(
            self,
            "match __abnf::peek::<{offset}>(__input, __at) {{ ::core::option::Option::Some(__next) if {} => {{",
            tests.join(" & ")
        );
        for (offset, edge) in edges.iter().enumerate() {
            self.ops(&edge.ops, &format!("__at + {offset}"));
        }
        if let Target::Goto(to) = edges[offset - 1].target {
            put!(self, "__at += {offset};");
            self.jump(state, to);
        }
        put!(self, "}} _ => return (__at, {state}), }}");
    }

    fn branch(&mut self, state: usize, run: Option<&Run<'_>>, skipped: ByteSet) {
        let is_plain = |run: &Run<'_>| run.bytes == digits() && run.twin.is_none();
        if self.ends_number(state) && run.is_none_or(is_plain) {
            self.number(state, run.is_some());
        } else if let Some(run) = run {
            self.run(state, run);
        }
        self.choose((state, state), &state.to_string(), skipped, run.is_some());
    }

    /// Whether leaving a state may end a number.
    fn ends_number(&self, state: usize) -> bool {
        let State { edges, role, .. } = &self.dfa.states[state];
        let last = if let Role::Accepts(ops) = role { &ops[..] } else { &[] };
        let mut ops = edges.iter().flat_map(|edge| &edge.ops).chain(last);
        ops.any(|op| matches!(op, Op::Report(event) if self.numbers.contains(&event.0)))
    }

    /// Works out the digit that has led to a state, if only a digit can, and then its run of them.
    fn number(&mut self, state: usize, runs: bool) {
        let dfa = self.dfa;
        let edges =
            dfa.states.iter().flat_map(|from| from.edges.iter().map(move |edge| (from, edge)));
        let mut entries = edges.filter(|(_, edge)| dfa.successors(edge).any(|to| to == state));
        let follows_digit = state > 0
            && entries.all(|(from, edge)| {
                matches!(from.role, Role::Plain | Role::Accepts(_))
                    && matches!(edge.target, Target::Goto(_))
                    && !edge.calls_hook()
                    && digits().includes(edge.bytes)
            });
        let first = match (follows_digit, runs) {
            (true, _) => "__abnf::Digits::before(__input, __at)",
            (false, true) => "__abnf::Digits { start: __at, value: 0 }",
            (false, false) => return,
        };
        if runs {
            put!(self, "let mut __digits = {first};");
            put!(
                self,
                "(__at, __digits.value) = __abnf::number_run(__input, __at, __digits.value);"
            );
        } else {
            put!(self, "let __digits = {first};");
        }
        self.has_digits = true;
    }

    /// Takes a bounded run whole, and leaves it as its last state would. Where the run is not of the
    /// usual kind, the table takes it.
    fn bounded(&mut self, state: usize, bounded: &Bounded<'_>) {
        let Bounded { bytes, first, states, usual, most, .. } = bounded;
        let is_number = *bytes == digits() && self.ends_number(bounded.last());
        if let Some(table) = bounded.table() {
            let table = self.tables.insert(table).0;
            put!(
                self,
                "let (__len, __last, __value) = __abnf::digit_run(__DIGITS_{table}, __input, __at); if __len > {most} || __last == 0 {{"
            );
        } else {
            let (class, beyond) = (self.class(*bytes), most + 1);
            if is_number {
                put!(
                    self,
                    "let (__end, __value) = __abnf::number_run(__input, __at, 0); let __len = __end - __at;"
                );
            } else if bounded.is_short() {
                put!(self, "let __len = __abnf::run_len::<{beyond}>({class}, __input, __at);");
            } else {
                put!(self, "let __len = __scan.until(__at + {beyond}).skip({class}, __at) - __at;");
            }
            let mask = usual.iter().fold(0u64, |mask, &place| mask | 1 << place);
            put!(self, "let __last = __len; if __len > {most} || {mask}u64 >> __len & 1 == 0 {{");
        }
        if bounded.has_other_edges(self.dfa) {
            put!(self, "if __len == 0 {{");
            self.choose((state, state), &state.to_string(), *bytes, false);
            put!(self, "}}");
        }
        put!(self, "return (__at, {state}); }}");
        self.ops(first, "__at");
        if is_number {
            put!(self, "let __digits = __abnf::Digits {{ start: __at, value: __value }};");
            self.has_digits = true;
        }
        put!(self, "__at += __len;");
        self.choose((state, bounded.last()), &format!("(&{states:?})[__last]"), *bytes, true);
    }

    /// In the block of `from`, takes an edge of `state` for a byte that is not `skipped`. `exact` is
    /// an expression for the state that the code is in, which has the same edges for such bytes.
    fn choose(
        &mut self,
        (from, state): (usize, usize),
        exact: &str,
        skipped: ByteSet,
        after_run: bool,
    ) {
        let dfa = self.dfa;
        let edges = dfa.states[state].edges.iter().map(|edge| (edge.bytes - skipped, edge));
        let mut edges: Vec<_> = edges.filter(|edge| !edge.0.is_empty()).collect();
        // Tests run in this order: after a run its delimiters are likely, elsewhere the wide classes.
        edges.sort_by_key(|(bytes, _)| {
            let ascii = (*bytes & ByteSet::ASCII).len();
            (ascii == 0, (ascii >= WIDE) == after_run, ascii != 1)
        });
        if !edges.is_empty() {
            put!(self, "if __at < __input.len() {{ match __input[__at] {{");
            for (bytes, edge) in edges {
                match pattern(bytes) {
                    Some(pattern) => put!(self, "{pattern} => {{"),
                    None => {
                        let test = self.test(bytes, "__byte");
                        put!(self, "__byte if {test} => {{");
                    }
                }
                self.edge((from, state), exact, edge);
                put!(self, "}}");
            }
            put!(self, "_ => {{}} }} }}");
        }
        match &dfa.states[state].role {
            Role::Accepts(ops) if self.reports => {
                self.ops(ops, "__at");
                put!(self, "__memory.concluded = {exact}; return (__at, __abnf::CONCLUDED);");
            }
            _ => put!(self, "return (__at, {exact});"),
        }
    }

    fn question(&mut self, state: usize, Within { slot, min, max }: Within, skip: Option<ByteSet>) {
        let amount =
            format!("__memory.amount(&{}, __abnf::TallySlot({}), __at)", self.machine, slot.0);
        if slot != Slot::END || skip.is_some() {
            put!(self, "if {amount} > {} {{ return (__at, {state}); }}", Tally::MAX_SIZE);
        }
        if let Some(bytes) = skip {
            let class = self.class(bytes);
            put!(self, "__at = __abnf::skip_data(__scan, {class}, __input, __at, {amount});");
        }
        let dfa = self.dfa;
        let heads = [format!("if ({min}..={max}).contains(&{amount}) {{"), "else {".to_owned()];
        for (head, edge) in heads.iter().zip(&dfa.states[state].edges) {
            put!(self, "{head}");
            dfa.successors(edge).for_each(|to| self.jump(state, to));
            put!(self, "}}");
        }
    }

    fn run(&mut self, state: usize, run: &Run<'_>) {
        let class = self.class(run.bytes);
        let labels = &self.layout.labels;
        let skip = if labels.iter().any(|label| label.1 == state) {
            format!("__at = __scan.skip_near({class}, __label, __at);")
        } else if labels.iter().any(|label| label.0 == state) {
            format!("__label = __at; __at = __scan.skip({class}, __at);")
        } else if (run.bytes & ByteSet::ASCII).len() >= WIDE {
            format!("__at = __scan.skip({class}, __at);")
        } else {
            format!("__at = __scan.skip_few({class}, __at);")
        };
        let Some(edge @ &Edge { target: Target::Goto(twin), .. }) = run.twin else {
            return put!(self, "{skip}");
        };
        let twin_class = self.class(edge.bytes);
        put!(self, "let __from = __at; {skip}");
        put!(
            self,
            "let __back = __abnf::skip_back({twin_class}, __input, __from, __at); if __back < __at {{"
        );
        self.leave(state, edge, "__back");
        self.jump(state, twin);
        put!(self, "}}");
    }

    fn edge(&mut self, (from, state): (usize, usize), exact: &str, edge: &Edge) {
        let (machine, max_depth) = (self.machine, self.max_depth);
        if edge.calls_hook() {
            return put!(self, "return (__at, {exact});");
        } else if let Target::Push { frame, .. } = edge.target {
            put!(
                self,
                "if !__memory.push(&{machine}, {frame}, {max_depth}) {{ return (__at, {exact}); }}"
            );
        }
        self.leave(state, edge, "__at");
        put!(self, "__at += 1;");
        match edge.target {
            Target::Goto(to) | Target::Push { to, .. } => self.jump(from, to),
            Target::Pop(exit) => {
                put!(self, "__state = __memory.pop(&{machine}, {exit});");
                for &to in &self.layout.returns[from] {
                    put!(self, "if __state == {to} {{");
                    self.jump(from, to);
                    put!(self, "}}");
                }
                put!(self, "{}", Flow::SEEK);
            }
        }
    }

    /// What taking an edge at `position` does, beside moving.
    fn leave(&mut self, state: usize, edge: &Edge, position: &str) {
        let states = &self.dfa.states;
        let still_accepts = matches!(edge.target, Target::Goto(to) if states[to].accepts());
        if !self.reports && states[state].accepts() && !still_accepts {
            put!(self, "__memory.accepted = ::core::option::Option::Some({position});");
        }
        self.ops(&edge.ops, position);
    }

    fn ops(&mut self, ops: &[Op], position: &str) {
        let machine = self.machine;
        for op in ops {
            if let Op::Report(event) | Op::ReportSaved(event, _) = op {
                self.reported.push(event.0);
            }
            match *op {
                Op::Report(event) if self.has_digits && self.numbers.contains(&event.0) => {
                    put!(self, "__sink.event_after(__abnf::Event({}), __at, __digits);", event.0)
                }
                Op::Report(event) => {
                    put!(self, "__sink.event(__abnf::Event({}), {position});", event.0)
                }
                Op::ReportSaved(event, register) => {
                    put!(
                        self,
                        "let __saved = __sink.registers()[{register}]; __sink.event(__abnf::Event({}), __saved);",
                        event.0
                    );
                }
                Op::Save(register) => put!(self, "__sink.registers()[{register}] = {position};"),
                Op::Reset(Slot(size)) => {
                    put!(self, "__memory.reset(&{machine}, __abnf::TallySlot({size}));")
                }
                Op::Digit(Slot(size), radix) => put!(
                    self,
                    "__memory.digit(&{machine}, __abnf::TallySlot({size}), __abnf::Radix::{radix:?}, __input[{position}]);"
                ),
                Op::Start(Slot(size), width) => {
                    put!(
                        self,
                        "__memory.start(&{machine}, __abnf::TallySlot({size}), {width}, {position});"
                    )
                }
                _ => unreachable!("edges with hooks are left to the table, and targets are no ops"),
            }
        }
    }

    /// An expression that says whether `byte` is in the set.
    fn test(&mut self, set: ByteSet, byte: &str) -> String {
        match pattern(set) {
            Some(_) if set == ByteSet::ALL => "true".to_owned(),
            Some(pattern) => format!("::core::matches!({byte}, {pattern})"),
            None => format!("{}.has({byte})", self.class(set)),
        }
    }

    fn class(&mut self, set: ByteSet) -> String {
        format!("__CLASS_{}", self.classes.insert(set).0)
    }
}

fn digits() -> ByteSet {
    (b'0'..=b'9').collect()
}

/// The set as a pattern, if that is quicker to test than a table.
fn pattern(set: ByteSet) -> Option<String> {
    let byte = |byte: u8| {
        if byte.is_ascii_graphic() {
            format!("b'{}'", byte.escape_ascii())
        } else {
            format!("{byte:#04X}")
        }
    };
    let ranges: Vec<_> = set.ranges().take(3).collect();
    let range = |range: &std::ops::RangeInclusive<u8>| match (*range.start(), *range.end()) {
        (low, high) if low == high => byte(low),
        (low, high) => format!("{}..={}", byte(low), byte(high)),
    };
    (ranges.len() < 3).then(|| ranges.iter().map(range).collect::<Vec<_>>().join(" | "))
}

/// For a set that is one range of ASCII once some bit is set: that bit, and the range's ends.
fn interval(set: ByteSet) -> Option<[u8; 3]> {
    let folded: ByteSet = set.iter().map(|byte| byte | 0x20).collect();
    let (bit, set) = if folded.len() * 2 == set.len() { (0x20, folded) } else { (0, set) };
    let mut ranges = set.ranges();
    let range = ranges.next().filter(|range| range.end().is_ascii() && ranges.next().is_none())?;
    Some([bit, *range.start(), *range.end()])
}

/// An expression that tests four or eight bytes of `__next` from `start`, each for an [`interval`].
fn word_test(edges: &[&Edge], start: usize) -> String {
    let intervals = Vec::from_iter(edges.iter().filter_map(|edge| interval(edge.bytes)));
    let [bits, low, high] = [0, 1, 2]
        .map(|part| intervals.iter().rfold(0, |word, each| word << 8 | u64::from(each[part])));
    let word = format!("__abnf::load::<{}>(__next, {start}) | {bits}", edges.len());
    if low == high {
        format!("(({word}) == {low})")
    } else {
        format!("(__abnf::outside({word}, {low}, {high}) == 0)")
    }
}
