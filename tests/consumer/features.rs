//! A program that builds only if the optional features of the runtime are whole.

#[abnf_runtime::abnf(write, grammar = "line = text LF\ntext = *VCHAR")]
struct Line {
    text: buffers::Bytes,
}

fn main() {
    let line = Line::parse(&buffers::Bytes::from("a\n")).unwrap();
    line.write_to(&mut buffers::BytesMut::new()).unwrap();
    #[cfg(feature = "tokio")]
    assert_eq!(abnf_runtime::tokio::Codec::<Line>::new(8).awaited(), None);
}
