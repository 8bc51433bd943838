//! No input makes a parser slow or crashes it, and no grammar does either to the build.

mod budgets;
mod depth;
mod growth;
mod large;
mod lists;
mod typed;

/// Runs a test on a stack that recursion on the input would overflow.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

fn nested(open: &str, inside: &str, close: &str, levels: usize) -> String {
    [&open.repeat(levels), inside, &close.repeat(levels)].concat()
}

/// A list of `count` values of `data.abnf`, each `levels` deep in its own mix of lists and tables.
fn varied(count: usize, levels: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut wrap = |inner, _| match random.bool() {
        true => format!("[{inner}]"),
        false => format!(r#"{{"":{inner}}}"#),
    };
    let values: Vec<String> =
        (0..count).map(|_| (0..levels).fold("0".to_owned(), &mut wrap)).collect();
    format!("[{}]", values.join(","))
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
