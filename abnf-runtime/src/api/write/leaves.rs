//! Writing the items that are no types of the same declaration.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, borrow::ToOwned, boxed::Box, string::String, vec::Vec};
use core::fmt::{self, Display, Write};
use core::marker::PhantomData;
use core::num::NonZero;

use super::Written;
use super::error::Cause;
use super::numbers::{self, Digits, Fits, Form, ZEROS};
use super::output::Output;
use super::units::Spell;
use super::writer::{Stuck, Writer};
use crate::api::coding::Coding;

/// Where an item stands.
#[derive(Clone, Copy)]
pub struct Site {
    /// What an error calls its field.
    pub name: &'static str,
    /// Says whether the place can hold a text.
    pub matches: fn(&[u8]) -> bool,
    /// Whether another way is open if the text does not fit.
    pub decides: bool,
    /// The fewest characters that the place holds.
    pub width: usize,
}

/// Whether an item's text is known to be converted back into that item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    /// It is.
    Proved,
    /// That must be tried.
    Unproved,
}

impl Site {
    #[inline(always)]
    fn fits<U: Spell>(self) -> impl Fn(&[u8]) -> bool {
        move |text| U::ask(self.matches, text)
    }
}

impl<O: Output<U>, U: Spell> Writer<'_, O, U> {
    /// Writes one item by `put`. Where that is not known to read back as the item, `undoes` tells.
    #[inline(always)]
    pub fn leaf(
        &mut self,
        site: Site,
        put: impl FnOnce(&mut Self) -> Result<Trust, Stuck>,
        undoes: impl FnOnce(&[U], usize) -> bool,
    ) -> Result<(), Stuck> {
        let start = self.at();
        self.latest = site.name;
        if put(self)? == Trust::Unproved && self.exact {
            self.exact = undoes(self.text(), start);
        }
        if site.decides && !(site.matches)(U::bytes(&self.text()[start..])) {
            return Err(self.stuck(site.name, Cause::Mismatch));
        } else if self.watch.is_some() {
            self.observe(site.name, site.matches, start);
        }
        Ok(())
    }

    #[cold]
    fn observe(&mut self, name: &'static str, matches: fn(&[u8]) -> bool, start: usize) {
        let fits = matches(U::bytes(&self.text()[start..]));
        if let Some(watch) = &mut self.watch {
            watch.field = if start <= watch.offset { name } else { watch.field };
            watch.misfit = watch.misfit.or((!fits).then_some(name));
        }
    }

    /// Writes an item by a coding.
    #[inline]
    pub fn coded<'a, C: Coding<'a, T>, T>(&mut self, item: &T, site: Site) -> Result<Trust, Stuck> {
        let added =
            U::add_pieces(self.output, &mut |write| C::encode(item, &site.fits::<U>(), write));
        let trust = if C::EXACT.0 && size_of::<U>() == 1 { Trust::Proved } else { Trust::Unproved };
        self.added(added, site.name).map(|()| trust)
    }

    /// Writes `true` or `false`, in a letter case that fits.
    pub fn truth(&mut self, item: bool, site: Site) -> Result<Trust, Stuck> {
        let forms = if item { ["true", "TRUE", "True"] } else { ["false", "FALSE", "False"] };
        let form = forms.into_iter().find(|form| site.fits::<U>()(form.as_bytes()));
        self.put_ascii(form.unwrap_or(forms[0]).as_bytes(), site.name).map(|()| Trust::Proved)
    }

    #[inline(always)]
    pub(super) fn put_ascii(&mut self, text: &[u8], name: &'static str) -> Result<(), Stuck> {
        text.iter().try_for_each(|&byte| self.put(&[byte.into()], name))
    }

    #[inline(always)]
    fn integer(&mut self, is_negative: bool, digits: &Digits, site: Site) -> Result<(), Stuck> {
        if site.decides || !self.guesses() {
            return self.form(site, &|fits| digits.form(is_negative, fits));
        }
        let sign = &b"-"[..usize::from(is_negative)];
        let zeros = &ZEROS[..site.width.saturating_sub(sign.len() + digits.text().len())];
        self.put_ascii(sign, site.name)?;
        self.put_ascii(zeros, site.name)?;
        self.put_ascii(digits.text(), site.name)
    }

    #[inline(never)]
    fn form(&mut self, site: Site, find: &dyn Fn(Fits<'_>) -> Option<Form>) -> Result<(), Stuck> {
        match find(&site.fits::<U>()) {
            Some(form) => self.put_ascii(&form, site.name),
            None => Err(self.stuck(site.name, Cause::Mismatch)),
        }
    }
}

