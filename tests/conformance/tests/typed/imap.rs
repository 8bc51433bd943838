//! RFC 9051's commands and responses.

use abnf_runtime::abnf;

#[abnf(
    file = "../../../shared/corpus/documents/rfc9051.txt",
    import(RFC3629 = "../../../shared/corpus/grammars/rfc3629.abnf"),
    counted("literal.*CHAR8" = "number64", "literal8.*OCTET" = "number64")
)]
mod rfc9051 {
    use std::borrow::Cow;

    use abnf_runtime::coding::Quoted;

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Command<'a> {
        pub tag: &'a str,
        pub order: Order<'a>,
    }

    #[abnf(rule = "command-any / command-auth / command-nonauth / command-select")]
    #[derive(Debug, PartialEq)]
    pub enum Order<'a> {
        Capability,
        Logout,
        Noop,
        Append {
            mailbox: Mailbox<'a>,
            flag: Vec<&'a str>,
            date_time: Option<&'a str>,
            literal: &'a str,
        },
        Create(Mailbox<'a>),
        Delete(Mailbox<'a>),
        Enable {
            capability: Vec<&'a str>,
        },
        Examine(Mailbox<'a>),
        List {
            mailbox: Mailbox<'a>,
            list_mailbox: &'a str,
            return_option: Vec<&'a str>,
        },
        Namespace,
        Rename(Mailbox<'a>, Mailbox<'a>),
        Select(Mailbox<'a>),
        Status {
            mailbox: Mailbox<'a>,
            status_att: Vec<&'a str>,
        },
        Subscribe(Mailbox<'a>),
        Unsubscribe(Mailbox<'a>),
        Idle,
        Login {
            userid: Text<'a>,
            password: Text<'a>,
        },
        Authenticate {
            auth_type: &'a str,
            initial_resp: Option<&'a str>,
        },
        StartTls,
        Close,
        Unselect,
        Expunge,
        Copy(&'a str, Mailbox<'a>),
        Move(&'a str, Mailbox<'a>),
        Fetch {
            sequence_set: &'a str,
            items: Vec<FetchAtt<'a>>,
        },
        Store {
            sequence_set: &'a str,
            silent: bool,
            flag: Vec<&'a str>,
        },
        Search {
            charset: Option<&'a str>,
            keys: Vec<SearchKey<'a>>,
        },
        Uid(&'a str),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Mailbox<'a> {
        Inbox,
        Named(Text<'a>),
    }

    #[abnf(rule = "astring / string")]
    #[derive(Debug, PartialEq)]
    pub enum Text<'a> {
        Literal(&'a str),
        #[abnf(other, coding = Quoted)]
        Plain(Cow<'a, str>),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum FetchAtt<'a> {
        Envelope,
        Flags,
        InternalDate,
        Rfc822Size,
        Body {
            structure: bool,
        },
        Uid,
        #[abnf(rule = r#""BODY" section"#)]
        Section(&'a str, Option<&'a str>),
        BodyPeek(&'a str, Option<&'a str>),
        Binary {
            peek: bool,
            section_binary: &'a str,
            partial: Option<&'a str>,
        },
        BinarySize(&'a str),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum SearchKey<'a> {
        All,
        Answered,
        Bcc(Text<'a>),
        Before(Date<'a>),
        Body(Text<'a>),
        Cc(Text<'a>),
        Deleted,
        Flagged,
        From(Text<'a>),
        Keyword(&'a str),
        On(Date<'a>),
        Seen,
        Since(Date<'a>),
        Subject(Text<'a>),
        Text(Text<'a>),
        To(Text<'a>),
        Unanswered,
        Undeleted,
        Unflagged,
        Unkeyword(&'a str),
        Unseen,
        Draft,
        Header(Text<'a>, Text<'a>),
        Larger(u64),
        Not(Box<Self>),
        Or(Box<Self>, Box<Self>),
        SentBefore(Date<'a>),
        SentOn(Date<'a>),
        SentSince(Date<'a>),
        Smaller(u64),
        Uid(&'a str),
        Undraft,
        SequenceSet(&'a str),
        #[abnf(rule = r#""(" .."#)]
        And(Vec<Self>),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Date<'a> {
        pub date_day: u8,
        pub date_month: &'a str,
        pub date_year: u16,
    }

    #[abnf(rule = "continue-req / response-data / response-tagged")]
    #[derive(Debug, PartialEq)]
    pub enum Response<'a> {
        ContinueReq,
        ResponseTagged {
            tag: &'a str,
            status: Status<'a>,
        },
        RespCondState(Status<'a>),
        Bye {
            text: Option<&'a str>,
        },
        Flags {
            flag: Vec<&'a str>,
        },
        Exists(u32),
        Recent(u32),
        MessageData {
            nz_number: u32,
            expunge: bool,
            items: Vec<Attribute<'a>>,
        },
        Capability(#[abnf(rule = "capability")] Vec<&'a str>),
        #[abnf(other)]
        Other(&'a str),
    }

    #[abnf(rule = "resp-cond-state")]
    #[derive(Debug, PartialEq)]
    pub struct Status<'a> {
        pub state: State,
        pub resp_text_code: Option<&'a str>,
        pub text: Option<&'a str>,
    }

    #[abnf(rule = r#"( "OK" / "NO" / "BAD" )"#)]
    #[derive(Debug, PartialEq)]
    pub enum State {
        Ok,
        No,
        Bad,
    }

    #[abnf(rule = "msg-att-dynamic / msg-att-static")]
    #[derive(Debug, PartialEq)]
    pub enum Attribute<'a> {
        Flags(#[abnf(rule = "flag-fetch")] Vec<&'a str>),
        Envelope(Box<Envelope<'a>>),
        InternalDate(&'a str),
        Rfc822Size(u64),
        Body(Body<'a>),
        #[abnf(rule = r#""BODY" section"#)]
        Section {
            section_spec: Option<&'a str>,
            number: Option<u32>,
            nstring: Option<Text<'a>>,
        },
        Binary {
            section_part: Option<&'a str>,
        },
        BinarySize {
            number: u32,
        },
        Uid(u32),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Envelope<'a> {
        pub env_date: Option<Text<'a>>,
        pub env_subject: Option<Text<'a>>,
        pub env_from: Vec<Address<'a>>,
        pub env_sender: Vec<Address<'a>>,
        pub env_reply_to: Vec<Address<'a>>,
        pub env_to: Vec<Address<'a>>,
        pub env_cc: Vec<Address<'a>>,
        pub env_bcc: Vec<Address<'a>>,
        pub env_in_reply_to: Option<Text<'a>>,
        pub env_message_id: Option<Text<'a>>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Address<'a> {
        pub addr_name: Option<Text<'a>>,
        pub addr_mailbox: Option<Text<'a>>,
        pub addr_host: Option<Text<'a>>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Body<'a> {
        BodyTypeBasic { media_subtype: Text<'a>, fields: BodyFields<'a> },
        BodyTypeMsg { fields: BodyFields<'a>, envelope: Box<Envelope<'a>>, body: Box<Self> },
        BodyTypeText { media_subtype: Text<'a>, fields: BodyFields<'a>, body_fld_lines: u64 },
        BodyTypeMpart { body: Vec<Self>, media_subtype: Text<'a> },
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct BodyFields<'a> {
        pub parameters: Vec<Parameter<'a>>,
        pub body_fld_enc: &'a str,
        pub body_fld_octets: u32,
    }

    #[abnf(rule = "string SP string")]
    #[derive(Debug, PartialEq)]
    pub struct Parameter<'a> {
        pub name: Text<'a>,
        pub value: Text<'a>,
    }
}

use rfc9051::*;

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
        ("BODY {3}\r\na b", K::Body(Text::Literal("{3}\r\na b"))),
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
    let nstring = Some(Text::Literal("{1}\r\n)"));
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
