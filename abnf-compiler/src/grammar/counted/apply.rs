//! Writing what `counted` says into the rules.

use std::borrow::Cow;
use std::ops::Range;

use abnf_format::{Interner, Slot};

use super::Counting;
use super::flow::Flows;
use crate::grammar::profile::Profiles;
use crate::grammar::{Expr, ExprKind, Grammar, RuleId, Tag};
use crate::source::Span;

/// An entry of `counted` whose run is being written, with its slot.
type Open = (usize, Slot);

struct Writer<'a> {
    profiles: &'a Profiles<'a>,
    flows: Vec<Flows<'a>>,
    tags: &'a [Option<Tag>],
    /// For each entry, the rules that have a slot. Copies of a rule share one.
    slots: Interner<(usize, Span)>,
    /// The entries whose runs the present rule has, and that rule's place.
    whole: (Vec<usize>, Span),
}

impl Grammar {
    /// The grammar with [`ExprKind::Counting`] round its sizes and data. A rule that is written out
    /// there is captured under its entry in `tags`, if it has one.
    pub fn with_counts(&self, tags: &[Option<Tag>]) -> Cow<'_, Self> {
        if self.counted.is_empty() {
            return Cow::Borrowed(self);
        }
        let profiles = &Profiles::of_grammar(self);
        let flows = self.counted.iter().map(|counted| Flows::new(counted, profiles)).collect();
        let mut writer =
            Writer { profiles, flows, tags, slots: Interner::default(), whole: Default::default() };
        let mut counting = self.clone();
        for rule in counting.rules.iter_mut().filter(|rule| rule.hook.is_none()) {
            let is_whole = |&entry: &usize| writer.flows[entry].of(&rule.body).is_whole();
            writer.whole = ((0..self.counted.len()).filter(is_whole).collect(), rule.span);
            if !writer.whole.0.is_empty() {
                rule.body = writer.write(&rule.body, &[]);
            }
        }
        Cow::Owned(counting)
    }
}

fn round(part: Counting, body: Expr) -> Expr {
    Expr { span: body.span, kind: ExprKind::Counting(part, Box::new(body)) }
}

impl Writer<'_> {
    fn write(&mut self, expr: &Expr, open: &[Open]) -> Expr {
        let flows = |&(entry, slot): &Open| (&self.flows[entry], slot);
        let sizes = open.iter().map(flows).filter(|(flows, _)| expr.is_at(&flows.counted.sizes));
        let sizes: Vec<Slot> = sizes.map(|size| size.1).collect();
        if !sizes.is_empty() {
            let radix = super::radix(self.profiles, expr);
            let size = |digits, slot| round(Counting::Size(slot, radix), digits);
            return sizes.into_iter().fold(self.digits(expr), size);
        }
        if let Some((_, slot)) =
            open.iter().map(flows).find(|(flows, _)| expr.is_at(&flows.counted.data))
        {
            return self.data(expr, slot);
        }
        match &expr.kind {
            &ExprKind::Rule(rule) => {
                if !open.iter().map(flows).any(|(flows, _)| flows.of(expr).holds()) {
                    return expr.clone();
                }
                // The rule's own runs are written out with it.
                let body = self.body(rule);
                let is_whole = |&entry: &usize| self.flows[entry].of(body).is_whole();
                let inner = (0..self.flows.len()).filter(is_whole).collect();
                let outer = std::mem::replace(&mut self.whole, (inner, body.span));
                let open = open.iter().filter(|open| !self.whole.0.contains(&open.0));
                let body = self.write(body, &open.copied().collect::<Vec<_>>());
                self.whole = outer;
                self.node(rule, body)
            }
            ExprKind::Concatenation(parts) => self.sequence(parts, expr.span, open),
            _ => expr.map(|part| self.write(part, open)),
        }
    }

    /// Runs that overlap become one.
    fn sequence(&mut self, parts: &[Expr], span: Span, open: &[Open]) -> Expr {
        let closed = self.whole.0.iter().filter(|&&entry| open.iter().all(|open| open.0 != entry));
        let runs = closed.flat_map(|&entry| {
            self.flows[entry].runs(parts).into_iter().map(move |run| (run, entry))
        });
        let mut runs: Vec<(Range<usize>, usize)> = runs.collect();
        runs.sort_by_key(|run| std::cmp::Reverse(run.0.start));
        let (mut written, mut at) = (Vec::new(), 0);
        while at < parts.len() {
            let (mut end, mut inner) = (at + 1, open.to_vec());
            while let Some((run, entry)) = runs.pop_if(|run| run.0.start < end) {
                let slot = Slot(self.slots.insert((entry, self.whole.1)).0 as u16 + 1);
                inner.extend((!inner.contains(&(entry, slot))).then_some((entry, slot)));
                end = end.max(run.end);
            }
            let run: Vec<Expr> =
                parts[at..end].iter().map(|part| self.write(part, &inner)).collect();
            let slots = inner[open.len()..].iter().map(|open| open.1);
            written.push(slots.fold(Expr::run(&run), |run, slot| round(Counting::Run(slot), run)));
            at = end;
        }
        Expr { kind: ExprKind::Concatenation(written), span }
    }

    fn digits(&self, expr: &Expr) -> Expr {
        match expr.kind {
            ExprKind::Rule(rule) => self.node(rule, self.digits(self.body(rule))),
            _ => expr.map(|part| self.digits(part)),
        }
    }

    /// Only names and captures stand round the repetition.
    fn data(&self, expr: &Expr, slot: Slot) -> Expr {
        match expr.kind {
            ExprKind::Rule(rule) => self.node(rule, self.data(self.body(rule), slot)),
            ExprKind::Repetition { .. } => round(Counting::Data(slot), expr.clone()),
            _ => expr.map(|part| self.data(part, slot)),
        }
    }

    fn node(&self, rule: RuleId, body: Expr) -> Expr {
        match self.tags.get(rule.index()).copied().flatten() {
            Some(tag) => Expr { span: body.span, kind: ExprKind::Capture(tag, Box::new(body)) },
            None => body,
        }
    }
}

impl<'a> Writer<'a> {
    fn body(&self, rule: RuleId) -> &'a Expr {
        self.profiles.body(rule).expect("a hooked rule holds no size and no data")
    }
}
