//! Tables that give equal values equal numbers.
//!
//! They are plain enough to be quick unoptimised, which is how the compiler runs them.

use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

/// A multiplicative hash. Keys are numbers that the engine hands out in order, not raw input.
struct Mixer(u64);

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, mut rest: &[u8]) {
        while let [a, b, c, d, e, f, g, h, ref more @ ..] = *rest {
            self.write_u64(u64::from_ne_bytes([a, b, c, d, e, f, g, h]));
            rest = more;
        }
        rest.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn write_u8(&mut self, word: u8) {
        self.write_u64(word.into());
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ self.0 >> 29 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0 >> 32
    }
}

/// Finds numbers by the hashes of values that are stored elsewhere.
#[derive(Default)]
struct Index {
    /// A hash and one more than its number, or zeros. At most half are in use.
    slots: Vec<(u32, u32)>,
    len: u32,
}

impl Index {
    const LEAST: usize = 32;

    /// The number for which `is` holds, or else the next number, and whether it is new.
    fn insert(&mut self, value: &(impl Hash + ?Sized), is: impl Fn(usize) -> bool) -> (u32, bool) {
        if self.len as usize * 2 >= self.slots.len() {
            self.grow();
        }
        let mut mixer = Mixer(0);
        value.hash(&mut mixer);
        let hash = mixer.finish() as u32;
        let slot = self.probe(hash, |(other, taken)| other == hash && is(taken as usize - 1));
        match self.slots[slot] {
            (_, 0) => {
                self.len += 1;
                self.slots[slot] = (hash, self.len);
                (self.len - 1, true)
            }
            (_, taken) => (taken - 1, false),
        }
    }

    /// The first slot for `hash` that is free or `found`.
    fn probe(&self, hash: u32, found: impl Fn((u32, u32)) -> bool) -> usize {
        let slots = self.slots.as_slice();
        let mask = slots.len() - 1;
        let mut slot = hash as usize & mask;
        while slots[slot].1 != 0 && !found(slots[slot]) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn grow(&mut self) {
        let larger = alloc::vec![(0, 0); Self::LEAST.max(self.slots.len() * 2)];
        for entry in core::mem::replace(&mut self.slots, larger) {
            if entry.1 != 0 {
                let slot = self.probe(entry.0, |_| false);
                self.slots[slot] = entry;
            }
        }
    }

    /// Takes time in proportion to what was inserted, however large the index once was.
    fn clear(&mut self) {
        self.slots.truncate(Self::LEAST.max(self.len as usize * 4).next_power_of_two());
        self.slots.fill((0, 0));
        self.len = 0;
    }
}

/// Numbers values in the order of their first insertion.
pub struct Interner<T> {
    index: Index,
    values: Vec<T>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { index: Index::default(), values: Vec::new() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// The value's number, and whether it is new.
    pub fn insert(&mut self, value: T) -> (u32, bool) {
        let (id, new) = self.index.insert(&value, |id| self.values[id] == value);
        if new {
            self.values.push(value);
        }
        (id, new)
    }

    /// The values, by number.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// Forgets every value.
    pub fn clear(&mut self) {
        self.index.clear();
        self.values.clear();
    }

    /// The bytes in use.
    pub fn memory(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.index.slots[..])
    }
}

/// Numbers lists in the order of their first insertion.
pub struct ListInterner<T> {
    index: Index,
    values: Vec<T>,
    /// Where each list starts, and where the last one ends.
    bounds: Vec<usize>,
}

impl<T> Default for ListInterner<T> {
    fn default() -> Self {
        Self { index: Index::default(), values: Vec::new(), bounds: alloc::vec![0] }
    }
}

impl<T: Copy + Eq + Hash> ListInterner<T> {
    /// The list's number, and whether it is new.
    pub fn insert(&mut self, list: &[T]) -> (u32, bool) {
        let is = |id: usize| &self.values[self.bounds[id]..self.bounds[id + 1]] == list;
        let (id, new) = self.index.insert(list, is);
        if new {
            self.values.extend_from_slice(list);
            self.bounds.push(self.values.len());
        }
        (id, new)
    }

    /// The list with this number.
    pub fn get(&self, id: u32) -> &[T] {
        &self.values[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    /// All lists, one after another.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// Where among [`ListInterner::values`] the list with this number lies.
    pub fn range(&self, id: u32) -> core::ops::Range<usize> {
        self.bounds[id as usize]..self.bounds[id as usize + 1]
    }

    /// The bytes in use.
    pub fn memory(&self) -> usize {
        size_of_val(&self.values[..])
            + size_of_val(&self.bounds[..])
            + size_of_val(&self.index.slots[..])
    }
}
