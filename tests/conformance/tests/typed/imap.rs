//! RFC 9051's commands and responses.

use abnf_conformance::imap::*;
use abnf_conformance::read;

fn text(text: &str) -> Text<'_> {
    Text::Plain(text.into())
}

fn order(command: &str) -> Order<'_> {
    Command::parse(command).unwrap_or_else(|error| panic!("{}", error.render(command))).order
}

#[test]
fn each_search_key_has_its_variant() {
    use SearchKey as K;
    let date = || Date { date_day: 3, date_month: "Mar", date_year: 2021 };
    let keys = [
        ("ALL", K::All),
        ("ANSWERED", K::Answered),
        ("BCC a", K::Bcc(text("a"))),
        ("BEFORE 3-Mar-2021", K::Before(date())),
        ("BODY {3}\r\na b", K::Body(Text::Literal("a b"))),
        ("CC \"a \\\"b\\\"\"", K::Cc(text("a \"b\""))),
        ("DELETED", K::Deleted),
        ("FLAGGED", K::Flagged),
        ("FROM ALL", K::From(text("ALL"))),
        ("KEYWORD $Junk", K::Keyword("$Junk")),
        ("ON \"3-Mar-2021\"", K::On(date())),
        ("SEEN", K::Seen),
        ("SINCE 03-Mar-2021", K::Since(date())),
        ("SUBJECT a", K::Subject(text("a"))),
        ("TEXT a", K::Text(text("a"))),
        ("TO a", K::To(text("a"))),
        ("UNANSWERED", K::Unanswered),
        ("UNDELETED", K::Undeleted),
        ("UNFLAGGED", K::Unflagged),
        ("UNKEYWORD work", K::Unkeyword("work")),
        ("UNSEEN", K::Unseen),
        ("DRAFT", K::Draft),
        ("HEADER List-Id \"\"", K::Header(text("List-Id"), text(""))),
        ("LARGER 5000000000", K::Larger(5_000_000_000)),
        ("NOT SEEN", K::Not(Box::new(K::Seen))),
        ("OR DRAFT 1", K::Or(Box::new(K::Draft), Box::new(K::SequenceSet("1")))),
        ("SENTBEFORE 3-Mar-2021", K::SentBefore(date())),
        ("SENTON 3-Mar-2021", K::SentOn(date())),
        ("SENTSINCE 3-Mar-2021", K::SentSince(date())),
        ("SMALLER 1", K::Smaller(1)),
        ("UID 4:*,9", K::Uid("4:*,9")),
        ("UNDRAFT", K::Undraft),
        ("$", K::SequenceSet("$")),
        ("(ALL (SEEN))", K::And(vec![K::All, K::And(vec![K::Seen])])),
    ];
    let (texts, keys): (Vec<_>, Vec<_>) = keys.into_iter().unzip();
    let command = format!("s1 SEARCH CHARSET UTF-8 {}\r\n", texts.join(" "));
    assert_eq!(order(&command), Order::Search { charset: Some("UTF-8"), keys });
}

#[test]
fn commands_hold_their_arguments() {
    let named = |name| Mailbox::Named(text(name));
    let items = vec![
        FetchAtt::Body { structure: true },
        FetchAtt::Section("[1.TEXT]", Some("<0.9>")),
        FetchAtt::BodyPeek("[]", None),
        FetchAtt::Binary { peek: true, section_binary: "[2]", partial: None },
        FetchAtt::Rfc822Size,
    ];
    let orders = [
        ("c capability\r\n", Order::Capability),
        ("c NAMESPACE\r\n", Order::Namespace),
        ("c EXPUNGE\r\n", Order::Expunge),
        ("c UID EXPUNGE 4\r\n", Order::Uid("UID EXPUNGE 4")),
        ("c ENABLE A B\r\n", Order::Enable { capability: vec!["A", "B"] }),
        ("c LOGIN ann \"p w\"\r\n", Order::Login { userid: text("ann"), password: text("p w") }),
        ("c RENAME inbox old\r\n", Order::Rename(Mailbox::Inbox, named("old"))),
        ("c MOVE 2:4 bin\r\n", Order::Move("2:4", named("bin"))),
        (
            "c STORE 1 +FLAGS.SILENT (\\Seen)\r\n",
            Order::Store { sequence_set: "1", silent: true, flag: vec!["\\Seen"] },
        ),
        (
            "c FETCH 7 (BODYSTRUCTURE BODY[1.TEXT]<0.9> BODY.PEEK[] BINARY.PEEK[2] RFC822.SIZE)\r\n",
            Order::Fetch { sequence_set: "7", items },
        ),
    ];
    for (command, expected) in orders {
        assert_eq!(order(command), expected);
    }
}

