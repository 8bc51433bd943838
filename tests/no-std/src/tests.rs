use abnf_runtime::{ErrorKind, Progress};

use crate::links::{Host, Link};
use crate::*;

#[test]
fn matchers() {
    assert_eq!(Data::value(r#"[1, {"é": []}]"#), Ok(()));
    assert_eq!(Data::value("[1;").unwrap_err().offset(), 2);
    assert_eq!(Data::value(&[b'['; 1000]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!((Wide::list(&[0x5B, 0x5D]), Words::word("a")), (Ok(()), Ok(())));
}

#[test]
fn streams() {
    let mut stream = Data::LIST.stream();
    assert_eq!(stream.feed("[[1]"), Ok(Progress::NeedMore));
    assert_eq!(stream.feed("]]"), Ok(Progress::Done(5)));
}

#[test]
fn typed_values() {
    let (link, len) = Link::parse_prefix("a://10.0.0.1:80/b/c d").unwrap();
    assert!(matches!(link.host, Host::Ipv4Address(address) if address.is_private()));
    assert_eq!((link.port.unwrap().0, &link.segment[..], len), (80, &["b", "c"][..], 19));
    assert_eq!(Link::parse("a://b///").err().map(|error| error.kind()), Some(ErrorKind::Limit));
    assert_eq!(Entry::parse(&[0x22, 0x22, 0x3A, 0x31]).unwrap().value, 3..4);
}

#[cfg(feature = "alloc")]
#[test]
fn trees_and_owned_values() {
    assert_eq!(Data::LIST.parse("[1, [2]]").unwrap().root().find_all(Data::NUMBER).count(), 2);
    assert_eq!(List::parse(r#"[["a"]]"#).unwrap().list[0].string, [r#""a""#]);
}

#[cfg(feature = "general")]
#[test]
fn the_general_engine() {
    assert_eq!(Pairs::PAIRS.prefix("aaab"), Ok(3));
    assert_eq!(Pairs::PAIRS.stream().feed("aaab"), Ok(Progress::Done(3)));
}

#[test]
fn variants_arrays_and_codings_need_no_alloc() {
    assert_eq!(crate::Order::parse("SET a 1F"), Ok(crate::Order::Set([10, 31], None)));
    assert_eq!(crate::Order::parse("?"), Ok(crate::Order::Other));
    assert_eq!(crate::Order::parse("SET a 1F x").unwrap_err().offset(), 9);
}

#[test]
fn counted_data_needs_no_alloc() {
    assert_eq!(Netstring::parse("2:,,,").unwrap().data, b",,");
    let mut stream = Netstring::stream();
    assert_eq!(
        (stream.feed("2:,"), stream.feed(",,,")),
        (Ok(Progress::NeedMore), Ok(Progress::Done(5)))
    );
}

#[test]
fn writing_needs_no_alloc() {
    let mut buffer = abnf_runtime::Buffer::new([0; 16]);
    Netstring { data: b"ten, bytes" }.write_to(&mut buffer).unwrap();
    assert_eq!(&*buffer, b"10:ten, bytes,");
}

#[test]
fn newtypes_of_integers_need_no_alloc() {
    use crate::numbers::{Count, Host, Wide};

    let Ok(Host::Quad(quad)) = Host::parse("10.0.255.7") else { panic!("it is a quad") };
    assert_eq!([quad.a.0, quad.b.0, quad.c.0, quad.d.0], [10, 0, 255, 7]);
    assert!(matches!(Host::parse("10.0.255.7a"), Ok(Host::Name)));
    assert_eq!(Count::parse("0042").unwrap().0, 42);
    assert_eq!(Wide::parse("7100000000002").unwrap().0, 7_100_000_000_002);
}
