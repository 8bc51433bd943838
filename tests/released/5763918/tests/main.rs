//! What a user of release 5763918 may rely on in every later release.
//!
//! Only the public interface is used. Nothing is asserted of what may rightly change: the wording
//! of messages, the engine that runs a rule, the generated code, the sentences of `generate`, the
//! offset of a `Limit`, or the number of warnings.

mod support;

mod api {
    mod combinators;
    mod errors;
    mod inputs;
    mod rules;
    mod signatures;
    mod streams;
    mod traits;
    mod trees;
}

mod attribute {
    mod encodings;
    mod hooks;
    mod options;
    mod own_items;
}

mod typed {
    mod conversions;
    mod enums;
    mod fields;
    mod modules;
}

mod grammars {
    mod documents;
    mod imports;
    mod notations;
}

mod command {
    mod check;
    mod flags;
    mod generate;
    mod matching;
    mod writers;
}
