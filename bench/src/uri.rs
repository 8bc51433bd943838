//! Real URLs.

use abnf_runtime::abnf;
use pest::Parser;

use crate::measure::{Size, compare, each, headline};
use crate::memory;

#[abnf(file = "../../shared/corpus/grammars/rfc3986.abnf")]
struct Rfc3986;

#[abnf(file = "../../shared/corpus/grammars/rfc3986.abnf")]
#[derive(Debug, PartialEq)]
struct Uri<'a> {
    scheme: &'a str,
    userinfo: Option<&'a str>,
    host: Option<&'a str>,
    port: Option<&'a str>,
    #[abnf(rule = "path-abempty / path-absolute / path-rootless / path-empty")]
    path: &'a str,
    query: Option<&'a str>,
    fragment: Option<&'a str>,
}

#[derive(pest_derive::Parser)]
#[grammar = "pest/uri.pest"]
struct Pest;

fn parts_by_fluent_uri(url: &str) -> Option<Uri<'_>> {
    let uri = fluent_uri::Uri::parse(url).ok()?;
    let authority = uri.authority();
    Some(Uri {
        scheme: uri.scheme().as_str(),
        userinfo: authority.and_then(|authority| authority.userinfo()).map(|part| part.as_str()),
        host: authority.map(|authority| authority.host()),
        port: authority.and_then(|authority| authority.port()).map(|part| part.as_str()),
        path: uri.path().as_str(),
        query: uri.query().map(|part| part.as_str()),
        fragment: uri.fragment().map(|part| part.as_str()),
    })
}

pub fn run() {
    let text = crate::corpus("bench/urls.txt");
    let urls: Vec<&str> = text.lines().collect();
    for url in &urls {
        let expected = parts_by_fluent_uri(url);
        assert_eq!(Rfc3986::uri(url).is_ok(), expected.is_some(), "{url}");
        assert_eq!(memory::peak(|| assert_eq!(Uri::parse(url).ok(), expected, "{url}")), 0);
        let pairs = Pest::parse(Rule::whole, url).ok().map(|pairs| pairs.flatten().count() - 1);
        let nodes = Rfc3986::URI.parse(url).ok().map(|tree| tree.root().descendants().len() + 1);
        assert_eq!(nodes, pairs, "{url}");
    }

    let size = Size::Items(urls.len());
    let fluent_uri = || each("fluent-uri", &urls, fluent_uri::Uri::parse);
    let oxiri = || each("oxiri", &urls, oxiri::Iri::parse);
    let pest = || each("pest", &urls, |url| Pest::parse(Rule::whole, url));
    let check = || each("uri()", &urls, Rfc3986::uri);
    let iri_string = each("iri-string", &urls, iri_string::types::UriStr::new);

    let ratio = compare("URLs, validated", size, vec![check(), fluent_uri(), oxiri(), iri_string]);
    headline("URI validation, to the fastest peer", &[ratio]);
    compare("URLs, validated, beside pest", size, vec![check(), pest()]);
    let ratio = compare(
        "URLs, into parts",
        size,
        vec![each("Uri::parse", &urls, Uri::parse), fluent_uri(), oxiri()],
    );
    headline("typed URIs, to the faster peer", &[ratio]);
    let ratio = compare(
        "URLs, into trees",
        size,
        vec![each("URI.parse", &urls, |url| Rfc3986::URI.parse(url)), pest()],
    );
    headline("URI trees, to pest", &[ratio]);
}
