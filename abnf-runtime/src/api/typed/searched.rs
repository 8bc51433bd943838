//! Filling a type on the general engine.
//!
//! Events reach the builder only once they are final, so nothing is converted twice.

use alloc::vec::Vec;

use abnf_format::program::{CYCLE_TAGS, RuleId};
use abnf_format::{Event, EventKind};

use super::builder::{Builder, Filler, Reparse};
use super::convert::Refusal;
use super::source::Slot;
use crate::base::engine::Extent;
use crate::base::error::{Error, ErrorKind, Limit};
use crate::base::share::Share;
use crate::general::{General, Parse, Request};
use crate::matcher::Matcher;

/// The last comes first.
type Events = Vec<(Event, u32)>;

/// Parses a span, and gives the end of the match. The builder has had the first `done` events.
pub(super) fn fill<'a, B: Builder<'a>>(
    (general, rule): (&General, u32),
    filler: &mut Filler<'a, B>,
    span: Slot,
    extent: Extent,
    done: usize,
) -> Result<usize, Error> {
    let source = &mut filler.context.source;
    let request = Request {
        rule,
        input: source.bytes(),
        span: span.start..span.end,
        extent,
        share: &source.share,
    };
    let mut parse = parse::<B>(general, B::EXTRACTOR.matcher, request)?;
    let (end, events) = (parse.end, parse.events());
    let events = &events[..events.len().saturating_sub(done)];
    source.share.held += size_of_val(events) as u64;
    if !source.is_nested() && B::EXTRACTOR.reparses.is_empty() {
        filler.events(events);
        return Ok(end);
    }
    // Second parses need the engine too, so only the first keeps it while it fills.
    let events = events.to_vec();
    drop(parse);
    if B::EXTRACTOR.reparses.is_empty() {
        filler.events(&events);
    } else {
        Splicer { general, filler, levels: Vec::new() }.run(events)?;
    }
    Ok(end)
}

fn parse<'g, 'a, B: Builder<'a>>(
    general: &'g General,
    matcher: &Matcher,
    request: Request<'_>,
) -> Result<Parse<'g>, Error> {
    let Request { input, extent, share, .. } = request;
    let span = request.span.clone();
    let verdict = &mut || match extent {
        Extent::Settled => Err(super::goal::unsettled()),
        Extent::Whole | Extent::Prefix => {
            matcher.recognize_span::<B::Frames>(input, span.clone(), extent, share)
        }
    };
    general.parse(request, verdict)
}

/// Gives a builder the events of a parse, and those of a second parse for each field that needs one.
struct Splicer<'b, 'a, B: Builder<'a>> {
    general: &'b General,
    filler: &'b mut Filler<'a, B>,
    /// The parses that are being given, each inside the one before.
    levels: Vec<Level>,
}

struct Level {
    events: Events,
    /// The tags and starts of the spans that are open.
    open: Vec<(u32, u32)>,
    /// The event that ends its field, and the field's span.
    field: Option<(Event, Slot)>,
    /// The rules of a cycle that span just what it does, from outside it.
    spanning: Vec<RuleId>,
    /// What the parse round it has left.
    outer: Option<Share>,
}

impl<'a, B: Builder<'a>> Splicer<'_, 'a, B> {
    fn run(&mut self, events: Events) -> Result<(), Error> {
        let (open, spanning) = Default::default();
        self.levels.push(Level { events, open, field: None, spanning, outer: None });
        while let Some(level) = self.levels.last_mut() {
            let Some((event, at)) = level.events.pop() else {
                self.leave();
                continue;
            };
            let start = match event.kind() {
                EventKind::Close => level.open.pop().map(|open| open.1),
                EventKind::OpenLast => None,
                EventKind::Open => {
                    level.open.push((event.tag(), at));
                    None
                }
            };
            // A field's own events come whole, after those of the siblings that look into it.
            match (B::EXTRACTOR.reparses.iter().find(|field| field.tag == event.tag()), start) {
                (None, _) => self.filler.events(&[(event, at)]),
                (Some(_), None) => {}
                (Some(field), Some(start)) => {
                    self.enter(field, Slot { start: start as usize, end: at as usize })?;
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, field: &Reparse, span: Slot) -> Result<(), Error> {
        let (limits, at) = (&B::EXTRACTOR.matcher.settings.limits, self.general.units(span.start));
        // The builder tells the exact depth, but only on the way out.
        if self.levels.len() / B::EXTRACTOR.reparses.len() > limits.depth as usize + 1 {
            return Err(Error::limit(at, Limit::Depth));
        }
        let spanning = if field.subtree { self.spanning(span) } else { Vec::new() };
        let context = &mut self.filler.context;
        let (input, outer) = (context.source.bytes(), &mut context.source.share);
        let share = outer.lend(limits, input.len(), span.end - span.start);
        let mut share = share.map_err(|limit| Error::limit(at, limit))?;

        let (rule, extent) = (field.entry, Extent::Whole);
        let request = Request { rule, input, span: span.start..span.end, extent, share: &share };
        let parsed = match self.general.barred(RuleId(field.rule), &spanning) {
            0 => parse::<B>(self.general, field.matcher, request)
                .map(|mut parse| parse.events().to_vec()),
            barred => self.general.parse_by_chart(request, barred),
        };
        let events = match parsed {
            Ok(events) => events,
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
            Err(_) => {
                outer.repay(&share);
                context.refuse(Refusal::plain(), span.start, field.name);
                return Ok(());
            }
        };
        share.held += size_of_val(&events[..]) as u64;
        let outer = Some(core::mem::replace(outer, share));
        let [open, close] =
            [EventKind::Open, EventKind::Close].map(|kind| Event::new(kind, field.tag));
        self.filler.events(&[(open, span.start as u32)]);
        let field = Some((close, span));
        self.levels.push(Level { events, open: Vec::new(), field, spanning, outer });
        Ok(())
    }

    fn leave(&mut self) {
        if let Some(Level { field: Some((close, span)), outer: Some(outer), .. }) =
            self.levels.pop()
        {
            let share = &mut self.filler.context.source.share;
            outer.repay(share);
            *share = outer;
            self.filler.events(&[(close, span.end as u32)]);
        }
    }

    /// The rules of cycles that enclose the field which has just ended, and span no more than it.
    /// None may occur over that span again, in a second parse as in the first.
    fn spanning(&self, span: Slot) -> Vec<RuleId> {
        let Some(level) = self.levels.last() else { return Vec::new() };
        let same = |field: (Event, Slot)| (field.1.start, field.1.end) == (span.start, span.end);
        let mut rules =
            if level.field.is_some_and(same) { level.spanning.clone() } else { Vec::new() };
        let (mut around, mut inner) = (level.open.iter().rev(), 0);
        let here = level.events.iter().rev().take_while(|event| event.1 as usize == span.end);
        for (event, _) in here {
            match event.kind() {
                EventKind::Close if inner > 0 => inner -= 1,
                EventKind::Close => match around.next() {
                    Some(&(tag, start)) if start as usize == span.start => {
                        rules.extend(tag.checked_sub(CYCLE_TAGS).map(RuleId));
                    }
                    _ => break,
                },
                EventKind::Open => inner += 1,
                EventKind::OpenLast => {}
            }
        }
        rules
    }
}
