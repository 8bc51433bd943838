//! Defaults, arrays, bounded lists, and fields that are not from the input.

use std::borrow::Cow;
use std::ops::Range;

use abnf_runtime::ErrorKind::{Convert, Limit};
use abnf_runtime::abnf;
use abnf_tests::answer;

#[abnf(grammar = r#"
    probes = probe *( SP probe )
    probe  = axis 2( "x" axis ) [ "@" rate ] [ "*" gain ] [ "?" live ] *( "!" flag )
    axis   = 1*DIGIT
    rate   = *DIGIT
    gain   = *DIGIT
    live   = "true" / "false"
    flag   = live
"#)]
mod probes {
    pub const AXES: usize = 3;

    #[abnf]
    pub struct Probes {
        pub probe: Vec<Probe>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Probe {
        pub axis: [u8; AXES],
        pub rate: Option<u16>,
        #[abnf(default = Self::UNITY)]
        pub gain: f32,
        pub live: Option<bool>,
        pub flag: Vec<bool>,
        #[abnf(span)]
        pub at: std::ops::Range<usize>,
        #[abnf(skip)]
        pub seen: Vec<u8>,
    }

    impl Probe {
        const UNITY: f32 = 1.0;
    }
}

#[test]
fn each_holder_is_filled_afresh_for_each_value() {
    let bare = |axis, at| probes::Probe {
        axis,
        rate: None,
        gain: 1.0,
        live: None,
        flag: vec![],
        at,
        seen: vec![],
    };
    let full = probes::Probe {
        rate: Some(50),
        gain: 2.0,
        live: Some(false),
        flag: vec![true, false],
        ..bare([1, 2, 3], 0..27)
    };
    let parsed = probes::Probes::parse("1x2x3@50*2?FALSE!true!false 4x5x6@* 7x8x9").unwrap();
    assert_eq!(parsed.probe, [full, bare([4, 5, 6], 28..35), bare([7, 8, 9], 36..41)]);
    assert_eq!(answer(probes::Probe::parse("1x256x3")), Err((2, Convert)));
}

#[test]
fn a_truth_is_read_in_utf_16_and_by_default() {
    #[abnf(
        encoding = "utf-16",
        grammar = "r = on [ \",\" off ]\non = %s\"true\" / %s\"false\"\noff = on"
    )]
    #[derive(Debug, PartialEq)]
    struct R {
        on: bool,
        #[abnf(default = true)]
        off: bool,
        #[abnf(span)]
        at: Range<usize>,
    }

    assert_eq!("false".parse(), Ok(R { on: false, off: true, at: 0..5 }));
    assert_eq!("true,false".parse(), Ok(R { on: true, off: false, at: 0..10 }));
}

#[test]
fn a_list_with_a_capacity_drops_nothing() {
    #[abnf(grammar = "words = word *( SP word )\nword = 1*ALPHA")]
    struct Words<'a> {
        word: heapless::Vec<&'a str, 3>,
    }

    mod renamed {
        type Vec<T> = heapless::Vec<T, 1>;

        #[abnf_runtime::abnf(grammar = "words = word *( SP word )\nword = 1*ALPHA")]
        pub struct Words<'a> {
            pub word: Vec<&'a str>,
        }
    }

    assert_eq!(Words::parse("a b c").unwrap().word, ["a", "b", "c"]);
    assert_eq!(answer(Words::parse("a b c d e").map(drop)), Err((6, Limit)));
    assert_eq!(renamed::Words::parse("a").unwrap().word, ["a"]);
    assert_eq!(answer(renamed::Words::parse("a b").map(drop)), Err((2, Limit)));
}

#[test]
fn a_function_makes_an_array_whole_of_one_match() {
    fn pair(text: &[u8]) -> Option<[u8; 2]> {
        text.try_into().ok()
    }

    #[abnf(grammar = "r = code \"/\" 2letter\ncode = 2ALPHA\nletter = ALPHA")]
    struct R {
        #[abnf(with = pair)]
        code: [u8; 2],
        #[abnf(with = str::len)]
        letter: [usize; 2],
    }

    let parsed = R::parse("ab/cd").unwrap();
    assert_eq!((&parsed.code, parsed.letter), (b"ab", [1, 1]));
}

#[abnf(
    into_owned,
    grammar = r#"
    node = name [ "=" data ] [ "(" node *( "," node ) ")" ]
    name = 1*ALPHA / "'" 2letter
    letter = ALPHA
    data = 1*DIGIT
