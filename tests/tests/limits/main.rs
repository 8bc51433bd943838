//! No input makes a parser slow or crashes it, and no grammar does either to the build.

mod budgets;
mod depth;
mod growth;
mod large;

/// Runs a test on a stack that recursion on the input would overflow.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

/// Puts the items in one module for the tuned path, and in another for the general engine.
///
/// `#[grammar(…)]` on an item stands for `#[abnf(…)]` with the tuning added.
macro_rules! on_both_engines {
    ($(#[grammar($($options:tt)*)] $item:item)* tests { $($tests:item)* }) => {
        $crate::on_both_engines!(tuned (direct_in_debug) $([$($options)*] $item)* ; $($tests)*);
        $crate::on_both_engines!(general (states = 0) $([$($options)*] $item)* ; $($tests)*);
    };
    ($module:ident $tuning:tt $([$($options:tt)*] $item:item)* ; $($tests:item)*) => {
        mod $module {
            use super::*;

            $(#[abnf_runtime::abnf($($options)*, __tuning $tuning)] $item)*
            $($tests)*
        }
    };
}
use on_both_engines;
