//! The feature `bytes`: its buffers as input, as fields and as output.

use bytes::{Bytes, BytesMut};

use super::typed::convert::{FromSpan, Refusal};
use super::typed::source::{Slot, Source};
use super::write::leaves::{Plain, Site};
use super::write::output::{Output, Room};
use super::write::writer::{Stuck, Writer};

impl FromSpan<'_, u8> for Bytes {
    fn from_span(source: &Source<'_, u8>, span: Slot) -> Result<Self, Refusal> {
        let bytes = <&[u8]>::from_span(source, span)?;
        Ok(source
            .shared
            .map_or_else(|| Self::copy_from_slice(bytes), |input| input.slice_ref(bytes)))
    }
}

impl Plain<u8> for Bytes {
    #[inline]
    fn put<O: Output>(&self, writer: &mut Writer<'_, O, u8>, site: Site) -> Result<(), Stuck> {
        writer.put(self, site.name)
    }
}

impl Room<u8> for BytesMut {
    #[inline(always)]
    fn held(&self) -> &[u8] {
        self
    }

    fn held_mut(&mut self) -> &mut [u8] {
        self
    }

    #[inline(always)]
    fn add(&mut self, units: &[u8]) -> bool {
        self.extend_from_slice(units);
        true
    }

    #[inline]
    fn cut(&mut self, len: usize) {
        self.truncate(len);
    }
}
