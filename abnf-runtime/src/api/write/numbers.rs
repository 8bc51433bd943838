//! The forms of a number, from the shortest on.

use core::fmt::{self, Display, LowerExp, Write};

use super::output::{Buffer, Room};

/// The most zeros that are added to a number.
const MAX_ZEROS: usize = 40;
/// Room for those and for any integer. A float whose plain form is longer needs an exponent.
pub(super) const FORM_LEN: usize = 96;

pub(super) const ZEROS: [u8; FORM_LEN] = [b'0'; FORM_LEN];

/// One way to write a number.
pub(super) type Form = Buffer<[u8; FORM_LEN]>;

/// Says whether a number's rule matches a text.
pub(super) type Fits<'a> = &'a dyn Fn(&[u8]) -> bool;

/// The decimal digits of an integer.
pub(super) struct Digits {
    bytes: [u8; 40],
    start: usize,
}

impl Digits {
    #[inline(always)]
    pub fn of(number: impl Into<u128>) -> Self {
        let (mut this, mut wide) = (Self { bytes: [0; 40], start: 40 }, number.into());
        let mut push = |digit: u8| {
            this.start -= 1;
            this.bytes[this.start] = b'0' + digit;
        };
        while wide > u64::MAX.into() {
            push((wide % 10) as u8);
            wide /= 10;
        }
        let mut number = wide as u64;
        loop {
            push((number % 10) as u8);
            number /= 10;
            if number == 0 {
                return this;
            }
        }
    }

    #[inline(always)]
    pub fn text(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// The shortest form that fits.
    pub fn form(&self, is_negative: bool, fits: Fits<'_>) -> Option<Form> {
        (0..=MAX_ZEROS).find_map(|zeros| signed(is_negative, &[&ZEROS[..zeros], self.text()], fits))
    }
}

/// The pieces with the sign that they need, or else with a plus sign, if that fits.
fn signed(is_negative: bool, pieces: &[&[u8]], fits: Fits<'_>) -> Option<Form> {
    let signs: &[&[u8]] = if is_negative { &[b"-"] } else { &[b"", b"+"] };
    signs.iter().find_map(|sign| {
        let mut form = Buffer::new([0; FORM_LEN]);
        ([sign].into_iter().chain(pieces).all(|piece| form.add(piece)) && fits(&form))
            .then_some(form)
    })
}

/// The shortest form of a float that fits. It has an exponent only if it must.
pub(super) fn float(number: impl Display + LowerExp, fits: Fits<'_>) -> Option<Form> {
    struct Text(Form);
    impl Write for Text {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.add(text.as_bytes()).then_some(()).ok_or(fmt::Error)
        }
    }
    let attempt = |arguments: fmt::Arguments<'_>| {
        let mut text = Text(Buffer::new([0; FORM_LEN]));
        text.write_fmt(arguments).ok()?;
        padded(&text.0, fits)
    };
    attempt(format_args!("{number}")).or_else(|| attempt(format_args!("{number:e}")))
}

/// A float's text, with as few zeros before and after its digits as make it fit.
fn padded(text: &[u8], fits: Fits<'_>) -> Option<Form> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let mut parts = unsigned.splitn(2, |&byte| byte == b'e');
    let (digits, power) = (parts.next()?, parts.next());
    let form = |digits: &[u8], before: usize, after: usize| {
        let point: &[u8] = if after == 0 || digits.contains(&b'.') { b"" } else { b"." };
        let form = |exponent: [&[u8]; 4]| {
            let [letter, sign, zeros, power] = exponent;
            let pieces =
                [&ZEROS[..before], digits, point, &ZEROS[..after], letter, sign, zeros, power];
            signed(unsigned.len() < text.len(), &pieces, fits)
        };
        let Some(power) = power else { return form([b""; 4]) };
        let (signs, power): (&[&[u8]], _) =
            power.strip_prefix(b"-").map_or((&[b"", b"+"], power), |power| (&[b"-"], power));
        let mut heads = [b"e", b"E"]
            .into_iter()
            .flat_map(|letter| signs.iter().map(move |&sign| (letter, sign)));
        heads.find_map(|(letter, sign)| {
            (0..3).find_map(|zeros| form([letter, sign, &ZEROS[..zeros], power]))
        })
    };
    // Some rules begin at the point.
    let fraction = if digits == b"0" { Some(&b".0"[..]) } else { digits.strip_prefix(b"0") };
    (0..=MAX_ZEROS / 2).find_map(|zeros| {
        (0..=zeros)
            .find_map(|before| form(digits, before, zeros - before))
            .or_else(|| form(fraction?, 0, zeros))
    })
}
