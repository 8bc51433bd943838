//! What one declaration can learn of a type from another, at build time.

use core::marker::PhantomData;

/// An `#[abnf]` type.
pub trait Declared {
    /// What its rule may be called, in lower case.
    const RULES: &'static [&'static str];
}

/// `Rules::<T>::RULES` is that of [`Declared`], or else that of [`Undeclared`].
pub struct Rules<T: ?Sized>(PhantomData<T>);

impl<T: Declared> Rules<T> {
    /// What the type's rule may be called.
    pub const RULES: &'static [&'static str] = T::RULES;
}

/// Any other type.
pub trait Undeclared {
    /// It has no rule.
    const RULES: &'static [&'static str] = &[];
}

impl<T: ?Sized> Undeclared for Rules<T> {}

/// Whether a type has no rule, or one that is among the names of each of `sites`.
pub const fn agrees(rules: &[&str], mut sites: &[&[&str]]) -> bool {
    while let [names, rest @ ..] = sites {
        if !rules.is_empty() && !share_one(rules, names) {
            return false;
        }
        sites = rest;
    }
    true
}

const fn share_one(mut some: &[&str], others: &[&str]) -> bool {
    while let [name, rest @ ..] = some {
        let mut index = 0;
        while index < others.len() {
            if same(name.as_bytes(), others[index].as_bytes()) {
                return true;
            }
            index += 1;
        }
        some = rest;
    }
    false
}

const fn same(mut a: &[u8], mut b: &[u8]) -> bool {
    while let ([first, more @ ..], [other, rest @ ..]) = (a, b)
        && *first == *other
    {
        (a, b) = (more, rest);
    }
    a.is_empty() && b.is_empty()
}
