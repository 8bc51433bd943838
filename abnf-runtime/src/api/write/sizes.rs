//! Filling in the size of counted data, once that is written.

use abnf_format::Radix;

use super::error::Cause;
use super::numbers::{Digits, FORM_LEN, Form};
use super::output::{Buffer, Output, Room};
use super::units::Spell;
use super::writer::{Care, Stuck, Writer, stamp};
use crate::api::coding::{Coding, Hex};

/// The latest sizes, the last first. Others are of data that is long finished.
pub(super) struct Sizes([Option<Size>; 4]);

#[derive(Clone, Copy)]
struct Size {
    entry: usize,
    /// Where its digits start and end.
    digits: (usize, usize),
    /// With none, a field has written it.
    form: Option<SizeForm>,
    /// Where its data starts.
    data: usize,
    is_filled: bool,
}

type SizeForm = (fn(&[u8]) -> bool, Radix);

impl Sizes {
    /// Forgets the sizes whose digits are taken back.
    pub fn forget_from(&mut self, at: usize) {
        self.0.iter_mut().for_each(|size| *size = size.filter(|size| size.digits.1 <= at));
    }

    /// The size that data of this entry belongs to.
    fn of(&mut self, entry: usize) -> Option<&mut Size> {
        self.0
            .iter_mut()
            .flatten()
            .filter(|size| size.entry == entry)
            .min_by_key(|size| size.is_filled)
    }
}

/// The shortest digits for `len` that the size's rule takes.
fn spell<U: Spell>(len: usize, (matches, radix): SizeForm) -> Option<Form> {
    let fits = |text: &[u8]| U::ask(matches, text);
    if radix == Radix::Decimal {
        return Digits::of(len as u64).form(false, &fits);
    }
    let mut form = Buffer::new([0; FORM_LEN]);
    Hex::encode(&len, &fits, &mut |piece| _ = form.add(piece));
    fits(&form).then_some(form)
}

impl<O: Output<U>, U: Spell> Writer<'_, O, U> {
    /// Writes a size of nothing for an entry of `counted`, or with no `form` notes that a field has.
    pub fn size(
        &mut self,
        entry: usize,
        form: Option<SizeForm>,
        name: &'static str,
    ) -> Result<(), Stuck> {
        let start = self.at();
        if let Some(form) = form {
            let zero = if self.guesses() { None } else { spell::<U>(0, form) };
            self.put_ascii(zero.as_deref().unwrap_or(b"0"), name)?;
        }
        let size = Size { entry, digits: (start, self.at()), form, data: 0, is_filled: false };
        let sizes = &mut self.sizes.get_or_insert(Sizes([None; 4])).0;
        let free = sizes.iter().position(|size| size.is_none_or(|size| size.is_filled));
        let last = free.unwrap_or(sizes.len() - 1);
        sizes[..=last].rotate_right(1);
        sizes[0] = Some(size);
        Ok(())
    }

    /// Notes that data starts.
    pub fn data(&mut self, entry: usize) {
        let at = self.at();
        self.sizes.iter_mut().filter_map(|sizes| sizes.of(entry)).for_each(|size| size.data = at);
    }

    /// Notes that it ends, and puts its length in the place of its size.
    pub fn data_end(&mut self, entry: usize) -> Result<(), Stuck> {
        let (now, name) = (self.at(), self.latest);
        let Some(size) = self.sizes.as_mut().and_then(|sizes| sizes.of(entry)) else {
            return Ok(());
        };
        size.is_filled = true;
        let Size { digits: (start, end), form: Some(form), data, .. } = *size else {
            return Ok(());
        };
        let Some(digits) = spell::<U>(now.saturating_sub(data), form) else {
            return Err(self.stuck(name, Cause::Mismatch));
        };
        let moved = |at: usize| if at >= end { at - end + start + digits.len() } else { at };
        self.put_ascii(&digits[..digits.len().saturating_sub(end - start)], name)?;
        let text = &mut self.output.held_mut()[self.start..];
        text.copy_within(end..now, moved(end));
        text[start..].iter_mut().zip(&*digits).for_each(|(place, &digit)| *place = digit.into());
        self.output.cut(self.start + moved(now));

        let [from, to] = [end, moved(end)].map(|at| stamp(0, at * size_of::<U>()));
        let later = self.log.items_mut().iter_mut().rev().take_while(|event| **event >= from);
        later.for_each(|event| *event = *event - from + to);
        self.choices.close_beyond(start);
        for size in self.sizes.iter_mut().flat_map(|sizes| sizes.0.iter_mut().flatten()) {
            (size.digits, size.data) =
                ((moved(size.digits.0), moved(size.digits.1)), moved(size.data));
        }
        Ok(())
    }

    /// Whether a form may be guessed. If so, that is noted.
    #[inline(always)]
    pub(super) fn guesses(&mut self) -> bool {
        if self.care == Care::Unneeded {
            self.care = Care::Guessed;
        }
        self.care == Care::Guessed
    }
}
