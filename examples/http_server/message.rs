//! The parts of a request, as types that the grammar fills.

pub use types::*;

#[abnf_runtime::abnf(
    file = "grammars/http.abnf",
    import(URI = "grammars/uri.abnf"),
    counted(data = "size")
)]
mod types {
    use arrayvec::ArrayVec;

    /// A request up to its body. It borrows the connection's buffer, and allocates nothing.
    #[abnf]
    pub struct Head<'a> {
        pub method: &'a str,
        pub target: &'a str,
        /// Whether that is a host and port alone, as for CONNECT.
        pub tunnel: bool,
        /// The host in it, if it is a whole URI.
        #[abnf(rule = "absolute.host")]
        pub host: Option<&'a str>,
        pub minor: u8,
        #[abnf(rule = "field")]
        pub fields: ArrayVec<Field<'a>, 64>,
    }

    #[abnf]
    pub struct Field<'a> {
        pub name: &'a str,
        pub value: &'a [u8],
    }

    /// The value of `Host`.
    #[abnf]
    pub struct Site {}

    #[abnf]
    pub struct Length(pub usize);

    /// The last chunk has no data. The fields after it are checked and dropped.
    #[abnf]
    pub struct Chunk<'a> {
        pub data: Option<&'a [u8]>,
    }
}

impl<'a> Head<'a> {
    /// The value of each field with this name.
    pub fn values(&self, name: &str) -> impl Iterator<Item = &'a [u8]> {
        self.fields
            .iter()
            .filter(move |field| field.name.eq_ignore_ascii_case(name))
            .map(|field| field.value)
    }

    /// The items that the fields with this name list.
    pub fn items(&self, name: &str) -> impl Iterator<Item = &'a [u8]> {
        self.values(name)
            .flat_map(|value| value.split(|&byte| byte == b','))
            .map(<[u8]>::trim_ascii)
    }

    /// Whether one of those is `word`.
    pub fn lists(&self, name: &str, word: &str) -> bool {
        self.items(name).any(|item| item.eq_ignore_ascii_case(word.as_bytes()))
    }
}
