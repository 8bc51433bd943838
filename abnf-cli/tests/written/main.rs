//! What `abnf types` writes is formatted, builds without a warning, and its values survive writing.
//!
//! `ABNF_SEEDS=100..200` tries other random grammars. The ignored test takes a sample of the corpus in
//! `../shared`, or with `ABNF_TYPES=all` each grammar and RFC of it that loads.

#[path = "../support/mod.rs"]
#[allow(dead_code, reason = "other tests use the rest")]
mod support;
mod trial;

use std::path::Path;

use abnf_compiler::sentence::Random;
use abnf_compiler::{Options, graph, load};
use trial::Trial;

#[test]
fn names_and_forms_that_could_trip_rust() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        (
            r#"r = option / string / box / vec / self / result / value / range / bytes / err / unit
            option = "1" SP type SP [ fn ]
            string = "2" / "3" "x"
            box = "(" box ")" / "4"
            vec = "5" 1*( SP string ) SP self
            self = "self" / "Self-2" / "crate"
            result = "ok" SP type / "err" SP fn
            value = "6" SP range SP bytes
            range = "7" SP type "-" fn
            bytes = "8" SP type SP fn
            err = "9"
            unit = "0"
            type = 1*ALPHA
            fn = 2DIGIT"#,
            &[],
            &["--owned"],
        ),
        ("r = \"*/ ```\" / \"#\" DQUOTE / %x5C SP r ; ```rust \u{202E} \"] }", &[], &[]),
        ("r = #( name [ \"=\" 1#name \";\" ] )\nname = 1*ALPHA", &[], &[]),
        (r#"r = ( r / "" ) 1#( "(" "a" ) ( "," / DIGIT )"#, &[], &[]),
        ("r = r \"+\" t / t\nt = \"(\" r \")\" / \"-\" t / 1*3DIGIT", &[], &[]),
        ("r = r / a\na = [ a ] [ \"x\" ] / *( *\"y\" [ r ] \"z\" )", &[], &[]),
        (
            "r = *( \"put\" SP name SP size LF data / \"get\" SP name LF )\nname = 1*ALPHA\nsize = 1*2DIGIT\ndata = *OCTET",
            &["--counted=data=size"],
            &[],
        ),
        (
            "r = 1*( ( length / other ) LF )\nlength = \"len:\" 1*4DIGIT\nother = 1*ALPHA \":\" *VCHAR",
            &["--only-unknown=other"],
            &["--depth=2"],
        ),
        (
            "r = word *( SP word ) [ %x2192 2DIGIT ]\nword = 1*%x100-10FFFF",
            &["--encoding=utf-16"],
            &[],
        ),
        (
            "r = größe, { ',', größe }, [ '→' ];\ngröße = 'é' | 'É' | '1', DIGIT;",
            &["--notation=ebnf"],
            &[],
        ),
    ];
    let mut trial = Trial::new("awkward");
    for (grammar, flags, shape) in cases {
        let extension = if flags.contains(&"--notation=ebnf") { "ebnf" } else { "abnf" };
        let path = trial.save(extension, &grammar.replace("\n            ", "\n"));
        trial.add(&[&[&path, "r"], *flags].concat(), shape);
    }
    assert_eq!(trial.finish(), cases.len());
}

/// An expression over the rules `r0` to `r3`. Its terminals overlap, so that most grammars are ambiguous.
fn expression(random: &mut Random, depth: usize) -> String {
    const LEAVES: &str =
        r#""a"|"on"|%s"On"|","|"-"|"("|SP|*SP|1*ALPHA|DIGIT|2DIGIT|1*3DIGIT|r1|r2|r3|r0"#;
    let form = if depth == 0 { 0 } else { random.below(9) };
    let leaf = LEAVES.split('|').nth(random.below(LEAVES.split('|').count())).unwrap();
    let len = 2 + random.below(2);
    let mut part = || expression(random, depth - 1);
    match form {
        0 | 1 => leaf.to_owned(),
        2..=4 => Vec::from_iter((0..len).map(|_| part())).join(" "),
        5 | 6 => format!("( {} )", Vec::from_iter((0..len).map(|_| part())).join(" / ")),
        7 => format!("[ {} ]", part()),
        _ => format!("{}( {} )", ["*", "1*", "2", "1#"][leaf.len() % 4], part()),
    }
}

#[test]
fn random_grammars() {
    let seeds = std::env::var("ABNF_SEEDS").unwrap_or("0..16".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let mut trial = Trial::new("random");
    for seed in first.parse::<u64>().unwrap()..end.parse().unwrap() {
        let mut random = Random::new(seed);
        let rule =
            |number: usize| format!("r{number} = {}\n", expression(&mut random, 3 - number / 2));
        let path = trial.save("abnf", &String::from_iter((0..4).map(rule)));
        if trial.abnf(&[&["generate", &path, "r0", "--cover"]]).status == 0 {
            trial.add(&[&path, "r0"], [&[][..], &["--owned"], &["--depth=2"]][seed as usize % 3]);
        }
    }
    assert_ne!(trial.finish(), 0);
}

/// The rule that reaches the most others, if the grammar loads.
fn main_rule(options: &Options) -> Option<String> {
    let grammar = load(options).grammar?;
    let calls = grammar.references();
    let reach = |rule: usize| graph::reachable(&calls, [rule]).into_iter().filter(|&it| it).count();
    let rule = grammar.roots.iter().rev().max_by_key(|rule| reach(rule.index()))?;
    Some(grammar[*rule].name.clone())
}

#[test]
#[ignore = "needs the corpus"]
fn published_grammars() {
    let corpus = support::corpus().canonicalize().unwrap();
    let (rfcs, step) =
        (corpus.join("rfcs"), if std::env::var("ABNF_TYPES").is_ok() { 1 } else { 7 });
    let mut paths =
        Vec::from_iter(corpus.join("grammars").read_dir().unwrap().map(|it| it.unwrap().path()));
    paths.sort();
    paths.extend(
        std::fs::read_to_string(rfcs.join("SAMPLE.txt"))
            .unwrap()
            .lines()
            .map(|name| rfcs.join(name)),
    );
    let library = |path: &Path| path.starts_with(&rfcs).then(|| rfcs.display().to_string());
    let sound = paths.iter().filter_map(|path| {
        Some((path, main_rule(&Options { library: library(path), ..support::file(path) })?))
    });
    for group in Vec::from_iter(sound.step_by(step)).chunks(10) {
        let mut trial = Trial::new("published");
        for (path, rule) in group {
            let flag = library(path).map(|folder| format!("--library={folder}"));
            trial.add(
                &Vec::from_iter([path.to_str().unwrap(), rule].into_iter().chain(flag.as_deref())),
                &[],
            );
        }
        assert_eq!(trial.finish(), group.len());
    }
}
