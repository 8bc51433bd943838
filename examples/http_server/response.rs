//! The head of a response, as types that the grammar writes.

use std::time::SystemTime;

use types::{Date, Details, Response};

#[abnf_runtime::abnf(file = "grammars/http.abnf", import(URI = "grammars/uri.abnf"), write)]
mod types {
    #[abnf]
    pub struct Response<'a> {
        pub code: u16,
        pub reason: &'a str,
        pub details: Option<Details<'a>>,
    }

    #[abnf]
    pub struct Details<'a> {
        pub date: Date<'a>,
        pub length: usize,
        pub keep_alive: bool,
    }

    #[abnf]
    pub struct Date<'a> {
        pub weekday: &'a str,
        pub day: u64,
        pub month: &'a str,
        pub year: u64,
        pub hour: u64,
        pub minute: u64,
        pub second: u64,
    }
}

/// A code, and its reason.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Status(u16, &'static str);

impl Status {
    pub const OK: Self = Self(200, "OK");
    pub const BAD_REQUEST: Self = Self(400, "Bad Request");
    pub const TIMEOUT: Self = Self(408, "Request Timeout");
    pub const BODY_TOO_LARGE: Self = Self(413, "Content Too Large");
    pub const TARGET_TOO_LONG: Self = Self(414, "URI Too Long");
    pub const HEAD_TOO_LARGE: Self = Self(431, "Request Header Fields Too Large");
    pub const NOT_IMPLEMENTED: Self = Self(501, "Not Implemented");

    /// Appends a head with this status, for a body of `length` bytes.
    pub fn write_head(self, length: usize, keep_alive: bool, output: &mut Vec<u8>) {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        self.write(Some(Details { date: date(now.as_secs()), length, keep_alive }), output);
    }

    /// Appends the interim response that asks for a request's body.
    pub fn write_continue(output: &mut Vec<u8>) {
        Self(100, "Continue").write(None, output);
    }

    fn write(self, details: Option<Details<'_>>, output: &mut Vec<u8>) {
        let response = Response { code: self.0, reason: self.1, details };
        response.write_to(output).expect("each part is the server's own, and fits its rule");
    }
}

/// The date so many seconds after the start of 1970.
fn date(seconds: u64) -> Date<'static> {
    const WEEKDAYS: [&str; 7] = ["Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"];
    // From March on, so that a leap day is the last of its year.
    const MONTHS: [&str; 12] =
        ["Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Jan", "Feb"];
    let days = seconds / 86_400;
    // Each period is counted in quarters of a day: centuries from the year 0, and then years.
    let quarters = 4 * (days + 719_468) + 3;
    let (century, quarters) = (quarters / 146_097, (quarters % 146_097) | 3);
    let (year, day) = (100 * century + quarters / 1461, quarters % 1461 / 4);
    let month = (5 * day + 2) / 153;
    Date {
        weekday: WEEKDAYS[(days % 7) as usize],
        day: day - (153 * month + 2) / 5 + 1,
        month: MONTHS[month as usize],
        year: year + month / 10,
        hour: seconds / 3600 % 24,
        minute: seconds / 60 % 60,
        second: seconds % 60,
    }
}

#[test]
fn dates_follow_the_calendar() {
    let dates = [
        (0, "Thu, 01 Jan 1970 00:00:00 GMT"),
        (951_868_799, "Tue, 29 Feb 2000 23:59:59 GMT"),
        (4_107_542_400, "Mon, 01 Mar 2100 00:00:00 GMT"),
    ];
    for (seconds, text) in dates {
        assert_eq!(date(seconds).to_text().unwrap(), text);
    }
}
