//! What `abnf types` writes. `tests/written` builds and runs it.

use super::{Folder, LIST, Run};

/// The types of the rule `r`.
fn types(grammar: &str, flags: &str) -> Run {
    Folder::abnf(grammar).run(&format!("types g.abnf r {flags}")).exits(0)
}

/// Their declarations on one line, without docs and derives.
#[track_caller]
fn declares(grammar: &str, flags: &str, expected: &str) {
    let Run { out, .. } = types(grammar, flags);
    let is_noise =
        |line: &&str| ["///", "#[derive", "#[abnf]"].iter().any(|it| line.starts_with(it));
    let lines = Vec::from_iter(out.lines().map(str::trim).filter(|line| !is_noise(line)));
    let code = lines.join(" ").replace("pub ", "").replace("'a ", "").replace("<'a>", "");
    assert!(code.contains(expected), "no {expected:?} in\n{code}");
}

#[test]
fn the_module_is_formatted_and_has_each_rule_as_its_docs() {
    let expected = r#"/// Parses and writes [`List`](lisp::List).
#[abnf_runtime::abnf(file = "g.abnf", write)]
pub mod lisp {
    /// ```text
    /// ; Lists of words and numbers.
    /// list   = "(" [ item *( SP item ) ] ")"
    /// ```
    #[abnf]
    #[derive(Debug, Clone, PartialEq)]
    pub struct List<'a> {
        pub items: Vec<Item<'a>>,
    }

    /// ```text
    /// item   = word / number / list
    /// ```
    #[abnf]
    #[derive(Debug, Clone, PartialEq)]
    pub enum Item<'a> {
        Word(&'a str),
        Number(&'a str),
        List(Vec<Item<'a>>),
    }
}
"#;
    assert_eq!(Folder::abnf(LIST).run("types g.abnf list --name lisp").exits(0).out, expected);
}

#[test]
fn digits_of_bounded_width_are_the_narrowest_numbers() {
    let cases = [
        ("2DIGIT", "u8"),
        ("3DIGIT", "u16"),
        (r#"1*2DIGIT / "1" 2DIGIT"#, "u8"),
        (r#"[ "-" ] 1*2DIGIT"#, "i8"),
        ("1*19DIGIT", "u64"),
        ("1*20DIGIT", "&str"),
        ("1*DIGIT", "&str"),
        ("8BIT", "&str"),
    ];
    for (digits, ty) in cases {
        declares(&format!("r = {digits}"), "", &format!("struct R({ty});"));
    }
    let time = "r = h m [ \".\" frac ]\nh = 2DIGIT\nm = 2DIGIT\nfrac = 1*3DIGIT";
    declares(time, "", "struct R { h: u8, m: u8, frac: Option<&str>, }");
}

#[test]
fn white_space_comments_and_punctuation_get_no_field() {
    let grammar = "r = ws key ws \"=\" ws key [ \";\" ] [ \"!\" ]\nkey = 1*ALPHA\n\
        ws = *( WSP / comment )\ncomment = \"(\" *ALPHA \")\"";
    declares(
        grammar,
        "",
        r##"first_key: &str, #[abnf(rule = "key")] second_key: &str, #[abnf(rule = r#""!""#)] bang: bool, }"##,
    );
}

#[test]
fn lists_are_vectors_however_they_are_written() {
    let lists = ["w *( \",\" w )", "*( w \",\" ) w", "1#w", "w [ \",\" r ]", "r \",\" w / w"];
    for list in lists {
        declares(&format!("r = {list}\nw = 1*ALPHA"), "", "ws: Vec<&str>, }");
    }
    declares("r = n \".\" n \".\" n\nn = 1*2DIGIT", "", "ns: [u8; 3], }");
}

#[test]
fn keywords_name_variants() {
    let grammar = "r = ( \"GET\" SP k / \"SET\" SP k SP on / \"QUIT\" ) CRLF\nk = 1*ALPHA\non = \"true\" / \"false\"";
    declares(grammar, "", "enum R { Get(&str), Set { k: &str, on: bool }, Quit, }");
}

#[test]
fn text_is_bytes_only_where_it_need_not_be_unicode() {
    declares("r = *%x20-FF", "", "struct R(&[u8]);");
    declares("r = *%x20-FF", "--encoding utf-8", "struct R(&str);");
    declares("r = *( VCHAR / %xC2-DF %x80-BF )", "", "struct R(&str);");
    declares("r = *1024( VCHAR / %xC2-DF %x80-BF )", "", "struct R(&str);");
    declares("r = *%x20-FF", "--owned", "struct R(Box<[u8]>);");
    declares("r = *VCHAR", "--owned", "struct R(String);");
}

#[test]
fn depth_stops_at_text() {
    let grammar = "r = a SP a\na = b \":\" b\nb = \"on\" / \"off\"";
    let count = |flags| types(grammar, flags).out.matches("#[derive").count();
    assert_eq!(["", "--depth 2", "--depth 1"].map(count), [3, 2, 1]);
    declares(grammar, "--depth 0", "struct R(&str);");
}

#[test]
fn the_size_of_counted_data_gets_no_field() {
    let grammar = "r = size \":\" data\nsize = 1*4DIGIT\ndata = *OCTET";
    declares(
        grammar,
        "--counted data=size",
        r#"counted(data = "size"), write)] mod grammar { struct R { data: &[u8], }"#,
    );
}

#[test]
fn what_decides_the_parse_is_spelled_or_kept() {
    declares("r = 1*( w *SP )\nw = 1*ALPHA", "", r#"spell("*SP" = " ")"#);
    // `07` would come back as the first alternative.
    declares("r = a / b\na = DIGIT\nb = 1*2DIGIT [ \"!\" ] \"\"", "", "struct R(&str);");
}

#[test]
fn a_value_keeps_all_that_may_carry_meaning() {
    let cases = [
        (r#"3DIGIT SP ( %s"m" / %s"M" )"#, "text: &str"),
        (r#"[ w ] "->" 1#w"#, "w: Option<&str>"),
        (r#"[ w ] *( "," [ w ] ) LF"#, "w: Option<&str>, }"),
        (r#"w *( ( "," / ";" ) w )"#, "Comma"),
        (r#"signed "." 2DIGIT"#, "signed: &str"),
        (r#"2DIGIT "." millis"#, "millis: &str"),
        (r#"2DIGIT "." [ millis ]"#, "millis: Option<&str>"),
        (r#""PIN" SP 4*8DIGIT"#, "pin: &str"),
        (r#"w tail"#, "tail: Vec<u16>"),
    ];
    let rules = "w = 1*ALPHA\nsigned = [ \"-\" ] 1*2DIGIT\nmillis = 1*3DIGIT\ntail = *( SP comment-id )\ncomment-id = 3DIGIT";
    for (body, field) in cases {
        declares(&format!("r = {body}\n{rules}"), "", field);
    }
}

#[test]
fn rules_that_share_others_are_looked_at_once() {
    let rules = String::from_iter((0..40).map(|n| format!("r{n} = r{0} / r{0}\n", n + 1)));
    declares(&format!("r = SP 1*r0\n{rules}r40 = \"a\" / \"b\""), "", "&str");
}

#[test]
fn flags_become_options() {
    let folder = Folder::new(&[("g.abnf", "r = #w x\nx = <y>"), ("w.abnf", "w = 1*ALPHA")]);
    let call = "types g.abnf r --import W=w.abnf --lists sender --hook x=crate::rest --max-depth 9 --patch";
    let options = [
        r#"import(W = "w.abnf")"#,
        r#"lists = "sender""#,
        "hooks(x = crate::rest)",
        "max_depth = 9",
        r###"patch = r##"z = "#""##"###,
    ];
    let run = folder.run_with(call, "z = \"#\"").exits(0).says("cannot call a hook");
    options.into_iter().fold(run, Run::prints);
    folder.feed("types - r", "r = 1*DIGIT").exits(0).prints("grammar = \"r = 1*DIGIT\"");
}

#[test]
fn a_wrong_call_is_refused() {
    let folder = Folder::abnf(LIST);
    folder.run("types g.abnf lisst").exits(2).says("did you mean `list`");
    folder.run("types g.abnf list --name 1a").exits(2).says("not a Rust identifier");
}
