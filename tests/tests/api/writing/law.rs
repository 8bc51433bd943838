//! What is written parses back to the same value, or nothing is written.

use abnf_runtime::WriteErrorKind::{Full, Limit, Mismatch, Misread, NotText};
use abnf_runtime::{Buffer, Hook, abnf};
use arrayvec::ArrayVec;

use super::{refusal, rewrites};
use crate::allocation::peak_memory;

#[abnf(
    write,
    spell(r#"entry.":" *SP"# = ": "),
    grammar = r#"
        note  = title CRLF *( entry CRLF ) CRLF
        title = 1*ALPHA
        entry = key ":" *SP value
        key   = 1*ALPHA
        value = [ visible *( visible / SP ) ]
        visible = VCHAR / %x80-FF
    "#,
    __tuning(direct_in_debug)
)]
mod notes {
    #[abnf]
    pub struct Note<'a> {
        pub title: &'a str,
        pub entry: super::ArrayVec<Entry<'a>, 64>,
    }

    #[abnf]
    #[derive(Clone)]
    pub struct Entry<'a> {
        pub key: &'a str,
        pub value: &'a [u8],
    }
}
use notes::{Entry, Note};

fn note<'a>(count: usize, key: &'a str, value: &'a [u8]) -> Note<'a> {
    Note { title: "T", entry: std::iter::repeat_n(Entry { key, value }, count).collect() }
}

#[test]
fn text_stays_in_its_field() {
    assert_eq!(note(1, "a", b"b c").to_text().unwrap(), "T\r\na: b c\r\n\r\n");
    let cases: [(_, &[u8], _); 6] = [
        ("a", b"b\r\nc: d", ("value", Mismatch)),
        ("a", b"b\r\n", ("value", Mismatch)),
        ("a", b"b\0", ("value", Mismatch)),
        ("a", b" b", ("value", Mismatch)),
        ("a: b", b"c", ("key", Mismatch)),
        ("", b"c", ("key", Mismatch)),
    ];
    for (count, (key, value, expected)) in
        [1, 60].into_iter().flat_map(|count| cases.map(|case| (count, case)))
    {
        let (mut note, mut output) = (note(count, "a", b"b"), b"before".to_vec());
        note.entry[count - 1] = Entry { key, value };
        assert_eq!(refusal(note.write_to(&mut output)), expected, "{key:?} {value:?}");
        assert_eq!(output, b"before");
    }
    assert_eq!(refusal(note(1, "a", b"\xFF").to_text()), ("value", NotText));
    assert_eq!(note(1, "a", b"\xFF").to_bytes().unwrap(), b"T\r\na: \xFF\r\n\r\n");
}

#[test]
fn a_buffer_takes_all_or_nothing_and_needs_no_allocation() {
    let (short, long, wrong) = (note(1, "a", b"b"), note(64, "a", b"b"), note(64, "a", b" "));
    let peak = peak_memory(|| {
        let mut storage = [0; 400];
        let mut buffer = Buffer::new(&mut storage[..]);
        assert_eq!((short.write_to(&mut buffer), long.write_to(&mut buffer)), (Ok(()), Ok(())));
        assert_eq!((refusal(short.write_to(&mut buffer)).1, buffer.len()), (Full, 400));
        buffer.clear();
        assert_eq!((refusal(wrong.write_to(&mut buffer)), buffer.len()), (("value", Mismatch), 0));
    });
    assert_eq!(peak, 0);
}

#[test]
fn text_that_another_field_would_take_is_refused() {
    #[abnf(
        write,
        grammar = "reply = [ \"[\" code \"]\" SP ] text\ncode = 1*ALPHA\ntext = 1*( VCHAR / SP )"
    )]
    struct Reply<'a> {
        code: Option<&'a str>,
        text: &'a str,
    }
    rewrites!(Reply: "[OK] hi", "[1] hi");
    let error = Reply { code: None, text: "[OK] hi" }.to_text().unwrap_err();
    assert_eq!(
        error.to_string(),
        "cannot write `Reply.text`: some of it would be read back as `Reply.code`"
    );

    #[abnf(write, grammar = "method = \"GET\" / \"PUT\" / 1*ALPHA")]
    enum Method<'a> {
        Get,
        Put,
        #[abnf(other)]
        Other(&'a str),
    }
    rewrites!(Method: "get" => "GET", "PUT", "Post");
    assert_eq!(refusal(Method::Other("get").to_text()), ("Other", Misread));
}

#[test]
fn a_field_inside_another_must_agree_with_it() {
    #[abnf(
        write,
        grammar = "link = \"//\" site\nsite = host [ \":\" port ]\nhost = 1*ALPHA\nport = 1*DIGIT"
    )]
    struct Link<'a> {
        site: &'a str,
        port: Option<u16>,
        #[abnf(span)]
        place: std::ops::Range<usize>,
        #[abnf(skip)]
        visits: u32,
    }
    let link = |site, port| Link { site, port, place: 7..9, visits: 3 };
    assert_eq!(link("h:080", Some(80)).to_text().unwrap(), "//h:080");
    assert_eq!((link("h", None).visits, link("h", None).place), (3, 7..9));
    for (site, port) in [("h:80", Some(81)), ("h:80", None), ("h", Some(80))] {
        assert_eq!(refusal(link(site, port).to_text()), ("port", Misread));
    }
}

