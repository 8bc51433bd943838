//! Types over whole protocols, with no patch that only gives something a name.

mod imap;
mod sdp;
mod sip;
