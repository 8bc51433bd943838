//! RFC 9051's commands and responses, with no patch.

use abnf_runtime::abnf;
pub use rfc9051::*;

#[abnf(
    file = "../../../shared/corpus/documents/rfc9051.txt",
    import(RFC3629 = "../../../shared/corpus/grammars/rfc3629.abnf"),
    write,
    spell(addr-adl = "NIL", body-fld-id = "NIL", body-fld-desc = "NIL"),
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
        Literal(#[abnf(rule = "*CHAR8")] &'a str),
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
            #[abnf(rule = "nstring / literal8")]
            data: &'a [u8],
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
        BodyTypeBasic {
            media_basic: &'a str,
            fields: BodyFields<'a>,
        },
        BodyTypeMsg {
            fields: BodyFields<'a>,
            envelope: Box<Envelope<'a>>,
            body: Box<Self>,
            body_fld_lines: u64,
        },
        BodyTypeText {
            media_subtype: Text<'a>,
            fields: BodyFields<'a>,
            body_fld_lines: u64,
        },
        BodyTypeMpart {
            body: Vec<Self>,
            media_subtype: Text<'a>,
        },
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