/// Text, units or a number, which reads back as it is written.
pub trait Plain<U: Spell> {
    /// Writes it.
    fn put<O: Output<U>>(&self, writer: &mut Writer<'_, O, U>, site: Site) -> Result<(), Stuck>;
}

impl<U: Spell> Plain<U> for str {
    #[inline(always)]
    fn put<O: Output<U>>(&self, writer: &mut Writer<'_, O, U>, site: Site) -> Result<(), Stuck> {
        let added = U::add_text(writer.output, self);
        writer.added(added, site.name)
    }
}

impl<U: Spell> Plain<U> for [U] {
    #[inline(always)]
    fn put<O: Output<U>>(&self, writer: &mut Writer<'_, O, U>, site: Site) -> Result<(), Stuck> {
        writer.put(self, site.name)
    }
}

macro_rules! plain {
    ($this:ident, $writer:ident, $site:ident: $($(#[$attribute:meta])* [$($generics:tt)*] $type:ty => $put:expr;)*) => {$(
        $(#[$attribute])*
        impl<U: Spell, $($generics)*> Plain<U> for $type {
            #[inline(always)]
            fn put<O: Output<U>>(&self, $writer: &mut Writer<'_, O, U>, $site: Site) -> Result<(), Stuck> {
                let $this = self;
                $put
            }
        }
    )*};
}

plain! { this, writer, site:
    [T: Plain<U> + ?Sized] &T => (**this).put(writer, site);
    [const N: usize] [U; N] => this[..].put(writer, site);
    [] char => this.encode_utf8(&mut [0; 4]).put(writer, site);
    #[cfg(feature = "alloc")] [] String => this[..].put(writer, site);
    #[cfg(feature = "alloc")] [] Vec<U> => this[..].put(writer, site);
    #[cfg(feature = "alloc")] [T: Plain<U> + ?Sized] Box<T> => (**this).put(writer, site);
    #[cfg(feature = "alloc")] [T: Plain<U> + ToOwned + ?Sized] Cow<'_, T> => (**this).put(writer, site);
}

macro_rules! numbers {
    ([$($unsigned:ty, $signed:ty;)*] $($float:ty),*) => {
        plain! { this, writer, site:
            $(
                [] $unsigned => writer.integer(false, &Digits::of(*this as u128), site);
                [] $signed => writer.integer(*this < 0, &Digits::of(this.unsigned_abs() as u128), site);
                [] NonZero<$unsigned> => this.get().put(writer, site);
                [] NonZero<$signed> => this.get().put(writer, site);
            )*
            $([] $float => {
                writer.exact &= this.is_finite();
                writer.form(site, &|fits| numbers::float(this, fits))
            };)*
        }
    };
}

numbers!([u8, i8; u16, i16; u32, i32; u64, i64; u128, i128; usize, isize;] f32, f64);

/// Chooses how an item is written. In `(&&&Leaf(item, …)).put_item(…)`, method look-up finds
/// [`AsPlain`], then [`AsWritten`], and last [`AsDisplay`].
pub struct Leaf<'v, T: ?Sized, U>(pub &'v T, pub PhantomData<U>);

/// The writing of a `Plain` type.
pub trait AsPlain<U: Spell> {
    /// Writes the item.
    fn put_item<O: Output<U>>(
        &self,
        writer: &mut Writer<'_, O, U>,
        site: Site,
    ) -> Result<Trust, Stuck>;
}

impl<T: Plain<U> + ?Sized, U: Spell> AsPlain<U> for &&Leaf<'_, T, U> {
    #[inline(always)]
    fn put_item<O: Output<U>>(
        &self,
        writer: &mut Writer<'_, O, U>,
        site: Site,
    ) -> Result<Trust, Stuck> {
        self.0.put(writer, site).map(|()| Trust::Proved)
    }
}

/// The writing of a type of another declaration.
pub trait AsWritten<U: Spell> {
    /// Writes the item.
    fn put_item<O: Output<U>>(
        &self,
        writer: &mut Writer<'_, O, U>,
        site: Site,
    ) -> Result<Trust, Stuck>;
}

impl<T: Written<Unit = U>, U: Spell> AsWritten<U> for &Leaf<'_, T, U> {
    fn put_item<O: Output<U>>(
        &self,
        writer: &mut Writer<'_, O, U>,
        site: Site,
    ) -> Result<Trust, Stuck> {
        if writer.depth > T::MAX_DEPTH {
            return Err(writer.stuck(site.name, Cause::Limit));
        }
        // Its entries of `counted` are its own.
        let sizes = writer.sizes.take();
        (writer.exact, writer.depth) = (false, writer.depth + 1);
        let written = self.0.script(writer);
        (writer.sizes, writer.depth) = (sizes, writer.depth - 1);
        written.map(|()| Trust::Unproved)
    }
}

/// The writing of any other type.
pub trait AsDisplay<T: ?Sized, U: Spell> {
    /// Writes the item.
    fn put_item<O: Output<U>>(
        &self,
        writer: &mut Writer<'_, O, U>,
        site: Site,
    ) -> Result<Trust, Stuck>
    where
        T: Shown;
}

impl<T: ?Sized, U: Spell> AsDisplay<T, U> for Leaf<'_, T, U> {
    fn put_item<O: Output<U>>(
        &self,
        writer: &mut Writer<'_, O, U>,
        site: Site,
    ) -> Result<Trust, Stuck>
    where
        T: Shown,
    {
        struct Adapter<'w, 'o, O: Output<U>, U>(&'w mut Writer<'o, O, U>, Site);
        impl<O: Output<U>, U: Spell> Write for Adapter<'_, '_, O, U> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                text.put(self.0, self.1).map_err(|Stuck| fmt::Error)
            }
        }
        let shown = self.0.show(&mut Adapter(writer, site));
        shown.map(|()| Trust::Unproved).map_err(|_| writer.stuck(site.name, Cause::Mismatch))
    }
}

/// [`Display`], under a name that can explain its absence.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written",
    label = "neither text, bytes nor a number, and it lacks `Display`",
    note = "give an `#[abnf]` type the option `write`, implement `Display`, or add `#[abnf(write_with = ...)]`"
)]
pub trait Shown {
    /// Writes it.
    fn show(&self, to: &mut dyn Write) -> fmt::Result;
}

#[diagnostic::do_not_recommend]
impl<T: Display + ?Sized> Shown for T {
    fn show(&self, to: &mut dyn Write) -> fmt::Result {
        write!(to, "{self}")
    }
}