"#
)]
mod owned {
    use std::borrow::Cow;

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Node<'input> {
        pub name: Name<'input>,
        pub data: Option<Cow<'input, [u8]>>,
        pub node: arrayvec::ArrayVec<Box<Self>, 2>,
        #[abnf(skip)]
        pub mark: u8,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Name<'a> {
        #[abnf(rule = "1*ALPHA")]
        Plain(Cow<'a, str>),
        #[abnf(rule = r#""'" .."#)]
        Short { letter: [Cow<'a, str>; 2] },
    }

    /// It cannot own its text, so it is left as it is.
    #[abnf(rule = "data")]
    pub struct Lent<'a>(pub &'a str);
}

#[test]
fn into_owned_outlives_the_input() {
    let text = "a=1(b,'cd=2)";
    let mut borrowed = owned::Node::parse(text).unwrap();
    assert!(matches!(borrowed.data, Some(Cow::Borrowed(b"1"))));
    let input = text.to_owned();
    let mut node = owned::Node::parse(&input).unwrap();
    (node.mark, borrowed.mark) = (3, 3);
    let node: owned::Node<'static> = node.into_owned();
    drop(input);
    assert_eq!(node, borrowed);
    assert_eq!(owned::Lent::parse("1").unwrap().0, "1");
}

#[test]
fn large_bounded_lists_keep_their_items_in_order_wherever_they_lie() {
    #[abnf(
        grammar = "all = row \";\" row\nrow = *word *DIGIT\nword = ALPHA",
        __tuning(direct_in_debug)
    )]
    mod large {
        #[abnf]
        pub struct All {
            pub row: [Row; 2],
        }

        #[abnf]
        pub struct Row {
            pub word: arrayvec::ArrayVec<String, 100>,
            pub digit: heapless::Vec<u64, 100>,
        }

        #[abnf(rule = "row")]
        #[repr(C, packed)]
        pub struct Packed {
            pub digit: heapless::Vec<u64, 100>,
        }
    }
    let is_right = |row: &large::Row| row.word[..] == ["a", "b", "c"] && row.digit == [1, 2, 3];
    assert!(is_right(&large::Row::parse("abc123").unwrap()));
    assert!(is_right(&large::Row::parse_prefix("abc123;").unwrap().0));
    assert!(is_right(
        &abnf_runtime::Reader::<large::Row>::new().read("abc123;").unwrap().unwrap().0
    ));
    assert!(large::All::parse("abc123;abc123").unwrap().row.iter().all(is_right));
    assert_eq!({ large::Packed::parse("a12").unwrap().digit }, [1, 2]);
}

#[test]
fn a_list_of_the_users_may_have_the_name_of_a_bounded_one() {
    struct Vec<T, const N: usize>([Option<T>; N]);
    type ArrayVec<T, const N: usize> = Vec<T, N>;

    impl<T, const N: usize> Vec<T, N> {
        fn new() -> Self {
            Self([const { None }; N])
        }

        fn push(&mut self, item: T) -> Result<(), ()> {
            self.0
                .iter_mut()
                .find(|place| place.is_none())
                .map(|place| *place = Some(item))
                .ok_or(())
        }

        fn try_push(&mut self, item: T) -> Result<(), ()> {
            self.push(item)
        }
    }

    #[abnf(grammar = "row = *ALPHA *DIGIT")]
    struct Row {
        alpha: Vec<char, 100>,
        digit: ArrayVec<u64, 100>,
    }

    let row = Row::parse("ab1").unwrap();
    assert_eq!((row.alpha.0[1], row.digit.0[0], row.digit.0[1]), (Some('b'), Some(1), None));
}

#[test]
fn a_panic_in_a_list_of_the_users_unwinds_beside_a_large_one() {
    struct ArrayVec<T, const N: usize>(Vec<T>);

    impl<T, const N: usize> ArrayVec<T, N> {
        fn new() -> Self {
            static ONCE: std::sync::OnceLock<()> = std::sync::OnceLock::new();
            ONCE.set(()).expect("there is room for one such list");
            Self(Vec::new())
        }

        fn try_push(&mut self, item: T) -> Result<(), ()> {
            (self.0.len() < N).then(|| self.0.push(item)).ok_or(())
        }
    }

    #[abnf(grammar = "row = *ALPHA *DIGIT")]
    struct Row {
        alpha: arrayvec::ArrayVec<char, 100>,
        digit: ArrayVec<u8, 4>,
    }

    let lengths = || Row::parse("a1").map(|row| (row.alpha.len(), row.digit.0.len())).ok();
    assert!(std::panic::catch_unwind(lengths).is_err());
}
