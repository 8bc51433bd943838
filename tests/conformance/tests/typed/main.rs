//! Types over whole protocols, with no patch that only gives something a name.

#![expect(clippy::enum_variant_names, reason = "variants are named after the published rules")]

mod imap;
mod sdp;
mod sip;
