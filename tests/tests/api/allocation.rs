//! What allocates nothing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt::Write;

use abnf_runtime::{Progress, Stream, abnf};
use arrayvec::{ArrayString, ArrayVec};

use crate::{Data, Links};

thread_local! {
    /// The bytes that this thread holds, and the most that it has held.
    static HELD: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn hold(bytes: isize) {
    let (now, peak) = HELD.get();
    HELD.set((now + bytes, peak.max(now + bytes)));
}

#[allow(unsafe_code, reason = "an allocator has no safe form")]
// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        hold(layout.size() as isize);
        // SAFETY: the caller's promises are those that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        hold(-(layout.size() as isize));
        // SAFETY: `alloc` had the pointer from `System`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The most bytes that `run` holds at once.
pub fn peak_memory(run: impl FnOnce()) -> isize {
    HELD.set((0, 0));
    run();
    HELD.get().1
}

#[test]
fn the_counter_sees_an_allocation() {
    assert_eq!(peak_memory(|| drop(std::hint::black_box(vec![0u8; 100]))), 100);
}

#[test]
fn tuned_matchers_and_their_errors_allocate_nothing() {
    let peak = peak_memory(|| {
        assert!(Links::LINK.is_match("http://10.0.0.1:80/a?b"));
        assert_eq!(Data::VALUE.prefix(r#"[{"a": [1]}] "#), Ok(12));
        let error = Data::value("[[?").unwrap_err();
        write!(ArrayString::<400>::new(), "{error} {}", error.render("[[?")).unwrap();
    });
    assert_eq!(peak, 0);
}

#[test]
fn a_tuned_stream_is_small_and_allocates_nothing() {
    let peak = peak_memory(|| {
        let mut stream = Data::LIST.stream();
        for chunk in ["["].into_iter().chain(["[[1]],"; 1000]) {
            assert_eq!(stream.feed(chunk), Ok(Progress::NeedMore));
        }
        assert_eq!(stream.feed("1]"), Ok(Progress::Done(6003)));
    });
    assert_eq!(peak, 0);
    assert!(size_of::<Stream<Links>>() <= 256 && size_of::<Stream<Data>>() <= 1024);
}

#[test]
fn borrowed_fields_and_array_vecs_allocate_nothing() {
    #[abnf(file = "grammars/link.abnf")]
    struct Link<'a> {
        host: Host<'a>,
        port: Option<u16>,
        segment: ArrayVec<&'a str, 4>,
    }
    #[abnf(file = "grammars/link.abnf")]
    struct Host<'a>(&'a [u8]);

    let peak = peak_memory(|| {
        let link = Link::parse("a://b:1/c/d").unwrap();
        assert_eq!(
            (link.host.0, link.port, &link.segment[..]),
            (&b"b"[..], Some(1), &["c", "d"][..])
        );
        assert_eq!(Link::parse_prefix("a://b:!").unwrap().1, 5);
        assert!(Link::parse("a://b/////").is_err());
    });
    assert_eq!(peak, 0);
}

#[test]
fn nor_do_variants_arrays_codings_and_their_numbers_errors() {
    #[abnf(grammar = r#"
        order = "SET" SP word 3( SP 1*DIGIT ) / "TAG" 1*( SP word ) / "?"
        word  = 1*( ALPHA / "%" 2HEXDIG )
    "#)]
    #[derive(Debug, PartialEq)]
    enum Order<'a> {
        Set(#[abnf(coding = abnf_runtime::coding::Percent)] std::borrow::Cow<'a, str>, [u8; 3]),
        Tag(heapless::Vec<&'a str, 2>),
        #[abnf(other)]
        Other,
    }

    let peak = peak_memory(|| {
        assert_eq!(Order::parse("SET a 1 2 3"), Ok(Order::Set("a".into(), [1, 2, 3])));
        assert_eq!(Order::parse("TAG a b"), Ok(Order::Tag(["a", "b"].into())));
        assert_eq!(Order::parse("?"), Ok(Order::Other));
        assert!(Order::parse("SET a 1 2 300").is_err() && Order::parse("TAG a b c").is_err());
    });
    assert_eq!(peak, 0);
}

#[test]
fn a_general_stream_keeps_no_input() {
    #[abnf(file = "grammars/data.abnf", __tuning(states = 0))]
    struct General;

    let mut stream = General::LIST.stream();
    assert_eq!(stream.feed("[[1], [1], "), Ok(Progress::NeedMore));
    let peak = peak_memory(|| {
        (0..100_000).for_each(|_| assert_eq!(stream.feed("[1], "), Ok(Progress::NeedMore)));
    });
    assert!(peak < 10_000, "{peak} bytes");
}

#[test]
fn a_tree_takes_memory_for_its_nodes_and_not_for_its_input() {
    #[abnf(
        grammar = "line = block sum *( SP word )\nblock = <counted>\nsum = sum \"+\" / \"=\"\nword = 1*ALPHA",
        hooks(block = block)
    )]
    struct Lines;

    fn block(input: &[u8], _more: bool) -> abnf_runtime::Hook {
        abnf_runtime::Hook::Match(1 + usize::from(input[0]))
    }

    let peak = |words: usize, len: usize| {
        let input = format!("\x02hi=++{}", format!(" {}", "a".repeat(len)).repeat(words));
        peak_memory(|| assert!(Lines::LINE.parse(&input).is_ok()))
    };
    assert!(peak(10, 100_000) < 100_000);
    assert!(peak(100_000, 10) < 100 * 100_000);
}

#[test]
fn nor_for_nodes_that_might_have_been() {
    #[abnf(
        max_memory = 100_000,
        grammar = "mail = body sig\nbody = *( ALPHA / SP / stop )\nstop = \"!\"\nsig = SP 1*ALPHA \".\""
    )]
    struct Mails;

    let input = ("ab ".repeat(1000) + "! ").repeat(500) + "x.";
    let peak = peak_memory(|| {
        let tree = Mails::MAIL.parse(&input).unwrap();
        let stops = tree.root().find_all(Mails::STOP).map(|stop| stop.span().start);
        assert!(stops.eq((0..500).map(|line| 3000 + 3002 * line)));
        assert_eq!(tree.root().find(Mails::SIG).unwrap().span(), input.len() - 3..input.len());
    });
    assert!(peak < input.len() as isize, "{peak} bytes");
}
