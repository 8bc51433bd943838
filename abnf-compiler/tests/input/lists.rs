//! `#` lists, against their definition, on every short input.

use abnf_compiler::grammar::{Expr, ExprKind};
use abnf_compiler::{Grammar, Lists, Options};

use crate::support::grammar;
use crate::text;

/// Where each derivation that begins at `start` ends.
fn ends(grammar: &Grammar, expr: &Expr, input: &[u8], start: usize) -> Vec<usize> {
    let step = |starts: Vec<usize>, expr: &Expr| -> Vec<usize> {
        starts.into_iter().flat_map(|start| ends(grammar, expr, input, start)).collect()
    };
    let literal = |bytes: &[u8]| input[start..].starts_with(bytes).then_some(start + bytes.len());
    match &expr.kind {
        ExprKind::Text(text, _) => Vec::from_iter(literal(text.as_bytes())),
        ExprKind::Values(values) => Vec::from_iter(literal(&[values[0] as u8])),
        ExprKind::Rule(id) => step(vec![start], &grammar[*id].body),
        ExprKind::Concatenation(parts) => parts.iter().fold(vec![start], step),
        ExprKind::Alternation(parts) => parts.iter().flat_map(|p| step(vec![start], p)).collect(),
        ExprKind::Repetition { min, max, body } => {
            let rounds = std::iter::successors(Some(vec![start]), |starts| {
                Some(step(starts.clone(), body)).filter(|ends| !ends.is_empty())
            });
            rounds.take(max.unwrap_or(99) as usize + 1).skip(*min as usize).flatten().collect()
        }
        other => panic!("a list has no {other:?}"),
    }
}

fn derivations(grammar: &Grammar, input: &str) -> usize {
    let ends = ends(grammar, &grammar.rules[0].body, input.as_bytes(), 0);
    ends.into_iter().filter(|&end| end == input.len()).count()
}

fn inputs() -> Vec<String> {
    let longer = |inputs: &Vec<String>| {
        Some(
            inputs
                .iter()
                .flat_map(|input| ["e", ",", " "].map(|next| input.clone() + next))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(8).flatten().collect()
}

/// How many elements a list has, if the input is one.
fn count(input: &str, lists: Lists) -> Option<usize> {
    let items: Vec<&str> = input.split(',').collect();
    let outer_space = items[0].starts_with(' ') && (items.len() == 1 || items[0].contains('e'))
        || items[items.len() - 1].ends_with(' ') && items[items.len() - 1].contains('e');
    let elements = items.iter().filter(|item| item.trim() == "e").count();
    let empty = items.iter().filter(|item| item.trim().is_empty()).count();
    let empty_is_allowed = lists == Lists::Recipient || input.is_empty();
    (!outer_space && elements + empty == items.len() && (empty == 0 || empty_is_allowed))
        .then_some(elements)
}

#[test]
fn a_list_has_its_stated_language_and_one_parse() {
    let bounds = [("#", 0..=9), ("1#", 1..=9), ("2#3", 2..=3), ("#1", 0..=1), ("#0", 0..=0)];
    let inputs = inputs();
    for lists in [Lists::Recipient, Lists::Sender] {
        for (written, allowed) in &bounds {
            for ows in ["", "OWS = blanks\nblanks = *SP"] {
                let grammar =
                    grammar(&Options { lists, ..text(&format!("a = {written}\"e\"\n{ows}")) });
                for input in &inputs {
                    let expected =
                        count(input, lists).is_some_and(|count| allowed.contains(&count));
                    let found = derivations(&grammar, input);
                    assert_eq!(found, usize::from(expected), "{lists:?} {written} {input:?}");
                }
            }
        }
    }
}

#[test]
fn the_grammar_may_have_its_own_white_space() {
    let grammar = grammar(&text("a = 1#\"e\"\nOWS = [\"_\"]"));
    let matches = ["e_,__,_e", "e,___,e", "e, e"].map(|input| derivations(&grammar, input) > 0);
    assert_eq!(matches, [true, false, false]);
}

#[test]
fn nested_lists_grow_linearly() {
    let nested =
        |depth| text(&format!("a = {}\"e\"{}", "1#(\"<\" ".repeat(depth), " \">\")".repeat(depth)));
    assert_eq!(derivations(&grammar(&nested(2)), "<<e>,<e>>, <<e>>"), 1);
    let mut size = 0;
    grammar(&nested(200)).rules.iter().for_each(|rule| rule.body.walk(&mut |_| size += 1));
    assert!(size < 200 * 100, "{size}");
}
