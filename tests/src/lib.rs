//! What the tests of generated code have in common.

use abnf_runtime::__private::{self as private, Compiled, Extent, Part};
use abnf_runtime::{Error, ErrorKind, Grammar, Input, Progress, Rule, Stream};

/// An answer without `expected()`, which may differ between the engines.
pub type Answer<T> = Result<T, (usize, ErrorKind)>;

/// The part of a result that no engine may differ in.
pub fn answer<T>(result: Result<T, Error>) -> Answer<T> {
    result.map_err(|error| (error.offset(), error.kind()))
}

/// A node: its rule's name in lower case, its start and end, and the size of its subtree.
pub type Flat = (String, usize, usize, usize);

/// Nodes in the order in which they start, as `(rule start end children…)`.
pub fn expression(nodes: &[Flat]) -> String {
    let (mut text, mut ends) = (String::new(), Vec::new());
    for (index, (name, start, end, len)) in nodes.iter().enumerate() {
        text += &format!(" ({name} {start} {end}");
        ends.push(index + len);
        while ends.pop_if(|end| *end == index + 1).is_some() {
            text.push(')');
        }
    }
    text.trim_start().to_owned()
}

/// The rule's tree, through the public interface.
pub fn tree<G: Compiled, I: Input<G::Unit> + ?Sized>(rule: Rule<G>, input: &I) -> Answer<String> {
    let tree = answer(rule.parse(input))?;
    let nodes = std::iter::once(tree.root()).chain(tree.root().descendants()).map(|node| {
        (
            node.rule().name().to_lowercase(),
            node.span().start,
            node.span().end,
            node.descendants().len() + 1,
        )
    });
    Ok(expression(&nodes.collect::<Vec<_>>()))
}

/// The tree of input that matches, by the chart alone.
pub fn tree_by_chart<G: Grammar>(rule: Rule<G>, input: &[u8]) -> Answer<String> {
    let (_, records) = answer(G::GENERAL.probe(Part::Chart, private::index_of(rule), input))?;
    let nodes = records.iter().map(|record| {
        (
            G::NAMES[record.rule as usize].to_lowercase(),
            record.start as usize,
            record.end as usize,
            record.len as usize,
        )
    });
    Ok(expression(&nodes.collect::<Vec<_>>()))
}

/// `check`, on the general engine alone.
pub fn check_generally<G: Compiled>(rule: Rule<G>, input: &[u8]) -> Answer<()> {
    answer(G::GENERAL.recognize(private::index_of(rule), input, Extent::Whole).map(drop))
}

/// `prefix`, on the general engine alone.
pub fn prefix_generally<G: Compiled>(rule: Rule<G>, input: &[u8]) -> Answer<usize> {
    answer(G::GENERAL.recognize(private::index_of(rule), input, Extent::Prefix))
}

fn steps_of<G: Compiled>(part: Part, rule: Rule<G>, input: &[u8]) -> u64 {
    let steps = G::GENERAL.probe(part, private::index_of(rule), input).map(|found| found.0);
    steps.unwrap_or_else(|error| panic!("{rule} on {} bytes: {error}", input.len()))
}

/// The general engine's steps for a match.
pub fn steps<G: Compiled>(rule: Rule<G>, input: &[u8]) -> u64 {
    steps_of(Part::Recognizer, rule, input)
}

/// The search's steps for the tree of input that matches. Only going back costs any.
pub fn search_steps<G: Compiled>(rule: Rule<G>, input: &[u8]) -> u64 {
    steps_of(Part::Search, rule, input)
}

/// The same by the chart alone.
pub fn chart_steps<G: Compiled>(rule: Rule<G>, input: &[u8]) -> u64 {
    steps_of(Part::Chart, rule, input)
}

/// The steps for a typed value of input that matches, with all its second parses.
pub fn typed_steps<'a, T: private::FromSpan<'a, u8>>(input: &'a [u8]) -> u64 {
    private::steps::<T>(input, 5000 * input.len() as u64).expect("the input matches")
}

/// Drops what the general engine has worked out for earlier input.
pub fn forget<G: Compiled>() {
    G::GENERAL.forget();
}

/// Whether the tuned path hands this input to the general engine.
pub fn hands_over<G: Compiled>(rule: Rule<G>, input: &[u8]) -> bool {
    G::MATCHERS[private::index_of(rule) as usize].hands_over::<G::Frames>(input)
}

/// Feeds every chunk, checks that an answer is final, and finishes.
pub fn streamed<'a, G: private::Layout<Unit = u8>>(
    mut stream: Stream<G>,
    chunks: impl IntoIterator<Item = &'a [u8]>,
) -> Answer<usize> {
    let mut first = None;
    for chunk in chunks {
        let now = match answer(stream.feed(chunk)) {
            Ok(Progress::NeedMore) => None,
            Ok(Progress::Done(len)) => Some(Ok(len)),
            Err(error) => Some(Err(error)),
        };
        assert!(first.is_none() || first == now, "the answer changed from {first:?} to {now:?}");
        first = now;
    }
    let last = answer(stream.finish());
    assert_eq!(first.unwrap_or(last), last, "finishing changed the answer");
    last
}

/// Matches by every engine and in many chunkings, asserts that all agree, and gives the answers of
/// `check` and `prefix`.
pub fn by_every_engine<G: Grammar>(rule: Rule<G>, input: &[u8]) -> (Answer<()>, Answer<usize>) {
    let what = format!("{rule} on \"{}\"", input.escape_ascii());
    let (check, prefix) = (answer(rule.check(input)), answer(rule.prefix(input)));
    assert_eq!(rule.is_match(input), check.is_ok(), "is_match, {what}");
    assert_eq!(check_generally(rule, input), check, "general check, {what}");
    assert_eq!(prefix_generally(rule, input), prefix, "general prefix, {what}");
    for size in [1, 2, 3, 7, 33, input.len().max(1)] {
        assert_eq!(streamed(rule.stream(), input.chunks(size)), prefix, "chunks of {size}, {what}");
    }
    for cut in (0..=input.len()).step_by(input.len() / 16 + 1) {
        let (head, tail) = input.split_at(cut);
        assert_eq!(streamed(rule.stream(), [head, &[], tail]), prefix, "a cut at {cut}, {what}");
    }
    if check.is_ok() {
        assert_eq!(tree_by_chart(rule, input), tree(rule, input), "the chart's tree, {what}");
    }
    (check, prefix)
}

/// The answer of `check`, once every engine and chunking has agreed.
pub fn check<G: Grammar>(rule: Rule<G>, input: &(impl AsRef<[u8]> + ?Sized)) -> Answer<()> {
    by_every_engine(rule, input.as_ref()).0
}
