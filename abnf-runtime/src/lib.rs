//! What generated parsers need at run time.
