//! A conversion's own error.

use std::error::Error as _;
use std::fmt;
use std::net::{AddrParseError, Ipv4Addr};
use std::num::ParseIntError;

use abnf_runtime::{Error, abnf};

#[derive(Debug, PartialEq)]
struct Unlucky(usize);

#[derive(Debug)]
struct Quoting<'a>(&'a str);

impl fmt::Display for Unlucky {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is unlucky", self.0)
    }
}

impl fmt::Display for Quoting<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "not {}", self.0)
    }
}

impl std::error::Error for Unlucky {}
impl std::error::Error for Quoting<'_> {}

fn own(text: &str) -> Result<&str, Unlucky> {
    Err(Unlucky(text.len()))
}

fn owning(text: String) -> Result<u8, Box<dyn std::error::Error + Send + Sync>> {
    Err(Box::new(Unlucky(text.len())))
}

fn borrowing(text: &str) -> Result<u8, Quoting<'_>> {
    Err(Quoting(text))
}

fn saying(_: &[u8]) -> Result<u8, &'static str> {
    Err("no")
}

fn mute(_: &str) -> Result<u8, ()> {
    Err(())
}

#[abnf(grammar = r#"
    value = "NUMBER" 1*DIGIT / "HOST" text / "OWN" text / "BOXED" text / "BORROWING" text
          / "SAYING" text / "MUTE" text / "PARSED" text
    text  = *OCTET
"#)]
#[derive(Debug)]
#[expect(dead_code, reason = "only the errors are looked at")]
enum Value<'a> {
    Number(u8),
    Host(Ipv4Addr),
    Own(#[abnf(with = own)] &'a str),
    Boxed(#[abnf(with = owning)] u8),
    Borrowing(#[abnf(with = borrowing)] u8),
    Saying(#[abnf(with = saying)] u8),
    Mute(#[abnf(with = mute)] u8),
    Parsed(#[abnf(with = str::parse)] u8),
}

fn error(input: &str) -> Error {
    Value::parse(input).unwrap_err()
}

#[test]
fn the_error_itself_is_the_source() {
    assert!(error("NUMBER256").source().unwrap().is::<ParseIntError>());
    assert!(error("PARSEDx").source().unwrap().is::<ParseIntError>());
    assert!(error("HOST1.2").source().unwrap().is::<AddrParseError>());
    assert_eq!(error("OWNabc").source().unwrap().downcast_ref(), Some(&Unlucky(3)));
    assert_eq!(error("BOXEDa").clone().source().unwrap().downcast_ref(), Some(&Unlucky(1)));
}

#[test]
fn of_one_that_borrows_or_is_only_text_the_message_is_kept() {
    assert_eq!(error("BORROWINGab").source().unwrap().to_string(), "not ab");
    assert_eq!(error("SAYING").to_string(), "at offset 6: not a valid value for `Saying`: no");
    assert!(error("MUTE").source().is_none() && error("?").source().is_none());
}

#[test]
fn a_message_that_quotes_the_input_stays_text() {
    assert!(error("BORROWING\x1b[2J\n").to_string().ends_with(r": not \u{1b}[2J\n"));
}

#[test]
fn an_error_still_crosses_threads_and_panics() {
    fn assert_bounds<
        T: Clone + Eq + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    >(
        _: &T,
    ) {
    }
    assert_bounds(&error("OWN"));
}
