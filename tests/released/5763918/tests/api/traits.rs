//! The traits of each public type. A grammar's own struct needs none for them.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use abnf_runtime::combinators::{Matcher, Pattern};
use abnf_runtime::{
    Error, ErrorKind, Expected, Grammar, Hook, Node, Progress, Rule, Stream, Streamable, Tree, abnf,
};

#[abnf(grammar = "word = 1*ALPHA")]
struct Bytes;

#[abnf(grammar = "word = 1*ALPHA", encoding = "utf-16")]
struct Units;

/// It is neither `Send` nor `Sync`, which its stream does not inherit.
#[abnf(grammar = "local = 1*ALPHA")]
struct Local(#[abnf(with = share)] std::rc::Rc<str>);

fn share(text: &str) -> std::rc::Rc<str> {
    text.into()
}

macro_rules! implements {
    ($type:ty: $($bounds:tt)*) => {{
        fn check<T: $($bounds)*>() {}
        check::<$type>();
    }};
}

/// The auto traits.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

#[test]
fn plain_types() {
    implements!(Error: Clone + Eq + Debug + Display + std::error::Error + Auto + 'static);
    implements!(ErrorKind: Copy + Eq + Hash + Debug + Auto + 'static);
    implements!(Expected: Copy + Eq + Debug + Display + Auto + 'static);
    implements!(Hook: Copy + Eq + Debug + Auto + 'static);
    implements!(Progress: Copy + Eq + Debug + Auto + 'static);
    implements!(Pattern: Clone + Debug + Auto + 'static);
    implements!(Matcher: Debug + Auto + 'static);
}

#[test]
fn types_of_a_grammar() {
    implements!(Bytes: Grammar + Streamable + Auto);
    implements!(Units: Grammar<u16> + Streamable<u16> + Auto);
    implements!(Local: Streamable<u8> + std::str::FromStr<Err = Error>);
    implements!(Rule<Units>: Copy + Ord + Hash + Debug + Display + Auto + 'static);
    implements!(Tree<'_, Units>: Clone + Debug + Auto);
    implements!(Node<'_, '_, Units>: Copy + Debug + Auto);
    implements!(Stream<Bytes>: Debug + Auto + 'static);
    implements!(Stream<Units>: Debug + Auto + 'static);
    implements!(Stream<Local>: Debug + Auto + 'static);
    assert_eq!(&*Local::parse("a").unwrap().0, "a");
}

#[test]
fn the_same_in_generic_code() {
    fn of_grammar<G: Grammar>() {
        implements!(Rule<G>: Copy + Ord + Hash + Debug + Display + Auto + 'static);
        implements!(Tree<'_, G>: Clone + Debug + Auto);
        implements!(Node<'_, '_, G>: Copy + Debug + Auto);
        implements!(G: Streamable + Sized + 'static);
    }
    fn of_stream<G: Streamable>() {
        implements!(Stream<G>: Debug + Send);
    }
    of_grammar::<Bytes>();
    of_stream::<Local>();
}
