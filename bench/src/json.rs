//! Large JSON files.

use abnf_runtime::abnf;
use pest::Parser;
use serde::de::IgnoredAny;

use crate::measure::{Size, compare, each, headline};

#[abnf(file = "../../shared/corpus/suites/json/grammar.abnf")]
pub struct Rfc8259;

#[derive(pest_derive::Parser)]
#[grammar = "pest/json.pest"]
struct Pest;

pub fn run() {
    let rule = Rfc8259::JSON_TEXT;
    let [mut checks, mut streams, mut generals, mut trees] = [const { Vec::new() }; 4];
    for name in ["citm_catalog.json", "canada.json"] {
        let text = crate::corpus(&format!("bench/{name}"));
        let (input, size) = ([&*text], Size::Bytes(text.len()));
        let pest = || each("pest", &input, |text| Pest::parse(Rule::whole, text).unwrap());
        let pairs = Pest::parse(Rule::whole, &text).unwrap().flatten().count();
        assert_eq!(rule.parse(&text).unwrap().root().descendants().len() + 2, pairs);

        let check = each("json_text()", &input, |text| Rfc8259::json_text(text).unwrap());
        let serde = each("serde_json IgnoredAny", &input, |text| {
            serde_json::from_str::<IgnoredAny>(text).unwrap()
        });
        checks.push(compare(&format!("{name}, validated"), size, vec![check, serde]));

        #[cfg(feature = "simdjson")]
        {
            let mut parser = simdjson_rust::dom::Parser::default();
            let check = each("json_text()", &input, |text| Rfc8259::json_text(text).unwrap());
            let tape = each("simdjson's tape", &input, |text| _ = parser.parse_str(text).unwrap());
            compare(&format!("{name}, validated, beside simdjson"), size, vec![check, tape]);
        }

        let stream =
            |text: &str| abnf_tests::streamed(rule.stream(), text.as_bytes().chunks(1460)).unwrap();
        let prefix = each("prefix", &input, |text| rule.prefix(text).unwrap());
        streams.push(compare(
            &format!("{name}, streamed"),
            size,
            vec![each("chunks of 1460 bytes", &input, stream), prefix],
        ));

        let general = each("general engine", &input, |text| {
            abnf_tests::check_generally(rule, text.as_bytes()).unwrap()
        });
        generals.push(compare(
            &format!("{name}, without the tuned path"),
            size,
            vec![general, pest()],
        ));

        let tree = each("JSON_TEXT.parse", &input, |text| rule.parse(text).unwrap());
        trees.push(compare(&format!("{name}, into a tree"), size, vec![tree, pest()]));
    }
    headline("JSON validation, to serde_json", &checks);
    headline("JSON streams, to prefix", &streams);
    headline("JSON on the general engine, to pest", &generals);
    headline("JSON trees, to pest", &trees);
}
