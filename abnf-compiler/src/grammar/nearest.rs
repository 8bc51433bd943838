//! Suggestions for misspelt names.

/// Longer names get no suggestion, which bounds the cost of one comparison.
const LONGEST: usize = 64;

/// A name in lower case, without `-`, `_` and spaces.
pub(super) fn loose(name: &str) -> String {
    name.to_lowercase().replace(['-', '_', ' '], "")
}

/// The first of the names closest to `wanted`, if it is close enough to be what was meant.
pub(super) fn nearest<'a, T>(
    wanted: &str,
    candidates: impl IntoIterator<Item = (&'a str, T)>,
) -> Option<T> {
    if wanted.len() > LONGEST {
        return None;
    }
    let wanted: Vec<char> = loose(wanted).chars().collect();
    let mut bound = (wanted.len() + 1).min(12) / 4;
    let mut best = None;
    for (name, value) in candidates.into_iter().filter(|(name, _)| name.len() <= LONGEST) {
        let name: Vec<char> = loose(name).chars().collect();
        if let Some(distance) = distance(&wanted, &name, bound) {
            best = Some(value);
            let Some(closer) = distance.checked_sub(1) else {
                break;
            };
            bound = closer;
        }
    }
    best
}

/// The fewest insertions, deletions, substitutions and swaps, if `bound` of them suffice.
fn distance(a: &[char], b: &[char], bound: usize) -> Option<usize> {
    if a.len().abs_diff(b.len()) > bound {
        return None;
    }
    let common = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let (a, b) = (&a[common..], &b[common..]);
    if a.is_empty() || b.is_empty() {
        return Some(a.len() + b.len());
    }
    let bound = bound.checked_sub(1)?;
    let swapped = matches!((a, b), ([w, x, ..], [y, z, ..]) if w == z && x == y);
    let edits = [(1, 1), (1, 0), (0, 1)].into_iter().chain(swapped.then_some((2, 2)));
    edits.filter_map(|(i, j)| distance(&a[i..], &b[j..], bound)).min().map(|rest| rest + 1)
}