macro_rules! nests {
    ($name:ident, $depth:literal) => {
        #[abnf(write, max_depth = $depth, rule = "nest", grammar = r#"nest = "(" [ nest ] ")""#)]
        struct $name {
            nest: Option<Box<Self>>,
        }

        impl $name {
            /// The value is never dropped, as that would recurse.
            fn of(depth: usize) -> &'static Self {
                let wrap = |inner, _| Self { nest: Some(Box::new(inner)) };
                Box::leak(Box::new((1..depth).fold(Self { nest: None }, wrap)))
            }
        }
    };
}

#[test]
fn depth_is_limited_as_in_parsing_and_takes_no_stack() {
    nests!(Shallow, 8);
    for depth in 1..20 {
        let text = "(".repeat(depth) + &")".repeat(depth);
        let expected = Shallow::parse(&text).map(|_| text.clone()).map_err(|_| Limit);
        assert_eq!(Shallow::of(depth).to_text().map_err(|error| error.kind()), expected);
    }
    nests!(Deep, 100_000);
    let write =
        || (Deep::of(50_000).to_text().unwrap().len(), refusal(Shallow::of(50_000).to_text()));
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(write).unwrap();
    assert_eq!(thread.join().unwrap(), (100_000, ("nest", Limit)));
}

#[test]
fn hooks_exceptions_and_catch_alls_have_their_say() {
    fn twice(input: &[u8], _: bool) -> Hook {
        if input.len() > 1 && input[0] == input[1] { Hook::Match(2) } else { Hook::Mismatch }
    }
    #[abnf(
        write,
        grammar = "tag = known / other\nknown = \"to=\" pair\npair = 2DIGIT\nother = name \"=\" 1*DIGIT\nname = 1*ALPHA",
        patch = r#"name = 1*ALPHA - "nil""#,
        hooks(pair = twice),
        only_unknown = ["other"]
    )]
    enum Tag<'a> {
        Known { pair: &'a str },
        Other(#[abnf(rule = "name")] &'a str, #[abnf(rule = "1*DIGIT")] u8),
    }
    rewrites!(Tag: "to=11", "tom=1");
    assert_eq!(refusal(Tag::Known { pair: "12" }.to_text()), ("pair", Mismatch));
    assert_eq!(
        [Tag::Other("nil", 1), Tag::Other("to", 1)].map(|tag| refusal(tag.to_text()).1),
        [Mismatch; 2]
    );
}

#[test]
fn each_encoding_has_its_units() {
    #[abnf(
        write,
        encoding = "utf-16",
        grammar = "row = %x2192 size \":\" data 2DIGIT name\nsize = 1*DIGIT\ndata = *%x20-10FFFF\nname = *( %xE9 / \"%\" 2HEXDIG )",
        counted(data = "size")
    )]
    struct Row {
        data: String,
        #[abnf(rule = "2DIGIT")]
        number: u8,
        #[abnf(coding = abnf_runtime::coding::Percent)]
        name: String,
    }
    let (row, mut units) =
        (Row { data: "🦀".repeat(5), number: 7, name: "é ü".into() }, Vec::new());
    let text = "→10:🦀🦀🦀🦀🦀07é%20%C3%BC";
    assert_eq!((row.write_to(&mut units), row.to_text().unwrap()), (Ok(()), text.into()));
    assert!(units.iter().copied().eq(text.encode_utf16()));
    assert!(row.to_bytes().unwrap().into_iter().eq(text.encode_utf16().flat_map(u16::to_le_bytes)));

    #[abnf(write, encoding = "utf-8", grammar = "arrow = %x2192 to\nto = %xE0-FF")]
    struct Arrow {
        to: char,
    }
    rewrites!(Arrow: "→é");
    assert_eq!(refusal(Arrow { to: 'Ā' }.to_text()), ("to", Mismatch));
}

#[test]
fn the_field_is_named_that_does_not_match_its_rule_wherever_a_parse_fails() {
    #[abnf(
        write,
        grammar = "row = a SP b SP *( c / d ) \":\" e 0f\na = 1*ALPHA\nb = 1*ALPHA\nc = ALPHA\nd = DIGIT\ne = 2DIGIT\nf = ALPHA"
    )]
    struct Row<'a> {
        a: &'a str,
        b: &'a str,
        c: Vec<char>,
        d: Vec<char>,
        e: u8,
        f: Option<char>,
    }
    let row = || Row { a: "x", b: "y", c: vec!['c'; 10], d: vec!['1'; 10], e: 1, f: None };
    assert!(row().to_text().is_ok());
    assert_eq!(refusal(Row { a: "x y", ..row() }.to_text()), ("a", Mismatch));
    assert_eq!(refusal(Row { e: 100, ..row() }.to_text()), ("e", Mismatch));
    assert_eq!(refusal(Row { f: Some('f'), ..row() }.to_text()), ("f", Misread));
}

#[test]
fn a_list_by_recursion_and_counted_data_need_no_spare_room() {
    #[abnf(
        write,
        grammar = "list = size \":\" data [ \",\" list ]\nsize = 1*DIGIT\ndata = *OCTET",
        counted(data = "size")
    )]
    struct List<'a> {
        data: ArrayVec<&'a str, 40>,
    }
    let (list, mut buffer) = (List { data: ["abc"; 40].into() }, Buffer::new([0; 239]));
    assert_eq!(peak_memory(|| list.write_to(&mut buffer).unwrap()), 0);
    assert_eq!(buffer.len(), 239);
}
