//! Loading the grammar that an attribute names.

use abnf_compiler::{Diagnostic, Loaded, Sources};
use proc_macro2::TokenStream;
use quote::quote;

use crate::options::Attribute;

const SILENCING: &str =
    "  = note: when it is as you mean it, put `#[allow(deprecated)]` on an enclosing module";

impl Attribute {
    /// Loads the grammar, and keeps each of its errors on the option at fault.
    pub fn load(&mut self) -> Loaded {
        let loaded = abnf_compiler::load(&self.options);
        // After a faulty option, the grammar's faults may only be its consequences.
        if self.errors.is_empty() {
            for diagnostic in loaded.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
                self.report(diagnostic, &loaded.sources);
            }
        }
        loaded
    }

    pub fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        self.errors
            .0
            .push(syn::Error::new(self.span_of(diagnostic.culprit), diagnostic.render(sources)));
    }

    /// Items that make Cargo rebuild the crate when a file of the grammar changes, or its path, and
    /// the warnings that the grammar may not match what was meant.
    pub fn track(&self, loaded: &Loaded) -> TokenStream {
        let (paths, variables) =
            (loaded.files.iter().filter_map(|path| path.to_str()), &self.tracking);
        let doubts = loaded.diagnostics.iter().filter(|diagnostic| diagnostic.code.is_doubt());
        let warnings = doubts.map(|doubt| {
            let message = format!("{}\n{SILENCING}", doubt.render(&loaded.sources));
            crate::warning(self.span_of(doubt.culprit), &message)
        });
        quote!(#variables #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)* #(#warnings)*)
    }
}
