//! The heads of HTTP requests.

use std::hint::black_box;
use std::mem::MaybeUninit;

use abnf_runtime::abnf;

use crate::measure::{Size, compare, each, headline};
use crate::memory;

/// The room for fields, on both sides.
const FIELDS: usize = 32;

#[abnf(
    file = "../../shared/corpus/grammars/rfc9112.abnf",
    grammar = "request = request-line CRLF *( field-line CRLF ) CRLF",
    import(
        HTTP = "../../shared/corpus/grammars/rfc9110.abnf",
        URI = "../../shared/corpus/grammars/rfc3986.abnf"
    )
)]
mod rfc9112 {
    #[abnf]
    pub struct Request<'a> {
        pub method: &'a str,
        pub request_target: &'a str,
        #[abnf(rule = "field-line")]
        pub fields: arrayvec::ArrayVec<FieldLine<'a>, { super::FIELDS }>,
    }

    #[abnf]
    pub struct FieldLine<'a> {
        pub field_name: &'a str,
        pub field_value: &'a [u8],
    }
}

/// Parses by httparse, in its quickest way, and shows the result to `read`.
fn by_httparse<T>(input: &[u8], read: impl FnOnce(&httparse::Request<'_, '_>) -> T) -> T {
    let mut fields = [MaybeUninit::uninit(); FIELDS];
    let mut request = httparse::Request::new(&mut []);
    assert!(
        request
            .parse_with_uninit_headers(input, &mut fields)
            .is_ok_and(|status| status.is_complete())
    );
    read(&request)
}

pub fn run() {
    let mut ratios = Vec::new();
    for name in ["httparse-short", "httparse", "picohttpparser"] {
        let text = crate::corpus(&format!("bench/http-request-{name}.bin"));
        let input = text.as_bytes();
        let agree = |theirs: &httparse::Request<'_, '_>| {
            let (ours, len) = rfc9112::Request::parse_prefix(input).unwrap();
            assert_eq!(
                (Some(ours.method), Some(ours.request_target), len),
                (theirs.method, theirs.path, input.len())
            );
            let fields = ours.fields.iter().map(|field| (field.field_name, field.field_value));
            assert!(fields.eq(theirs.headers.iter().map(|field| (field.name, field.value))));
        };
        assert_eq!(memory::peak(|| by_httparse(input, agree)), 0);

        let inputs = [input; 1000];
        let contenders = vec![
            each("Request::parse_prefix", &inputs, rfc9112::Request::parse_prefix),
            each("httparse", &inputs, |input| by_httparse(input, |request| _ = black_box(request))),
        ];
        ratios.push(compare(
            &format!("HTTP, {} bytes", input.len()),
            Size::Items(inputs.len()),
            contenders,
        ));
    }
    headline("HTTP requests, to httparse", &ratios);
}