#[test]
fn responses_hold_their_data() {
    let status = Status { state: State::No, resp_text_code: Some("TRYCREATE"), text: Some("gone") };
    let responses = [
        ("+ go on\r\n", Response::ContinueReq),
        ("c NO [TRYCREATE] gone\r\n", Response::ResponseTagged { tag: "c", status }),
        ("* 18 EXISTS\r\n", Response::Exists(18)),
        ("* FLAGS (\\Draft x)\r\n", Response::Flags { flag: vec!["\\Draft", "x"] }),
        ("* 3 EXPUNGE\r\n", Response::MessageData { nz_number: 3, expunge: true, items: vec![] }),
        ("* ENABLED A\r\n", Response::Other("* ENABLED A\r\n")),
    ];
    for (response, expected) in responses {
        assert_eq!(Response::parse(response), Ok(expected));
    }
}

#[test]
fn a_fetch_has_envelopes_and_body_structures() {
    let envelope = r#"(NIL "Hi" (("Ann" NIL "ann" "a.example")) NIL NIL ((NIL NIL "bo" "b.example")(NIL NIL "cy" "c.example")) NIL NIL NIL NIL)"#;
    let leaf = r#"("TEXT" "PLAIN" ("CHARSET" "UTF-8" "FORMAT" "flowed") NIL NIL "8BIT" 12 1)"#;
    let message = format!(r#"("MESSAGE" "RFC822" NIL NIL NIL "7BIT" 90 {envelope} {leaf} 4)"#);
    let response = format!(
        "* 5 FETCH (UID 9 ENVELOPE {envelope} BODYSTRUCTURE ({leaf}{message} \"MIXED\") BODY[TEXT]<2> {{1}}\r\n))\r\n"
    );
    let Ok(Response::MessageData { nz_number: 5, items, .. }) = Response::parse(&response) else {
        panic!()
    };
    let [Attribute::Uid(9), Attribute::Envelope(envelope), Attribute::Body(body), section] =
        &items[..]
    else {
        panic!("{items:?}")
    };

    assert_eq!((&envelope.env_date, &envelope.env_subject), (&None, &Some(text("Hi"))));
    let hosts = envelope.env_to.iter().map(|address| address.addr_host.as_ref().unwrap());
    assert!(hosts.eq(&[text("b.example"), text("c.example")]));
    let nstring = Some(Text::Literal(")"));
    assert_eq!(
        *section,
        Attribute::Section { section_spec: Some("TEXT"), number: Some(2), nstring }
    );

    let Body::BodyTypeMpart { body: parts, media_subtype } = body else { panic!("{body:?}") };
    let [leaf @ Body::BodyTypeText { fields, .. }, Body::BodyTypeMsg { envelope: inner, body, .. }] =
        &parts[..]
    else {
        panic!("{parts:?}")
    };
    assert_eq!((media_subtype, inner, &**body), (&text("MIXED"), envelope, leaf));
    let parameter = |name, value| Parameter { name: text(name), value: text(value) };
    assert_eq!(fields.parameters, [parameter("CHARSET", "UTF-8"), parameter("FORMAT", "flowed")]);
}

/// What one side says in the RFC's examples. A line goes on in those below that have no mark, and after
/// the size of a literal in the side's next lines.
fn examples(side: &str) -> Vec<String> {
    let (mut all, mut is_open) = (Vec::<String>::new(), false);
    for line in read("documents/rfc9051.txt").lines().map(str::trim) {
        match (line.strip_prefix(side), all.last_mut()) {
            (Some(rest), _) => all.push(rest.trim_start().to_owned()),
            (None, Some(last)) if is_open && !line.is_empty() && line.get(1..2) != Some(":") => {
                *last += &format!(" {line}")
            }
            _ => {
                is_open = false;
                continue;
            }
        }
        is_open = true;
    }
    (0..all.len())
        .map(|first| all[first..].iter().take(20).map(|line| format!("{line}\r\n")).collect())
        .collect()
}

#[test]
fn the_rfcs_examples_survive_writing() {
    // The lines that do not parse are data inside literals, other exchanges, or have `...` or remarks.
    let mut counts = [0; 2];
    for text in examples("C:") {
        let Ok((command, _)) = Command::parse_prefix(&text) else { continue };
        assert_eq!(Command::parse(&command.to_text().expect(&text)).as_ref(), Ok(&command));
        counts[0] += 1;
    }
    for text in examples("S:") {
        let Ok((response, _)) = Response::parse_prefix(&text) else { continue };
        assert_eq!(Response::parse(&response.to_text().expect(&text)).as_ref(), Ok(&response));
        counts[1] += 1;
    }
    assert_eq!(counts, [186, 480]);
}
