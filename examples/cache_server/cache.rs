//! What is stored, and what each request does to it.

use std::collections::HashMap;
use std::time::Duration;

use bytes::Bytes;
use tokio::time::Instant;

use crate::protocol::{Amount, Direction, Item, Mode, Reply, Request};

/// The most entries, and the longest data in one.
const MAX_ENTRIES: usize = 10_000;
pub const MAX_DATA: usize = 64 << 10;

#[derive(Default)]
pub struct Cache(HashMap<String, Entry>);

#[derive(Clone)]
struct Entry {
    flags: u32,
    data: Bytes,
    end: Option<Instant>,
}

impl Entry {
    fn is_live(&self) -> bool {
        self.end.is_none_or(|end| Instant::now() < end)
    }
}

impl Cache {
    /// The reply to a request, unless that ends the connection.
    pub fn answer(&mut self, request: Request) -> Option<Reply> {
        Some(match request {
            Request::Get { keys } => {
                let item = |key: String| {
                    self.get(&key).map(|Entry { flags, data, .. }| Item { key, flags, data })
                };
                Reply::End(keys.into_iter().filter_map(item).collect())
            }
            Request::Store { mode, key, flags, lifetime, data, .. } => {
                let end =
                    (lifetime > 0).then(|| Instant::now() + Duration::from_secs(lifetime.into()));
                self.store(mode, key, Entry { flags, data: data.into(), end })
            }
            Request::Delete { key, .. } => self
                .0
                .remove(&key)
                .filter(Entry::is_live)
                .map_or(Reply::NotFound, |_| Reply::Deleted),
            Request::Change { direction, key, amount, .. } => self.change(direction, key, amount),
            Request::Flush { .. } => {
                self.0.clear();
                Reply::Ok
            }
            Request::Version => Reply::Version(env!("CARGO_PKG_VERSION").into()),
            Request::Quit => return None,
        })
    }

    fn get(&self, key: &str) -> Option<Entry> {
        self.0.get(key).filter(|entry| entry.is_live()).cloned()
    }

    fn store(&mut self, mode: Mode, key: String, new: Entry) -> Reply {
        let entry = match (mode, self.get(&key)) {
            (Mode::Set, _) | (Mode::Add, None) | (Mode::Replace, Some(_)) => new,
            (Mode::Append, Some(old)) => {
                Entry { data: [old.data, new.data].concat().into(), ..old }
            }
            _ => return Reply::NotStored,
        };
        if self.0.len() >= MAX_ENTRIES {
            self.0.retain(|_, entry| entry.is_live());
        }
        if entry.data.len() > MAX_DATA || self.0.len() >= MAX_ENTRIES && !self.0.contains_key(&key)
        {
            return Reply::ServerError("there is no room".into());
        }
        self.0.insert(key, entry);
        Reply::Stored
    }

    fn change(&mut self, direction: Direction, key: String, by: u64) -> Reply {
        let Some(old) = self.get(&key) else { return Reply::NotFound };
        let new = match (Amount::parse(&old.data), direction) {
            (Ok(Amount(count)), Direction::Incr) => Amount(count.wrapping_add(by)),
            (Ok(Amount(count)), Direction::Decr) => Amount(count.saturating_sub(by)),
            (Err(_), _) => return Reply::ClientError("the value is no number".into()),
        };
        let data = new.to_bytes().expect("any `u64` has at most 20 digits").into();
        self.0.insert(key, Entry { data, ..old });
        Reply::Amount(new)
    }
}
