//! Requests and replies. The grammar reads and writes them all.

pub use types::*;

#[abnf_runtime::abnf(file = "grammars/cache.abnf", counted(data = "size"), write)]
mod types {
    use bytes::Bytes;

    #[abnf]
    pub enum Request {
        Get {
            #[abnf(rule = "key")]
            keys: Vec<String>,
        },
        Store {
            mode: Mode,
            key: String,
            flags: u32,
            lifetime: u32,
            data: Box<[u8]>,
            quiet: bool,
        },
        Delete {
            key: String,
            quiet: bool,
        },
        Change {
            direction: Direction,
            key: String,
            amount: u64,
            quiet: bool,
        },
        Flush {
            quiet: bool,
        },
        Version,
        Quit,
    }

    #[abnf]
    pub enum Mode {
        Set,
        Add,
        Replace,
        Append,
    }

    #[abnf(rule = r#"( "incr" / "decr" )"#)]
    pub enum Direction {
        Incr,
        Decr,
    }

    #[abnf]
    pub enum Reply {
        End(Vec<Item>),
        Stored,
        NotStored,
        Deleted,
        NotFound,
        Ok,
        Amount(Amount),
        Version(String),
        ClientError(String),
        ServerError(String),
    }

    #[abnf]
    pub struct Item {
        pub key: String,
        pub flags: u32,
        pub data: Bytes,
    }

    /// A counter is stored as its text, so this reads and writes that too.
    #[abnf]
    pub struct Amount(pub u64);
}

impl Request {
    /// Whether the client wants no reply.
    pub fn is_quiet(&self) -> bool {
        match *self {
            Self::Store { quiet, .. }
            | Self::Delete { quiet, .. }
            | Self::Change { quiet, .. }
            | Self::Flush { quiet } => quiet,
            Self::Get { .. } | Self::Version | Self::Quit => false,
        }
    }
}
